# SPDX-License-Identifier: GPL-2.0-only
"""Streams the panel's signals out of a value change dump."""

import codecs
import itertools
import re
from collections.abc import Iterator, Mapping
from typing import BinaryIO

from ..signals import HIGH, LOW, UNKNOWN, CannotJudge
from .source import Channel, Level, encoding_of

CHUNK = 1 << 18
MOST_VARIABLES = 100_000
LONGEST_NAME = 256
FEMTOSECONDS = {"s": 10**15, "ms": 10**12, "us": 10**9, "ns": 10**6, "ps": 10**3, "fs": 1}
HERTZ = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}
# The datasheets take a high-impedance input for a low one. L, H, U, W and - are VHDL's.
LEVELS = {bytes([letter]): level for letters, level in (
    (b"0zZlL", LOW), (b"1hH", HIGH), (b"xXuUwW-", UNKNOWN)) for letter in letters}
DUMP_KEYWORDS = (b"$dumpvars", b"$dumpall", b"$dumpon", b"$dumpoff", b"$end")
PREAMBLE_WORDS = 200
HEADER = re.compile(r"(?:^|\s)\$(?:date|version|comment|timescale|scope|var|enddefinitions)\s")


def is_vcd(start: bytes) -> bool:
    return bool(HEADER.search(start.decode(encoding_of(start), "replace")))


def _chunks(file: BinaryIO) -> Iterator[bytes]:
    """The file from its start, as UTF-8 without a byte-order mark."""
    file.seek(0)
    first = file.read(CHUNK)
    chunks = itertools.chain([first.removeprefix(codecs.BOM_UTF8)],
                             iter(lambda: file.read(CHUNK), b""))
    if (encoding := encoding_of(first)) == "utf-8-sig":
        return chunks
    return (text.encode() for text in codecs.iterdecode(chunks, encoding, "replace"))


def _words(file: BinaryIO) -> Iterator[list[bytes]]:
    partial = b""
    for chunk in _chunks(file):
        words = (partial + chunk).split()
        partial = words.pop() if words and not chunk[-1:].isspace() else b""
        if len(partial) > CHUNK:
            raise CannotJudge(f"not a VCD: it has no white space after {_quote(partial)}")
        yield words
    yield partial.split()


def _quote(text: bytes) -> str:
    return repr(text[:40].decode(errors="replace"))


class _Unknowns:
    """Finds an unknown level that lasts. A simulator's, before anything is on, hides nothing."""

    def __init__(self) -> None:
        self.is_watching = True
        self._start: int | None = None
        self._first_high: int | None = None
        self._since: dict[str, int] = {}
        self._found = ""

    def _end(self, signal: str, time: int) -> None:
        since = self._since.pop(signal, time)
        is_reset = since == self._start and self._first_high in (None, time)
        if time > since and not is_reset and not self._found:
            self._found = f"{signal} is unknown from {since / 1e9:.6f} to {time / 1e9:.6f} s"

    def add(self, time: int, signal: str, level: int) -> None:
        if self._start is None:
            self._start = time
        if level == HIGH and self._first_high is None:
            self._first_high = time
        if level == UNKNOWN:
            self._since.setdefault(signal, time)
        else:
            self._end(signal, time)
        self.is_watching = bool(self._since) or self._first_high is None

    def first(self, end: int) -> str:
        for signal in list(self._since):
            self._end(signal, end)
        return self._found


