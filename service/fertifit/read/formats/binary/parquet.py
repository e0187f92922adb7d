"""Parquet files, through pyarrow, which is an optional extra."""

from functools import partial
from importlib.util import find_spec

from fertifit.core.errors import InputError
from fertifit.read.formats.binary.isolation import read_isolated
from fertifit.read.formats.coded import CodedRows
from fertifit.read.formats.grid import Grid, Loader, Sheets
from fertifit.tables import TableLimits, check_columns


def parquet_sheets(data: bytes, limits: TableLimits) -> Sheets:
    """The file's one table, measured by its footer."""
    if find_spec("pyarrow") is None:
        raise InputError(
            "The file is Parquet, which needs an optional package where fertifit runs. Install it "
            'with: pip install "fertifit[parquet]", or save the table as CSV.'
        )
    # The worker holds one batch at a time, so it needs no more memory for more cells.
    read = partial(read_isolated, "pyarrow.parquet", data, limits, cells=0)
    rows, columns, _ = read(rows=False)[""]
    check_columns(columns)
    limits.check_cells(rows * columns)

    def load() -> Grid:
        table = read(rows=True)[""].rows()
        # pandas stores an index without a name last. It goes first, as in the CSV that it writes.
        if table and table[0][-1] == "__index_level_0__":
            table[0][-1] = ""
            for row in table:
                row.insert(0, row.pop())
        return Grid(CodedRows.of(table), "parquet")

    return {"": Loader(rows * columns, load)}
