# SPDX-License-Identifier: GPL-2.0-only
"""Finds the table in an instrument's text export: its cells, its names, its units, its time."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..signals import CannotJudge
from .source import Channel

MOST_COLUMNS = 512
LONGEST_NAME = 256
SEPARATORS = ("\t", ";", "|", ",", " ")

FIGURE = r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?"
NUMBER = re.compile(FIGURE)
PREFIXES = {"": 1.0, "m": 1e-3, "milli": 1e-3, "u": 1e-6, "µ": 1e-6, "μ": 1e-6, "micro": 1e-6,
            "n": 1e-9, "nano": 1e-9, "p": 1e-12}
SECONDS = {prefix + name: scale for prefix, scale in PREFIXES.items()
           for name in ("s", "sec", "secs", "second", "seconds")}
VOLTS = {prefix + name: scale for prefix, scale in PREFIXES.items()
         for name in ("v", "volt", "volts", "v dc", "vdc")}
COUNTS = re.compile(r"sequence|index|samples?( ?(no\.?|number|#))?|points?|no\.?|#|n")
TIME = re.compile(r"(t|x|x-axis|time\w*|zeit|temps|tiempo|tempo|tijd|tid|czas|время|時間|时间)\b")
NO_UNIT = ("logic", "value", "-", "")
# "CH1(V)", "Time [s]", "C1 in V", "in s", "time/ms", "t_us", "CH1V"
WITH_UNIT = (r"(.*?)\s*[(\[](.*)[)\]]", r"(.*?)\s*(?:\bin |/|_| )([^\s/_]+)", r"(CH\d)(m?V)")

RATE = re.compile(rf"sampl\w* ?(?:rate|freq\w*)[^\w\n]*({FIGURE})[^\w\n]*([kMG]?)(?:Hz|Sa?/s|\b)",
                  re.I)
INTERVAL = re.compile(r"(?:sampl\w* ?(?:interval|period)|\b(?:x ?|t)?incr?(?:ement)?\b|\bdelta[ _]t"
                      rf"|time interval|resolution)(?:\W*ch\d:)?[^\w\n-]*({FIGURE})[^\w\n]*(\w*)",
                      re.I)
START = re.compile(rf"\b(?:start|t0|xzero)[^\w\n.+-]*({FIGURE})(?![\w:/.-])", re.I)
TIME_UNIT = re.compile(r"(?:horizontal|time|x)[ _-]?units?[^\w\n]*(\w+)", re.I)
VOLT_UNIT = re.compile(r"(?:vertical|y)[ _-]?units?(?:\W*ch\d:)?[^\w\n]*(\w+)", re.I)
SOURCE = re.compile(r"^source[^\w\n]+(\w+)", re.I | re.M)
CHANNEL_LIST = re.compile(r"channels \(\d+/\d+\): *(.+)", re.I)


def cells(line: str, separator: str) -> list[str]:
    line = line.replace("\u2212", "-").replace("\xa0", " ").replace("\0", "")
    if separator == " ":
        line = line.strip()
    rows = csv.reader([line[:csv.field_size_limit()]], delimiter=separator, skipinitialspace=True)
    return [cell.strip() for row in rows for cell in row]


def number(text: str) -> float:
    return float(text.replace(",", "."))


def _numeric(row: Sequence[str]) -> tuple[int, ...]:
    return tuple(index for index, cell in enumerate(row) if NUMBER.fullmatch(cell))


class Grid(NamedTuple):
    """The first lines, cut into cells."""

    separator: str
    rows: list[list[str]]
    columns: tuple[int, ...]  # those that hold figures
    first: int  # the row at which these begin

    @property
    def data(self) -> list[list[str]]:
        return [row for row in self.rows[self.first:] if set(_numeric(row)) >= set(self.columns)]


def _grid(lines: Sequence[str], separator: str) -> Grid | None:
    """The table is the longest run of rows that have figures in the usual columns."""
    rows = [cells(line, separator) for line in lines]
    shapes = [_numeric(row) for row in rows]
    usual = Counter(filter(None, shapes))
    if not usual:
        return None
    columns = max(usual, key=lambda shape: (len(shape) ** 2 * usual[shape], len(shape)))
    runs: Counter[int] = Counter()
    start = None
    for index, (row, shape) in enumerate(zip(rows, shapes)):
        if set(shape) >= set(columns):
            start = index if start is None else start
            runs[start] += 1
        # An over-range mark or an empty cell does not end the table.
        elif any(row) and columns[0] not in shape:
            start = None
    first = max(runs, key=lambda start: runs[start])
    # Channels may be called 0, 1, 2.
    names = [rows[first][column] for column in columns]
    if (len(names) > 2 and names in ([str(name + base) for name in range(len(names))]
                                     for base in (0, 1))):
        first += 1
    return Grid(separator, rows, columns, first)


def _best_grid(lines: Sequence[str]) -> Grid:
    def merit(grid: Grid) -> tuple[bool, int]:
        last = grid.data[-1]
        return sum(map(bool, last)) == len(grid.columns), len(grid.columns) * len(grid.data)

    grids = [grid for separator in SEPARATORS
             if (grid := _grid(lines, separator)) and len(grid.data) > 1]
    if not grids:
        raise CannotJudge(f"not a VCD, a sigrok session or a table of figures in its first "
                          f"{len(lines)} lines: it starts with {lines[0][:40]!r}")
    grid = max(grids, key=merit)
    if len(grid.columns) > MOST_COLUMNS:
        raise CannotJudge(f"it has over {MOST_COLUMNS} columns; export fewer channels")
    return grid


class Heading(NamedTuple):
    name: str
    bare: str
    unit: str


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


def _header_rows(grid: Grid) -> list[list[str]]:
    """The lines that stand over the columns, the nearest first."""
    found: list[list[str]] = []
    for line, row in reversed(list(enumerate(grid.rows[:grid.first], 1))):
        figures = [row[column] for column in _numeric(row) if column in grid.columns]
        # Some instruments leave the first samples empty, but for their time.
        if not any(row[grid.columns[0] + 1:]) and (figures or not any(row)):
            continue
        mostly_figures = len(figures) > 1 and len(figures) >= len(grid.columns) - 1
        are_channel_numbers = all(map(str.isdigit, figures)) and len(set(figures)) == len(figures)
        if not found and mostly_figures and not are_channel_numbers:
            raise CannotJudge(f"line {line}, {grid.separator.join(row)[:60]!r}, is not a row of "
                              "the table")
        if grid.separator == " ":
            row = re.findall(r"\S+(?: [(\[]\S+[)\]])?", " ".join(row).lstrip("#% "))
        if len(row) <= grid.columns[-1] or row[0].startswith(";") or len(found) == 2:
            break
        found.append([row[0].lstrip("#% "), *row[1:]])
    return found


def _settings(grid: Grid, lines: Sequence[str], header: Sequence[list[str]]) -> str:
    """All that is said above or beside the table, a setting a line."""
    beside = [" ".join(row[:grid.columns[0]]) for row in grid.rows[grid.first:]]
    above = [line if re.match(r"\W*[;#%]", line) else " ".join(row)
             for line, row in zip(lines, grid.rows[:grid.first])]
    stacked = [f"{name} {value}" for value, name in zip(*header)] if len(header) == 2 else []
    return "\n".join([*stacked[grid.columns[-1] + 1:], *above, *beside])


def _headings(grid: Grid, header: Sequence[list[str]], settings: str) -> list[Heading]:
    picked = [[row[column] for column in grid.columns] for row in header]
    blank = [""] * len(grid.columns)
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
    return [_heading(name, unit) for name, unit in zip(names, units)]


def _stated_interval(settings: str) -> float | None:
    if (found := RATE.search(settings)) and number(found[1]) > 0:
        return 1 / number(found[1]) / {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}[found[2].lower()]
    if (found := INTERVAL.search(settings)) and number(found[1]) > 0:
        return number(found[1]) * SECONDS.get(found[2].lower(), 1)
    return None


@dataclass(frozen=True)
class Layout:
    separator: str
    first_line: int
    width: int  # cells in a row
    channels: dict[int, Channel]  # by column
    time_column: int | None
    seconds: float | None  # per count of that column, if that can be told
    start: float  # in seconds, to be added
    interval: float | None  # between samples, if it is stated
    row_per_change: bool


def _time_column(headings: Sequence[Heading], values: Sequence[list[float]],
                 has_interval: bool) -> int | None:
    # The surest sign decides, so that row numbers give way to a column of time.
    for fits in zip(*((each.unit in SECONDS, bool(TIME.match(each.bare.lower())),
                       bool(COUNTS.fullmatch(each.unit))) for each in headings)):
        if any(fits):
            return fits.index(True)
    first = values[0]
    climbs = first == sorted(first) and len(set(first)) > 2 and len(headings) > 1
    is_channel = headings[0].unit in VOLTS or (has_interval and len(set(first)) < len(first))
    return 0 if climbs and not is_channel else None


def _seconds(heading: Heading, times: Sequence[float], settings: str,
             interval: float | None) -> float | None:
    """The column's own unit; else what the stated interval makes of its step; else a setting."""
    step = (times[-1] - times[0]) / (len(times) - 1)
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


