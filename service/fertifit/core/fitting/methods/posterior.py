"""The posterior mode of the log rates θ, for Poisson births under a learned prior.

`core.prior` reduces its mixture to one normal prior N(c, Σ) for each schedule. The mode minimises

    deviance(θ) + (θ - c)ᵀ Σ⁻¹ (θ - c),

which is a penalised fit with weight 1. Replicates are draws from the normal approximation at the
mode, so nothing is refitted.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.estimators import ESTIMATORS
from fertifit.core.fitting.check import Check
from fertifit.core.fitting.methods.base import PointFits, objective_of
from fertifit.core.fitting.methods.penalised import Smoother, penalised
from fertifit.core.fitting.search import Optima, Searches, minimise
from fertifit.core.fitting.secondary_optimum import SecondaryOptimum
from fertifit.core.fitting.spec import FitSpec
from fertifit.core.inference import Linearisation, Resamples
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code
from fertifit.core.prior import GaussianApproximation
from fertifit.core.schedule import ScheduleBatch

# With fewer rows than this, a smooth curve can pass through them all and hide their noise. Set by
# judgement, between five-year groups and single ages.
ROWS_THAT_SHOW_NOISE = 15
_BY_LIKELIHOOD = "is always fitted by the Poisson likelihood of each row"


@dataclass(frozen=True)
class Posterior(Smoother):
    """Always by Poisson likelihood. Rates alone get the exposure that their roughness implies."""

    prior: Callable[[ScheduleBatch], GaussianApproximation]

    refused_options: ClassVar[Mapping[str, str]] = {
        **Smoother.refused_options,
        **dict.fromkeys(("cumulative", "weight_matrix", "weight"), _BY_LIKELIHOOD),
    }

    def solve(self, spec: FitSpec, batch: ScheduleBatch, searches: Searches) -> PointFits:
        spec = replace(spec, estimator=ESTIMATORS["poisson"])
        if batch.exposure is None:
            batch = replace(batch, exposure=self.prior(batch).exposure)
        prior = self.prior(batch)
        root = np.linalg.inv(np.linalg.cholesky(prior.covariance))
        objective = penalised(objective_of(spec, batch), root, prior.centre, np.ones(len(batch)))
        solution = minimise(spec.curve, objective, prior.log_rates, spec.constraints)
        return PointFits(self, spec, batch, objective, Optima.single(solution))

    def replicate(
        self,
        fits: PointFits,
        linear: Linearisation,
        secondary: SecondaryOptimum,
        origin: Indices,
        resamples: Resamples,
    ) -> Array:
        """The estimate, plus its linear response to the noise in the rates and in the prior."""
        checkpoint()
        own = slice(origin[0], origin[-1] + 1)
        shape = (own.stop - own.start, fits.spec.resampling.replicates, -1)
        errors = resamples.rates.reshape(shape) - linear.fitted[own, None]
        by_data = errors @ linear.influence.of_rates[own].mT
        by_prior = resamples.shocks.reshape(shape) @ linear.influence.of_penalty[own].mT
        return (fits.parameters[own, None] + by_data + by_prior).reshape(len(origin), -1)

    def bootstrap_name(self, linear: Linearisation) -> str:
        return "posterior"

    def checks(self, fits: PointFits, given: ScheduleBatch) -> Iterator[Check]:
        hidden = given.exposure is None and len(given.groups) < ROWS_THAT_SHOW_NOISE
        yield Check(
            Code.NOISE_NOT_DETERMINED,
            np.full(len(given), hidden),
            "A few rates do not show how noisy they are, so the intervals assume a large "
            "population. Give births and exposure.",
        )
