# SPDX-License-Identifier: GPL-2.0-only
"""The rules that follow from the datasheet's, whatever the signals without a probe did."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from .. import datasheet
from ..datasheet import DOWN, OFF_TIME, UP, Interval, Model, Ramps
from ..signals import HIGH, LED_EN, LOW, PWM, UNKNOWN, VDD, VIDEO, VLED, CannotJudge, Change
from .pwm import MOST_HELD

# A PWM that has run for longer than it may without light, so that the light must have come.
LASTING = "lasting PWM"
WORDS = {VDD: "VDD", VIDEO: "video", VLED: "VLED", PWM: "PWM", LED_EN: "light", LASTING: LASTING}

Margins = dict[tuple[str, str], int]  # how long the first leads the second, or outlasts it


@dataclass
class Implied:
    intervals: list[Interval] = field(default_factory=list)
    needs: dict[tuple[str, str], int] = field(default_factory=dict)  # and for how long it may not
    lasting: int | None = None  # after how long a PWM is one


def _as_switched(first: str, second: str, level: int) -> tuple[str, str]:
    """Two signals go off in the reverse of the order in which they come on."""
    return (first, second) if level == HIGH else (second, first)


def _margins(intervals: Iterable[Interval], needs: Iterable[tuple[str, str]],
             level: int) -> Margins:
    margins = {(needed, signal): 0 for signal, needed in needs}
    for each in intervals:
        if each.start[1] == each.end[1] == level:
            outer, inner = _as_switched(each.start[0], each.end[0], level)
            margins[outer, inner] = each.least
            if outer == PWM and each.most is not None:
                margins[inner, LASTING] = -each.most
    return margins


def _through(margins: Margins, missing: Collection[str]) -> Margins:
    """Margins add up along a chain of signals that were not seen."""
    found = dict(margins)
    for middle in missing:
        for (outer, end), first in list(found.items()):
            for (start, inner), second in list(found.items()):
                if end == start == middle:
                    found[outer, inner] = max(first + second,
                                              found.get((outer, inner), first + second))
    return found


def derive(model: Model, intervals: Mapping[str, Interval], needs: list[tuple[str, str]],
           seen: Collection[str]) -> Implied:
    implied = Implied()
    missing = {signal for pair in needs for signal in pair} - set(seen)
    unlit = intervals["PWM to light"].most if "PWM to light" in intervals else None
    seen = {*seen, LASTING} if PWM in seen and unlit else set(seen)

    for level, word in ((HIGH, "on"), (LOW, "off")):
        stated = _margins(intervals.values(), needs, level)
        for (outer, inner), least in _through(stated, missing).items():
            if ({outer, inner} <= seen and least > stated.get((outer, inner), 0)
                    and (outer, inner) != (PWM, LASTING)):
                first, second = _as_switched(outer, inner, level)
                implied.intervals.append(Interval(
                    f"{WORDS[first]} {word} to {WORDS[second]} {word}", "implied",
                    (first, level), (second, level), least, None))
                if inner == LASTING:
                    implied.lasting = unlit
                    implied.needs[inner, outer] = 0

    # VDD has to follow the video down, and to rest, with the quickest ramps of all.
    bare = datasheet.intervals(model, Ramps(0, 0, 0))
    before, after = bare[UP].most, bare[DOWN].most
    if VDD in missing and VIDEO in seen and after:
        cycle = sum(bare[name].least for name in (DOWN, OFF_TIME, UP))
        if cycle > after:
            implied.intervals.append(Interval("video off to video on", "implied", (VIDEO, LOW),
                                              (VIDEO, HIGH), cycle, None, free_within=after))
        implied.needs |= {(signal, VIDEO): max(before, after) for signal, needed in needs
                          if before and needed == VDD and signal in seen - {VIDEO}
                          and (signal, VIDEO) not in needs}
    return implied


def with_lasting(changes: Iterable[Change], length_from: Callable[[int], int]) -> Iterator[Change]:
    """Add that signal, which takes waiting to see how long each run of the PWM lasts."""
    held: list[Change] = []
    pwm, lasts_from = UNKNOWN, 0

    def release(lasted: bool) -> list[Change]:
        released = held[:]
        if lasted:
            released.insert(1, held[0]._replace(signal=LASTING))
        held.clear()
        return released

    for change in changes:
        if held and (change.time > lasts_from or change.signal == PWM):
            yield from release(change.time - (change.level == UNKNOWN) > lasts_from)
        if len(held) > MOST_HELD:
            raise CannotJudge(f"over {MOST_HELD} changes follow the PWM's start; check --map")
        if held:
            held.append(change)
        elif (change.signal, change.level, pwm) == (PWM, HIGH, LOW):
            held.append(change)
            lasts_from = change.time + length_from(change.time)
        else:
            yield change
            # Of a run that began before the capture, the length is not known.
            if change.signal == PWM and change.level != HIGH:
                yield change._replace(signal=LASTING)
        pwm = change.level if change.signal == PWM else pwm
