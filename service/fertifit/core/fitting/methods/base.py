"""What a fit method supplies: a solution, its influence, its replicates and its size."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from fertifit.core.arrays import Array, Indices, Mask
from fertifit.core.errors import InputError
from fertifit.core.estimators import Objective
from fertifit.core.fitting.batch_notices import Check
from fertifit.core.fitting.search import Optima, Searches
from fertifit.core.fitting.secondary_optimum import SecondaryOptimum
from fertifit.core.fitting.spec import FitSpec
from fertifit.core.inference import (
    Influence,
    Linearisation,
    Resamples,
    influence_of_optimum,
    resample,
)
from fertifit.core.schedule import ScheduleBatch


@dataclass(frozen=True)
class PointFits:
    """The estimates for a batch, before any uncertainty. They are NaN where there is none."""

    method: "FitMethod"
    spec: FitSpec
    """As carried out, which names the estimator that was really used."""
    batch: ScheduleBatch
    """As fitted: a method may supply exposure where none was given."""
    objective: Objective
    optima: Optima
    diagnostics: Mapping[str, Array] = field(default_factory=dict)
    """Figures that only this method has, such as the weight of a penalty."""

    @property
    def parameters(self) -> Array:
        return self.optima.parameters[:, 0]

    @property
    def converged(self) -> Mask:
        return self.optima.converged[:, 0]


class FitMethod(ABC):
    """A way to carry out fits. The defaults are those of a minimum in a few free parameters."""

    refused_options: ClassVar[Mapping[str, str]] = {}
    """The fields of a request or a row that it cannot honour, each with the reason."""
    is_parametric: ClassVar[bool] = True
    """Whether the parameters are few, and mean something singly. If not, it is a smoother."""
    keeps_bounds: ClassVar[bool] = True
    """Whether estimates stay within the constraints, so that their intervals should too."""
    has_normal_errors: ClassVar[bool] = False
    """Whether its replicates are draws from the normal approximation, and not refits."""
    imposes_shape: ClassVar[bool] = True
    """Whether it can miss the true shape by more than its intervals allow."""

    @abstractmethod
    def solve(self, spec: FitSpec, batch: ScheduleBatch, searches: Searches) -> PointFits:
        """The estimates. `searches` remembers other curves' optima on the same batch."""

    @abstractmethod
    def replicate(
        self,
        fits: PointFits,
        linear: Linearisation,
        secondary: SecondaryOptimum,
        origin: Indices,
        resamples: Resamples,
    ) -> Array:
        """The parameters (replicates, k) for resamples of the schedules `origin`; NaN on failure.

        Each schedule has a run of equally many replicates.
        """

    def draws(
        self, fits: PointFits, linear: Linearisation, secondary: SecondaryOptimum, part: slice
    ) -> Array:
        """The replicates of some of the schedules, (schedules, replicates, k)."""
        resampling, schedules = fits.spec.resampling, range(part.start, part.stop)
        each = [resample(linear, fits.batch, schedule, resampling) for schedule in schedules]
        resamples = Resamples(*(np.concatenate(parts) for parts in zip(*each, strict=True)))
        origin = np.repeat(schedules, resampling.replicates)
        drawn = self.replicate(fits, linear, secondary, origin, resamples)
        return drawn.reshape(len(schedules), resampling.replicates, -1)

    def influence(self, fits: PointFits, fitted: Array, jacobian: Array, free: Mask) -> Influence:
        """How the parameters that are `free` respond to the rates."""
        return influence_of_optimum(fits.objective, fitted, jacobian, free)

    def shrinkage_variances(
        self, fits: PointFits, linear: Linearisation, summary: Array, variances: Array
    ) -> Array:
        """What the indicators and then the rows' rates are unsure by, beyond their `variances`.

        `summary` holds the indicators. The result has the shape of `variances`.
        """
        return np.zeros_like(variances)

    def effective_parameters(self, spec: FitSpec, leverage: Array) -> Array:
        """What the information criteria charge for, (schedules,)."""
        return np.full(len(leverage), float(spec.free_count))

    def rows_needed(self, spec: FitSpec) -> tuple[int, str]:
        """The fewest rows that can be fitted, and why."""
        # A minimum needs one row to spare. A match, or a curve made to reproduce rows, does not.
        spare = spec.estimator.general and not spec.curve.reproduces
        return spec.free_count + spare, f"has {spec.free_count} parameters to estimate"

    def bootstrap_name(self, fits: PointFits, linear: Linearisation) -> str:
        if linear.noise.residuals is not None:
            return "wild"
        return "poisson" if fits.batch.standard_errors is None else "normal"

    def checks(self, fits: PointFits) -> Iterator[Check]:
        """What can go wrong with this method alone."""
        return iter(())

    def failure(self, fits: PointFits, index: int) -> InputError:
        """Why one schedule has no solution. The pointer is that of a /fit request."""
        return InputError(
            f"`{fits.spec.curve.name}` cannot be computed for this schedule within these bounds. "
            "Check `parameters`, or choose another model.",
            "/parameters" if fits.spec.constrained else "/model",
        )


def objective_of(spec: FitSpec, batch: ScheduleBatch) -> Objective:
    """The cost under the specification's estimator, which must be one that has a cost."""
    assert spec.estimator.objective is not None
    return spec.estimator.objective(batch, spec)
