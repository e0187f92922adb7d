"""All the tables of a result as an xlsx workbook."""

from fertifit.present.workbooks.provenance import Provenance
from fertifit.present.workbooks.writing import to_xlsx

__all__ = ["Provenance", "to_xlsx"]
