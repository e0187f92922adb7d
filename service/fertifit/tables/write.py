"""Responses as tidy CSV tables and as xlsx workbooks."""

import csv
import io
import re
from collections.abc import Iterator
from datetime import datetime
from itertools import chain
from typing import Any

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.tables.write_parts import Cell, Part, Record, Responses, parts_in, scalars

WARNINGS = "warnings"
ROWS_IN_A_SHEET = 1_048_576
# A spreadsheet runs such a cell as a formula, unless it is a plain number.
_FORMULA = re.compile(r"(?![+-]\d+(?:[.,]\d+)?\Z)\s*[=+\-@]|[\t\r]")


def to_csv(response: Responses, table: str | None = None) -> str:
    """One table of a response, by default its main one.

    Each row lists the codes of its warnings; their messages stand once, on a result's first row.
    Text that a spreadsheet would run as a formula gets an apostrophe before it.
    """
    parts = parts_in(response)
    names = _names(parts)
    if table is not None and table not in names:
        raise InputError(f"There is no such table. Choose from {', '.join(names)}.", "/table")
    name = table or names[0]
    columns = _columns(parts, name)
    if name != WARNINGS:
        columns += [WARNINGS, "warning_messages"]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_csv_cell, columns))
    for record in _records(parts, name) if name == WARNINGS else _warned_records(parts, name):
        writer.writerow([_csv_cell(record.get(column)) for column in columns])
    return text.getvalue()


def to_xlsx(response: Responses) -> bytes:
    """A workbook with one sheet for each table of a response, the warnings among them."""
    from xlsxwriter import Workbook

    parts, file = parts_in(response), io.BytesIO()
    with Workbook(file, {"constant_memory": True}) as workbook:
        # A fixed date, so that the same request gives the same bytes.
        workbook.set_properties({"created": datetime(2000, 1, 1)})
        heading = workbook.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EEF4"})
        # The text format keeps a label such as =1+1 as text even after the cell is edited.
        text = workbook.add_format({"num_format": "@"})
        for name in _names(parts):
            sheet, columns = workbook.add_worksheet(name), _columns(parts, name)
            widths = [max(len(column), 9) for column in columns]
            for place, column in enumerate(columns):
                sheet.write_string(0, place, column, heading)
            for row, record in enumerate(_records(parts, name), 1):
                if row >= ROWS_IN_A_SHEET:
                    raise InputError(f"The table `{name}` is too long for a sheet. Ask for CSV.")
                for place, value in enumerate(map(record.get, columns)):
                    if isinstance(value, str):
                        _write_text(sheet, row, place, value, text)
                        widths[place] = max(widths[place], min(len(value), 80))
                    elif value is not None:
                        sheet.write(row, place, value)
            for place, width in enumerate(widths):
                sheet.set_column(place, place, width + 2)
            sheet.freeze_panes(1, 0)
    return file.getvalue()


def _write_text(sheet: Any, row: int, column: int, text: str, text_format: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes such a string for its own markup, but escapes the pieces of one.
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], text_format)
    else:
        # Excel shows a long cell in the text format as ###.
        sheet.write_string(row, column, text, text_format if len(text) < 256 else None)


def _names(parts: list[Part]) -> list[str]:
    filled = (name for part in parts for name, rows in part.tables.items() if rows)
    return [*dict.fromkeys(filled), WARNINGS]


def _rows_of(part: Part, name: str) -> Iterator[Record]:
    checkpoint()
    rows = part.notices if name == WARNINGS else part.tables.get(name, ())
    return (part.keys | scalars(row) for row in rows)


def _records(parts: list[Part], name: str) -> Iterator[Record]:
    return chain.from_iterable(_rows_of(part, name) for part in parts)


def _columns(parts: list[Part], name: str) -> list[str]:
    """Keys come first. The rows of one part are alike, so its first row names them all."""
    if name == WARNINGS:
        return [*dict.fromkeys(key for part in parts for key in part.keys), "code", "message"]
    firsts = (next(_rows_of(part, name), {}) for part in parts)
    return list(dict.fromkeys(chain.from_iterable(firsts)))


def _warned_records(parts: list[Part], name: str) -> Iterator[Record]:
    """A schedule that failed keeps one row. Warnings about the whole go with the first part."""
    general = [notice for part in parts if not part.keys for notice in part.notices]
    for part in parts:
        rows = iter([part.keys]) if part.failed else _rows_of(part, name)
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
