"""A whole fit: the parameters, then their uncertainty, the diagnostics and the doubts."""

from itertools import chain

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.errors import InputError
from fertifit.core.estimators import pearson
from fertifit.core.estimators.objective import Objective
from fertifit.core.fitting import doubts, indicators
from fertifit.core.fitting.diagnostics import diagnose
from fertifit.core.fitting.humps import has_two_humps
from fertifit.core.fitting.plan import Plan
from fertifit.core.fitting.point import PointFits, fit_points
from fertifit.core.fitting.result import Fits
from fertifit.core.fitting.sandwich import covariance_of
from fertifit.core.fitting.search import Searches
from fertifit.core.fitting.uncertainty import Local, estimate, linearised, withhold
from fertifit.core.schedule import Stack


def fit_stack(plan: Plan, stack: Stack, searches: Searches | None = None) -> Fits:
    """Fit schedules that have passed `check_fittable`. See `failure` before using a result."""
    searches = searches or Searches(stack)
    points = fit_points(plan, stack, searches)
    with np.errstate(all="ignore"):
        local = linearised(points)
        (parameters, derived, summary, rows), failed = estimate(points, local)
        identified = _identified(points, local, searches)

        unsure = local.influence.undetermined | plan.recipe.region.held
        if plan.curve.mixture:
            unsure = unsure | ~identified[:, None]
        withhold(parameters, unsure | (local.at_bound & (plan.resampling.replicates == 0)))
        withhold(derived, ~identified)
        parameters.standard_error[local.at_bound] = np.nan
        known = np.isfinite(parameters.standard_error)
        covariance = np.where(
            known[:, :, None] & known[:, None], covariance_of(local.influence, local.noise), np.nan
        )
        sampled = stack.exposure is not None and local.noise.residuals is None
        fits = Fits(
            points,
            parameters,
            derived,
            summary,
            rows,
            local.at_bound,
            identified,
            indicators.observed_indicators(stack, plan.readings),
            stack.rates / stack.exposure
            if sampled and stack.exposure is not None
            else local.noise.of_rates,
            None if plan.curve.penalty else covariance,
            indicators.components(plan.curve, stack.layout, points.parameters),
            _diagnostics(plan, stack, points, local),
            "poisson" if local.noise.residuals is None else "wild",
            failed,
            [[] for _ in range(len(stack))],
        )
        checks = (
            doubts.about_the_optimum,
            doubts.about_identification,
            doubts.about_the_data,
            doubts.about_the_errors,
        )
        doubts.collect(
            chain(*(check(fits, local) for check in checks), doubts.about_nulls(fits)), fits.notices
        )
    return fits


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
    return determined & has_two_humps(curve, points.parameters, local.fitted, searches.plain)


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
