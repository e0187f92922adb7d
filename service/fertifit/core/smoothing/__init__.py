"""The rates of many areas over many years, each estimate borrowing from the others.

`gaps` marks what is missing, and `totals` finds the areas that are sums of others. `records` lays
the schedules out on common `cells`. `hierarchy` fits the whole and each area's departure from it,
both as `series` with the dynamics of `state_space`; it learns their `variances` and finds their
`surprises` as it goes. `estimates` turns that into rates with intervals, and `to_check` into the
records that look wrong. `false_figures` and `last_year` serve the histories of projections too.
docs/methods/accuracy-and-speed.md gives the accuracy.
"""

from fertifit.core.smoothing.estimates import estimates_of
from fertifit.core.smoothing.false_figures import (
    FASTEST_GROWTH,
    LEAP,
    SURELY_SOME_BIRTHS,
    blank,
    without_false_figures,
    without_false_zeros,
)
from fertifit.core.smoothing.gaps import NARROWEST_SPAN, common_groups, say_estimated, with_all_ages
from fertifit.core.smoothing.hierarchy import Differentials, Progress, fit_hierarchy
from fertifit.core.smoothing.last_year import say_if_records_short, say_if_short
from fertifit.core.smoothing.records import Record, records_of, women_by_age
from fertifit.core.smoothing.sums import TOTAL_TOLERANCE, is_sum, subtotals
from fertifit.core.smoothing.to_check import Doubt, doubts_in, one_for_each
from fertifit.core.smoothing.totals import sums_among

__all__ = [
    "FASTEST_GROWTH",
    "LEAP",
    "NARROWEST_SPAN",
    "SURELY_SOME_BIRTHS",
    "TOTAL_TOLERANCE",
    "Differentials",
    "Doubt",
    "Progress",
    "Record",
    "blank",
    "common_groups",
    "doubts_in",
    "estimates_of",
    "fit_hierarchy",
    "is_sum",
    "one_for_each",
    "records_of",
    "say_estimated",
    "say_if_records_short",
    "say_if_short",
    "subtotals",
    "sums_among",
    "with_all_ages",
    "without_false_figures",
    "without_false_zeros",
    "women_by_age",
]
