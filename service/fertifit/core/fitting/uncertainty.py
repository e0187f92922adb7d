"""Standard errors and intervals for everything that a fit reports.

Parameters, derived parameters, indicators and the rows' rates are laid side by side as one array
of quantities, (schedules, quantities), so that `core.inference` treats them all alike.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.fitting import indicators
from fertifit.core.fitting.methods import PointFits
from fertifit.core.fitting.secondary_optimum import SecondaryOptimum, secondary_optimum
from fertifit.core.inference import (
    Estimates,
    Linearisation,
    Resampling,
    covariance_of,
    deviations_of,
    noise_of,
    normal_estimates,
    percentile_intervals,
    variances_of,
    widened,
    with_variance,
)

# Replicates that are drawn and measured at a time. It bounds memory, and moves no result.
MEASURED_TOGETHER = 2000


class Uncertainty(NamedTuple):
    """The estimates of each kind of quantity, and each schedule's count of failed replicates."""

    parameters: Estimates
    derived: Estimates
    indicators: Estimates
    rows: Estimates
    failed: Indices


def linearise(fits: PointFits) -> Linearisation:
    """The fits to first order, with the influence that their method supplies."""
    spec, batch = fits.spec, fits.batch
    fitted, jacobian = spec.curve.row_jacobian(batch.groups, fits.parameters)
    at_bound = spec.constraints.on_bound(fits.parameters)
    influence = fits.method.influence(fits, fitted, jacobian, ~(at_bound | spec.constraints.held))
    leverage = (jacobian * influence.of_rates).sum(axis=1)
    from_residuals = spec.resampling.errors == "misfit"
    noise = noise_of(batch, fits.objective, fitted, leverage, from_residuals)
    covariance = covariance_of(influence, noise)
    return Linearisation(fitted, jacobian, at_bound, influence, leverage, noise, covariance)


def replicated_parameters(fits: PointFits, resampling: Resampling) -> Array:
    """The bootstrap alone: parameters (schedules, replicates, k), NaN where a replicate failed."""
    fits = replace(fits, spec=replace(fits.spec, resampling=resampling))
    with np.errstate(all="ignore"):
        linear = linearise(fits)
        secondary = secondary_optimum(fits.spec, fits.objective, fits.optima, linear)
        return np.concatenate([drawn for _, drawn in _replicates(fits, linear, secondary)])


def estimate(fits: PointFits, linear: Linearisation, secondary: SecondaryOptimum) -> Uncertainty:
    """By the delta method, and by the bootstrap too if the specification asks for replicates."""
    spec, confidence = fits.spec, fits.spec.resampling.confidence
    blocks = _quantities(fits, fits.parameters, indicators.FINE_MODE)
    gradients = _gradients(fits, linear, blocks[2])
    edges = np.cumsum([block.shape[1] for block in blocks[:-1]])
    variances = variances_of(gradients, linear.influence, linear.noise)
    read_off = variances[:, edges[1] :]
    read_off += fits.method.shrinkage_variances(fits, linear, blocks[2], read_off)
    errors = np.sqrt(variances)
    estimates = normal_estimates(np.hstack(blocks), errors, confidence)
    failed = np.zeros(len(errors), dtype=int)
    # The wild bootstrap holds the weights fixed, so only Poisson replicates show their bias.
    biased = fits.objective.weights_from_rates and linear.noise.residuals is None
    by_percentiles: Indices | slice = slice(None)
    if fits.method.has_normal_errors:
        # Percentiles would add only their own noise, except where a maximum is taken.
        by_percentiles = edges[1] + np.array([indicators.MODE, indicators.PEAK])
    # Without noise to resample, the replicates would all be the estimate itself.
    unknown = linear.noise.unknown
    for part, drawn in () if unknown.all() else _replicates(fits, linear, secondary):
        lost = np.isnan(drawn).any(axis=2)
        failed[part] = lost.sum(axis=1)
        draws = _measured(fits, drawn)
        draws[lost | unknown[part, None]] = np.nan
        estimates.bootstrap_standard_error[part] = deviations_of(draws)
        own = part, by_percentiles
        normal = Estimates(*(field[own] for field in estimates))
        estimates.lower[own], estimates.upper[own] = percentile_intervals(
            normal, draws[..., by_percentiles], confidence, biased
        )
    estimates = widened(estimates, gradients, linear, confidence)
    if (filled_in := fits.batch.filled_in) is not None:
        by_rates = gradients @ linear.influence.of_rates
        estimates = with_variance(estimates, (by_rates @ filled_in * by_rates).sum(2), confidence)

    columns = (np.split(field, edges, axis=1) for field in estimates)
    parameters, derived, summary, rows = (Estimates(*f) for f in zip(*columns, strict=True))
    if fits.method.keeps_bounds:
        for bound in (parameters.lower, parameters.upper):
            bound[:] = spec.constraints.clip(bound)
    if not spec.curve.can_be_negative:
        for bound in (summary.lower, rows.lower):
            bound[:] = np.maximum(bound, 0)
    return Uncertainty(parameters, derived, summary, rows, failed)


def _replicates(
    fits: PointFits, linear: Linearisation, secondary: SecondaryOptimum
) -> Iterator[tuple[slice, Array]]:
    """A few schedules at a time, with their replicates' parameters (schedules, replicates, k)."""
    resampling, count = fits.spec.resampling, len(fits.batch)
    if not resampling.replicates:
        return
    together = max(MEASURED_TOGETHER // resampling.replicates, 1)
    for first in range(0, count, together):
        part = slice(first, min(first + together, count))
        yield part, fits.method.draws(fits, linear, secondary, part)


def _quantities(fits: PointFits, parameters: Array, rounds: tuple[int, ...]) -> list[Array]:
    spec = fits.spec
    summary, rows = indicators.curve_indicators(
        spec.curve, fits.batch.groups, parameters, spec.extras, rounds
    )
    return [parameters, indicators.derived_parameters(spec.curve, parameters), summary, rows]


def _gradients(fits: PointFits, linear: Linearisation, summary: Array) -> Array:
    """Of every quantity by every parameter, (schedules, quantities, k)."""
    curve, groups, parameters = fits.spec.curve, fits.batch.groups, fits.parameters
    count, size = parameters.shape
    return np.hstack(
        [
            np.broadcast_to(np.eye(size), (count, size, size)),
            indicators.derived_gradients(curve, parameters),
            indicators.indicator_gradients(curve, groups, parameters, summary, fits.spec.extras),
            linear.jacobian.mT,
        ]
    )


def _measured(fits: PointFits, drawn: Array) -> Array:
    """Every quantity of every replicate, (schedules, replicates, quantities)."""
    flat = drawn.reshape(-1, drawn.shape[2])
    pieces = np.split(flat, range(MEASURED_TOGETHER, len(flat), MEASURED_TOGETHER))
    measured = np.block([_quantities(fits, piece, indicators.ROUGH_MODE) for piece in pieces])
    return measured.reshape(*drawn.shape[:2], -1)
