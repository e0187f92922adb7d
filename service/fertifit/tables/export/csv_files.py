"""One table of a response as CSV."""

import csv
import io
import re
from collections.abc import Iterator

from fertifit.core.errors import InputError
from fertifit.tables.export.parts import Cell, Part, Record, Responses, parts_in
from fertifit.tables.export.tidy import WARNINGS, column_names, part_rows, records_of, table_names

# A spreadsheet runs such a cell as a formula, unless it is a plain number.
_FORMULA = re.compile(r"(?![+-]\d+(?:[.,]\d+)?\Z)\s*[=+\-@]|[\t\r]")


def to_csv(response: Responses, table: str | None = None) -> str:
    """One table of a response as CSV text.

    Each row lists the codes of its warnings; their messages stand once, on a result's first row.
    Text that a spreadsheet would run as a formula gets an apostrophe before it.

    Args:
        response: A result of any operation, or several of one kind.
        table: The table's name, such as `summary` or `warnings`; by default the main table.

    Raises:
        InputError: If there is no such table. It lists those that there are.
    """
    parts = parts_in(response)
    names = table_names(parts)
    if table is not None and table not in names:
        raise InputError(f"There is no such table. Choose from {', '.join(names)}.", "/table")
    name = table or names[0]
    columns = column_names(parts, name)
    if name != WARNINGS:
        columns += [WARNINGS, "warning_messages"]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_csv_cell, columns))
    for record in records_of(parts, name) if name == WARNINGS else _warned_records(parts, name):
        writer.writerow([_csv_cell(record.get(column)) for column in columns])
    return text.getvalue()


def _warned_records(parts: list[Part], name: str) -> Iterator[Record]:
    """A schedule that failed keeps one row. Warnings about the whole go with the first part."""
    general = [notice for part in parts if not part.keys for notice in part.notices]
    for part in parts:
        rows = iter([part.keys]) if part.failed else part_rows(part, name)
        if (first := next(rows, None)) is None:
            continue
        notices = dict.fromkeys((each.code, each.message) for each in [*part.notices, *general])
        codes: Record = {WARNINGS: " ".join(dict.fromkeys(code for code, _ in notices))}
        messages = " | ".join(f"{code}: {message}" for code, message in notices)
        general = []
        yield first | codes | {"warning_messages": messages}
        yield from (row | codes for row in rows)


def _csv_cell(value: Cell) -> Cell:
    if isinstance(value, str):
        return f"'{value}" if _FORMULA.match(value) else value
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    return value
