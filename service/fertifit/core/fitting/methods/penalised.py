"""Smoothers: many parameters θ, tied together by a quadratic penalty.

They minimise  cost(θ) + λ |R (θ - c)|².  Unless the caller gives the weight λ, it is chosen from a
grid by restricted maximum likelihood, in Laplace's approximation (Wood 2011):

    score(λ) = D + ln det(JᵀJ + λ RᵀR) - rank(R) ln λ

Here J is the whitened Jacobian, and D the penalised cost if that is a chi-square. A survey's
standard errors put it on that scale. If the scale is unknown, D is (rows - k + rank(R)) ln(cost).
REML is steadier than AIC on a few age groups.

The effective number of parameters is the trace of the hat matrix (Eilers and Marx 1996).
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.curves import Penalty
from fertifit.core.estimators import Objective, QuadraticPenalty
from fertifit.core.fitting.methods.base import PointFits, objective_of
from fertifit.core.fitting.methods.optimised import Optimised
from fertifit.core.fitting.search import Optima, Searches, minimise
from fertifit.core.fitting.spec import FitSpec
from fertifit.core.inference import Linearisation, Resamples
from fertifit.core.schedule import ScheduleBatch
from fertifit.core.solver import Settings

# The weights tried: against a chi-square as they stand, else as shares of the data's own size.
# Set by judgement to run, in half decades, from nearly no smoothing to nearly complete smoothing.
CHI_SQUARE_WEIGHTS = 10.0 ** np.arange(-2.5, 3.6, 0.5)
RELATIVE_WEIGHTS = 10.0 ** np.arange(-7, -0.9, 0.5)
# Enough to rank the weights; the chosen one is then fitted in full.
ROUGH_FIT = Settings(tolerance=1e-5, iterations=40)
# A level, a timing and a spread, and one row to spare.
FEWEST_ROWS = 4


class Smoother(Optimised):
    """What every fit under a penalty has in common."""

    is_parametric = False
    refused_options: ClassVar[Mapping[str, str]] = {
        "parameters": "ties its parameters together by a penalty, so that they cannot be started, "
        "held or bounded"
    }

    def effective_parameters(self, spec: FitSpec, leverage: Array) -> Array:
        return np.asarray(leverage.sum(axis=1))

    def rows_needed(self, spec: FitSpec) -> tuple[int, str]:
        return FEWEST_ROWS, "is a smoothing method"


@dataclass(frozen=True)
class Penalised(Smoother):
    """A spline under a roughness penalty, with any general estimator."""

    penalty: Callable[[ScheduleBatch], Penalty]

    def solve(self, spec: FitSpec, batch: ScheduleBatch, searches: Searches) -> PointFits:
        objective, penalty = objective_of(spec, batch), self.penalty(batch)
        if penalty.weight is None:
            weight, start = _likeliest_weight(spec, objective, penalty, batch.standard_errors)
        else:
            weight, start = np.full(len(objective), penalty.weight), penalty.start
        objective = penalised(objective, penalty.root, penalty.centre, weight)
        optima = Optima.single(minimise(spec.curve, objective, start, spec.constraints))
        return PointFits(self, spec, batch, objective, optima, {"smoothing": weight})

    def resampled_objective(
        self, fits: PointFits, linear: Linearisation, origin: Indices, resamples: Resamples
    ) -> Objective:
        """The penalty is centred on the estimate, so that refits are not smoothed twice."""
        assert fits.objective.penalty is not None
        root = fits.objective.penalty.root[origin]
        target = (root @ fits.parameters[origin][..., None])[..., 0] + resamples.shocks
        objective = super().resampled_objective(fits, linear, origin, resamples)
        return replace(objective, penalty=QuadraticPenalty(root, target))


def penalised(objective: Objective, root: Array, centre: Array, weight: Array) -> Objective:
    """`objective` plus weight × |root @ (parameters - centre)|²."""
    root = root * np.sqrt(weight)[:, None, None]
    return replace(objective, penalty=QuadraticPenalty(root, (root @ centre[..., None])[..., 0]))


def _likeliest_weight(
    spec: FitSpec, objective: Objective, penalty: Penalty, errors: Array | None
) -> tuple[Array, Array]:
    """Each schedule's weight, and its rough fit. All the weights are solved as one batch."""
    count, curve = len(objective), spec.curve
    if objective.is_chi_square:
        weights = np.tile(CHI_SQUARE_WEIGHTS, (count, 1))
    else:
        weights = objective.size[:, None] * RELATIVE_WEIGHTS
    each = np.repeat(np.arange(count), weights.shape[1])
    tried = penalised(
        objective.take(each), penalty.root[each], penalty.centre[each], weights.ravel()
    )
    found = minimise(curve, tried, penalty.start[each], spec.constraints, ROUGH_FIT).parameters
    _, jacobian, cost = tried.linearise(*curve.row_jacobian(objective.groups, found), found)
    rank, size = penalty.root.shape[1:]
    if errors is not None and not objective.is_chi_square:
        cost = cost / (objective.whiten(errors[:, None], objective.rates) ** 2).mean((1, 2))[each]
    elif not objective.is_chi_square:
        cost = (len(objective.groups) - (size - rank)) * np.log(cost)
    log_determinant = np.linalg.slogdet(np.nan_to_num(jacobian @ jacobian.mT)).logabsdet
    score = cost + log_determinant - rank * np.log(weights.ravel())
    best = np.where(np.isfinite(score), score, np.inf).reshape(weights.shape).argmin(axis=1)
    chosen = np.arange(count) * weights.shape[1] + best
    return weights.ravel()[chosen], found[chosen]
