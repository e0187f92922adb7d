"""The one shape that every format is brought to: rows of text."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple, NoReturn, Self

from fertifit.core.arrays import Indices
from fertifit.core.errors import InputError
from fertifit.read.formats.coded import CodedRows
from fertifit.read.report import Reported

_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\xad]")
# Composing takes time with the square of a run of accents, so runs are taken in pieces.
_ACCENTED = re.compile(r"[A-Za-z]?[^\0-\x7f]{1,200}")


class Unit(NamedTuple):
    """A unit that a format declares: its words, and how many persons a count of 1 stands for."""

    text: str
    multiplier: float = 1


@dataclass(frozen=True, eq=False)
class Grid(Reported):
    """One table of a file, as text.

    Attributes:
        rows: Stripped cells, in rows of one length. Row `i` is row `i + 1` of the file.
        format: `text`, `workbook`, `json`, `json-stat`, `pc-axis`, `parquet` or `frame`.
        name: Of the sheet, or of the file in a zip; empty if the file is one table.
        encoding: Of a format that is text.
        delimiter: Of delimited text, by its name in `DELIMITERS` if it has one.
        titles: Titles that the format keeps outside the table.
        is_cube: Whether the format makes the first row the header and the last column the values.
        lengths: How many fields each row had before padding, where a delimiter decided that.
        notes: Notes that the format keeps outside the table.
        units: The declared unit of the figures under each label; under '', that of all figures.
        totals: For the name of a column, the label that the format declares to be its total.
        defect: A fault of the file, which is the cause to give if the table cannot be read.
    """

    rows: CodedRows
    format: str
    name: str = ""
    encoding: str | None = None
    delimiter: str | None = None
    titles: Sequence[str] = ()
    is_cube: bool = False
    lengths: Indices | None = None
    notes: Sequence[str] = ()
    units: Mapping[str, Unit] = field(default_factory=dict)
    totals: Mapping[str, str] = field(default_factory=dict)
    defect: str | None = None

    @property
    def width(self) -> int:
        """The number of columns."""
        return self.rows.width


@dataclass(frozen=True)
class Loader:
    """A table that has been measured, but not yet parsed. Calling it gives its grid.

    Attributes:
        cells: About as many as it has, and not more than the limit.
        load: Parses it.
    """

    cells: int
    load: Callable[[], Grid]

    def __call__(self) -> Grid:
        return self.load()

    @classmethod
    def refusing(cls, error: InputError) -> Self:
        """A table that cannot be read, which is no reason to refuse the others of its file."""
        kind, detail, pointers = type(error), error.detail, error.pointers

        # The error itself would keep all that its traceback refers to in memory.
        def refuse() -> NoReturn:
            raise kind(detail, *pointers)

        return cls(0, refuse)


Sheets = Mapping[str, Loader]
"""A loader for each table of a file, by name, so that only those that are wanted are parsed."""


@contextmanager
def refusing_on(faults: tuple[Any, ...], message: str) -> Iterator[None]:
    """Lay these errors to the file. A refusal, which is a `ValueError` too, keeps its own words."""
    try:
        yield
    except InputError:
        raise
    except faults:
        raise InputError(message) from None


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
    if text.isascii():
        return text
    text = _INVISIBLE.sub("", text)
    if unicodedata.is_normalized("NFC", text):
        return text
    return _ACCENTED.sub(lambda run: unicodedata.normalize("NFC", run[0]), text)
