"""The posterior mode of the log rates θ, for Poisson births under a learned prior.

`core.prior` reduces its mixture to one normal prior N(c, Σ) for each schedule. The mode minimises

    deviance(θ) + (θ - c)ᵀ Σ⁻¹ (θ - c),

which is a penalised fit with weight 1. Replicates are draws from the normal approximation at the
mode, so nothing is refitted. A survey's rates count as births on their effective exposure.
Many rates alone get the exposure that their roughness implies, and a few are kept as given.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.estimators import ESTIMATORS, Objective, SquaredError
from fertifit.core.fitting.methods.base import PointFits, objective_of
from fertifit.core.fitting.methods.penalised import Smoother, penalised
from fertifit.core.fitting.observed import observed_indicators
from fertifit.core.fitting.search import Optima, Searches, minimise
from fertifit.core.fitting.secondary_optimum import SecondaryOptimum
from fertifit.core.fitting.spec import FitSpec
from fertifit.core.inference import Linearisation, normal_steps
from fertifit.core.interrupt import checkpoint
from fertifit.core.prior import (
    GaussianApproximation,
    implied_exposure,
    least_exposure,
    passing_through,
    times,
)
from fertifit.core.schedule import ScheduleBatch
from fertifit.core.solver import Settings, Solution

# The start is all but the mode, and damping would only slow the steps that the prior ties together.
POLISH = Settings(damping=1e-10)
# The years over which the doubt about a rate is pooled, where the prior has all the weight. Chosen
# in `benchmarks.real_schedules`, where coverage hardly depends on it.
POOLED = 4.0
# The relative error of a rate that is kept as given: far below what the prior can tell.
EXACT = 1e-5
_BY_LIKELIHOOD = "is always fitted by the Poisson likelihood of each row"


@dataclass(frozen=True)
class Posterior(Smoother):
    """Always by Poisson likelihood, whichever estimator is named."""

    prior: Callable[[ScheduleBatch], GaussianApproximation]

    has_normal_errors = True
    imposes_shape = False
    refused_options: ClassVar[Mapping[str, str]] = {
        **Smoother.refused_options,
        **dict.fromkeys(("cumulative", "weight_matrix", "weight"), _BY_LIKELIHOOD),
    }

    def solve(self, spec: FitSpec, batch: ScheduleBatch, searches: Searches) -> PointFits:
        spec = replace(spec, estimator=ESTIMATORS["poisson"])
        if batch.hides_noise:
            return self._as_given(spec, batch)
        exposure = of_noise = batch.effective_exposure
        if exposure is None:
            exposure, of_noise = implied_exposure(batch.groups, batch.rates)
        counted = replace(batch, exposure=exposure)
        prior = self.prior(counted)
        objective = _under(prior, objective_of(spec, counted))
        optima = Optima.single(
            minimise(spec.curve, objective, prior.log_rates, spec.constraints, POLISH)
        )
        return PointFits(self, spec, replace(batch, exposure=of_noise), objective, optima)

    def _as_given(self, spec: FitSpec, batch: ScheduleBatch) -> PointFits:
        """The prior only shapes the ages within rows. No residuals are left, and so no errors."""
        prior = passing_through(self.prior(batch), batch.groups, batch.rates)
        fitted = spec.curve.row_rates(batch.groups, prior.log_rates)
        exact = SquaredError(batch.groups, fitted, (EXACT * fitted) ** -2, is_chi_square=True)
        objective = _under(prior, exact)
        kept = np.abs(fitted - batch.rates).max(axis=1) < EXACT * batch.rates.max(axis=1)
        solution = Solution(prior.log_rates, objective.cost(fitted, prior.log_rates), kept)
        if not batch.groups.fills_span:
            # A total that is partly a guess must not go without an interval, however cautious.
            batch = replace(batch, exposure=least_exposure(batch.groups, batch.rates))
        return PointFits(self, spec, batch, objective, Optima.single(solution))

    def draws(
        self, fits: PointFits, linear: Linearisation, secondary: SecondaryOptimum, part: slice
    ) -> Array:
        """The estimate, plus its linear response to the noise in the rates and in the prior."""
        checkpoint()
        steps, groups = normal_steps(linear, part, fits.spec.resampling), fits.batch.groups
        drawn = fits.parameters[part, None] + steps
        if max(groups.widths) == 1:
            return drawn
        # A group's rate is a mean of exponentials, so log rates that vary within it would raise
        # it (Jensen's inequality). One Gauss-Newton step takes out what the data rule out.
        fitted = linear.fitted[part, None]
        rates = fits.spec.curve.row_rates(groups, drawn.reshape(-1, drawn.shape[2]))
        excess = fitted * np.log(rates.reshape(*drawn.shape[:2], -1) / fitted)
        excess -= steps @ linear.jacobian[part]
        return np.asarray(drawn - np.nan_to_num(excess) @ linear.influence.of_rates[part].mT)

    def shrinkage_variances(
        self, fits: PointFits, linear: Linearisation, summary: Array, variances: Array
    ) -> Array:
        """Doubt the prior where it has moved a figure further than noise explains.

        Let a raw figure have variance V, and let h be the data's weight in the smoothed one: the
        smoothed figure's variance over V. The shift d between them should have variance (1 - h) V,
        and √h max(d² - (1 - h) V, 0) is added. Real rates are rougher than the prior at the oldest
        ages: without this, 91% of a large population's rates are covered. The weight √h was chosen
        over h and a constant on the Human Fertility Database in `benchmarks.real_schedules`.

        Where h is small, one rate's shift is nearly all noise, and would make the band jagged. So
        the excess is averaged over the ages nearby, the more widely the smaller h is.
        """
        batch = fits.batch
        observed = observed_indicators(batch, fits.spec.extras)
        # Where ages are missing, the observed indicators leave out some that the smoothed count.
        comparable = 1.0 if batch.groups.fills_span else np.nan
        shift = np.hstack([comparable * (observed.value - summary), batch.rates - linear.fitted])
        # V is taken at the smoothed rates: a handful of births understates its own spread.
        smoothed = replace(batch, rates=linear.fitted, incomplete=None, heaping=None)
        expected = observed_indicators(smoothed, fits.spec.extras)
        raw = np.hstack([expected.standard_error**2, linear.noise.of_rates])
        weight = np.clip(variances / raw, 0, 1)
        surprise = shift**2 / raw - (1 - weight)
        rows = slice(summary.shape[1], None)
        nearby = batch.groups.running_mean(POOLED * (1 - weight[:, rows]))
        surprise[:, rows] = times(nearby, np.nan_to_num(surprise[:, rows]))
        excess = np.sqrt(weight) * np.maximum(surprise, 0) * raw
        # At a weight of 1 the prior has shrunk nothing, and any shift comes of the grouping.
        return np.where((weight < 1) & np.isfinite(excess), excess, 0)

    def bootstrap_name(self, fits: PointFits, linear: Linearisation) -> str:
        return "posterior"


def _under(prior: GaussianApproximation, objective: Objective) -> Objective:
    root = np.linalg.inv(np.linalg.cholesky(prior.covariance))
    return penalised(objective, root, prior.centre, np.ones(len(objective)))
