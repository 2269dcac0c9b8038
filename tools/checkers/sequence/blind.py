# SPDX-License-Identifier: GPL-2.0-only
"""Finds the first span without data that could hide a breach."""

from collections.abc import Callable, Collection, Mapping

from ..signals import HIGH, UNKNOWN, Change

Doubt = Callable[[str, int], int]  # how much earlier than at this time a signal may have changed


class BlindSpots:
    """The capture runs from the first data of any signal to the last."""

    def __init__(self, signals: Collection[str], doubt: Doubt) -> None:
        self.first = ""
        self._doubt = doubt
        self._signals = signals
        self._start: int | None = None
        self._since: dict[str, int] = {}  # the spans that are open
        self._unbegun = set(signals)  # their files start later
        self._resetting = set(signals)  # they have had no level yet, and nothing has been on

    def _found(self, signal: str, start: int, end: int) -> None:
        if not self.first:
            self.first = f"{signal} is unknown from {start / 1e9:.6f} to {end / 1e9:.6f} s"

    def _at_an_end(self, signal: str, start: int, end: int) -> None:
        """Files that cover the same time may still differ by a sample."""
        if end - start > self._doubt(signal, end):
            self._found(signal, start, end)

    def add(self, time: int, changes: Mapping[str, Change]) -> None:
        levels = {signal: changes[signal].level for signal in self._signals if signal in changes}
        if self._start is None and set(levels.values()) != {UNKNOWN}:
            self._start = time
            self._since = dict.fromkeys(self._since, time)

        for signal, level in levels.items():
            if signal in self._unbegun and self._start is not None:
                self._at_an_end(signal, self._start, time)
            self._unbegun.discard(signal)
            if level == UNKNOWN:
                self._since.setdefault(signal, time)
                continue

            # A simulator has no level until its reset.
            is_reset = signal in self._resetting and level != HIGH
            if (since := self._since.pop(signal, time)) < time and not is_reset:
                self._found(signal, since, time)
            self._resetting.discard(signal)
        if HIGH in levels.values():
            self._resetting.clear()

    def finish(self) -> None:
        """Each signal has ended on a span without data."""
        for signal, since in self._since.items():
            self._at_an_end(signal, since, max(self._since.values()))
