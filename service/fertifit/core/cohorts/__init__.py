"""The completed fertility of cohorts that are still bearing children."""

from fertifit.core.cohorts.estimates import (
    FALLBACK_CURVE,
    USUAL_LAST_AGE,
    Cohort,
    Method,
    complete,
    sum_of_orders,
)
from fertifit.core.cohorts.table import CohortTable, from_cohorts, from_periods

__all__ = [
    "FALLBACK_CURVE",
    "USUAL_LAST_AGE",
    "Cohort",
    "CohortTable",
    "Method",
    "complete",
    "from_cohorts",
    "from_periods",
    "sum_of_orders",
]
