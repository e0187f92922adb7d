"""Split along a fitted curve: the composite link P-spline, or any other."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.compare.contest import hold_contest
from fertifit.core.curves.base import Curve
from fertifit.core.curves.registry import CURVES
from fertifit.core.errors import Notice
from fertifit.core.fitting.plan import make_plan
from fertifit.core.schedule import Schedule
from fertifit.core.split.balance import covered_ages, keep_means
from fertifit.core.split.learned import LearnedSplit, without_empty_ends

# Where a curve ends or turns negative, this share of the learned split stands in for it.
LEAST_SHARE = 0.05
# The share of all births that a curve may put in the wrong group without a warning.
POOR_FIT = 0.04
# What a penalised curve needs to be fitted.
ENOUGH_ROWS = 4


class CurveSplit(NamedTuple):
    rates: Array
    model: str
    notices: list[Notice]


def curve_split(schedule: Schedule, learned: LearnedSplit, curve: Curve | None) -> CurveSplit:
    """Without a curve, the parametric one that /compare would recommend."""
    layout = schedule.layout
    curves = [curve] if curve else [c for c in CURVES.values() if c.penalty is None]
    estimator, fitted_to = "least_squares", schedule
    if curve and curve.penalty:
        # The composite link model is one of counts, so rates alone get the women they imply.
        estimator = "poisson"
        if schedule.exposure is None:
            women = learned.implied_births / schedule.total * layout.width
            fitted_to = replace(schedule, exposure=women)
        if len((trimmed := without_empty_ends(fitted_to)).layout) >= ENOUGH_ROWS:
            fitted_to = trimmed
    contest = hold_contest([make_plan(c, estimator) for c in curves], [fitted_to])
    if (verdict := contest.verdict(0)) is None:
        raise next(iter(contest.skipped(0).values()))
    best = verdict.entries[0]
    points = best.fits.points
    pattern = points.plan.curve.at(layout.span.midpoints, points.parameters)[0]
    floor = LEAST_SHARE * learned.rates + 1e-30 * schedule.total
    rates = keep_means(np.fmax(pattern, floor), layout, schedule.rates)

    notices = []
    misplaced = np.abs(covered_ages(layout) @ pattern - schedule.rates) @ layout.width
    misplaced /= 2 * schedule.total
    if misplaced > POOR_FIT or not points.converged[0]:
        message = (
            f"`{best.name}` fits these groups poorly or did not converge: it puts {misplaced:.0%} "
            "of births in the wrong group, and was bent to keep the means. Prefer `learned`."
        )
        notices.append(Notice("curve_fits_poorly", message))
    return CurveSplit(rates, best.name, notices)
