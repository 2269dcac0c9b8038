# SPDX-License-Identifier: GPL-2.0-only
"""Finds where a rail that was probed itself leaves its range of voltage."""

import bisect
import functools
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..datasheet import Model
from ..signals import HIGH, LOW, MS, UNKNOWN, UNSURE, VDD
from .trace import THRESHOLDS, RailEdge, Trace

# Shares of the rail's level: the most that noise excuses in a lasting voltage, and the least that
# one sample must be out by, which covers a converter's last bits.
LEVEL_DOUBT, SAMPLE_DOUBT = 0.01, 0.03
# Noise does not stay on one side for this many samples.
LASTING_SAMPLES = 32

AT_REST, UNDER, WITHIN, OVER = range(4)
RUNS = re.compile(b"|".join(bytes([side]) + b"+" for side in (UNDER, OVER)))
OFF, RAMP, STEADY = range(3)


class Excursion(NamedTuple):
    start: int
    length: int
    mean: float  # in volts
    peak: float
    only_if_lit: bool  # as the rail may be on its way up or down


@dataclass
class _Run:
    """Samples in a row on one side of the range."""

    side: int
    phase: int
    first: int
    count: int = 0
    total: float = 0
    least: float = math.inf
    most: float = -math.inf

    def extend(self, values: Sequence[float]) -> None:
        self.count += len(values)
        self.total += sum(values)
        self.least, self.most = min(self.least, min(values)), max(self.most, max(values))


def level_doubt(trace: Trace) -> float:
    """In volts."""
    return min(trace.levels.noise, LEVEL_DOUBT * abs(trace.levels.high)) * trace.scale


def _phases(trace: Trace, edges: Sequence[RailEdge], model: Model) -> list[tuple[int, int]]:
    """The sample at which each phase begins. A ramp goes on beyond its 90 % point."""
    clock = trace.clock
    # VLED's ramps may have no limits of their own.
    unseen = round(MS * max(model.slowest_ramp_ms((rail, level)) for rail in (VDD, trace.signal)
                            for level in (HIGH, LOW)))
    times = [(clock.time_of(0), RAMP)]
    for time, level, ramp in edges:
        doubt = clock.doubt_at(time)
        if level in (UNKNOWN, UNSURE):
            # The data may end within a fall.
            times.append((time - unseen // 4 if times[-1][1] == STEADY else time, RAMP))
        elif not ramp:
            times.append((time + unseen, STEADY) if level == HIGH else (time, OFF))
        elif level == HIGH:
            times += [(ramp.foot, RAMP), (time + 3 * (time - ramp.foot) // 2 + doubt, STEADY)]
        else:
            # A fall begins before its 90 % point: sooner if it is slow, up to a legal ramp.
            times.append((time - min(ramp.foot - time, unseen) // 2 - doubt, RAMP))
            if ramp.whole:
                times.append((ramp.foot, OFF))

    starts = [bisect.bisect_left(range(clock.count), time, key=clock.time_of) for time, _ in times]
    # A short pulse begins to fall before it is steady.
    for index in reversed(range(len(starts) - 1)):
        starts[index] = min(starts[index], starts[index + 1])
    return [(start, phase) for start, (_, phase) in zip(starts, times)]


def _pieces(trace: Trace,
            phases: Sequence[tuple[int, int]]) -> Iterator[tuple[int, int, Sequence[float]]]:
    """The blocks, cut where the phase changes: each piece's first sample, phase and values."""
    starts = [start for start, _ in phases]
    offset = 0
    for block in trace.samples.blocks():
        at, end = offset, offset + len(block)
        while at < end:
            following = bisect.bisect(starts, at)
            until = min([end, *starts[following:following + 1]])
            yield at, phases[following - 1][1], block[at - offset:until - offset]
            at = until
        offset = end


def _runs(trace: Trace, phases: Sequence[tuple[int, int]], least: float,
          most: float) -> Iterator[_Run]:
    # VDD that comes part of the way up is not resting. VLED has no off time.
    rest = min(THRESHOLDS[1] * trace.levels.high, least) if trace.signal == VDD else least
    run = _Run(WITHIN, OFF, 0)
    for first, phase, values in _pieces(trace, phases):
        side_of = functools.partial(bisect.bisect, (rest if phase == OFF else -math.inf, least,
                                                    math.nextafter(most, math.inf)))
        if side_of(min(values)) == side_of(max(values)) in (AT_REST, WITHIN):
            continue
        for found in RUNS.finditer(bytes(map(side_of, values))):
            side, at = found[0][0], first + found.start()
            own_phase = STEADY if side == OVER else phase
            if (side, own_phase, at) != (run.side, run.phase, run.first + run.count):
                if run.count:
                    yield run
                run = _Run(side, own_phase, at)
            run.extend(values[found.start():found.end()])
    if run.count:
        yield run


def find(trace: Trace, edges: Sequence[RailEdge], model: Model) -> Iterator[Excursion]:
    """Given the rail's edges. Its usual level, legal or not, is no excursion."""
    level, noise = trace.levels.high, trace.levels.noise
    legal = model.volts[trace.signal]
    least = (legal.least - level_doubt(trace)) / trace.scale
    most = ((legal.most or math.inf) + level_doubt(trace)) / trace.scale
    spike = max(2 * noise, SAMPLE_DOUBT * level)
    ends = {time for time, after, _ in edges if after == UNKNOWN}

    for run in _runs(trace, _phases(trace, edges, model), least, most):
        mean = run.total / run.count
        lasts = run.count >= LASTING_SAMPLES and abs(mean - level) > max(noise, LEVEL_DOUBT * level)
        spikes = run.most > max(most, level) + spike or run.least < min(least, level) - spike
        # The data may end within a rise.
        is_whole = trace.clock.time_of(run.first + run.count - 1) + 1 not in ends
        if (lasts and is_whole) if run.phase == OFF else (lasts or spikes):
            start = trace.clock.time_of(run.first)
            end = trace.clock.time_of(min(run.first + run.count, trace.clock.count - 1))
            yield Excursion(start, end - start, mean * trace.scale,
                            (run.most if run.side == OVER else run.least) * trace.scale,
                            run.phase == RAMP)
