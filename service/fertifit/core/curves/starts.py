"""Starting values for the solver, taken from the data. There are three ways to them.

- `from_moments`: match a curve to the schedule's total, mean, sd, mode and peak.
- `from_grid`: try a grid of the nonlinear parameters, and solve for the linear ones by least
  squares. With an orthonormal basis B of the curve's terms, the best point has the most |B y|².
- `missing_bumps`: find the bell b that a simpler fit most lacks. With residuals r, and P the
  projection off the fit's Jacobian, its best height is r'P b / b'P b.

Shapes: rates y are (schedules, rows), and starts are (schedules, starts, k).

The tables and multipliers for starts, here and in each curve's module, were set by judgement; no
script chooses them. Those of the ten main curves were designed on 103 schedules with best known
fits, and benchmarks/optimum.py checks them on fresh ones. They decide which optimum is found and
how soon, and are no part of any model.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.curves.base import Columns, Curve, Evaluation, columns_of, joined
from fertifit.core.schedule import AgeGroups, ScheduleBatch

# Mean and standard deviation of early, middling and late childbearing.
TYPICAL_SHAPES = np.array([(23.0, 4.0), (27.5, 6.5), (32.0, 5.0)])


class ScheduleMoments(NamedTuple):
    """Rough features of schedules, each of shape (schedules, guesses)."""

    total: Array
    mean: Array
    sd: Array
    mode: Array
    peak: Array


def schedule_moments(batch: ScheduleBatch) -> ScheduleMoments:
    """The data's own moments as a first guess, with more for schedules that are incomplete.

    The moments of a schedule with gaps, or with a high rate at either end, are biased. It also gets
    the `TYPICAL_SHAPES`, scaled to its rates; other schedules have NaN in those places.
    """
    groups, rates = batch.groups, batch.rates
    mass = np.maximum(rates, 0) * groups.width
    total = mass.sum(axis=1)
    mean = (mass * groups.centres).sum(axis=1) / total
    squares = (mass * (groups.centres - mean[:, None]) ** 2).sum(axis=1)
    sd = np.sqrt(np.maximum(squares / total, 1.0))
    highest = rates.max(axis=1)
    # The centre of what lies above 60% of the peak is a steadier mode than the highest row.
    crest = np.maximum(rates - 0.6 * highest[:, None], 0) * groups.width
    mode = (crest * groups.centres).sum(axis=1) / crest.sum(axis=1)
    moments = ScheduleMoments(*(feature[:, None] for feature in (total, mean, sd, mode, highest)))

    cut_short = (rates[:, -1] > 0.4 * highest) | (rates[:, 0] > 0.8 * highest) | groups.has_gaps
    if not cut_short.any():
        return moments
    means, sds = TYPICAL_SHAPES.T
    bells = np.exp(-0.5 * ((groups.centres - means[:, None]) / sds[:, None]) ** 2) + 1e-9
    peaks = (rates[:, None] * bells).sum(axis=2) / (bells**2).sum(axis=1)
    typical = (peaks * sds * np.sqrt(2 * np.pi), means, sds, means, peaks)
    extra = (np.where(cut_short[:, None], feature, np.nan) for feature in typical)
    return ScheduleMoments(*(np.hstack(pair) for pair in zip(moments, extra, strict=True)))


def side_by_side(guesses: Iterable[Columns]) -> Array:
    """Join guesses, whose columns are (schedules, starts), into one array of starts."""
    return np.concatenate([joined(guess) for guess in guesses], axis=1)


def from_moments(
    guess: Callable[[ScheduleMoments], Iterable[Columns]],
) -> Callable[[ScheduleBatch], Array]:
    """A curve's `starts`, from a function that turns moments into guesses at its parameters."""
    return lambda batch: side_by_side(guess(schedule_moments(batch)))


def from_grid(
    rate: Callable[..., Evaluation],
    axes: Sequence[Sequence[float] | Array | None],
    keep: int,
    allowed: Callable[..., bool] = lambda *_: True,
) -> Callable[[ScheduleBatch], Array]:
    """Try a grid of shapes, and start from the best few that are not neighbours.

    `axes` has the values of each parameter, or None for one in which the curve is linear: those
    are solved for exactly.
    """
    linear = [index for index, axis in enumerate(axes) if axis is None]
    values = [[1.0] if axis is None else axis for axis in axes]

    @lru_cache(maxsize=1)
    def grid() -> tuple[Array, Indices]:
        places = product(*(range(len(axis)) for axis in values))
        pairs = zip(product(*values), places, strict=True)
        points, cells = zip(*(pair for pair in pairs if allowed(*pair[0])), strict=True)
        return np.array(points, dtype=float), np.array(cells, dtype=np.int8).T.copy()

    @lru_cache(maxsize=8)
    def projections(groups: AgeGroups) -> tuple[Array, Array]:
        derivatives = rate(groups.midpoints, *grid()[0].T[..., None])[1]()
        columns = np.broadcast_arrays(*(np.atleast_2d(derivatives[index]) for index in linear))
        design = np.nan_to_num(groups.row_means(np.stack(columns, axis=1)))
        lengths = np.linalg.norm(design, axis=2, keepdims=True) + 1e-100
        left, singular, right = np.linalg.svd(design / lengths, full_matrices=False)
        usable = singular > 1e-9
        coefficients = left * np.where(usable, 1 / singular, 0)[:, None] / lengths
        return right * usable[..., None], coefficients

    def starts(batch: ScheduleBatch) -> Array:
        points, cells = grid()
        with np.errstate(all="ignore"):
            bases, coefficients = projections(batch.groups)
        flat = bases.reshape(-1, bases.shape[2]).T
        scores = (batch.rates[:, None] @ flat).reshape(len(batch), *bases.shape[:2])
        chosen = _best_apart((scores**2).sum(axis=2), cells, keep)
        found = points[chosen]
        own_scores = np.take_along_axis(scores, chosen[..., None], axis=1)
        found[..., linear] = (coefficients[chosen] @ own_scores[..., None])[..., 0]
        return found

    return starts


