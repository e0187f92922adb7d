"""What a single cell says: a figure, a year, an age, or that a value is missing."""

from fertifit.read.cells.age_labels import MIDPOINT, AgeLabel, age_in, non_age_kind
from fertifit.read.cells.footnotes import marked_years, without_footnote
from fertifit.read.cells.numbers import (
    DecimalMark,
    Figure,
    figure_in,
    figures_in,
    is_dash,
    is_figure,
    is_missing,
    is_value,
    range_in,
    whole_number,
    year_in,
)
from fertifit.read.cells.periods import LONGEST_PERIOD, PERIOD, period_in

__all__ = [
    "LONGEST_PERIOD",
    "MIDPOINT",
    "PERIOD",
    "AgeLabel",
    "DecimalMark",
    "Figure",
    "age_in",
    "figure_in",
    "figures_in",
    "is_dash",
    "is_figure",
    "is_missing",
    "is_value",
    "marked_years",
    "non_age_kind",
    "period_in",
    "range_in",
    "whole_number",
    "without_footnote",
    "year_in",
]
