"""Other rates than the central ones, held to what the request assumes, and their births.

Shapes: a draw's `multiples` of the central rates of one year are (draws, single ages).
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import TINY, Array
from fertifit.core.interrupt import checkpoint
from fertifit.core.projection.assumptions import KnownBirths, Targets, split_like, tilted
from fertifit.core.projection.figures import shares_of
from fertifit.core.projection.forecast import ForecastError
from fertifit.core.projection.uncertainty.women_errors import women_loadings
from fertifit.core.projection.women import Drift
from fertifit.core.schedule import AgeGroups


class Central(NamedTuple):
    """A projection, with all that its uncertainty depends on.

    Attributes:
        singles, exposure: Rates and woman-years, as (years, single ages of `groups`).
        mothers: The share of each year's births that are to the girls born in each other year of
            the projection, as (years, years). It is 0 in a year whose births are known.
        error: That of a forecast from a history.
        replicates: A bootstrap of a base, as multiples of its rates: (replicates, single ages).
        shown: The age groups in which rates are reported. Assumptions are met in `groups`.
        drift: That of women who were aged by cohort change ratios.
    """

    groups: AgeGroups
    singles: Array
    exposure: Array
    mothers: Array
    targets: Targets
    known: KnownBirths
    error: ForecastError | None
    replicates: Array | None
    shown: AgeGroups
    drift: Drift | None = None

    def as_shown(self, singles: Array) -> Array:
        """From (..., single ages) to (..., groups shown)."""
        return self.groups.means_in(self.shown, singles)

    @property
    def births(self) -> Array:
        return np.asarray((self.singles * self.exposure).sum(axis=1))

    @property
    def errors_of_women(self) -> Array:
        """The loadings of log births on the shocks to the women, as (years, shocks)."""
        if self.drift is None:
            return np.zeros((len(self.singles), 0))
        return women_loadings(self.drift, self.groups.single_years, self.singles, self.exposure)

    @property
    def errors_of_chance(self) -> Array:
        """The same for the Poisson variation of births B, whose variance is 1 / (B + 1)."""
        return np.diag(1 / np.sqrt(self.births + 1))

    def taken_by_known(self, errors: Array) -> Array:
        """The part of such loadings that known births take out, by moving the rates."""
        return np.asarray(self.known.weights @ errors[self.known.places])

    def passed_on(self, errors: Array) -> Array:
        """Such loadings, once the girls born have passed them on: `echoed`, to first order."""
        if not self.mothers.any():
            return errors
        return np.linalg.solve(np.eye(len(errors)) - self.mothers, errors)

    def echoed(self, births: Array) -> Array:
        """Births as (draws, years), once more or fewer girls have grown up to bear their own."""
        central, births = self.births, births.copy()
        for year in np.flatnonzero(self.mothers.any(axis=1)):
            births[:, year] *= 1 + (births / (central + TINY) - 1) @ self.mothers[year]
        return births


def drawn_chance(central: Central, count: int, generator: np.random.Generator) -> Array:
    """What chance, and any error in the women, multiply the births by, as (draws, years)."""
    errors = np.hstack([central.errors_of_chance, central.errors_of_women])
    return np.exp(generator.normal(size=(count, errors.shape[1])) @ errors.T)


def drawn_years(
    central: Central, multiples: Callable[[int], Array], chance: Array
) -> Iterator[tuple[Array, Array]]:
    """For each year in turn, the rates as (draws, groups shown) and the births before any echo.

    `chance` multiplies the births alone, as (draws, years).
    """

    def drawn(year: int) -> tuple[Array, Array]:
        checkpoint()
        singles = _held_to_targets(central, year, central.singles[year] * multiples(year))
        return central.as_shown(singles), singles @ central.exposure[year] * chance[:, year]

    in_known_years = [drawn(year)[1] for year in central.known.places]
    factors = central.known.factors(np.reshape(in_known_years, (-1, len(chance))).T)
    for year, factor in enumerate(factors.T):
        rates, births = drawn(year)
        yield rates * factor[:, None], births * factor


def _held_to_targets(central: Central, year: int, singles: Array) -> Array:
    """The draws with the year's assumed total, mean and variance."""
    groups, targets = central.groups, central.targets
    rates = groups.row_means(singles)
    mean, variance = (np.full(len(rates), targets[name][year]) for name in ("mean_age", "variance"))
    patterns: Array = shares_of(groups, rates) / groups.width
    if not np.isnan(mean[0]) or not np.isnan(variance[0]):
        patterns = tilted(groups, patterns, mean, variance)
    source = singles if np.isnan(targets["tfr"][year]) else central.singles[year]
    moved = patterns * source.sum(axis=-1, keepdims=True)
    return split_like(groups, singles, moved)
