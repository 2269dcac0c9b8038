# SPDX-License-Identifier: GPL-2.0-only
"""Holds a capture's edges against one model's rules."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from . import datasheet
from .datasheet import PWM_HZ, PWM_MIN_PERCENT, Interval, Ramps
from .pwm import Wave, demodulate
from .signals import (HIGH, LED_EN, LOW, MS, PWM, SIGNALS, UNKNOWN, VDD, VIDEO, VLED,
                      CannotJudge, Change, milliseconds)
from .vcd import Capture

# Memory must not grow with the capture.
KEPT_BREACHES = 10
KEPT_CHANGES = 4000

WORDS = {VDD: "VDD", VIDEO: "video", VLED: "VLED", PWM: "PWM", LED_EN: "light"}


@dataclass
class Rule:
    """One line of the verdict."""

    name: str
    symbol: str
    allowed: str
    signals: set[str]
    unit: str = ""
    times_checked: int = 0
    times_broken: int = 0
    lowest: float = float("inf")
    highest: float = float("-inf")
    breaches: list[tuple[int, str]] = field(default_factory=list)

    def measure(self, value: float) -> None:
        self.times_checked += 1
        self.lowest = min(self.lowest, value)
        self.highest = max(self.highest, value)

    def breach(self, time: int, what: str) -> None:
        self.times_broken += 1
        if len(self.breaches) < KEPT_BREACHES:
            self.breaches.append((time, what))


class Span(NamedTuple):
    """One measured interval, for the diagram."""

    interval: Interval
    start: int
    end: int
    length: int
    legal: bool


def _allowed(interval: Interval) -> str:
    if interval.most is None:
        return f">= {interval.least / MS:g} ms"
    return f"{interval.least / MS:g} to {interval.most / MS:g} ms"


class Judge:
    def __init__(self, model: str, capture: Capture, ramps: Ramps) -> None:
        leds = datasheet.has_leds(model)
        self.model = model
        self.probed = {signal: channel for signal, channel in capture.probed.items()
                       if leds or signal not in (VLED, PWM)}
        self.changes: list[Change] = []
        self.spans: list[Span] = []
        self._resolution = capture.resolution
        self._intervals = datasheet.intervals(model, ramps)
        self._levels = dict.fromkeys(SIGNALS, UNKNOWN)
        self._open: dict[str, Change] = {}  # the start of each interval under way
        self._breaching: set[str] = set()

        rules = [Rule(each.name, each.symbol, _allowed(each), {each.start[0], each.end[0]}, "ms")
                 for each in self._intervals.values()]
        self._needs = {f"no {WORDS[signal]} without {WORDS[needed]}": (signal, needed)
                       for signal, needed in datasheet.NEEDS + datasheet.LED_NEEDS * leds}
        rules += [Rule(name, "", "always", set(pair)) for name, pair in self._needs.items()]
        if leds:
            rules += [Rule("PWM frequency", "", "{} to {} Hz".format(*PWM_HZ), {PWM}, "Hz"),
                      Rule("PWM duty", "", f"{PWM_MIN_PERCENT} to 100 %", {PWM}, "%")]
        self.rules = {rule.name: rule for rule in rules}

        relevant = capture.changes() if leds else (
            change for change in capture.changes() if change[1] in self.probed)
        changes = demodulate(relevant, capture.resolution, self._wave, lambda: capture.end)
        for time, together in itertools.groupby(changes, lambda change: change.time):
            self._sample(time, {change.signal: change for change in together})
        for name in list(self._open):
            self._abandon(name, capture.end)

    @property
    def broken(self) -> list[Rule]:
        return [rule for rule in self.rules.values() if rule.times_broken]

    def _wave(self, wave: Wave) -> None:
        """A sample's length is granted either way: a narrow pulse cannot be seen better."""
        hertz = wave.cycles * 1e9 / max(wave.length, 1)
        percent = 100 * wave.high / max(wave.length, 1)
        self.rules["PWM frequency"].measure(hertz)
        self.rules["PWM duty"].measure(percent)
        if (wave.cycles * 10**9 < PWM_HZ[0] * (wave.length - self._resolution)
                or wave.cycles * 10**9 > PWM_HZ[1] * (wave.length + self._resolution)):
            self.rules["PWM frequency"].breach(wave.start, f"{hertz:.1f} Hz")
        if 100 * (wave.high + wave.cycles * self._resolution) <= PWM_MIN_PERCENT * wave.length:
            self.rules["PWM duty"].breach(wave.start, f"{percent:.2f} %")

    def _sample(self, time: int, changes: dict[str, Change]) -> None:
        """Edges that share a sample are taken in their legal order, 0 ms apart."""
        for signal in reversed(SIGNALS):
            change = changes.get(signal)
            if change and change.level != HIGH:
                self._change(changes.pop(signal))
        for signal in SIGNALS:
            if signal in changes:
                self._change(changes[signal])

        for name, (signal, needed) in self._needs.items():
            active = self._levels[signal] == HIGH
            if active and self._levels[needed] != UNKNOWN:
                self.rules[name].times_checked += 1
            if not active or self._levels[needed] != LOW:
                self._breaching.discard(name)
            elif name not in self._breaching:
                self._breaching.add(name)
                self.rules[name].breach(time, f"{signal} is on while {needed} is off")

    def _change(self, change: Change) -> None:
        before, self._levels[change.signal] = self._levels[change.signal], change.level
        if before == change.level:
            return
        if len(self.changes) < KEPT_CHANGES:
            self.changes.append(change)

        is_edge = UNKNOWN not in (before, change.level)
        for name, interval in self._intervals.items():
            (first, _), (second, second_level) = interval.start, interval.end
            if name in self._open and change.signal in (first, second):
                if is_edge and (change.signal, change.level) == interval.end:
                    self._close(interval, change)
                else:
                    self._abandon(name, change.time)
            if (is_edge and (change.signal, change.level) == interval.start
                    and self._levels[second] == 1 - second_level):
                self._open[name] = change

    def _close(self, interval: Interval, end: Change) -> None:
        start = self._open.pop(interval.name)
        longest = end.time - (start.time - start.doubt)
        shortest = end.time - end.doubt - start.time
        # Of the lengths that fit what the pin showed, a legal one is believed.
        length = min(max(shortest, interval.least), longest)
        legal = interval.least <= length <= (length if interval.most is None else interval.most)
        rule = self.rules[interval.name]
        rule.measure(length / MS)
        if not legal:
            rule.breach(end.time, f"{milliseconds(length)} ms")
        if len(self.changes) < KEPT_CHANGES:
            self.spans.append(Span(interval, start.time, end.time, length, legal))

    def _abandon(self, name: str, time: int) -> None:
        """An interval that never ends can still outlast its maximum."""
        start, most = self._open.pop(name), self._intervals[name].most
        if most is not None and time - start.time > most:
            self.rules[name].breach(
                start.time + most, f"still waiting after {milliseconds(time - start.time)} ms")


def check(path: Path, model: str, mapping: Mapping[str, str] | None = None,
          ramps: Ramps = Ramps()) -> Judge:
    model = datasheet.model_name(model)
    try:
        with open(path, "rb") as file:
            return Judge(model, Capture(file, mapping or {}), ramps)
    except OSError as error:
        raise CannotJudge(f"cannot read it: {error.strerror}") from None
