"""Rewrites cells whose meaning shows only in the company of their row or their column."""

from dataclasses import replace

import numpy as np

from fertifit.read.cells import marked_years, year_in
from fertifit.read.formats import Cells, Grid
from fertifit.read.report import Report
from fertifit.read.structure.age_axis import HEADER_DEPTH

TOP_ROWS = 40
"""Rows searched for a header to rewrite. By judgement: the longest preambles take about 20."""


def respelt(grid: Grid) -> Grid:
    """The grid with its years freed of their footnote marks.

    A row that only numbers the columns, as printed tables have under the header, is erased.
    """
    in_rows, report = [], Report()
    for i, row in enumerate(grid.rows[:TOP_ROWS]):
        if i and not grid.is_cube and _numbers_columns(row):
            in_rows.append((i, [""] * len(row)))
            report += Report.leaving_out("title_or_note", [i], [", ".join(filter(None, row))])
        elif (spellings := _years_in_order(row)) and not _has_column_of_years(grid, i):
            in_rows.append((i, [spellings.get(cell, cell) for cell in row]))
    rows, in_columns = grid.rows.with_cells(in_rows), []
    for column, top in enumerate(zip(*rows[:HEADER_DEPTH], strict=True)):
        if any(len(cell) == 4 for cell in top[-3:] + top[:9]):
            cells = rows.column(column)
            if spellings := _years_in_order(cells.distinct):
                in_columns.append((np.s_[:, column], [spellings.get(cell, cell) for cell in cells]))
    return replace(grid, rows=rows.with_cells(in_columns)).reporting(report)


def _has_column_of_years(grid: Grid, i: int) -> bool:
    """Whether a year of the row has another next to it, so that `19609` beside it is a count."""
    near = [grid.rows[n] for n in (i - 1, i + 1) if 0 <= n < len(grid.rows)]
    years = [c for c, cell in enumerate(grid.rows[i]) if len(cell) == 4 and year_in(cell)]
    return any(all(year_in(row[column]) for column in years) for row in near if row != grid.rows[i])


def _numbers_columns(row: Cells) -> bool:
    """Whether the row reads `1, 2, 3`, `(1), (2), (3)` or, with letters over labels, `A, 1, 2`."""
    cells = [cell.strip("()[]") for cell in row if cell]
    numbers = cells[sum(len(cell) == 1 and cell.isalpha() for cell in cells[:3]) :]
    is_count = len(cells) > 2 and numbers == [str(n + 1) for n in range(len(numbers))]
    # Under an empty corner, 1, 2, 3 are birth orders.
    return is_count and len(numbers) > 1 and bool(row[0] or "(1)" in row)


def _years_in_order(cells: Cells) -> dict[str, str]:
    """As `marked_years`, but counts that happen to lie near 2000 do not run in order."""
    distinct = list(dict.fromkeys(cells))
    marked = marked_years(distinct) if len(distinct) < 1000 else {}
    if not any(map(str.isdigit, marked)):
        return marked
    years = [year for cell in distinct if (year := marked.get(cell, cell)).isdigit()]
    return marked if sorted(years) in (years, years[::-1]) else {}
