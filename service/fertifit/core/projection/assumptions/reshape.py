"""Moving an age pattern to an assumed level and timing, by exponential tilting.

For rates f at ages x, the moved rates are

    g(x) ∝ f(x) exp(θ₁ x + θ₂ x²)

with θ₂ = 0 unless the variance is assumed. Of all schedules with the assumed moments, g is the one
nearest to f in relative entropy. It keeps the age groups, and adds no births at ages that had none.
θ solves the moment equations by Newton's method, whose Jacobian is the covariance of (x, x²) under
g. An assumed mode has no such equation, and is met by bisection. The total is then scaled.

Shapes: rates are (years, groups), and each target is (years,), NaN where it is left free.
"""

import numpy as np

from fertifit.core.arrays import TINY, Array, Mask
from fertifit.core.interrupt import checkpoint
from fertifit.core.projection.assumptions.targets import Targets
from fertifit.core.projection.figures import peak_age, shares_of, summary
from fertifit.core.schedule import AgeGroups

# Ages are divided by a typical standard deviation of the age at birth, so that θ is of order 1.
AGE_SCALE = 6.0
# How far the rates may stay from their assumed timing. Uneven ones cannot peak just anywhere. Set
# by judgement.
TOLERANCES = {"mean_age": 1e-6, "variance": 1e-5, "modal_age": 0.25}


def _weighted(groups: AgeGroups, rates: Array, exponent: Array) -> Array:
    """Rates times exp(exponent), scaled to a total of 1."""
    with np.errstate(divide="ignore"):
        logs = np.log(rates) + exponent
    moved = np.exp(logs - np.maximum(logs.max(axis=-1, keepdims=True), -1e300))
    return np.asarray(shares_of(groups, moved) / groups.width)


def tilted(groups: AgeGroups, rates: Array, mean: Array, variance: Array) -> Array:
    """The lines of `rates` with a total of 1 and the given moments, by Newton's method.

    A NaN variance is left free, a NaN mean stays where it is. The caller checks the result, as
    no schedule on these ages may have such moments.
    """
    mean = np.where(np.isnan(mean), shares_of(groups, rates) @ groups.centres, mean)
    offset = (groups.centres - mean[:, None]) / AGE_SCALE
    excess = np.nan_to_num(offset**2 - variance[:, None] / AGE_SCALE**2)
    gaps = np.stack([offset, excess], axis=1)
    exponent = np.zeros_like(rates)
    for _ in range(100):
        shares = _weighted(groups, rates, exponent) * groups.width
        miss = np.einsum("nr,nkr->nk", shares, gaps)
        if np.abs(miss).max(initial=0) < 1e-13:
            break
        centred = gaps - miss[..., None]
        curvature = np.einsum("nr,nkr,nlr->nkl", shares, centred, centred) + 1e-12 * np.eye(2)
        step = np.linalg.solve(curvature, miss[..., None])[..., 0]
        # Damping: no age with a share above 1e-9 changes by more than exp(3) in one step.
        change = np.einsum("nk,nkr->nr", step, centred)
        reach = (np.abs(change) * (shares > 1e-9)).max(axis=1, keepdims=True)
        exponent -= change / np.maximum(reach / 3, 1)
    return _weighted(groups, rates, exponent)


def _bisect_tilt(
    groups: AgeGroups, rates: Array, statistic: Array, name: str, target: Array
) -> Array:
    """Rates times exp(θ statistic), with the θ at which the figure `name`, rising in θ, is met."""
    low, high = np.full(len(rates), -8.0), np.full(len(rates), 8.0)
    for _ in range(40):
        middle = (low + high) / 2
        moved = _weighted(groups, rates, middle[:, None] * statistic)
        short = summary(groups, moved)[name] < target
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return np.where(np.isnan(target)[:, None], rates, moved)


def _stretched(groups: AgeGroups, rates: Array, mode: Array) -> Array:
    """Stretch the ages on either side of the peak, with the ends held, to carry it to the mode."""
    ages, moved = groups.centres, rates.copy()
    for line, peak, target in zip(moved, peak_age(groups, rates), mode, strict=True):
        if ages[0] < min(peak, target) and max(peak, target) < ages[-1] and not np.isnan(target):
            source = np.interp(ages, [ages[0], target, ages[-1]], [ages[0], peak, ages[-1]])
            line[:] = np.interp(source, ages, line)
    return moved


