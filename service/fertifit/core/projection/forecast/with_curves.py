"""Forecasts that rest on fitted curves: a graduated base, and the trend of a curve's parameters.

For the trend, the curve is fitted to each year, as Chandola, Coleman and Hiorns (1999) do to trace
its parameters. Carrying them forward is this project's own step: `trend.filter_trend` gives each
parameter's slope b, and after h years

    θ(h) = θ(0) + (d + d² + ... + d^h) b,    with d = PARAMETER_DAMPING
    share(h, x) ∝ start(x) exp(capped(ln p(x; θ(h)) - ln p(x; θ(0)), LARGEST_CHANGE))

where p is the curve's share at age x, and start is `pattern.starting_shares`. A parameter
that must be positive follows the trend of its logarithm.

Shapes: parameters are (years, parameters) or (horizons, parameters).
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves import Curve
from fertifit.core.errors import InputError, located_at
from fertifit.core.fitting import (
    Fits,
    FitSpec,
    check_fittable,
    dissimilarity,
    failure,
    fit_points,
    fit_schedules,
    replicated_parameters,
)
from fertifit.core.inference import Resampling
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.projection.figures import shares_of
from fertifit.core.projection.forecast.history import History
from fertifit.core.projection.forecast.pattern import SHARE_FLOOR, starting_shares
from fertifit.core.projection.forecast.rate_forecast import (
    RateForecast,
    extrapolated,
    future_rates,
    held,
)
from fertifit.core.projection.forecast.trend import Dynamics, capped, damped_years, filter_trend
from fertifit.core.projection.forecast.window import WINDOW_YEARS, HistoryWindow
from fertifit.core.schedule import Schedule, ScheduleBatch, alike

# The constants below were set by judgement; no script tunes them.

# The filtered slope depends only on the ratios of these variances, so one set serves parameters of
# any unit. It rests on about the last five years.
PARAMETER_DYNAMICS = Dynamics(slope_sd=1.0, persistence=0.95, level_shock_sd=1.5)
PARAMETER_NOISE = np.array(2.0)
# A trend adds 11.5 years' worth of its slope in all.
PARAMETER_DAMPING = 0.92
# The most that a trend may multiply or divide an age's share by, as a logarithm.
LARGEST_CHANGE = 2.5
# Two schedules differ in shape if over this per cent of births lie at other ages.
POOR_FIT = 8.0
# A trend is refused if its first year is this far, in the same measure, from the usual forecast.
LARGEST_JUMP = 5.0
# A graduation that moves the total by this share, or the mean by these years, moves births too.
LEVEL_MOVED, MEAN_MOVED = 0.01, 0.3


def fit_each(spec: FitSpec, schedules: Sequence[Schedule]) -> Array:
    """The parameters for each schedule; NaN where the curve cannot be fitted."""
    parameters = np.full((len(schedules), len(spec.curve.parameters)), np.nan)
    fittable = []
    for place, schedule in enumerate(schedules):
        with suppress(InputError):
            check_fittable(spec, schedule)
            fittable.append(place)
    for kind in alike([schedules[place] for place in fittable]):
        places = [fittable[member] for member in kind]
        checkpoint()
        fits = fit_points(spec, ScheduleBatch.of([schedules[place] for place in places]))
        parameters[places] = fits.parameters
    return parameters


def graduated_base(
    base: Schedule, spec: FitSpec, years: Array, origin: int | None, resampling: Resampling
) -> RateForecast:
    """The fitted curve at each single age that the base spans."""
    with located_at("/base"):
        check_fittable(spec, base)
    # Its observed figures are then those without heaping, against which the curve is judged.
    fits = fit_schedules(spec, ScheduleBatch.of([replace(base, heaping=None)]))
    if error := failure(fits, 0):
        raise error
    groups = base.groups.span
    rates = spec.curve.row_rates(groups, fits.points.parameters)[0]
    forecast = held(base, groups, np.maximum(rates, 0), years, origin)
    notices = [*forecast.notices, *_check_fit(fits, negative=bool((rates < 0).any()))]
    replicates = None
    # A curve that passes through a few rates has no noise to resample, and says so.
    unknown = [n for n in fits.notices[0] if n.code is Code.NOISE_NOT_DETERMINED and n.routine]
    notices += unknown
    if resampling.replicates > 1 and not unknown:
        (draws,) = replicated_parameters(fits.points, resampling)
        with np.errstate(all="ignore"):
            ratios = np.maximum(spec.curve.row_rates(groups, draws), 0) / rates
        ratios = np.where(rates > 1e-12, ratios, 1)[np.isfinite(draws).all(axis=1)]
        ratios = ratios[np.isfinite(ratios).all(axis=1)]
        replicates = ratios if len(ratios) > 1 else None
        if failed := resampling.replicates - len(ratios):
            message = (
                f"{failed} of {resampling.replicates} refits of the base failed and are left out "
                "of the intervals. If that is many, choose a simpler `model`."
            )
            notices.append(Notice(Code.REPLICATES_FAILED, message))
    return replace(forecast, notices=tuple(notices), replicates=replicates)


def _check_fit(fits: Fits, negative: bool) -> list[Notice]:
    """Only what bears on the rates: the fit's parameters and their errors are not reported."""
    name, notices = fits.points.spec.curve.name, []
    if not fits.points.converged[0]:
        message = f"The fit of `{name}` to the base did not converge. Look at it with `/fit`."
        notices.append(Notice(Code.NOT_CONVERGED, message))
    (total, mean, *_), (seen_total, seen_mean, *_) = (
        fits.indicators.value[0],
        fits.observed_indicators.value[0],
    )
    moved = abs(total / seen_total - 1) > LEVEL_MOVED or abs(mean - seen_mean) > MEAN_MOVED
    moved = moved and not fits.points.batch.groups.has_gaps
    misplaced = fits.diagnostics["dissimilarity"][0]
    if moved or misplaced > POOR_FIT:
        message = f"`{name}` moves {misplaced:.0f}% of the base's births to other ages. "
        if moved:
            message += (
                f"The base's total fertility goes from {seen_total:.3f} to {total:.3f}, and its "
                f"mean age from {seen_mean:.2f} to {mean:.2f}; the `estimator` `moments` would "
                "keep them. "
            )
        message += "Unless the base is noisy, choose another `model` with `/compare`."
        notices.append(Notice(Code.GRADUATION_MOVES_BASE, message))
    if negative:
        message = f"`{name}` is negative at some ages, which were set to 0. Try another `model`."
        notices.append(Notice(Code.NEGATIVE_RATES, message))
    return notices


