"""The girls whom a count lacks, and who will bear the later births.

Without past rates, each age is as large as the youngest counted. With them, the girls aged x are
those whom the women P of the count, in year t, have borne:

    G(x) = share of girls × Σ f(t - x, a) P(a + x),    over the mother's age a at the birth

That needs no past women, so a change of boundary does not disturb it. At the youngest counted ages
it is out by a factor k, for deaths, migration and rates from before the history. The girls are
G(x) k^(x / that age), which joins the births at one end to the count at the other.

Shapes: counts run over the single ages from 0 to `OLDEST_AGE`, and are NaN where unknown.
"""

from collections.abc import Mapping

import numpy as np

from fertifit.core.arrays import Array, Indices, interpolated
from fertifit.core.projection.women.cohorts import AGES
from fertifit.core.schedule import LAST_FERTILE_AGE, Schedule

# This many ages stand for those beyond either end of a count. Set by judgement.
END_AGES = 5


def with_girls(count: Array, year: int, history: Mapping[int, Schedule], share: float) -> Array:
    """The count of `year`, from age 0. The `history` may be empty."""
    counted, count = np.flatnonzero(~np.isnan(count)), count.copy()
    youngest = counted[:END_AGES]
    girls = AGES[: youngest[0]]
    count[girls] = count[youngest].mean()
    # An older age may be an open group.
    mothers = counted[counted <= LAST_FERTILE_AGE]
    if not (history and len(girls) and len(mothers)):
        return count
    ages = AGES[: youngest[-1] + 1]
    beyond = count[mothers[-END_AGES:]].mean()
    women = np.interp(ages[:, None] + AGES, mothers, count[mothers], right=beyond)
    borne = share * (_rates_in(year - ages, history) * women).sum(axis=1)
    if (expected := borne[youngest].sum()) > 1e-9:
        factor = count[youngest].sum() / expected
        count[girls] = borne[girls] * factor ** (girls / youngest.mean())
    return count


def _rates_in(years: Indices, history: Mapping[int, Schedule]) -> Array:
    """As (years, ages): linear between the years of the history, and held beyond them."""
    rates = np.full((len(history), len(AGES)), np.nan)
    for line, (_, schedule) in zip(rates, sorted(history.items()), strict=True):
        line[schedule.groups.single_years] = schedule.groups.spread(schedule.rates)
    return np.nan_to_num(interpolated(years, np.array(sorted(history)), rates))
