# SPDX-License-Identifier: GPL-2.0-only
"""Reads a sigrok session: a zip archive of raw samples."""

import configparser
import functools
import math
import re
import zipfile
import zlib
from array import array
from collections.abc import Iterator, Mapping, Sequence
from typing import BinaryIO

from ..signals import CannotJudge
from .source import Channel, Clock, Samples

BLOCK = 1 << 16  # samples
MOST_SAMPLES = 10**10
MOST_METADATA = 1 << 20
FLOAT_SIZE = 4
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, RuntimeError,
          configparser.Error)


class Session:
    def __init__(self, file: BinaryIO, rate: float | None) -> None:
        try:
            self._zip = zipfile.ZipFile(file)
            metadata = configparser.ConfigParser(interpolation=None, strict=False)
            with self._zip.open("metadata") as member:
                lines = member.read(MOST_METADATA).decode(errors="replace").splitlines()
            # Older sessions indent a trigger, which would pass for more of the name above it.
            metadata.read_file(map(str.strip, lines))
            device = metadata["device 1"]
            self._unit_size = int(device.get("unitsize", "1"))
            self._rate = rate or _hertz(device.get("samplerate", ""))
        except DAMAGE as error:
            raise CannotJudge(f"a zip archive, but not a whole sigrok session ({error}); "
                              "save a spreadsheet as CSV") from None
        self.notes: list[str] = []
        self._logic = device.get("capturefile", "logic-1")
        self._probes = [(found[1], int(found[2])) for key in device
                        if (found := re.fullmatch(r"(probe|analog)([1-9]\d{0,3})", key))]
        self.channels = [Channel(device[f"{kind}{number}"], volts=1.0 if kind == "analog" else None)
                         for kind, number in self._probes]

    def _members(self, stem: str) -> list[zipfile.ZipInfo]:
        numbered = {int(found[1] or 0): info for info in self._zip.infolist()
                    if (found := re.fullmatch(re.escape(stem) + r"(?:-(\d+))?", info.filename))}
        # The chunks have no times of their own, so the rest would close up over a lost one.
        if lost := set(range(1, len(numbered) + (0 not in numbered))) - set(numbered):
            raise CannotJudge(f"the session is damaged: it lacks {stem}-{min(lost)}")
        return [numbered[number] for number in sorted(numbered)]

    def _bytes(self, stem: str, size: int) -> Iterator[bytes]:
        try:
            for info in self._members(stem):
                with self._zip.open(info) as member:
                    while block := member.read(BLOCK * size):
                        if len(block) % size:
                            raise ValueError(f"{info.filename} ends within a sample")
                        yield block
        except DAMAGE as error:
            raise CannotJudge(f"the session is damaged: {error}") from None

    def _logic_blocks(self, number: int) -> Iterator[Sequence[float]]:
        byte, bit = divmod(number - 1, 8)
        levels = bytes(value >> bit & 1 for value in range(256))
        return (block[byte::self._unit_size].translate(levels)
                for block in self._bytes(self._logic, self._unit_size))

    def _analog_blocks(self, number: int) -> Iterator[Sequence[float]]:
        for block in self._bytes(f"analog-1-{number}", FLOAT_SIZE):
            values = array("f", block)
            if not math.isfinite(sum(values)):
                raise CannotJudge("an analog channel holds values that are no numbers")
            yield values

    def _samples(self, index: int) -> Samples:
        kind, number = self._probes[index]
        is_logic = kind == "probe"
        stem, size = ((self._logic, self._unit_size) if is_logic
                      else (f"analog-1-{number}", FLOAT_SIZE))
        fits = 0 < size <= 64 and (not is_logic or number <= 8 * size)
        count = sum(info.file_size for info in self._members(stem)) // size if fits else 0
        if not 1 < count <= MOST_SAMPLES:
            raise CannotJudge(f"channel '{self.channels[index].name}' has {count} samples; "
                              f"2 to {MOST_SAMPLES} can be read")
        return Samples(Clock.even(count, 0, 1e9 / self._rate),
                       functools.partial(self._logic_blocks if is_logic else self._analog_blocks,
                                         number), is_logic, self.channels[index].volts)

    def read(self, wanted: Mapping[str, int]) -> dict[str, Samples]:
        if not self._rate:
            raise CannotJudge("the session states no sample rate; give it as --rate HZ")
        return {signal: self._samples(index) for signal, index in wanted.items()}


def _hertz(text: str) -> float:
    found = re.fullmatch(r"([\d.]+) *([kMG]?)(?:Hz)?", text.strip())
    return float(found[1]) * {"": 1, "k": 1e3, "M": 1e6, "G": 1e9}[found[2]] if found else 0
