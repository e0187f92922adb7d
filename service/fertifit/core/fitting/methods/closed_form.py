"""Parameters straight from an estimator's formula, with no search."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fertifit.core.arrays import Array, Indices, Mask
from fertifit.core.errors import InputError
from fertifit.core.estimators import Formula, SquaredError
from fertifit.core.fitting.batch_notices import Check
from fertifit.core.fitting.methods.base import FitMethod, PointFits
from fertifit.core.fitting.search import Optima, Searches
from fertifit.core.fitting.secondary_optimum import SecondaryOptimum
from fertifit.core.fitting.spec import FitSpec
from fertifit.core.inference import Influence, Linearisation, Resamples, influence_by_differences
from fertifit.core.notices import Code
from fertifit.core.schedule import ScheduleBatch
from fertifit.core.solver import Solution


@dataclass(frozen=True)
class ClosedForm(FitMethod):
    """The formula gives the estimate and each replicate; its differences give the influence."""

    formula: Formula

    keeps_bounds = False

    def solve(self, spec: FitSpec, batch: ScheduleBatch, searches: Searches) -> PointFits:
        solved = self.formula.solve(batch, spec)
        optima = Optima.single(
            Solution(solved, np.zeros(len(batch)), np.isfinite(solved.sum(axis=1)))
        )
        objective = SquaredError(batch.groups, batch.rates)
        return PointFits(self, spec, batch, objective, optima, self.formula.diagnostics(batch))

    def influence(self, fits: PointFits, fitted: Array, jacobian: Array, free: Mask) -> Influence:
        return influence_by_differences(lambda rates: self._on(fits, rates), fits.batch.rates)

    def replicate(
        self,
        fits: PointFits,
        linear: Linearisation,
        secondary: SecondaryOptimum,
        origin: Indices,
        resamples: Resamples,
    ) -> Array:
        return self._on(fits, resamples.rates)

    def checks(self, fits: PointFits) -> Iterator[Check]:
        yield Check(
            Code.MODE_FROM_NOISY_RATES,
            np.full(len(fits.batch), self.formula.uses_mode and not fits.spec.options.modal_age),
            "The modal age is taken from the highest observed rates. Chance can move it by years, "
            "which the standard errors understate. Give a smoothed `modal_age`, as Mitra and "
            "Romaniuk did.",
        )

    def failure(self, fits: PointFits, index: int) -> InputError:
        with np.errstate(all="ignore"):
            alone = fits.batch.take(slice(index, index + 1))
            return InputError(self.formula.explain(alone, fits.spec), "/estimator")

    def _on(self, fits: PointFits, rates: Array) -> Array:
        return self.formula.solve(ScheduleBatch(fits.batch.groups, rates), fits.spec)
