"""From any response to tidy tables, as CSV or as a workbook."""

from fertifit.tables.export.csv_files import to_csv, write_csv
from fertifit.tables.export.json_files import write_json
from fertifit.tables.export.overview import extent_of
from fertifit.tables.export.provenance import Provenance
from fertifit.tables.export.replacing import is_stream, replacing
from fertifit.tables.export.responses import parts_in
from fertifit.tables.export.stored import StoredItems
from fertifit.tables.export.tidy import Table, table_names, table_of
from fertifit.tables.export.workbooks import to_xlsx

__all__ = [
    "Provenance",
    "StoredItems",
    "Table",
    "extent_of",
    "is_stream",
    "parts_in",
    "replacing",
    "table_names",
    "table_of",
    "to_csv",
    "to_xlsx",
    "write_csv",
    "write_json",
]
