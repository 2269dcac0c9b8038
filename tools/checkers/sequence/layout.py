# SPDX-License-Identifier: GPL-2.0-only
"""Tells what a table's columns hold: their names, their units, and which one is time."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from ..signals import SIGNALS, CannotJudge
from . import cells, grid
from .cells import FIGURE, SECONDS, VOLTS, Calendar
from .grid import Grid
from .source import Channel, without_punctuation

LONGEST_NAME = 256

COUNTS = re.compile(r"sequence|index|samples?( ?(no\.?|number|#))?|points?|no\.?|#|n")
TIME = re.compile(r"(t|x|x-axis|time\w*|zeit|temps|tiempo|tempo|tijd|tid|czas|время|時間|时间)\b")
NO_UNIT = ("logic", "value", "-", "")
# "CH1(V)", "Time [s]", "C1 in V", "in s", "time/ms", "t_us", "CH1V"
WITH_UNIT = (r"(.*?)\s*[(\[](.*)[)\]]", r"(.*?)\s*(?:\bin |/|_| )([^\s/_]+)", r"(CH\d)(m?V)")

RATE = re.compile(rf"sampl\w* ?(?:rate|freq\w*)[^\w\n]*({FIGURE})[^\w\n]*([kMG]?)(?:Hz|Sa?/s|\b)",
                  re.I)
INTERVAL = re.compile(r"(?:sampl\w* ?(?:interval|period)|\b(?:x ?|t)?incr?(?:ement)?\b"
                      r"|\bdelta[ _][tx]|time interval|resolution)"
                      rf"(?:\W*ch\d:)?[^\w\n-]*({FIGURE})[^\w\n]*(\w*)", re.I)
START = re.compile(rf"\b(?:start|[tx]0|xzero)[^\w\n.+-]*({FIGURE})(?![\w:/.-])", re.I)
TIME_UNIT = re.compile(r"(?:horizontal|time|x)[ _-]?units?[^\w\n]*(\w+)", re.I)
VOLT_UNIT = re.compile(r"(?:vertical|y)[ _-]?units?(?:\W*ch\d:)?[^\w\n]*(\w+)", re.I)
SOURCE = re.compile(r"^source[^\w\n]+(\w+)", re.I | re.M)
CHANNEL_LIST = re.compile(r"channels \(\d+/\d+\): *(.+)", re.I)
# The units in this line are those of the screen's divisions, and never those of the columns.
HANTEK = re.compile(r"#timebase=\d+\(\w+\)\W+voltbase=")
HANTEK_UNITS = "time unit s\nvertical unit mV"


class Given(NamedTuple):
    """What the user says of a table. Each beats the preamble."""

    rate: float | None
    time_unit: str
    volts: float | None


class Heading(NamedTuple):
    name: str
    bare: str
    unit: str


@dataclass(frozen=True)
class Time:
    column: int | None
    read: Callable[[str], float]  # a cell of that column
    is_plain: bool  # its cells are figures alone
    seconds: float | None  # per count of that column, or per row, if that can be told
    counts_samples: bool
    start: float  # in seconds, to be added
    interval: float | None  # between samples, if it is stated


@dataclass(frozen=True)
class Layout:
    separator: str
    first_line: int
    width: int  # cells in a row
    decimals: dict[int, str]  # each column's mark; none if it seems to hold whole numbers
    channels: dict[int, Channel]  # by column
    time: Time
    row_per_change: bool


def _unit(text: str) -> str:
    return text.strip("()[] ").lower()


def _is_unit(text: str) -> bool:
    unit = _unit(text)
    return unit in SECONDS or unit in VOLTS or unit in NO_UNIT or bool(COUNTS.fullmatch(unit))


def _heading(name: str, unit: str) -> Heading:
    for pattern in WITH_UNIT:
        found = re.fullmatch(pattern, name[:LONGEST_NAME])
        if found and ((own := _unit(found[2])) in SECONDS or own in VOLTS):
            return Heading(name, found[1], own)
    if not unit and (_unit(name) in SECONDS or COUNTS.fullmatch(_unit(name))):
        unit = name
    return Heading(name, name, _unit(unit))


def _settings(table: Grid, lines: Sequence[str], header: Sequence[list[str]],
              preamble: Sequence[list[str]]) -> str:
    """All that is said above or beside the table, a setting a line."""
    beside = [" ".join(row[:table.columns[0]]) for row in table.rows[table.first:]]
    above = [line if re.match(r"\W*[;#%]", line) else " ".join(row)
             for line, row in zip(lines, table.rows[:table.first])]
    stacked = [f"{name} {value}" for value, name in zip(*header)] if len(header) == 2 else []
    known = [HANTEK_UNITS] if any(map(HANTEK.search, above)) else []
    known += [f"time unit {row[table.columns[-1]]}" for row in preamble
              if all(row[column] in SECONDS for column in table.columns[1:] or table.columns)]
    return "\n".join([*stacked[table.columns[-1] + 1:], *above, *beside, *known])


def _headings(table: Grid, header: Sequence[list[str]], settings: str) -> dict[int, Heading]:
    """By column. One whose cells are spoilt is among them, lest it pass for a missing probe."""
    def is_in_use(column: int) -> bool:
        names = [_heading(row[column], "").bare for row in header if column < len(row)]
        is_a_signal = set(map(without_punctuation, names)) & set(map(without_punctuation, SIGNALS))
        return any(names) and (any(_texts(table, column)) or bool(is_a_signal))

    columns = sorted({*table.columns, *filter(is_in_use, range(max(map(len, header), default=0)))})
    picked = [[cells.at(row, column) for column in columns] for row in header]
    blank = [""] * len(columns)
    mostly_units = picked and 2 * sum(map(_is_unit, picked[0])) > len(blank)
    units = picked.pop(0) if mostly_units else blank
    names = picked[0] if picked and any(picked[0][1:] or picked[0]) else blank

    # Without a header, or under one of units alone, the names are among the settings.
    if listed := CHANNEL_LIST.search(settings):
        given = [name.strip() for name in listed[1].strip(",; ").split(",")]
        if names is blank or all(map(_is_unit, names[1:])):
            names = [*names[:len(names) - len(given)], *given][-len(names):]
    elif names is blank and len(names) <= 2 and (source := SOURCE.search(settings)):
        names = [*blank[1:], source[1]]
    return {column: _heading(name, unit) for column, name, unit in zip(columns, names, units)}


def _texts(table: Grid, column: int) -> list[str]:
    return [cells.at(row, column) for row in table.data]


def _readable(read: Callable[[str], float], texts: Sequence[str]) -> list[float]:
    values = []
    for text in texts:
        try:
            values.append(read(text))
        except ValueError:
            pass  # The reader of the rows will name its line.
    return values


def _guess_decimal_mark(table: Grid) -> str:
    """For a table in which every figure is whole, or is like 1,234."""
    columns = [_texts(table, column) for column in table.columns]
    marked = [texts for texts in columns if any(map(cells.doubtful_mark, texts))]
    if not marked:
        return "." if table.separator == "," else ""

    example = next(filter(cells.doubtful_mark, marked[0]))
    mark = cells.doubtful_mark(example)
    if marked[0] is columns[0]:
        as_fractions, as_thousands = (
            _readable(partial(cells.number, decimal=decimal), marked[0]) for decimal in (mark, ""))
        if as_thousands == sorted(as_thousands) and as_fractions != sorted(as_fractions):
            return cells.OTHER_MARK[mark]
    if (mark, table.separator) == (".", ",") or all(map(cells.doubtful_mark, marked[0])):
        return mark
    line = next(line for line, row in enumerate(table.rows, 1) if example in row)
    raise CannotJudge(f"line {line}: {example!r} may be thousands or a fraction; save the file "
                      "without thousands separators, or with decimals in every figure")


def _decimal_marks(table: Grid, columns: Sequence[int]) -> dict[int, str]:
    own = {column: cells.decimal_mark(_texts(table, column)) for column in columns}
    usual = next(filter(None, own.values()), "") or _guess_decimal_mark(table)
    return {column: mark or usual for column, mark in own.items()}


def _setting(found: re.Match[str]) -> float:
    value = float(found[1].replace(",", "."))
    if not math.isfinite(value):
        raise CannotJudge(f"its setting {found[0].strip()[:60]!r} is beyond any capture's")
    return value


def _stated_interval(settings: str) -> float | None:
    if (found := RATE.search(settings)) and _setting(found) > 0:
        return 1 / _setting(found) / {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}[found[2].lower()]
    if (found := INTERVAL.search(settings)) and _setting(found) > 0:
        return _setting(found) * SECONDS.get(found[2].lower(), 1)
    return None


def _has_own_unit(text: str) -> bool:
    return bool(cells.DURATION.fullmatch(text) or cells.DATED.fullmatch(text))


def _time_column(table: Grid, headings: dict[int, Heading], first: Sequence[float],
                 has_interval: bool) -> int | None:
    """Given the values of the first column."""
    # The surest sign decides, so that row numbers give way to a column of time.
    signs = ((each.unit in SECONDS, _has_own_unit(table.data[-1][column]),
              bool(TIME.match(each.bare.lower())), bool(COUNTS.fullmatch(each.unit)))
             for column, each in headings.items() if column in table.columns)
    for fits in zip(*signs):
        if any(fits):
            return table.columns[fits.index(True)]
    climbs = list(first) == sorted(first) and len(set(first)) > 2 and len(table.columns) > 1
    is_channel = (headings[table.columns[0]].unit in VOLTS
                  or (has_interval and len(set(first)) < len(first)))
    return table.columns[0] if climbs and not is_channel else None


def _seconds(heading: Heading, times: Sequence[float], settings: str,
             interval: float | None) -> float | None:
    """The column's own unit; else what the stated interval makes of its step; else a setting."""
    step = (times[-1] - times[0]) / (len(times) - 1) if times[1:] else 0
    if heading.unit in SECONDS:
        return SECONDS[heading.unit]
    if COUNTS.fullmatch(heading.unit):
        return interval
    if interval and step == 1 and times[0] % 1 == 0:
        return interval
    for scale in set(SECONDS.values()):
        if interval and abs(step * scale / interval - 1) < 0.1:
            return scale
    found = TIME_UNIT.search(settings)
    return SECONDS.get(found[1].lower()) if found else None


