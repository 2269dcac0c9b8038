# SPDX-License-Identifier: GPL-2.0-only
"""Reads a panel-timing, and tells whether a model takes it."""

import math

from ..datasheet import MODE_PROPERTIES, Mode, Model, Range
from .tree import Node

REFUSED_FLAGS = ("interlaced", "doublescan", "doubleclk")
# Where a datasheet sets no greatest total, DRM does.
MOST_TOTAL = 65535
MALFORMED = "expected a clock, sizes, porches and syncs of 1 or 3 cells"


def read(node: Node) -> Mode | None:
    """Of a <min typ max> triple, the driver takes the middle."""
    cells = [node.cells(name) for name in MODE_PROPERTIES]
    if any(len(each) not in (1, 3) for each in cells):
        return None
    return Mode(*(each[len(each) // 2] for each in cells))


def as_source(mode: Mode) -> str:
    return " ".join(f"{name} = <{value}>;" for name, value in zip(MODE_PROPERTIES, mode))


def hertz(mode: Mode) -> float:
    """Rounded down, as the driver does."""
    return mode.khz * 100_000 // max(mode.htotal * mode.vtotal, 1) / 100


def doubled(mode: Mode) -> Mode:
    """As two channels make it together."""
    return Mode(*(value * (2 if index < 5 else 1) for index, value in enumerate(mode)))


def why_illegal(mode: Mode, model: Model) -> str:
    own = model.modes[0]
    for name, value, unit, (least, most) in (
            ("hactive", mode.hactive, "", (max(own.hactive, 1), own.hactive)),
            ("vactive", mode.vactive, "", (max(own.vactive, 1), own.vactive)),
            ("clock", mode.khz, " kHz", (max(model.khz.least, 1), model.khz.most or math.inf)),
            ("htotal", mode.htotal, "", _within_drm(model.htotal)),
            ("vtotal", mode.vtotal, "", _within_drm(model.vtotal))):
        if not least <= value <= most:
            return f"{name} {value}{unit} is " + (f"below {least}" if value < least
                                                  else f"above {most}")
    for name, value in (("htotal", mode.htotal), ("hactive", mode.hactive)):
        if value % model.channels:
            return f"{name} {value} is odd, and two channels share it"

    rate = mode.khz * 1000 / (mode.htotal * mode.vtotal)
    if rate < model.frame_hz.least:
        return f"frame rate {hertz(mode):.2f} Hz is below {model.frame_hz.least}"
    if not model.frame_hz.holds(rate):
        return f"frame rate {math.ceil(rate * 100) / 100:.2f} Hz is above {model.frame_hz.most}"
    return ""


def _within_drm(total: Range) -> tuple[float, float]:
    return total.least, min(total.most or MOST_TOTAL, MOST_TOTAL)


def why_refused(node: Node, model: Model) -> str:
    if not (mode := read(node)):
        return MALFORMED
    return why_illegal(mode, model) or next(
        (f"{flag} is not allowed" for flag in REFUSED_FLAGS if flag in node), "")


def rule(model: Model) -> str:
    ranges = (("", model.khz, "kHz"), ("htotal ", model.htotal, ""), ("vtotal ", model.vtotal, ""),
              ("", model.frame_hz, "Hz"))
    return ", ".join([f"{model.modes[0].hactive}x{model.modes[0].vactive}",
                      *(name + each.told(unit) for name, each, unit in ranges if any(each))])
