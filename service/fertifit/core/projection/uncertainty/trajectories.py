"""Whole futures, drawn from the same errors that give the intervals.

An interval holds for one year alone. A trajectory keeps the correlation between years and between
ages, so any sum over them can be bounded too.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import TINY, Array
from fertifit.core.errors import InputError
from fertifit.core.projection.figures import normalised
from fertifit.core.projection.forecast import T_DEGREES_OF_FREEDOM, limited
from fertifit.core.projection.uncertainty.draws import Central, drawn_chance, drawn_years
from fertifit.core.projection.uncertainty.forecast_errors import ForecastErrors

# Student's tails have no end, and a rate cannot follow them: no error multiplies or divides it by
# more than the exponential of this. Set by judgement, beyond the 95% intervals of 30 years.
LARGEST_LOG_ERROR = 3.0


class Trajectories(NamedTuple):
    """Rates as (trajectories, years, groups), and births as (trajectories, years)."""

    rates: Array
    births: Array


def trajectories_of(central: Central, count: int, seed: int) -> Trajectories:
    """The births vary by chance too, and with any error in the women."""
    generator = np.random.default_rng(seed)
    if "lower" in central.targets or (central.error is None and central.replicates is None):
        raise InputError(
            "Trajectories are drawn from a probability distribution, so they need a `history`, "
            "or a `base` with counts or standard errors. They cannot be drawn from an assumed "
            "range of `tfr`, or from future `rates`.",
            "/trajectories",
        )
    if central.error is not None:
        multiples = _forecast_multiples(
            central, ForecastErrors.of(central, central.error), count, generator
        )
        drawn = drawn_years(central, multiples, drawn_chance(central, count, generator))
    else:
        assert central.replicates is not None
        # Each replicate once, before any is used again.
        chosen = central.replicates[
            np.resize(generator.permutation(len(central.replicates)), count)
        ]
        drawn = drawn_years(central, lambda _: chosen, drawn_chance(central, count, generator))
    rates, births = (np.stack(part, axis=1) for part in zip(*drawn, strict=True))
    return Trajectories(rates, central.echoed(births))


def _forecast_multiples(
    central: Central, errors: ForecastErrors, count: int, generator: np.random.Generator
) -> Callable[[int], Array]:
    years, ages = central.singles.shape
    tails = np.sqrt(T_DEGREES_OF_FREEDOM / generator.chisquare(T_DEGREES_OF_FREEDOM, (count, 1)))
    # The level's error on each side's scale, as (2, count, years). As in the intervals, known
    # births take out their part before a side is chosen, so that later years stay as lopsided.
    sides = tails * generator.normal(size=(count, years)) @ errors.level.T * errors.scales[:, None]
    below, above = sides - sides[..., central.known.places] @ central.known.weights.T
    levels = limited(np.minimum(below, 0) + np.maximum(above, 0), central.singles.sum(axis=1))
    levels += generator.normal(size=(count, 1)) * errors.start
    age_shocks = errors.by_year @ generator.normal(size=(count, years, ages))
    shares = normalised(central.singles)

    def multiples(year: int) -> Array:
        logs = levels[:, year, None], tails * age_shocks[:, year] @ errors.by_age[year].T
        level, pattern = (np.exp(log.clip(-LARGEST_LOG_ERROR, LARGEST_LOG_ERROR)) for log in logs)
        # The pattern's errors keep the total only to first order, so it is restored.
        return np.asarray(level * pattern / (pattern @ shares[year] + TINY)[:, None])

    return multiples
