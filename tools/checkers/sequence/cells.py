# SPDX-License-Identifier: GPL-2.0-only
"""Cuts a line into cells, and reads one: a figure, a sample or a time.

Each reader raises ValueError for a cell that it cannot read.
"""

import csv
import math
import re
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta

from ..text import BYTE_ORDER_MARK

FIGURE = r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?"
PLAIN = re.compile(FIGURE)
# "1,000", "1.000,00", "10,00,000"
GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?P<mark>[.,])(?P<more>(?:\d{2,3}(?P=mark))*)\d{3}"
                     r"(?P<fraction>(?!(?P=mark))[.,]\d*)?")
# "1 000", "1'000", "4.647 800": these marks can only group.
SPACING = re.compile(r"(?<=\d)[ '\u2019\u2009\u202f](?=\d{3}(?!\d))")
OTHER_MARK = {".": ",", ",": "."}

PREFIXES = {"": 1.0, "m": 1e-3, "milli": 1e-3, "u": 1e-6, "µ": 1e-6, "μ": 1e-6, "micro": 1e-6,
            "n": 1e-9, "nano": 1e-9, "p": 1e-12}
SECONDS = {prefix + name: scale for prefix, scale in PREFIXES.items()
           for name in ("s", "sec", "secs", "second", "seconds")}
VOLTS = {prefix + name: scale for prefix, scale in PREFIXES.items()
         for name in ("v", "volt", "volts", "v dc", "vdc")}
DURATION = re.compile(rf"(.*\d)\s?({'|'.join(SECONDS)})")
DATED = re.compile(r"(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:[.,](\d+))?"
                   r" ?(?:Z|([-+]\d\d):?(\d\d)?)?")

OVER_RANGE = re.compile(r"[-+]?(?:∞|inf|infinity)", re.I)
# SCPI writes 9.9E+37 for infinity, and 9.91E+37 for no number at all.
BEYOND_ANY_SAMPLE, SCPI_NO_NUMBER = 1e30, 9.91e37
# What instruments and spreadsheets write where they have no value.
NO_VALUE = re.compile(r"#[A-Z/0]+[!?]?|#{2,}|-?\?+|(?i:nan)")


def split(line: str, separator: str) -> list[str]:
    line = line.replace("\u2212", "-").replace("\xa0", " ").replace("\0", "")
    line = line.removeprefix(BYTE_ORDER_MARK).rstrip("\x1a")
    if separator == " ":
        line = line.strip()
    rows = csv.reader([line[:csv.field_size_limit()]], delimiter=separator, skipinitialspace=True)
    return [cell.strip() for row in rows for cell in row]


def at(row: Sequence[str], column: int) -> str:
    """Empty if the row is too short."""
    return row[column] if column < len(row) else ""


def _bare(text: str) -> str:
    """Without a unit of time, or spaces among its digits."""
    found = DURATION.fullmatch(text) if text[-1:].isalpha() else None
    return SPACING.sub("", found[1] if found else text)


def is_value(text: str) -> bool:
    if PLAIN.fullmatch(text) or OVER_RANGE.fullmatch(text) or DATED.fullmatch(text):
        return True
    bare = _bare(text)
    return bool(PLAIN.fullmatch(bare) or GROUPED.fullmatch(bare))


def decimal_mark(texts: Iterable[str]) -> str:
    """The first that a figure leaves no doubt about: "1,234" shows none, and "0,234" does."""
    for text in map(_bare, texts):
        if grouped := GROUPED.fullmatch(text):
            if grouped["more"] or grouped["fraction"]:
                return OTHER_MARK[grouped["mark"]]
        elif PLAIN.fullmatch(text) and (mark := re.search("[.,]", text)):
            return mark[0]
    return ""


def doubtful_mark(text: str) -> str:
    """That of a figure which can be read in two ways."""
    grouped = GROUPED.fullmatch(_bare(text))
    return grouped["mark"] if grouped and not decimal_mark([text]) else ""


def number(text: str, decimal: str) -> float:
    """A mark that could group thousands does, unless it is the decimal one."""
    text = SPACING.sub("", text)
    grouped = GROUPED.fullmatch(text)
    if grouped and grouped["mark"] != decimal:
        text = text.replace(grouped["mark"], "")
    if not PLAIN.fullmatch(text):
        raise ValueError(text)
    return float(text.replace(",", "."))


def sample(text: str, decimal: str) -> float:
    """Over range is infinite, with its sign."""
    if OVER_RANGE.fullmatch(text):
        return -math.inf if text.startswith("-") else math.inf
    value = number(text, decimal)
    if math.isclose(value, SCPI_NO_NUMBER, rel_tol=1e-4):
        raise ValueError(text)
    return value if abs(value) < BEYOND_ANY_SAMPLE else math.copysign(math.inf, value)


def duration(text: str, decimal: str) -> float:
    """In seconds, of a cell that has its own unit."""
    if not (found := DURATION.fullmatch(text)):
        raise ValueError(text)
    return number(found[1], decimal) * SECONDS[found[2]]


class Calendar:
    """Counts ISO 8601 times from the first that it reads, as a float cannot hold a date in ns."""

    def __init__(self) -> None:
        self.origin = ""
        self._zero: tuple[datetime, float] | None = None

    def seconds(self, text: str) -> float:
        if not (found := DATED.fullmatch(text)):
            raise ValueError(text)
        day, time, digits, zone_hours, zone_minutes = found.groups()
        moment = datetime.fromisoformat(f"{day}T{time}{zone_hours or '+00'}:{zone_minutes or '00'}")
        fraction = float(f"0.{digits or 0}")
        if not self._zero:
            self.origin, self._zero = text, (moment, fraction)
        return (moment - self._zero[0]) // timedelta(seconds=1) + (fraction - self._zero[1])
