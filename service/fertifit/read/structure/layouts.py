"""What counts as data and what as a header, for ages down a column and for ages across a row."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np

from fertifit.core.arrays import Mask
from fertifit.core.errors import InputError
from fertifit.read.cells import (
    age_in,
    figure_in,
    is_figure,
    is_value,
    non_age_kind,
    whole_number,
    year_in,
)
from fertifit.read.formats import Cells, CodedRows, Grid
from fertifit.read.structure.age_axis import counts_columns
from fertifit.vocabulary import LONGEST_TEXT, measure_in, unit_in, words

MOST_HEADER_ROWS = 6
"""By judgement: a taller run of text is more likely titles than a header."""


def _filled(row: Cells) -> int:
    return len(row) - row.count("")


def row_text(row: Cells) -> str:
    """The row as one line, as a title or a note is quoted."""
    return ", ".join(cell for cell in row if cell)[:LONGEST_TEXT]


def _is_year(cell: str) -> bool:
    return len(cell) == 4 and year_in(cell) is not None


def _is_age_name(cell: str) -> bool:
    is_short = len(cell) < 50 and not words.RATE.found_in(cell)
    return is_short and words.AGE.found_in(cell) and not age_in(cell) and not non_age_kind(cell)


@dataclass(frozen=True, eq=False)
class Layout(ABC):
    """The tests that tell the rows of a grid apart. Rows and columns go by position, from 0.

    Attributes:
        rows: The grid.
        position: The column, or the row, of the ages.
        figure_columns: The columns that mostly hold figures.
    """

    rows: CodedRows
    position: int
    figure_columns: Sequence[int]

    @abstractmethod
    def first_row(self, header_row: int | None) -> int:
        """Where the body starts. `header_row` is the caller's option, from 1."""

    @abstractmethod
    def header(self, first: int, header_row: int | None) -> list[int]:
        """The rows of the header, for a body that starts at `first`."""

    @abstractmethod
    def is_data(self, i: int) -> bool:
        """Whether the row belongs to the body."""

    @abstractmethod
    def is_header(self, row: Cells, header: Sequence[Cells]) -> bool:
        """Whether the row could head a table, given the `header` of this one."""

    def plain_rows(self) -> Mask:
        """Rows that their columns show to be data and to head no block. Others may be so too."""
        return np.zeros(len(self.rows), dtype=bool)

    def heading_in(self, row: Cells) -> str:
        """The label of a row of data that may head a block, as a row of totals does."""
        return ""

    def heading_of(self, row: Cells) -> str:
        """What a row of text calls the block under it."""
        return row_text(row)

    def restarts(self, row: Cells, body: Sequence[int]) -> bool | None:
        """Whether the row starts a block, so that text above it is a heading and no remark.

        None if the row does not tell. `body` holds the rows of data so far.
        """
        return True

    def has_values(self, row: Cells) -> bool:
        """Whether the row has a figure, or a mark for one, where figures belong."""
        return any(is_value(row[column]) for column in self.figure_columns)

    def upper_rows(self, header: list[int], stub: int) -> list[int]:
        """The header with the rows above it that span columns, and are not a title.

        `stub` is the column of the rows' labels.
        """
        while header[0] > 0 and len(header) < MOST_HEADER_ROWS:
            above = header[0] - 1
            # An empty row may part `Age of mother` from the ages.
            if above and not any(self.rows[above]) and self._is_top(self.rows[above - 1], header):
                above -= 1
            row = self.rows[above]
            names = [tuple(self.rows[i][c] for i in header) for c in self.figure_columns]
            is_needed = len(set(names)) < len(names) or not all(map(any, names))
            is_corner = _is_age_name(row[stub]) and self.rows[header[0]][stub] in ("", row[stub])
            is_needed = is_needed or self._is_top(row, header)
            # A heading may start over the column of totals, or a year over that of the ages.
            totals = [c for c, name in enumerate(self.rows[header[0]]) if non_age_kind(name)]
            spans = any(row[column] for column in (*self.figure_columns, *totals) if column)
            spans = spans or (is_needed and sum(map(_is_year, row)) > 1)
            if not spans or row[0].startswith("#") or not (is_needed or is_corner or not row[0]):
                break
            header = [above, *header]
        return header

    def _is_top(self, row: Cells, header: list[int]) -> bool:
        """Whether the row names columns of labels that the `header` under it leaves unnamed."""
        return False


