"""Intervals for projected births, total fertility and rates, each saying what it covers.

From a history, a figure is divided and multiplied by `interval_factor(s, v)`, with each side's t
scale s and the normal variance v that `forecast_errors` implies for its log. Births B have the
Poisson variance 1 / (B + 1) too. Two linear maps then act on the errors of the years: known births
take out their own and, in part, those of the years around; and the girls of an aged population
pass theirs on to their own children. From a base, the ends are percentiles over its bootstrap
replicates, widened by that Poisson variance. Women who were aged by cohort change ratios add
`women_errors`. No interval covers error in the women who were given.
"""

from typing import Literal, NamedTuple

import numpy as np
from scipy.special import ndtri

from fertifit.core.arrays import TINY, Array
from fertifit.core.projection.figures import normalised
from fertifit.core.projection.forecast import ForecastError, interval_factor, limited_scales
from fertifit.core.projection.uncertainty.draws import Central, drawn_years
from fertifit.core.projection.uncertainty.forecast_errors import ForecastErrors

Covers = Literal["forecast_error", "pattern_error", "base_error", "assumed_range", "nothing"]


class Bounds(NamedTuple):
    """Lower and upper ends as (2, years) or (2, years, groups), NaN where there are none.

    `correlation` is that of the log errors in births, as (years, years). `confidence` is None where
    no probability is claimed.
    """

    covers: Covers
    births: Array
    tfr: Array
    rates: Array
    correlation: Array
    confidence: float | None = None

    def reach(self, births: Array) -> Array:
        """For each end, the matrix M with which it lies sqrt(p' M p) from the logarithm of a sum of
        births, in which the years have the shares p. Those of independent errors add up.
        """
        distances = np.nan_to_num(np.abs(np.log((self.births + TINY) / (births + TINY))))
        return np.asarray(distances[:, :, None] * self.correlation * distances[:, None, :])

    def widened(self, births: Array, reach: Array) -> "Bounds":
        """With a further, independent error in births. Its `reach` is (years, years)."""
        joined = self.reach(births) + reach
        lower, upper = np.exp(np.sqrt(np.diagonal(joined, axis1=1, axis2=2)))
        ends = np.array([births / lower, births * upper])
        return self._replace(births=ends, correlation=correlation_of(joined.sum(axis=0)))


def correlation_of(covariance: Array) -> Array:
    """A year without an error is correlated with none."""
    deviations = np.sqrt(np.diag(covariance).clip(0))
    return np.asarray(covariance / (np.outer(deviations, deviations) + TINY))


def reach_of(errors: Array, confidence: float) -> Array:
    """For `Bounds.widened`, from the loadings of normal log errors as (years, shocks)."""
    return np.asarray(ndtri((1 + confidence) / 2) ** 2 * errors @ errors.T)


def bounds_of(central: Central, confidence: float) -> Bounds:
    """From the first that exists of an assumed range, a forecast error and a base's error."""
    figures = central.births, central.singles.sum(axis=1), central.as_shown(central.singles)
    if "lower" in central.targets:
        bounds = _assumed_bounds(central, *figures)
    elif central.error is not None:
        bounds = _forecast_bounds(central, central.error, *figures, confidence)
    elif central.replicates is not None:
        bounds = _base_bounds(central, central.replicates, confidence)
    else:
        births, tfr, rates = (np.full((2, *figure.shape), np.nan) for figure in figures)
        return Bounds("nothing", births, tfr, rates, np.eye(len(central.singles)))
    # Rounding, or a skewed bootstrap, must not leave a figure outside its own interval.
    for ends, figure in zip((bounds.births, bounds.tfr, bounds.rates), figures, strict=True):
        ends[:] = np.minimum(ends[0], figure), np.maximum(ends[1], figure)
    if bounds.confidence is not None:
        if central.drift:
            bounds = _with_errors(central, bounds, central.errors_of_women, confidence)
        bounds.tfr[:, ~np.isnan(central.targets["tfr"])] = np.nan
    return bounds


def _with_errors(central: Central, bounds: Bounds, errors: Array, confidence: float) -> Bounds:
    """Widened by errors of the births alone. Known births move them to the rates."""
    taken = central.taken_by_known(errors)
    if taken.any():
        reach = np.diag(reach_of(taken, confidence))
        tfr = _widened_ends(bounds.tfr, central.singles.sum(axis=1), reach)
        rates = _widened_ends(bounds.rates, central.as_shown(central.singles), reach[:, None])
        bounds = bounds._replace(tfr=tfr, rates=rates)
    return bounds.widened(central.births, reach_of(central.passed_on(errors - taken), confidence))


