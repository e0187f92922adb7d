"""What a single cell says: a figure, a year, an age, or that a value is missing."""

from fertifit.read.cells.age_labels import MIDPOINT, AgeLabel, age_in, non_age_kind
from fertifit.read.cells.dates import are_dates, date_in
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
from fertifit.read.cells.periods import Period, beside_time, period_in, periods_in, time_in

__all__ = [
    "MIDPOINT",
    "AgeLabel",
    "DecimalMark",
    "Figure",
    "Period",
    "age_in",
    "are_dates",
    "beside_time",
    "date_in",
    "figure_in",
    "figures_in",
    "is_dash",
    "is_figure",
    "is_missing",
    "is_value",
    "marked_years",
    "non_age_kind",
    "period_in",
    "periods_in",
    "range_in",
    "time_in",
    "whole_number",
    "without_footnote",
    "year_in",
]
