"""Spreadsheets, through calamine."""

import datetime
import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from fertifit.core.errors import InputError
from fertifit.tables.grid import Grid, cell_text
from fertifit.tables.limits import TableLimits

_CELL = re.compile(
    rb"""<(?:\w{1,20}:)?c\s[^<>]{0,200}?\br\s*=\s*["']([A-Za-z]+)(\d+)["'][^<>]{0,200}(?<!/)>"""
)


def check_extent(sheet_xml: bytes, limits: TableLimits) -> None:
    """Calamine sets aside memory for the whole rectangle, however few of its cells are filled."""
    places = _CELL.findall(sheet_xml)
    if places:
        letters = max({column.upper() for column, _ in places}, key=lambda c: (len(c), c))
        columns = sum((letter - 64) * 26**i for i, letter in enumerate(letters[:8][::-1]))
        limits.check_cells(columns * max(int(row[:12]) for _, row in places))


def workbook_sheets(data: bytes, limits: TableLimits) -> dict[str, Callable[[], Grid]]:
    """A loader for each sheet, the visible ones first."""
    with _damage_reported():
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [s for s in workbook.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
    sheets.sort(key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible)
    return {sheet.name: partial(_grid, workbook, sheet.name, limits) for sheet in sheets}


def _grid(workbook: CalamineWorkbook, name: str, limits: TableLimits) -> Grid:
    with _damage_reported():
        sheet = workbook.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (0, 0)
        limits.check_cells((last_row + 1) * (last_column + 1))
        cells = sheet.to_python(skip_empty_area=False)
    return Grid([[_text(cell) for cell in row] for row in cells], "workbook")


def _text(cell: object) -> str:
    return cell.isoformat()[:10] if isinstance(cell, datetime.date) else cell_text(cell)


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        # A panic in Rust arrives as a BaseException whose class cannot be imported.
        is_damage = isinstance(error, Exception) or type(error).__name__ == "PanicException"
        if isinstance(error, InputError) or not is_damage:
            raise
        raise InputError(
            "The workbook is damaged, or locked by a password. Save it again as xlsx or CSV."
        ) from None
