# SPDX-License-Identifier: GPL-2.0-only
"""Turns a PWM's square wave into when it ran, and at what frequency and duty."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ..datasheet import OFF_TIME, Model
from ..signals import (HIGH, KNOWN, LED_EN, LOW, MS, PWM, RAILS, UNKNOWN, UNSURE, US, CannotJudge,
                       Change)
from .source import Level

# A board may well run its PWM this fast, whatever the panel allows.
SHORTEST_USUAL_PERIOD = 50 * US
# Fewer cycles are a change of brightness, not a wave.
STEADY_CYCLES = 3
MOST_HELD = 10_000


class Limits(NamedTuple):
    """What a model allows its PWM, and what that asks of the samples."""

    shortest_period: int
    longest_period: int  # so no legal wave stays low for this long
    min_percent: int
    off_time: int
    shortest_pulse: int
    aliasing: int  # with samples further apart, a fast wave can pass for a slow one


def limits_of(model: Model) -> Limits:
    shortest = int(10**9 // model.pwm_hz.most) if model.pwm_hz.most else 0
    expected = min(shortest or SHORTEST_USUAL_PERIOD, SHORTEST_USUAL_PERIOD)
    return Limits(shortest_period=shortest,
                  longest_period=math.ceil(10**9 / model.pwm_hz.least) if model.has_leds else 0,
                  min_percent=model.pwm_min_percent,
                  off_time=round(model.limit(OFF_TIME).least * MS),
                  shortest_pulse=expected * model.pwm_min_percent // 100, aliasing=expected // 2)


class Wave(NamedTuple):
    """A run of cycles, and the time between the samples that showed it."""

    limits: Limits
    start: int
    cycles: int
    length: int
    high: int
    sample: float

    @property
    def wrong_frequency(self) -> bool:
        # Gaps as narrow as a sample may go unseen, which makes a period look longer.
        gaps_show = self.length - self.high > 2 * self.cycles * self.sample
        return (self.length + self.sample < self.cycles * self.limits.shortest_period
                or (gaps_show
                    and self.length - self.sample > self.cycles * self.limits.longest_period))

    @property
    def too_dim(self) -> bool:
        return (100 * (self.high + self.cycles * self.sample)
                <= self.limits.min_percent * self.length)


def is_resolved(changes: Iterable[Level], resolution: float, limits: Limits) -> bool:
    """Whether samples that could miss a legal pulse seem to have caught this PWM's."""
    pulses = narrow = odd_gaps = 0
    pin, since = UNKNOWN, 0
    for time, signal, level in changes:
        if signal == PWM and level != pin:
            if pin == HIGH and time - since < 1.5 * resolution:
                narrow += 1
            # No PWM is off for less than VDD's off time, but the beat of an alias is.
            if pin == LOW and pulses and limits.longest_period <= time - since < limits.off_time:
                odd_gaps += 1
            if level == HIGH:
                pulses += 1
            pin, since = level, time

    aliased = resolution > limits.aliasing and odd_gaps > 0
    return narrow < min(3, pulses) and not aliased


class _Waves:
    """Hands on runs of cycles alike, and runs of unlike ones that are each illegal."""

    def __init__(self, resolution: float, limits: Limits, on_wave: Callable[[Wave], None]) -> None:
        self._limits = limits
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
        if max(steps) == self._grid:
            self._jitters = True
        self._period, self._high = period, high
        self.sample = max(self._stated, self._grid if self._jitters else min(self._grid, US))

    def add(self, start: int, cycles: int, length: int, high: int) -> None:
        wave, streak = Wave(self._limits, start, cycles, length, high, self.sample), self._streak
        self._streak = None
        if cycles < STEADY_CYCLES:
            if not (wave.wrong_frequency or wave.too_dim):
                return
            if streak and streak.start + streak.length == start:
                wave = Wave(self._limits, streak.start, streak.cycles + cycles,
                            streak.length + length, streak.high + high, self.sample)
        if wave.cycles < STEADY_CYCLES:
            self._streak = wave
        else:
            self._on_wave(wave)


class _Run:
    """Gathers cycles that are alike, to within their jitter, into one wave."""

    def __init__(self, waves: _Waves) -> None:
        self._waves = waves
        self._start = self._cycles = self._length = self._high = 0
        self._shortest = self._longest = self._least_high = self._most_high = 0

    def add(self, start: int, period: int, high: int) -> None:
        alike = (self._shortest <= period <= self._longest
                 and self._least_high <= high <= self._most_high)
        if not (self._cycles and alike):
            self._begin(start, period, high)
        self._cycles += 1
        self._length += period
        self._high += high

    def _begin(self, start: int, period: int, high: int) -> None:
        self._waves.learn(period, high)
        self.close()
        jitter = int(2 * self._waves.sample) + period // 500
        self._shortest, self._longest = period - jitter, period + jitter
        self._least_high, self._most_high = high - jitter, high + jitter
        self._start = start

    def close(self) -> None:
        if self._cycles:
            self._waves.add(self._start, self._cycles, self._length, self._high)
        self._cycles = self._length = self._high = 0


