# SPDX-License-Identifier: GPL-2.0-only
"""Reads the rows of a text export once, and keeps the wanted columns in temporary files."""

import math
import operator
import tempfile
from array import array
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from typing import BinaryIO

from ..signals import CannotJudge
from . import layout
from .source import Clock, Samples, as_text

HEAD_LINES = 1000
CHUNK = 1 << 18  # characters; also the longest line
BLOCK = 1 << 15  # values
# Some oscilloscopes write 9.9E+37 where they have no sample.
NO_SAMPLE = 1e30
OVER_RANGE = ("", "∞", "-∞", "+∞", "?", "-?", "inf", "-inf", "+inf", "infinity", "-infinity", "nan")


class Column:
    def __init__(self, code: str, files: ExitStack) -> None:
        self._code = code
        self._size = array(code).itemsize
        self._file = files.enter_context(tempfile.TemporaryFile())
        self.count = 0
        self.is_logic = True

    def extend(self, values: Sequence[float]) -> None:
        self.is_logic = self.is_logic and set(values) <= {0, 1}
        self._file.write(array(self._code, values).tobytes())
        self.count += len(values)

    def slice(self, start: int, count: int) -> Sequence[float]:
        self._file.seek(start * self._size)
        return array(self._code, self._file.read(count * self._size))

    def blocks(self) -> Iterator[Sequence[float]]:
        return (self.slice(start, BLOCK) for start in range(0, self.count, BLOCK))


class Table:
    def __init__(self, file: BinaryIO, files: ExitStack, rate: float | None,
                 time_unit: str) -> None:
        self._files = files
        self._text = files.enter_context(as_text(file))
        head = self._text.read(CHUNK)
        lines = head.split("\n")[:-1 if len(head) == CHUNK else None][:HEAD_LINES]
        if not head.strip():
            raise CannotJudge("the file is empty")
        self._layout = layout.find(lines or [head], rate)
        self._seconds = (layout.SECONDS[time_unit] if time_unit and self._layout.time_column
                         is not None else self._layout.seconds)
        self._odd_line = ""  # the first that is no row
        self._last: list[float] = []
        self.channels = list(self._layout.channels.values())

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

    def _quickly(self, chunk: str, columns: Sequence[int]) -> list[list[float]]:
        """For rows that are all alike; raises ValueError for any others."""
        separator, width = self._layout.separator, self._layout.width
        text = chunk.replace('"', "")
        text = text if separator == "," else text.replace(",", ".")
        flat = text.split() if separator == " " else text[:-1].replace("\n", separator).split(
            separator)
        if len(flat) != width * chunk.count("\n") or not chunk.endswith("\n"):
            raise ValueError
        found = [list(map(float, flat[column::width])) for column in columns]
        if not all(abs(sum(values)) < NO_SAMPLE for values in found):
            raise ValueError
        return found

    def _carefully(self, chunk: str, columns: Sequence[int], line: int) -> list[list[float]]:
        """A missing sample repeats the last. Text after the table, or a cut row, ends it."""
        rows = []
        for line, text in enumerate(chunk.split("\n"), line):
            cells = layout.cells(text.rstrip("\x1a"), self._layout.separator)
            if not any(cells):
                continue
            try:
                if len(cells) <= max(*self._layout.channels, *columns):
                    raise ValueError
                row = [math.inf if cells[column].lower() in OVER_RANGE
                       and column != self._layout.time_column
                       else layout.number(cells[column]) for column in columns]
            except ValueError:
                self._odd_line = self._odd_line or f"line {line}, {text[:60]!r},"
                continue
            if self._odd_line:
                raise CannotJudge(f"{self._odd_line} is not a row of the table")
            self._last = [value if abs(value) < NO_SAMPLE else last
                          for value, last in zip(row, self._last)]
            rows.append(self._last)
        return [list(values) for values in zip(*rows)]

    def _clock(self, times: Column | None, count: int, all_logic: bool) -> Clock:
        assert self._seconds
        scale, offset = self._seconds * 1e9, self._layout.start * 1e9
        if times is None:
            return Clock(count, lambda index: round(offset + index * scale), scale,
                         math.ceil(scale))

        first, last = times.slice(0, 1)[0], times.slice(count - 1, 1)[0]
        if not max(abs(first), abs(last)) * scale < 1 << 62:
            raise CannotJudge("its times are beyond any capture's; check their unit")
        step = (last - first) / max(count - 1, 1)
        least, most, astray = _steps(times, first, step)
        if step <= 0:
            raise CannotJudge("its time does not advance")
        if not (all_logic and self._layout.row_per_change) and astray <= (
                most if least == 0 else 0.6 * step):
            # Evenly spaced, but perhaps printed with too few digits to show it.
            return Clock(count, lambda index: round(offset + (first + index * step) * scale),
                         step * scale, math.ceil((step + 2 * astray) * scale))

        stated = (self._layout.interval or 0) * 1e9
        resolution = max(stated, 1) if all_logic else most * scale
        read = times.slice
        return Clock(count, lambda index: round(offset + read(index, 1)[0] * scale),
                     resolution, math.ceil(resolution))

    def read(self, wanted: Mapping[str, int]) -> dict[str, Samples]:
        timed = self._layout.time_column
        if not self._seconds:
            raise CannotJudge(
                "it has no time column, and states no sample rate; give that as --rate HZ"
                if timed is None else "it does not say what its time column counts; give "
                "--time-unit s, ms, us or ns, or --rate HZ if it counts samples")

        columns = [list(self._layout.channels)[index] for index in wanted.values()]
        kept = [Column("f", self._files) for _ in columns]
        if timed is not None:
            columns.append(timed)
            kept.append(Column("d", self._files))

        self._last = [0.0] * len(columns)
        line = self._layout.first_line + 1
        for chunk in self._chunks():
            try:
                if self._odd_line:
                    raise ValueError
                found = self._quickly(chunk, columns)
                self._last = [values[-1] for values in found]
            except ValueError:
                found = self._carefully(chunk, columns, line)
            line += chunk.count("\n")
            for column, values in zip(kept, found):
                column.extend(values)
        if kept[0].count < 2:
            raise CannotJudge(f"{self._odd_line} is not a row of the table")

        clock = self._clock(None if timed is None else kept[-1], kept[0].count,
                            all(column.is_logic for column in kept[:len(wanted)]))
        return {signal: Samples(clock, column.blocks, column.is_logic, self.channels[index].volts)
                for (signal, index), column in zip(wanted.items(), kept)}


def _steps(times: Column, first: float, step: float) -> tuple[float, float, float]:
    """The least and greatest step, and how far the times stray from even steps."""
    least, most, astray = math.inf, 0.0, 0.0
    for start in range(0, times.count - 1, BLOCK):
        block = times.slice(start, BLOCK + 1)
        steps = list(map(operator.sub, block[1:], block))
        least, most = min(least, min(steps)), max(most, max(steps))
        if least < 0:
            raise CannotJudge(f"its time goes backwards, after {block[steps.index(least)]:g}")
        astray = max(astray, *(abs(block[at] - first - (start + at) * step)
                               for at in range(0, len(block), len(block) // 1000 + 1)))
    return least, most, astray
