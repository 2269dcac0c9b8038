# SPDX-License-Identifier: GPL-2.0-only
"""Streams the panel's signals out of a value change dump."""

import itertools
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple, TextIO

from ..signals import HIGH, LOW, UNKNOWN, CannotJudge
from ..text import BYTE_ORDER_MARK
from .source import Channel, Level

CHUNK = 1 << 18
MOST_VARIABLES = 100_000
MOST_DEPTH = 1000
LONGEST_NAME = 256
FEMTOSECONDS = {"s": 10**15, "ms": 10**12, "us": 10**9, "ns": 10**6, "ps": 10**3, "fs": 1}
HERTZ = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}
# The datasheets take a high-impedance input for a low one. L, H, U, W and - are VHDL's.
LEVELS = {bytes([letter]): level for letters, level in (
    (b"0zZlL", LOW), (b"1hH", HIGH), (b"xXuUwW-", UNKNOWN)) for letter in letters}
DUMP_KEYWORDS = (b"$dumpvars", b"$dumpall", b"$dumpon", b"$dumpoff", b"$end")
PREAMBLE_WORDS = 200
HEADER = re.compile(r"(?:^|\s)\$(?:date|version|comment|timescale|scope|var|enddefinitions)\s")


class Variable(NamedTuple):
    channel: Channel
    code: bytes
    is_logic: bool


def is_vcd(file: TextIO) -> bool:
    return bool(HEADER.search(file.read(1 << 13).removeprefix(BYTE_ORDER_MARK)))


def _words(file: TextIO) -> Iterator[list[bytes]]:
    """From its start. Bytes are quicker to split and to look up."""
    file.seek(0)
    partial = b""
    while chunk := file.read(CHUNK).removeprefix(BYTE_ORDER_MARK).encode():
        words = (partial + chunk).split()
        partial = words.pop() if words and not chunk[-1:].isspace() else b""
        if len(partial) > CHUNK:
            raise CannotJudge(f"not a VCD: it has no white space after {_quote(partial)}")
        yield words
    yield partial.split()


def _quote(text: bytes) -> str:
    return repr(text[:40].decode(errors="replace"))


def _name(words: list[bytes]) -> str:
    return b" ".join(words).decode()[:LONGEST_NAME]


class Vcd:
    def __init__(self, file: TextIO) -> None:
        self._file = file
        self._femtoseconds = 0
        self._sample_period = 0.0
        self._time = 0
        self._read_header()
        self.channels = [each.channel for each in self._variables]

    @property
    def resolution(self) -> float:
        """The time between two samples."""
        return max(self._femtoseconds / 10**6, self._sample_period, 1)

    def code(self, index: int) -> bytes:
        """A simulator lists one net under each of its scopes, with one code."""
        return self._variables[index].code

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
        self._variables: list[Variable] = []
        scopes = [""]  # the path of each that is open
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
            elif keyword == b"$scope":
                if len(scopes) > MOST_DEPTH:
                    raise CannotJudge(f"its scopes are over {MOST_DEPTH} deep")
                scopes.append(f"{scopes[-1]}{_name(body[1:])}."[-LONGEST_NAME:])
            elif keyword == b"$upscope" and scopes[1:]:
                scopes.pop()
            elif keyword == b"$var" and len(body) >= 4:
                self._declare(body, scopes[-1])
        else:
            raise CannotJudge("not a whole VCD: it ends before $enddefinitions")
        if not self._femtoseconds:
            raise CannotJudge("the header has no $timescale, so its times mean nothing")

    def _declare(self, words: list[bytes], scope: str) -> None:
        kind, width, code, *rest = words
        if len(self._variables) == MOST_VARIABLES or len(code) > LONGEST_NAME:
            raise CannotJudge(f"it declares over {MOST_VARIABLES} variables, or an endless one; "
                              "dump only the panel's signals")
        name = _name(rest)
        self._variables.append(Variable(Channel(name, position=scope + name), code,
                                        width == b"1" and kind != b"real"))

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
        raise CannotJudge(f"{problem}, after {self._time / 1e9:.6f} s")

    def changes(self, wanted: Mapping[str, int]) -> Iterator[Level]:
        """From the start, given each signal's channel. Each is unknown until its first value."""
        self._read_header()
        self._codes = {each.code for each in self._variables}
        self._signals = {self.code(index): signal for signal, index in wanted.items()}
        for signal, index in wanted.items():
            if not self._variables[index].is_logic:
                raise CannotJudge(f"channel '{self.channels[index].name}' is analogue or a bus; "
                                  f"{signal} must be 1 bit")

        known: dict[bytes, tuple[str, int] | None] = {
            value + code: (signal, level)
            for code, signal in self._signals.items() for value, level in LEVELS.items()}
        scale = self._femtoseconds
        self._time = time = 0
        unbegun = list(wanted)
        for word in self._words:
            if word in known:
                change = known[word]
            elif word[0] == 35:  # "#"
                try:
                    later = int(word[1:]) * scale // 1_000_000
                except ValueError:
                    later = -1
                if time <= later < 1 << 62:
                    self._time = time = later
                # A last time may be cut short. No change is lost with it.
                elif not re.fullmatch(rb"#\d*", word) or next(self._words, None) is not None:
                    self._reject(f"{_quote(word)} is no time, or goes backwards")
                continue
            else:
                change = self._other_word(word)
            if change:
                while unbegun:
                    yield time, unbegun.pop(), UNKNOWN
                yield time, change[0], change[1]
        yield from ((time + 1, signal, UNKNOWN) for signal in wanted)
