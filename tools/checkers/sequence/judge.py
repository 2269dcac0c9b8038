# SPDX-License-Identifier: GPL-2.0-only
"""Holds a capture's edges against one model's rules."""

import heapq
import itertools
import math
from collections.abc import Collection, Iterable

from .. import datasheet
from ..datasheet import Interval, Model
from ..signals import HIGH, KNOWN, LED_EN, LOW, MS, PWM, SIGNALS, UNKNOWN, US, Change, milliseconds
from . import implied
from .blind import BlindSpots, Doubt
from .excursions import Excursion
from .findings import Rule, Span, Story
from .implied import LASTING, WORDS
from .pwm import Wave

ORDER = (*SIGNALS[:4], LASTING, *SIGNALS[4:])


def _allowed(interval: Interval) -> str:
    if interval.most is not None:
        return f"{interval.least / MS:g} to {interval.most / MS:g} ms"
    if interval.free_within > 0:
        return f"<= {interval.free_within / MS:g} or >= {interval.least / MS:g} ms"
    return f">= {interval.least / MS:g} ms"


def _is_undecided(length: int, limit: int | None, doubt: int) -> bool:
    """A doubt is granted, but where it is most of the limit, nothing has been shown."""
    if not limit:
        return False
    could_be_either_side = abs(length - limit) < doubt
    is_most_of_the_limit = doubt > limit / 2
    return could_be_either_side and is_most_of_the_limit


def _ends(start: Change, end: Change) -> tuple[int, int]:
    """VDD's rest is from foot to foot."""
    return (start.ramp.foot, end.ramp.foot) if start.ramp and end.ramp else (start.time, end.time)


