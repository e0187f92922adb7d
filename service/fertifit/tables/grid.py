"""The one shape that every format is brought to: rows of text."""

import re
import unicodedata
from dataclasses import dataclass, field

from fertifit.core.errors import InputError
from fertifit.core.notices import Notice
from fertifit.tables.limits import TableLimits, check_columns
from fertifit.tables.words import fold

_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\xad]")


@dataclass
class Grid:
    """Stripped cells, in rows of one length. Row `i` is row `i + 1` of the file."""

    rows: list[list[str]]
    format: str
    encoding: str | None = None
    delimiter: str | None = None
    # Titles that the format keeps outside the table.
    titles: list[str] = field(default_factory=list)
    # True where the format itself makes the first row the header and the last column the values.
    is_cube: bool = False
    # How many fields each row had before padding, where a delimiter decided that.
    lengths: list[int] | None = None
    notices: list[Notice] = field(default_factory=list)

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0


def padded(rows: list[list[str]], limits: TableLimits) -> list[list[str]]:
    width = max(map(len, rows), default=0)
    check_columns(width)
    limits.check_cells(max(width, 1) * len(rows))
    for row in rows:
        if len(row) < width:
            row += [""] * (width - len(row))
    return rows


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
    """1.234 could pass for a thousand and more; 1.2340 cannot."""
    return figure + "0" if figure[-4:-3] == "." and figure[-3:].isdigit() else figure


def tidied(text: str) -> str:
    """Without the differences that cannot be seen: loose accents, and marks of no width."""
    return text if text.isascii() else unicodedata.normalize("NFC", _INVISIBLE.sub("", text))


def quoted(texts: list[str], most: int = 8) -> str:
    """A short list for a message."""
    shown = ", ".join(f"'{text[:60]}'" for text in texts[:most])
    return shown + (f" and {len(texts) - most} more" if len(texts) > most else "")


def position_of(name: str, names: list[str]) -> int | None:
    """Where an option's name, or number from 1, stands among the names."""
    for spelling in (str, fold):
        if spelling(name) in (spelled := [spelling(known) for known in names]):
            return spelled.index(spelling(name))
    return int(name) - 1 if name.isdecimal() and 1 <= int(name) <= len(names) else None


def column_named(name: str, names: list[str], pointer: str) -> int:
    if (position := position_of(name, names)) is not None:
        return position
    on_offer = quoted([known for known in names if known], most=20) or "none has a name"
    raise InputError(
        f"There is no such column. Give its number, 1 to {len(names)}, or its name: {on_offer}.",
        pointer,
    )
