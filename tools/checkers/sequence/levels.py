# SPDX-License-Identifier: GPL-2.0-only
"""Finds an analog channel's low and high level, and its noise."""

import bisect
import math
import statistics
from dataclasses import dataclass

from ..datasheet import Range
from .source import Samples

KEPT_SAMPLES = 20_000
# Less than this is noise on a steady level, or a signal through a probe of the wrong factor.
LEAST_SWING_VOLTS = 0.5
# A tenth of the lowest logic level in use.
FAINTEST_SWING_VOLTS = 0.15


@dataclass(frozen=True)
class Levels:
    low: float
    high: float
    noise: float
    faint_swing: float = 0  # between two levels that are clear, but too close for a signal's


def _spread(values: list[float]) -> float:
    """About the peak of the noise, whatever outliers there are."""
    middle = statistics.median(values)
    return 4.5 * statistics.median(abs(value - middle) for value in values)


def _survey(samples: Samples) -> tuple[list[float], list[float]]:
    """Some of the samples, in their order, and each block's peaks; none that is over range."""
    stride = samples.clock.count // KEPT_SAMPLES + 1
    kept: list[float] = []
    peaks: list[float] = []
    for index, block in enumerate(samples.blocks()):
        if samples.over_range is not None:
            block = list(filter(math.isfinite, block))
        if block:
            # The offset wanders, so that a PWM cannot hide between the strides.
            kept += block[index * 7 % min(stride, len(block))::stride]
            peaks += (min(block), max(block))
    return kept or [0], peaks or [0]


def _two_levels(values: list[float], least: float, most: float, swing: float) -> Levels | None:
    """If the sorted values have two that are further apart than the swing and the noise."""
    split = bisect.bisect(values, (least + most) / 2)
    if not 0 < split < len(values):
        return None
    lower, upper = values[:split], values[split:]
    low, noise = statistics.median(lower), min(_spread(lower), _spread(upper))
    if statistics.median(upper) - low <= max(2 * noise, swing):
        return None
    # A slow fall would drag the median of the upper half down.
    near_top = upper[len(upper) * 3 // 4] - max(2 * noise, (upper[0] - low) / 10)
    return Levels(low, statistics.median(upper[bisect.bisect_left(upper, near_top):]), noise)


def _dwells(kept: list[float], levels: Levels) -> bool:
    """A signal stays at a level, where a converter's last bit flickers between two."""
    highs = [value > (levels.low + levels.high) / 2 for value in kept]
    crossings = sum(one != other for one, other in zip(highs, highs[1:]))
    return 4 * crossings < min(highs.count(True), highs.count(False))


def _at_legal_plateau(values: list[float], found: Levels, legal: tuple[float, float]) -> Levels:
    """A long surge is not the rail's level, if it also rests within its range."""
    start, end = (bisect.bisect(values, limit) for limit in legal)
    plateau = values[start:end]
    if found.high <= legal[1] or 10 * len(plateau) <= len(values) - start:
        return found
    high, noise = statistics.median(plateau), _spread(plateau)
    if noise > max(2 * found.noise, high / 20) or found.high - high < 2 * found.noise:
        return found
    off = values[:bisect.bisect(values, high / 2)]
    return Levels(statistics.median(off or [0]), high, noise)


def find(samples: Samples, legal_volts: Range | None) -> Levels:
    """Two levels, or the same twice for a channel that never moves. A rail has a legal range."""
    volt = 1 / (samples.volts or 1)
    kept, peaks = _survey(samples)
    values = sorted(kept)
    spikes = len(values) // 500
    least, most = values[spikes], values[-1 - spikes]

    # First without the spikes; then with, as a short pulse may be all that there is.
    found = _two_levels(values, least, most, LEAST_SWING_VOLTS * volt)
    if not found and samples.over_range is None:
        faint = _two_levels(values, least, most, FAINTEST_SWING_VOLTS * volt)
        if faint and abs(faint.low) < LEAST_SWING_VOLTS * volt and _dwells(kept, faint):
            return Levels(faint.low, faint.low, faint.noise, faint.high - faint.low)
    found = found or _two_levels(sorted(values + peaks), min(peaks), max(peaks),
                                 LEAST_SWING_VOLTS * volt)
    if not found:
        level = statistics.median(values)
        return Levels(level, level, _spread(values))
    if legal_volts and legal_volts.most:
        return _at_legal_plateau(values, found, (legal_volts.least * volt, legal_volts.most * volt))
    return found