def _time(table: Grid, headings: dict[int, Heading], decimals: dict[int, str], settings: str,
          given: Given, calendar: Calendar) -> Time:
    def figures(column: int) -> list[float]:
        return _readable(partial(cells.number, decimal=decimals[column]), _texts(table, column))

    interval = 1 / given.rate if given.rate else _stated_interval(settings)
    column = _time_column(table, headings, figures(table.columns[0]), interval is not None)
    read: Callable[[str], float] = float
    seconds, counts_samples, has_unit = interval, True, False
    if column is not None:
        example, heading = table.data[-1][column], headings[column]
        if cells.DATED.fullmatch(example):
            return Time(column, calendar.seconds, False, 1, False, 0, interval)
        if cells.DURATION.fullmatch(example):
            return Time(column, partial(cells.duration, decimal=decimals[column]), False, 1, False,
                        0, interval)
        read = partial(cells.number, decimal=decimals[column])
        seconds = _seconds(heading, figures(column), settings, interval)
        counts_samples, has_unit = bool(COUNTS.fullmatch(heading.unit)), heading.unit in SECONDS

    start = START.search(settings) if seconds == interval and not has_unit else None
    if given.time_unit and column is not None:
        seconds = SECONDS[given.time_unit]
    return Time(column, read, True, seconds, counts_samples, _setting(start) if start else 0,
                interval)


