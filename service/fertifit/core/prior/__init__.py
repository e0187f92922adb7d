"""What real schedules look like, and what that says about a schedule at hand."""

from fertifit.core.prior.borrowing import Pool
from fertifit.core.prior.centred import centred_prior
from fertifit.core.prior.grid import GRID, basis_at, basis_of, rates_at, read_at
from fertifit.core.prior.mixture import GaussianMixture
from fertifit.core.prior.posterior import (
    USUAL_BIRTHS,
    GaussianApproximation,
    Observations,
    chunks,
    update,
)
from fertifit.core.prior.store import FAR_KINDS, general_prior

__all__ = [
    "FAR_KINDS",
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
    "rates_at",
    "read_at",
    "update",
]
