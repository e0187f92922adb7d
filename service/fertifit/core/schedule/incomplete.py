"""Births that a register hides in a range, or counts without the mother's age.

A Poisson count y of mean μ that is known to lie in a range has the likelihood P(range | μ). With m
and v the mean and the variance of y within that range, its log has the slope m - μ and the
curvature v - μ in ln μ. So has a plain count of m - v among the share 1 - v / μ of the women.

Once such births are filled in, a fit treats them as counted. What that overlooks is their
covariance C, which is carried through the fit and added to its own (Louis 1982; Rubin 1987):

    C = M + M Σ M,   where  M = diag(v + u) - u u' / Σ u

Here u are the births of unknown age that each row was given, and Σ is the covariance of the log
rates by which both kinds were filled in.
"""

import numpy as np
from scipy.special import gammaln, pdtr, pdtrc, xlogy

from fertifit.core.arrays import TINY, Array

# The columns of a schedule's `incomplete`: the births of stated age, counted or estimated; their
# range, which is NaN if they were counted; u; v; and Σ, as its own diagonal and then a root.
STATED, LOWER, UPPER, UNAGED, VARIANCE, OWN, ROOT = range(7)
# A mean this many standard deviations outside a range leaves the count at the range's end.
FAR_OUTSIDE = 12
# By judgement: a range is not believed if chance would put the count in it less often than this.
BEYOND_CHANCE = 1e-5


def within_range(mean: Array, lower: Array, upper: Array) -> tuple[Array, Array]:
    """m and v, for whole numbers `lower` and `upper`."""
    least = np.maximum(lower - FAR_OUTSIDE * np.sqrt(lower), 1e-6 + lower / 20)
    mean = mean.clip(least, upper + FAR_OUTSIDE * np.sqrt(upper + 4))
    before = np.maximum(lower - 1, 0)
    # The smaller tail keeps its digits.
    chance = np.where(
        mean < lower,
        pdtrc(before, mean) - pdtrc(upper, mean),
        pdtr(upper, mean) - (lower > 0) * pdtr(before, mean),
    )
    first, beyond = (
        count * np.exp(xlogy(count, mean) - mean - gammaln(count + 1)) / (chance + TINY)
        for count in (lower, upper + 1)
    )
    expected = (mean + first - beyond).clip(lower, upper)
    variance = mean + first * (lower - expected) - beyond * (upper + 1 - expected)
    return expected, variance.clip(0, np.minimum(mean, expected))


def covariance_of_births(incomplete: Array) -> Array:
    """C as (..., rows, rows), from (..., rows, columns)."""
    unaged, root = incomplete[..., UNAGED, None], incomplete[..., ROOT:]
    diagonal = np.eye(incomplete.shape[-2])
    given_rates = diagonal * (incomplete[..., VARIANCE, None] + unaged)
    given_rates -= unaged * unaged.mT / (unaged.sum(axis=-2, keepdims=True) + TINY)
    of_rates = diagonal * incomplete[..., OWN, None] + root @ root.mT
    return np.asarray(given_rates + given_rates @ of_rates @ given_rates)
