# SPDX-License-Identifier: GPL-2.0-only
"""Reads the rows of a text export once, and keeps the wanted columns."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from functools import partial
from typing import TextIO

from ..signals import CannotJudge
from ..text import BYTE_ORDER_MARK
from . import cells, layout, timebase
from .column import Column
from .grid import quoted
from .leftovers import Leftovers
from .source import Samples

HEAD_LINES = 1000
CHUNK = 1 << 18  # characters; also the longest line
ROW_END = "\0"

Readers = Mapping[int, Callable[[str], float]]  # by column; that of the time comes last


class Table:
    def __init__(self, file: TextIO, files: ExitStack, given: layout.Given,
                 calendar: cells.Calendar) -> None:
        self._files = files
        self._text = file
        file.seek(0)
        head = file.read(CHUNK)
        lines = head.split("\n")[:-1 if len(head) == CHUNK else None][:HEAD_LINES]
        if not head.strip().removeprefix(BYTE_ORDER_MARK):
            raise CannotJudge("the file is empty")
        self._layout = layout.find(lines or [head], given, calendar)
        self._leftovers = Leftovers(self._layout)
        self._latest = -math.inf  # the last row's time
        self.channels = list(self._layout.channels.values())
        self.notes = self._leftovers.notes

    def _chunks(self) -> Iterator[str]:
        """Whole lines, from the table's first."""
        self._text.seek(0)
        for _ in range(self._layout.first_line):
            self._text.readline()
        while chunk := self._text.read(CHUNK):
            rest = self._text.readline(CHUNK)
            if len(rest) == CHUNK:
                raise CannotJudge(f"it has a line of over {CHUNK} characters")
            yield chunk + rest

    def _quickly(self, chunk: str, readers: Readers) -> list[list[float]]:
        """For rows of plain figures that are all alike; raises ValueError for any others."""
        separator, stride = self._layout.separator, self._layout.width + 1
        marks = {self._layout.decimals[column] for column in readers}
        text = chunk.replace('"', "")
        if not (self._layout.time.is_plain and chunk.endswith("\n")) or any(
                mark in text and marks != {mark} for mark in ".," if mark != separator):
            raise ValueError

        text = text if separator == "," else text.replace(",", ".")
        text = text.replace("\n", separator + ROW_END + separator)
        flat = text.split() if separator == " " else text[:-1].split(separator)
        if len(flat) != stride * chunk.count("\n") or set(flat[stride - 1::stride]) != {ROW_END}:
            raise ValueError
        found = [list(map(float, flat[column::stride])) for column in readers]
        if not all(math.hypot(*values) < cells.BEYOND_ANY_SAMPLE for values in found):
            raise ValueError

        if self._layout.time.column is not None:
            if found[-1][0] < self._latest or found[-1] != sorted(found[-1]):
                raise ValueError
            self._latest = found[-1][-1]
        self._leftovers.row_follows()
        return found

    def _carefully(self, chunk: str, readers: Readers, first_line: int) -> list[list[float]]:
        rows = []
        *lines, cut = chunk.split("\n")
        for line, text in enumerate([*lines, cut] if cut else lines, first_line):
            row = cells.split(text, self._layout.separator)
            values, unread = [], []
            for column, read in readers.items():
                try:
                    values.append(read(row[column]))
                except (ValueError, IndexError):
                    unread.append(column)
            # A figure too many has moved the others to the wrong columns.
            if unread or any(map(cells.is_value, row[self._layout.width:])):
                self._leftovers.add(line, text, unread, line == first_line + len(lines))
                continue

            self._leftovers.row_follows()
            if self._layout.time.column is not None:
                if not self._latest <= values[-1] < math.inf:
                    raise CannotJudge(f"at {quoted(line, text)} its time goes backwards, or is "
                                      "beyond any capture's")
                self._latest = values[-1]
            rows.append(values)
        return [list(values) for values in zip(*rows)]

    def _read_columns(self, readers: Readers) -> dict[int, Column]:
        kept = {column: Column("d" if column == self._layout.time.column else "f", self._files)
                for column in readers}
        line = self._layout.first_line + 1
        for chunk in self._chunks():
            try:
                found = self._quickly(chunk, readers)
            except ValueError:
                found = self._carefully(chunk, readers, line)
            line += chunk.count("\n")
            for column, values in zip(kept.values(), found):
                column.extend(values)
        self._leftovers.finish()
        return kept

    def read(self, wanted: Mapping[str, int]) -> dict[str, Samples]:
        # Refuse before a long read.
        timebase.seconds_per_count(self._layout)

        time = self._layout.time
        places = {signal: list(self._layout.channels)[index] for signal, index in wanted.items()}
        readers: dict[int, Callable[[str], float]] = {
            column: partial(cells.sample, decimal=self._layout.decimals[column])
            for column in places.values()}
        if time.column is not None:
            readers[time.column] = time.read
        kept = self._read_columns(readers)

        channels = {signal: kept[column] for signal, column in places.items()}
        count = min(column.count for column in kept.values())
        if count < 2:
            raise CannotJudge("it has fewer than two whole rows")
        clock = timebase.clock(
            self._layout, None if time.column is None else kept[time.column], count,
            all(column.is_logic for column in channels.values()))
        return {signal: Samples(clock, column.blocks, column.is_logic,
                                self.channels[wanted[signal]].volts, column.over_range)
                for signal, column in channels.items()}
