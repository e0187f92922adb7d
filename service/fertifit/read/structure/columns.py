"""The columns of a table's body, with merged cells filled in."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Self

import numpy as np

from fertifit.read.cells import figure_in, is_missing, whole_number, year_in
from fertifit.read.formats import Cells, CodedColumn, Grid
from fertifit.read.structure.age_axis import AgeAxis
from fertifit.read.structure.body import SortedRows
from fertifit.vocabulary import is_total

SAMPLE_SIZE = 300
"""Distinct cells that a column is judged by. By judgement: more would cost time and add nothing."""


@dataclass(frozen=True, eq=False)
class Column:
    """One column of the body.

    Attributes:
        position: In the grid, from 0.
        levels: The header's cells from top to bottom, with merged cells repeated.
        cells: One for each row of the body.
    """

    position: int
    levels: Sequence[str]
    cells: CodedColumn

    @cached_property
    def name(self) -> str:
        """The header as one line; empty if there is none."""
        return " ".join(level for level in dict.fromkeys(self.levels) if level)

    @property
    def title(self) -> str:
        """What messages call the column."""
        return self.name or f"column {self.position + 1}"

    @property
    def distinct(self) -> list[str]:
        """Each cell once, in the order of the file."""
        return self.cells.distinct

    @cached_property
    def sample(self) -> list[str]:
        """Some of the cells that are not missing. A lone letter is missing only among figures."""
        are_letters = all(len(cell) == 1 and cell.isalpha() for cell in self.distinct)
        if are_letters and (len(self.distinct) > 1 or self.distinct[0].isupper()):
            return self.distinct
        return list(islice((cell for cell in self.distinct if not is_missing(cell)), SAMPLE_SIZE))

    @cached_property
    def is_numeric(self) -> bool:
        """Whether most of the sample is figures."""
        return 2 * sum(figure_in(cell) is not None for cell in self.sample) > len(self.sample)

    @cached_property
    def is_whole(self) -> bool:
        """Whether all of the sample is whole numbers, or the word for their total."""
        return all(whole_number(cell) is not None or is_total(cell) for cell in self.sample)

    def filled_down(self) -> Self:
        """The column with each label repeated in the empty cells under it.

        Only where labels are written once: none follows its like, and over 40% of the cells are
        empty, which is just short of the half that blocks of two rows give.
        """
        codes, has_text = self.cells.codes, self.cells.where(bool)
        is_sparse = has_text[0] and (~has_text).sum() > 0.4 * len(codes)
        if not is_sparse or (has_text[1:] & (codes[1:] == codes[:-1])).any():
            return self
        above = np.flatnonzero(has_text)[has_text.cumsum() - 1]
        return replace(self, cells=self.cells.taking(above))


def columns_of(grid: Grid, rows: SortedRows, axis: AgeAxis) -> list[Column]:
    """Every column of the grid, cut down to the header and the body."""
    header = [grid.rows[i] for i in rows.header]
    columns: list[Column] = []
    for position in range(grid.width):
        cells = grid.rows.column(position, rows.body)
        levels = [row[position] for row in header]
        if columns and any(cells.distinct) and _may_span(columns[-1], axis):
            levels = _with_merged_cells(levels, columns[-1].levels)
        elif columns and len(levels) > 1 and not levels[0] and year_in(columns[-1].levels[0]):
            # Each year has its own column of ages, and its name stands over that.
            levels[0] = columns[-1].levels[0]
        columns.append(Column(position, levels, cells))
    return columns


def _may_span(column: Column, axis: AgeAxis) -> bool:
    """Only the header of a column of figures reaches over the columns to its right."""
    is_age = axis.direction == "down" and column.position == axis.position
    return not is_age and (column.is_numeric or not column.sample)


def _with_merged_cells(levels: list[str], left: Cells) -> list[str]:
    """The empty cells above a column's own name are merged with those to their left."""
    own = next((level for level, text in enumerate(levels) if text), 0)
    return [*left[:own], *levels[own:]]
