"""How a workbook shows its numbers. The cells keep every digit."""

import re
from collections.abc import Sequence

from fertifit.present.tables import (
    Part,
)

WHOLE = "0"
_COUNT, _RATE, _TOTAL, _AGE = "#,##0", "0.00000", "0.000", "0.00"
_KINDS = (
    (re.compile("births|exposure|women|girls|boys"), _COUNT),
    (re.compile("rate|observed|fitted|residual|modal_rate|rmse"), _RATE),
    (re.compile(r"(observed_)?tfr(_\w+)?|(completed|observed)_fertility|share"), _TOTAL),
    (re.compile(r"(observed_)?(mean|modal)_age(_\w+)?|variance|\w*births_error"), _AGE),
)
# An interval looks like the figure that it bounds: the first of these in its table.
_BOUNDED = ("fitted", "rate", "completed_fertility", "births")
# Excel keeps 15 digits.
_WHOLE_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,14}")


def format_of_column(column: str, columns: Sequence[str]) -> str | None:
    """That of the column's kind, or None where its figures may be of any size."""
    if column in ("lower", "upper", "standard_error"):
        column = next((name for name in _BOUNDED if name in columns), column)
    elif column == "observed" and "value" in columns:
        return None
    return next((shown for kind, shown in _KINDS if kind.fullmatch(column)), None)


def format_of(value: float, of_column: str | None) -> str:
    """The format of one number. Years, ages and codes are ints, and get no separator."""
    if isinstance(value, int):
        return WHOLE
    size = abs(value)
    if of_column == _COUNT and size < 10 and not value.is_integer():
        return _AGE
    if size >= 1e11 or (0 < size < 1e-3 and not of_column):
        return "0.00E+00"
    return of_column or ("0.0000" if size < 1e4 else _COUNT)


def numeric_keys(parts: Sequence[Part]) -> set[str]:
    """The caller's keys whose values are all whole numbers. One `01` keeps its column as text."""
    keys = {(key.name, key.value) for part in parts for key in part.own}
    as_text = {name for name, value in keys if value and not _WHOLE_NUMBER.fullmatch(value)}
    # Such a key shares our column, which has always been text.
    return {name for name, _ in keys} - as_text - {"label", "model", "scenario"}
