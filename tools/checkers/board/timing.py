# SPDX-License-Identifier: GPL-2.0-only
"""The rules for the timings in the panel's node, and the modes that are on offer."""

from ..datasheet import Mode, Model
from . import pipeline, sending
from .finding import FAULT, NOTE, TIMING_IGNORED, Finding, Findings, without
from .modes import (MALFORMED, REFUSED_FLAGS, as_source, doubled, hertz, read, rule, why_illegal,
                    why_refused)
from .panel import Panel
from .tree import Node

USUAL_HZ = 50


def _listed_timings(panel: Panel) -> list[Node]:
    """Those of display-timings, the native one first. One that is malformed spoils them all."""
    parent = panel.node.child("display-timings")
    if not parent or not all(map(read, parent.children)):
        return []
    native = parent.follow("native-mode")
    return sorted(parent.children, key=lambda node: node is not native)


def in_use(panel: Panel, model: Model) -> Node | None:
    """The timing that the driver takes, and then offers alone."""
    own = panel.node.child("panel-timing")
    return next((node for node in ([own] if own else _listed_timings(panel))
                 if not why_refused(node, model)), None)


def on_offer(panel: Panel, model: Model) -> tuple[Mode, ...]:
    node = in_use(panel, model)
    return (mode,) if node and (mode := read(node)) else model.modes


def listed(panel: Panel, model: Model, modes: list[Mode]) -> str:
    what = "the node's " if in_use(panel, model) else ""
    return what + " and ".join(f"{mode.khz / 1000:g}" for mode in modes) + " MHz"


def as_cure(panel: Panel, model: Model, mode: Mode) -> str:
    """A node for several models takes a timing for each."""
    source = as_source(mode)
    if node := panel.node.child("panel-timing") or in_use(panel, model):
        return f"{node.reference} {{ {source} }};"
    if len(panel.models) > 1:
        return (f"{panel.node.reference} {{ display-timings {{ timing-{model.name} {{ {source} }}; "
                "}; };")
    return f"{panel.node.reference} {{ panel-timing {{ {source} }}; }};"


def _cure(panel: Panel, node: Node, model: Model) -> str:
    if flags := [flag for flag in REFUSED_FLAGS if flag in node]:
        return without(node, *flags)
    if len(panel.models) > 1:
        return ("in its place, display-timings { ... }; with a timing for each model that needs "
                "one; or a compatible that names one model")

    mode, line = read(node), pipeline.of(panel)
    for each in (doubled(mode), mode._replace(hz=2 * mode.hz)) if mode else ():
        if model.channels == 2 and not why_illegal(each, model) and (not line or sending.send(
                line, model, each, sending.settings_of(line, model)).is_sound):
            return f"{as_source(each)} which counts both channels"
    best = sending.best_timing(line, model) if line else None
    return as_source(best or model.modes[0])


def _a_listed_timing_is_taken(panel: Panel, model: Model) -> Findings:
    node = panel.node.child("display-timings")
    if not node or model.is_described or in_use(panel, model):
        return
    timings = _listed_timings(panel)
    is_for_others = any(in_use(panel, other) for other in panel.models)
    yield Finding("timing-refused", NOTE if is_for_others else FAULT, node,
                  f"none of its timings is legal: {why_refused(timings[0], model)}" if timings
                  else f"in each of its timings, {MALFORMED}", rule(model), TIMING_IGNORED,
                  "nothing, if those come through" if is_for_others else
                  as_cure(panel, model, model.modes[0]))


def timing_is_taken(panel: Panel, model: Model) -> Findings:
    own = panel.node.child("panel-timing")
    if not own:
        yield from _a_listed_timing_is_taken(panel, model)
    elif reason := why_refused(own, model):
        yield Finding("timing-refused", FAULT, own, reason, rule(model), TIMING_IGNORED,
                      _cure(panel, own, model))
    if not (node := in_use(panel, model)) or not (mode := read(node)):
        return

    if node.u32("de-active", 1) == 0 and not model.is_described:
        yield Finding("timing-de-low", FAULT, node, "de-active is 0", "DE is active high",
                      "the driver warns, and keeps DE high", "de-active = <1>;")
    if model.channels == 1:
        return
    if hertz(mode) < USUAL_HZ and not model.frame_hz.least and not model.is_described:
        yield Finding("timing-slow", NOTE, node, f"the frame rate is {hertz(mode):.2f} Hz",
                      "none is stated, but the clock counts both channels", "flicker",
                      _cure(panel, node, model))
    if any(figure % 2 for figure in mode[2:5]):
        yield Finding("timing-odd", NOTE, node,
                      "two horizontal figures are odd", "each channel carries half",
                      "the driver moves one pixel between them", "even porches and sync")


RULES = (timing_is_taken,)
