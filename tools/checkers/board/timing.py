# SPDX-License-Identifier: GPL-2.0-only
"""The rules for a panel-timing, and the modes that are on offer."""

from ..datasheet import Mode, Model
from .finding import FAULT, NOTE, TIMING_IGNORED, Finding, Findings
from .modes import as_source, doubled, hertz, read, rule, why_illegal, why_refused
from .panel import Panel

USUAL_HZ = 50


def override(panel: Panel, model: Model) -> Mode | None:
    """A panel-timing that the driver takes, and then offers alone."""
    node = panel.node.child("panel-timing")
    return read(node) if node and not why_refused(node, model) else None


def on_offer(panel: Panel, model: Model) -> tuple[Mode, ...]:
    mode = override(panel, model)
    return (mode,) if mode else model.modes


def listed(panel: Panel, model: Model, modes: list[Mode]) -> str:
    what = "the panel-timing's " if override(panel, model) else ""
    return what + " and ".join(f"{mode.khz / 1000:g}" for mode in modes) + " MHz"


def at_clock(model: Model, clocks_hz: tuple[int, ...]) -> Mode | None:
    """A legal mode that has one of these clocks: a built-in one, if there is such."""
    modes = model.modes
    choices = [*(mode for mode in modes if mode.hz in clocks_hz),
               *(modes[0]._replace(hz=hz) for hz in sorted(clocks_hz,
                                                           key=lambda hz: abs(hz - modes[0].hz)))]
    return next((mode for mode in choices if not why_illegal(mode, model)), None)


def _cure(mode: Mode | None, model: Model) -> str:
    if mode and model.channels == 2:
        for each in (doubled(mode), mode._replace(hz=2 * mode.hz)):
            if not why_illegal(each, model):
                return f"the figures for both channels together: {as_source(each)}"
    return "/delete-node/ panel-timing; or start from " + as_source(model.modes[0])


def timing_is_taken(panel: Panel, model: Model) -> Findings:
    if not (node := panel.node.child("panel-timing")):
        return
    mode = read(node)
    if reason := why_refused(node, model):
        yield Finding("timing-refused", FAULT, node,
                      reason, rule(model), TIMING_IGNORED, _cure(mode, model))
        return

    assert mode
    if node.u32("de-active", 1) == 0 and not model.is_described:
        yield Finding("timing-de-low", FAULT, node, "de-active is 0", "DE is active high",
                      "the driver warns, and keeps DE high", "de-active = <1>;")
    if model.channels == 1:
        return
    if hertz(mode) < USUAL_HZ and not model.frame_hz.least and not model.is_described:
        yield Finding("timing-slow", NOTE, node, f"the frame rate is {hertz(mode):.2f} Hz",
                      "none is stated, but the clock counts both channels", "flicker",
                      _cure(mode, model))
    if any(figure % 2 for figure in mode[2:5]):
        yield Finding("timing-odd", NOTE, node,
                      "two horizontal figures are odd", "each channel carries half",
                      "the driver moves one pixel between them", "even porches and sync")


RULES = (timing_is_taken,)
