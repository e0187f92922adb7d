"""All the tables of a response as an xlsx workbook."""

import io
from datetime import datetime
from typing import Any

from fertifit.core.errors import InputError
from fertifit.tables.export.parts import Responses, parts_in
from fertifit.tables.export.tidy import table_names, table_of

ROWS_IN_A_SHEET = 1_048_576
"""Excel's limit."""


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
        for name in table_names(parts):
            table = table_of(parts, name)
            sheet, columns = workbook.add_worksheet(name), table.columns
            widths = [max(len(column), 9) for column in columns]
            for place, column in enumerate(columns):
                sheet.write_string(0, place, column, heading)
            for row, record in enumerate(table.records(), 1):
                if row >= ROWS_IN_A_SHEET:
                    raise InputError(f"The table '{name}' is too long for a sheet. Ask for CSV.")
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