class Vcd:
    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._femtoseconds = 0
        self._sample_period = 0.0
        self.end = 0
        self.blind_spot = ""  # the first unknown level that could hide a breach
        self._read_header()
        self.channels = [Channel(name) for name, _, _ in self._variables]

    @property
    def resolution(self) -> float:
        """The time between two samples."""
        return max(self._femtoseconds / 10**6, self._sample_period, 1)

    def code(self, index: int) -> bytes:
        """A simulator lists one net under each of its scopes, with one code."""
        return self._variables[index][1]

    def _section(self) -> list[bytes]:
        words = itertools.takewhile(lambda word: word != b"$end", self._words)
        kept = list(itertools.islice(words, 64))
        for _ in words:
            pass
        return kept

    def _note_sample_rate(self, words: list[bytes]) -> None:
        found = re.search(rb"samplerate: (\d+)()|channels at (\d+(?:\.\d+)?) ([kMG]?)Hz",
                          b" ".join(words))
        if found and (rate := float(found[1] or found[3])):
            self._sample_period = 1e9 / rate / HERTZ[(found[4] or b"").decode().lower()]

    def _read_header(self) -> None:
        self._words = itertools.chain.from_iterable(_words(self._file))
        self._variables: list[tuple[str, bytes, bool]] = []
        # sigrok-cli can put a META line before the header.
        preamble = []
        for word in itertools.islice(self._words, PREAMBLE_WORDS):
            if word.startswith(b"$"):
                break
            preamble.append(word)
        else:
            raise CannotJudge(f"not a VCD: it starts with {_quote(b' '.join(preamble))}")
        self._note_sample_rate(preamble)

        for keyword in itertools.chain([word], self._words):
            if not keyword.startswith(b"$"):
                raise CannotJudge(f"not a VCD: its header holds {_quote(keyword)}")
            body = self._section()
            if keyword == b"$enddefinitions":
                break
            if keyword == b"$timescale":
                self._set_timescale(b"".join(body))
            elif keyword == b"$comment":
                self._note_sample_rate(body)
            elif keyword == b"$var" and len(body) >= 4:
                if len(self._variables) == MOST_VARIABLES or len(body[2]) > LONGEST_NAME:
                    raise CannotJudge(f"it declares over {MOST_VARIABLES} variables, or an endless "
                                      "one; dump only the panel's signals")
                name = b" ".join(body[3:])[:LONGEST_NAME].decode(errors="replace")
                self._variables.append((name, body[2], body[1] == b"1" and body[0] != b"real"))
        else:
            raise CannotJudge("not a whole VCD: it ends before $enddefinitions")
        if not self._femtoseconds:
            raise CannotJudge("the header has no $timescale, so its times mean nothing")

    def _set_timescale(self, text: bytes) -> None:
        found = re.fullmatch(r"(\d{1,9}(?:\.\d+)?)([munpf]?s)", text.decode("latin-1").lower())
        if not found or not float(found[1]):
            raise CannotJudge(f"the $timescale {_quote(text)} is not one like '1 us'")
        self._femtoseconds = round(float(found[1]) * FEMTOSECONDS[found[2]])

    def _other_word(self, word: bytes) -> tuple[str, int] | None:
        """Consume what is neither a time nor a plain change of one of the panel's signals."""
        if word[0] in b"bBrR":
            signal = self._signals.get(next(self._words, b""))
            return (signal, LEVELS.get(word[-1:], UNKNOWN)) if signal else None
        if word == b"$comment":
            self._section()
        elif word == b"META":
            self._note_sample_rate(list(itertools.islice(self._words, 2)))
        elif word not in DUMP_KEYWORDS and not (word[:1] in LEVELS and word[1:] in self._codes):
            self._reject(f"{_quote(word)} is not a value change")
        return None

    def _reject(self, problem: str) -> None:
        raise CannotJudge(f"{problem}, after {self.end / 1e9:.6f} s")

    def changes(self, wanted: Mapping[str, int]) -> Iterator[Level]:
        """From the start, given each signal's channel; afterwards, end is the last time."""
        self._read_header()
        self._codes = {code for _, code, _ in self._variables}
        self._signals = {self.code(index): signal for signal, index in wanted.items()}
        for signal, index in wanted.items():
            name, _, is_logic = self._variables[index]
            if not is_logic:
                raise CannotJudge(f"channel '{name}' is analogue or a bus; {signal} must be 1 bit")

        known: dict[bytes, tuple[str, int] | None] = {
            value + code: (signal, level)
            for code, signal in self._signals.items() for value, level in LEVELS.items()}
        scale = self._femtoseconds
        time = 0
        unknowns = _Unknowns()
        for word in self._words:
            if word in known:
                change = known[word]
            elif word[0] == 35:  # "#"
                try:
                    later = int(word[1:]) * scale // 1_000_000
                except ValueError:
                    later = -1
                if time <= later < 1 << 62:
                    self.end = time = later
                # A last time may be cut short. No change is lost with it.
                elif not re.fullmatch(rb"#\d*", word) or next(self._words, None) is not None:
                    self._reject(f"{_quote(word)} is no time, or goes backwards")
                continue
            else:
                change = self._other_word(word)
            if change:
                if unknowns.is_watching or change[1] == UNKNOWN:
                    unknowns.add(time, *change)
                yield time, change[0], change[1]
        self.blind_spot = unknowns.first(self.end)
