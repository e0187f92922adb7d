"""How well a curve predicts an age that it has not seen.

Each row in turn gets weight 0, and the curve is refitted from its full fit. The score is
sqrt(mean((y - f₋)²)), where f₋ is a row's rate from the fit without it. The refits of all rows and
schedules are one batch of the solver.
"""

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.fitting import PointFits, minimise
from fertifit.core.solver import Settings

# A row's prediction moves more than the cost does, so this is tighter than a bootstrap's refit.
REFIT = Settings(tolerance=1e-8, iterations=100)


def leave_one_out(fits: PointFits) -> Array:
    """The root mean squared error of each row's rate, as predicted by a refit without it."""
    spec, groups = fits.spec, fits.batch.groups
    count, rows = fits.batch.rates.shape
    origin = np.repeat(np.arange(count), rows)
    kept = np.tile(1 - np.eye(rows), (count, 1))
    with np.errstate(all="ignore"):
        found = minimise(
            spec.curve,
            fits.objective.take(origin).reweighted(kept),
            fits.parameters[origin],
            spec.constraints,
            REFIT,
            reorder=not spec.constrained,
        )
        predicted = spec.curve.row_rates(groups, found.parameters)[kept == 0].reshape(count, rows)
        error: Array = np.sqrt(((predicted - fits.batch.rates) ** 2).mean(axis=1))
    return error
