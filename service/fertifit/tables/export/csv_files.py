"""One table of a response as CSV."""

import csv
import io
import re

from fertifit.tables.export.parts import Cell, Responses, parts_in
from fertifit.tables.export.tidy import MESSAGES, WARNINGS, table_of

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
    chosen = table_of(parts_in(response), table)
    columns = [*chosen.columns, *(() if chosen.name == WARNINGS else (WARNINGS, MESSAGES))]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_csv_cell, columns))
    for record in chosen.warned_records():
        writer.writerow([_csv_cell(record.get(column)) for column in columns])
    return "\N{BYTE ORDER MARK}" * excel + text.getvalue()


def _csv_cell(value: Cell) -> Cell:
    if isinstance(value, str):
        return f"'{value}" if _FORMULA.match(value) else value
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    return value
