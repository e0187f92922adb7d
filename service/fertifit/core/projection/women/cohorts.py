"""Counts of women followed along their cohorts: by single age, and in the years between two counts.

k years after one count, and n - k before the next, the women aged x are

    P(k, x) = (1 - k / n) P(0, x - k) + (k / n) P(n, x + n - k)

so a large cohort stays large as it passes through the ages, and its deaths and migration are
spread evenly over the years. A cohort that is in only one of the counts keeps its size there.

Shapes: counts run over the single ages from 0 to `OLDEST_AGE`, and are NaN where unknown.
"""

from itertools import pairwise

import numpy as np

from fertifit.core.arrays import TINY, Array
from fertifit.core.schedule import OLDEST_AGE, AgeGroups
from fertifit.core.schedule.stocks import aged, mean_of

AGES = np.arange(OLDEST_AGE + 1)


def by_single_age(groups: AgeGroups, means: Array) -> Array:
    """Counts as (..., ages), from the mean count of each group's ages as (..., groups).

    Steps between groups would travel up the ages as if they were cohorts. So each group keeps its
    sum, and follows a parabola that meets its neighbours' at their harmonic mean. That is never
    negative, and an odd group disturbs only its neighbours.
    """
    counts = np.full((*means.shape[:-1], len(AGES)), np.nan)
    counts[..., groups.single_years] = groups.spread(means)
    if len(groups) in (1, len(groups.single_years)):
        return counts
    younger, older = means[..., :-1], means[..., 1:]
    inner = 2 * younger * older / (younger + older + TINY)
    first, last = (2 * means[..., [end]] - inner[..., [end]] for end in (0, -1))
    edges = np.concatenate([first, inner, last], axis=-1)
    widths = groups.spread(groups.width)
    # Where each age starts and ends, as a share of its group.
    u = (groups.single_years - groups.spread(np.array(groups.ages)) + [[0], [1]]) / widths
    for edge, integral in ((edges[..., :-1], u * (1 - u) ** 2), (edges[..., 1:], u**2 * (u - 1))):
        bend = groups.spread(edge - means) * (integral[1] - integral[0]) * widths
        counts[..., groups.single_years] += bend
    return counts.clip(0)


def smoothly(groups: AgeGroups, count: Array) -> Array:
    """A count that was spread evenly over its `groups`, spread by `by_single_age`."""
    return by_single_age(groups, count[..., list(groups.ages)])


def counts_between(groupings: dict[int, AgeGroups], counts: dict[int, Array]) -> dict[int, Array]:
    """Those of the years that lie between the `counts`, which are in order of year."""
    between = {}
    for first, last in pairwise(counts):
        opening, closing = (smoothly(groupings[year], counts[year]) for year in (first, last))
        for year in range(first + 1, last):
            share = (year - first) / (last - first)
            along = _mixed(aged(opening, year - first), aged(closing, year - last), share)
            # Counts that are decades apart have some cohorts between them that neither holds.
            between[year] = np.where(np.isnan(along), _mixed(opening, closing, share), along)
    return between


def _mixed(first: Array, second: Array, share: float) -> Array:
    return np.where(
        np.isnan(first + second), mean_of(first, second), first + share * (second - first)
    )
