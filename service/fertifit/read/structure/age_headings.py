"""Ages that head blocks of rows, in place of having a column of their own.

The age stands alone in its row, or has the block's totals beside it.
"""

from collections import defaultdict
from dataclasses import replace

from fertifit.read.cells import age_in, is_figure, non_age_kind, year_in
from fertifit.read.formats import Cells, CodedRows, Grid
from fertifit.read.report import Report
from fertifit.vocabulary import measure_in

ROWS_SEARCHED = 5000
"""By judgement: three blocks start within so many rows, even if each lists every municipality."""
FEWEST_BLOCKS = 3
NAME, TOTAL = "age", "Total"
"""The header of the column that the ages move to, and the label of totals that stood beside one."""


def _label(row: Cells) -> str:
    return next(filter(None, row), "")


def _is_lone(row: Cells) -> bool:
    return row.count("") == len(row) - 1


def _is_data(row: Cells) -> bool:
    """Whether the row has figures after its label, other than the years of a header."""
    figures = [cell for cell in [cell for cell in row if cell][1:20] if is_figure(cell)]
    return bool(figures) and not (len(figures) > 1 and all(map(year_in, figures)))


def column_of_age_headings(grid: Grid) -> int | None:
    """The column in which several ages each head rows that start with the same label."""
    blocks: dict[tuple[int, str], set[object]] = defaultdict(set)
    heading: Cells | None = None
    for row in grid.rows[:ROWS_SEARCHED]:
        text = _label(row)
        if (age := age_in(text)) and not (heading and age.is_bare and _is_lone(heading)):
            is_possible = (_is_lone(row) or not age.is_bare) and (age.last or 99) >= 14
            heading = row if is_possible else None
        elif heading and _is_data(row):
            column = heading.index(_label(heading))
            is_part = row[column] == text and not non_age_kind(text) and measure_in(text) != "other"
            if _is_lone(heading) or is_part:
                blocks[column, text].add(_label(heading))
            heading = None
    return next((key[0] for key, ages in blocks.items() if len(ages) >= FEWEST_BLOCKS), None)


def with_column_of_ages(grid: Grid) -> Grid:
    """The grid with one more column, which gives each row of data the age above it."""
    rows = [[*row, ""] for row in grid.rows]
    header: list[Cells] = []
    # The latest heading, its row if it stands alone there, and whether figures have followed it.
    heading, lone_row, is_used = "", None, False
    has_data = has_totals = False
    for i, row in enumerate(grid.rows):
        text = _label(row)
        age = age_in(text)
        if _is_lone(row):
            # Between an age and its figures, other text is a heading of another kind.
            if age or non_age_kind(text) or is_used or not age_in(heading):
                heading, lone_row, is_used = text, i, False
        elif row in header or (text and not has_data and not _is_data(row)):
            header += [] if has_data else [row]
            rows[i][-1] = NAME
        elif _is_data(row):
            has_totals |= bool(age and not age.is_bare)
            if (age and not age.is_bare) or (has_totals and non_age_kind(text)):
                heading, lone_row = text, None
                rows[i][row.index(text)] = TOTAL
            elif not age_in(heading) and not non_age_kind(heading) and not has_data:
                heading, lone_row = text if non_age_kind(text) else TOTAL, None
            if lone_row is not None:
                rows[lone_row] = [""] * len(rows[i])
            rows[i][-1], is_used, has_data = heading, True, True
    finding = "The ages were taken from the headings of the blocks."
    return replace(grid, rows=CodedRows.of(rows)).reporting(Report(findings=(finding,)))
