# SPDX-License-Identifier: GPL-2.0-only
"""The rules for a panel-timing, and the modes that are on offer."""

from ..datasheet import MODE_PROPERTIES, MODELS, Mode
from .finding import FAULT, NOTE, TIMING_IGNORED, Finding, Findings
from .panel import Panel
from .tree import Node

USUAL_HZ = 50
REFUSED_FLAGS = ("interlaced", "doublescan", "doubleclk")


def _read(node: Node) -> Mode | None:
    """Of a <min typ max> triple, the driver takes the middle."""
    cells = [node.cells(name) for name in MODE_PROPERTIES]
    if any(len(each) not in (1, 3) for each in cells):
        return None
    return Mode(*(each[len(each) // 2] for each in cells))


def hertz(mode: Mode) -> float:
    """Rounded down, as the driver does."""
    return mode.khz * 100_000 // max(mode.htotal * mode.vtotal, 1) / 100


def _why_illegal(mode: Mode, model: str) -> str:
    limits = MODELS[model]
    own = limits.modes[0]
    for name, value, unit, (least, most) in (
            ("hactive", mode.hactive, "", (own.hactive, own.hactive)),
            ("vactive", mode.vactive, "", (own.vactive, own.vactive)),
            ("clock", mode.khz, " kHz", limits.khz), ("htotal", mode.htotal, "", limits.htotal),
            ("vtotal", mode.vtotal, "", limits.vtotal)):
        if not least <= value <= most:
            return f"{name} {value}{unit} is " + (f"below {least}" if value < least
                                                  else f"above {most}")
    if mode.htotal % 2:
        return f"htotal {mode.htotal} is odd, and two channels share it"
    if hertz(mode) < limits.least_hz:
        return f"frame rate {hertz(mode):.2f} Hz is below {limits.least_hz}"
    return ""


def _why_refused(node: Node, model: str) -> str:
    mode = _read(node)
    if not mode:
        return "expected a clock, sizes, porches and syncs of 1 or 3 cells"
    return _why_illegal(mode, model) or next(
        (f"{flag} is not allowed" for flag in REFUSED_FLAGS if flag in node), "")


def as_source(mode: Mode) -> str:
    return " ".join(f"{name} = <{value}>;" for name, value in zip(MODE_PROPERTIES, mode))


def override(panel: Panel, model: str) -> Mode | None:
    """A panel-timing that the driver takes, and then offers alone."""
    node = panel.node.child("panel-timing")
    return _read(node) if node and not _why_refused(node, model) else None


def on_offer(panel: Panel, model: str) -> tuple[Mode, ...]:
    mode = override(panel, model)
    return (mode,) if mode else MODELS[model].modes


def listed(panel: Panel, model: str, modes: list[Mode]) -> str:
    what = "the panel-timing's " if override(panel, model) else ""
    return what + " and ".join(f"{mode.khz / 1000:g}" for mode in modes) + " MHz"


def at_clock(model: str, clocks_hz: tuple[int, ...]) -> Mode | None:
    """A legal mode that has one of these clocks: a built-in one, if there is such."""
    modes = MODELS[model].modes
    choices = [*(mode for mode in modes if mode.hz in clocks_hz),
               *(modes[0]._replace(hz=hz) for hz in sorted(clocks_hz,
                                                           key=lambda hz: abs(hz - modes[0].hz)))]
    return next((mode for mode in choices if not _why_illegal(mode, model)), None)


def _cure(mode: Mode | None, model: str) -> str:
    if mode:
        doubled = Mode(*(value * (2 if index < 5 else 1) for index, value in enumerate(mode)))
        for each in (doubled, mode._replace(hz=2 * mode.hz)):
            if not _why_illegal(each, model):
                return f"the figures for both channels together: {as_source(each)}"
    return "/delete-node/ panel-timing; or start from " + as_source(MODELS[model].modes[0])


def timing_is_taken(panel: Panel, model: str) -> Findings:
    if not (node := panel.node.child("panel-timing")):
        return
    limits, mode = MODELS[model], _read(node)
    if reason := _why_refused(node, model):
        rule = "{}x{}, {}-{} kHz, htotal {}-{}, vtotal {}-{}, from {} Hz".format(
            limits.modes[0].hactive, limits.modes[0].vactive, *limits.khz, *limits.htotal,
            *limits.vtotal, limits.least_hz)
        yield Finding("timing-refused", FAULT, node,
                      reason, rule, TIMING_IGNORED, _cure(mode, model))
        return

    assert mode
    if node.u32("de-active", 1) == 0:
        yield Finding("timing-de-low", FAULT, node, "de-active is 0", "DE is active high",
                      "the driver warns, and keeps DE high", "de-active = <1>;")
    if hertz(mode) < USUAL_HZ:
        yield Finding("timing-slow", NOTE, node, f"the frame rate is {hertz(mode):.2f} Hz",
                      "none is stated, but the clock counts both channels", "flicker",
                      _cure(mode, model))
    if any(figure % 2 for figure in mode[2:5]):
        yield Finding("timing-odd", NOTE, node,
                      "two horizontal figures are odd", "each channel carries half",
                      "the driver moves one pixel between them", "even porches and sync")


RULES = (timing_is_taken,)
