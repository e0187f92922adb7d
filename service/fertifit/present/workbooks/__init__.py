"""All the tables of a result as an xlsx workbook."""

from fertifit.present.workbooks.writing import to_xlsx

__all__ = ["to_xlsx"]
