"""The one shape that every format is brought to: rows of text."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from fertifit.tables.limits import TableLimits, check_columns
from fertifit.tables.report import Reported

Cells = Sequence[str]
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\xad]")


@dataclass(frozen=True, eq=False)
class Grid(Reported):
    """One table of a file, as text.

    Attributes:
        rows: Stripped cells, in rows of one length. Row `i` is row `i + 1` of the file.
        format: `text`, `workbook`, `json`, `json-stat` or `pc-axis`.
        name: Of the sheet, or of the file in a zip; empty if the file is one table.
        encoding: Of a format that is text.
        delimiter: Of delimited text, by its name in `DELIMITERS` if it has one.
        titles: Titles that the format keeps outside the table.
        is_cube: Whether the format makes the first row the header and the last column the values.
        lengths: How many fields each row had before padding, where a delimiter decided that.
    """

    rows: Sequence[Cells]
    format: str
    name: str = ""
    encoding: str | None = None
    delimiter: str | None = None
    titles: Sequence[str] = ()
    is_cube: bool = False
    lengths: Sequence[int] | None = None

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.rows[0]) if self.rows else 0


Sheets = Mapping[str, Callable[[], Grid]]
"""A loader for each table of a file, by name, so that only those that are wanted are parsed."""


def padded(rows: list[list[str]], limits: TableLimits) -> list[list[str]]:
    """The rows, with empty cells added to make them as long as the longest."""
    width = max(map(len, rows), default=0)
    check_columns(width)
    limits.check_cells(max(width, 1) * len(rows))
    return [row if len(row) == width else row + [""] * (width - len(row)) for row in rows]


def cell_text(value: object) -> str:
    """A typed cell as text that can be read back in one way only."""
    if value is None:
        return ""
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 1e15:
            return str(int(value))
        return with_plain_decimals(repr(value))
    return " ".join(tidied(str(value)).split())


def with_plain_decimals(figure: str) -> str:
    """Add a 0 to three decimals: 1.234 could be read as 1234, but 1.2340 cannot."""
    return figure + "0" if figure[-4:-3] == "." and figure[-3:].isdigit() else figure


def tidied(text: str) -> str:
    """The text with its accents composed, and without characters of no width."""
    return text if text.isascii() else unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
