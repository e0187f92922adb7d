"""Tables that are in memory already, as columns of typed values."""

import math
from collections.abc import Sequence

from fertifit.tables.formats.grid import Grid, cell_text

Header = Sequence[object]
"""A column's name, as one part for each row of the header."""


def value_text(value: object) -> str:
    """The cell that stands for a value. NaN is missing, as in pandas and R."""
    return "" if isinstance(value, float) and math.isnan(value) else cell_text(value)


def grid_of_columns(headers: Sequence[Header], columns: Sequence[Sequence[object]]) -> Grid:
    """The grid that a CSV of these columns would give, without the detour through its text."""
    depth = max(map(len, headers), default=0)
    cells = (
        [*[""] * (depth - len(header)), *map(value_text, (*header, *column))]
        for header, column in zip(headers, columns, strict=True)
    )
    return Grid([list(row) for row in zip(*cells, strict=True)], "frame")
