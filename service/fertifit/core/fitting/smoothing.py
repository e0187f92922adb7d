"""Fits under a penalty, and the choice of its weight."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves import Curve, Penalty
from fertifit.core.estimators import Objective
from fertifit.core.fitting.search import minimise
from fertifit.core.fitting.spec import default_constraints
from fertifit.core.solver import Settings, Solution

# The weights tried: against a chi-square as they stand, else as shares of the data's own size.
CHI_SQUARE_WEIGHTS = 10.0 ** np.arange(-2.5, 3.6, 0.5)
RELATIVE_WEIGHTS = 10.0 ** np.arange(-7, -0.9, 0.5)
ROUGH_FIT = Settings(tolerance=1e-5, iterations=40)


class Smoothed(NamedTuple):
    objective: Objective
    solution: Solution
    weight: Array


def _penalised(objective: Objective, root: Array, centre: Array, weight: Array) -> Objective:
    root = root * np.sqrt(weight)[:, None, None]
    return replace(objective, root=root, target=(root @ centre[..., None])[..., 0])


def smooth(curve: Curve, objective: Objective, penalty: Penalty) -> Smoothed:
    if penalty.weight is None:
        weight, start = _likeliest_weight(curve, objective, penalty)
    else:
        weight, start = np.full(len(objective), penalty.weight), penalty.start
    objective = _penalised(objective, penalty.root, penalty.centre, weight)
    return Smoothed(
        objective, minimise(curve, objective, start, default_constraints(curve)), weight
    )


def _likeliest_weight(curve: Curve, objective: Objective, penalty: Penalty) -> tuple[Array, Array]:
    """Choose by restricted maximum likelihood, which is steadier than AIC on a few age groups."""
    count = len(objective)
    if objective.is_chi_square:
        weights = np.tile(CHI_SQUARE_WEIGHTS, (count, 1))
    else:
        weights = objective.size[:, None] * RELATIVE_WEIGHTS
    each = np.repeat(np.arange(count), weights.shape[1])
    tried = _penalised(
        objective.take(each), penalty.root[each], penalty.centre[each], weights.ravel()
    )
    found = minimise(
        curve, tried, penalty.start[each], default_constraints(curve), ROUGH_FIT
    ).parameters
    _, jacobian, cost = tried.linearise(*curve.row_jacobian(objective.groups, found), found)
    rank, size = penalty.root.shape[1:]
    if not objective.is_chi_square:
        cost = (len(objective.groups) - (size - rank)) * np.log(cost)
    volume = np.linalg.slogdet(np.nan_to_num(jacobian @ jacobian.transpose(0, 2, 1))).logabsdet
    score = cost + volume - rank * np.log(weights.ravel())
    best = np.where(np.isfinite(score), score, np.inf).reshape(weights.shape).argmin(axis=1)
    chosen = np.arange(count) * weights.shape[1] + best
    return weights.ravel()[chosen], found[chosen]
