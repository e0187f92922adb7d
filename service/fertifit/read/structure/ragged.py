"""Rows that have more or fewer fields than their header."""

from dataclasses import replace

import numpy as np

from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.read.cells import age_in, figure_in, is_value
from fertifit.read.formats import Grid
from fertifit.read.report import Report
from fertifit.read.structure.body import SortedRows
from fertifit.vocabulary import words

_REMEDIES: dict[str | None, str] = {
    "comma": "If its numbers hold commas, put them in quotes or save with semicolons.",
    "space": "Mark empty cells with a dot, or save the table as CSV.",
}


def with_room_for_row_names(grid: Grid) -> Grid:
    """The grid with its header moved one column on, if R's write.table left out a name.

    R gives the column of row names no header, so the other names stand one column too early.
    """
    if grid.lengths is None:
        return grid
    lengths = grid.lengths.copy()
    filled = [i for i, length in enumerate(lengths[:200]) if length > 1]
    if len(filled) < 3 or {lengths[i] for i in filled[1:]} != {lengths[filled[0]] + 1}:
        return grid
    header, *body = (grid.rows[i] for i in filled)
    has_row_names = len({row[0] for row in body}) == len(body)
    if not has_row_names or not all(row[lengths[filled[0]]] for row in body):
        return grid
    # The other cause of a field too many is a decimal comma in a file of commas.
    named = next((c for c, name in enumerate(header[:-1]) if words.AGE.found_in(name)), None)
    if named is None or age_in(header[named]):
        is_shifted = grid.delimiter != "comma"
    else:
        is_shifted = all(_is_mothers_age(row[named + 1]) for row in body)
    if not is_shifted and body[0][0] != "1":
        return grid
    rows = grid.rows.with_cells([(filled[0], ["", *header[:-1]])])
    lengths[filled[0]] += 1
    return replace(grid, rows=rows, lengths=lengths)


def _is_mothers_age(cell: str) -> bool:
    label = age_in(cell)
    return label is not None and (not label.is_bare or 10 <= (label.first or 0) <= 60)


def check_lengths(grid: Grid, rows: SortedRows) -> Report:
    """Refuse a row whose cells may be in the wrong columns, and warn of such a header.

    The usual cause is a delimiter inside a figure or a name.
    """
    if grid.lengths is None:
        return Report()
    lengths, in_body = grid.lengths, grid.lengths[rows.body]
    usual = in_body[np.bincount(in_body)[in_body].argmax()]
    is_aligned = grid.delimiter == "space"
    expected = usual if is_aligned else max((lengths[i] for i in rows.header), default=usual)
    for i in rows.body[in_body != expected].tolist():
        row = grid.rows[i]
        is_long = lengths[i] > expected and any(map(figure_in, row[expected:]))
        is_short = is_aligned and 1 < lengths[i] < expected
        if is_long or (is_short and is_value(row[lengths[i] - 1])):
            remedy = _REMEDIES.get(grid.delimiter, "Correct the row, or set `delimiter`.")
            raise InputError(
                f"Row {i + 1} has {lengths[i]} fields where the table has {expected}, so its "
                f"figures cannot be matched to columns. {remedy}",
                "/delimiter",
            )
    longest = in_body.max()
    if expected > longest and any(any(grid.rows[i][longest:]) for i in rows.header):
        return Report.of(
            Code.HEADER_LONGER_THAN_ROWS,
            f"The header has {expected} fields but the rows have {longest}, so its names may "
            "stand over the wrong columns. Check how the columns were read.",
        )
    return Report()
