"""From any response to tidy tables, as CSV or as a workbook."""

from fertifit.present.export.csv_files import to_csv, write_csv
from fertifit.present.export.json_files import write_json
from fertifit.present.export.overview import extent_of
from fertifit.present.export.provenance import Provenance
from fertifit.present.export.replacing import is_stream, replacing
from fertifit.present.export.responses import parts_in
from fertifit.present.export.stored import StoredItems
from fertifit.present.export.tidy import Table, table_names, table_of
from fertifit.present.export.workbooks import to_xlsx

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
