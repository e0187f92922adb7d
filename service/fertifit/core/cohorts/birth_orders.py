"""A cohort's birth orders added up."""

import numpy as np

from fertifit.core.cohorts.estimates import Cohort
from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import age_ranges


def with_sums(
    by_cohort: dict[int, list[Cohort]], orders: int
) -> tuple[dict[int, list[Cohort]], list[Notice]]:
    """Each cohort's orders, followed by their sum if the cohort has all `orders` of them."""
    summed = {
        cohort: [*parts, sum_of_orders(parts)] if len(parts) == orders else parts
        for cohort, parts in by_cohort.items()
    }
    incomplete = sorted(cohort for cohort, parts in by_cohort.items() if len(parts) < orders)
    if not incomplete:
        return summed, []
    message = (
        f"Cohorts {age_ranges(incomplete)} are known for some birth orders only, so their orders "
        "are not added up. Give earlier years, or the missing schedules."
    )
    return summed, [Notice(Code.BIRTH_ORDERS_NOT_ADDED, message)]


def sum_of_orders(parts: list[Cohort]) -> Cohort:
    """All births. The intervals' ends are added, as if the errors were perfectly correlated."""
    first = parts[0]
    if any(part.groups != first.groups for part in parts):
        raise InputError("Give every birth order the same age groups, so that they can be added.")
    notices = {notice.code: notice for part in parts for notice in part.notices}
    return Cohort(
        cohort=first.cohort,
        birth_order=None,
        groups=first.groups,
        rates=np.sum([part.rates for part in parts], axis=0),
        observed=np.all([part.observed for part in parts], axis=0),
        last_age=min(part.last_age for part in parts),
        observed_fertility=sum(part.observed_fertility for part in parts),
        completed=sum(part.completed for part in parts),
        lower=sum(part.lower for part in parts),
        upper=sum(part.upper for part in parts),
        lacks_early_ages=any(part.lacks_early_ages for part in parts),
        notices=tuple(notices.values()),
    )
