"""The default split: the most likely curve under the prior learned from real schedules.

The groups' rates, divided by their total, update the prior on log rates (see core/prior). The
pattern is exp(posterior log rates) at the span's single ages, which `balance` bends to keep the
means. The idea is that of the calibrated spline (Schmertmann 2014), but in logs, so that no rate is
negative.

Shapes: rates are (ages of the span), and their log covariance is (ages, ages).
"""

from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.prior import (
    FAR_COMPONENTS,
    Observations,
    basis_of,
    general_prior,
    rates_at,
    update,
)
from fertifit.core.schedule import Schedule
from fertifit.core.split.balance import covered_ages, keep_means
from fertifit.core.split.tails import with_monotone_tails

# Two signs of an unusual shape, both set by judgement. The groups are as rough as fewer births than
# this would make them, though the births are not given or are over ten times as many as that.
RAGGED_BIRTHS = 100
# Or the pattern puts more than this share of all births in groups whose rate is 0.
MISSED_BIRTHS = 0.1


class LearnedSplit(NamedTuple):
    """Rates on the span, and what is known of the smooth curve behind them."""

    rates: Array
    pattern: Array
    """The smooth curve on the span, before it is bent to the means."""
    log_rates: Array
    """On the prior's grid, which may reach beyond the span."""
    log_covariance: Array
    """On the span."""
    implied_births: float
    """The births that the roughness of the rates suggests."""
    unusual: bool


def without_empty_ends(schedule: Schedule) -> Schedule:
    """The schedule without its leading and trailing zeros.

    They often mean "not recorded", and would distort a curve that is fitted in logs.
    """
    first, last = np.flatnonzero(schedule.rates)[[0, -1]]
    return schedule.select(np.arange(first, last + 1))


def births_behind(schedule: Schedule) -> float:
    """The births as counted, or as many as a survey's errors imply; infinite if unknown."""
    women = schedule.effective_exposure
    return np.inf if women is None else float(women @ schedule.rates)


def learned_split(schedule: Schedule) -> LearnedSplit:
    """Split by the prior. Rates, counts and a survey's estimates give the same single ages."""
    groups = schedule.groups
    trimmed = without_empty_ends(schedule)
    fertile, shares = trimmed.groups, trimmed.rates[None] / schedule.total
    posterior = update(general_prior(), fertile, shares, None)
    observed = Observations.near(posterior.log_rates, fertile, shares, posterior.exposure)
    covariance = observed.posterior_covariance(posterior.covariance)[0]
    basis, _ = basis_of(groups.span)
    log_rates = posterior.log_rates[0] + np.log(schedule.total)
    births = float(posterior.exposure[0] @ shares[0])
    counted = births_behind(schedule)
    too_ragged = births < min(RAGGED_BIRTHS, counted / 10)
    pattern = rates_at(groups.span, log_rates)
    in_empty_groups = (covered_ages(groups) @ pattern * groups.width)[schedule.rates == 0].sum()
    too_narrow = counted > RAGGED_BIRTHS and in_empty_groups > MISSED_BIRTHS * schedule.total
    return LearnedSplit(
        with_monotone_tails(keep_means(pattern, groups, schedule.rates), groups, pattern),
        pattern,
        log_rates,
        basis @ covariance @ basis.T,
        births,
        bool(too_ragged or too_narrow or np.sum(posterior.weights[0, -FAR_COMPONENTS:]) > 0.5),
    )
