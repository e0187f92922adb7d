"""Finds where the mothers' ages may be: down a column, across a row, or over blocks.

Every column and row that reads as ages is a candidate, and they are ranked by their `Evidence`.
The shares and bounds that grade the evidence were set by judgement.
"""

from collections import Counter
from collections.abc import Sequence
from enum import IntEnum
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.read.cells import AgeLabel, age_in, figure_in, is_value, year_in
from fertifit.read.formats import Cells, Grid
from fertifit.read.names import column_named, quoted
from fertifit.read.structure.age_headings import column_of_age_headings
from fertifit.read.structure.runs import spelt_out
from fertifit.vocabulary import fold, measure_in, words
from fertifit_schemas.read_table import ReadOptions

HEADER_DEPTH = 200
"""Rows searched for a header. By judgement: far more than any preamble takes."""
MOST_CELLS = 400
"""Distinct cells that a line is judged by. By judgement: no table has more age groups."""


class Evidence(IntEnum):
    """Why a run of cells is taken for ages, from the weakest reason to the strongest."""

    NONE = 0
    COUNTING = 1  # 0, 1, 2 and on to 49 or more, which may be row numbers
    NAMED_ONLY = 2  # a header that says age, over numbers that step unevenly
    EVEN_STEPS = 3  # steps of 1 or 5 down a column, from an age between 10 and 30
    EVEN_STEPS_ACROSS = 4  # the same along a row
    LABELS = 5  # labels such as 15-19
    NAMED = 6  # a header that says age, over labels or even steps


class AgeAxis(NamedTuple):
    """Where the ages are: the position in the grid of their column or row, and its header."""

    direction: Literal["down", "across"]
    position: int
    name: str = ""
    strength: Evidence = Evidence.NAMED
    # Whether the ages head blocks, and have yet to be moved into a column at `position`.
    is_headings: bool = False


def find_age_axes(grid: Grid, options: ReadOptions) -> list[AgeAxis]:
    """The column that `age_column` names, or else the candidates, from the likeliest."""
    if options.age_column:
        return [_given_column(grid, options.age_column, options.header_row)]
    found = _candidates(grid, options)
    mothers = [axis for axis in found if not _is_of_fathers(axis.name)]
    if not mothers:
        raise _no_ages(grid, of_fathers=bool(found))
    best = _likeliest(grid, mothers)
    return [best, *sorted((a for a in mothers if a != best), key=lambda a: -a.strength)]


def _likeliest(grid: Grid, mothers: list[AgeAxis]) -> AgeAxis:
    strongest = max(axis.strength for axis in mothers)
    best = [axis for axis in mothers if axis.strength == strongest]
    best = [axis for axis in best if words.MOTHERS.found_in(axis.name)] or best
    columns = [axis for axis in best if axis.direction == "down" and not axis.is_headings]
    if len(columns) > 1 and columns[0][1:4] == (0, "", Evidence.EVEN_STEPS) and columns[1].name:
        del columns[0]  # R's row names, from the middle of a larger table
    if len(columns) > 1:
        return _one_of_twins(grid, columns)
    return (columns or best)[0]


def _candidates(grid: Grid, options: ReadOptions) -> list[AgeAxis]:
    """Every column that may hold ages, and the first row that may."""
    down = _down(grid, options.header_row or 0) if options.ages != "across" else []
    if grid.is_cube:
        return down
    across = _across(grid, options.header_row) if options.ages != "down" else []
    if across and across[0].strength == Evidence.LABELS:
        down = [
            axis._replace(strength=Evidence.NAMED_ONLY) if _is_under(grid, axis, *across) else axis
            for axis in down
        ]
    if options.ages != "across" and (stub := column_of_age_headings(grid)) is not None:
        # The column itself has ages on some rows only, so the headings take its rank.
        own = next(
            (axis for axis in down if axis.position == stub),
            AgeAxis("down", stub, "", Evidence.LABELS),
        )
        down = [a._replace(strength=Evidence.NAMED_ONLY) if a is own else a for a in down]
        strength = max(own.strength, Evidence.LABELS)
        down.append(AgeAxis("down", grid.width, own.name, strength, is_headings=True))
    return down + across


def _is_under(grid: Grid, column: AgeAxis, row: AgeAxis) -> bool:
    """Whether the column holds the figures of one of the row's ages, however like ages they are."""
    head, *cells = (each[column.position] for each in grid.rows[row.position : row.position + 50])
    return age_in(head) is not None and 2 * sum(map(is_value, cells)) > sum(map(bool, cells))


def _is_of_fathers(name: str) -> bool:
    return words.FATHERS.found_in(name) and not words.MOTHERS.found_in(name)


