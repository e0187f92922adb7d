"""Every table of a result in one JSON document, by column, for a caller who makes frames of them.

    {"about": ..., "summary": "the main figures, as text",
     "notices": [{"code", "message", "severity", "concerns"}],
     "tables": [{"name", "columns": [{"name", "key", "type", "values"}]}]}

`notices` has each kind once, and `concerns` names its schedules. `key` names the caller's column
that a column repeats, and those come first. `type` is number, integer, boolean or text, or null
where no value shows it.
"""

from typing import IO

import msgspec

from fertifit.data import Result, listed
from fertifit.present.reports import as_text, blocks_of, notices_of
from fertifit.present.tables import Cells, Tidy, outline_of, table_names, table_of

MOST_ROWS_SUMMARISED = 8
_TYPES = {str: "text", float: "number", int: "integer", bool: "boolean"}
_encode = msgspec.json.Encoder(enc_hook=vars).encode


def write_tables(file: IO[bytes], result: Result) -> None:
    """One table is held at a time, and of its text only a stretch of one column."""
    notices = notices_of(result, failures=True)
    head = {
        "about": getattr(result, "about", None),
        "summary": as_text(blocks_of(result), most_rows=MOST_ROWS_SUMMARISED),
        "notices": [vars(notice) | {"concerns": whom} for notice, whom in notices],
    }
    file.write(_encode(head)[:-1] + b',"tables":[')
    outline = outline_of(result)
    for number, name in enumerate(table_names(outline)):
        file.write(b"," * (number > 0) + _encode({"name": name})[:-1] + b',"columns":[')
        _write_columns(file, table_of(outline, name, names_files=False))
        file.write(b"]}")
    file.write(b"]}")


def _write_columns(file: IO[bytes], table: Tidy) -> None:
    keys = {column: key for key, column in table.key_columns.items()}
    for number, name in enumerate(dict.fromkeys([*keys, *table.columns])):
        cells = table.columns[name]
        head = {"name": name, "key": keys.get(name), "type": _type_of(cells)}
        file.write(b"," * (number > 0) + _encode(head)[:-1] + b',"values":[')
        for rows in table.stretches():
            file.write(b"," * (rows.start > 0) + _encode(listed(cells.at(rows)))[1:-1])
        file.write(b"]}")


def _type_of(cells: Cells) -> str | None:
    """The widest of its values' types."""
    values = cells.values if cells.values.dtype == object else cells.values[:1]
    kinds = set(map(type, values.tolist()))
    return next((name for kind, name in _TYPES.items() if kind in kinds), None)