def find(lines: Sequence[str], rate: float | None) -> Layout:
    """From a file's first lines. A rate that the user gives beats the file's own."""
    grid = _best_grid(lines)
    header = _header_rows(grid)
    settings = _settings(grid, lines, header)
    headings = _headings(grid, header, settings)
    interval = 1 / rate if rate else _stated_interval(settings)
    data = grid.data
    values = [[number(row[column]) for row in data] for column in grid.columns]

    time = _time_column(headings, values, interval is not None)
    seconds = interval if time is None else _seconds(headings[time], values[time], settings,
                                                     interval)
    counted = time is None or (seconds == interval and headings[time].unit not in SECONDS)
    start = START.search(settings) if counted else None
    shared = found[1].lower() if (found := VOLT_UNIT.search(settings)) else ""
    kept = [index for index, heading in enumerate(headings)
            if index != time and not COUNTS.fullmatch(heading.unit)]
    if not kept:
        raise CannotJudge("its table has no column but time")
    channels = {grid.columns[index]: Channel(
        headings[index].name or f"column {grid.columns[index] + 1}", headings[index].bare,
        VOLTS.get(headings[index].unit, VOLTS.get(shared))) for index in kept}

    states = list(zip(*(values[index] for index in kept)))
    repeats = sum(one == other for one, other in zip(states, states[1:-1]))
    return Layout(grid.separator, grid.first, len(data[-1]), channels,
                  None if time is None else grid.columns[time], seconds,
                  number(start[1]) if start else 0, interval, row_per_change=not repeats)
