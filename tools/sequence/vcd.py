# SPDX-License-Identifier: GPL-2.0-only
"""Streams the panel's signals out of a value change dump."""

import codecs
import itertools
import re
from collections.abc import Iterator, Mapping
from typing import BinaryIO

from .signals import HIGH, LOW, SIGNALS, UNKNOWN, CannotJudge

CHUNK = 1 << 18
FEMTOSECONDS = {"s": 10**15, "ms": 10**12, "us": 10**9, "ns": 10**6, "ps": 10**3, "fs": 1}
HERTZ = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}
# The datasheets take a high-impedance input for a low one.
LEVELS = {b"0": LOW, b"1": HIGH, b"z": LOW, b"Z": LOW, b"x": UNKNOWN, b"X": UNKNOWN}
DUMP_KEYWORDS = (b"$dumpvars", b"$dumpall", b"$dumpon", b"$dumpoff", b"$end")
PREAMBLE_WORDS = 200


def _chunks(file: BinaryIO) -> Iterator[bytes]:
    """The file as UTF-8 without a byte-order mark."""
    first = file.read(CHUNK)
    rest = iter(lambda: file.read(CHUNK), b"")
    if first.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        texts = codecs.iterdecode(itertools.chain([first], rest), "utf-16", "replace")
        return (text.encode() for text in texts)
    if first.startswith(b"PK\x03\x04"):
        raise CannotJudge("this is a zip archive, perhaps a sigrok session, not a VCD; "
                          "convert it with: sigrok-cli -i FILE.sr -O vcd -o FILE.vcd")
    return itertools.chain([first.removeprefix(codecs.BOM_UTF8)], rest)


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


class Capture:
    """A VCD whose header has been read."""

    def __init__(self, file: BinaryIO, mapping: Mapping[str, str]) -> None:
        self._words = itertools.chain.from_iterable(_words(file))
        self._femtoseconds = 0
        self._sample_period = 0.0
        self._variables: list[tuple[str, bytes, bool]] = []
        self.end = 0
        self._read_header()
        self.channels = [name for name, _, _ in self._variables]
        self.probed: dict[str, str] = {}  # the channel of each signal
        self._signals: dict[bytes, str] = {}
        for signal in SIGNALS:
            self._connect(signal, mapping)
        if not self.probed:
            raise CannotJudge(f"none of {', '.join(SIGNALS)} is in the capture, which has "
                              f"{self._listing()}; name them with --map VDD=...")

    @property
    def resolution(self) -> float:
        """The time between two samples."""
        return max(self._femtoseconds / 10**6, self._sample_period, 1)

    def _listing(self) -> str:
        return ", ".join(self.channels[:32]) or "no channels"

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
        # sigrok-cli can put a META line before the header.
        preamble = []
        for word in itertools.islice(self._words, PREAMBLE_WORDS):
            if word.startswith(b"$"):
                break
            preamble.append(word)
        else:
            raise CannotJudge(f"not a VCD: it starts with {_quote(b' '.join(preamble))}"
                              if preamble else "the file is empty")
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
                name = b" ".join(body[3:]).decode(errors="replace")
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

    def _connect(self, signal: str, mapping: Mapping[str, str]) -> None:
        wanted = mapping.get(signal, signal).casefold()
        if signal not in mapping and wanted in map(str.casefold, mapping.values()):
            return
        found = {code: (name, logic) for name, code, logic in self._variables
                 if name.casefold() == wanted}
        if not found and signal in mapping:
            raise CannotJudge(f"there is no channel '{mapping[signal]}' for {signal}; "
                              f"the capture has {self._listing()}")
        if len(found) > 1:
            raise CannotJudge(f"{len(found)} channels are called '{wanted}'; rename all but one")
        for code, (name, logic) in found.items():
            if not logic:
                raise CannotJudge(f"channel '{name}' is analogue or a bus; {signal} must be 1 bit")
            if code in self._signals:
                raise CannotJudge(f"channel '{name}' is both {self._signals[code]} and {signal}")
            self._signals[code] = signal
            self.probed[signal] = name

    def _other_word(self, word: bytes) -> tuple[str, int] | None:
        """Consume what is neither a time nor a plain change of a declared channel."""
        if word[0] in b"bBrR":
            signal = self._signals.get(next(self._words, b""))
            return (signal, LEVELS.get(word[-1:], UNKNOWN)) if signal else None
        if word == b"$comment":
            self._section()
        elif word == b"META":
            self._note_sample_rate(list(itertools.islice(self._words, 2)))
        elif word not in DUMP_KEYWORDS:
            self._reject(f"{_quote(word)} is not a value change")
        return None

    def _reject(self, problem: str) -> None:
        """A last word may be cut short: the capture simply ends there."""
        if next(self._words, None) is not None:
            raise CannotJudge(f"{problem}, after {self.end / 1e9:.6f} s")

    def changes(self) -> Iterator[tuple[int, str, int]]:
        """Each (time, signal, level); afterwards, end is the capture's last time."""
        known: dict[bytes, tuple[str, int] | None] = {
            value + code: (self._signals[code], level) if code in self._signals else None
            for _, code, _ in self._variables for value, level in LEVELS.items()}
        scale = self._femtoseconds
        time = 0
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
                else:
                    self._reject(f"{_quote(word)} is no time, or goes backwards")
                continue
            else:
                change = self._other_word(word)
            if change:
                yield time, change[0], change[1]
