"""A result as named, flat tables, for CSV, workbooks and frames."""

from fertifit.present.tables.layouts import Results, by_scenario, outline_of
from fertifit.present.tables.parts import OVERVIEW, Outline, Part, Rows
from fertifit.present.tables.tidy import (
    MESSAGES,
    WARNINGS,
    Cells,
    Tidy,
    joined,
    table_names,
    table_of,
    warnings_for_all,
)

__all__ = [
    "MESSAGES",
    "OVERVIEW",
    "WARNINGS",
    "Cells",
    "Outline",
    "Part",
    "Results",
    "Rows",
    "Tidy",
    "by_scenario",
    "joined",
    "outline_of",
    "table_names",
    "table_of",
    "warnings_for_all",
]
