"""Workbooks and Parquet, whose compiled readers run in a process of their own."""

from fertifit.read.formats.binary.parquet import parquet_sheets
from fertifit.read.formats.binary.workbook_parts import is_workbook, survey
from fertifit.read.formats.binary.workbooks import Workbook

__all__ = ["Workbook", "is_workbook", "parquet_sheets", "survey"]
