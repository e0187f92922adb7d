"""The last count of women, carried forward without migration.

    P(t + 1, x + 1) = P(t, x) s(x)

for the share s(x) of the women aged x who are alive a year later. Age 0 is left empty here, since
its girls depend on the births that are projected; see `woman_years`.

Shapes: counts run over the single ages from 0 to `OLDEST_AGE`, and are NaN where unknown.
"""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError, located_at
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import (
    FIRST_FERTILE_AGE,
    LAST_FERTILE_AGE,
    OLDEST_AGE,
    age_ranges,
    checked_groups,
)

# Girls younger than any that were counted are taken to be as many as those of this many of the
# youngest ages. Set by judgement.
YOUNGEST_COUNTED = 5
# A yearly survival below this is more likely a death rate. Set by judgement.
LOWEST_SURVIVAL = 0.9


class GivenSurvival(Protocol):
    """A caller's row: the share of the women at each of these ages who live another year."""

    age: int
    width: int
    survival: float


class Ageing(NamedTuple):
    """How to carry the women on. `sex_ratio` is boys born per girl."""

    last_year: int
    survival: Sequence[GivenSurvival]
    sex_ratio: float


def aged_counts(
    count: Array, year: int, last: int, ageing: Ageing
) -> tuple[dict[int, Array], Array, list[Notice]]:
    """The counts after `year` up to `last`, and by age the girls alive for each birth."""
    survival, notices = _by_age(ageing.survival)
    # A newborn lives half a year, on average, before she is first counted.
    alive = np.sqrt(survival[0]) * np.cumprod([1, *survival[:-1]]) / (1 + ageing.sex_ratio)
    if last <= year:
        message = f"The women are given up to {last} already, so `survival` was not used."
        unused = [Notice(Code.SURVIVAL_INCOMPLETE, message)] if ageing.survival else []
        return {}, alive, unused
    counted = np.flatnonzero(~np.isnan(count))
    youngest, count = counted[0], count.copy()
    count[:youngest] = count[counted[:YOUNGEST_COUNTED]].mean()
    later = {}
    for step in range(year + 1, last + 1):
        count = later[step] = np.append(0, (count * survival)[:-1])

    deaths = "with the `survival` given" if ageing.survival else "without deaths"
    message = (
        f"The women of {year} were aged forward to {ageing.last_year} {deaths}, and joined by the "
        "girls born. There is no migration: where it matters, give the women of every year."
    )
    notices.append(Notice(Code.WOMEN_AGED_FORWARD, message))
    if youngest and youngest + last - year > FIRST_FERTILE_AGE:
        message = (
            f"The count of {year} has no girls under {youngest}, who bear children from "
            f"{year + max(FIRST_FERTILE_AGE - youngest, 0) + 1}. Each of their ages was taken to "
            f"have {later[year + 1][1]:,.0f}, like the youngest counted. Give the girls from age 0."
        )
        notices.append(Notice(Code.GIRLS_NOT_COUNTED, message))
    return later, alive, notices


def _by_age(rows: Sequence[GivenSurvival]) -> tuple[Array, list[Notice]]:
    survival = np.ones(OLDEST_AGE + 1)
    if not rows:
        return survival, []
    with located_at("/survival"):
        groups, order = checked_groups([row.age for row in rows], [row.width for row in rows])
    survival[groups.single_years] = groups.spread(np.array([rows[n].survival for n in order]))
    if len(low := np.flatnonzero(survival[1:LAST_FERTILE_AGE] < LOWEST_SURVIVAL) + 1):
        raise InputError(
            f"At ages {age_ranges(low.tolist())}, over a tenth of the women would die in a year. "
            "Give the share who are alive one year later, such as 0.9995.",
            "/survival",
        )
    absent = np.setdiff1d(np.arange(LAST_FERTILE_AGE), groups.single_years)
    if not len(absent):
        return survival, []
    # Infants die far more often than any others, and say nothing of them.
    if len(known := groups.single_years[groups.single_years > 0]):
        survival[absent] = np.interp(absent, known, survival[known])
    message = (
        f"`survival` lacks ages {age_ranges(absent.tolist())}, "
        f"{'which were taken from the nearest ages' if len(known) else 'at which no one then dies'}"
        ". Add them if that matters."
    )
    return survival, [Notice(Code.SURVIVAL_INCOMPLETE, message)]
