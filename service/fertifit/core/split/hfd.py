"""The Human Fertility Database's split (Jasilioniene et al. 2015).

With F the fertility cumulated up to each group boundary,

    Y = ln(F / (total - F))

is interpolated to whole ages by a monotone cubic (PCHIP). The single-age rates are the differences
of total / (1 + exp(-Y)), and each group is then scaled to its mean. PCHIP's slopes come near the
database's published rates, but are not confirmed to be its own rule.

Shapes: boundaries are (groups + 1), totals are (groups), and the result is (ages of the span).
"""

import numpy as np
import scipy
from scipy.special import expit

from fertifit.core.arrays import Array, Indices
from fertifit.core.prior import rates_at
from fertifit.core.schedule import OLDEST_AGE, AgeGroups, Schedule
from fertifit.core.split.balance import scale_groups
from fertifit.core.split.learned import LearnedSplit

# Stand-ins for the infinite Y at the two ends. These are the database's, as the documentation of
# Dyrting's Osier library gives them.
FIRST_LOGIT, LAST_LOGIT = -20.0, 12.0
# The database's range of exact ages.
FIRST_AGE, END_AGE = 12, 55
# A schedule that covers these exact ages is taken to hold all of fertility.
USUAL_SPAN = (15, 50)


def interpolate_logit(boundaries: Indices, totals: Array) -> Array:
    """Single-age rates between whole-age `boundaries`, from the positive `totals` between them."""
    below, above = np.cumsum(totals)[:-1], np.cumsum(totals[::-1])[-2::-1]
    inner = np.log(below) - np.log(above)
    # A group with next to no births would otherwise lie beyond the stand-ins for infinity.
    first, last = (inner - 1).min(initial=FIRST_LOGIT), (inner + 1).max(initial=LAST_LOGIT)
    ages = np.arange(boundaries[0], boundaries[-1] + 1)
    logits = scipy.interpolate.PchipInterpolator(boundaries, [first, *inner, last])(ages)
    # The difference of two expits, in a form that keeps its digits in the upper tail.
    shares = expit(logits[1:]) * expit(-logits[:-1]) * -np.expm1(-np.diff(logits))
    return np.asarray(totals.sum() * np.maximum(shares, 0))


def hfd_split(schedule: Schedule, learned: LearnedSplit) -> Array:
    """Single-age rates on the span, with each group's mean restored."""
    groups = schedule.groups
    edges, totals = _whole_of_childbearing(schedule, learned)
    # Empty end groups are set aside, as their logits are infinite.
    first, last = np.flatnonzero(totals > 0)[[0, -1]]
    boundaries = edges[first : last + 2].copy()
    # Put the ends at 12 and 55. Y = -20 at age 15 would leave next to no births at 15 to 17.
    if first == 0 and boundaries[1] > FIRST_AGE:
        boundaries[0] = FIRST_AGE
    if last == len(totals) - 1 and boundaries[-2] < END_AGE:
        boundaries[-1] = END_AGE
    rates = np.zeros(OLDEST_AGE + 1)
    rates[boundaries[0] : boundaries[-1]] = interpolate_logit(boundaries, totals[first : last + 1])
    return scale_groups(rates[groups.span.single_years], groups, schedule.rates)


def _whole_of_childbearing(schedule: Schedule, learned: LearnedSplit) -> tuple[Indices, Array]:
    """Group edges and totals. The method needs all of fertility, so the prior supplies the rest."""
    groups = schedule.groups
    every_age = AgeGroups.single_ages(0, OLDEST_AGE, groups.age_definition)
    rates = rates_at(every_age, learned.log_rates)
    rates[groups.span.single_years] = learned.rates
    edges = {*groups.ages, *np.add(groups.ages, groups.widths).tolist()}
    if min(edges) > USUAL_SPAN[0]:
        edges |= {FIRST_AGE, *range(min(edges), FIRST_AGE + 2, -5)}
    if max(edges) < USUAL_SPAN[1]:
        edges |= {END_AGE, *range(max(edges), END_AGE - 2, 5)}
    ordered = np.array(sorted(edges))
    return ordered, np.add.reduceat(rates[: ordered[-1]], ordered[:-1])
