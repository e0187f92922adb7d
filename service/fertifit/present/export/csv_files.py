"""One table of a response as CSV."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator
from typing import IO

from fertifit.core.spreading import spread
from fertifit.present.export.parts import Cell, scalars
from fertifit.present.export.responses import Responses, parts_in
from fertifit.present.export.tidy import MESSAGES, WARNINGS, Table, WarnedPart, table_of

# The rows of one task. Writing figures as text takes as long as finding them, so it is spread too.
ROWS_TOGETHER = 10_000
# A spreadsheet runs such a cell as a formula, unless it is a plain number.
_FORMULA = re.compile(r"(?![+-]\d+(?:[.,]\d+)?\Z)\s*[=+\-@]|[\t\r]")


def to_csv(response: Responses, table: str | None = None, *, excel: bool = False) -> str:
    """One table of a response as CSV text.

    Each row lists the codes of its warnings; their messages stand once, on a result's first row.
    Text that a spreadsheet would run as a formula gets an apostrophe before it.

    Args:
        response: A result of any operation, or several of one kind.
        table: The table's name, such as `summary` or `warnings`; by default the main table.
        excel: Start with a byte-order mark, without which Excel does not take the file for UTF-8.

    Raises:
        InputError: If there is no such table. It lists those that there are.
    """
    file = io.BytesIO()
    write_csv(file, table_of(parts_in(response), table), excel=excel)
    return file.getvalue().decode()


def write_csv(file: IO[bytes], table: Table, *, excel: bool = False) -> None:
    """As `to_csv`, in UTF-8, a few parts at a time."""
    columns = [*table.columns, *(() if table.name == WARNINGS else (WARNINGS, MESSAGES))]
    header = _lines(columns, [({}, {}, [{column: column for column in columns}])])
    file.write(codecs.BOM_UTF8 * excel + header)
    tasks = ((columns, some) for some in _in_groups(table.warned_parts()))
    for lines in spread(_lines, tasks, -(-table.length // ROWS_TOGETHER)):
        file.write(lines)


def _in_groups(parts: Iterable[WarnedPart]) -> Iterator[list[WarnedPart]]:
    group, rows = [], 0
    for part in parts:
        group.append(part)
        if (rows := rows + len(part[2])) >= ROWS_TOGETHER:
            yield group
            group, rows = [], 0
    yield group


def _lines(columns: list[str], parts: list[WarnedPart]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    for shared, messages, items in parts:
        # Column by column, since there may be millions of rows, mostly of the same few objects.
        records = list(map(scalars, items))
        first = records[0] = records[0] | messages
        writer.writerows(
            zip(
                *(
                    _csv_cells([record.get(column, shared.get(column)) for record in records])
                    if column in first
                    else [_csv_cell(shared.get(column))] * len(records)
                    for column in columns
                ),
                strict=True,
            )
        )
    return text.getvalue().encode()


def _csv_cells(values: list[Cell]) -> Iterable[Cell]:
    return values if {str, bool}.isdisjoint(map(type, values)) else map(_csv_cell, values)


def _csv_cell(value: Cell) -> Cell:
    if isinstance(value, str):
        return f"'{value}" if _FORMULA.match(value) else value
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    return value
