"""The most likely curve that passes through given rates, under a normal prior.

It is the posterior mode without noise. With S the slopes of the rows' log rates, each step is

    θ ← θ + Σ Sᵀ (S Σ Sᵀ)⁻¹ (ln y - ln f(θ)).

Rates are (schedules, rows), and log rates (schedules, SIZE).
"""

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.prior.grid import GRID, row_rates
from fertifit.core.prior.posterior import MOST_STEPS, GaussianApproximation, limited, times
from fertifit.core.schedule import AgeGroups

# The share of the prior's rate that stands for 0.
NEXT_TO_NONE = 1e-7
# A step in the log rates below this is the last.
SETTLED = 1e-7
# Added to S Σ Sᵀ, which is singular for rows beyond the grid.
JITTER = 1e-8


def passing_through(
    prior: GaussianApproximation, groups: AgeGroups, rates: Array
) -> GaussianApproximation:
    """The same prior, with `log_rates` that give each row its rate.

    A rate of 0 has no log, and a smooth curve that dived towards it would swing at other ages. So
    the prior itself is cut down within such a row.
    """
    within = np.abs(GRID.midpoints - groups.centres[:, None]) <= groups.width[:, None] / 2
    cut = np.log(NEXT_TO_NONE) * ((rates == 0) @ within)
    log_rates = prior.log_rates + cut
    goals = np.where(rates > 0, rates, row_rates(groups, log_rates)[0])
    for _ in range(MOST_STEPS):
        fitted, slopes = row_rates(groups, log_rates)
        cross = prior.covariance @ slopes.mT
        spread = slopes @ cross + JITTER * np.eye(len(groups))
        pull = np.linalg.solve(spread, np.log(goals / fitted)[..., None])[..., 0]
        step = limited(times(cross, pull))
        log_rates = log_rates + step
        if np.abs(step).max() < SETTLED:
            break
    return prior._replace(centre=prior.centre + cut, log_rates=log_rates)
