"""The completed fertility of cohorts that are still bearing children.

`complete` runs the steps: `choice` picks a method, `table` arranges the rates by cohort and age,
`completion` fills in the ages to come, `estimates` sums them with an interval, and `birth_orders`
and `checks` finish. The forecasts of period rates come from core.projection.
"""

from fertifit.core.cohorts.complete import CohortOptions, complete
from fertifit.core.cohorts.estimates import Cohort

__all__ = ["Cohort", "CohortOptions", "complete"]
