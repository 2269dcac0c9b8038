# SPDX-License-Identifier: GPL-2.0-only
"""Tells when each of a table's rows was sampled."""

import math
import operator

from ..signals import CannotJudge
from .column import BLOCK, Column
from .layout import Layout
from .source import Clock


def seconds_per_count(layout: Layout) -> float:
    """A rate is advised only where it can be right."""
    time = layout.time
    if time.seconds:
        return time.seconds
    if time.column is None and layout.row_per_change:
        raise CannotJudge("it has a row for each change, but no time column; export it with times")
    if time.column is None:
        raise CannotJudge("it has no time column, and states no sample rate; "
                          "give that as --rate HZ")
    advice = "it does not say what its time column counts; give --time-unit s, ms, us or ns"
    if time.counts_samples or not layout.row_per_change:
        advice += ", or --rate HZ if it counts samples"
    raise CannotJudge(advice)


def _steps(times: Column, first: float, step: float) -> tuple[float, float, float]:
    """The least and greatest step, and how far the times stray from even steps."""
    least, most, astray = math.inf, 0.0, 0.0
    for start in range(0, times.count - 1, BLOCK):
        block = times.slice(start, BLOCK + 1)
        steps = list(map(operator.sub, block[1:], block))
        least, most = min(least, min(steps)), max(most, max(steps))
        astray = max(astray, *(abs(block[at] - first - (start + at) * step)
                               for at in range(0, len(block), len(block) // 1000 + 1)))
    return least, most, astray


def clock(layout: Layout, times: Column | None, count: int, all_logic: bool) -> tuple[Clock, bool]:
    """Also whether there are gaps among the samples."""
    scale, offset = seconds_per_count(layout) * 1e9, layout.time.start * 1e9
    first, last = (times.slice(0, 1)[0], times.slice(count - 1, 1)[0]) if times else (0, count - 1)
    if not abs(offset) + max(abs(first), abs(last)) * scale < 1 << 62:
        raise CannotJudge("its times are beyond any capture's; check their unit, start and step")
    if times is None:
        return Clock(count, lambda index: round(offset + index * scale), scale,
                     math.ceil(scale)), False

    step = (last - first) / (count - 1)
    if step <= 0:
        raise CannotJudge("its time does not advance")
    least, most, astray = _steps(times, first, step)
    only_changes = all_logic and layout.row_per_change
    if not only_changes and astray <= (most if least == 0 else 0.6 * step):
        # Evenly spaced, but perhaps printed with too few digits to show it.
        return Clock(count, lambda index: round(offset + (first + index * step) * scale),
                     step * scale, math.ceil((step + 2 * astray) * scale)), False

    stated = (layout.time.interval or 0) * 1e9
    resolution = max(stated, 1) if all_logic else most * scale
    if not resolution < 1 << 62:
        raise CannotJudge("its sample interval is beyond any capture's")
    read = times.slice
    return Clock(count, lambda index: round(offset + read(index, 1)[0] * scale),
                 resolution, math.ceil(resolution)), not only_changes
