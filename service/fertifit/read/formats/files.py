"""Tells a file's format from its content, measures it, and opens it."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from fertifit.core.errors import InputError
from fertifit.read.formats import measuring
from fertifit.read.formats.archives import gunzip, unzip
from fertifit.read.formats.binary import Workbook, is_workbook, parquet_sheets, survey
from fertifit.read.formats.described import is_pc_axis, json_sheets, pc_axis_grid
from fertifit.read.formats.foreign import SAVE_INSTEAD, refuse_foreign
from fertifit.read.formats.grid import Grid, Loader, Sheets
from fertifit.read.formats.text import decode, delimiter_of, encoding_of, start_of, text_grid
from fertifit.tables import TableLimits
from fertifit_schemas.read_table import ReadOptions

_GZIP, _ZIP, _XLS, _PARQUET = b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1\x15"
MOST_PACKED_MEMBERS = 20
"""Workbooks and the like in one zip. By judgement: each is opened by a process of its own."""


def open_file(data: bytes | Grid, options: ReadOptions, limits: TableLimits) -> Sheets:
    """A loader for each table in the file. A file of one table has the one name ''."""
    if isinstance(data, Grid):
        # It is in memory already, so the limits have nothing to guard.
        return {"": Loader(0, lambda: data)}
    limits.check_size(len(data))
    sheets = _open(data, options, limits, is_member=False)
    return {name: _amended(loader, partial(replace, name=name)) for name, loader in sheets.items()}


def _open(data: bytes, options: ReadOptions, limits: TableLimits, is_member: bool) -> Sheets:
    """Of a zip's member, nothing is parsed and kept until it is asked for: there may be many."""
    if data.startswith(_GZIP):
        data = gunzip(data, limits.unpacked_size)
        limits.check_unpacked_size(len(data))
    refuse_foreign(data)
    if data.startswith(_PARQUET) or data[:4] == data[-4:] == _PARQUET[:4]:
        return parquet_sheets(data, limits)
    if data.startswith(_XLS):
        return Workbook(data, {}, limits).sheets(load_now=not is_member)
    if not data.startswith(_ZIP):
        return _open_text(data, options, limits, is_member)
    members = unzip(data, limits)
    # xlsx and ods are zips too.
    if is_workbook(members):
        surveyed = survey(members, limits)
        del members
        return Workbook(data, surveyed, limits).sheets(load_now=not is_member)
    if is_member:
        raise InputError("The file is a zip within a zip. Unpack it, and send the table.")
    return _open_members(members, options, limits)


def _open_members(members: dict[str, bytes], options: ReadOptions, limits: TableLimits) -> Sheets:
    """The tables of a zip, named `file`, or `file/sheet` if the file has sheets."""
    members = {n: data for n, data in members.items() if data and not n.startswith("__MACOSX")}
    packed = sum(data.startswith((_GZIP, _ZIP, _XLS, _PARQUET)) for data in members.values())
    if packed > MOST_PACKED_MEMBERS:
        raise InputError(
            f"The zip holds over {MOST_PACKED_MEMBERS} workbooks or packed files. Send one table."
        )
    # Packed members share what is left of the limit, or each level would multiply it.
    left = limits.unpacked_size - sum(map(len, members.values()))
    shared = replace(limits, unpacked_size=left // packed) if packed else limits
    sheets = {}
    for file, data in members.items():
        try:
            found = _open(data, options, shared, is_member=True)
        except InputError as error:
            found = {"": Loader.refusing(error)}
        for sheet, loader in found.items():
            # A lone workbook is as if it had been sent itself.
            name = file if not sheet else sheet if len(members) == 1 else f"{file}/{sheet}"
            sheets[name] = loader
    return sheets


def _open_text(data: bytes, options: ReadOptions, limits: TableLimits, is_member: bool) -> Sheets:
    limits.check_text_size(len(data))
    encoding, report = encoding_of(data, options.encoding)
    measuring.check_wide_characters(data, encoding, limits)
    start = start_of(data, encoding)
    opening = start.lstrip()[:200]
    if not opening and not decode(data, encoding).strip():
        raise InputError("The file is empty. Check that it was saved, and is the one you meant.")
    if re.match(r"<(\?xml|!doctype|html|table|head|meta)", opening, re.IGNORECASE):
        raise InputError(f"The file is a web page or XML, whatever its name says. {SAVE_INSTEAD}")
    text = partial(decode, data, encoding)
    if re.match(r'\{\s*["}]|\[\s*[{\[\]]', opening):
        cells = measuring.json_cells(data, limits)
        if is_member:
            sheets: Sheets = {"": Loader(cells, lambda: _only(json_sheets(text(), limits)))}
        else:
            sheets = json_sheets(text(), limits)
    elif is_pc_axis(start):
        cells = measuring.pc_axis_cells(data, limits)
        dash_is_nil = options.dash != "missing"
        sheets = {"": Loader(cells, lambda: pc_axis_grid(text(), dash_is_nil, limits))}
    else:
        mark = delimiter_of(start, options.delimiter)
        cells = measuring.delimited_cells(data, mark, limits)
        sheets = {"": Loader(cells, lambda: text_grid(text(), mark, limits))}
    return {
        name: _amended(loader, lambda grid: replace(grid, encoding=encoding).reporting(report))
        for name, loader in sheets.items()
    }


def _amended(loader: Loader, amend: Callable[[Grid], Grid]) -> Loader:
    return Loader(loader.cells, lambda: amend(loader()))


def _only(sheets: Sheets) -> Grid:
    if len(sheets) > 1:
        raise InputError("The JSON-stat file holds several datasets. Send it outside the zip.")
    return next(iter(sheets.values()))()
