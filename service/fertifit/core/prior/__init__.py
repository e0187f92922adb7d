"""What real schedules look like, and what that says about a schedule at hand.

A schedule is its log rates on a `grid` of ages. Their prior is a Gaussian `mixture`, made by
`learning` and shipped in `store`; `posterior` weighs it against a schedule's births. `centred` and
`borrowing` narrow it with a caller's standard, or with the other areas of a batch. Where there
are no counts, `roughness` judges the noise of many rates, and a few are passed `through`.
"""

from fertifit.core.prior.borrowing import Pool
from fertifit.core.prior.centred import centred_prior
from fertifit.core.prior.grid import GRID, basis_at, basis_of, matern, rates_at, read_at, row_rates
from fertifit.core.prior.mixture import GaussianMixture
from fertifit.core.prior.posterior import (
    USUAL_BIRTHS,
    GaussianApproximation,
    Observations,
    chunks,
    times,
    update,
)
from fertifit.core.prior.roughness import implied_exposure, least_exposure
from fertifit.core.prior.store import FAR_COMPONENTS, general_prior
from fertifit.core.prior.through import passing_through

__all__ = [
    "FAR_COMPONENTS",
    "GRID",
    "USUAL_BIRTHS",
    "GaussianApproximation",
    "GaussianMixture",
    "Observations",
    "Pool",
    "basis_at",
    "basis_of",
    "centred_prior",
    "chunks",
    "general_prior",
    "implied_exposure",
    "least_exposure",
    "matern",
    "passing_through",
    "rates_at",
    "read_at",
    "row_rates",
    "times",
    "update",
]
