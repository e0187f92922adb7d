"""The Human Fertility Database's split (Jasilioniene et al. 2015, Methods Protocol)."""

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.special import expit

from fertifit.core.arrays import Array
from fertifit.core.layout import Layout

FIRST_LOGIT, LAST_LOGIT = -20.0, 12.0
FIRST_AGE, END_AGE = 12, 55


def interpolate_logit(boundaries: Array, totals: Array) -> Array:
    """Single-age rates between whole-age `boundaries`, from the positive `totals` between them."""
    below, above = np.cumsum(totals)[:-1], np.cumsum(totals[::-1])[-2::-1]
    inner = np.log(below) - np.log(above)
    # A group with next to no births would otherwise lie beyond the stand-ins for infinity.
    first, last = (inner - 1).min(initial=FIRST_LOGIT), (inner + 1).max(initial=LAST_LOGIT)
    ages = np.arange(boundaries[0], boundaries[-1] + 1)
    logits = PchipInterpolator(boundaries, [first, *inner, last])(ages)
    # The difference of two expits, in a form that keeps its digits in the upper tail.
    shares = expit(logits[1:]) * expit(-logits[:-1]) * -np.expm1(-np.diff(logits))
    return np.asarray(totals.sum() * np.maximum(shares, 0))


def hfd_pattern(layout: Layout, rates: Array) -> Array:
    """Single-age rates over a layout without gaps, before each group's mean is restored.

    As in the database, childbearing runs from 12 to 55, so that the stand-ins for infinity do not
    starve the first and last ages. Empty end groups are set aside, as their logits are infinite.
    """
    pattern = np.zeros(len(layout.span))
    fertile = np.flatnonzero(rates > 0)
    if not len(fertile):
        return pattern
    rows = slice(fertile[0], fertile[-1] + 1)
    edges = np.array([*layout.ages, layout.span.ages[-1] + 1])
    boundaries = edges[rows.start : rows.stop + 1].copy()
    if rows.start == 0 and boundaries[1] > FIRST_AGE:
        boundaries[0] = FIRST_AGE
    if rows.stop == len(layout) and boundaries[-2] < END_AGE:
        boundaries[-1] = END_AGE
    singles = interpolate_logit(boundaries, (rates * layout.width)[rows])
    places = np.arange(boundaries[0], boundaries[-1]) - edges[0]
    inside = (places >= 0) & (places < len(pattern))
    pattern[places[inside]] = singles[inside]
    return pattern
