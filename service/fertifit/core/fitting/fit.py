"""A whole fit, in order: the estimates, their uncertainty, the diagnostics and the checks."""

from dataclasses import replace

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.curves import EMPIRICAL_PRIOR
from fertifit.core.errors import InputError
from fertifit.core.estimators import Objective, SquaredError
from fertifit.core.fitting import indicators
from fertifit.core.fitting.batch_notices import collect
from fertifit.core.fitting.checks import about_the_shape, checks_of
from fertifit.core.fitting.curve_free import curve_free
from fertifit.core.fitting.diagnostics import diagnose
from fertifit.core.fitting.humps import find_humps
from fertifit.core.fitting.methods import (
    FEWEST_ROWS,
    FitMethod,
    PointFits,
    choose_method,
    objective_of,
)
from fertifit.core.fitting.observed import observed_indicators
from fertifit.core.fitting.result import Fits
from fertifit.core.fitting.search import Searches
from fertifit.core.fitting.secondary_optimum import secondary_optimum
from fertifit.core.fitting.spec import FitSpec
from fertifit.core.fitting.uncertainty import Uncertainty, estimate, linearise
from fertifit.core.fitting.validation import make_spec
from fertifit.core.inference import (
    Estimates,
    Linearisation,
    covering,
    sampling_variances,
    with_bias,
)
from fertifit.core.schedule import ROUTINE_SHARE, ScheduleBatch

# A mixture with no more free parameters than a lopsided single hump has been identified by the
# caller, who has held the shape or the place of a component.
SINGLE_HUMP_PARAMETERS = 4
# As a share of the highest rate: below the digits that any office prints.
ROUNDING = 1e-6


def fit_points(spec: FitSpec, batch: ScheduleBatch, searches: Searches | None = None) -> PointFits:
    """The estimates alone, for schedules that have passed `check_fittable`."""
    with np.errstate(all="ignore"):
        return choose_method(spec, batch.groups).solve(spec, batch, searches or Searches(batch))


def fit_schedules(spec: FitSpec, batch: ScheduleBatch, searches: Searches | None = None) -> Fits:
    """Fit schedules that have passed `check_fittable`. See `failure` before using a result."""
    searches = searches or Searches(batch)
    points = fit_points(spec, batch, searches)
    with np.errstate(all="ignore"):
        linear = linearise(points)
        identified = _identified(points, linear, searches)
        secondary = secondary_optimum(points.spec, points.objective, points.optima, linear)
        # Parameters that get no errors are not worth a second start in every replicate.
        secondary.distance[~identified] = np.nan
        uncertainty = estimate(points, linear, secondary)
        _withhold_unfounded(spec, linear, identified, uncertainty)
        if spec.resampling.errors != "sampling":
            uncertainty = _covering_misfit(spec, batch, points.method, searches, uncertainty)
        _keep_exactly(batch.rates, linear, uncertainty)
        known = np.isfinite(uncertainty.parameters.standard_error)
        covariance = np.where(known[:, :, None] & known[:, None], linear.covariance, np.nan)
        observed_variances = linear.noise.of_rates
        if linear.noise.residuals is None:
            observed_variances = np.asarray(sampling_variances(points.batch, batch.rates))
        if batch.filled_in is not None:
            by_rates = linear.influence.of_rates
            covariance += by_rates @ batch.filled_in @ by_rates.mT
            observed_variances = observed_variances + batch.filled_in.diagonal(axis1=1, axis2=2)
        misfit, ends_missed = about_the_shape(points, linear)
        fits = Fits(
            points=points,
            parameters=uncertainty.parameters,
            derived=uncertainty.derived,
            indicators=uncertainty.indicators,
            rows=uncertainty.rows,
            at_bound=linear.at_bound,
            identified=identified,
            ends_missed=ends_missed,
            observed_indicators=_observed(spec, batch, uncertainty),
            observed_variances=observed_variances,
            covariance=covariance if points.method.is_parametric else None,
            components=indicators.components(spec.curve, batch.groups, points.parameters),
            diagnostics=_diagnostics(spec, batch, points, linear),
            bootstrap_method=points.method.bootstrap_name(points, linear),
            failed_replicates=uncertainty.failed,
            notices=[[] for _ in range(len(batch))],
        )
        collect(checks_of(fits, batch, linear, secondary, misfit), fits.notices)
    return fits