def _is_mostly_even(table: Grid, time: Time) -> bool:
    if time.column is None:
        return True
    times = _readable(time.read, _texts(table, time.column))
    steps = Counter(f"{after - before:.2e}" for before, after in zip(times, times[1:]))
    return 2 * max(steps.values(), default=0) > len(times)


def _has_row_per_change(table: Grid, channels: Sequence[int], time: Time) -> bool:
    """Then each row differs from the one before, but for a last one that marks the end."""
    rows = [row for row, before in zip(table.data, [None, *table.data]) if row != before]
    columns = [column for column in channels if column in table.columns]
    logic = [column for column in columns if all(
        re.fullmatch(r"[01]([.,]0*)?", row[column]) or cells.OVER_RANGE.fullmatch(row[column])
        for row in rows)]
    # Beside evenly spaced samples, a counter or an analog channel changes in every row too.
    watched = logic if _is_mostly_even(table, time) else columns
    states = [[row[column] for column in watched] for row in rows]
    return bool(logic) and not any(one == other for one, other in zip(states, states[1:-1]))


def _channels(headings: dict[int, Heading], preamble: Sequence[list[str]], settings: str,
              given: Given) -> dict[int, Channel]:
    """Any row of the preamble with a cell for each of them may hold their names, or their units."""
    rows = [row for row in preamble if all(cells.at(row, column) for column in headings)]
    worded = [{column: row[column] for column in headings} for row in rows
              if not any(cells.is_value(row[column]) for column in headings)]
    nearest = {column: each.name for column, each in headings.items()}
    names = [row for row in (nearest, *worded) if len(set(row.values())) == len(row)] or [nearest]
    stated = VOLT_UNIT.search(settings)

    channels = {}
    for column, each in headings.items():
        units = [*(row[column] for row in worded), stated[1] if stated else ""]
        volts = given.volts or next(filter(None, (VOLTS.get(_unit(unit)) for unit in units)), None)
        aliases = (_heading(row[column], "").bare for row in worded)
        channels[column] = Channel(names[0][column] or f"column {column + 1}", each.bare,
                                   VOLTS.get(each.unit, volts), f"column {column + 1}",
                                   (each.name, *aliases))
    return channels