def parameter_trend(
    schedules: dict[int, Schedule], spec: FitSpec, history: History, years: Array
) -> RateForecast:
    """The pattern changes as the curve does when its parameters follow damped trends.

    It starts from the rates observed, not from the curve, so the curve's misfit causes no jump.
    The level is forecast as without a curve.
    """
    forecast, origin, curve = extrapolated(history, years), int(history.years[-1]), spec.curve
    with located_at("/history"):
        try:
            check_fittable(spec, schedules[origin])
        except InputError as error:
            raise InputError(f"In {origin}: {error.detail}") from None
    recent = history.years > origin - WINDOW_YEARS
    fitted = np.full((len(recent), len(curve.parameters)), np.nan)
    fitted[recent] = fit_each(spec, [schedules[year] for year in history.years[recent]])
    if np.isnan(fitted[-1]).any():
        detail = f"`{curve.name}` cannot be fitted to {origin} by this estimator. Choose another."
        raise InputError(detail, "/model", "/estimator")
    notices = list(forecast.notices)
    if failed := int(np.isnan(fitted[recent]).any(axis=1).sum()):
        message = (
            f"`{curve.name}` could not be fitted in {failed} years, which were left out of the "
            "trend."
        )
        notices.append(Notice(Code.YEARS_NOT_FITTED, f"{message} Try a simpler `model`."))

    ahead, ages, window = years > origin, history.groups.span, HistoryWindow.of(history)
    # The first and the tenth year are always worked out, to check the trend by.
    horizons = np.concatenate([[0, 1, 10], years[ahead] - origin])
    path = _parameter_path(curve, history.yearly(fitted, WINDOW_YEARS), horizons)
    curves = np.maximum(np.nan_to_num(curve.row_rates(ages, spec.constraints.project(path))), 0)
    logs = np.log(shares_of(ages, curves) + SHARE_FLOOR)
    change = capped(logs - logs[0], LARGEST_CHANGE)
    shares = shares_of(ages, starting_shares(window) * np.exp(change))

    usual = future_rates(history, horizons[1:3])
    with np.errstate(all="ignore"):
        first_year, tenth_year = dissimilarity(usual, shares[1:3], ages.width)
    if first_year > LARGEST_JUMP:
        raise InputError(
            f"The parameters of `{curve.name}` swing so much from year to year that their trend "
            "makes the pattern jump. Choose a curve with fewer parameters, or none.",
            "/model",
        )
    if tenth_year > POOR_FIT:
        message = (
            f"Ten years on, the trend of `{curve.name}` puts {tenth_year:.0f}% of births at other "
            "ages than the forecast without a `model`, which has been more accurate in tests. "
            "Try both with `backtest`."
        )
        notices.append(Notice(Code.TRENDS_DISAGREE, message))
    singles = forecast.singles.copy()
    singles[ahead] = shares[3:] * singles[ahead].sum(axis=1, keepdims=True)
    return replace(forecast, singles=singles, notices=tuple(notices))


def _parameter_path(curve: Curve, fitted: Array, horizons: Array) -> Array:
    """A parameter that must be positive moves by ratios, and by a factor of 2 at most."""
    must_be_positive = np.array([parameter.domain[0] >= 0 for parameter in curve.parameters])
    by_ratio = must_be_positive & (np.nanmin(fitted, axis=0) > 0)
    values = np.where(by_ratio, np.log(np.where(by_ratio, fitted, 1)), fitted)
    slope = filter_trend(values, PARAMETER_NOISE, PARAMETER_DYNAMICS).slope
    change = damped_years(horizons, PARAMETER_DAMPING)[:, None] * slope
    moved = fitted[-1] * np.exp(capped(change, np.log(2)))
    return np.asarray(np.where(by_ratio, moved, fitted[-1] + change))
