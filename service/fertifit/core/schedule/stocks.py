"""From head counts of women at the turn of the year to the woman-years W(t, x) lived in between.

A stock P(t, x) is here that of 1 January, by completed age (see `age_groups` for the two
definitions of age):

    by completed age   W(t, x) = (P(t, x) + P(t + 1, x)) / 2
    by age reached     W(t, x) = (P(t, x - 1) + P(t + 1, x)) / 2

A stock without a neighbouring year is aged without deaths or migration: P(t + 1, x) = P(t, x - 1).

Shapes: counts run over the single ages from 0 to `OLDEST_AGE`, and are NaN where unknown.
"""

from typing import Literal

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.schedule.age_groups import AgeDefinition

PopulationDate = Literal["mid_year", "january_1", "december_31"]


def stock_years(year: int, date: PopulationDate) -> tuple[int, int]:
    """The years that the stocks which open and close this one are listed under."""
    return (year - 1, year) if date == "december_31" else (year, year + 1)


def years_lived(
    opening: Array | None,
    closing: Array | None,
    date: PopulationDate,
    given_as: AgeDefinition,
    wanted: AgeDefinition,
) -> Array:
    """W in one year, from the stocks that open and close it, or from either."""
    # On 31 December the two definitions of age agree. On 1 January, the women who will reach x in
    # the year are still x - 1.
    offset = -1 if given_as == "reached" and date == "january_1" else 0
    first, last = (None if each is None else aged(each, offset) for each in (opening, closing))
    if first is None:
        assert last is not None
        first = aged(last, -1)
    return mean_of(aged(first, int(wanted == "reached")), aged(first, 1) if last is None else last)


def at_ages(women: Array, ages: Indices) -> Array:
    """Any that ageing left unknown are interpolated."""
    known = ~np.isnan(women)
    return np.interp(ages, np.flatnonzero(known), women[known]) if known.any() else 0.0 * ages


def aged(counts: Array, years: int) -> Array:
    """The same women when their ages are `years` higher, or lower if it is negative."""
    before = np.arange(counts.shape[-1]) - years
    known = before.clip(0, counts.shape[-1] - 1)
    return np.where(before == known, counts[..., known], np.nan)


def mean_of(first: Array, second: Array) -> Array:
    """The mean of the two, or the one that is known."""
    return np.where(
        np.isnan(first), second, np.where(np.isnan(second), first, (first + second) / 2)
    )
