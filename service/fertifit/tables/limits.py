"""How large a file may be."""

from dataclasses import dataclass

from fertifit.core.errors import InputError

MEGABYTE = 1024 * 1024
# As many as a spreadsheet can have.
MOST_COLUMNS = 16_384


@dataclass(frozen=True)
class TableLimits:
    """`size` and `unpacked_size` are in bytes. A whole HFD file has 3 MB and 400,000 cells."""

    size: int = 32 * MEGABYTE
    unpacked_size: int = 128 * MEGABYTE
    cells: int = 4_000_000
    workbook_seconds: float = 30

    def check_size(self, size: int) -> None:
        _check(size, self.size, "The file has more than {:,} bytes")

    def check_unpacked_size(self, size: int) -> None:
        _check(size, self.unpacked_size, "The file unpacks to more than {:,} bytes")

    def check_cells(self, cells: int) -> None:
        _check(cells, self.cells, "The table spans more than {:,} cells")


def check_columns(columns: int) -> None:
    if columns > MOST_COLUMNS:
        raise TableTooLargeError(
            f"The table has more than {MOST_COLUMNS:,} columns. Check that its lines end as they "
            "should, or lay it out with one row for each figure."
        )


class TableTooLargeError(InputError):
    """A file beyond one of the limits."""


def _check(amount: int, limit: int, fault: str) -> None:
    if amount > limit:
        remedy = "Export only the regions and years you need, or raise the limit."
        raise TableTooLargeError(f"{fault.format(limit)}, which is the limit. {remedy}")
