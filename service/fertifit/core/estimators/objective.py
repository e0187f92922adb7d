"""The cost of missing a stack of schedules, in the form that the solver takes."""

from dataclasses import dataclass, replace

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.schedule import AgeGroups
from fertifit.core.solver import Linearised

_PER_SCHEDULE = ("rates", "weights", "matrix", "floor", "root", "target")


@dataclass(frozen=True)
class Objective:
    """Squared errors under `weights` (schedules, rows) or after `matrix` (schedules, m, rows).

    With `floor` set it is the Poisson deviance instead, and `weights` holds the exposure. A
    penalty adds |root @ parameters - target|².
    """

    groups: AgeGroups
    rates: Array
    weights: Array | None = None
    matrix: Array | None = None
    floor: Array | None = None
    """The least rate of each schedule, so that a birth where the curve is 0 has a finite cost."""
    shuns_negatives: bool = False
    """Charge for negative rates, which a deviance cannot see in rows with next to no births."""
    is_chi_square: bool = False
    """Whether the cost is on the scale of sampling noise, so that its variance is known."""
    root: Array | None = None
    target: Array | None = None

    def __len__(self) -> int:
        return len(self.rates)

    def take(self, schedules: Indices | slice) -> "Objective":
        arrays = ((name, getattr(self, name)) for name in _PER_SCHEDULE)
        return replace(self, **{name: a[schedules] for name, a in arrays if a is not None})

    @property
    def size(self) -> Array:
        """The cost of missing every rate by all of it: the scale for what counts as nothing."""
        whole: Array = (self.whiten(self.rates[:, None], self.rates) ** 2).sum(axis=(1, 2))
        return whole

    def whiten(self, by_row: Array, fitted: Array, of: Indices | slice = slice(None)) -> Array:
        """Carry (schedules, any, rows) to the scale on which the cost is a plain sum of squares."""
        if self.matrix is not None:
            return by_row @ self.matrix[of].transpose(0, 2, 1)
        if self.weights is None:
            return by_row
        weights = self.weights[of]
        if self.floor is not None:
            expected, slope = positive(fitted, self.floor[of])
            weights = weights * slope**2 / expected
        return by_row * np.sqrt(weights)[:, None]

    def linearise(
        self, fitted: Array, jacobian: Array, parameters: Array, of: Indices | slice = slice(None)
    ) -> Linearised:
        rates = self.rates[of]
        residuals: Array
        if self.floor is not None and self.weights is not None:
            # Fisher scoring: Pearson residuals set the step, and the deviance judges it.
            exposure = self.weights[of]
            expected, slope = positive(fitted, self.floor[of])
            scale, slopes = np.sqrt(exposure / expected), jacobian
            residuals, jacobian = (expected - rates) * scale, jacobian * (scale * slope)[:, None]
            cost = deviance(rates, expected, exposure)
            if self.shuns_negatives:
                stiffness = (fitted < 0) * np.sqrt(exposure / (100 * self.floor[of]))
                dips = fitted * stiffness
                residuals, cost = np.hstack([residuals, dips]), cost + np.vecdot(dips, dips)
                jacobian = np.concatenate([jacobian, slopes * stiffness[:, None]], axis=2)
        else:
            residuals = self.whiten((fitted - rates)[:, None], fitted, of)[:, 0]
            jacobian = self.whiten(jacobian, fitted, of)
            cost = np.vecdot(residuals, residuals)
        if self.root is None or self.target is None:
            return Linearised(residuals, jacobian, cost)
        root = self.root[of]
        strain = (root @ parameters[..., None])[..., 0] - self.target[of]
        return Linearised(
            np.hstack([residuals, strain]),
            np.concatenate([jacobian, root.transpose(0, 2, 1)], axis=2),
            cost + np.vecdot(strain, strain),
        )

    def misfit(self, fitted: Array) -> Array:
        """The cost without any penalty."""
        bare = replace(self, root=None)
        return bare.linearise(fitted, fitted[:, None], fitted).cost


def positive(rates: Array, floor: Array) -> tuple[Array, Array]:
    """A smooth max(rates, 0) that is `floor` at 0, and its slope."""
    radius = np.sqrt(rates * rates + 4 * floor * floor)
    total = radius + np.abs(rates)
    smoothed = np.where(rates > 0, total / 2, 2 * floor * floor / total)
    return smoothed, smoothed / radius


def deviance(rates: Array, expected: Array, exposure: Array) -> Array:
    seen = rates > 0
    ratio = expected / np.where(seen, rates, expected)
    total: Array = 2 * (
        exposure * np.where(seen, rates * (ratio - 1 - np.log(ratio)), expected)
    ).sum(axis=1)
    return total
