"""The stage that turns the columns of values into numbers."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code
from fertifit.read.cells import DecimalMark, is_dash
from fertifit.read.meaning.column_roles import VALUE_ROLES, ColumnRoles
from fertifit.read.meaning.decimal_marks import decimal_marks, values_of
from fertifit.read.meaning.sexes import boys_and_girls, sons_and_daughters
from fertifit.read.names import quoted
from fertifit.read.report import Report, Reported
from fertifit.read.structure import Column, TableStructure
from fertifit_schemas.read_table import ReadOptions


class NumberColumn(NamedTuple):
    """A column's numbers, with NaN where there is none, and the cells that they stand for."""

    column: Column
    numbers: Array
    cells: NDArray[np.object_]


@dataclass(frozen=True, eq=False)
class Figures(Reported):
    """The numbers of a table, column by column, and its decimal mark.

    `added_columns` gives, for each column that was added into another, the position of that one.
    """

    columns: Sequence[NumberColumn]
    decimal_mark: DecimalMark
    added_columns: Mapping[int, int] = field(default_factory=dict)


def read_figures(structure: TableStructure, roles: ColumnRoles, options: ReadOptions) -> Figures:
    """Read each column of values under its decimal mark, and add up boys and girls."""
    columns = roles.having(*VALUE_ROLES)
    if not columns:
        raise InputError("No column of figures is left. Check the options.", "/value_columns")
    if structure.grid.delimiter == "comma":
        _refuse_split_decimals(columns)
    marks, report = decimal_marks(columns, structure, roles, options)
    read, is_given = [], options.decimal_mark is not None
    for column, mark in zip(columns, marks, strict=True):
        checkpoint()
        codes, cells = column.cells.codes, np.array(column.distinct, dtype=object)
        read.append(NumberColumn(column, values_of(column, mark, is_given)[codes], cells[codes]))
        if roles.of(column) == "births":
            _write_ranges(read[-1], roles)
    table_mark: DecimalMark = next((mark for mark in marks if mark), "point")
    if {*marks} - {None} == {table_mark} and structure.grid.format == "text":
        report += Report(guesses=(("decimal_mark", table_mark),))
    figures = Figures(read, table_mark, report=roles.report + report)
    return _add_boys_and_girls(figures, roles, dash_is_zero=options.dash != "missing")


def beside_births(roles: ColumnRoles, structure: TableStructure, name: str) -> dict[int, float]:
    """By row of the grid, the figures in the column of this one of `BESIDE_BIRTHS`."""
    numbers = _numbers_under(name, roles)
    rows = structure.rows.body[numbers > 0] if len(numbers) else numbers
    return dict(zip(rows.tolist(), numbers[numbers > 0].tolist(), strict=True))


def _numbers_under(name: str, roles: ColumnRoles) -> Array:
    """Empty if there is no such column. We write these columns ourselves, with a decimal point."""
    own = [c for c in roles.columns if c.name == name]
    return values_of(own[0], "point", False)[own[0].cells.codes] if own else np.empty(0)


def _write_ranges(births: NumberColumn, roles: ColumnRoles) -> None:
    """Put the ends that other columns give a hidden count into its cell, as offices write them."""
    if len(upper := _numbers_under("births_upper", roles)):
        lower = np.nan_to_num(np.resize(_numbers_under("births_lower", roles), len(upper)))
        hidden = np.flatnonzero(~(births.numbers > 0) & ~np.isnan(upper))
        births.numbers[hidden] = np.nan
        ends = zip(np.floor(lower[hidden]), np.ceil(upper[hidden]), strict=True)
        births.cells[hidden] = [f"{least:.0f}-{most:.0f}" for least, most in ends]


def _refuse_split_decimals(columns: list[Column]) -> None:
    for column in columns:
        if cell := next((cell for cell in column.sample if re.fullmatch(r"0\d\d+", cell)), None):
            raise InputError(
                f"'{cell}' in '{column.title}' looks like the end of a number that was cut at its "
                "comma. Put such numbers in quotes or save with semicolons; if the column holds "
                "codes, name it in `key_columns`.",
                "/delimiter",
            )


def _add_boys_and_girls(figures: Figures, roles: ColumnRoles, dash_is_zero: bool) -> Figures:
    """Beside women, each pair of columns of boys and of girls becomes one, in the boys' place."""
    pairs = [*boys_and_girls(roles), *sons_and_daughters(roles)] if roles.having("exposure") else []
    if not pairs:
        return figures
    read = {each.column: each for each in figures.columns}
    for boys, girls in pairs:
        read[boys] = _sum(read[boys], read.pop(girls), dash_is_zero)
    added = {girls.position: boys.position for boys, girls in pairs}
    return replace(figures, columns=list(read.values()), added_columns=added).noting(
        Code.BIRTHS_ADDED,
        f"{quoted([c.title for pair in pairs for c in pair])} were added up, as births of boys "
        "and of girls. To use one column alone, name it in `births_column`.",
    )


def _sum(boys: NumberColumn, girls: NumberColumn, dash_is_zero: bool) -> NumberColumn:
    """A sum with a missing part is missing, and keeps the cell that says why."""
    lacks_boys, lacks_girls = np.isnan(boys.numbers), np.isnan(girls.numbers)
    boys_dash, girls_dash = (each.column.cells.where(is_dash) for each in (boys, girls))
    no_boys = dash_is_zero & boys_dash & ~lacks_girls
    no_girls = dash_is_zero & girls_dash & ~lacks_boys
    with np.errstate(over="ignore"):
        sums = np.where(no_boys, 0, boys.numbers) + np.where(no_girls, 0, girls.numbers)
    cells = np.where(lacks_girls & ~girls_dash, girls.cells, boys.cells)
    cells[girls_dash & ~lacks_boys & ~no_girls] = ""
    return NumberColumn(boys.column, sums, cells)
