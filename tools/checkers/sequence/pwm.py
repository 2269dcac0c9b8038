# SPDX-License-Identifier: GPL-2.0-only
"""Turns a PWM's square wave into when it ran, and at what frequency and duty."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ..datasheet import PWM_HZ, PWM_MIN_PERCENT
from ..signals import HIGH, LED_EN, LOW, MS, PWM, UNKNOWN, US, CannotJudge, Change
from .source import Level

# No legal wave stays low for this long.
STOPPED_AFTER = 10**9 // PWM_HZ[0]
SHORTEST_PERIOD = 10**9 // PWM_HZ[1]
SHORTEST_PULSE = SHORTEST_PERIOD * PWM_MIN_PERCENT // 100
# With samples further apart, a fast wave can pass for a slow one.
ALIASING = SHORTEST_PERIOD // 2

# Fewer cycles are a change of brightness, not a wave.
STEADY_CYCLES = 3
MOST_HELD = 10_000


class Wave(NamedTuple):
    """A run of cycles, and the time between the samples that showed it."""

    start: int
    cycles: int
    length: int
    high: int
    sample: float

    @property
    def wrong_frequency(self) -> bool:
        # Gaps as narrow as a sample may go unseen, which makes a period look longer.
        gaps_show = self.length - self.high > 2 * self.cycles * self.sample
        return (self.length + self.sample < self.cycles * SHORTEST_PERIOD
                or (gaps_show and self.length - self.sample > self.cycles * STOPPED_AFTER))

    @property
    def too_dim(self) -> bool:
        return 100 * (self.high + self.cycles * self.sample) <= PWM_MIN_PERCENT * self.length


def is_resolved(changes: Iterable[Level], resolution: float) -> bool:
    """Whether samples that could miss a legal pulse seem to have caught this PWM's."""
    pulses = narrow = odd_gaps = 0
    pin, since = UNKNOWN, 0
    for time, signal, level in changes:
        if signal == PWM and level != pin:
            narrow += pin == HIGH and time - since < 1.5 * resolution
            # No PWM is off for less than VDD's rest, but the beat of an alias is.
            odd_gaps += pin == LOW and pulses > 0 and STOPPED_AFTER <= time - since < 400 * MS
            pulses += level == HIGH
            pin, since = level, time
    return pulses > 0 and narrow < min(3, pulses) and not (resolution > ALIASING and odd_gaps)


class _Waves:
    """Hands on runs of cycles alike, and runs of unlike ones that are each illegal."""

    def __init__(self, resolution: float, on_wave: Callable[[Wave], None]) -> None:
        self.sample = self._stated = resolution
        self._on_wave = on_wave
        self._grid = self._period = self._high = 0
        self._jitters = False
        self._streak: Wave | None = None

    def learn(self, period: int, high: int) -> None:
        """A file's time scale may be finer than its sampling, which then shows as a grid.

        Round figures make a grid too, so one over 1 us counts only once an edge jitters by it.
        """
        self._grid = math.gcd(self._grid, period, high)
        steps = abs(period - self._period), abs(high - self._high)
        self._jitters |= max(steps) == self._grid
        self._period, self._high = period, high
        self.sample = max(self._stated, self._grid if self._jitters else min(self._grid, US))

    def add(self, start: int, cycles: int, length: int, high: int) -> None:
        wave, streak = Wave(start, cycles, length, high, self.sample), self._streak
        self._streak = None
        if cycles < STEADY_CYCLES:
            if not (wave.wrong_frequency or wave.too_dim):
                return
            if streak and streak.start + streak.length == start:
                wave = Wave(streak.start, streak.cycles + cycles, streak.length + length,
                            streak.high + high, self.sample)
        if wave.cycles < STEADY_CYCLES:
            self._streak = wave
        else:
            self._on_wave(wave)


def demodulate(changes: Iterable[Level], resolution: float, after_light: int,
               on_wave: Callable[[Wave], None], end: Callable[[], int]) -> Iterator[Change]:
    """Pass changes on in order, with PWM high from its first edge until it stops.

    This loop sees every edge of a long capture, so it keeps its state in locals.
    """
    waves = _Waves(resolution, on_wave)
    pin = state = light = UNKNOWN
    rose = fell = last_period = dark_since = 0
    cycle_open = False
    held: list[Change] = []  # what followed a fall that may turn out to be the stop
    start = cycles = high_sum = shortest = longest = least_high = most_high = 0

    def close_wave() -> None:
        nonlocal cycles
        if cycles:
            waves.add(start, cycles, rose - start, high_sum)
        cycles = 0

    def release(stopped: bool) -> list[Change]:
        nonlocal state, last_period
        released = held[:]
        held.clear()
        if stopped:
            # It stopped unseen, within the period that its last pulse began. One time has to
            # serve every rule: the first that is long enough after the light.
            latest = max(fell, rose + last_period) if state == HIGH else fell
            wanted = {LOW: dark_since + after_light, HIGH: latest, UNKNOWN: fell}[light]
            released.insert(0, Change(min(max(wanted, fell), latest), PWM, LOW))
            state, last_period = LOW, 0
        return sorted(released, key=lambda change: change.time)

    for time, signal, level in changes:
        if pin == LOW and state != LOW and time - fell >= STOPPED_AFTER + resolution:
            yield from release(True)

        if signal != PWM:
            if signal == LED_EN and level != light:
                light, dark_since = level, time
            if last_period == 0:
                close_wave()
                cycle_open = False
            if pin != LOW or state == LOW:
                yield Change(time, signal, level)
            elif len(held) < MOST_HELD:
                held.append(Change(time, signal, level))
            else:
                raise CannotJudge(f"{signal} and others change over {MOST_HELD} times within one "
                                  f"PWM period, at {time / 1e9:.6f} s; check --map")
        elif level == pin:
            pass
        elif level == LOW:
            fell, pin = time, LOW
        elif level == HIGH:
            if cycle_open:
                period, high = time - rose, fell - rose
                if not (cycles and shortest <= period <= longest
                        and least_high <= high <= most_high):
                    waves.learn(period, high)
                    close_wave()
                    jitter = int(2 * waves.sample) + period // 500
                    shortest, longest = period - jitter, period + jitter
                    least_high, most_high = high - jitter, high + jitter
                    start, high_sum = rose, 0
                cycles += 1
                high_sum += high
                if period <= STOPPED_AFTER + resolution:
                    last_period = period
            if held:
                yield from release(False)
            if state != HIGH:
                state = HIGH
                yield Change(time, PWM, HIGH)
            cycle_open = pin == LOW
            rose, pin = time, HIGH
        else:
            close_wave()
            yield from release(False)
            pin = state = UNKNOWN
            cycle_open = False
            yield Change(time, PWM, UNKNOWN)

    close_wave()
    if pin == LOW and state != LOW:
        stopped = end() - fell >= STOPPED_AFTER
        if not stopped:
            # The capture ends too soon to tell.
            yield Change(fell, PWM, UNKNOWN)
        yield from release(stopped)
