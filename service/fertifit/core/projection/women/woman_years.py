"""The woman-years W(t, x) of a projection, with those of the girls whom it brings into the world.

Girls are born evenly over a year. In the middle of year t, those born in the first half of t - x
and in the second half of t - x - 1 have completed x years; all those born in t - x reach x in t.

Shapes: exposure is (..., years, single ages from 0), NaN at ages that the caller left out, and
births are (..., years).
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Notice
from fertifit.core.schedule import AgeDefinition, AgeGroups


class Daughters(NamedTuple):
    """The girls born after the last count of women.

    Attributes:
        counted_at: The time of that count, such as 2024.5 for the middle of 2024.
        survivors: The girls who are there for each birth of either sex, in the shape of exposure.
        of_whole: For regions, the `survivors` of the whole that their girls add up to.
    """

    counted_at: float
    survivors: Array
    age_definition: AgeDefinition
    of_whole: Array | None = None


class Drift(NamedTuple):
    """How unsure the women are who were aged by cohort change ratios.

    Attributes:
        horizons: The time from the last count to the middle of each year, or 0 before it.
        variance: That of the lasting error in a year's log ratios, as (...).
    """

    horizons: Array
    variance: Array


def shared_out(whole: Array, parts: Array) -> Array:
    """The `whole` in proportion to the `parts`, which have a first axis more; evenly if none."""
    total = parts.sum(axis=0)
    return np.asarray(
        np.where(total > 0, parts * (whole / np.where(total > 0, total, 1)), whole / len(parts))
    )


@dataclass(frozen=True)
class Women:
    """`exposure` leaves out any `daughters`. `groupings` are the caller's groups by year."""

    years: Array
    exposure: Array
    groupings: tuple[AgeGroups, ...]
    notices: tuple[Notice, ...] = ()
    daughters: Daughters | None = None
    drift: Drift | None = None

    @property
    def are_given(self) -> bool:
        return bool(self.groupings)

    def born(self, births: Array, ages: Indices) -> Array:
        """The woman-years that these births add at `ages`, as (..., years, ages)."""
        lived = np.zeros((*births.shape, len(ages)))
        if self.daughters is None:
            return lived
        counted_at, survivors, definition, of_whole = self.daughters
        # From the last count on the years are consecutive, so an age is a step back in the list.
        places = np.arange(len(self.years))[:, None] - ages
        for start, lag in ((0, 0), (0.5, int(definition == "completed"))):
            half = births / 2 * (self.years + start >= counted_at)
            # In the middle of a year, the girls of its second half are still to be born.
            is_born = (places >= lag) & (ages + lag >= start)
            lived += half[..., (places - lag).clip(0)] * is_born
        if of_whole is None:
            return np.asarray(lived * survivors[..., ages])
        return shared_out(lived.sum(axis=0) * of_whole[:, ages], lived * survivors[..., ages])

    def with_daughters(self, births_of: Callable[[Array], Array], ages: Indices) -> Array:
        """The exposure at `ages`, 0 where unknown, that agrees with the births that it gives.

        Each pass settles at least as many more years as the youngest mothers are old.
        """
        given = self.exposure[..., ages]
        exposure = counted = np.nan_to_num(given)
        for _ in range(len(self.years) if self.daughters else 0):
            checkpoint()
            born = self.born(births_of(exposure), ages) * ~np.isnan(given)
            exposure, before = counted + born, exposure
            if np.allclose(exposure, before, rtol=1e-13, atol=0):
                break
        return exposure