def _given_column(grid: Grid, name: str, header_row: int | None) -> AgeAxis:
    top = grid.rows[header_row - 1 : header_row] if header_row else grid.rows[:HEADER_DEPTH]
    # A number is a column's place: a cell that holds it is a figure, and no name.
    if name.isdecimal() and 1 <= int(name) <= grid.width:
        return AgeAxis("down", int(name) - 1)
    row = next((row for row in top if fold(name) in map(fold, row)), None)
    names = row or max(top, key=lambda row: sum(map(bool, row)), default=[])
    return AgeAxis("down", column_named(name, names, "/age_column"), name)


def names_ages(header: Cells) -> bool:
    """Whether the header says where the ages are, or is itself a run of ages."""
    return any(map(words.AGE.found_in, header)) or sum(map(bool, map(age_in, header))) > 3


def counts_columns(row: Cells) -> bool:
    """Whether the row reads 0, 1, 2, as pandas heads columns without names."""
    cells = [cell for cell in row if cell]
    return len(cells) > 1 and cells == [str(number) for number in range(len(cells))]


def _down(grid: Grid, start: int) -> list[AgeAxis]:
    axes = []
    rows = np.flatnonzero(grid.rows.filled() > 1)
    rows = rows[rows >= start - 1]
    if len(rows) and counts_columns(grid.rows[rows[0]]):
        rows = rows[1:]
    for position in range(grid.width):
        cells = grid.rows.column(position, rows)
        distinct = cells.distinct[:MOST_CELLS]
        counts = dict(zip(distinct, np.bincount(cells.codes)[:MOST_CELLS].tolist(), strict=True))
        labels, most = _ages_among(distinct)
        figures = [cell for cell in distinct if cell not in labels and figure_in(cell)]
        # Among age groups a year heads a block, and is no figure.
        has_groups = sum(not label.is_single for label in labels.values()) > 2
        others = sum(counts[cell] for cell in figures if not (has_groups and year_in(cell)))
        if not labels or others > 0.1 * sum(counts[cell] for cell in labels) + 1:
            continue
        above = [cell for cell in distinct[: distinct.index(next(iter(labels)))] if cell]
        named = [cell for cell in above if words.AGE.found_in(cell) and len(cell) < 100]
        name = (named or above or [""])[-1]
        times = sorted(counts[cell] for cell in labels)
        is_prose = all(label.rest for label in labels.values() if not label.is_bare)
        empty = len(cells) - cells.where(bool).sum()
        is_remark = words.REMARK.found_in(name) or 3 * empty > 2 * len(cells) > 20 * len(labels)
        if name == "births_age_unknown":
            continue
        if is_prose and is_remark and any(label.rest.count(" ") > 2 for label in labels.values()):
            continue  # notes that speak of ages
        is_even = times[-1] <= 2 * times[len(times) // 2]
        if strength := _strength(
            list(labels.values()), name, is_even, has_header=cells[0] not in labels
        ):
            strength = most if strength == Evidence.LABELS else strength
            axes.append(AgeAxis("down", position, name, strength))
    return axes


def _ages_among(cells: Cells) -> tuple[dict[str, AgeLabel], Evidence]:
    """The age of each of a line's distinct cells that has one, and the most that they can show.

    Numbers after a stem count for no more than bare ones: `R10` to `R49` may be regions.
    """
    spellings = spelt_out(cells)
    labels = {cell: label for cell in cells if (label := age_in(spellings.get(cell, cell)))}
    unsure = [labels[cell].first for cell in labels if " aged " in spellings.get(cell, "")]
    if not unsure or len(unsure) <= len(labels) - 3:
        return labels, Evidence.LABELS
    return labels, Evidence.COUNTING if 0 in unsure else Evidence.EVEN_STEPS


def _strength(labels: list[AgeLabel], name: str, is_even: bool, has_header: bool) -> Evidence:
    """Grade a column. `is_even` says that its ages all occur about equally often."""
    is_named = words.AGE.found_in(name)
    spelled = {label[:2] for label in labels if not label.is_bare}
    is_spelled = len(spelled) >= 2 or (is_named and len(spelled) == len(labels))
    # Durations and birth orders are written like ages, but stay low.
    if is_spelled and max(last or first or 0 for first, last in spelled) >= 14:
        return Evidence.NAMED if is_named else Evidence.LABELS
    ages = sorted({label.first or 0 for label in labels})
    measure = measure_in(name)
    steps_evenly = _steps_evenly(ages)
    if ages[-1] < 12:
        return Evidence.NONE
    if is_named and (measure not in ("rate", "other") or (steps_evenly and len(ages) > 4)):
        return Evidence.NAMED if steps_evenly else Evidence.NAMED_ONLY
    if measure or not steps_evenly or not is_even or words.CODE.found_in(name):
        return Evidence.NONE
    if 10 <= ages[0] <= 30:
        return Evidence.EVEN_STEPS
    # From 0 or 1 it may as well be a count of the rows.
    return (
        Evidence.COUNTING
        if ages[0] == 0 and ages[-1] >= 49 and (name or not has_header)
        else Evidence.NONE
    )


def _steps_evenly(ages: Sequence[int]) -> bool:
    """Whether most steps (70%) are of one year, or most are of five."""
    steps = Counter(later - earlier for earlier, later in pairwise(ages))
    return len(ages) >= 3 and max(steps[1], steps[5]) >= 0.7 * (len(ages) - 1)


def _across(grid: Grid, header_row: int | None) -> list[AgeAxis]:
    for position, row in enumerate(grid.rows[: header_row or HEADER_DEPTH]):
        checkpoint()
        if header_row and position < header_row - 3:
            continue
        cells = list(dict.fromkeys(row))[:MOST_CELLS]
        by_cell, most = _ages_among(cells)
        labels = list(by_cell.values())
        spelled = {label[:2] for label in labels if not label.is_bare}
        ages = [label.first or 0 for label in labels]
        figures = sum(figure_in(cell) is not None for cell in cells)
        if len(spelled) >= 3 and any((last or 0) >= 14 for _, last in spelled):
            strength = most
        elif (
            (_steps_evenly(ages) or _steps_evenly(ages[::-1]))
            and len(ages) >= max(figures - 1, 4)
            and (10 <= min(ages) <= 30 or (min(ages) == 0 and max(ages) >= 49))
        ):
            strength = Evidence.EVEN_STEPS_ACROSS if min(ages) else Evidence.COUNTING
        else:
            continue
        if any(any(map(is_value, below)) for below in grid.rows[position + 1 : position + 50]):
            above = grid.rows[position - 1][1:] if position else []
            name = next((cell for cell in (*above, *cells) if words.AGE.found_in(cell)), "")
            return [AgeAxis("across", position, name, strength)]
    return []


def _one_of_twins(grid: Grid, axes: list[AgeAxis]) -> AgeAxis:
    """Of columns that give the same ages, as a code and its label do, the most explicit."""
    lines = [grid.rows.column(axis.position) for axis in axes]
    spelt = (map(spelt_out(line.distinct[:MOST_CELLS]).get, line, line) for line in lines)
    cells = set(zip(*spelt, strict=True))
    rows = [row for row in cells if all(map(age_in, row))]
    columns = [{row[i] for row in rows} for i in range(len(axes))]
    if any(len(column) < len(rows) - 2 for column in columns) or not rows:
        names = [axis.name or f"column {axis.position + 1}" for axis in axes]
        raise InputError(
            f"More than one column could hold the mothers' ages: {quoted(names)}. Name the right "
            "one in `age_column`.",
            "/age_column",
        )

    firsts = [
        [label.first or label.last or 0 for label in filter(None, map(age_in, row))] for row in rows
    ]
    is_repeated = len({axis.name for axis in axes}) == 1 and not grid.is_cube
    if is_repeated and 2 * sum(max(ages) - min(ages) > 10 for ages in firsts) > len(rows):
        raise InputError(
            f"Columns {axes[0].position + 1} and {axes[1].position + 1} hold different ages. If "
            "the table is set in parts side by side, put one under the other; if not, name the "
            "mothers' ages in `age_column`.",
            "/age_column",
        )

    def detail(i: int) -> tuple[int, int, bool, bool]:
        labels = list(filter(None, map(age_in, {row[i] for row in cells})))
        groups = sum(not label.is_single for label in labels)
        spelled = sum(not label.is_bare for label in labels)
        is_code = words.CODE.found_in(axes[i].name) or columns[i] >= {"1", "2"}
        return groups, spelled, not is_code, not words.UPPER_AGE.found_in(axes[i].name)

    return axes[max(range(len(axes)), key=detail)]


def _no_ages(grid: Grid, of_fathers: bool) -> InputError:
    """The refusal that best explains why no ages were found."""
    if of_fathers:
        return InputError(
            "The only ages in the table are those of fathers. Send a table by age of mother, or "
            "name the column in `age_column` to read it all the same.",
            "/age_column",
        )
    header = max(grid.rows[:HEADER_DEPTH], key=lambda row: sum(map(bool, row)), default=[])
    names = [cell for cell in header if cell]
    if np.count_nonzero(grid.rows.filled()) == 1 and len(names) > 1:
        return InputError("The table has only one row. Send the header and the rows of figures.")
    if len(names) < 2:
        return InputError(
            "The table has only one column, but needs the mothers' ages and a figure for each. If "
            "the columns were not told apart, set `delimiter`.",
            "/delimiter",
        )
    return InputError(
        "No column or row holds the ages of mothers, so this is not fertility by age: crude birth "
        "rates and total fertility cannot be fitted. Send a table by age of mother or, if one of "
        f"these columns is the age, name it in `age_column`: {quoted(names)}.",
        "/age_column",
    )
