"""Tables that are in memory already, as columns of typed values."""

import math
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from numbers import Rational, Real
from typing import Any

import numpy as np

from fertifit.core.arrays import Indices
from fertifit.core.interrupt import checkpoint
from fertifit.read.formats.coded import CodedRows, Numbering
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


def grid_of_columns(headers: Sequence[Header], columns: Iterable[Sequence[object]]) -> Grid:
    """The grid that a CSV of these columns would give, without the detour through its text."""
    depth = max(map(len, headers), default=0)
    names = ([""] * (depth - len(header)) + list(map(value_text, header)) for header in headers)
    headed = ((name, *_coded(column)) for name, column in zip(names, columns, strict=True))
    return Grid(CodedRows.of_columns(headed), "frame")


def _coded(values: Sequence[object]) -> tuple[list[str], Indices]:
    """The text of each distinct value, and each value's position among them."""
    checkpoint()
    kinds = set(map(type, values)) - {type(None)}
    if kinds == {float}:
        numbers, places = np.unique(np.array(values, dtype=float), return_inverse=True)
        return list(map(value_text, numbers.tolist())), places
    if len(kinds) == 1 and kinds <= {str, int, bool, date}:
        distinct = Numbering()
        codes = distinct.codes(values)
        return list(map(cell_text, distinct)), codes
    # Values of other kinds may be equal and yet be written differently, as 1 and True are.
    return list(map(value_text, values)), np.arange(len(values))
