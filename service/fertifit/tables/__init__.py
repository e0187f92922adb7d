"""Offices' files in, CSV and xlsx out."""

from fertifit.tables.limits import TableLimits, TableTooLargeError
from fertifit.tables.reader import read_population, read_table
from fertifit.tables.records import read_records
from fertifit.tables.write import to_csv, to_xlsx
from fertifit.tables.write_parts import parts_in
from fertifit_schemas.read_table import ReadOptions

__all__ = [
    "ReadOptions",
    "TableLimits",
    "TableTooLargeError",
    "parts_in",
    "read_population",
    "read_records",
    "read_table",
    "to_csv",
    "to_xlsx",
]
