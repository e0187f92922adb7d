"""Writes the sheets of a workbook."""

import io
import math
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from functools import cache
from tempfile import TemporaryDirectory
from typing import Any

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.present.tables import (
    ABOUT,
    WARNINGS,
    Part,
    Results,
    Tidy,
    about_table,
    facts_of,
    outline_of,
    table_names,
    table_of,
)
from fertifit.present.workbooks.number_formats import format_of, format_of_column, numeric_keys
from fertifit.present.workbooks.overview import overview_of
from fertifit_schemas.common import About, Notice

ROWS_IN_A_SHEET = 1_048_576
"""Excel's limit."""
WIDEST = 90
_HEADING = {"bold": True, "bottom": 1, "bg_color": "#E8EEF4"}
# The indents keep a header clear of its filter's button, and text of the figure beside it.
_OVER_FIGURES, _TEXT = {"align": "right", "indent": 2}, {"align": "left", "indent": 1}
_LINE_HEIGHT = 15
_KEY = (
    "key",
    "how to read",
    "Rates are per woman. `tfr` is total fertility, and `lower` and `upper` bound an interval. The "
    "first sheet gives each warning in short; the sheet `warnings` has it in full, with the notes.",
)
Style = Callable[..., Any]


def to_xlsx(results: Results, read: Sequence[Notice] = (), about: About | None = None) -> bytes:
    """A workbook: a short `overview`, a sheet for each table of the result, and `about`.

    Args:
        results: One result, or several of one kind.
        read: The reader's notices. They join the result's own, unless they are among them.
        about: For a part of an answer, which has none, that of the whole.
    """
    outline, file = outline_of(results), io.BytesIO()
    outline.abouts = outline.abouts or ([about] if about else [])
    overview = overview_of(outline, read)
    carried = {notice.message for part in outline.parts for notice in part.notices}
    outline.add([Part({}, [n for n in read if n.message not in carried])])
    tables = [table_of(outline, name, warned=False) for name in table_names(outline)]
    for table in tables:
        if table.length >= ROWS_IN_A_SHEET:
            raise InputError(f"The table '{table.name}' is too long for a sheet. Ask for CSV.")
    with _workbook(file) as workbook:

        @cache
        def style(**properties: object) -> Any:
            return workbook.add_format({"valign": "top", **properties})

        numeric = numeric_keys(outline.parts)
        said = ((f"reader's {each.severity}", each.code, each.message) for each in read)
        for table in (overview, *tables, about_table([*facts_of(outline), *said, _KEY])):
            _write_table(workbook.add_worksheet(table.name), table, numeric, style)
    return file.getvalue()


@contextmanager
def _workbook(file: io.BytesIO) -> Iterator[Any]:
    """XlsxWriter's own block would pack all the sheets even on its way out of an interruption."""
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    with TemporaryDirectory(prefix="fertifit-") as folder:
        workbook = Workbook(file, {"constant_memory": True, "tmpdir": folder})
        # A fixed date, so that the same request gives the same bytes.
        workbook.set_properties({"created": datetime(2000, 1, 1)})
        try:
            yield workbook
            workbook.close()
        except FileCreateError as error:
            raise error.args[0] from None
        finally:
            for sheet in workbook.worksheets():
                # On a full disk, closing fails to write what is no longer wanted.
                with suppress(OSError):
                    sheet.row_data_fh.close()


def _write_table(sheet: Any, table: Tidy, numeric: Collection[str], style: Style) -> None:
    columns = list(table.columns)
    first = dict(zip(columns, next(table.rows(), ()), strict=False))
    whole = {column for name, column in table.key_columns.items() if name in numeric}
    formats = [format_of_column(column, columns) for column in columns]
    widths = [len(column) + 5 for column in columns]
    for place, column in enumerate(columns):
        is_figure = column in whole or type(first.get(column)) in (int, float)
        side = _OVER_FIGURES if is_figure else _TEXT
        _write_text(sheet, 0, place, column, style(**_HEADING, **side))
    # Messages are wrapped where they are what the sheet is for. Elsewhere rows stay one line high.
    wraps = table.name in (WARNINGS, ABOUT)
    # The text format keeps a label such as =1+1 as text even after the cell is edited, but Excel
    # shows a long cell in it as ###.
    short, long = style(num_format="@", text_wrap=wraps, **_TEXT), style(text_wrap=wraps, **_TEXT)
    figure = cache(lambda shown: style(num_format=shown))
    row = 0
    for row, record in enumerate(table.rows(), 1):
        checkpoint()
        if wraps and (longest := max(len(str(value)) for value in record)) > WIDEST:
            # Not every program fits a row to its wrapped text.
            sheet.set_row(row, _LINE_HEIGHT * min(math.ceil(longest / (WIDEST - 5)), 25))
        for place, value in enumerate(record):
            if isinstance(value, str) and columns[place] in whole:
                value = int(value) if value else None
            if value is None:
                continue
            if isinstance(value, str):
                _write_text(sheet, row, place, value, short if len(value) < 256 else long)
                width = min(len(value), WIDEST) + 1
            elif isinstance(value, bool):
                sheet.write_boolean(row, place, value, style(**_TEXT))
                width = len("FALSE")
            else:
                shown = format_of(value, formats[place])
                sheet.write_number(row, place, value, figure(shown))
                width = len(f"{value:,.0f}") + len(shown) if abs(value) < 1e11 else 9
            widths[place] = max(widths[place], width + 2)
    for place, width in enumerate(widths):
        sheet.set_column(place, place, width)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, row, len(columns) - 1)
    # Codes such as 01 are text on purpose.
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    sheet.set_landscape()
    sheet.repeat_rows(0)


def _write_text(sheet: Any, row: int, column: int, text: str, text_format: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes such a string for its own markup, but escapes the pieces of one.
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], text_format)
    else:
        sheet.write_string(row, column, text, text_format)
