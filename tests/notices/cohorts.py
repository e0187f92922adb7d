"""A call that provokes each notice of /complete-cohorts."""

from collections.abc import Callable, Iterable

import fertifit
from fertifit.core.notices import Code
from tests.projection.helpers import bell, history, schedule

YEARS = range(2005, 2021)


def completing(**request):
    """A call that completes the cohorts and returns the response's own notices."""
    return lambda: fertifit.complete_cohorts(**request).warnings


def cohort(born, first=15, last=49, total=1.7, **fields):
    """A cohort that is observed from age `first` to age `last`."""
    rows = schedule(bell(total))["rows"][first - 15 : last - 14]
    return {"cohort": born, "rows": rows, **fields}


CASES: dict[Code, Callable[[], Iterable]] = {
    Code.YEARS_INTERPOLATED: completing(history=history([y for y in YEARS if y != 2010])),
    Code.GROUPS_SPLIT: completing(history=history(YEARS, width=5)),
    Code.COHORTS_LEFT_OUT: completing(history=history(YEARS)),
    Code.EARLY_AGES_BORROWED: completing(cohorts=[cohort(1969, first=16), cohort(1970)]),
    Code.SINGLE_COHORT: completing(cohorts=[cohort(1985, last=35)]),
    Code.CURVE_LESS_RELIABLE: completing(
        cohorts=[cohort(1970), cohort(1985, last=35)], method="gompertz"
    ),
    Code.LATE_AGES_FROM_CURVE: completing(cohorts=[cohort(1984, last=36), cohort(1985, last=35)]),
    Code.ENDS_EARLY: completing(cohorts=[cohort(1970, last=44)]),
    Code.EARLY_AGES_MISSING: completing(cohorts=[cohort(1960, first=28), cohort(1970)]),
    Code.NOT_COMPLETED: completing(cohorts=[cohort(1970), cohort(2004, last=16)], model="hadwiger"),
    Code.COHORT_TOO_YOUNG: completing(cohorts=[cohort(1970), cohort(1998, last=22)]),
    Code.ORDER_ABOVE_ONE: completing(cohorts=[cohort(1970, total=1.2, birth_order=1)]),
    Code.BIRTH_ORDERS_NOT_ADDED: completing(
        cohorts=[
            cohort(born, total=0.7, birth_order=order)
            for born, order in ((1970, 1), (1970, 2), (1971, 1))
        ]
    ),
}
