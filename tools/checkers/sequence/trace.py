# SPDX-License-Identifier: GPL-2.0-only
"""Turns one channel's samples into edges.

Every point is the first sample past its threshold, so that all are late by less than one sample.
"""

import bisect
import functools
import re
import statistics
from collections.abc import Iterator
from dataclasses import dataclass

from ..signals import HIGH, LOW, UNKNOWN, CannotJudge, Ramp
from .source import Level, Samples

KEPT_SAMPLES = 20_000
MOST_RAIL_EDGES = 100_000
# Less than this is noise on a steady level, which is high if it is over the second figure.
LEAST_SWING_VOLTS, HIGH_VOLTS = 0.5, 1.0

THRESHOLDS = (0.1, 0.35, 0.65, 0.9)
FLOOR, LOWISH, MIDDLE, HIGHISH, TOP = range(5)
RUNS = re.compile(b"|".join(bytes([zone]) + b"+" for zone in range(5)))
LOGIC_ZONES = bytes([FLOOR] + [TOP] * 255)


@dataclass(frozen=True)
class Levels:
    low: float
    high: float
    noise: float


def _spread(values: list[float]) -> float:
    """About the peak of the noise, whatever outliers there are."""
    middle = statistics.median(values)
    return 4.5 * statistics.median(abs(value - middle) for value in values)


def find_levels(samples: Samples) -> Levels:
    """Two levels, or the same twice for a channel that never moves."""
    stride = samples.clock.count // KEPT_SAMPLES + 1
    kept: list[float] = []
    peaks: list[float] = []
    for index, block in enumerate(samples.blocks()):
        # The offset wanders, so that a PWM cannot hide between the strides.
        kept += block[index * 7 % min(stride, len(block))::stride]
        peaks += (min(block), max(block))
    kept.sort()

    # First without the spikes; then with, as a short pulse may be all that there is.
    spikes = len(kept) // 500
    for values, least, most in ((kept, kept[spikes], kept[-1 - spikes]),
                                (sorted(kept + peaks), min(peaks), max(peaks))):
        split = bisect.bisect(values, (least + most) / 2)
        if 0 < split < len(values):
            lower, upper = values[:split], values[split:]
            low, noise = statistics.median(lower), min(_spread(lower), _spread(upper))
            if statistics.median(upper) - low > max(2 * noise,
                                                    LEAST_SWING_VOLTS / (samples.volts or 1)):
                # A slow fall would drag the median of the upper half down.
                near_top = upper[len(upper) * 3 // 4] - max(2 * noise, (upper[0] - low) / 10)
                return Levels(low, statistics.median(upper[bisect.bisect_left(upper, near_top):]),
                              noise)
    level = statistics.median(kept)
    return Levels(level, level, _spread(kept))


class Trace:
    def __init__(self, signal: str, samples: Samples, is_rail: bool) -> None:
        self.signal, self.samples = signal, samples
        self.clock = samples.clock
        self.is_rail = is_rail and not samples.is_logic
        self.levels = Levels(0, 1, 0) if samples.is_logic else find_levels(samples)
        self.scale = samples.volts or 1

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
        """Each sample at which the channel enters another zone."""
        zone_of = functools.partial(bisect.bisect, self._thresholds)
        offset, last = 0, None
        for block in self.samples.blocks():
            zones = (block.translate(LOGIC_ZONES) if isinstance(block, bytes)
                     else bytes(map(zone_of, block)))
            for run in RUNS.finditer(zones):
                if zones[run.start()] != last:
                    last = zones[run.start()]
                    yield offset + run.start(), last
            offset += len(zones)

    def edges(self) -> Iterator[Level]:
        """The middle zone is the hysteresis."""
        level = UNKNOWN
        for index, zone in self._zones():
            if zone != MIDDLE and level != (zone > MIDDLE):
                level = int(zone > MIDDLE)
                yield self.clock.time_of(index), self.signal, level

    def _ramp(self, top: int, foot: int, whole: bool) -> Ramp:
        # An RC curve is four times as flat at its end as a straight line is.
        length = abs(self.clock.time_of(top) - self.clock.time_of(foot))
        return Ramp(self.clock.time_of(foot), whole,
                    round(length * min(4 * self.levels.noise / self._swing, 0.5)))

    def rail_edges(self) -> list[tuple[int, int, Ramp | None]]:
        """Each time at which a rail passes 90 %, its new level, and its ramp."""
        found: list[tuple[int, int, Ramp | None]] = []
        level, before = UNKNOWN, MIDDLE
        left = 0  # the sample at which it last left the floor or the top
        falling = False
        for index, zone in self._zones():
            if before in (FLOOR, TOP) and not falling:
                left = index
            before = zone
            falling = falling or (level == HIGH and zone <= MIDDLE)
            if zone not in (FLOOR, TOP):
                continue

            if level == UNKNOWN:
                found.append((index, int(zone == TOP), None))
            elif falling:
                found.append((left, LOW, self._ramp(left, index, zone == FLOOR)))
                if zone == TOP:
                    found.append((index, HIGH, self._ramp(index, index, False)))
            elif level == LOW and zone == TOP:
                found.append((index, HIGH, self._ramp(index, left, True)))
            level, falling = int(zone == TOP), False
            if len(found) > MOST_RAIL_EDGES:
                raise CannotJudge(f"{self.signal} switches over {MOST_RAIL_EDGES} times; "
                                  "is that its channel?")
        if level == HIGH and before != TOP:
            found.append((left, LOW, self._ramp(left, self.clock.count - 1, False)))
        return [(self.clock.time_of(index), level, ramp) for index, level, ramp in found]

    def envelope(self, start: int, end: int, bins: int) -> list[tuple[int, float, float]]:
        """For a plot: the time, and the least and greatest value, of each of so many stretches."""
        indexes = range(self.clock.count)
        first, last = (bisect.bisect(indexes, time, key=self.clock.time_of)
                       for time in (start, end))
        size = (last - first) // bins + 1
        found = []
        offset = 0
        for block in self.samples.blocks():
            for at in range(max(first - offset, 0), min(last - offset, len(block)), size):
                part = block[at:at + size]
                found.append((self.clock.time_of(offset + at), min(part) * self.scale,
                              max(part) * self.scale))
            offset += len(block)
        return found
