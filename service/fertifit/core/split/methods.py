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
from fertifit.core.schedule import AgeDefinition, Schedule
from fertifit.core.split.age_definition import convert_single_ages
from fertifit.core.split.along_curve import curve_split
from fertifit.core.split.checks import NOTHING_TO_SPLIT, check_split, said_once
from fertifit.core.split.hfd import hfd_split
from fertifit.core.split.intervals import (
    bounds_around,
    converted_errors,
    split_errors,
    survey_errors,
    women_by_age,
)
from fertifit.core.split.learned import learned_split
from fertifit.core.split.tails import with_monotone_tails

# The P-spline's, in years: the usual width of a group. Closer knots let the peak overshoot.
KNOT_SPACING = 5


class Split(NamedTuple):
    """Single ages, with the notices of the schedule and of the split."""

    schedule: Schedule
    lower: Array
    upper: Array
    model: str | None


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
    rates = with_monotone_tails(rates, groups, learned.pattern)
    notices = said_once([*schedule.notices, *notices, *check_split(schedule, learned, rates)])
    singles = Schedule(groups.span, rates, notices=tuple(notices))
    women = women_by_age(schedule, learned)
    errors = split_errors(schedule, rates, learned, women)
    to = to or groups.age_definition
    sampling = survey_errors(schedule, to)
    if to != groups.age_definition:
        singles = convert_single_ages(singles, to)
        errors = converted_errors(rates, singles.rates, errors, women)
    lower, upper = bounds_around(singles.rates, errors, sampling, confidence)
    if to == groups.age_definition and not np.any(sampling):
        # No age can hold more than its whole group.
        inside = groups.in_span
        whole = np.maximum(groups.spread(schedule.rates * groups.width), rates[inside])
        upper[inside] = np.minimum(upper[inside], whole)
    if len(groups) == len(groups.span) and (lower == upper).all():
        singles = replace(singles, notices=(*singles.notices, NOTHING_TO_SPLIT))
    return Split(singles, lower, upper, model)
