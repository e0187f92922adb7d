"""Turns the columns of values into numbers, once their decimal mark is settled."""

import math
import re
from collections.abc import Iterable

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code
from fertifit.tables.columns import Column
from fertifit.tables.grid import Grid, quoted
from fertifit.tables.log import Log
from fertifit.tables.numbers import DecimalMark, Figure, figure_in, marks_shown

Figures = dict[str, Figure | None]


def read_figures(
    columns: list[Column], grid: Grid, given: DecimalMark | None, are_rates: bool, log: Log
) -> tuple[list[list[float]], DecimalMark]:
    """Each column's numbers, with NaN where there is none, and the table's decimal mark."""
    parsed: list[Figures] = []
    for column in columns:
        checkpoint()
        parsed.append({cell: figure_in(cell) for cell in column.distinct})
    if grid.delimiter == "comma":
        _refuse_split_decimals(columns)
    shown = marks_shown(figure for figures in parsed for figure in figures.values())
    if len(shown) == 2 and not given and grid.format == "text":
        log.warn(
            Code.MIXED_DECIMAL_MARKS,
            "Some figures have a decimal point and others a decimal comma. Each was read by its "
            "own mark: check them.",
        )
    # Whole numbers that stop short of four digits suggest that longer ones have separators.
    has_separators = _any_cell(parsed, r"[1-9]\d\d") and not _any_cell(parsed, r"\d{4,}")
    numbers, marks = [], []
    for column, figures in zip(columns, parsed, strict=True):
        is_rate = are_rates or column.role == "rate"
        mark = given or _mark_of(column, figures, has_separators, shown, is_rate, grid, log)
        values = {cell: _value(cell, figure, mark, bool(given)) for cell, figure in figures.items()}
        numbers.append([values[cell] for cell in column.cells])
        marks += [mark] if mark else []
    return numbers, marks[0] if marks else "point"


def _value(cell: str, figure: Figure | None, mark: DecimalMark | None, is_given: bool) -> float:
    if figure is None:
        return math.nan
    value = figure.under(mark or "point")
    if value is None and is_given:
        raise InputError(
            f"The figure '{cell}' cannot be read with a decimal {mark}. Check `decimal_mark`.",
            "/decimal_mark",
        )
    return figure.value if value is None else value


def _mark_of(
    column: Column,
    figures: Figures,
    has_separators: bool,
    shown: set[DecimalMark],
    is_rate: bool,
    grid: Grid,
    log: Log,
) -> DecimalMark | None:
    own = marks_shown(figures.values())
    doubtful = [cell for cell, figure in figures.items() if figure and figure.is_ambiguous]
    if not doubtful:
        return next(iter(own)) if len(own) == 1 else None
    written: set[DecimalMark] = {"comma" if "," in cell else "point" for cell in doubtful}
    if len(own) == 2 or len(written) == 2:
        if len(own) == 1 and not is_rate:
            return own.pop()
        raise InputError(
            f"In '{column.title}', points and commas are mixed, so {quoted(doubtful, 2)} may have "
            "decimals or thousands. Set `decimal_mark`, or write the figures in one way.",
            "/decimal_mark",
        )
    as_decimals = written.pop()
    as_thousands: DecimalMark = "comma" if as_decimals == "point" else "point"
    if own:
        return own.pop()
    # A rate per 10,000 may pass 1,000, but then the others are whole numbers.
    if is_rate and not _any_cell([figures], r"[1-9]\d\d"):
        return as_decimals
    if len(shown) == 1 and grid.format == "text":
        return next(iter(shown))
    if _any_cell([figures], r"\d{4,}"):
        return as_decimals
    is_quoted_in_csv = grid.delimiter == "comma" and as_decimals == "comma"
    is_plain_csv = grid.delimiter == "comma" and as_decimals == "point"
    is_count = column.role in ("births", "exposure")
    if has_separators and not is_plain_csv:
        return as_thousands
    mark = as_thousands if is_quoted_in_csv or (is_count and not is_plain_csv) else as_decimals
    value = _value(doubtful[0], figures[doubtful[0]], mark, is_given=False)
    if not log.has_warned(Code.DECIMAL_MARK_GUESSED):
        log.warn(
            Code.DECIMAL_MARK_GUESSED,
            f"In '{column.title}', '{doubtful[0]}' may have decimals or thousands, and was read "
            f"as {value:g}. If that is wrong, set `decimal_mark`.",
        )
    return mark


def _any_cell(table: Iterable[Figures], pattern: str) -> bool:
    form = re.compile(pattern)
    return any(form.fullmatch(cell) for figures in table for cell in figures)


def _refuse_split_decimals(columns: list[Column]) -> None:
    for column in columns:
        if cell := next((cell for cell in column.sample if re.fullmatch(r"0\d\d+", cell)), None):
            raise InputError(
                f"'{cell}' in '{column.title}' looks like the end of a number that was cut at its "
                "comma. Put such numbers in quotes or save with semicolons; if the column holds "
                "codes, name it in `key_columns`.",
                "/delimiter",
            )
