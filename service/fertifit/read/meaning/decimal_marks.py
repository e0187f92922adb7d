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
from fertifit.read.meaning.column_roles import FERTILITY_MEASURES, ColumnRoles
from fertifit.read.meaning.shapes import ALIKE, HIGHEST_PER_1000
from fertifit.read.names import quoted
from fertifit.read.report import Report
from fertifit.read.structure import MOST_TEXTS, Column, TableStructure
from fertifit.vocabulary import measure_in, scale_in
from fertifit_schemas.read_table import ReadOptions


def decimal_marks(
    columns: Sequence[Column], structure: TableStructure, roles: ColumnRoles, options: ReadOptions
) -> tuple[list[DecimalMark | None], Report]:
    """Each column's decimal mark, None where it needs none, and a note of the first guess."""
    if options.decimal_mark:
        return [options.decimal_mark] * len(columns), Report()
    # In other formats the numbers are typed, and say nothing of how the cells of text are written.
    shown = _marks_shown(columns) if structure.grid.format == "text" else set()
    # Whole numbers that stop short of four digits suggest that longer ones have separators.
    has_separators = cache(
        lambda: _any_cell(columns, r"[1-9]\d\d") and not _any_cell(columns, r"\d{4,}")
    )
    marks: list[DecimalMark | None] = []
    guesses = []
    for column in columns:
        role = roles.of(column)
        is_rate = (
            options.values == "rates" or role == "rate" or bool(options.unit and role == "values")
        )
        point, comma = column.cells.figures
        doubtful = list(compress(column.distinct, ((point < comma) | (point > comma)).tolist()))
        mark = _evident_mark(column, doubtful, shown, is_rate)
        if doubtful and mark is None:
            is_count = role in ("births", "exposure") or options.values is not None
            mark = _likely_mark(column, doubtful[0], structure, is_count, has_separators())
            guesses += [] if has_separators() else [_say_guessed(column, doubtful[0], mark)]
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
    column: Column, cell: str, structure: TableStructure, is_count: bool, has_separators: bool
) -> DecimalMark:
    """The mark for a doubtful cell that no figure explains. Births and women are whole numbers."""
    as_decimals = _mark_in(cell)
    as_thousands: DecimalMark = "comma" if as_decimals == "point" else "point"
    grid, texts = structure.grid, [column.name, *structure.titles]
    if has_separators:
        return as_thousands
    # A file of commas has decimal points, so a comma inside its figures sets off thousands.
    if grid.delimiter == "comma":
        return "point"
    if "" in grid.units or any(scale_in(text) > 1 for text in texts):
        return as_decimals
    texts += [other.name for other in structure.columns[:MOST_TEXTS]]
    said = next((kind for kind in map(measure_in, texts) if kind in FERTILITY_MEASURES), None)
    small = np.fmin(*column.cells.figures)
    # Women are as many at one age as at another, and no rate is so high.
    is_no_rate = np.nanmax(small) > HIGHEST_PER_1000 or np.nanmax(small) < ALIKE * np.nanmin(small)
    if is_count or (said != "rate" and (said or is_no_rate)):
        return as_thousands
    if said or (grid.delimiter, as_decimals) == ("semicolon", "comma"):
        return as_decimals
    raise InputError(
        f"In '{column.title}', '{cell}' may be a rate with decimals or a count with thousands. Set "
        f"`decimal_mark` to `{as_decimals}` for the rate, or to `{as_thousands}` for the count.",
        "/decimal_mark",
    )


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