class Judge:
    def __init__(self, model: Model, intervals: dict[str, Interval], tied: str,
                 seen: Collection[str], doubt: Doubt) -> None:
        """Only the seen signals have edges to go by."""
        self.model = model
        self.seen = set(seen)
        self.notes: list[str] = []
        self.blind_spot = ""  # forbids a pass
        self.story = Story()
        self._doubt_of = doubt
        self._levels = dict.fromkeys(ORDER, UNKNOWN)
        self._open: dict[str, Change] = {}  # the start of each interval under way
        self._found_under_way: set[str] = set()  # those of them that began earlier
        self._interrupted: dict[str, Change] = {}  # the start of each that lacks some data since
        self._unmet: dict[str, int | None] = {}  # since when; None once it has been reported
        self._ramps: dict[datasheet.Edge, Interval] = {}
        self._dips: list[tuple[Excursion, str]] = []  # a heap of those that count if it is lit

        needs = datasheet.needs(model, tied)
        extra = implied.derive(model, intervals, needs, seen)
        self._lasting = extra.lasting or 0
        self._intervals = {**intervals, **{each.name: each for each in extra.intervals}}
        graces = dict.fromkeys(needs, 0) | extra.needs
        self._needs = {f"no {WORDS[signal]} without {WORDS[needed]}": (signal, needed, grace)
                       for (signal, needed), grace in graces.items()}

        self.rules: dict[str, Rule] = {}
        for each in self._intervals.values():
            self._add(each.name, each.symbol, _allowed(each), {each.start[0], each.end[0]}, "ms")
        for name, (signal, needed, grace) in self._needs.items():
            self._add(name, "implied" if (signal, needed) in extra.needs else "",
                      f"beyond {grace / MS:g} ms" if grace else "always", {signal, needed})
        if model.has_leds and tied != PWM:
            self._add("PWM frequency", "", model.pwm_hz.told("Hz"), {PWM}, "Hz")
            self._add("PWM duty", "", f"{model.pwm_min_percent} to 100 %", {PWM}, "%")

    def _add(self, name: str, symbol: str, allowed: str, signals: set[str], unit: str = "") -> Rule:
        signals = {PWM if signal == LASTING else signal for signal in signals}
        self.rules[name] = Rule(name, symbol, allowed, signals, unit)
        return self.rules[name]

    def _breach(self, rule: Rule, time: int, what: str) -> None:
        rule.breach(time, what)
        self.story.breach = self.story.breach or (time, rule)

    @property
    def broken(self) -> list[Rule]:
        return [rule for rule in self.rules.values() if rule.times_broken]

    def add_rail(self, signal: str, volts: float | None, doubt: float, since: int) -> None:
        """For a rail that was probed itself: its level, if it was ever on, and its ramps."""
        for edge, (symbol, least, most) in self.model.ramps.items():
            if edge[0] == signal:
                ramp = self._ramps[edge] = Interval(
                    f"{signal} {'rise' if edge[1] == HIGH else 'fall'}", symbol, edge, edge,
                    round(least * MS), round((most or 0) * MS))
                self._add(ramp.name, symbol, _allowed(ramp), {signal}, "ms")

        if not any(legal := self.model.volts[signal]):
            return
        rule = self._add(f"{signal} level", "", legal.told("V"), {signal}, "V")
        if volts is not None:
            rule.measure(volts)
            if not legal.holds(volts, doubt):
                rule.breach(since, f"{volts:.2f} V")

    def add_excursion(self, signal: str, excursion: Excursion) -> None:
        """Before the changes are followed."""
        if excursion.only_if_lit:
            heapq.heappush(self._dips, (excursion, signal))
        else:
            self._report_excursion(signal, excursion)

    def _report_excursion(self, signal: str, excursion: Excursion) -> None:
        rule = self.rules[f"{signal} level"]
        rule.measure(excursion.peak)
        way = "up" if excursion.peak > (self.model.volts[signal].most or math.inf) else "down"
        self._breach(rule, excursion.start,
                     f"{excursion.mean:.2f} V for {milliseconds(excursion.length)} ms "
                     f"({way} to {excursion.peak:.2f} V)")

    def _judge_dips(self, until: int) -> None:
        while self._dips and self._dips[0][0].start < until:
            dip, signal = heapq.heappop(self._dips)
            if HIGH in (self._levels[LED_EN], self._levels[PWM]):
                self._report_excursion(signal, dip)

    def add_wave(self, wave: Wave) -> None:
        hertz = wave.cycles * 1e9 / max(wave.length, 1)
        percent = 100 * wave.high / max(wave.length, 1)
        self.rules["PWM frequency"].measure(hertz)
        self.rules["PWM duty"].measure(percent)
        if wave.wrong_frequency:
            self._breach(self.rules["PWM frequency"], wave.start, f"{hertz:.1f} Hz")
        if wave.too_dim:
            self._breach(self.rules["PWM duty"], wave.start, f"{percent:.2f} %")

    def _doubt(self, signal: str, time: int) -> int:
        return self._doubt_of(PWM if signal == LASTING else signal, time)

    def follow(self, changes: Iterable[Change], probed: Collection[str]) -> None:
        """Each probed signal ends as unknown."""
        if self._lasting:
            changes = implied.with_lasting(
                changes, lambda start: self._lasting + self._doubt(PWM, start))
        blind = BlindSpots(probed, self._doubt_of)
        for time, together in itertools.groupby(changes, lambda change: change.time):
            latest = {change.signal: change for change in together}
            blind.add(time, latest)
            self._sample(time, {
                signal: change if change.level in KNOWN else change._replace(level=UNKNOWN)
                for signal, change in latest.items()})
        blind.finish()
        self.blind_spot = blind.first

    def _sample(self, time: int, changes: dict[str, Change]) -> None:
        """Edges that share a sample are taken in their legal order, 0 ms apart."""
        self._judge_dips(time)
        self._report_unmet(time, {signal for signal, change in changes.items()
                                  if change.level == UNKNOWN})
        appearing = {signal for signal in changes if self._levels[signal] == UNKNOWN}
        ordered = [*(changes[signal] for signal in reversed(ORDER)
                     if signal in changes and changes[signal].level != HIGH),
                   *(changes[signal] for signal in ORDER
                     if signal in changes and changes[signal].level == HIGH)]
        for change in ordered:
            self._change(change)
        if appearing:
            self._open_under_way(time, appearing)

        for name, (signal, needed, _) in self._needs.items():
            active = self._levels[signal] == HIGH
            if active and self._levels[needed] != UNKNOWN:
                self.rules[name].times_checked += 1
            if active and self._levels[needed] == LOW:
                self._unmet.setdefault(name, time)
            else:
                self._unmet.pop(name, None)

    def _report_unmet(self, now: int, vanishing: set[str]) -> None:
        for name, since in self._unmet.items():
            if since is None:
                continue
            signal, needed, grace = self._needs[name]
            doubt = max(self._doubt(signal, since), self._doubt(needed, since))
            if vanishing & {signal, needed}:
                # A file of changes may end on the one that is wrong.
                has_lasted = now - 1 - since > grace + doubt or (not grace and doubt < US)
            else:
                has_lasted = now - since > grace + doubt
            if has_lasted:
                self._breach(self.rules[name], since, f"{signal} is on while {needed} is off")
                self._unmet[name] = None

    def _open_under_way(self, time: int, appearing: Collection[str]) -> None:
        """An interval whose start was missed is at least as long as what is left of it."""
        for name, each in self._intervals.items():
            (first, level), (second, second_level) = each.start, each.end
            if (each.most is not None and name not in self._open
                    and {first, second} & set(appearing) and self._levels[first] == level
                    and self._levels[second] == 1 - second_level):
                self._open[name] = Change(time, first, level)
                self._found_under_way.add(name)

    def _change(self, change: Change) -> None:
        before, self._levels[change.signal] = self._levels[change.signal], change.level
        if before == change.level:
            return
        self.story.add_change(change)

        edge = (change.signal, change.level) if UNKNOWN not in (before, change.level) else None
        if change.ramp and edge in self._ramps:
            start, end = sorted((change.time, change.ramp.foot))
            self._measure(self._ramps[edge], start, end,
                          self._doubt(change.signal, end) + change.ramp.doubt,
                          "" if change.ramp.whole else "it has not reached 10 %")

        touched = [name for name in self._open
                   if change.signal in (self._intervals[name].start[0],
                                        self._intervals[name].end[0])]
        for name in sorted(touched, key=lambda name: self._intervals[name].end != edge):
            if name in self._open and self._intervals[name].end == edge:
                self._close(self._intervals[name], change)
            elif name in self._open:
                self._abandon(name, change)
        if change.level != UNKNOWN:
            self._follow_interrupted(change, edge)
        for name, each in self._intervals.items():
            if edge == each.start and self._levels[each.end[0]] == 1 - each.end[1]:
                self._open[name] = change

    def _take(self, name: str) -> tuple[Change, str]:
        """End an interval. Returns its start, and what to say if that was missed."""
        start = self._open.pop(name)
        if name not in self._found_under_way:
            return start, ""
        # The same levels are the middle of switching on and of switching off: one breach will do.
        for other in list(self._found_under_way):
            if self.rules[other].signals == self.rules[name].signals:
                self._found_under_way.remove(other)
                self._open.pop(other, None)
        state = "up" if start.level == HIGH else "off"
        return start, f"{start.signal} was already {state} where its data begin"

    def _doubt_between(self, start: Change, end: Change) -> int:
        """That of the samples at its own two edges, and what noise may have moved them by."""
        return (max(self._doubt(each.signal, each.time) for each in (start, end))
                + sum(each.ramp.doubt for each in (start, end) if each.ramp))

    def _close(self, interval: Interval, end: Change) -> None:
        start, missed = self._take(interval.name)
        self._measure(interval, *_ends(start, end), self._doubt_between(start, end), missed)

    def _abandon(self, name: str, change: Change) -> None:
        """An interval that never ends can still outlast its maximum."""
        start, missed = self._take(name)
        interval, end = self._intervals[name], change.time
        if change.level == UNKNOWN:
            end -= 1
            if not missed and interval.free_within <= 0:
                self._interrupted[name] = start
        self._measure(interval, start.time, end,
                      self._doubt_between(start, Change(end, interval.end[0], UNKNOWN)),
                      missed or "it did not end")

    def _follow_interrupted(self, change: Change, edge: datasheet.Edge | None) -> None:
        """Whatever happened meanwhile can only have made it shorter, so its minimum still holds."""
        for name, start in list(self._interrupted.items()):
            interval = self._intervals[name]
            as_before = {interval.start, (interval.end[0], 1 - interval.end[1])}
            if change.signal not in dict(as_before) or (change.signal, change.level) in as_before:
                continue
            del self._interrupted[name]
            (first, last), doubt = _ends(start, change), self._doubt_between(start, change)
            if edge == interval.end and last - first + doubt < interval.least:
                self._measure(interval, first, last, doubt, "")

    def _measure(self, interval: Interval, start: int, end: int, doubt: int, longer: str) -> None:
        """If there is a reason why it is longer than was seen, only its maximum is judged."""
        rule, length = self.rules[interval.name], end - start
        too_long = interval.most is not None and length - doubt > interval.most
        if longer and not too_long:
            return

        long_enough = length + doubt >= interval.least
        too_short_to_count = interval.free_within > 0 and length - doubt <= interval.free_within
        legal = not too_long and (long_enough or too_short_to_count)
        if legal and any(_is_undecided(length, limit, doubt)
                         for limit in (interval.least, interval.most)):
            rule.too_coarse = True
            return

        rule.measure(length / MS)
        if not legal:
            self._breach(rule, end, f"at least {milliseconds(length)} ms, as {longer}" if longer
                         else f"{milliseconds(length)} ms")
        self.story.add_span(Span(rule, start, end, legal))
