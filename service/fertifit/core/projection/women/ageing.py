"""The last count of women, carried forward.

    P(t + 1, x + 1) = P(t, x) s(x) exp(m(h, x)),    h years after the history

s(x) is the share of the women aged x who are alive a year later, and m what a history shows
beyond that, if there is one; see `ratios`. Age 0 is left empty here, since its girls depend on the
births that are projected; see `woman_years`.

Shapes: counts run over the single ages from 0 to `OLDEST_AGE`, and are NaN where unknown.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple, Protocol

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError, located_at
from fertifit.core.notices import Code, Notice
from fertifit.core.projection.women.cohorts import AGES, smoothly
from fertifit.core.projection.women.girls import with_girls
from fertifit.core.projection.women.ratios import CohortChange, Past, cohort_change
from fertifit.core.schedule import (
    FIRST_FERTILE_AGE,
    LAST_FERTILE_AGE,
    OLDEST_AGE,
    AgeGroups,
    age_ranges,
    checked_groups,
)

# A yearly survival below this is more likely a death rate. Set by judgement.
LOWEST_SURVIVAL = 0.9


class GivenSurvival(Protocol):
    """A caller's row: the share of the women at each of these ages who live another year."""

    age: int
    width: int
    survival: float


class Ageing(NamedTuple):
    """How to carry the women on. `sex_ratio` is boys born per girl.

    `migration` is what the caller chose, and `past` what was found to go by.
    """

    last_year: int
    survival: Sequence[GivenSurvival]
    sex_ratio: float
    migration: Literal["history", "none"] = "history"
    past: Past | None = None


class Aged(NamedTuple):
    """The counts after the last one given.

    Attributes:
        growth: For each of them, what migration has multiplied each age by since then.
        alive: By age, the girls alive for each birth of either sex, without migration.
        variance: That of the lasting error in the ratios, if there are any.
    """

    counts: dict[int, Array]
    growth: dict[int, Array]
    alive: Array
    variance: float | None
    notices: list[Notice]


def aged_counts(
    count: Array, groups: AgeGroups, offset: float, year: int, last: int, ageing: Ageing
) -> Aged:
    """From the count of `year` up to `last`. `offset` is the mean exact age at its age 0."""
    survival, notices = _by_age(ageing.survival)
    girls, past = 1 / (1 + ageing.sex_ratio), ageing.past
    # A newborn lives half a year, on average, before she is first counted.
    alive = girls * np.sqrt(survival[0]) * np.cumprod([1, *survival[:-1]])
    if last <= year:
        message = f"The women are given up to {last} already, so `survival` was not used."
        unused = [Notice(Code.SURVIVAL_INCOMPLETE, message)] if ageing.survival else []
        return Aged({}, {}, alive, None, unused)
    change = cohort_change(past, survival) if past and ageing.migration == "history" else None
    if change:
        # The ratios are those of counts that were spread in this way.
        count = smoothly(groups, count)
    count = with_girls(count, year, past.history if past else {}, girls)
    notices.append(_say_aged(year, ageing, change))
    if groups.ages[0] and groups.ages[0] + last - year > FIRST_FERTILE_AGE:
        notices.append(_say_girls(count, groups.ages[0], year, are_estimated=past is not None))
    counts = {year: count}
    growth: dict[int, Array] = {year: np.ones(len(AGES))}
    for step in range(year + 1, last + 1):
        ratios = np.ones(len(AGES))
        if past and change:
            logs = change.after(max(step - past.year, 0))
            ratios = np.exp(np.interp(AGES + offset, AGES + past.offset, logs))
        counts[step] = np.append(0, (counts[step - 1] * survival * ratios)[:-1])
        growth[step] = np.append(1, (growth[step - 1] * ratios)[:-1])
    del counts[year], growth[year]
    return Aged(counts, growth, alive, change.variance if change else None, notices)


def _say_aged(year: int, ageing: Ageing, change: CohortChange | None) -> Notice:
    aged = f"The women of {year} were aged forward to {ageing.last_year}"
    if change and change.years:
        message = (
            f"{aged} by the history's cohort change ratios of {age_ranges(change.years)}, and "
            "joined by the girls born. These ratios measure migration and deaths together. Their "
            f"net effect fades{' to that of `survival`' * bool(ageing.survival)} over the years."
        )
        if change.breaks:
            message += (
                f" The change in {age_ranges(change.breaks)} was unlike that of the other years, "
                "and was left out."
            )
        message += " Set `migration` to `none` to project without migration."
        return Notice(Code.WOMEN_AGED_FORWARD, message, routine=True)
    deaths = "with the `survival` given" if ageing.survival else "without deaths"
    message = f"{aged} {deaths}, and joined by the girls born. There is no migration"
    if ageing.migration == "none":
        return Notice(Code.WOMEN_AGED_FORWARD, f"{message}, as asked.", routine=True)
    message += (
        ", since no history shows how these women change from year to year. Give a `history` with "
        "their births and women, or the women of every year; or set `migration` to `none`."
    )
    return Notice(Code.WOMEN_AGED_FORWARD, message)


def _say_girls(count: Array, youngest: int, year: int, are_estimated: bool) -> Notice:
    how = (
        "They were estimated from the women counted and the history's rates"
        if are_estimated
        else (
            f"Each of those ages was given {count[0]:,.0f} girls, the mean of the youngest "
            "counted ages"
        )
    )
    message = (
        f"The count of {year} has no girls under {youngest}, who bear children from "
        f"{year + max(FIRST_FERTILE_AGE - youngest, 0) + 1}. {how}. Give the girls from age 0."
    )
    return Notice(Code.GIRLS_NOT_COUNTED, message, routine=are_estimated)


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
