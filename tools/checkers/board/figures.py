# SPDX-License-Identifier: GPL-2.0-only
"""The rules for a described panel's figures that the driver takes, and that are probably slips."""

import difflib

from ..datasheet import Model
from . import modes
from .description import FIGURES, INTERVALS, OPEN_ENDED, TIMES, multiplied
from .finding import FAULT, FLASHES, TORN, UNCHECKED, Finding, Findings
from .node import STANDARD
from .panel import Panel
from .timing import USUAL_HZ
from .tree import Node

# No datasheet that was read has a shorter time, in us, but for 0.
SHORTEST_USUAL, SHORTEST_USUAL_OPEN_ENDED = 100, 10_000
# Of a pixel's width to its height. One channel's line gives 2.
WIDEST_USUAL_PIXEL = 1.6
WHOLE_LINE = "the clock and all widths count both channels"


def _misspelt(sheet: Node) -> Findings:
    for name in sheet.properties:
        if name not in FIGURES and not STANDARD.fullmatch(name):
            near = difflib.get_close_matches(name, FIGURES, 1)
            yield Finding(name="figure-misspelt", kind=FAULT, node=sheet,
                          what=f"{name} is no figure of the binding",
                          rule="the driver reads only those",
                          effect="the limit is ignored without a word",
                          cure=f"in its place, {near[0] if near else 'nothing'}")


def _in_milliseconds(sheet: Node) -> Findings:
    for name in TIMES:
        is_open_ended = name in map(INTERVALS.get, OPEN_ENDED)
        usual = SHORTEST_USUAL_OPEN_ENDED if is_open_ended else SHORTEST_USUAL
        cells = sheet.cells(name)
        if any(0 < cell < usual for cell in cells):
            yield Finding(name="figure-in-ms", kind=FAULT, node=sheet,
                          what=f"{name} = <{' '.join(map(str, cells))}> is probably in ms",
                          rule="every time is in microseconds", effect=FLASHES,
                          cure=multiplied(sheet, name, 1000))


def _slips(panel: Panel) -> Findings:
    if sheet := panel.node.child("datasheet"):
        yield from _misspelt(sheet)
        yield from _in_milliseconds(sheet)


def if_refused(panel: Panel) -> Findings:
    """There is then no model for any other rule to take."""
    if panel.mistakes:
        yield from panel.mistakes
        yield from _slips(panel)
        yield Finding(name="description-refused", kind=UNCHECKED, node=panel.node,
                      what="the rest of the board, until the panel's figures are taken")


def have_no_slips(panel: Panel, model: Model) -> Findings:
    if model.is_described:
        yield from _slips(panel)


def count_both_channels(panel: Panel, model: Model) -> Findings:
    sheet, timing = panel.node.child("datasheet"), panel.node.child("panel-timing")
    if not model.is_described or model.channels == 1 or not sheet or not timing:
        return

    def probably_halved(node: Node, what: str, cure: str) -> Finding:
        return Finding(name="figure-for-one-channel", kind=FAULT, node=node,
                       what=f"{what}, so it is probably for one channel", rule=WHOLE_LINE,
                       effect=TORN, cure=cure)

    mode = model.modes[0]
    width, height = model.size_mm
    if height and width * mode.vactive > WIDEST_USUAL_PIXEL * height * mode.hactive:
        yield probably_halved(timing, f"hactive is {mode.hactive}, on {width}x{height} mm",
                              f"{modes.as_source(modes.doubled(mode))} and clock-hz and htotal "
                              "to match")
    elif modes.hertz(mode) < USUAL_HZ and not model.frame_hz.least:
        yield probably_halved(timing, f"the clock gives {modes.hertz(mode):.2f} Hz",
                              f"clock-frequency = <{2 * mode.hz}>; and clock-hz to match; or, if "
                              "that rate is meant, frame-rate-hz in datasheet")
    elif 0 < model.htotal.least < mode.hactive:
        yield probably_halved(sheet, f"htotal starts at {model.htotal.least}, under hactive",
                              multiplied(sheet, "htotal", 2))


RULES = (have_no_slips, count_both_channels)