class Demodulator:
    """Passes changes on in order, with PWM high from its first edge until it stops.

    Whether a fall of the pin was the stop shows only later, so what follows a fall is held back.
    """

    def __init__(self, resolution: float, limits: Limits, after_light: int,
                 on_wave: Callable[[Wave], None]) -> None:
        """after_light is the least time from light off to PWM off."""
        self._run = _Run(_Waves(resolution, limits, on_wave))
        self._longest_period = limits.longest_period
        self._longest_gap = limits.longest_period + resolution
        self._after_light = after_light
        self._pin = UNKNOWN
        self._running = UNKNOWN  # the level that was last passed on
        self._rose = self._fell = 0
        self._in_cycle = False  # the last rise was seen to start from low
        self._last_period = 0  # or 0, if there has been none since the PWM started
        self._light, self._light_changed = UNKNOWN, 0
        self._held: list[Change] = []

    def follow(self, changes: Iterable[Level]) -> Iterator[Change]:
        for time, signal, level in changes:
            if time - self._fell >= self._longest_gap and self._may_have_stopped():
                yield from self._stop()

            if signal != PWM:
                yield from self._other_signal(Change(time, signal, level))
            elif level == self._pin:
                pass
            elif level == LOW:
                if self._pin != HIGH:
                    self._running = UNSURE
                    yield Change(time, PWM, UNSURE)
                self._pin, self._fell = LOW, time
            elif level == HIGH:
                self._rise(time)
                if self._held or self._running != HIGH:
                    yield from self._keep_running(time)
            else:
                yield from self._lose_pin(time, level)

    def _may_have_stopped(self) -> bool:
        return self._pin == LOW and self._running != LOW

    def _release(self) -> list[Change]:
        released, self._held = self._held, []
        return sorted(released, key=lambda change: change.time)

    def _rise(self, time: int) -> None:
        if self._in_cycle:
            period = time - self._rose
            self._run.add(self._rose, period, self._fell - self._rose)
            if period <= self._longest_gap:
                self._last_period = period
        self._in_cycle = self._pin == LOW
        self._pin, self._rose = HIGH, time

    def _keep_running(self, time: int) -> list[Change]:
        released = self._release()
        if self._running != HIGH:
            self._running = HIGH
            released.append(Change(time, PWM, HIGH))
        return released

    def _stop_time(self) -> int:
        """It stopped unseen, within the period that its last pulse began.

        One time has to serve every rule: the first that is long enough after the light went off.
        """
        if self._running != HIGH or self._light not in KNOWN:
            return self._fell
        latest = max(self._fell, self._rose + self._last_period)
        if self._light == HIGH:
            return latest
        return min(max(self._light_changed + self._after_light, self._fell), latest)

    def _stop(self) -> list[Change]:
        self._held.insert(0, Change(self._stop_time(), PWM, LOW))
        self._running, self._last_period = LOW, 0
        return self._release()

    def _other_signal(self, change: Change) -> list[Change]:
        if change.signal == LED_EN and change.level != self._light:
            self._light, self._light_changed = change.level, change.time
        if not self._last_period:
            self._run.close()
            self._in_cycle = False

        if not self._may_have_stopped():
            return [change]
        # A model may allow a rail to go off and on again within its longest period.
        if change.signal in RAILS and change.level == HIGH and any(
                held[1:3] == (change.signal, LOW) for held in self._held):
            return [*self._stop(), change]
        if len(self._held) >= MOST_HELD:
            raise CannotJudge(f"{change.signal} and others change over {MOST_HELD} times within "
                              f"one PWM period, at {change.time / 1e9:.6f} s; check --map")
        self._held.append(change)
        return []

    def _lose_pin(self, time: int, level: int) -> list[Change]:
        self._run.close()
        if self._may_have_stopped() and time - self._fell > self._longest_period:
            released = self._stop()
        elif self._may_have_stopped():
            # The data end too soon to tell.
            released = [Change(self._fell, PWM, UNSURE), *self._release()]
        else:
            released = []
        self._pin = self._running = level
        self._in_cycle, self._last_period = False, 0
        return [*released, Change(time, PWM, level)]
