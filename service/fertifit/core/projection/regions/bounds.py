"""The intervals of regions, and of a whole that is their sum.

A region *inherits* the errors of the whole. If its level is assumed, alone or in a set, it inherits
those that the whole would have with its level assumed, or else that assumption's range. To these
are joined, on the log scale and in quadrature, the errors of its differential: that of the
differential itself, and the drift that the regions showed in the history. Births have Poisson
variation too. A region with the share p of a set's births can stray only 1 - p as far from it.
"""

from collections.abc import Sequence

import numpy as np

from fertifit.core.arrays import TINY, Array
from fertifit.core.prior import times
from fertifit.core.projection.assumptions import RANGE, Targets
from fertifit.core.projection.births import Projection
from fertifit.core.projection.figures import normalised
from fertifit.core.projection.forecast import interval_factor
from fertifit.core.projection.uncertainty import Bounds, bounds_of, reach_of
from fertifit.core.projection.women import Drift

_ENDS = ("births", "tfr", "rates")


def multiples_of(whole: Projection, confidence: float, level: Targets | None = None) -> Bounds:
    """The whole's bounds as multiples of its figures, and 1 where it has none.

    With `level`, they are those that it would have if its total were assumed as there.
    """
    bounds, targets = whole.bounds, whole.central.targets
    if level is not None:
        figures = {name: own for name, own in targets.figures.items() if name not in RANGE}
        figures |= {name: level[name] for name in ("tfr", *RANGE) if name in level}
        central = whole.central._replace(targets=Targets(targets.years, figures, {}))
        bounds = bounds_of(central, confidence)
    births, tfr, rates = (
        np.nan_to_num((getattr(bounds, name) + TINY) / (figure + TINY), nan=1)
        for name, figure in zip(_ENDS, _figures(whole), strict=True)
    )
    return Bounds(bounds.covers, births, tfr, rates, bounds.correlation, bounds.confidence)


def _figures(projection: Projection) -> tuple[Array, Array, Array]:
    return projection.central.births, projection.figures["tfr"], projection.rates


def bounds_of_sum(whole: Projection, inherited: Sequence[Bounds], shares: Array) -> Bounds:
    """The mean of what the regions inherit, by their `shares` of the births: (regions, years)."""
    ends = []
    for name, figure in zip(_ENDS, _figures(whole), strict=True):
        weights = shares.reshape(*shares.shape, *[1] * (figure.ndim - 1))
        mean = sum(w * getattr(each, name) for w, each in zip(weights, inherited, strict=True))
        ends.append(np.where(np.isclose(mean, 1).all(axis=0), np.nan, figure * mean))
    widest = max(inherited, key=lambda each: float(np.ptp(each.tfr, axis=0).sum()))
    births, tfr, rates = ends
    return Bounds(widest.covers, births, tfr, rates, widest.correlation, widest.confidence)


def region_bounds(
    region: Projection,
    inherited: Bounds,
    basis: Array,
    covariance: Array,
    rest: tuple[Array, Array],
    confidence: float,
) -> Bounds:
    """`basis` is (years, ages, K), and `covariance` that of its coefficients, (years, K, K).

    `rest` is 1 - p by year: in the whole, and in the set that has a say over the region's level.
    """
    central, (births, tfr, rates) = region.central, _figures(region)
    singles, (of_whole, of_set) = central.singles, (each[:, None] for each in rest)
    # The slopes of each figure's logarithm by the coefficients, as (years, ..., K).
    of_births, of_tfr = (
        times(basis.mT, normalised(w)) for w in (singles * central.exposure, singles)
    )
    of_rates = (central.as_shown(singles[:, None] * basis.mT) / (rates[:, None] + TINY)).mT
    level = of_tfr * (of_set - of_whole)

    def distance(slopes: Array) -> Array:
        variance = np.einsum("t...k,tkl,t...l->t...", slopes, covariance, slopes).clip(0)
        return np.log(interval_factor(np.sqrt(variance), np.zeros(1), confidence))

    def ends(figure: Array, multiples: Array, slopes: Array) -> Array:
        lower, upper = np.exp(np.hypot(np.log(multiples + TINY), distance(slopes)))
        return np.array([figure / lower, figure * upper])

    tfr_ends = ends(tfr, inherited.tfr, of_tfr * of_set)
    # An assumed total has no interval.
    tfr_ends[:, np.isclose(tfr_ends, tfr).all(axis=0) & (rest[1] < rest[0])] = np.nan
    rate_ends = ends(rates, inherited.rates, of_rates * of_whole[..., None] + level[:, None])
    # A differential's error lasts, and grows as a random walk does.
    drift = distance(of_births * of_whole + level) ** 2
    chance = np.log(interval_factor(np.zeros(1), rest[0] / (births + 1), confidence)) ** 2
    shared = births * inherited.births
    bounds = Bounds(
        inherited.covers, shared, tfr_ends, rate_ends, inherited.correlation, confidence
    )
    return bounds.widened(births, np.minimum.outer(drift, drift) + np.diag(chance))


def with_error_of_women(
    region: Projection, whole: Projection, inherited: Bounds, drift: Drift, confidence: float
) -> Bounds:
    """A region's bounds, widened for the ageing of its women, whose own `drift` this is.

    The error of the whole's women is among those `inherited`, unless they have no probability.
    """
    own = region.central._replace(drift=drift)
    rest = 1 - own.births / (whole.central.births + TINY)
    errors = own.passed_on(rest[:, None] * own.errors_of_women)
    if inherited.confidence is None:
        shared = whole.central.errors_of_women
        shared = whole.central.passed_on(shared - whole.central.taken_by_known(shared))
        errors = np.hstack([errors, shared])
    return region.bounds.widened(own.births, reach_of(errors, confidence))
