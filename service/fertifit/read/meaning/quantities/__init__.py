"""Whether figures are rates, births or women, and the scales and totals that the file states."""

from fertifit.read.meaning.quantities.measures import Measured, settle_measures
from fertifit.read.meaning.quantities.multipliers import WOMEN
from fertifit.read.meaning.quantities.percentages import NoTotalError, are_percentages, shared_out
from fertifit.read.meaning.quantities.stated_totals import TOLERANCE, StatedTotals, find_totals

__all__ = [
    "TOLERANCE",
    "WOMEN",
    "Measured",
    "NoTotalError",
    "StatedTotals",
    "are_percentages",
    "find_totals",
    "settle_measures",
    "shared_out",
]
