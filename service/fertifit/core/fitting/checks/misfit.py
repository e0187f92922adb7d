"""Whether a curve's shape moves what is read off it by more than noise would.

No real schedule follows a formula. So each indicator, each rate and each end of the fit is compared
with that of the rows (see `inference.contrasts`), and one warning tells all that is out.
"""

import math
from collections.abc import Callable

import numpy as np

from fertifit.core.arrays import Array, Indices, Mask
from fertifit.core.fitting.batch_notices import Check
from fertifit.core.fitting.indicators import moment_gradients, moments
from fertifit.core.fitting.methods import PointFits
from fertifit.core.inference import Linearisation, PureNoise, contrasts, pure_noise
from fertifit.core.notices import Code
from fertifit.core.schedule import ScheduleBatch

# The chance of a false alarm from total fertility, mean age, variance, and all the rates together.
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
Words = Callable[[int], list[str]]
"""For one schedule, each figure that the curve moves."""


def about_the_shape(fits: PointFits, linear: Linearisation) -> tuple[Check, Indices]:
    """The check, and `Fits.ends_missed`. Rows with a weight of 0 are not held against the curve."""
    batch = fits.batch
    if not fits.method.imposes_shape:
        return Check(Code.CURVE_MISFIT, np.zeros(len(batch), bool), ""), np.zeros(len(batch), int)
    counted = np.ones_like(batch.rates)
    if batch.weights is not None and fits.spec.estimator.takes_row_weights:
        counted = 1.0 * (batch.weights > 0)
    noise = pure_noise(batch, linear.fitted)
    moved, of_figures = _figures(fits, linear, noise, counted)
    ends, of_ends = _ends(batch, linear, noise, counted)
    remedy = NOT_STRETCHED if fits.spec.resampling.errors == "sampling" else STRETCHED
    subject = "The" if batch.groups.fills_span else "Over the ages given, the"

    def message(i: int) -> str:
        return f"{subject} curve's shape moves {'; '.join(of_figures(i) + of_ends(i))}. {remedy}"

    return Check(Code.CURVE_MISFIT, moved | (ends > 0), message), ends


def _figures(
    fits: PointFits, linear: Linearisation, noise: PureNoise, counted: Array
) -> tuple[Mask, Words]:
    batch, groups = fits.batch, fits.batch.groups
    observed = moments(groups.centres, batch.rates * groups.width)
    gradients = np.stack(moment_gradients(groups.centres, *observed), axis=1) * groups.width
    summary = contrasts(gradients * counted[:, None], batch.rates, linear, noise)
    each_row = np.eye(len(groups)) * counted[:, None]
    rows = contrasts(each_row, batch.rates, linear, _with_room_for_strays(batch, noise))
    moved, missed = summary.p_value < LEVELS, rows.p_value < RATES_LEVEL / len(groups)

    # Nearly every national schedule gets this message, so its figures are found for all at once.
    names = ("total fertility", "the mean age", "the variance of age")
    fitted = moments(groups.centres, linear.fitted * groups.width)
    before, after = np.column_stack(observed).tolist(), np.column_stack(fitted).tolist()
    worst = np.where(missed, np.abs(rows.value), -1).argmax(axis=1).tolist()
    counts = missed.sum(axis=1).tolist()

    def words(i: int) -> list[str]:
        shifts = [
            f"{name} {_from_to(before[i][n], after[i][n])}"
            for n, name in enumerate(names)
            if moved[i, n]
        ]
        if counts[i]:
            row, others = worst[i], counts[i] - 1
            shifts.append(
                f"the rate at {groups.name(row)} "
                f"{_from_to(batch.rates[i, row], linear.fitted[i, row])}"
                + (f" (and {others} more)" if others else "")
            )
        return shifts

    return np.asarray(moved.any(axis=1) | missed.any(axis=1)), words


def _ends(
    batch: ScheduleBatch, linear: Linearisation, noise: PureNoise, counted: Array
) -> tuple[Indices, Words]:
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

    def words(i: int) -> list[str]:
        ends = zip(ENDS, observed[i], fitted[i], missed[i], strict=True)
        return [
            f"children per woman at ages {name} {_from_to(y, f)}" for name, y, f, out in ends if out
        ]

    grossly = missed & (larger > GROSSLY_MISSED * smaller)
    return missed.any(axis=1).astype(int) + grossly.any(axis=1), words


def _with_room_for_strays(batch: ScheduleBatch, noise: PureNoise) -> PureNoise:
    """Add the variance of one birth: counts near 0 are far from normal, and a stray is no proof."""
    if (exposure := batch.effective_exposure) is None:
        return noise
    return noise._replace(variances=noise.variances + 1 / exposure**2)


def _from_to(before: float, after: float) -> str:
    """With as many digits as it takes to show the change, and three at least."""
    size = max(abs(before), abs(after)) / max(abs(after - before), 1e-300)
    digits = math.ceil(math.log10(min(max(10, size), 1e5))) + 2
    return f"from {before:.{digits}g} to {after:.{digits}g}"
