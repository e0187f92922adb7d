"""Other optima that fit nearly as well as the best."""

from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.fitting.point import PointFits


class Rival(NamedTuple):
    """The best optimum outside the estimate's own basin. NaN where the search found none."""

    parameters: Array
    excess_cost: Array
    """As a share of the best cost."""
    distance: Array
    """The excess cost in units of noise: a chi-square."""


def nearest_rival(fits: PointFits, errors: Array) -> Rival:
    optima, rows = fits.optima, len(fits.batch.groups)
    best = optima.cost[:, :1]
    noise = best / max(rows - fits.spec.recipe.free_count, 1)
    distance = (optima.cost - best) / np.maximum(noise, 1.0 * fits.objective.is_chi_square)
    # Within one basin, a parameter moves by at most the root of that distance, in its own errors.
    reach = (2 + np.sqrt(distance))[..., None] * errors[:, None]
    shift = np.abs(optima.parameters - optima.parameters[:, :1])
    apart = (shift > reach + 1e-3 * np.abs(optima.parameters)).any(axis=2)
    apart &= fits.spec.estimator.general
    first = np.arange(len(best)), apart.argmax(axis=1)
    found = np.where(apart[first], 1.0, np.nan)
    return Rival(
        optima.parameters[first] * found[:, None],
        (optima.cost / best - 1)[first] * found,
        distance[first] * found,
    )
