"""Each region's rates, as those of the whole times its own fading differential.

    f(r, t, x) = c(t, x) f(t, x) exp(FADING^h d(r, x - m(t))),    h years after the history

d is the region's smoothed log ratio to the whole in the last year. It moves up the ages with the
whole's mean age, which has risen by m(t) since then: a region that is early stays early. The factor
c makes the regions' births add up to the whole's, in each year and at each single age.

A region's intervals join, on the log scale and in quadrature, those of the whole with the error of
its differential: that of d itself, and the drift that the regions showed in the history. Births
have Poisson variation too. A region that holds the share p of the births can stray only 1 - p as
far from a whole that it is part of.

Shapes: rates and women are (regions, years, single ages).
"""

from dataclasses import dataclass, replace

import numpy as np

from fertifit.core.arrays import TINY, Array
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.prior import times
from fertifit.core.projection.births import Projection
from fertifit.core.projection.figures import normalised, summary
from fertifit.core.projection.forecast import interval_factor
from fertifit.core.projection.regions.ageing import with_error_of_women
from fertifit.core.projection.uncertainty import Bounds
from fertifit.core.projection.women import Women
from fertifit.core.schedule import OLDEST_AGE
from fertifit.core.smoothing import Differentials

# The share of a differential that is left after each year. On Sweden's counties up to 1990
# (benchmarks/regions.py), a faster fading suits the births and a slower one the age pattern.
FADING = 0.99
# By judgement: the most that a differential multiplies or divides the rate at any age. And a
# warning if a region's total fertility lies further than this factor from that of the whole.
LARGEST_RATIO, USUAL_RATIO = 10.0, 2.5


@dataclass(frozen=True)
class Followers:
    """All that is needed to share out any projection of the whole.

    Attributes:
        women: With a first axis over the regions.
        origin: The last year of the histories.
        mean_age: That of the whole at the origin.
    """

    differentials: Differentials
    women: Women
    origin: int
    mean_age: float

    def sharing(self, whole: Projection, confidence: float) -> list[Projection]:
        """One projection for each region."""
        groups, ages = whole.groups, whole.groups.single_years
        horizons = (self.women.years - self.origin).clip(0)
        later = np.nan_to_num(whole.figures["mean_age"] - self.mean_age) * (horizons > 0)
        basis = self.differentials.cells.basis_at(groups.midpoints - later[:, None])
        ratios = np.exp(
            (FADING**horizons)[:, None] * times(basis, self.differentials.mean[:, None])
        ).clip(1 / LARGEST_RATIO, LARGEST_RATIO)

        def rates_for(exposure: Array) -> Array:
            women, weighted = exposure.sum(axis=0), (exposure * ratios).sum(axis=0)
            scaling = np.divide(women, weighted, out=np.ones_like(women), where=weighted > 0)
            return np.asarray(whole.central.singles * ratios * scaling)

        exposure = self.women.with_daughters(lambda w: (rates_for(w) * w).sum(axis=-1), ages)
        singles = rates_for(exposure)
        births = (singles * exposure).sum(axis=-1)
        all_ages = self.women.exposure + self.women.born(births, np.arange(OLDEST_AGE + 1))
        rest = 1 - births / (births.sum(axis=0) + TINY)
        projections = []
        for place, own in enumerate(singles):
            checkpoint()
            central = whole.central._replace(singles=own, exposure=exposure[place])
            covariance = self.differentials.covariance_after(place, horizons, FADING)
            covariance = covariance * rest[place, :, None, None] ** 2
            chance = rest[place] / (births[place] + 1)
            region = replace(
                whole,
                central=central,
                figures=summary(groups, groups.row_means(own)),
                exposure=all_ages[place],
            )
            bounds = _bounds(region, whole, basis, covariance, chance, confidence)
            bounds = with_error_of_women(bounds, central, whole, self.women, place)
            projections.append(replace(region, bounds=bounds, notices=_check_level(region, whole)))
        return projections


def _check_level(region: Projection, whole: Projection) -> list[Notice]:
    own, usual = region.figures["tfr"], whole.figures["tfr"]
    for year in np.flatnonzero((own > USUAL_RATIO * usual) | (own < usual / USUAL_RATIO)):
        message = (
            f"In {whole.central.targets.years[year]:.0f} its total fertility is {own[year]:.3g}, "
            f"where that of the whole is {usual[year]:.3g}. Check its history and its women, and "
            "give births and women in place of rates."
        )
        return [Notice(Code.UNUSUAL_FERTILITY, message)]
    return []


def _bounds(
    region: Projection,
    whole: Projection,
    basis: Array,
    covariance: Array,
    chance: Array,
    confidence: float,
) -> Bounds:
    """`basis` is (years, ages, K), and `covariance` that of its coefficients, (years, K, K)."""
    groups, (_, singles, exposure, *_) = region.groups, region.central
    by_group = groups.row_means(singles[:, None] * basis.mT) / (region.rates[:, None] + TINY)

    def ends(figure: Array, of_whole: Array, its_ends: Array, slopes: Array, noise: Array) -> Array:
        """`slopes` are those of the figure's logarithm, as (years, ..., K)."""
        scale = np.sqrt(np.einsum("t...k,tkl,t...l->t...", slopes, covariance, slopes).clip(0))
        own = np.log(interval_factor(scale, noise, confidence))
        shared = np.nan_to_num(np.log((its_ends + TINY) / (of_whole + TINY)))
        lower, upper = np.exp(np.hypot(shared, own))
        return np.array([figure / lower, figure * upper])

    no_noise, theirs = np.zeros(1), whole.bounds
    of_births, of_tfr = (times(basis.mT, normalised(w)) for w in (singles * exposure, singles))
    return Bounds(
        theirs.covers,
        ends(region.central.births, whole.central.births, theirs.births, of_births, chance),
        ends(region.figures["tfr"], whole.figures["tfr"], theirs.tfr, of_tfr, no_noise),
        ends(region.rates, whole.rates, theirs.rates, by_group.mT, no_noise),
        theirs.correlation,
        confidence,
    )
