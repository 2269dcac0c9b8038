# SPDX-License-Identifier: GPL-2.0-only
"""Turns a PWM's square wave into when it ran, and at what frequency and duty."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from .datasheet import PWM_HZ
from .signals import HIGH, LOW, PWM, UNKNOWN, Change

# No legal wave stays low for this long.
STOPPED_AFTER = 10**9 // PWM_HZ[0]

# Fewer cycles alike are a change of brightness, not a wave.
STEADY_CYCLES = 3


class Wave(NamedTuple):
    """A run of cycles alike."""

    start: int
    cycles: int
    length: int
    high: int


def demodulate(changes: Iterable[tuple[int, str, int]], resolution: float,
               on_wave: Callable[[Wave], None], end: Callable[[], int]) -> Iterator[Change]:
    """Pass changes on in order, with PWM high from its first edge until it stops.

    This loop sees every edge of a long capture, so it keeps its state in locals.
    """
    pin = state = UNKNOWN
    rose = fell = last_period = 0
    cycle_open = False
    held: list[Change] = []  # what followed a fall that may turn out to be the stop
    start = cycles = high_sum = shortest = longest = least_high = most_high = 0

    def close_wave() -> None:
        nonlocal cycles
        if cycles >= STEADY_CYCLES:
            on_wave(Wave(start, cycles, rose - start, high_sum))
        cycles = 0

    def release(stopped: bool) -> list[Change]:
        nonlocal state, last_period
        released = held[:]
        held.clear()
        if stopped:
            # It ran for an unseen part of the period that the last pulse began.
            latest = max(fell, rose + last_period) if state == HIGH else fell
            released.insert(0, Change(latest, PWM, LOW, latest - fell))
            state, last_period = LOW, 0
        return sorted(released, key=lambda change: change.time)

    for time, signal, level in changes:
        if pin == LOW and state != LOW and time - fell >= STOPPED_AFTER:
            yield from release(True)

        if signal != PWM:
            if last_period == 0:
                close_wave()
                cycle_open = False
            if pin == LOW and state != LOW:
                held.append(Change(time, signal, level))
            else:
                yield Change(time, signal, level)
        elif level == pin:
            pass
        elif level == LOW:
            fell, pin = time, LOW
        elif level == HIGH:
            if cycle_open:
                period, high = time - rose, fell - rose
                if not (cycles and shortest <= period <= longest
                        and least_high <= high <= most_high):
                    close_wave()
                    jitter = int(2 * resolution) + period // 500
                    shortest, longest = period - jitter, period + jitter
                    least_high, most_high = high - jitter, high + jitter
                    start, high_sum = rose, 0
                cycles += 1
                high_sum += high
                if period <= STOPPED_AFTER:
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
