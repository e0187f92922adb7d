"""Tells the numbers that label a row from those that count it or add it up.

Where ages run across, a row's number and its total differ from row to row as a key does.
"""

import numpy as np

from fertifit.read.cells import figure_in, whole_number, year_in
from fertifit.read.meaning.column_roles import VALUE_ROLES, ColumnRoles
from fertifit.read.structure import Column, TableStructure
from fertifit.vocabulary import measure_in, plain, words

ROWS_COMPARED = 50
"""By judgement: a code does not follow the sum of the ages by chance in so many rows."""
TOLERANCE = 0.05
"""By judgement: a total may hold that share of mothers whose age is not given."""


def without_tallies(roles: ColumnRoles, structure: TableStructure) -> ColumnRoles:
    """Where the ages run across, the roles with row numbers and totals unused, and years used."""
    if structure.axis.direction == "down":
        return roles
    numeric = [c for c in roles.having("key") if c.is_numeric and not roles.is_given(c)]
    values = roles.having(*VALUE_ROLES)
    stub = [c for c in roles.having("unused") if values and c.position < values[0].position]
    roles = roles.with_role("key", [c for c in stub if _has_years(c) and not roles.is_given(c)])
    roles = roles.with_role("unused", [c for c in numeric if _is_total(c, values)])
    for column in filter(_is_row_number, numeric):
        others = [
            other.cells for other in roles.having("key", "year", "cohort") if other is not column
        ]
        # Rows that nothing else tells apart go by their number.
        if len(set(zip(structure.rows.sections, *others, strict=True))) == len(column.cells):
            roles = roles.with_role("unused", [column])
    return roles


def _has_years(column: Column) -> bool:
    """Whether it holds years, though some have remarks."""
    return column.is_numeric and not measure_in(column.name) and all(map(year_in, column.sample))


def _is_row_number(column: Column) -> bool:
    numbers = [whole_number(cell) or 0 for cell in column.cells]
    is_named = not plain(column.name) or words.ROW_NUMBER.is_all_of(column.name)
    return is_named and numbers == sorted(set(numbers)) and not all(map(year_in, column.sample))


def _is_total(column: Column, values: list[Column]) -> bool:
    """Whether its header says so, or each of its figures is the sum of its row."""
    if words.TOTAL.is_all_of(column.levels[-1]) or words.TOTAL.is_all_of(column.name):
        return True
    if all(map(year_in, column.sample)) or words.CODE.found_in(column.name):
        return False
    own, *others = (
        [figure.value if (figure := figure_in(cell)) else 0 for cell in each.cells[:ROWS_COMPARED]]
        for each in (column, *values)
    )
    with np.errstate(over="ignore", invalid="ignore"):
        return bool(others) and np.allclose(np.sum(others, axis=0), own, rtol=TOLERANCE)
