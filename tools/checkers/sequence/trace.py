# SPDX-License-Identifier: GPL-2.0-only
"""Turns one channel's samples into edges.

Every point is the first sample past its threshold, so that all are late by less than one sample.
"""

import bisect
import functools
import itertools
import math
import re
from collections.abc import Iterator

from ..datasheet import Range
from ..signals import HIGH, KNOWN, LOW, UNKNOWN, UNSURE, CannotJudge, Ramp
from . import levels
from .source import Level, Samples

MOST_RAIL_EDGES = 100_000
# A channel that never moves is high if it is over this.
HIGH_VOLTS = 1.0

THRESHOLDS = (0.1, 0.35, 0.65, 0.9)
FLOOR, LOWISH, MIDDLE, HIGHISH, TOP = range(5)
RUNS = re.compile(b"|".join(bytes([zone]) + b"+" for zone in range(5)))
LOGIC_ZONES = bytes([FLOOR] + [TOP] * 255)
# In place of a zone, at the last sample before a hole or the end.
LAST = -1

RailEdge = tuple[int, int, Ramp | None]  # time, level, ramp


class Trace:
    def __init__(self, signal: str, samples: Samples, legal_volts: Range | None) -> None:
        """Only a rail has a legal range, and not its switch's enable."""
        self.signal, self.samples = signal, samples
        self.clock = samples.clock
        self.scale = samples.volts or 1
        if legal_volts and samples.over_range is not None:
            raise CannotJudge(
                f"{signal} is over range at {self.clock.time_of(samples.over_range) / 1e9:.6f} s, "
                "so its voltage is not known; capture it with more volts a division, or give "
                f"--enable {signal} if it is not the rail")
        self.is_rail = bool(legal_volts) and not samples.is_logic
        self.levels = (levels.Levels(0, 1, 0) if samples.is_logic
                       else levels.find(samples, legal_volts))
        if self.levels.faint_swing:
            raise CannotJudge(
                f"{signal} swings by only {self.levels.faint_swing * self.scale:.2f} V; the likely "
                "cause is a x10 probe on a channel that is set to x1, so set the probe's factor")

        low, high = self.levels.low, self.levels.high
        self.ever_on = high != low or high * self.scale > HIGH_VOLTS
        if not self.ever_on:
            high = low + 10 * HIGH_VOLTS / self.scale
        # A rail that stops short of the ground has not gone off.
        elif low == high or (self.is_rail and low > THRESHOLDS[0] * high):
            low = 0
        self._thresholds = [low + share * (high - low) for share in THRESHOLDS]
        self._swing = high - low

    def _zones(self) -> Iterator[tuple[int, int]]:
        """Each sample at which the channel enters another zone, or begins again after a hole."""
        zone_of = functools.partial(bisect.bisect, self._thresholds)
        ends = itertools.chain(self.clock.holes(), [self.clock.count, math.inf])
        offset, last, end = 0, LAST, next(ends)
        for block in self.samples.blocks():
            zones = (block.translate(LOGIC_ZONES) if isinstance(block, bytes)
                     else bytes(map(zone_of, block)))
            at = 0
            while at < len(zones):
                until = int(min(end - offset, len(zones)))
                for run in RUNS.finditer(zones, at, until):
                    if zones[run.start()] != last:
                        last = zones[run.start()]
                        yield offset + run.start(), last
                if offset + until == end:
                    last, end = LAST, next(ends)
                    yield offset + until - 1, LAST
                at = until
            offset += len(zones)

    def edges(self) -> Iterator[Level]:
        """The middle zone is the hysteresis."""
        level = UNKNOWN
        for index, zone in self._zones():
            before = level
            if zone == LAST:
                level = UNKNOWN
            elif zone != MIDDLE:
                level = int(zone > MIDDLE)
            elif level == UNKNOWN:
                level = UNSURE
            if level != before:
                yield self.clock.time_of(index) + (zone == LAST), self.signal, level

    def _ramp(self, top: int, foot: int, whole: bool) -> Ramp:
        # An RC curve is four times as flat at its end as a straight line is.
        length = abs(self.clock.time_of(top) - self.clock.time_of(foot))
        return Ramp(self.clock.time_of(foot), whole,
                    round(length * min(4 * self.levels.noise / self._swing, 0.5)))

    def _rail_edges(self) -> Iterator[RailEdge]:
        time_of = self.clock.time_of
        level, before = UNKNOWN, MIDDLE
        left = 0  # the sample at which it last left the floor or the top
        falling = False
        for index, zone in self._zones():
            if zone == LAST:
                if level == HIGH and before != TOP:
                    yield time_of(left), LOW, self._ramp(left, index, False)
                yield time_of(index) + 1, UNKNOWN, None
                level, before, falling = UNKNOWN, MIDDLE, False
                continue

            if before in (FLOOR, TOP) and not falling:
                left = index
            before = zone
            falling = falling or (level == HIGH and zone <= MIDDLE)
            if zone not in (FLOOR, TOP):
                if level == UNKNOWN:
                    level = UNSURE
                    yield time_of(index), UNSURE, None
                continue

            if level not in KNOWN:
                yield time_of(index), int(zone == TOP), None
            elif falling:
                yield time_of(left), LOW, self._ramp(left, index, zone == FLOOR)
                if zone == TOP:
                    yield time_of(index), HIGH, self._ramp(index, index, False)
            elif level == LOW and zone == TOP:
                yield time_of(index), HIGH, self._ramp(index, left, True)
            level, falling = int(zone == TOP), False

    def rail_edges(self) -> list[RailEdge]:
        """Each time at which a rail passes 90 %, its new level, and its ramp."""
        found = list(itertools.islice(self._rail_edges(), MOST_RAIL_EDGES + 1))
        if len(found) > MOST_RAIL_EDGES:
            raise CannotJudge(f"{self.signal} switches over {MOST_RAIL_EDGES} times; "
                              "is that its channel?")
        return found

    def envelope(self, start: int, end: int, bins: int) -> list[tuple[int, float, float]]:
        """For a plot: the time, and the least and greatest value, of each of so many stretches."""
        indexes = range(self.clock.count)
        first, last = (bisect.bisect(indexes, time, key=self.clock.time_of)
                       for time in (start, end))
        size = (last - first) // bins + 1
        # Over range is drawn a little beyond the level.
        ends = {math.inf: self.levels.low + 1.2 * self._swing,
                -math.inf: self.levels.low - 0.2 * self._swing}
        found = []
        offset = 0
        for block in self.samples.blocks():
            for at in range(max(first - offset, 0), min(last - offset, len(block)), size):
                part = block[at:at + size]
                least, most = (ends.get(peak, peak) * self.scale for peak in (min(part), max(part)))
                found.append((self.clock.time_of(offset + at), least, most))
            offset += len(block)
        return found