@dataclass(frozen=True, eq=False)
class AgesDown(Layout):
    """One row for each age.

    Attributes:
        first_full: The first row that has both an age and a figure.
    """

    first_full: int

    @classmethod
    def around(cls, grid: Grid, position: int, header_row: int | None) -> Self:
        """The layout with ages in this column. The first 200 rows show where the figures are."""
        first = _first_full_row(grid.rows, position, header_row)
        sample = [row for row in grid.rows[first : first + 200] if age_in(row[position])]
        figure_columns = [
            column
            for column, cells in enumerate(zip(*sample, strict=True))
            if column != position and 2 * sum(map(is_value, cells)) > sum(map(bool, cells))
        ]
        return cls(grid.rows, position, figure_columns, first)

    def first_row(self, header_row: int | None) -> int:
        first = self.first_full
        # Totals, and ages without figures, may come before the first full row.
        for i in range(first - 1, (header_row or 0) - 1, -1):
            if header_row is None and _filled(self.rows[i]) > 1 and not self.is_data(i):
                break
            if self.is_data(i):
                first = i
        return first

    def plain_rows(self) -> Mask:
        ages = self.rows.column(self.position)
        is_plain = ages.where(lambda cell: (age := age_in(cell)) and (age.is_bare or not age.rest))
        is_plain &= self.rows.has_figure()[:, self.figure_columns].any(axis=1)
        is_plain &= ~self.rows.column(0).where(lambda cell: cell.startswith("#"))
        # The first row may number the columns.
        is_plain[0] = False
        return is_plain

    def is_data(self, i: int) -> bool:
        row = self.rows[i]
        cell = row[self.position]
        if row[0].startswith("#") and _filled(row) < len(row):
            return False
        if label := age_in(cell):
            if label.rest or i == 0:
                return self.has_values(row) and not self._names_columns(i)
            # A numbered footnote starts like a row of the table.
            is_like_footnote = label.is_bare and " " in row[self.position - len(row) + 1]
            return not is_like_footnote or self.has_values(row) or i in self._in_the_run
        # A row without an age is data if it is mostly figures: a total, or a label left empty.
        return (
            self.has_values(row)
            and not self._names_columns(i)
            and sum(not is_value(row[c]) and row[c] != "" for c in self.figure_columns) * 2
            <= len(self.figure_columns)
            and any(
                figure_in(row[c]) or not cell or non_age_kind(cell) for c in self.figure_columns
            )
        )

    @cached_property
    def _in_the_run(self) -> set[int]:
        """The rows whose age goes on from the run of ages above or below them."""
        found: set[int] = set()
        labels = list(enumerate(map(age_in, self.rows.column(self.position))))
        for run in (labels, labels[::-1]):
            before = None
            for i, label in run:
                age = label.first if label else None
                if age is not None and before is not None and abs(age - before) in (1, 5):
                    found.add(i)
                before = age if i in found or (label and self.has_values(self.rows[i])) else None
        return found

    def _names_columns(self, i: int) -> bool:
        """Whether the figures in a row are names: years, or birth orders."""
        row = self.rows[i]
        cell = row[self.position]
        if _is_age_name(cell) or (i == 0 and counts_columns(row)):
            return True
        if non_age_kind(cell) or ((label := age_in(cell)) and label.is_bare):
            return False
        cells = [row[c] for c in self.figure_columns if c > self.position and figure_in(row[c])]
        numbers = [whole_number(text) for text in cells]
        if len(numbers) > 1 and numbers == list(range(1, len(numbers) + 1)):
            return True
        if not cell and i == 0:
            return True
        # Counts near 2000 pass for years, but they jump about, or have a year or code in front.
        years = [year_in(text) or 0 for text in cells]
        is_led = any(figure_in(row[c]) for c in self.figure_columns if c < self.position)
        is_run = all(abs(later - earlier) <= 100 for earlier, later in pairwise(years))
        return bool(years) and all(years) and is_run and not (is_led and not cell)

    def is_header(self, row: Cells, header: Sequence[Cells]) -> bool:
        names = [row[column] for column in self.figure_columns if row[column]]
        cell = row[self.position]
        corner = not cell or _is_age_name(cell) or any(cell == h[self.position] for h in header)
        return (
            bool(names)
            and _filled(row) > 1
            and (corner or (len(names) > 1 and all(map(year_in, names))))
        )

    def heading_in(self, row: Cells) -> str:
        cell = row[self.position]
        if age_in(cell) or non_age_kind(cell) == "unknown_age" or measure_in(cell) == "other":
            return ""
        return cell

    def restarts(self, row: Cells, body: Sequence[int]) -> bool | None:
        label = age_in(row[self.position])
        if label is None:
            return None
        earlier = (age_in(self.rows[i][self.position]) for i in body[:-20:-1])
        last = next(filter(None, earlier), None)
        if last is None:
            return True
        now, before = (age.first or age.last or 0 for age in (label, last))
        # Within a block the ages move on by small steps; a jump starts another.
        return not 0 < abs(now - before) <= 10

    def header(self, first: int, header_row: int | None) -> list[int]:
        if header_row is not None:
            return self.upper_rows([header_row - 1], self.position) if header_row else []
        header: list[int] = []
        for i in range(first - 1, max(first - 50, -1), -1):
            row = self.rows[i]
            names_figures = any(row[column] for column in self.figure_columns if column)
            is_prose = row[0].startswith("#") and not _is_age_name(row[self.position])
            is_rule = not any(character.isalnum() for character in row_text(row))
            if is_prose or is_rule:
                continue
            if names_figures and (_filled(row) > 1 or not self._has_header_above(i)):
                return self.upper_rows([i, *header], self.position)
            if _is_age_name(row[self.position]) and not header:
                header = [i]
        return header

    def _has_header_above(self, i: int) -> bool:
        """Whether a lone cell is a heading under the header, and not the header itself."""
        return any(_filled(row) > 1 and row[self.position] for row in self.rows[max(i - 2, 0) : i])


