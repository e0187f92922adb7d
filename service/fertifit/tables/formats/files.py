"""Tells a file's format from its content, and opens it."""

import re
from dataclasses import replace
from functools import partial

from fertifit.core.errors import InputError
from fertifit.tables.formats.archives import gunzip, unzip
from fertifit.tables.formats.decoding import decode
from fertifit.tables.formats.delimited import text_grid
from fertifit.tables.formats.grid import Grid, Sheets
from fertifit.tables.formats.json_tables import json_grid
from fertifit.tables.formats.pc_axis import is_pc_axis, pc_axis_grid
from fertifit.tables.formats.workbooks import workbook_sheets
from fertifit.tables.limits import TableLimits
from fertifit_schemas.read_table import ReadOptions

_SEND_INSTEAD = "Save the table as CSV or xlsx."


def open_file(data: bytes, options: ReadOptions, limits: TableLimits) -> Sheets:
    """A loader for each table in the file. A file of one table has the one name ''."""
    limits.check_size(len(data))
    if data.startswith(b"\x1f\x8b"):
        data = gunzip(data, limits)
    if data.startswith(b"PK\x03\x04"):
        return _open_zip(data, options, limits)
    if data.startswith(b"\xd0\xcf\x11\xe0"):  # xls
        return workbook_sheets(data, limits)
    return {"": partial(_text_file, "", data, options, limits)}


def _open_zip(data: bytes, options: ReadOptions, limits: TableLimits) -> Sheets:
    """xlsx and ods are zips too, and are known by the names of their parts."""
    members = unzip(data, limits)
    if {"[Content_Types].xml", "xl/workbook.xml", "content.xml"} & set(members):
        return workbook_sheets(data, limits)
    return {
        name: partial(_text_file, name, content, options, limits)
        for name, content in members.items()
        if content and not name.startswith("__MACOSX")
    }


def _text_file(name: str, data: bytes, options: ReadOptions, limits: TableLimits) -> Grid:
    if data.startswith(b"%PDF"):
        raise InputError(f"The file is a PDF. {_SEND_INSTEAD}")
    text, encoding, report = decode(data, options.encoding)
    # A table copied from Markdown may bring its code fence along.
    text = re.sub(r"(?m)^```\w*$", "", text)
    start = text.lstrip()[:200]
    if not start:
        raise InputError("The file is empty. Send a table of fertility by age of mother.")
    if re.match(r"<(\?xml|!doctype|html|table|head|meta)", start, re.IGNORECASE):
        raise InputError(f"The file is a web page or XML, whatever its name says. {_SEND_INSTEAD}")
    if re.match(r'\{\s*["}]|\[\s*[{\[\]]', start):
        grid = json_grid(text, limits)
    elif is_pc_axis(text):
        grid = pc_axis_grid(text, limits)
    else:
        grid = text_grid(text, options.delimiter, limits)
    return replace(grid, name=name, encoding=encoding).reporting(report)
