# SPDX-License-Identifier: GPL-2.0-only
"""One column of a table, kept in a temporary file so that memory does not grow with the rows."""

import math
import tempfile
from array import array
from collections.abc import Iterator, Sequence
from contextlib import ExitStack

from .source import temporary_space

BLOCK = 1 << 15  # values
LOGIC = {0, 1, math.inf, -math.inf}


class Column:
    def __init__(self, code: str, files: ExitStack) -> None:
        self._code = code
        self._size = array(code).itemsize
        with temporary_space():
            self._file = files.enter_context(tempfile.TemporaryFile(buffering=0))
        self.count = 0
        self.is_logic = True
        self.over_range: int | None = None  # the first such sample

    def extend(self, values: Sequence[float]) -> None:
        self.is_logic = self.is_logic and set(values) <= LOGIC
        if self.over_range is None and not math.isfinite(sum(values)):
            self.over_range = self.count + list(map(math.isfinite, values)).index(False)
        unwritten = array(self._code, values).tobytes()
        with temporary_space():
            while unwritten:
                unwritten = unwritten[self._file.write(unwritten):]
        self.count += len(values)

    def slice(self, start: int, count: int) -> Sequence[float]:
        self._file.seek(start * self._size)
        return array(self._code, self._file.read(count * self._size))

    def blocks(self) -> Iterator[Sequence[float]]:
        return (self.slice(start, BLOCK) for start in range(0, self.count, BLOCK))