def _refuse_unread_times(table: Grid, headings: dict[int, Heading]) -> None:
    """For a table that cannot do without a time column, and has none that could be read."""
    for column, heading in headings.items():
        if heading.unit in SECONDS or TIME.match(heading.bare.lower()):
            for line, row in enumerate(table.rows[table.first:], table.first + 1):
                if any(row) and not cells.is_value(text := cells.at(row, column)):
                    raise CannotJudge(f"line {line}: {text[:60]!r} cannot be read as a time; "
                                      "export the times in seconds")


def find(lines: Sequence[str], given: Given, calendar: Calendar) -> Layout:
    """From a file's first lines."""
    table = grid.find(lines)
    above = grid.preamble(table)
    header, preamble = list(itertools.takewhile(bool, above[:2])), list(filter(None, above))
    settings = _settings(table, lines, header, preamble)
    headings = _headings(table, header, settings)
    decimals = _decimal_marks(table, list(headings))
    time = _time(table, headings, decimals, settings, given, calendar)

    channels = _channels({column: each for column, each in headings.items()
                          if column != time.column and not COUNTS.fullmatch(each.unit)},
                         preamble, settings, given)
    if not channels:
        raise CannotJudge("its table has no column but time")

    row_per_change = _has_row_per_change(table, list(channels), time)
    if time.column is None and (row_per_change or not time.seconds):
        _refuse_unread_times(table, headings)
    return Layout(table.separator, table.first, len(table.data[-1]), decimals, channels, time,
                  row_per_change)
