"""Tells a file's format from its content, and opens it."""

import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Callable
from functools import partial

from fertifit.core.errors import InputError
from fertifit.tables.decoding import decode
from fertifit.tables.delimited import text_grid
from fertifit.tables.grid import Grid
from fertifit.tables.json_tables import json_grid
from fertifit.tables.limits import TableLimits
from fertifit.tables.pc_axis import is_pc_axis, pc_axis_grid
from fertifit.tables.workbooks import workbook_sheets
from fertifit_schemas.read_table import ReadOptions

Sheets = dict[str, Callable[[], Grid]]
MOST_MEMBERS = 2000

_UNPACKING_ERRORS = (
    OSError, EOFError, ValueError, RuntimeError, OverflowError,
    zipfile.BadZipFile, zlib.error,
)  # fmt: skip
_SEND_INSTEAD = "Save the table as CSV or xlsx."


def open_file(data: bytes, options: ReadOptions, limits: TableLimits) -> Sheets:
    """A loader for each table in the file. A file of one table has the one name ''."""
    limits.check_size(len(data))
    if data.startswith(b"\x1f\x8b"):
        data = _gunzip(data, limits)
    if data.startswith(b"PK\x03\x04"):
        return _open_zip(data, options, limits)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return workbook_sheets(data, limits)
    return {"": partial(_text_file, data, options, limits)}


def _text_file(data: bytes, options: ReadOptions, limits: TableLimits) -> Grid:
    if data.startswith(b"%PDF"):
        raise InputError(f"The file is a PDF. {_SEND_INSTEAD}")
    text, encoding, notices = decode(data, options.encoding)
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
    grid.encoding = encoding
    grid.notices += notices
    return grid


def _damaged() -> InputError:
    return InputError("The file is packed, but damaged, cut short or locked. Save it again.")


def _gunzip(data: bytes, limits: TableLimits) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            unpacked = file.read(limits.unpacked_size + 1)
    except _UNPACKING_ERRORS:
        raise _damaged() from None
    limits.check_unpacked_size(len(unpacked))
    return unpacked


def _open_zip(data: bytes, options: ReadOptions, limits: TableLimits) -> Sheets:
    members = _unzip(data, limits)
    if {"[Content_Types].xml", "xl/workbook.xml", "content.xml"} & set(members):
        return workbook_sheets(data, limits)
    return {
        name: partial(_text_file, content, options, limits)
        for name, content in members.items()
        if content and not name.startswith("__MACOSX")
    }


def _unzip(data: bytes, limits: TableLimits) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = archive.infolist()
            if len(entries) > MOST_MEMBERS:
                raise InputError(f"The zip holds over {MOST_MEMBERS:,} files. Send one table.")
            limits.check_unpacked_size(sum(entry.file_size for entry in entries))
            members = {}
            for entry in entries:
                if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise _damaged()
                # Reading stops at the declared size, and a size that lies fails the checksum.
                with archive.open(entry) as member:
                    members[entry.filename] = member.read(entry.file_size + 1)
            return members
    except InputError:
        raise
    except _UNPACKING_ERRORS:
        raise _damaged() from None
