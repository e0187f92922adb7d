"""Settles whether `1.234` has decimals or thousands: by its column, else by the whole table."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import compress

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.read.cells import DecimalMark
from fertifit.read.formats import Grid
from fertifit.read.meaning.column_roles import ColumnRoles
from fertifit.read.names import quoted
from fertifit.read.report import Report
from fertifit.read.structure import Column
from fertifit_schemas.read_table import ColumnRole, ReadOptions


def decimal_marks(
    columns: Sequence[Column], grid: Grid, roles: ColumnRoles, options: ReadOptions
) -> tuple[list[DecimalMark | None], Report]:
    """Each column's decimal mark, None where it needs none, and a warning of the first guess."""
    if options.decimal_mark:
        return [options.decimal_mark] * len(columns), Report()
    # In other formats the numbers are typed, and say nothing of how the cells of text are written.
    shown = _marks_shown(columns) if grid.format == "text" else set()
    # Whole numbers that stop short of four digits suggest that longer ones have separators.
    has_separators = cache(
        lambda: _any_cell(columns, r"[1-9]\d\d") and not _any_cell(columns, r"\d{4,}")
    )
    marks: list[DecimalMark | None] = []
    guesses = []
    for column in columns:
        role = roles.of(column)
        is_rate = options.values == "rates" or role == "rate"
        point, comma = column.cells.figures
        doubtful = list(compress(column.distinct, ((point < comma) | (point > comma)).tolist()))
        mark = _evident_mark(column, doubtful, shown, is_rate)
        if doubtful and mark is None:
            mark, is_guess = _likely_mark(doubtful[0], role, grid, has_separators())
            if is_guess:
                guesses.append(_say_guessed(column, doubtful[0], mark))
        marks.append(mark)
    mixed = Report.of(
        Code.MIXED_DECIMAL_MARKS,
        "Some figures have a decimal point and others a decimal comma. Each was read by its "
        "own mark: check them.",
    )
    return marks, Report.joined([mixed, *guesses[:1]] if len(shown) == 2 else guesses[:1])


def values_of(column: Column, mark: DecimalMark | None, is_given: bool) -> Array:
    """Each distinct cell's number under the mark, else under the other, unless it `is_given`."""
    own, other = column.cells.figures[:: -1 if mark == "comma" else 1]
    is_other = np.isnan(own) & ~np.isnan(other)
    if is_given and is_other.any():
        cell = column.distinct[is_other.argmax()]
        raise InputError(
            f"The figure '{cell}' cannot be read with a decimal {mark}. Check `decimal_mark`.",
            "/decimal_mark",
        )
    return np.asarray(np.where(is_other, other, own))


def _marks_shown(columns: Sequence[Column]) -> set[DecimalMark]:
    """The decimal marks that some figure leaves no doubt about."""
    point, comma = ~np.isnan(np.hstack([column.cells.figures for column in columns]))
    alone: dict[DecimalMark, Mask] = {"point": point & ~comma, "comma": comma & ~point}
    return {mark for mark, cells in alone.items() if cells.any()}


def _evident_mark(
    column: Column, doubtful: list[str], shown: set[DecimalMark], is_rate: bool
) -> DecimalMark | None:
    """The mark that other figures show, if any do. `shown` are the marks of the whole table."""
    own = _marks_shown([column])
    if not doubtful:
        return own.pop() if len(own) == 1 else None
    written = set(map(_mark_in, doubtful))
    if len(own) == 2 or len(written) == 2:
        if len(own) == 1 and not is_rate:
            return own.pop()
        raise InputError(
            f"In '{column.title}', points and commas are mixed, so {quoted(doubtful, 2)} may have "
            "decimals or thousands. Set `decimal_mark`, or write the figures in one way.",
            "/decimal_mark",
        )
    if own:
        return own.pop()
    as_decimals = written.pop()
    # A rate per 10,000 may pass 1,000, but then the others are whole numbers.
    if is_rate and not _any_cell([column], r"[1-9]\d\d"):
        return as_decimals
    if len(shown) == 1:
        return next(iter(shown))
    # A column that writes 1234 without a separator would not write 1.234 with one. But one such
    # cell among many may be a total that was typed in, or never formatted.
    unseparated = sum(cell.isdigit() and len(cell) > 3 for cell in column.distinct)
    return as_decimals if 3 * unseparated >= len(doubtful) else None


def _likely_mark(
    cell: str, role: ColumnRole | None, grid: Grid, has_separators: bool
) -> tuple[DecimalMark, bool]:
    """The mark for a doubtful cell that no figure explains, and whether it is a mere guess."""
    as_decimals = _mark_in(cell)
    as_thousands: DecimalMark = "comma" if as_decimals == "point" else "point"
    # A file of commas has decimal points, so a comma inside its figures sets off thousands.
    is_csv = grid.delimiter == "comma"
    if is_csv and as_decimals == "point":
        return "point", True
    if has_separators:
        return as_thousands, False
    return as_thousands if is_csv or role in ("births", "exposure") else as_decimals, True


def _mark_in(cell: str) -> DecimalMark:
    return "comma" if "," in cell else "point"


def _say_guessed(column: Column, cell: str, mark: DecimalMark) -> Report:
    value = values_of(column, mark, is_given=False)[column.distinct.index(cell)]
    return Report.of(
        Code.DECIMAL_MARK_GUESSED,
        f"In '{column.title}', '{cell}' may have decimals or thousands, and was read "
        f"as {value:g}. If that is wrong, set `decimal_mark`.",
    )


def _any_cell(columns: Sequence[Column], pattern: str) -> bool:
    form = re.compile(pattern)
    return any(form.fullmatch(cell) for column in columns for cell in column.distinct)
