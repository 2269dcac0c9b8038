# SPDX-License-Identifier: GPL-2.0-only
"""Tells when each of a table's rows was sampled."""

import bisect
import itertools
import math
import operator
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..signals import CannotJudge
from .column import BLOCK, Column
from .layout import Layout
from .source import Clock

KEPT_STEPS = 20_000
# A step is a hole if it is this much longer than is usual. One missing row doubles it.
HOLE = 1.75
# Times are printed with four digits at least.
COARSEST_ROUNDING = 1e-3


class Steps(NamedTuple):
    """From row to row."""

    least: float
    usual: float  # nine in ten are no longer, of those that advance
    most: float
    astray: float  # how far the times are from even steps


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


def _blocks(times: Column) -> Iterator[tuple[int, Sequence[float], list[float]]]:
    """Each one's first row, its times, and the step after each."""
    for start in range(0, times.count - 1, BLOCK):
        block = times.slice(start, BLOCK + 1)
        yield start, block, list(map(operator.sub, block[1:], block))


def _survey(times: Column, first: float, step: float) -> Steps:
    least, most, astray = math.inf, 0.0, 0.0
    kept: list[float] = []
    for start, block, steps in _blocks(times):
        least, most = min(least, min(steps)), max(most, max(steps))
        astray = max(astray, *(abs(block[at] - first - (start + at) * step)
                               for at in range(0, len(block), len(block) // 1000 + 1)))
        kept += itertools.islice(filter(None, steps), KEPT_STEPS * len(steps) // times.count + 1)
    return Steps(least, sorted(kept)[(len(kept) - 1) * 9 // 10], most, astray)


def _rows_after_holes(times: Column, steps: Steps) -> Iterator[int]:
    limit = HOLE * steps.usual
    for start, _, own in _blocks(times) if steps.most > limit else ():
        if max(own) > limit:
            yield from (row for row, step in enumerate(own, start + 1) if step > limit)


def _is_even(times: Column, steps: Steps, step: float, reach: float) -> bool:
    """Times that are printed with too few digits repeat, or take a long step now and then."""
    rounding = 0.6 * step if steps.least else min(steps.most,
                                                  max(steps.usual, reach * COARSEST_ROUNDING))
    long_steps = len(list(itertools.islice(_rows_after_holes(times, steps), 3)))
    return steps.astray <= rounding and long_steps in (0, 3)


def clock(layout: Layout, times: Column | None, count: int, all_logic: bool) -> Clock:
    scale, offset = seconds_per_count(layout) * 1e9, layout.time.start * 1e9
    first, last = (times.slice(0, 1)[0], times.slice(count - 1, 1)[0]) if times else (0, count - 1)
    reach, step = max(abs(first), abs(last)), (last - first) / (count - 1)
    if not abs(offset) + reach * scale < 1 << 62:
        raise CannotJudge("its times are beyond any capture's; check their unit, start and step")
    if times is None:
        return Clock.even(count, offset, scale)
    if step <= 0:
        raise CannotJudge("its time does not advance")
    column = times

    def time_of(row: int) -> int:
        return round(offset + column.slice(row, 1)[0] * scale)

    def step_before(time: int) -> int:
        row = min(max(bisect.bisect_left(range(count), time, key=time_of), 1), count - 1)
        return max(time_of(row) - time_of(row - 1), 1)

    if all_logic and layout.row_per_change:
        stated = max((layout.time.interval or 0) * 1e9, 1)
        if not stated < 1 << 62:
            raise CannotJudge("its sample interval is beyond any capture's")
        return Clock(count, time_of, stated, lambda time: math.ceil(stated))

    steps = _survey(times, first, step)
    if _is_even(times, steps, step, reach):
        return Clock.even(count, offset + first * scale, step * scale, steps.astray * scale)
    longest = steps.most if steps.most <= HOLE * steps.usual else steps.usual
    return Clock(count, time_of, longest * scale,
                 lambda time: min(step_before(time), math.ceil(HOLE * steps.usual * scale)),
                 lambda: _rows_after_holes(column, steps))
