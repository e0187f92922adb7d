"""Standard errors and intervals for everything that a fit reports."""

import numpy as np
from scipy.special import ndtri

from fertifit.core.arrays import Array, Indices
from fertifit.core.fitting import indicators
from fertifit.core.fitting.bootstrap import replicates, spread_of
from fertifit.core.fitting.local import Linearisation
from fertifit.core.fitting.point import PointFits
from fertifit.core.fitting.result import Estimates
from fertifit.core.fitting.sandwich import variances_of, widening


def _quantities(fits: PointFits, parameters: Array, rounds: tuple[int, ...]) -> list[Array]:
    spec = fits.spec
    summary, rows = indicators.curve_indicators(
        spec.curve, fits.batch.groups, parameters, spec.extras, rounds
    )
    return [parameters, indicators.derived_parameters(spec.curve, parameters), summary, rows]


def estimate(fits: PointFits, linear: Linearisation) -> tuple[list[Estimates], Indices]:
    """Parameters, derived parameters, indicators and rows; and the count of failed replicates."""
    spec, parameters = fits.spec, fits.parameters
    curve, resampling = spec.curve, spec.resampling
    blocks = _quantities(fits, parameters, indicators.FINE_MODE)
    count, size = parameters.shape
    gradients = np.hstack(
        [
            np.broadcast_to(np.eye(size), (count, size, size)),
            indicators.derived_gradients(curve, parameters),
            indicators.indicator_gradients(
                curve, fits.batch.groups, parameters, blocks[2], spec.extras
            ),
            linear.jacobian.transpose(0, 2, 1),
        ]
    )
    values = np.hstack(blocks)
    errors = np.sqrt(variances_of(gradients, linear.influence, linear.noise))
    reach = ndtri((1 + resampling.confidence) / 2) * errors
    lower, upper = values - reach, values + reach
    deviations, failed = np.full_like(values, np.nan), np.zeros(count, dtype=int)
    if resampling.replicates:
        for part, drawn in replicates(fits, linear):
            lost = np.isnan(drawn).any(axis=2)
            failed[part] = lost.sum(axis=1)
            draws = _measured(fits, drawn)
            draws[lost] = np.nan
            deviations[part], low, high = spread_of(draws, resampling.confidence)
            if fits.weighed_by_data and linear.noise.residuals is None:
                # The replicates stand a bias below the estimate, which stands one below the truth.
                bias = np.nansum(draws, axis=1) / (~lost).sum(axis=1)[:, None] - values[part]
                low, high = low - 2 * bias, high - 2 * bias
            known = np.isfinite(deviations[part])
            lower[part] = np.where(known, np.minimum(low, values[part]), lower[part])
            upper[part] = np.where(known, np.maximum(high, values[part]), upper[part])

    weights = gradients @ linear.influence.of_rates
    growth = widening(weights, linear.noise, linear.fitted, linear.leverage, resampling.confidence)
    lower, upper = values - growth * (values - lower), values + growth * (upper - values)
    constraints = spec.recipe.constraints
    if not fits.formula:
        lower[:, :size], upper[:, :size] = (
            constraints.clip(lower[:, :size]),
            constraints.clip(upper[:, :size]),
        )
    if not curve.can_be_negative:
        first_indicator = size + blocks[1].shape[1]
        lower[:, first_indicator:] = np.maximum(lower[:, first_indicator:], 0)
    edges = np.cumsum([group.shape[1] for group in blocks[:-1]])
    columns = (
        np.split(field, edges, axis=1) for field in (values, errors, deviations, lower, upper)
    )
    return [Estimates(*fields) for fields in zip(*columns, strict=True)], failed


def _measured(fits: PointFits, drawn: Array) -> Array:
    """Every quantity of every replicate, in pieces that bound the memory in use."""
    flat = drawn.reshape(-1, drawn.shape[2])
    pieces = np.split(flat, range(2000, len(flat), 2000))
    measured = [np.hstack(_quantities(fits, piece, indicators.ROUGH_MODE)) for piece in pieces]
    return np.concatenate(measured).reshape(*drawn.shape[:2], -1)
