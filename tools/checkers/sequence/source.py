# SPDX-License-Identifier: GPL-2.0-only
"""What a reader makes of one file."""

import codecs
import io
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import BinaryIO, NamedTuple, Protocol

from ..signals import CannotJudge

Level = tuple[int, str, int]  # time, signal, level


class Channel(NamedTuple):
    name: str  # as the file gives it
    bare: str = ""  # without its unit
    volts: float | None = None  # per count, if the file says
    position: str = ""  # another name, for where the first is not its own alone


@dataclass(frozen=True)
class Clock:
    """When each of a file's samples was taken."""

    count: int
    time_of: Callable[[int], int]
    resolution: float  # between two samples
    doubt: int  # what the length of an interval may be off by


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


@contextmanager
def temporary_space() -> Iterator[None]:
    """Around work on a temporary file, whose failure is not the capture's."""
    try:
        yield
    except OSError as error:
        raise CannotJudge(f"cannot write a temporary file in {tempfile.tempdir or 'any folder'}: "
                          f"{error.strerror}; set TMPDIR to a folder with room") from None


def encoding_of(start: bytes) -> str:
    for mark, name in ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
                       (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16")):
        if start.startswith(mark):
            return name
    even, odd = start[:400:2].count(0), start[1:400:2].count(0)
    # Without a byte order mark, UTF-16 shows by a zero in nearly every second byte, and few others.
    length = len(start[:400])
    if max(even, odd) > length / 3 and 4 * min(even, odd) < length / 3:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        # Figures are ASCII in every code page, so at worst a name is misspelt.
        return "cp1252"
    return "utf-8-sig"


def as_text(file: BinaryIO) -> io.TextIOWrapper:
    """From its start, in whatever encoding and with whatever line ending it was saved."""
    file.seek(0)
    encoding = encoding_of(file.read(1 << 16))
    file.seek(0)
    return io.TextIOWrapper(file, encoding, "replace")