def _first_full_row(rows: Sequence[Cells], position: int, header_row: int | None) -> int:
    """The first row under the header with both an age and a figure."""
    for i in range(header_row or 0, len(rows)):
        row = rows[i]
        label = age_in(row[position])
        if label is None or row[0].startswith("#") or (i == 0 and counts_columns(row)):
            continue
        # A title may speak of "women aged 15-49".
        if label.rest and (label.last or 99) - (label.first or 0) > 15:
            continue
        if any(is_value(cell) for c, cell in enumerate(row) if c != position):
            return i
    raise InputError(
        "No row has both an age and a figure. Check `age_column`, `header_row` and `delimiter`.",
        "/age_column",
    )


class AgesAcross(Layout):
    """One column for each age."""

    @classmethod
    def around(cls, grid: Grid, position: int) -> Self:
        """The layout with ages in this row."""
        figure_columns = [c for c, cell in enumerate(grid.rows[position]) if age_in(cell)]
        return cls(grid.rows, position, figure_columns)

    def first_row(self, header_row: int | None) -> int:
        start = max(self.position + 1, header_row or 0)
        first = next((i for i in range(start, len(self.rows)) if self.is_data(i)), None)
        if first is None:
            message = "No figures stand under the header. Check `header_row`."
            raise InputError(message, "/header_row")
        return first

    def is_data(self, i: int) -> bool:
        row = self.rows[i]
        if not self.has_values(row):
            # An area may have only its total.
            return _filled(row) > 1 and any(is_figure(row[column]) for column in self._of_totals)
        return not self.is_header(row, []) and not self._has_years(row)

    @cached_property
    def _of_totals(self) -> list[int]:
        return [c for c, cell in enumerate(self.rows[self.position]) if c and non_age_kind(cell)]

    def _has_years(self, row: Cells) -> bool:
        """Whether the row is one year, as a heading, or has the same years under every age."""
        cells = [row[column] for column in self.figure_columns if row[column]]
        is_repeated = len(cells) > 2 and len(set(cells)) == 1
        return (is_repeated or _filled(row) == 1) and _is_year(cells[0])

    def is_header(self, row: Cells, header: Sequence[Cells]) -> bool:
        cells = [row[column] for column in self.figure_columns]
        spelled = sum(not is_value(cell) and age_in(cell) is not None for cell in cells)
        first = whole_number(cells[0]) or 0
        counts_up = all(whole_number(cell) == age for age, cell in enumerate(cells, first))
        return 2 * spelled > len(cells) or (counts_up and first >= 10 and len(cells) > 6)

    def header(self, first: int, header_row: int | None) -> list[int]:
        below = range(self.position + 1, min(first, self.position + MOST_HEADER_ROWS))
        header = [self.position, *(i for i in below if self._names_columns(self.rows[i]))]
        return self.upper_rows(header, 0)

    def heading_of(self, row: Cells) -> str:
        return row[0] if self._has_unit_beside(row) else row_text(row)

    def label_of(self, row: Cells) -> str:
        """The row's words and years before its first age."""
        stub = row[: self.figure_columns[0]]
        return row_text([cell for cell in stub if not is_value(cell) or year_in(cell)])

    def _names_columns(self, row: Cells) -> bool:
        return _filled(row) > 1 and not self._has_unit_beside(row)

    def _has_unit_beside(self, row: Cells) -> bool:
        """Whether the row is a heading, with the unit of the figures set over their columns."""
        cells = [cell for cell in row if cell]
        return len(cells) == 2 and bool(row[0]) and unit_in(cells[1]) is not None

    def _is_top(self, row: Cells, header: list[int]) -> bool:
        stub = self.figure_columns[0]
        names = any(row[c] and not any(self.rows[i][c] for i in header) for c in range(stub))
        over = [cell for cell in row[1:] if words.AGE.found_in(cell) or measure_in(cell)]
        return names and _filled(row) > 1 and (bool(over) or _filled(row) > 2)
