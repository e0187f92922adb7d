"""Other optima that fit nearly as well as the best.

An optimum's distance from the best is its excess cost over the variance of a residual, which reads
as a chi-square d. Inside the best optimum's own basin, such a point moves each parameter by at most
√d standard errors. One that moves some parameter by more than 2 + √d lies in another basin.
"""

from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.estimators import Objective
from fertifit.core.fitting.search import Optima
from fertifit.core.fitting.spec import FitSpec
from fertifit.core.inference import Linearisation


class SecondaryOptimum(NamedTuple):
    """The best optimum outside each estimate's own basin. NaN where the search found none."""

    parameters: Array
    excess_cost: Array
    """As a share of the best cost."""
    distance: Array


def secondary_optimum(
    spec: FitSpec, objective: Objective, optima: Optima, linear: Linearisation
) -> SecondaryOptimum:
    """Among the `optima` at which a search's starts ended."""
    errors = np.sqrt(linear.covariance.diagonal(axis1=1, axis2=2))
    errors = np.where(linear.at_bound | linear.influence.undetermined, np.nan, errors)
    best = optima.cost[:, :1]
    variance = best / max(len(objective.groups) - spec.free_count, 1)
    distance = (optima.cost - best) / np.maximum(variance, 1.0 * objective.is_chi_square)
    reach = (2 + np.sqrt(distance))[..., None] * errors[:, None]
    shift = np.abs(optima.parameters - optima.parameters[:, :1])
    # An exact fit has errors of 0, so parameters must also differ in their third digit.
    apart = (shift > reach + 1e-3 * np.abs(optima.parameters)).any(axis=2)
    # The cost of a match has no statistical scale.
    apart &= spec.estimator.general
    first = np.arange(len(best)), apart.argmax(axis=1)
    found = np.where(apart[first], 1.0, np.nan)
    return SecondaryOptimum(
        optima.parameters[first] * found[:, None],
        (optima.cost / best - 1)[first] * found,
        distance[first] * found,
    )
