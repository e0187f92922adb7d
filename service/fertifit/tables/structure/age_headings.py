"""Ages that head blocks of rows, in place of having a column of their own."""

from dataclasses import replace

from fertifit.tables.cells import age_in, figure_in, non_age_kind, year_in
from fertifit.tables.formats import Cells, Grid
from fertifit.tables.report import Report

ROWS_SEARCHED = 5000
"""By judgement: three blocks start within so many rows, even if each lists every municipality."""
NAME = "age"
"""The header of the column that the headings are moved to."""


def _lone_text(row: Cells) -> str:
    """The row's one cell; empty if it has none, or more."""
    return max(row) if row.count("") == len(row) - 1 else ""


def _is_data(row: Cells) -> bool:
    """Whether the row has figures after its label, other than the years of a header."""
    figures = [cell for cell in [cell for cell in row if cell][1:] if figure_in(cell)]
    return bool(figures) and not (len(figures) > 1 and all(map(year_in, figures)))


def has_age_headings(grid: Grid) -> bool:
    """Whether three or more ages stand alone in their rows, each over rows without an age."""
    found, heading = set(), None
    for row in grid.rows[:ROWS_SEARCHED]:
        if text := _lone_text(row):
            heading = age_in(text) or heading
        elif heading and _is_data(row):
            label = age_in(next(filter(None, row)))
            if (label is None or label.is_bare != heading.is_bare) and (heading.last or 99) >= 14:
                found.add(heading[:2])
            heading = None
    return len(found) >= 3


def with_column_of_ages(grid: Grid) -> Grid:
    """The grid with one more column, which gives each row of data the heading above it."""
    rows = [[*row, ""] for row in grid.rows]
    header: list[Cells] = []
    moved: dict[int, str] = {}
    latest: tuple[int, str] | None = None
    is_used = True
    for i, row in enumerate(grid.rows):
        if text := _lone_text(row):
            # Between an age and its figures, other text is a heading of another kind.
            is_age = bool(age_in(text) or non_age_kind(text))
            if is_age or (latest and is_used):
                latest, is_used = (i, text), not is_age
        elif row in header:
            rows[i][-1] = NAME
        elif latest and _is_data(row):
            rows[i][-1] = moved[latest[0]] = latest[1]
            is_used = True
        elif not moved and any(row) and not _is_data(row):
            header.append(row)
            rows[i][-1] = NAME
    for i in moved:
        rows[i] = [""] * len(rows[i])
    return replace(grid, rows=rows).reporting(
        Report(findings=("The ages were taken from the headings of the blocks.",))
    )
