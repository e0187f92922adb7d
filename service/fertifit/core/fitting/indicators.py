"""What is read off a curve: total fertility, mean age, mode and the like, with their gradients.

With the curve f at the midpoints x of the single ages that the rows span:

    tfr = Σ f      mean_age = Σ x f / tfr      variance = Σ (x - mean_age)² f / tfr

The mode m is where f is highest. As f'(m) = 0 for any parameters θ, dm/dθ = -(df'/dθ) / f''.
Indicators are (fits, indicators), in the order of `indicator_names`.
"""

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves import Curve, applied, joined
from fertifit.core.fitting.extra_indicators import ExtraIndicators
from fertifit.core.schedule import AgeGroups

NAMES = ("tfr", "mean_age", "modal_age", "modal_rate", "variance")
MEAN, MODE, PEAK, VARIANCE = map(NAMES.index, ("mean_age", "modal_age", "modal_rate", "variance"))
# Points in each round of the grid search for the mode, which ends 1/3,375 or 1/9 of a year apart
# before a parabola refines it. Replicates need less precision than an estimate does.
FINE_MODE, ROUGH_MODE = (31, 31, 31), (7, 7)


def indicator_names(groups: AgeGroups, extras: ExtraIndicators) -> tuple[str, ...]:
    return (*NAMES, *extras.daughters(groups.span))


def moments(ages: Array, mass: Array) -> tuple[Array, Array, Array]:
    """The total, mean and variance of `mass` (fits, ages)."""
    total = mass.sum(axis=1)
    mean = np.vecdot(mass, ages) / total
    return total, mean, np.vecdot(mass, (ages - mean[:, None]) ** 2) / total


def moment_gradients(ages: Array, total: Array, mean: Array, variance: Array) -> list[Array]:
    """The derivatives of those three by the mass at each age, each (fits, ages)."""
    offset, total = ages - mean[:, None], total[:, None]
    return [np.ones_like(offset), offset / total, (offset**2 - variance[:, None]) / total]


def _mode(
    curve: Curve, ages: Array, rates: Array, parameters: Array, rounds: tuple[int, ...]
) -> tuple[Array, Array]:
    """Close in on the highest point from the highest single age."""
    mode, reach, fits = ages[rates.argmax(axis=1)], 1.0, np.arange(len(rates))
    for points in rounds:
        offsets = (np.arange(points) - points // 2) * (reach / (points // 2))
        tried = np.minimum(np.maximum(mode[:, None] + offsets, ages[0] - 0.5), ages[-1] + 0.5)
        heights = curve.at(tried, parameters)
        best = heights.argmax(axis=1)
        mode, reach = tried[fits, best], 2 * reach / (points - 1)
    peak = heights[fits, best]
    if not curve.has_corners:
        before, after = (
            heights[fits, side]
            for side in (np.maximum(best - 1, 0), np.minimum(best + 1, points - 1))
        )
        shift = (after - before) / (2 * (2 * peak - before - after))
        mode = mode + reach * np.where((before < peak) & (after < peak), shift, 0)
    return np.where(peak > 0, mode, np.nan), peak


def curve_indicators(
    curve: Curve,
    groups: AgeGroups,
    parameters: Array,
    extras: ExtraIndicators,
    rounds: tuple[int, ...] = FINE_MODE,
) -> tuple[Array, Array]:
    """The indicators over the ages that the rows span, and the rows' rates."""
    ages = groups.span.midpoints
    rates = curve.at(ages, parameters)
    total, mean, variance = moments(ages, rates)
    mode, peak = _mode(curve, ages, rates, parameters, rounds)
    daughters = [(rates * w).sum(axis=1) for w in extras.daughters(groups.span).values()]
    rows = groups.row_means(rates if groups.fills_span else rates.take(groups.in_span, axis=1))
    return np.column_stack([total, mean, mode, peak, variance, *daughters]), rows


def indicator_gradients(
    curve: Curve, groups: AgeGroups, parameters: Array, indicators: Array, extras: ExtraIndicators
) -> Array:
    """The derivative of each indicator by each parameter, (fits, indicators, k)."""
    ages = groups.span.midpoints
    _, jacobian = curve.with_jacobian(ages, parameters)
    total, mean, _, _, variance = indicators.T[:5]
    mode, weights = indicators[:, MODE, None], moment_gradients(ages, total, mean, variance)
    weights += extras.daughters(groups.span).values()
    linear = np.stack(np.broadcast_arrays(*weights), axis=1) @ jacobian.mT

    # dm/dθ by central differences in age. At a corner the mode would seem not to move at all, so
    # for such curves the step spans several corners.
    step = 1.5 if curve.has_corners else 0.003
    near, slopes = curve.with_jacobian(np.nan_to_num(mode) + step * np.arange(-1, 2), parameters)
    bend = (2 * near[:, 1] - near[:, 0] - near[:, 2])[:, None]
    by_mode = step / 2 * (slopes[..., 2] - slopes[..., 0]) / bend
    by_mode = np.where((bend > 0) & (np.abs(mode - ages.mean()) < len(ages) / 2), by_mode, np.nan)
    return np.hstack([linear[:, :2], by_mode[:, None], slopes[:, None, :, 1], linear[:, 2:]])


def derived_parameters(curve: Curve, parameters: Array) -> Array:
    """The curve's other form, on the last axis; empty if it has none."""
    return applied(curve.derived.convert, parameters) if curve.derived else parameters[..., :0]


def derived_gradients(curve: Curve, parameters: Array) -> Array:
    """(fits, derived, parameters), by central differences."""
    if curve.derived is None:
        return np.empty((len(parameters), 0, parameters.shape[1]))
    steps = 1e-6 * np.where(parameters == 0, 1, np.abs(parameters))[..., None]
    nudges = steps * np.eye(parameters.shape[1])
    above, below = (derived_parameters(curve, parameters[:, None] + s * nudges) for s in (1, -1))
    return ((above - below) / (2 * steps)).transpose(0, 2, 1)


def components(
    curve: Curve, groups: AgeGroups, parameters: Array, rounds: tuple[int, ...] = FINE_MODE
) -> list[tuple[Array, Array]]:
    """The indicators and row rates of each component of a mixture."""
    if curve.mixture is None:
        return []
    parts = np.vstack([joined(part) for part in curve.mixture.parts(*parameters.T)])
    summaries, rates = curve_indicators(curve, groups, parts, ExtraIndicators(), rounds)
    return list(zip(np.split(summaries, 2), np.split(rates, 2), strict=True))
