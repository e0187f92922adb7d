"""A whole fit: the parameters, then their uncertainty, the diagnostics and the doubts."""

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.errors import InputError
from fertifit.core.estimators import pearson
from fertifit.core.estimators.objective import Objective
from fertifit.core.fitting import doubts, indicators
from fertifit.core.fitting.bootstrap import method_name
from fertifit.core.fitting.diagnostics import diagnose
from fertifit.core.fitting.humps import find_humps
from fertifit.core.fitting.local import Local, linearised
from fertifit.core.fitting.plan import Plan
from fertifit.core.fitting.point import PointFits, fit_points
from fertifit.core.fitting.result import Estimates, Fits
from fertifit.core.fitting.search import Searches
from fertifit.core.fitting.uncertainty import estimate
from fertifit.core.schedule import Stack


def fit_stack(plan: Plan, stack: Stack, searches: Searches | None = None) -> Fits:
    """Fit schedules that have passed `check_fittable`. See `failure` before using a result."""
    searches = searches or Searches(stack)
    points = fit_points(plan, stack, searches)
    with np.errstate(all="ignore"):
        local = linearised(points)
        identified = _identified(points, local, searches)
        # Parameters that get no errors are not worth a second start in every replicate.
        local.rival.distance[~identified] = np.nan
        (parameters, derived, summary, rows), failed = estimate(points, local)
        _withhold_unfounded(points, local, identified, parameters, derived)
        known = np.isfinite(parameters.standard_error)
        covariance = np.where(known[:, :, None] & known[:, None], local.covariance, np.nan)
        observed_variances = local.noise.of_rates
        if points.stack.exposure is not None and local.noise.residuals is None:
            observed_variances = stack.rates / points.stack.exposure
        fits = Fits(
            points=points,
            parameters=parameters,
            derived=derived,
            indicators=summary,
            rows=rows,
            at_bound=local.at_bound,
            identified=identified,
            observed_indicators=indicators.observed_indicators(stack, plan.readings),
            observed_variances=observed_variances,
            covariance=None if plan.curve.penalty else covariance,
            components=indicators.components(plan.curve, stack.layout, points.parameters),
            diagnostics=_diagnostics(plan, stack, points, local),
            bootstrap_method=method_name(points, local),
            failed_replicates=failed,
            notices=[[] for _ in range(len(stack))],
        )
        doubts.collect(doubts.about(fits, local), fits.notices)
    return fits


def _withhold_unfounded(
    points: PointFits, local: Local, identified: Mask, parameters: Estimates, derived: Estimates
) -> None:
    plan = points.plan
    unfounded = local.influence.undetermined | plan.recipe.region.held
    if plan.curve.mixture:
        unfounded = unfounded | ~identified[:, None]
    if not plan.resampling.replicates:
        unfounded = unfounded | local.at_bound
    parameters.withhold(unfounded)
    derived.withhold(~identified)
    parameters.standard_error[local.at_bound] = np.nan


def failure(fits: Fits, index: int) -> InputError | None:
    """Why a schedule has no fit, if it has none. The pointer is that of a /fit request."""
    points = fits.points
    if np.isfinite(
        fits.diagnostics["sse"][index]
        + points.optima.cost[index, 0]
        + points.parameters[index].sum()
    ):
        return None
    if points.formula:
        with np.errstate(all="ignore"):
            alone = points.stack.take(slice(index, index + 1))
            return InputError(points.formula.explain(alone, points.plan.recipe), "/estimator")
    return InputError(
        f"`{points.plan.curve.name}` cannot be computed for this schedule within these bounds. "
        "Check `parameters`, or choose another model.",
        "/parameters" if points.plan.constrained else "/model",
    )


def _identified(points: PointFits, local: Local, searches: Searches) -> Mask:
    curve = points.plan.curve
    determined: Mask = local.influence.undetermined.sum(axis=1) == 0
    # Holding the shape of a component, or its place, is how a caller identifies a mixture.
    if curve.mixture is None or points.plan.recipe.free_count <= 4:
        return determined
    return determined & find_humps(curve, points.parameters, searches.plain).two


def _diagnostics(plan: Plan, stack: Stack, points: PointFits, local: Local) -> dict[str, Array]:
    """By the plan and the data as given, so that a posterior is scored like any other curve."""
    scorer = plan.estimator.method(stack, plan.recipe) if plan.estimator.general else None
    if not isinstance(scorer, Objective):
        scorer = Objective(stack.layout, stack.rates)
    count = np.full(len(stack), float(plan.recipe.free_count))
    figures = diagnose(
        stack, local.fitted, local.leverage.sum(axis=1) if plan.curve.penalty else count, scorer
    )
    figures |= plan.readings.errors(stack.layout, stack.rates, local.fitted)
    if points.smoothing is not None and "smoothing" in plan.curve.options:
        figures["smoothing"] = points.smoothing
    if points.formula is pearson.FOUR_MOMENTS:
        figures["kappa"] = pearson.kappa(*pearson.moments_of(stack)[3:])
    return figures
