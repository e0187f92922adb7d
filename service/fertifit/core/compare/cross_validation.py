"""How well a curve predicts an age that it has not seen."""

from dataclasses import replace

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.fitting.point import PointFits
from fertifit.core.fitting.search import minimise
from fertifit.core.solver import Settings

REFIT = Settings(tolerance=1e-8, iterations=100)


def leave_one_out(fits: PointFits) -> Array:
    """The root mean squared error of each row's rate, as predicted by a refit without it."""
    plan, layout = fits.plan, fits.stack.layout
    count, rows = fits.stack.rates.shape
    origin = np.repeat(np.arange(count), rows)
    objective = fits.objective.take(origin)
    kept = np.tile(1 - np.eye(rows), (count, 1))
    weights = kept if objective.weights is None else kept * objective.weights
    with np.errstate(all="ignore"):
        found = minimise(
            plan.curve,
            replace(objective, weights=weights),
            fits.parameters[origin],
            plan.recipe.region,
            REFIT,
            reorder=not plan.constrained,
        )
        predicted = plan.curve.row_rates(layout, found.parameters)[kept == 0].reshape(count, rows)
        error: Array = np.sqrt(((predicted - fits.stack.rates) ** 2).mean(axis=1))
    return error
