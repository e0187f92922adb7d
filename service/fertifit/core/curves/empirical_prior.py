"""The posterior schedule under a prior learned from real schedules.

The parameters are the log rates at exact ages 10.5 to 55.5, and the curve is the exponential of a
cubic through them. What shapes it is the prior of `core.prior`: the general one, one centred on a
caller's standard, or one that the areas of a batch learn together.
"""

from collections.abc import Callable

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves.base import Curve, CurveOptions, Evaluation, Parameter
from fertifit.core.errors import InputError
from fertifit.core.prior import (
    GRID,
    GaussianApproximation,
    GaussianMixture,
    Pool,
    basis_at,
    centred_prior,
    chunks,
    general_prior,
    read_at,
    update,
)
from fertifit.core.schedule import ScheduleBatch

PARAMETERS = tuple(
    Parameter(f"log_rate_{age}", f"Natural log of the rate at exact age {age + 0.5}")
    for age in GRID.ages
)


def _rate(x: Array, log_rates: Array) -> Evaluation:
    f = np.exp(read_at(x, log_rates))
    return f, lambda: f[:, None] * np.swapaxes(basis_at(x)[0], -1, -2)


def _prior_under(options: CurveOptions) -> Callable[[ScheduleBatch], GaussianMixture]:
    standard, areas = options.standard_schedule, options.borrow_strength
    if standard is not None and not standard.rates.any():
        raise InputError(
            "Every rate of the standard is 0. Give a schedule with births, or leave it out.",
            "/standard_schedule/rows",
        )
    centred = None if standard is None else centred_prior(standard)
    if areas is not None and sum(bool(schedule.rates.any()) for schedule in areas) > 1:
        return Pool(centred or general_prior(), areas).prior_for
    return lambda _: centred or general_prior()


def _empirical_prior(options: CurveOptions) -> Curve:
    prior_for = _prior_under(options)

    def prior(batch: ScheduleBatch) -> GaussianApproximation:
        parts = [
            update(prior_for(part), part.groups, part.rates, part.effective_exposure)
            for part in map(batch.take, chunks(len(batch)))
        ]
        return GaussianApproximation(*map(np.concatenate, zip(*parts, strict=True)))

    return Curve(
        "empirical_prior",
        "Smoothed rates",
        "exp of a cubic curve through the log rates at ages 10.5 to 55.5, falling away beyond "
        "them; the log rates have a mixture of normal distributions as prior",
        "Learned from the Human Fertility Database and the UN's World Population Prospects 2024",
        PARAMETERS,
        _rate,
        takes_matrix=True,
        prior=prior,
        options=("standard_schedule", "borrow_strength"),
        variant=_empirical_prior,
    )


EMPIRICAL_PRIOR = _empirical_prior(CurveOptions())
