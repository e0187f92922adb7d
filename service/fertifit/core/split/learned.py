"""The split that real schedules make most likely."""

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

# Groups as ragged as so few births would make them are suspect, unless the births are that few.
RAGGED_BIRTHS = 100
# So are empty groups in which any real shape would have this share of the births.
MISSED_BIRTHS = 0.1


class LearnedSplit(NamedTuple):
    """Rates on the span, and what is known of the smooth curve behind them."""

    rates: Array
    log_rates: Array
    """On the prior's grid, which may reach beyond the span."""
    log_covariance: Array
    """On the span."""
    implied_births: float
    """The births that the roughness of the rates suggests."""
    unusual: bool


def without_empty_ends(schedule: Schedule) -> Schedule:
    """Zeros at the ends often mean "not recorded", and a curve in logs is wrenched by them."""
    first, last = np.flatnonzero(schedule.rates)[[0, -1]]
    rows = np.arange(first, last + 1)
    exposure = None if schedule.exposure is None else schedule.exposure[rows]
    return Schedule(schedule.groups.select(rows), schedule.rates[rows], exposure)


def learned_split(schedule: Schedule) -> LearnedSplit:
    """It reads the rates alone, so counts and rates give the same single ages."""
    groups = schedule.groups
    trimmed = without_empty_ends(schedule)
    fertile, shares = trimmed.groups, trimmed.rates[None] / schedule.total
    belief = update(general_prior(), fertile, shares, None)
    seen = Observations.near(belief.log_rates, fertile, shares, belief.exposure)
    covariance = seen.posterior_covariance(belief.covariance)[0]
    basis, _ = basis_of(groups.span)
    log_rates = belief.log_rates[0] + np.log(schedule.total)
    births = float(belief.exposure[0] @ shares[0])
    counted = np.inf if schedule.exposure is None else schedule.exposure @ schedule.rates
    too_ragged = births < min(RAGGED_BIRTHS, counted / 10)
    pattern = rates_at(groups.span, log_rates)
    in_empty_groups = (covered_ages(groups) @ pattern * groups.width)[schedule.rates == 0].sum()
    too_narrow = counted > RAGGED_BIRTHS and in_empty_groups > MISSED_BIRTHS * schedule.total
    return LearnedSplit(
        keep_means(pattern, groups, schedule.rates),
        log_rates,
        basis @ covariance @ basis.T,
        births,
        bool(too_ragged or too_narrow or np.sum(belief.weights[0, -FAR_COMPONENTS:]) > 0.5),
    )
