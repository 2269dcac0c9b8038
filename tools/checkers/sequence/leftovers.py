# SPDX-License-Identifier: GPL-2.0-only
"""Accounts for each line of a table that gave no samples: with a note, or with a refusal."""

import re
from collections.abc import Collection, Sequence

from ..signals import CannotJudge
from . import cells
from .grid import quoted
from .layout import Layout

# Oscilloscopes leave a few samples empty at either end. Any more could hide a step.
MOST_AT_AN_END = 10


class Leftovers:
    def __init__(self, layout: Layout) -> None:
        self.notes: list[str] = []
        self._layout = layout
        self._has_begun = False
        self._waiting: list[tuple[int, str, str]] = []  # line, text, and why it is no row

    def _is_footer(self, row: Sequence[str]) -> bool:
        filled = list(filter(None, row))
        return (len(filled) < max(len(self._layout.decimals), 2)
                and not any(cells.is_value(cell) or cells.NO_VALUE.fullmatch(cell)
                            for cell in filled)
                and bool(re.search(r"[^\W\d]{2}", " ".join(filled))))

    def add(self, line: int, text: str, unread: Collection[int], is_cut: bool) -> None:
        """Given the columns that could not be read, and whether the file ends within the line."""
        layout = self._layout
        row = cells.split(text, layout.separator)
        if not any(row) and (layout.time.column is not None or len(row) < 2):
            return  # If it was a row, the times will show a hole.

        spoilt = [column for column in unread if cells.at(row, column)]
        if not unread:
            why = f"has more than the table's {layout.width} cells"
        elif spoilt:
            what = "time" if spoilt[0] == layout.time.column else "sample"
            why = f"has {row[spoilt[0]][:20]!r} in column {spoilt[0] + 1}, which is no {what}"
        else:
            why = f"has nothing in column {min(unread) + 1}"
        self._waiting.append((line, text, why))

        # Where there is a row for each change, any one of them can be the breach.
        is_unsampled = bool(unread) and not spoilt and layout.time.column not in unread
        is_one_sample = not layout.row_per_change and (is_unsampled or (is_cut and bool(unread)))
        is_footer = self._has_begun and self._is_footer(row)
        if not (is_one_sample or is_footer) or len(self._waiting) > MOST_AT_AN_END:
            self._refuse()

    def _refuse(self) -> None:
        line, text, why = self._waiting[0]
        raise CannotJudge(f"{quoted(line, text)} {why}; what it lacks could change the verdict")

    def _note(self, end: str) -> None:
        if self._waiting:
            (line, text, _), more = self._waiting[0], len(self._waiting) - 1
            self.notes.append(f"{quoted(line, text)} is no whole row, and was left out at the {end}"
                              + (f", with {more} more" if more else ""))
            self._waiting.clear()

    def row_follows(self) -> None:
        if self._has_begun and self._waiting:
            self._refuse()
        self._note("start")
        self._has_begun = True

    def finish(self) -> None:
        if self._waiting and not self._has_begun:
            self._refuse()
        self._note("end")
