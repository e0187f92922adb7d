"""A fit to first order, which all its uncertainty starts from.

Near an estimate, the parameters θ respond linearly to the observed rates y:  dθ = B dy.
At the optimum of |W (f(θ) - y)|² + |R θ - t|², with Jacobian J = df/dθ,

    B = A⁻¹ Jᵀ Wᵀ W,   where  A = Jᵀ Wᵀ W J + Rᵀ R,

and θ responds to the penalty's target t by A⁻¹ Rᵀ. A row's leverage is its own entry of J B.

Shapes: rates are (schedules, rows); Jacobians and responses are (schedules, k, rows), for k
parameters.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.estimators import Objective

# Below this share of the largest, an eigenvalue of the scaled normal matrix is rounding error:
# a few hundred times machine epsilon.
SINGULAR = 1e-13


class Influence(NamedTuple):
    """How the parameters respond to each rate, and to each row of a penalty."""

    of_rates: Array
    of_penalty: Array
    undetermined: Mask
    """(schedules, k): the parameters that the data leave open."""


class Noise(NamedTuple):
    """The variance of each rate (schedules, rows), and of a penalty's rows (schedules,)."""

    of_rates: Array
    of_penalty: Array
    residuals: Array | None
    """Corrected for leverage, where the noise is taken from them; None if it is known.

    They are NaN for a schedule that has no degrees of freedom left.
    """

    @property
    def unknown(self) -> Mask:
        """(schedules,): those that have nothing to judge their noise by."""
        return np.asarray(np.isnan(self.of_rates).any(axis=1))


@dataclass(frozen=True)
class Linearisation:
    """The fits of a batch to first order."""

    fitted: Array
    jacobian: Array
    at_bound: Mask
    influence: Influence
    leverage: Array
    noise: Noise
    covariance: Array
    """(schedules, k, k): of the parameters, from the noise in the rates."""


def influence_of_optimum(
    objective: Objective, fitted: Array, jacobian: Array, movable: Mask
) -> Influence:
    """B for a minimum of `objective`. Parameters that are not `movable` do not respond."""
    whitened = np.nan_to_num(objective.whiten(jacobian, fitted)) * movable[..., None]
    root = whitened[:, :, :0] if objective.penalty is None else objective.penalty.root.mT
    normal = whitened @ whitened.mT + root @ root.mT
    if root.shape[1] == root.shape[2]:
        # A penalty with a row for each parameter determines them all, and spares the eigenvectors.
        inverse, undetermined = np.linalg.inv(normal), np.zeros_like(movable)
    else:
        inverse, undetermined = pseudo_inverse(normal)
    of_rates = objective.per_rate(inverse @ whitened, fitted)
    return Influence(of_rates, inverse @ root, movable & undetermined)


def influence_by_differences(estimate: Callable[[Array], Array], rates: Array) -> Influence:
    """B by central differences, for any function from rates (n, rows) to parameters (n, k)."""
    count, rows = rates.shape
    step = 1e-7 * rates.max(axis=1)[:, None, None]

    def nudged(sign: int) -> Array:
        moved = (rates[:, None] + sign * step * np.eye(rows)).reshape(-1, rows)
        return estimate(moved).reshape(count, rows, -1)

    of_rates = ((nudged(1) - nudged(-1)) / (2 * step)).mT
    return Influence(of_rates, of_rates[..., :0], np.zeros(of_rates.shape[:2], dtype=bool))


def pseudo_inverse(normal: Array) -> tuple[Array, Mask]:
    """The inverse of each normal matrix where it has one, and the parameters it leaves open.

    The matrix is first scaled to a unit diagonal, so that the parameters' units do not matter.
    """
    lengths = np.sqrt(normal.diagonal(axis1=1, axis2=2))
    unit = np.where((lengths > 1e-100) & (lengths < np.inf), 1 / lengths, 0)[..., None]
    values, vectors = np.linalg.eigh(np.nan_to_num(normal * unit * unit.mT))
    lost = values <= SINGULAR * values[:, -1:]
    scaled = vectors * unit
    inverse = (scaled * np.where(lost, 0, 1 / values)[:, None]) @ scaled.mT
    # A parameter is open if more than a trace of its axis lies in the null space.
    return inverse, (vectors**2 * lost[:, None]).sum(axis=2) > 1e-3
