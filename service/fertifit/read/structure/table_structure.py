"""The stage that finds a table in a grid."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fertifit.core.errors import InputError
from fertifit.read.formats import Cells, Grid
from fertifit.read.report import Reported
from fertifit.read.structure.age_axis import MOST_CELLS, AgeAxis, find_age_axes
from fertifit.read.structure.age_header import with_ages_on_one_row
from fertifit.read.structure.age_headings import with_column_of_ages
from fertifit.read.structure.body import SortedRows, sort_rows
from fertifit.read.structure.columns import Column, columns_of
from fertifit.read.structure.panels import with_panels_stacked
from fertifit.read.structure.publishers import with_conventions
from fertifit.read.structure.ragged import check_lengths, with_room_for_row_names
from fertifit.read.structure.runs import Spellings, run_on, spelt_out
from fertifit.read.structure.spelling import respelt
from fertifit_schemas.read_table import ReadOptions

MOST_TEXTS = 50
"""Titles, notes or labels searched for a word. By judgement: what applies is said nearby."""


@dataclass(frozen=True, eq=False)
class TableStructure(Reported):
    """Where the parts of a table are, before anything is known of what its figures mean."""

    grid: Grid
    axis: AgeAxis
    rows: SortedRows
    columns: Sequence[Column]
    # What the grid now has in place of some of the file's labels of ages.
    spellings: Spellings

    @property
    def titles(self) -> list[str]:
        """The titles from the nearest outwards, and last the name of the sheet."""
        return [*self.rows.titles[::-1][:MOST_TEXTS], self.grid.name]

    @property
    def notes(self) -> Sequence[str]:
        """The first notes."""
        return [*self.grid.notes, *self.rows.notes][:MOST_TEXTS]

    @property
    def age_level(self) -> int:
        """Which row of the header holds the ages, if they run across."""
        return self.rows.header.index(self.axis.position)


def possible_structures(grid: Grid, options: ReadOptions) -> list[Callable[[], TableStructure]]:
    """A way to find the structure for each place where the ages may be, from the likeliest."""
    if options.header_row and options.header_row >= len(grid.rows):
        message = f"The table ends at row {len(grid.rows)}. Give an earlier row."
        raise InputError(message, "/header_row")
    grid = with_panels_stacked(respelt(with_room_for_row_names(with_conventions(grid))))
    return [partial(_around, grid, axis, options) for axis in find_age_axes(grid, options)]


def _around(grid: Grid, axis: AgeAxis, options: ReadOptions) -> TableStructure:
    grid, of_run = _respelt(
        with_column_of_ages(grid) if axis.is_headings else grid, axis, spelt_out
    )
    if axis.direction == "across":
        grid = with_ages_on_one_row(grid, axis.position)
    grid, of_ends = _respelt(grid, axis, run_on)
    rows = sort_rows(grid, axis, options.header_row)
    if not len(rows.body):
        raise InputError("The table has no rows of figures. Check `header_row`.", "/header_row")
    report = rows.report + check_lengths(grid, rows)
    return TableStructure(
        grid, axis, rows, columns_of(grid, rows, axis), of_run | of_ends, report=report
    )


def _respelt(
    grid: Grid, axis: AgeAxis, spell: Callable[[Cells], Spellings]
) -> tuple[Grid, Spellings]:
    """The grid with other spellings in the column of the ages, or in their row and its repeats."""
    rows, is_down = grid.rows, axis.direction == "down"
    distinct = (
        rows.column(axis.position).distinct if is_down else [*dict.fromkeys(rows[axis.position])]
    )
    if not (spellings := spell(distinct[:MOST_CELLS])):
        return grid, {}
    lines: list[tuple[object, Cells]] = (
        [(np.s_[:, axis.position], rows.column(axis.position))]
        if is_down
        else [(i, rows[i]) for i in np.flatnonzero(rows.like(axis.position, start=1)).tolist()]
    )
    changes = [(place, [spellings.get(cell, cell) for cell in line]) for place, line in lines]
    return replace(grid, rows=rows.with_cells(changes)), spellings
