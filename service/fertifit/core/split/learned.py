"""The split that real schedules make most likely."""

from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.prior.grid import basis_of, rates_at
from fertifit.core.prior.posterior import Observations, update
from fertifit.core.prior.store import FAR_KINDS, general_prior
from fertifit.core.schedule import Schedule
from fertifit.core.split.balance import keep_means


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


def learned_split(schedule: Schedule) -> LearnedSplit:
    """It reads the rates alone, so counts and rates give the same single ages."""
    layout = schedule.layout
    shares = schedule.rates[None] / schedule.total
    belief = update(general_prior(), layout, shares, None)
    seen = Observations.near(belief.log_rates, layout, shares, belief.exposure)
    covariance = seen.posterior_covariance(belief.covariance)[0]
    basis, _ = basis_of(layout.span)
    pattern = rates_at(layout.span, belief.log_rates[0])
    return LearnedSplit(
        keep_means(pattern, layout, schedule.rates),
        belief.log_rates[0] + np.log(schedule.total),
        basis @ covariance @ basis.T,
        float(belief.exposure[0] @ shares[0]),
        bool(np.sum(belief.weights[0, -FAR_KINDS:]) > 0.5),
    )
