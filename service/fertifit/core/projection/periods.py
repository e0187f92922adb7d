"""A projection's years, joined into periods of equal length.

The errors of a period's years neither cancel nor all go one way. Its interval follows from theirs
and from their correlation, to first order on the log scale: see `Bounds.reach`.
"""

from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.projection.births import Projection
from fertifit.core.projection.figures import normalised


class Periods(NamedTuple):
    """By period: its first year, and its mean rates as (periods, groups shown).

    `births` holds their sum and the ends of its interval, as (3, periods).
    """

    years: Array
    rates: Array
    births: Array


def periods_of(projection: Projection, first: int, length: int) -> Periods:
    """The whole periods from the year at the place `first` on. The years must be consecutive."""
    years, births = projection.central.targets.years, projection.central.births
    count = (len(years) - first) // length
    if not count:
        raise InputError(
            f"The projection runs from {years[first]:.0f} to {years[-1]:.0f}, which is less than "
            "one period. Give a later `last_year`, or the women of a later year.",
            "/period_years",
        )
    places = first + np.arange(count * length).reshape(count, length)
    shares, sums = normalised(births[places]), births[places].sum(axis=1)
    reach = projection.bounds.reach(births)[:, places[:, :, None], places[:, None, :]]
    lower, upper = np.exp(np.sqrt(np.einsum("pi,epij,pj->ep", shares, reach, shares).clip(0)))
    ends = np.array([sums / lower, sums * upper])
    ends[np.isnan(projection.bounds.births[:, places]).any(axis=-1)] = np.nan
    return Periods(
        years[places[:, 0]], projection.rates[places].mean(axis=1), np.vstack([sums, ends])
    )
