"""Open end groups, such as "40 and over", whose births were divided by the women of a few ages."""

from dataclasses import replace

import numpy as np

from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import Schedule, shared_groups
from fertifit.core.split.hfd import END_AGE, FIRST_AGE
from fertifit.core.split.learned import learned_split

# By judgement: moving this share of births by a few years moves the mean age by under 0.05.
FEW_MISPLACED = 0.01


def open_ends(schedule: Schedule, first: bool, last: bool) -> Schedule:
    """Spread the births of an open end group over all the ages that they may come from."""
    groups = schedule.groups
    ages, ends = list(groups.ages), np.add(groups.ages, groups.widths)
    # An end group that has no figure leaves nothing to spread.
    if first and groups.span.ages[0] == groups.ages[0]:
        ages[0] = min(ages[0], FIRST_AGE)
    if last and groups.span.last_age == groups.last_age:
        ends[-1] = max(ends[-1], END_AGE)
    wider = shared_groups(tuple(ages), tuple((ends - ages).tolist()), groups.age_definition)
    if groups.reach:
        reach = min(groups.reach[0], ages[0]), max(groups.reach[1], wider.last_age)
        wider = replace(wider, reach=reach)
    growth = wider.width / groups.width
    exposure, errors = schedule.exposure, schedule.standard_errors
    return replace(
        schedule,
        groups=wider,
        rates=schedule.rates / growth,
        exposure=None if exposure is None else exposure * growth,
        standard_errors=None if errors is None else errors / growth,
    )


def kept_closed(schedule: Schedule, first: bool, last: bool) -> Schedule:
    """The schedule with a notice that its open ends were not spread, if that makes a difference.

    A projection keeps them closed, since such a rate gives the right births only when it is
    multiplied by the women that it was divided by.
    """
    opened, ages = open_ends(schedule, first, last), schedule.groups.span.ages
    if opened.groups == schedule.groups or not schedule.rates.any():
        return schedule
    rates = learned_split(opened).rates
    share = rates[~np.isin(opened.groups.span.ages, ages)].sum() / rates.sum()
    message = (
        f"The births of the open age groups are all counted, but within ages {ages[0]} to "
        f"{ages[-1]}; about {share:.1%} of fertility lies at other ages. To place it there, send "
        "the single ages that `/split` gives."
    )
    notice = Notice(Code.OPEN_GROUPS_NOT_SPREAD, message, routine=bool(share < FEW_MISPLACED))
    return replace(schedule, notices=(*schedule.notices, notice))
