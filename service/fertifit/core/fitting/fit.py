"""A whole fit: the parameters, then their uncertainty, the diagnostics and the doubts."""

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.errors import InputError
from fertifit.core.estimators import Objective, pearson
from fertifit.core.fitting import checks, indicators
from fertifit.core.fitting.bootstrap import method_name
from fertifit.core.fitting.diagnostics import diagnose
from fertifit.core.fitting.humps import find_humps
from fertifit.core.fitting.local import Linearisation, linearised
from fertifit.core.fitting.point import PointFits, fit_points
from fertifit.core.fitting.result import Estimates, Fits
from fertifit.core.fitting.search import Searches
from fertifit.core.fitting.spec import FitSpec
from fertifit.core.fitting.uncertainty import estimate
from fertifit.core.schedule import ScheduleBatch


def fit_schedules(spec: FitSpec, batch: ScheduleBatch, searches: Searches | None = None) -> Fits:
    """Fit schedules that have passed `check_fittable`. See `failure` before using a result."""
    searches = searches or Searches(batch)
    points = fit_points(spec, batch, searches)
    with np.errstate(all="ignore"):
        linear = linearised(points)
        identified = _identified(points, linear, searches)
        # Parameters that get no errors are not worth a second start in every replicate.
        linear.rival.distance[~identified] = np.nan
        (parameters, derived, summary, rows), failed = estimate(points, linear)
        _withhold_unfounded(points, linear, identified, parameters, derived)
        known = np.isfinite(parameters.standard_error)
        covariance = np.where(known[:, :, None] & known[:, None], linear.covariance, np.nan)
        observed_variances = linear.noise.of_rates
        if points.batch.exposure is not None and linear.noise.residuals is None:
            observed_variances = batch.rates / points.batch.exposure
        fits = Fits(
            points=points,
            parameters=parameters,
            derived=derived,
            indicators=summary,
            rows=rows,
            at_bound=linear.at_bound,
            identified=identified,
            observed_indicators=indicators.observed_indicators(batch, spec.extras),
            observed_variances=observed_variances,
            covariance=None if spec.curve.penalty else covariance,
            components=indicators.components(spec.curve, batch.groups, points.parameters),
            diagnostics=_diagnostics(spec, batch, points, linear),
            bootstrap_method=method_name(points, linear),
            failed_replicates=failed,
            notices=[[] for _ in range(len(batch))],
        )
        checks.collect(checks.about(fits, linear), fits.notices)
    return fits


def _withhold_unfounded(
    points: PointFits,
    linear: Linearisation,
    identified: Mask,
    parameters: Estimates,
    derived: Estimates,
) -> None:
    spec = points.spec
    unfounded = linear.influence.undetermined | spec.recipe.constraints.held
    if spec.curve.mixture:
        unfounded = unfounded | ~identified[:, None]
    if not spec.resampling.replicates:
        unfounded = unfounded | linear.at_bound
    parameters.withhold(unfounded)
    derived.withhold(~identified)
    parameters.standard_error[linear.at_bound] = np.nan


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
            alone = points.batch.take(slice(index, index + 1))
            return InputError(points.formula.explain(alone, points.spec.recipe), "/estimator")
    return InputError(
        f"`{points.spec.curve.name}` cannot be computed for this schedule within these bounds. "
        "Check `parameters`, or choose another model.",
        "/parameters" if points.spec.constrained else "/model",
    )


def _identified(points: PointFits, linear: Linearisation, searches: Searches) -> Mask:
    curve = points.spec.curve
    determined: Mask = linear.influence.undetermined.sum(axis=1) == 0
    # Holding the shape of a component, or its place, is how a caller identifies a mixture.
    if curve.mixture is None or points.spec.recipe.free_count <= 4:
        return determined
    return determined & find_humps(curve, points.parameters, searches.plain).two


def _diagnostics(
    spec: FitSpec, batch: ScheduleBatch, points: PointFits, linear: Linearisation
) -> dict[str, Array]:
    """By the plan and the data as given, so that a posterior is scored like any other curve."""
    scorer = spec.estimator.method(batch, spec.recipe) if spec.estimator.general else None
    if not isinstance(scorer, Objective):
        scorer = Objective(batch.groups, batch.rates)
    count = np.full(len(batch), float(spec.recipe.free_count))
    figures = diagnose(
        batch, linear.fitted, linear.leverage.sum(axis=1) if spec.curve.penalty else count, scorer
    )
    figures |= spec.extras.errors(batch.groups, batch.rates, linear.fitted)
    if points.smoothing is not None and "smoothing" in spec.curve.options:
        figures["smoothing"] = points.smoothing
    if points.formula is pearson.FOUR_MOMENTS:
        figures["kappa"] = pearson.kappa(*pearson.moments_of(batch)[3:])
    return figures
