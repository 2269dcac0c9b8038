# SPDX-License-Identifier: GPL-2.0-only
"""What a reader makes of one file.

Each signal becomes a stream of levels, from the file's start. Wherever the file has no data for it,
and after its end, the level is UNKNOWN. Only the judge decides what that allows.
"""

import math
import re
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from ..signals import CannotJudge

Level = tuple[int, str, int]  # time, signal, level


class Channel(NamedTuple):
    name: str  # as the file gives it
    bare: str = ""  # without its unit
    volts: float | None = None  # per count, if the file says
    position: str = ""  # another name, for where the first is not its own alone
    aliases: tuple[str, ...] = ()  # what other rows of the preamble have over its column


@dataclass(frozen=True)
class Clock:
    """When each of a file's samples was taken."""

    count: int
    time_of: Callable[[int], int]
    resolution: float  # between two samples, at most
    doubt_at: Callable[[int], int]  # how much earlier an edge may have been than at this time
    holes: Callable[[], Iterator[int]] = lambda: iter(())  # each sample that follows missing ones

    @classmethod
    def even(cls, count: int, start: float, step: float, astray: float = 0) -> "Clock":
        return cls(count, lambda index: round(start + index * step), step,
                   lambda time: math.ceil(step + 2 * astray))


@dataclass(frozen=True)
class Samples:
    """One channel's values, which can be read again and again; bytes are logic levels."""

    clock: Clock
    blocks: Callable[[], Iterator[Sequence[float]]]
    is_logic: bool
    volts: float | None = None
    over_range: int | None = None  # the first sample that is; such values are infinite


class SampledFile(Protocol):
    channels: list[Channel]
    notes: list[str]  # on what was left out, once it has been read

    def read(self, wanted: Mapping[str, int]) -> dict[str, Samples]:
        """The samples of each signal, given the index of its channel."""


def without_punctuation(name: str) -> str:
    """Names that are alike in this are taken for the same. A bit's index is no part of one."""
    return re.sub(r"\[\d+(:\d+)?\]$|[\W_]", "", name).casefold()


@contextmanager
def temporary_space() -> Iterator[None]:
    """Around work on a temporary file, whose failure is not the capture's."""
    try:
        yield
    except OSError as error:
        raise CannotJudge(f"cannot write a temporary file in {tempfile.tempdir or 'any folder'}: "
                          f"{error.strerror}; set TMPDIR to a folder with room") from None