def failure(fits: Fits, index: int) -> InputError | None:
    """Why a schedule has no fit, if it has none. The pointer is that of a /fit request."""
    points = fits.points
    cost = fits.diagnostics["sse"][index] + points.optima.cost[index, 0]
    if np.isfinite(cost + points.parameters[index].sum()):
        return None
    return points.method.failure(points, index)


def _identified(points: PointFits, linear: Linearisation, searches: Searches) -> Mask:
    """Whether the data determine every parameter and, for a mixture, show two humps."""
    curve = points.spec.curve
    determined: Mask = linear.influence.undetermined.sum(axis=1) == 0
    if curve.mixture is None or points.spec.free_count <= SINGLE_HUMP_PARAMETERS:
        return determined
    return determined & find_humps(curve, points.parameters, searches.unweighted).two


def _withhold_unfounded(
    spec: FitSpec, linear: Linearisation, identified: Mask, uncertainty: Uncertainty
) -> None:
    """Drop the errors of parameters that are held, undetermined, or stopped by a bound."""
    unfounded = linear.influence.undetermined | spec.constraints.held
    if spec.curve.mixture:
        unfounded = unfounded | ~identified[:, None]
    if not spec.resampling.replicates:
        unfounded = unfounded | linear.at_bound
    uncertainty.parameters.withhold(unfounded)
    uncertainty.derived.withhold(~identified)
    # On a bound the bootstrap still gives an interval, but the asymptotic error means nothing.
    uncertainty.parameters.standard_error[linear.at_bound] = np.nan


def _observed(spec: FitSpec, batch: ScheduleBatch, fitted: Uncertainty) -> Estimates:
    """A sum over some of the ages is no observed total, unless the others hold next to nothing."""
    observed = observed_indicators(batch.as_stated, spec.extras, spec.resampling.confidence)
    if batch.groups.fills_span:
        return observed
    given = (fitted.rows.value * batch.groups.width).sum(axis=1) / fitted.indicators.value[:, 0]
    is_whole = given[:, None] > 1 - ROUTINE_SHARE
    return Estimates._make(np.where(is_whole, field, np.nan) for field in observed)


def _keep_exactly(rates: Array, linear: Linearisation, uncertainty: Uncertainty) -> None:
    """Where a curve passes through the rates, its rounding errors must not show as residuals."""
    same = np.abs(linear.fitted - rates).max(axis=1) < ROUNDING * rates.max(axis=1)
    kept = same & linear.noise.unknown
    linear.fitted[kept] = uncertainty.rows.value[kept] = rates[kept]


def _covering_misfit(
    spec: FitSpec, batch: ScheduleBatch, method: FitMethod, searches: Searches, found: Uncertainty
) -> Uncertainty:
    """Stretch the intervals of indicators and rates to hold the truth even if the curve is wrong.

    They are to hold intervals that assume no curve. Those of the smoothed rates are the best, but
    take several times as long as the fit. So they serve only where asked for, or for missing ages.
    """
    sampling = spec.resampling._replace(errors="sampling")
    asked = spec.resampling.errors == "misfit"
    # If asked, those found take their noise from the residuals, which is for the parameters alone.
    own = fit_schedules(replace(spec, resampling=sampling), batch, searches) if asked else found
    summary, rows = own.indicators, own.rows
    if not method.imposes_shape:
        return found._replace(indicators=summary, rows=rows)
    by_smoothing = (asked and not batch.hides_noise) or not batch.groups.fills_span
    if by_smoothing and len(batch.groups) >= FEWEST_ROWS:
        smoother = make_spec(EMPIRICAL_PRIOR, resampling=sampling, extras=spec.extras)
        smoothed = fit_schedules(smoother, batch)
        free = smoothed.indicators, smoothed.rows
    else:
        free = curve_free(batch, rows.value, spec.extras, sampling.confidence)
    summary, rows = map(covering, (summary, rows), free)
    if asked:
        summary, rows = map(with_bias, (summary, rows), free)
    return found._replace(indicators=summary, rows=rows)


def _diagnostics(
    spec: FitSpec, batch: ScheduleBatch, points: PointFits, linear: Linearisation
) -> dict[str, Array]:
    """By the estimator and the data as given, so that all methods are scored on one scale."""
    scorer: Objective = SquaredError(batch.groups, batch.rates)
    if spec.estimator.general:
        scorer = objective_of(spec, batch)
    size = points.method.effective_parameters(spec, linear.leverage)
    return {
        **diagnose(batch, linear.fitted, size, scorer),
        **spec.extras.errors(batch.groups, batch.rates, linear.fitted),
        **points.diagnostics,
    }
