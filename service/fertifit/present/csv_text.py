"""One table of a result as CSV, written a column at a time."""

import codecs
import re
from functools import lru_cache
from typing import IO, Any

import msgspec

from fertifit.data import Values, as_cells
from fertifit.present.tables import Cells, Tidy

# A spreadsheet runs such a cell as a formula, unless it is a plain number.
_FORMULA = re.compile(r"(?![+-]\d+(?:[.,]\d+)?\Z)\s*[=+\-@]|[\t\r]")


def write_csv(file: IO[bytes], table: Tidy, *, excel: bool = False) -> None:
    """In UTF-8. Text that a spreadsheet would run as a formula gets an apostrophe before it.

    With `excel` it starts with a byte-order mark, without which Excel does not take it for UTF-8.
    """
    file.write(codecs.BOM_UTF8 * excel + b",".join(map(_text, table.columns)) + b"\r\n")
    # What the rows of a part repeat is written out once.
    columns = [
        cells if cells.places is None else Cells(as_cells(_texts(cells.values)), cells.places)
        for cells in table.columns.values()
    ]
    for rows in table.stretches():
        texts = (_texts(c.at(rows)) if c.places is None else c.at(rows).tolist() for c in columns)
        file.write(b"\r\n".join(map(b",".join, zip(*texts, strict=True))) + b"\r\n")


def _texts(values: Values) -> list[bytes]:
    if values.dtype.kind not in "fi":
        return list(map(lru_cache(maxsize=1000, typed=True)(_text), values.tolist()))
    # JSON has the shortest digits that give each number back, at ten times the speed of `csv`.
    return msgspec.json.encode(values.tolist())[1:-1].replace(b"null", b"").split(b",")


def _text(value: Any) -> bytes:
    if isinstance(value, bool):
        return b"TRUE" if value else b"FALSE"
    if not isinstance(value, str):
        return b"" if value is None else msgspec.json.encode(value)
    text = f"'{value}" if _FORMULA.match(value) else value
    is_quoted = any(mark in text for mark in ',"\r\n')
    return ('"' + text.replace('"', '""') + '"' if is_quoted else text).encode()
