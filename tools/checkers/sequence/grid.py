# SPDX-License-Identifier: GPL-2.0-only
"""Finds the table in an instrument's text export: its separator, its first row and its header."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..signals import CannotJudge
from . import cells

MOST_COLUMNS = 512
SEPARATORS = ("\t", ";", "|", ",", " ")
# A preamble can have a small table of its own, with a row of settings for each channel.
MOST_ROWS_OF_SETTINGS = 4


class Grid(NamedTuple):
    """The first lines, cut into cells."""

    separator: str
    rows: list[list[str]]
    columns: tuple[int, ...]  # those that hold values
    first: int  # the row at which these begin
    data: list[list[str]]  # the rows from there on that have all their values


def quoted(line: int, text: str) -> str:
    return f"line {line}, {text[:60]!r},"


def _shape(row: Sequence[str]) -> tuple[int, ...]:
    return tuple(index for index, cell in enumerate(row) if cells.is_value(cell))


def _is_row(row: Sequence[str], columns: Sequence[int]) -> bool:
    """Whether it is in the place of one, even if some of its cells are empty or spoilt."""
    if len(row) <= columns[-1]:
        return False
    others = [row[column] for column in columns if not cells.is_value(row[column])]
    return cells.is_value(row[columns[0]]) or (
        any(others) and all(map(cells.NO_VALUE.fullmatch, filter(None, others))))


def _is_new_header(rows: Sequence[list[str]], index: int, columns: Sequence[int]) -> bool:
    row = rows[index]
    return (len(row) > columns[-1] and len(set(filter(None, row))) >= min(len(columns), 2)
            and not any(map(cells.is_value, row)) and row not in rows[:index])


def _first_row(rows: Sequence[list[str]], columns: Sequence[int]) -> int:
    """Rows before a spoilt line are no preamble, so only a header can part them from the rest."""
    lengths: Counter[int] = Counter()
    start = None
    for index, row in enumerate(rows):
        if _is_row(row, columns):
            start = index if start is None else start
            lengths[start] += 1
        elif any(row):
            start = None

    first = max(lengths, key=lambda start: lengths[start])
    for earlier in sorted((start for start in lengths if start < first), reverse=True):
        if lengths[earlier] > MOST_ROWS_OF_SETTINGS or not any(
                _is_new_header(rows, index, columns) for index in range(earlier, first)):
            first = earlier

    # Channels may be called 0, 1, 2.
    names = [rows[first][column] for column in columns]
    if (len(names) > 2 and names in ([str(name + base) for name in range(len(names))]
                                     for base in (0, 1))):
        return first + 1
    while first and len(rows[first - 1]) > 1 and not any(rows[first - 1]):
        first -= 1
    return first


def _grid(lines: Sequence[str], separator: str) -> Grid | None:
    rows = [cells.split(line, separator) for line in lines]
    shapes = [_shape(row) for row in rows]
    usual = Counter(filter(None, shapes))
    if not usual:
        return None
    columns = max(usual, key=lambda shape: (len(shape) ** 2 * usual[shape], len(shape)))
    first = _first_row(rows, columns)
    return Grid(separator, rows, columns, first,
                [row for row, shape in zip(rows[first:], shapes[first:])
                 if set(shape) >= set(columns)])


def find(lines: Sequence[str]) -> Grid:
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


def _over_the_columns(grid: Grid, row: list[str]) -> list[str]:
    """Its cells, if it has one for each column."""
    if grid.separator == " ":
        row = re.findall(r"\S+(?: [(\[]\S+[)\]])?", " ".join(row).lstrip("#% "))
    are_settings = all(re.search(r"= *\d", cell) for cell in filter(None, row))
    if len(row) <= grid.columns[-1] or row[0].startswith(";") or are_settings:
        return []
    return [row[0].lstrip("#% "), *row[1:]]


def preamble(grid: Grid) -> list[list[str]]:
    """Its rows that are not blank, the nearest first. Those not over the columns are empty."""
    rows = [(line, row) for line, row in enumerate(grid.rows[:grid.first], 1) if any(row)]
    for line, row in rows[-1:]:
        figures = [row[column] for column in _shape(row) if column in grid.columns]
        mostly_figures = len(figures) > 1 and len(figures) >= len(grid.columns) - 1
        are_channel_numbers = all(map(str.isdigit, figures)) and len(set(figures)) == len(figures)
        if mostly_figures and not are_channel_numbers:
            raise CannotJudge(f"{quoted(line, grid.separator.join(row))} is not a row of the table")
    return [_over_the_columns(grid, row) for _, row in reversed(rows)]
