"""The posterior schedule under a prior learned from real schedules."""

from collections.abc import Callable, Iterator

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves.base import Curve, CurveOptions, Evaluation, Parameter, Penalty
from fertifit.core.errors import InputError
from fertifit.core.prior.borrowing import Pool
from fertifit.core.prior.centred import centred_prior
from fertifit.core.prior.grid import GRID, basis_at, read_at
from fertifit.core.prior.mixture import Mixture
from fertifit.core.prior.posterior import Belief, chunks, update
from fertifit.core.prior.store import general_prior
from fertifit.core.schedule import Stack

PARAMETERS = tuple(
    Parameter(f"log_rate_{age}", f"Natural log of the rate at exact age {age + 0.5}")
    for age in GRID.ages
)


def _rate(x: Array, *log_rates: Array) -> Evaluation:
    f = np.exp(read_at(x, np.concatenate(log_rates, axis=-1)))
    return f, lambda: f[:, None] * np.swapaxes(basis_at(x)[0], -1, -2)


def _prior_under(options: CurveOptions) -> Callable[[Stack], Mixture]:
    standard, batch = options.standard_schedule, options.borrow_strength
    if standard is not None and not standard.rates.any():
        raise InputError(
            "Every rate of the standard is 0. Give a schedule with births, or leave it out.",
            "/standard_schedule/rows",
        )
    centred = None if standard is None else centred_prior(standard)
    if batch is not None and sum(bool(schedule.rates.any()) for schedule in batch) > 1:
        return Pool(centred or general_prior(), batch).prior_for
    return lambda _: centred or general_prior()


def _empirical_prior(options: CurveOptions) -> Curve:
    prior_for = _prior_under(options)

    def beliefs(stack: Stack) -> Iterator[Belief]:
        for part in map(stack.take, chunks(len(stack))):
            yield update(prior_for(part), part.layout, part.rates, part.exposure)

    def penalty(stack: Stack) -> Penalty:
        parts = [
            (np.linalg.inv(np.linalg.cholesky(b.covariance)), b.centre, b.log_rates)
            for b in beliefs(stack)
        ]
        root, centre, start = (np.concatenate(column) for column in zip(*parts, strict=True))
        return Penalty(root, centre, start, 1.0)

    return Curve(
        "empirical_prior",
        "Posterior under a prior learned from real schedules",
        "exp of a cubic curve through the log rates at ages 10.5 to 55.5, falling away beyond "
        "them; the log rates have a mixture of normal distributions as prior",
        "Learned from the Human Fertility Database and the UN's World Population Prospects 2024",
        PARAMETERS,
        _rate,
        penalty=penalty,
        own_exposure=lambda stack: np.concatenate([belief.exposure for belief in beliefs(stack)]),
        options=("standard_schedule", "borrow_strength"),
        variant=_empirical_prior,
    )


EMPIRICAL_PRIOR = _empirical_prior(CurveOptions())
