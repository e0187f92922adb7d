"""How large a file may be."""

from dataclasses import dataclass

from fertifit.core.errors import InputError

MEGABYTE = 1024 * 1024
# As many as a spreadsheet can have.
MOST_COLUMNS = 16_384
_BYTES_A_CELL = 32
"""Text allowed for each cell, on average. By judgement: the default limits stand in this ratio."""


@dataclass(frozen=True)
class TableLimits:
    """How much the reader takes on. Beyond a limit it raises `TableTooLargeError`.

    The defaults were set by judgement, at about ten times a whole file of the Human Fertility
    Database, which has 3 MB and 400,000 cells.

    Attributes:
        size: Bytes of the file as it is sent.
        unpacked_size: Bytes of a gzip, a zip or a workbook once it is unpacked.
        cells: Rows times columns, over all the sheets that are read.
        workbook_seconds: The time that opening a workbook or a Parquet file may take. A slower one
            is refused as damaged.
        rows: The figures by age that are left after `select`, if the answer's size is to be
            bounded. Births, women and a rate of one age count as one.
    """

    size: int = 32 * MEGABYTE
    unpacked_size: int = 128 * MEGABYTE
    cells: int = 4_000_000
    workbook_seconds: float = 30
    rows: int | None = None

    @property
    def text_size(self) -> int:
        """The bytes of text in a file's cells, which a small packed file could have in excess."""
        return max(self.size, _BYTES_A_CELL * self.cells)

    def check_size(self, size: int) -> None:
        """Refuse a file of too many bytes."""
        _check(size, self.size, "The file has more than {:,} bytes")

    def check_unpacked_size(self, size: int) -> None:
        """Refuse a file that unpacks to too many bytes."""
        _check(size, self.unpacked_size, "The file unpacks to more than {:,} bytes")

    def check_text_size(self, size: int) -> None:
        """Refuse a table whose cells hold too much text."""
        _check(size, self.text_size, "The table's text takes more than {:,} bytes")

    def check_cells(self, cells: int) -> None:
        """Refuse a table of too many cells."""
        _check(cells, self.cells, "The table spans more than {:,} cells")


def check_columns(columns: int) -> None:
    """Refuse a table that is wider than any spreadsheet."""
    if columns > MOST_COLUMNS:
        raise TableTooLargeError(
            f"The table has more than {MOST_COLUMNS:,} columns. Check that its lines end as they "
            "should, or lay it out with one row for each figure."
        )


class TableTooLargeError(InputError):
    """A file beyond one of the limits."""


class TooManyRowsError(TableTooLargeError):
    """A table that can be read, but of which too much was selected."""

    def __init__(self, rows: int, limit: int) -> None:
        detail = f"The file holds {rows:,} rows; the limit is {limit:,}. Choose some with `select`."
        super().__init__(detail, "/select")
        self.rows = rows


def _check(amount: int, limit: int, fault: str) -> None:
    if amount > limit:
        remedy = "Export only the regions and years you need, or raise the limit."
        raise TableTooLargeError(f"{fault.format(limit)}, which is the limit. {remedy}")