def _best_apart(merit: Array, cells: Indices, keep: int) -> Indices:
    """The best grid points of each schedule, passing over the neighbours of those chosen."""
    chosen = []
    for _ in range(keep):
        chosen.append(best := merit.argmax(axis=1))
        near = np.logical_and.reduce([np.abs(axis - axis[best, None]) <= 1 for axis in cells])
        merit = np.where(near, -np.inf, merit)
    return np.stack(chosen, axis=1)


# The bells that `missing_bumps` tries: their modes, and their spreads before and after, in years.
BUMP_AGES = np.arange(15.5, 46, 0.5)
SYMMETRIC_BUMPS = ((1.0, 1.0), (2.2, 2.2), (4.0, 4.0))


@lru_cache(maxsize=16)
def _bumps(
    groups: AgeGroups, shapes: tuple[tuple[float, float], ...]
) -> tuple[Array, Indices, Array]:
    """Each bump's age and two spreads, its cell in the grid, and its rates (rows, bumps)."""
    kind, place = np.indices((len(shapes), len(BUMP_AGES))).reshape(2, -1)
    ages, (before, after) = BUMP_AGES[place, None], np.array(shapes)[kind].T[..., None]
    offsets = (groups.midpoints - ages) / np.where(groups.midpoints <= ages, before, after)
    rates = groups.row_means(np.exp(-(offsets**2))).T.copy()
    return np.hstack([ages, before, after]), np.array([kind, place // 2]), rates


def missing_bumps(
    curve: Curve,
    parameters: Array,
    batch: ScheduleBatch,
    keep: int,
    shapes: tuple[tuple[float, float], ...] = SYMMETRIC_BUMPS,
    within: tuple[Array | float, Array | float] = (0.0, np.inf),
) -> tuple[Array, ...]:
    """Height, age, spread before and spread after of the bells that would most help a fit.

    Each is (schedules, keep). What the curve could absorb by moving its own parameters is taken
    out first.
    """
    features, cells, bumps = _bumps(batch.groups, shapes)
    fitted, jacobian = map(np.nan_to_num, curve.row_jacobian(batch.groups, parameters))
    tangents = np.linalg.qr(jacobian.transpose(0, 2, 1)).Q.transpose(0, 2, 1)
    absorbed = tangents @ bumps
    residuals = (batch.rates - fitted)[:, None]
    overlap = (residuals @ bumps - residuals @ tangents.transpose(0, 2, 1) @ absorbed)[:, 0]
    sizes = (bumps**2).sum(axis=0)
    # The small terms keep the height finite for a bump that the curve can absorb entirely.
    heights = overlap / (1.001 * sizes - (absorbed**2).sum(axis=1) + 1e-6)
    allowed = (features[:, 0] >= within[0]) & (features[:, 0] <= within[1])
    chosen = _best_apart(np.where(allowed, np.abs(heights) * overlap, -np.inf), cells, keep)
    highest = batch.rates.max(axis=1, keepdims=True)
    best_heights = np.clip(np.take_along_axis(heights, chosen, 1), 0.01 * highest, 0.5 * highest)
    return best_heights, *columns_of(features[chosen])


class Hump(NamedTuple):
    """One component of a mixture, by its moments."""

    total: Array
    mean: Array
    sd: Array


# The earlier hump's share, its lead in standard deviations, and its width against the later one.
SPLITS = (
    (0.12, 1.7, 0.45),
    (0.35, 1.4, 0.65),
    (0.6, 1.4, 0.9),
    (0.88, 1.7, 1.6),
    (0.3, 0.4, 0.45),
    (0.7, 0.4, 2.2),
)


def two_humps(moments: ScheduleMoments) -> Iterable[tuple[Hump, Hump]]:
    """Pairs of humps that together have the schedule's total, mean and variance."""
    for share, lead, ratio in SPLITS:
        within = 1 - share * (1 - share) * lead**2
        late_sd = moments.sd * np.sqrt(within / (share * ratio**2 + 1 - share))
        late_mean = moments.mean + share * lead * moments.sd
        yield (
            Hump(share * moments.total, late_mean - lead * moments.sd, ratio * late_sd),
            Hump((1 - share) * moments.total, late_mean, late_sd),
        )
