"""Rewrites cells whose meaning shows only in the company of their row or their column."""

import re
from dataclasses import replace
from itertools import islice

import numpy as np

from fertifit.read.cells import marked_years
from fertifit.read.formats import Cells, Grid
from fertifit.read.report import Report
from fertifit.read.structure.age_axis import HEADER_DEPTH

TOP_ROWS = 40
"""Rows searched for a header to rewrite. By judgement: the longest preambles take about 20."""
_SEX_AND_AGE = re.compile(r"([MFmf])_?(\d{1,3}\+?)")
_FOUR_DIGITS = re.compile(r"(\D*)([0-9][05])([0-9][49])(\D*|_.*)")


def respelt(grid: Grid) -> Grid:
    """The grid with coded ages spelt out, and years freed of their footnote marks.

    A row that only numbers the columns, as printed tables have under the header, is erased.
    """
    in_rows, report = [], Report()
    for i, row in enumerate(grid.rows[:TOP_ROWS]):
        if i and not grid.is_cube and _numbers_columns(row):
            in_rows.append((i, [""] * len(row)))
            report += Report.leaving_out("title_or_note", [i], [", ".join(filter(None, row))])
        elif spellings := _parted_ages(row) or _ages_by_sex(row) or _years_in_order(row):
            in_rows.append((i, [spellings.get(cell, cell) for cell in row]))
    rows, in_columns = grid.rows.with_cells(in_rows), []
    for column, top in enumerate(zip(*rows[:HEADER_DEPTH], strict=True)):
        if _parted_ages(top, fewest=1) or any(len(cell) == 4 for cell in top[-3:] + top[:9]):
            cells = rows.column(column)
            if spellings := _parted_ages(cells.distinct) or _years_in_order(cells.distinct):
                in_columns.append((np.s_[:, column], [spellings.get(cell, cell) for cell in cells]))
    return replace(grid, rows=rows.with_cells(in_columns)).reporting(report)


def _numbers_columns(row: Cells) -> bool:
    """Whether the row reads `1, 2, 3`, `(1), (2), (3)` or, with letters over labels, `A, 1, 2`."""
    cells = [cell.strip("()[]") for cell in row if cell]
    numbers = cells[sum(len(cell) == 1 and cell.isalpha() for cell in cells[:3]) :]
    is_count = len(cells) > 2 and numbers == [str(n + 1) for n in range(len(numbers))]
    # Under an empty corner, 1, 2, 3 are birth orders.
    return is_count and len(numbers) > 1 and bool(row[0] or "(1)" in row)


def _parted_ages(cells: Cells, fewest: int = 3) -> dict[str, str]:
    """`asfr_15-19` for `asfr_1519`. Alone, `births_2024` is a year, so it takes `fewest` groups."""
    distinct = (cell for cell in dict.fromkeys(cells) if len(cell) < 60 and not cell.isalpha())
    parted, firsts = {}, set()
    for match in filter(None, map(_FOUR_DIGITS.fullmatch, islice(distinct, 2000))):
        before, first, last, after = match.groups()
        if int(last) - int(first) == 4:
            firsts.add(int(first))
        elif first != "00" and last != "99":
            continue
        group = f"{first}+" if last == "99" else f"{first}-{last}"
        group = f"<{int(last) + 1}" if first == "00" and last != "04" else group
        parted[match[0]] = f"{before}{group}{after}"
    if not any({first + 5 * n for n in range(fewest)} <= firsts for first in firsts):
        return {}
    # Among many counts, 1519, 2024 and 2529 turn up by chance.
    are_counts = sum(cell.isdigit() and len(cell) < 60 for cell in set(cells)) > 2 * len(parted)
    return {} if are_counts and any(map(str.isdigit, parted)) else parted


def _ages_by_sex(header: Cells) -> dict[str, str]:
    """`females aged 15` for `F15`, where the header has many such ages for both `M` and `F`."""
    found = [match for cell in header if (match := _SEX_AND_AGE.fullmatch(cell))]
    men, women = ({m[2] for m in found if m[1].lower() == sex} for sex in "mf")
    if len(men & women) <= 12:  # `M1` to `M12` are months.
        return {}
    return {m[0]: f"{'males' if m[1] in 'Mm' else 'females'} aged {m[2]}" for m in found}


def _years_in_order(cells: Cells) -> dict[str, str]:
    """As `marked_years`, but counts that happen to lie near 2000 do not run in order."""
    distinct = list(dict.fromkeys(cells))
    marked = marked_years(distinct) if len(distinct) < 1000 else {}
    if not any(map(str.isdigit, marked)):
        return marked
    years = [year for cell in distinct if (year := marked.get(cell, cell)).isdigit()]
    return marked if sorted(years) in (years, years[::-1]) else {}
