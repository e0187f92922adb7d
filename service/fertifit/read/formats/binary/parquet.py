"""Parquet files, through pyarrow, which is an optional extra."""

from importlib.util import find_spec

from fertifit.core.errors import InputError
from fertifit.read.formats.binary.isolation import IsolatedReader
from fertifit.read.formats.coded import CodedRows
from fertifit.read.formats.grid import Grid, Loader, Sheets
from fertifit.tables import TableLimits, check_columns

_PYARROW = IsolatedReader(
    "pyarrow.parquet",
    damaged="The Parquet file could not be opened: it is damaged or cut short. Save it again.",
    too_large=(
        "The Parquet file takes more memory than the limit allows. Export only the columns, "
        "regions and years you need."
    ),
)


def parquet_sheets(data: bytes, limits: TableLimits) -> Sheets:
    """The file's one table, measured by its footer."""
    if find_spec("pyarrow") is None:
        raise InputError(
            "The file is Parquet, which needs an optional package where fertifit runs. Install it "
            'with: pip install "fertifit[parquet]", or save the table as CSV.'
        )
    rows, columns = _PYARROW.read(data, limits, cells=0, rows=False)[""].size or (0, 0)
    check_columns(columns)
    limits.check_cells(rows * columns)

    def load() -> Grid:
        # The worker holds one batch at a time, so it needs no more memory for more cells.
        table = _PYARROW.read(data, limits, cells=0, rows=True)[""].rows()
        # pandas stores an index without a name last. It goes first, as in the CSV that it writes.
        if table and table[0][-1] == "__index_level_0__":
            table[0][-1] = ""
            for row in table:
                row.insert(0, row.pop())
        return Grid(CodedRows.of(table), "parquet")

    return {"": Loader(rows * columns, load)}
