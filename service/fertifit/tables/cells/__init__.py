"""What a single cell says: a figure, a year, an age, or that a value is missing."""

from fertifit.tables.cells.age_labels import MIDPOINT, AgeLabel, age_in, non_age_kind
from fertifit.tables.cells.footnotes import marked_years, without_footnote
from fertifit.tables.cells.numbers import (
    DecimalMark,
    Figure,
    figure_in,
    is_dash,
    is_figure,
    is_missing,
    is_value,
    marks_shown,
    whole_number,
    year_in,
)

__all__ = [
    "MIDPOINT",
    "AgeLabel",
    "DecimalMark",
    "Figure",
    "age_in",
    "figure_in",
    "is_dash",
    "is_figure",
    "is_missing",
    "is_value",
    "marked_years",
    "marks_shown",
    "non_age_kind",
    "whole_number",
    "without_footnote",
    "year_in",
]
