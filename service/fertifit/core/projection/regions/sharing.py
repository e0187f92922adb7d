"""The whole's rates shared out by the regions' differentials, and where each region starts from.

A differential is a smooth curve in the logarithm of the rates. To reach a rate near 0 at one end of
childbearing, such a curve bends at the ages that hold the births. So each curve is `anchored`: it
is shifted and tilted until the rates that are shared out in the last year of the history have the
total fertility and the mean age that the smoother found for the region.

Shapes: rates, ratios and women are (regions, ..., single ages).
"""

from collections.abc import Sequence

import numpy as np

from fertifit.core.arrays import TINY, Array, Indices
from fertifit.core.projection.forecast import on_ages
from fertifit.core.schedule import AgeGroups, Schedule
from fertifit.core.smoothing import Differentials

# By judgement: the most that a differential multiplies or divides the rate at any age.
LARGEST_RATIO = 10.0
# Rounds of iterative proportional fitting. Each leaves a small part of the error of the last.
ROUNDS = 12
# A schedule narrower than this, in years squared, is tilted in shorter steps, not to overshoot.
LEAST_VARIANCE = 25.0


def ratios_of(logs: Array) -> Array:
    """From differentials by age."""
    return np.asarray(np.exp(logs).clip(1 / LARGEST_RATIO, LARGEST_RATIO))


def adding_up(rates: Array, ratios: Array, exposure: Array) -> Array:
    """The whole's rates times each region's ratios, scaled at each age to the whole's births."""
    women, weighted = exposure.sum(axis=0), (exposure * ratios).sum(axis=0)
    scaling = np.divide(women, weighted, out=np.ones_like(women), where=weighted > 0)
    return np.asarray(rates * ratios * scaling)


def anchored(
    differentials: Differentials,
    whole: Schedule,
    regions: Sequence[tuple[int, AgeGroups, Indices, Array]],
) -> Differentials:
    """Moved to the regions' smoothed totals and mean ages, but for a miss that all have in common.

    `regions` are those that make up the `whole`. Each has its place, its age groups, their cells,
    and its women by single age from 0.
    """
    ages, midpoints = whole.groups.single_years, whole.groups.midpoints
    rates, places = on_ages(whole, whole.groups)[1], [place for place, *_ in regions]
    women = np.array([by_age[ages] for *_, by_age in regions])
    # A region is measured over its own ages, each of which stands at the centre of its group.
    is_own, centres, wanted = np.zeros(women.shape), np.zeros(women.shape), []
    for n, (place, groups, cells, _) in enumerate(regions):
        is_own[n] = np.isin(ages, groups.single_years)
        to_centre = groups.spread(groups.centres) - groups.midpoints
        centres[n] = midpoints + np.interp(ages, groups.single_years, to_centre)
        wanted.append(_moments(differentials.rates[place, cells] * groups.width, groups.centres))
    total, mean_age, _ = np.transpose(wanted)

    basis, mean = differentials.cells.basis_at(midpoints), differentials.mean.copy()
    # The coefficients that come nearest to a straight line in age, where the births are. The first
    # coefficient is the level.
    line, roots = midpoints - _moments(rates, midpoints)[1], np.sqrt(rates + rates.mean() + TINY)
    moves = np.array(
        [np.eye(basis.shape[1])[0], np.linalg.lstsq((basis.T * roots).T, line * roots)[0]]
    )
    for _ in range(ROUNDS):
        shared = adding_up(rates, ratios_of(mean[places] @ basis.T), women) * is_own
        if not shared.any(axis=1).all():
            break
        own_total, own_mean, variance = _moments(shared, centres)
        misses = np.column_stack([np.log(total / own_total), mean_age - own_mean])
        misses -= np.average(misses, axis=0, weights=(shared * women).sum(axis=1) + TINY)
        # A tilt of b a year of age moves the mean age by b times the variance.
        misses[:, 1] /= np.maximum(variance, LEAST_VARIANCE)
        mean[places] += misses @ moves
        # The ratios are kept at 1 on average, so that `LARGEST_RATIO` is one to the whole.
        ratios = ratios_of(mean[places] @ basis.T)
        mean[places, 0] -= np.log(np.average(ratios, weights=rates * women + TINY))
    return differentials._replace(mean=mean)


def _moments(rates: Array, ages: Array) -> tuple[Array, Array, Array]:
    """The sum over the last axis, and the mean and the variance of age."""
    total = rates.sum(axis=-1)
    mean, square = ((rates * ages**power).sum(axis=-1) / (total + TINY) for power in (1, 2))
    return total, mean, square - mean**2
