"""Sorts a grid's rows into header, body, and the titles and notes around them."""

import re
from array import array
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fertifit.core.arrays import Indices
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code
from fertifit.read.cells import age_in
from fertifit.read.formats import Cells, Grid
from fertifit.read.report import Report, Reported
from fertifit.read.structure.age_axis import AgeAxis
from fertifit.read.structure.blocks import Blocks, Headings, with_parents
from fertifit.read.structure.layouts import (
    MOST_HEADER_ROWS,
    AgesAcross,
    AgesDown,
    Layout,
    row_text,
)
from fertifit.vocabulary import words

# An age and figures in one cell: a row of data that was written with another delimiter.
_STRAY_ROW = re.compile(r"[\d<+–-]{2,5}[,;\t |][\d.,;\t |]*\d")


@dataclass(frozen=True, eq=False)
class SortedRows(Reported):
    """The part that each row plays. Rows go by their position in the grid.

    Attributes:
        header: The rows that name the columns, from the top.
        body: The rows of data.
        sections: For each row of the body, the headings of the block that it stands in.
        titles: The text above the body, from the top.
        notes: The text within and below the body.
    """

    header: Sequence[int]
    body: Indices
    sections: Sequence[Headings]
    titles: Sequence[str]
    notes: Sequence[str] = ()


def sort_rows(grid: Grid, axis: AgeAxis, header_row: int | None) -> SortedRows:
    """Sort the rows of the first table around the axis. `header_row` is the caller's option."""
    if grid.is_cube:
        body = np.arange(1, len(grid.rows))
        return SortedRows([0], body, [()] * len(body), grid.titles, report=grid.report)
    if axis.direction == "down":
        return _walk(grid, AgesDown.around(grid, axis.position, header_row), header_row)
    return _walk(grid, AgesAcross.around(grid, axis.position), header_row)


def _walk(grid: Grid, layout: Layout, header_row: int | None) -> SortedRows:
    rows, report = grid.rows, grid.report
    first = layout.first_row(header_row)
    header = layout.header(first, header_row)
    names = [rows[i] for i in header]
    aside = [i for i in range(first) if i not in header and any(rows[i])]
    titles = [row_text(rows[i]) for i in aside]
    body = array("i")
    notes = []
    blocks = Blocks(_first_headings(layout, header, aside, first))
    is_plain = layout.plain_rows()
    for i in header:
        is_plain &= ~rows.like(i)
    # For each row, the next that needs a look of its own.
    places = np.arange(len(rows), dtype=np.int32)
    stops = np.minimum.accumulate(np.where(is_plain, len(rows), places)[::-1])[::-1]
    i = first
    while i < len(rows):
        checkpoint()
        if is_plain[i] and not blocks.is_waiting:
            run = places[i : stops[i]]
            blocks.add_run(len(run))
            body.frombytes(run.tobytes())
            i += len(run)
            continue
        row = rows[i]
        if layout.is_data(i) and row not in names:
            if label := layout.heading_in(row):
                blocks.add_totals(label)
            else:
                blocks.add_row(layout.restarts(row, body) if blocks.is_waiting else None)
            body.append(i)
        elif corner := _own_corner(row, names):
            aside.append(i)
            blocks.add_text(corner)
        elif any(row):
            if row not in names and _starts_table(layout, i, names):
                report += _other_table(rows, i)
                break
            aside.append(i)
            if row not in names:
                notes.append(row_text(row))
                blocks.add_text(layout.heading_of(row))
        i += 1
    report += Report.leaving_out("title_or_note", aside, (row_text(rows[i]) for i in aside))
    report += _stray_row(rows, [i for i in aside if rows[i] not in names])
    titles = [*grid.titles, *titles]
    sections = blocks.finished()
    if isinstance(layout, AgesAcross):
        sections = with_parents(sections, [layout.label_of(rows[i]) for i in body])
    return SortedRows(header, np.asarray(body), sections, titles, notes, report=report)


def _own_corner(row: Cells, header: Sequence[Cells]) -> str:
    """The name of a block, where it has the header again with that name in the first cell."""
    is_header = any(row[1:] == names[1:] and row[0] != names[0] for names in header)
    is_name = not words.AGE.found_in(row[0]) and not words.FATHERS.found_in(row[0])
    return row[0] if is_header and is_name and row.count("") < len(row) - 1 else ""


def _first_headings(layout: Layout, header: list[int], above: list[int], first: int) -> list[str]:
    """The text under the header. Titles count too, if each block repeats the header."""
    rows, last = layout.rows, max(header, default=-1)
    under = [i for i in above if i > last]
    for level in header:
        names, repeats = rows[level], first + np.flatnonzero(rows.like(level, start=1)[first:])
        if any(_own_corner(rows[i], [names]) for i in repeats.tolist()):
            return [names[0], *(layout.heading_of(rows[i]) for i in under)]
    is_repeated = bool(header and above) and rows.like(last)[first:].any()
    chosen = above if is_repeated else under or above[-1:]
    if not (is_repeated or under) and layout.heading_in(rows[first]):
        return []
    return [layout.heading_of(rows[i]) for i in chosen]


def _starts_table(layout: Layout, i: int, header: Sequence[Cells]) -> bool:
    below = range(len(layout.rows))[i + 1 : i + 1 + MOST_HEADER_ROWS]
    return layout.is_header(layout.rows[i], header) and any(map(layout.is_data, below))


def _other_table(rows: Sequence[Cells], start: int) -> Report:
    rest = [i for i in range(start, len(rows)) if any(rows[i])]
    return Report.leaving_out("other_table", rest, [row_text(rows[start])]) + Report.of(
        Code.OTHER_TABLE,
        f"Another table, with a different header, starts at row {start + 1} and was not read. "
        f"Set `header_row` to {start + 1} to read that one.",
    )


def _stray_row(rows: Sequence[Cells], notes: list[int]) -> Report:
    """Warn of the first title or note that looks like a row of data."""
    for i in notes:
        text = row_text(rows[i])
        if _STRAY_ROW.fullmatch(text) and age_in(re.split(r"[,;\t |]", text)[0]):
            return Report.of(
                Code.ROW_NOT_READ,
                f"Row {i + 1}, '{text[:40]}', looks like data but does not fit the table's "
                "columns, and was left out. Write it like the other rows.",
            )
    return Report()
