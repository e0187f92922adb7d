"""Split along a curve that is fitted to the groups.

The pattern is the fitted curve at the midpoints of the span's single ages, shape (ages), which
`balance` then bends to keep the means. A penalised curve is fitted by Poisson likelihood; for a
P-spline that is the composite link model (Eilers 2007; Rizzi, Gampe and Eilers 2015). The share of
births that the curve puts in the wrong group is

    Σ width |curve's mean - rate| / (2 total), summed over the groups.
"""

from dataclasses import replace

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves import CURVES, Curve
from fertifit.core.fitting import FEWEST_ROWS, make_spec, method_for
from fertifit.core.inference import Resampling
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import Schedule
from fertifit.core.selection import fit_candidates
from fertifit.core.split.balance import covered_ages, keep_means
from fertifit.core.split.learned import LearnedSplit, without_empty_ends

# Where a curve ends or turns negative, this share of the learned split stands in for it.
# By judgement: the pattern must be positive, as it is bent in logs.
LEAST_SHARE = 0.05
# The share of births that a curve may put in the wrong group without a warning. By judgement.
POOR_FIT = 0.04


def curve_split(
    schedule: Schedule, learned: LearnedSplit, curve: Curve | None
) -> tuple[Array, str, list[Notice]]:
    """Rates on the span, the name of the curve used, and any warning of its fit.

    Without a `curve`, it is the one that /compare gives as `best_parametric`.
    """
    groups = schedule.groups
    curves = [curve] if curve else [c for c in CURVES.values() if method_for(c).is_parametric]
    estimator, fitted_to = "least_squares", schedule
    if curve and not method_for(curve).is_parametric:
        # The composite link model is one of counts, so rates alone get the women they imply.
        estimator = "poisson"
        if (women := schedule.effective_exposure) is None:
            women = learned.implied_births / schedule.total * groups.width
        fitted_to = replace(schedule, exposure=women)
        if len((trimmed := without_empty_ends(fitted_to)).groups) >= FEWEST_ROWS:
            fitted_to = trimmed
    # A split has intervals of its own, so those of the curves need not allow for misfit.
    specs = [make_spec(c, estimator, resampling=Resampling(errors="sampling")) for c in curves]
    candidates = fit_candidates(specs, [fitted_to])
    if (verdict := candidates.verdict(0)) is None:
        raise next(iter(candidates.skipped(0).values()))
    best = verdict.best_parametric or verdict.entries[0]
    points = best.fits.points
    pattern = points.spec.curve.at(groups.span.midpoints, points.parameters)[0]
    floor = LEAST_SHARE * learned.rates + 1e-30 * schedule.total
    rates = keep_means(np.fmax(pattern, floor), groups, schedule.rates)

    notices = []
    misplaced = np.abs(covered_ages(groups) @ pattern - schedule.rates) @ groups.width
    misplaced /= 2 * schedule.total
    if misplaced > POOR_FIT or not points.converged[0]:
        message = (
            f"`{best.name}` fits these groups poorly or did not converge: it puts {misplaced:.0%} "
            "of births in the wrong group, and was adjusted to keep each group's rate. Prefer the "
            "method `learned`."
        )
        notices.append(Notice(Code.CURVE_FITS_POORLY, message))
    return rates, best.name, notices
