"""How well a curve predicts an age that it has not seen."""

from dataclasses import replace

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.fitting import PointFits, minimise
from fertifit.core.solver import Settings

REFIT = Settings(tolerance=1e-8, iterations=100)


def leave_one_out(fits: PointFits) -> Array:
    """The root mean squared error of each row's rate, as predicted by a refit without it."""
    spec, groups = fits.spec, fits.batch.groups
    count, rows = fits.batch.rates.shape
    origin = np.repeat(np.arange(count), rows)
    objective = fits.objective.take(origin)
    kept = np.tile(1 - np.eye(rows), (count, 1))
    weights = kept if objective.weights is None else kept * objective.weights
    with np.errstate(all="ignore"):
        found = minimise(
            spec.curve,
            replace(objective, weights=weights),
            fits.parameters[origin],
            spec.recipe.constraints,
            REFIT,
            reorder=not spec.constrained,
        )
        predicted = spec.curve.row_rates(groups, found.parameters)[kept == 0].reshape(count, rows)
        error: Array = np.sqrt(((predicted - fits.batch.rates) ** 2).mean(axis=1))
    return error
