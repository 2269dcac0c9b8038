# SPDX-License-Identifier: GPL-2.0-only
"""What the judge keeps of a capture. None of it grows with the capture's length."""

from collections import deque
from dataclasses import dataclass, field
from typing import NamedTuple

from ..signals import Change

KEPT_BREACHES = 10
KEPT_CHANGES = 200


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
    unprobed: list[str] = field(default_factory=list)
    too_coarse: bool = False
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

    rule: Rule
    start: int
    end: int
    legal: bool


class Story:
    """For the diagram: the first changes, or those around the first breach to be found."""

    def __init__(self) -> None:
        self.breach: tuple[int, Rule] | None = None
        self._first: tuple[list[Change], list[Span]] = [], []
        self._recent: tuple[deque[Change], deque[Span]] = (
            deque(maxlen=KEPT_CHANGES), deque(maxlen=4 * KEPT_CHANGES))
        self._since_breach = 0
        self._dropped: dict[str, Change] = {}

    def add_change(self, change: Change) -> None:
        if len(self._first[0]) < KEPT_CHANGES:
            self._first[0].append(change)
        if self.breach:
            self._since_breach += 1
        if self._since_breach < KEPT_CHANGES // 4:
            if len(self._recent[0]) == KEPT_CHANGES:
                self._dropped[self._recent[0][0].signal] = self._recent[0][0]
            self._recent[0].append(change)

    def add_span(self, span: Span) -> None:
        if len(self._first[0]) < KEPT_CHANGES:
            self._first[1].append(span)
        if self._since_breach < KEPT_CHANGES // 4:
            self._recent[1].append(span)

    def told(self) -> tuple[list[Change], list[Span]]:
        if not self.breach:
            return self._first
        return ([*sorted(self._dropped.values(), key=lambda change: change.time),
                 *self._recent[0]], list(self._recent[1]))