def _with_mode(groups: AgeGroups, rates: Array, mode: Array, mean: Array) -> Array:
    """Meet a mode and a mean by turns.

    A tilt that is linear in age moves the mode. One that is flat at the mode, u|u| near it for the
    scaled distance u and linear further off, then moves the mean and hardly the mode.
    """
    if np.median(groups.width) < 3:
        # Single ages have local peaks, between which the mode would jump under a tilt alone.
        rates = _stretched(groups, rates, mode)
    offset = np.nan_to_num(groups.centres - mode[:, None]) / AGE_SCALE
    statistic = np.where(np.abs(offset) < 1, offset * np.abs(offset), 2 * offset - np.sign(offset))
    for _ in range(12):
        checkpoint()
        rates = _bisect_tilt(groups, rates, offset, "modal_age", mode)
        rates = _bisect_tilt(
            groups, rates, statistic, "mean_age", np.where(np.isnan(mode), np.nan, mean)
        )
    return rates


def meet(groups: AgeGroups, rates: Array, targets: Targets) -> Array:
    """The rates, one line a year, moved to whatever is assumed for that year."""
    totals = np.where(np.isnan(targets["tfr"]), rates @ groups.width, targets["tfr"])
    for place in np.flatnonzero((totals > 0) & ~rates.any(axis=1)):
        raise targets.refusal(place, "all rates are 0, so there is no pattern to scale.", "tfr")
    mean, mode, variance = targets["mean_age"], targets["modal_age"], targets["variance"]
    pattern: Array = shares_of(groups, rates) / groups.width
    if "modal_age" in targets:
        pattern = _with_mode(groups, pattern, mode, mean)
    moving = ~(np.isnan(mean) & np.isnan(variance))
    pattern[moving] = tilted(groups, pattern[moving], mean[moving], variance[moving])
    _check_met(groups, rates, pattern, targets)
    untouched = ~moving & np.isnan(mode) & np.isnan(targets["tfr"])
    return np.where(untouched[:, None], rates, pattern * totals[:, None])


def split_like(groups: AgeGroups, singles: Array, moved: Array) -> Array:
    """Single-age rates with the group means `moved`, from the `singles` that they were moved from.

    A move that favours later groups favours the later ages within each group too.
    """
    if len(groups) == len(groups.single_years):
        return moved
    with np.errstate(all="ignore"):
        logs = np.log(moved / groups.row_means(singles))
        slopes = np.gradient(logs, groups.centres, axis=-1) if len(groups) > 1 else 0 * logs
    slopes = np.nan_to_num(slopes, posinf=0, neginf=0).clip(-1, 1)
    offsets = groups.midpoints - groups.spread(groups.centres)
    shaped = singles * np.exp(groups.spread(slopes) * offsets)
    return np.asarray(shaped * groups.spread(moved / (groups.row_means(shaped) + TINY)))


def missed(groups: AgeGroups, rates: Array, targets: Targets, slack: float = 0) -> Mask:
    """The years whose timing is not that assumed. `slack` is a further tolerance, in years."""
    reached = summary(groups, rates)
    # A standard deviation s that is off by d moves the variance by 2 s d.
    slacks = {"mean_age": slack, "variance": 2 * AGE_SCALE * slack, "modal_age": slack}
    misses = [np.abs(reached[n] - targets[n]) > TOLERANCES[n] + slacks[n] for n in TOLERANCES]
    return np.asarray(np.any(misses, axis=0))


def _check_met(groups: AgeGroups, before: Array, after: Array, targets: Targets) -> None:
    for place in np.flatnonzero(missed(groups, after, targets)):
        seen = summary(groups, before)
        names = [name for name in TOLERANCES if not np.isnan(targets[name][place])]
        ages = groups.centres[before[place] > 0]
        wanted = " and ".join(f"`{name}` {targets[name][place]:.4g}" for name in names)
        own = " and ".join(f"`{name}` {seen[name][place]:.4g}" for name in names)
        raise targets.refusal(
            place,
            f"the rates cannot be moved to {wanted}. Their births lie between ages {ages[0]:.4g} "
            f"and {ages[-1]:.4g}. Assume values nearer to their present {own}, or graduate uneven "
            "rates with a `model`.",
            *names,
        )
