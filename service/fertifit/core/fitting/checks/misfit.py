"""Whether a curve's shape moves what is read off it by more than noise would.

No real schedule follows a formula. So each indicator, each rate and each end of the fit is compared
with that of the rows (see `inference.contrasts`), and one warning tells all that is out.
"""

from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import TINY, Array, Indices, Mask
from fertifit.core.fitting.batch_notices import Check
from fertifit.core.fitting.indicators import moment_gradients, moments
from fertifit.core.fitting.methods import PointFits
from fertifit.core.inference import Linearisation, PureNoise, contrasts, pure_noise
from fertifit.core.notices import Code
from fertifit.core.schedule import ScheduleBatch

MOMENTS = ("total fertility", "the mean age", "the variance of age")
# The chance of a false alarm from each of those, and from all the rates together.
# They add up to 5%. The mean age gets most, as the figure that a wrong shape moves soonest.
LEVELS, RATES_LEVEL = np.array([0.003, 0.04, 0.003]), 0.004
# The ends of childbearing, as spans of exact age. Least squares all but ignores them.
ENDS = {"under 20": (0, 20), "40-44": (40, 45), "45 and over": (45, np.inf)}
# By judgement: the factors by which an end is missed, and grossly missed. It must also be out by
# so many of the data's errors, and hold this share of the births in the curve or in the data.
MISSED, GROSSLY_MISSED, ENDS_ERRORS, LEAST_SHARE = 2.0, 3.0, 2.5, 0.0002
STRETCHED = (
    "The intervals of indicators and rates allow for that. For estimates that follow the data, fit "
    "smoothed rates (`empirical_prior`), or look for a better curve with `/compare`."
)
NOT_STRETCHED = (
    "The intervals do not allow for that. Fit smoothed rates (`empirical_prior`), or set "
    "`errors` to `auto` for intervals that do."
)


class Shifts(NamedTuple):
    """Figures of the rows and of the curve, and those that it moves: (schedules, figures)."""

    observed: Array
    fitted: Array
    moved: Mask


def about_the_shape(fits: PointFits, linear: Linearisation) -> tuple[Check, Indices]:
    """The check, and `Fits.ends_missed`. Rows with a weight of 0 are not held against the curve."""
    batch = fits.batch
    if not fits.method.imposes_shape:
        return Check(Code.CURVE_MISFIT, np.zeros(len(batch), bool), ""), np.zeros(len(batch), int)
    counted = np.ones_like(batch.rates)
    if batch.weights is not None and fits.spec.estimator.takes_row_weights:
        counted = 1.0 * (batch.weights > 0)
    noise = pure_noise(batch, linear.fitted)
    rate, rows, counts = _worst_rate(batch, linear, noise, counted)
    ends, ends_missed = _ends(batch, linear, noise, counted)
    of_moments = _moments(batch, linear, noise, counted)
    shifts = Shifts._make(map(np.hstack, zip(of_moments, rate, ends, strict=True)))
    remedy = NOT_STRETCHED if fits.spec.resampling.errors == "sampling" else STRETCHED
    subject = (
        "Compared with the data, the" if batch.groups.fills_span else "Over the ages given, the"
    )
    of_ends = [f"children per woman at ages {name}" for name in ENDS]
    worded = _from_to(shifts)

    def message(i: int) -> str:
        names = (*MOMENTS, f"the rate at {batch.groups.name(rows[i])}", *of_ends)
        others = {len(MOMENTS): f" (and {counts[i] - 1} more)"} if counts[i] > 1 else {}
        moves = [f"{names[n]} {words}{others.get(n, '')}" for n, words in worded[i]]
        return f"{subject} curve moves {'; '.join(moves)}. {remedy}"

    return Check(Code.CURVE_MISFIT, shifts.moved.any(axis=1), message), ends_missed


def _moments(
    batch: ScheduleBatch, linear: Linearisation, noise: PureNoise, counted: Array
) -> Shifts:
    groups = batch.groups
    observed = moments(groups.centres, batch.rates * groups.width)
    fitted = moments(groups.centres, linear.fitted * groups.width)
    gradients = np.stack(moment_gradients(groups.centres, *observed), axis=1) * groups.width
    moved = contrasts(gradients * counted[:, None], batch.rates, linear, noise, LEVELS)
    return Shifts(np.column_stack(observed), np.column_stack(fitted), moved)


def _worst_rate(
    batch: ScheduleBatch, linear: Linearisation, noise: PureNoise, counted: Array
) -> tuple[Shifts, list[int], list[int]]:
    """The rate that is missed by most, its row, and how many rates are missed in all."""
    size, noise = len(batch.groups), _with_room_for_strays(batch, noise)
    missed = contrasts(np.eye(size), batch.rates, linear, noise, RATES_LEVEL / size) & (counted > 0)
    rows = np.where(missed, np.abs(linear.fitted - batch.rates), -1).argmax(axis=1)
    worst = np.arange(len(batch)), rows, None
    shifts = Shifts(batch.rates[worst], linear.fitted[worst], missed[worst])
    return shifts, rows.tolist(), missed.sum(axis=1).tolist()


def _ends(
    batch: ScheduleBatch, linear: Linearisation, noise: PureNoise, counted: Array
) -> tuple[Shifts, Indices]:
    groups = batch.groups
    inside = np.array([(groups.centres >= a) & (groups.centres < b) for a, b in ENDS.values()])
    weights = inside * groups.width * counted[:, None]
    observed, fitted = ((weights @ r[..., None])[..., 0] for r in (batch.rates, linear.fitted))
    total = (batch.rates @ groups.width)[:, None]
    larger, smaller = np.maximum(observed, fitted), np.minimum(observed, fitted)
    missed = (larger > MISSED * smaller) & (larger > LEAST_SHARE * total)
    if batch.hides_noise:
        # A few rates do not show their noise. They are taken at their word, unless they are 0.
        missed &= observed > 0
    else:
        # Only the data's own noise is an excuse: a curve that is out by chance is still out.
        variances = _with_room_for_strays(batch, noise).variances
        errors = np.sqrt((weights**2 @ variances[..., None])[..., 0])
        missed &= larger - smaller > ENDS_ERRORS * errors
    grossly = missed & (larger > GROSSLY_MISSED * smaller)
    return Shifts(observed, fitted, missed), missed.any(axis=1).astype(int) + grossly.any(axis=1)


def _with_room_for_strays(batch: ScheduleBatch, noise: PureNoise) -> PureNoise:
    """Add the variance of one birth: counts near 0 are far from normal, and a stray is no proof."""
    if (exposure := batch.effective_exposure) is None:
        return noise
    return noise._replace(variances=noise.variances + 1 / exposure**2)


def _from_to(shifts: Shifts) -> list[list[tuple[int, str]]]:
    """For each schedule, the places of the figures that are moved, and their change in words.

    Each has as many digits as it takes to show the change, and three at least. Nearly every
    national schedule has some, so the digits are found for all at once.
    """
    before, after = shifts.observed[shifts.moved], shifts.fitted[shifts.moved]
    size = np.maximum(np.abs(before), np.abs(after)) / np.maximum(np.abs(after - before), TINY)
    digits = np.ceil(np.log10(np.minimum(np.fmax(size, 10), 1e5))).astype(int) + 2
    columns = (column.tolist() for column in (*shifts.moved.nonzero(), before, after, digits))
    worded: list[list[tuple[int, str]]] = [[] for _ in shifts.moved]
    for schedule, place, y, f, n in zip(*columns, strict=True):
        worded[schedule].append((place, f"from {y:.{n}g} to {f:.{n}g}"))
    return worded
