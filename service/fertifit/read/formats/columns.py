"""Tables that are in memory already, as columns of typed values."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal
from numbers import Rational, Real
from typing import Any

import numpy as np

from fertifit.read.formats.grid import Grid, cell_text

Header = Sequence[object]
"""A column's name, as one part for each row of the header."""
_PLAIN = frozenset({float, int, str, bool, type(None)})


def plain_value(value: Any) -> Any:
    """Any kind of number as Python's own, and so too inside lists, tuples and dicts."""
    if type(value) in _PLAIN:
        return value
    if isinstance(value, list) or type(value) is tuple:
        return (tuple if isinstance(value, tuple) else list)(map(plain_value, value))
    if isinstance(value, Mapping):
        return {name: plain_value(each) for name, each in value.items()}
    if isinstance(value, np.ndarray) and not value.ndim:
        return None if np.ma.is_masked(value) else plain_value(value[()])
    if isinstance(value, np.bool_):
        return bool(value)
    if isinstance(value, Rational) and value.denominator == 1:
        return int(value.numerator)
    # A long code from a database would lose digits as a float.
    if isinstance(value, Decimal) and value.is_finite() and value == value.to_integral_value():
        return int(value)
    return float(value) if isinstance(value, Real | Decimal) else value


def value_text(value: object) -> str:
    """The cell that stands for a value. NaN is missing, as in pandas and R."""
    value = plain_value(value)
    return "" if isinstance(value, float) and math.isnan(value) else cell_text(value)


def grid_of_columns(headers: Sequence[Header], columns: Sequence[Sequence[object]]) -> Grid:
    """The grid that a CSV of these columns would give, without the detour through its text."""
    depth = max(map(len, headers), default=0)
    cells = (
        [*[""] * (depth - len(header)), *map(value_text, (*header, *column))]
        for header, column in zip(headers, columns, strict=True)
    )
    return Grid([list(row) for row in zip(*cells, strict=True)], "frame")