def _widened_ends(ends: Array, figure: Array, reach: Array) -> Array:
    lower, upper = np.exp(np.sqrt(np.log((ends + TINY) / (figure + TINY)) ** 2 + reach))
    return np.array([figure / lower, figure * upper])


def _assumed_bounds(central: Central, births: Array, tfr: Array, rates: Array) -> Bounds:
    """The caller's range of total fertility, with rates and births in proportion."""
    ratios = np.nan_to_num([central.targets["lower"], central.targets["upper"]], nan=1.0)
    ratios[:, central.known.places] = 1
    ends = central.echoed(ratios * births), ratios * tfr, ratios[..., None] * rates
    return Bounds("assumed_range", *ends, np.ones((len(tfr), len(tfr))))


def _forecast_bounds(
    central: Central,
    error: ForecastError,
    births: Array,
    tfr: Array,
    rates: Array,
    confidence: float,
) -> Bounds:
    """From the errors of past forecasts, and Poisson variation in births."""
    errors, groups, identity = ForecastErrors.of(central, error), central.shown, np.eye(len(tfr))
    of_births = np.einsum(
        "ta,tak->tk", normalised(central.singles * central.exposure), errors.by_age
    )
    of_rates = central.as_shown(np.swapaxes(errors.by_age * central.singles[..., None], 1, 2))
    # Covariances as (ends, 2, years, years): of the heavy-tailed part, and of the normal part.
    sides = limited_scales(errors.scales, tfr, confidence)[..., None] * errors.level
    level = np.array([[side @ side.T, np.outer(errors.start, errors.start)] for side in sides])
    pattern = (of_births @ of_births.T) * (errors.by_year @ errors.by_year.T)
    births_alone = np.array([pattern, np.diag(1 / (births + 1))])

    scaling = central.taken_by_known(identity)
    tfr_variances = _mapped(identity - scaling, level) + _mapped(scaling, births_alone)
    rate_variances = np.repeat(tfr_variances[..., None], len(groups), axis=-1)
    rate_variances[:, 0] += ((of_rates / (rates[:, None] + TINY)) ** 2).sum(axis=1)
    passed_on = central.passed_on(identity - scaling)
    births_variances = _mapped(passed_on, level + births_alone)
    correlation = correlation_of(passed_on @ (level + births_alone).sum(axis=(0, 1)) @ passed_on.T)

    def ends(figure: Array, variances: Array) -> Array:
        lower, upper = interval_factor(np.sqrt(variances[:, 0]), variances[:, 1], confidence)
        return np.array([figure / lower, figure * upper])

    covers: Covers = "pattern_error" if "tfr" in central.targets else "forecast_error"
    bounds = ends(births, births_variances), ends(tfr, tfr_variances), ends(rates, rate_variances)
    return Bounds(covers, *bounds, correlation, confidence)


def _mapped(matrix: Array, covariances: Array) -> Array:
    """The diagonal of M C M', for each covariance C."""
    return np.asarray(np.maximum(((matrix @ covariances) * matrix).sum(axis=-1), 0))


def _base_bounds(central: Central, replicates: Array, confidence: float) -> Bounds:
    """Percentile intervals, widened by chance, which a few hundred replicates would blur.

    Only a year's rates are held at a time, since they can be many.
    """
    tails = [(1 - confidence) / 2, (1 + confidence) / 2]
    no_chance = np.ones((len(replicates), len(central.singles)))
    births, tfr, rates = [], [], []
    for drawn_rates, drawn_births in drawn_years(central, lambda _: replicates, no_chance):
        births.append(drawn_births)
        tfr.append(np.quantile(drawn_rates @ central.shown.width, tails))
        rates.append(np.quantile(drawn_rates, tails, axis=0))
    drawn = central.echoed(np.transpose(births))
    ends = np.quantile(drawn, tails, axis=0), np.stack(tfr, 1), np.stack(rates, 1)
    errors = drawn - drawn.mean(axis=0)
    bounds = Bounds("base_error", *ends, correlation_of(errors.T @ errors), confidence)
    return _with_errors(central, bounds, central.errors_of_chance, confidence)
