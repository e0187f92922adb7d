"""A result as named, flat tables, for CSV, workbooks and frames."""

from fertifit.present.tables.about import ABOUT, facts_of
from fertifit.present.tables.layouts import Results, by_scenario, outline_of
from fertifit.present.tables.parts import OVERVIEW, Outline, Part, Rows
from fertifit.present.tables.tidy import (
    MESSAGES,
    WARNINGS,
    Cells,
    Tidy,
    about_table,
    joined,
    table_names,
    table_of,
    warnings_for_all,
)

__all__ = [
    "ABOUT",
    "MESSAGES",
    "OVERVIEW",
    "WARNINGS",
    "Cells",
    "Outline",
    "Part",
    "Results",
    "Rows",
    "Tidy",
    "about_table",
    "by_scenario",
    "facts_of",
    "joined",
    "outline_of",
    "table_names",
    "table_of",
    "warnings_for_all",
]
