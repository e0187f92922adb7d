"""A whole split: the chosen method, its checks, its intervals and the change of age definition.

The learned split is always computed: the other methods are checked against it and take their
intervals from it. Every array is (ages of the span), with one more age after a conversion.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves import P_SPLINE, Curve, CurveOptions
from fertifit.core.errors import InputError
from fertifit.core.notices import Notice
from fertifit.core.schedule import AgeDefinition, Schedule, shared_groups
from fertifit.core.split.age_definition import convert_single_ages
from fertifit.core.split.along_curve import curve_split
from fertifit.core.split.checks import check_split
from fertifit.core.split.hfd import END_AGE, FIRST_AGE, hfd_split
from fertifit.core.split.intervals import (
    bounds_around,
    converted_errors,
    split_errors,
    women_by_age,
)
from fertifit.core.split.learned import learned_split

# The P-spline's, in years: the usual width of a group. Closer knots let the peak overshoot.
KNOT_SPACING = 5


class Split(NamedTuple):
    """Single ages, with the notices of the schedule and of the split."""

    schedule: Schedule
    lower: Array
    upper: Array
    model: str | None


def open_ends(schedule: Schedule, first: bool, last: bool) -> Schedule:
    """Spread the births of an open end group over all the ages that they may come from."""
    groups = schedule.groups
    ages, ends = list(groups.ages), np.add(groups.ages, groups.widths)
    if first:
        ages[0] = min(ages[0], FIRST_AGE)
    if last:
        ends[-1] = max(ends[-1], END_AGE)
    wider = shared_groups(tuple(ages), tuple((ends - ages).tolist()), groups.age_definition)
    growth = wider.width / groups.width
    exposure = None if schedule.exposure is None else schedule.exposure * growth
    return replace(schedule, groups=wider, rates=schedule.rates / growth, exposure=exposure)


def split_schedule(
    schedule: Schedule,
    method: str = "learned",
    curve: Curve | None = None,
    confidence: float = 0.95,
    to: AgeDefinition | None = None,
) -> Split:
    """Split a schedule into single ages, with intervals.

    Args:
        schedule: Rates in any age groups.
        method: `learned`, `hfd`, `p_spline` or `curve`.
        curve: For the method `curve`; None takes the parametric curve that fits best.
        confidence: The coverage of the intervals.
        to: The age definition of the result, if not the schedule's.

    Raises:
        InputError: Every rate is 0, or the curve cannot be fitted. Its pointers are relative to
            the schedule.
    """
    if not schedule.rates.any():
        raise InputError(
            "Every rate is 0, so there is nothing to split. Check the data, or pool several years "
            "or areas.",
            "/rows",
        )
    groups, learned = schedule.groups, learned_split(schedule)
    rates, model = learned.rates, None
    notices: list[Notice] = []
    if method == "hfd":
        rates = hfd_split(schedule, learned)
    elif method != "learned":
        if method == "p_spline":
            assert P_SPLINE.variant
            curve = P_SPLINE.variant(CurveOptions(knot_spacing=KNOT_SPACING))
        rates, model, notices = curve_split(schedule, learned, curve)
    notices = [*schedule.notices, *notices, *check_split(schedule, learned, rates)]
    singles = Schedule(groups.span, rates, notices=tuple(notices))
    women = women_by_age(schedule, learned)
    errors = split_errors(schedule, rates, learned, women)
    if to is not None and to != groups.age_definition:
        singles = convert_single_ages(singles, to)
        errors = converted_errors(rates, singles.rates, errors, women)
        return Split(singles, *bounds_around(singles.rates, errors, confidence), model)
    lower, upper = bounds_around(rates, errors, confidence)
    # No age can hold more than its whole group.
    inside = groups.single_years - groups.ages[0]
    whole = np.maximum(groups.spread(schedule.rates * groups.width), rates[inside])
    upper[inside] = np.minimum(upper[inside], whole)
    return Split(singles, lower, upper, model)
