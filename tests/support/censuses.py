"""Censuses made from real histories of fertility, whose true rates are therefore known.

A census is taken on 31 December. A woman aged x then has reached age x in that year, x - 1 in the
year before, and so on, so her parity is the sum of the rates by age reached along that diagonal.
Groups are split by a monotone spline of their cumulated rates, which owes nothing to the product.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator

import fertifit
from fertifit.core.arrays import Array
from fertifit.core.census import Parities, Tabulation, tabulated
from fertifit.core.schedule import AgeGroups, Schedule
from tests.support.projection_countries import national, other_single_ages, world
from tests.support.scores import covered

AGES = np.arange(10, 56)
FIRST_AGES = np.arange(15, 50, 5)
# The misreporting of recent births, and the most that women aged 45-49 leave out of their children.
REPORTED, MOST_OMITTED = (0.7, 1.1), 0.07
# Each age has so many times the women of the one before.
THINNING = 0.975


class Truth(NamedTuple):
    """Censuses without error. Arrays are (censuses, the seven groups from 15-19 to 45-49)."""

    recent: Array
    """The rates of the last twelve months, by age at the census."""
    parities: Array
    rates: Array
    """Of the same year, by age at the birth. The end groups hold the ages beyond them too."""

    @property
    def total(self) -> Array:
        return 5 * self.rates.sum(axis=1)

    def take(self, chosen) -> "Truth":
        return Truth(*(each[chosen] for each in self))


class Census(NamedTuple):
    """As reported. Without `women`, there is no sampling noise."""

    recent: Array
    parities: Array
    women: Array | None


def _single_ages(rows: list[dict]) -> Array:
    edges = [rows[0]["age"], *(row["age"] + row["width"] for row in rows)]
    cumulated = np.cumsum([0, *(row["rate"] * row["width"] for row in rows)])
    return np.diff(
        PchipInterpolator(edges, cumulated)(np.arange(10, 57).clip(*edges[:: len(rows)]))
    )


def _in_groups(values: Array) -> Array:
    return values[5:40].reshape(7, 5) @ THINNING ** np.arange(5) / sum(THINNING ** np.arange(5))


def censuses_of(series: dict[int, list[dict]], every: int) -> Iterator[tuple[Array, ...]]:
    """In each year that has 37 before it. Years between those of the series are interpolated."""
    known = np.array([_single_ages(series[year]) for year in sorted(series)])
    years = np.arange(min(series), max(series) + 1)
    rates = np.array([np.interp(years, sorted(series), column) for column in known.T]).T
    reached = (rates + np.pad(rates, [(0, 0), (1, 0)])[:, :-1]) / 2
    parities = np.zeros(len(AGES))
    for place, own in enumerate(reached):
        parities = np.append(0, parities[:-1]) + own
        if place >= 37 and (len(years) - 1 - place) % every == 0:
            true = np.add.reduceat(rates[place], [0, *range(10, 40, 5)]) / 5
            yield _in_groups(own), _in_groups(parities), true


def _truth(all_series: Iterable[dict], every: int) -> Truth:
    found = [census for series in all_series for census in censuses_of(series, every)]
    return Truth(*map(np.array, zip(*found, strict=True)))


@cache
def united_nations(tuned: bool, every: int = 2) -> Truth:
    """Censuses from 2007 to 2023, from the annual rates."""
    return _truth(world(tuned).values(), every)


@cache
def earlier_decades(tuned: bool) -> Truth:
    """Censuses from 1990 to 2006. Before 1970 they rest on the rates of every fifth year."""
    fifths = world(tuned, "world_five_year")
    joined = (fifths[country] | annual for country, annual in world(tuned).items())
    return _truth(({y: rows for y, rows in each.items() if y <= 2006} for each in joined), 2)


@cache
def registers() -> Truth:
    """From registered single ages, which no model has smoothed, and which tuned nothing here."""
    return _truth(
        [*national(True).values(), *national(False).values(), *other_single_ages().values()], 2
    )


def reported(
    truth: Truth,
    generator: np.random.Generator,
    women: float | Array | None = None,
    share: Array | None = None,
    ragged: float = 0.0,
) -> Census:
    """With recent births misreported, and children omitted more and more from age 30.

    Args:
        truth: The censuses without error.
        generator: Draws the errors.
        women: Those aged 15 to 49 in each census.
        share: The share of recent births that each reports, if not drawn at random.
        ragged: The standard deviation of a further error in each rate and parity, as misstated
            ages cause.
    """
    count = len(truth.recent)
    share = generator.uniform(*REPORTED, count) if share is None else share
    omitted = generator.uniform(0, MOST_OMITTED, (count, 1)) * np.arange(-2, 5).clip(0) / 4
    recent, parities = truth.recent * share[:, None], truth.parities * (1 - omitted)
    recent, parities = np.array([recent, parities]) * generator.lognormal(0, ragged, (2, count, 7))
    if women is None:
        return Census(recent, parities, None)
    by_age = THINNING**FIRST_AGES
    counted = np.ceil(np.reshape(women, (-1, 1)) * np.tile(by_age / by_age.sum(), (count, 1)))
    births = generator.poisson(recent * counted)
    # A recent birth is also a child ever born.
    earlier = generator.poisson((parities - recent).clip(0) * counted)
    return Census(births / counted, (earlier + births) / counted, counted)


def schedules_of(census: Census, together: bool = False) -> list[dict]:
    """As a request has them. Unless they are `together`, each is of a year of its own."""
    schedules = []
    for place, (rates, parities) in enumerate(zip(census.recent, census.parities, strict=True)):
        columns = {
            "age": FIRST_AGES,
            "width": np.full(7, 5),
            "rate": rates,
            "mean_parity": parities,
        }
        columns |= {} if census.women is None else {"exposure": census.women[place]}
        rows = zip(*(column.tolist() for column in columns.values()), strict=True)
        rows = [dict(zip(columns, row, strict=True)) for row in rows]
        schedules.append({"rows": rows, "year": 2020 if together else place})
    return schedules


def tables_of(census: Census) -> Tabulation:
    """Those without `women`, as the core has them."""
    groups, blank = AgeGroups(tuple(FIRST_AGES.tolist()), (5,) * 7), np.full(7, np.nan)
    return Tabulation.stacked(
        [
            tabulated(
                Schedule(groups, rates),
                Parities(FIRST_AGES, groups.width, blank, blank, own, blank),
            )
            for rates, own in zip(census.recent, census.parities, strict=True)
        ]
    )


class Score(NamedTuple):
    """Mean absolute errors as shares of the truth, and the shares of intervals that hold it."""

    error: float
    bias: float
    totals_covered: float
    rates_covered: float
    width: float


def score(truth: Truth, schedules: list[dict], **options) -> Score:
    """Of those that were not refused. Ages that a schedule lacks are scored too."""
    results = fertifit.fit_census(schedules=schedules, **options).results
    sound = [place for place, result in enumerate(results) if not result.error]
    truth, results = truth.take(sound), [results[place] for place in sound]
    total, lower, upper = np.array([(r.tfr, r.tfr_lower, r.tfr_upper) for r in results]).T
    ends = np.array([[(row.lower, row.upper) for row in each.rows] for each in results])
    return Score(
        float(np.abs(total / truth.total - 1).mean()),
        float((total / truth.total - 1).mean()),
        float(covered(truth.total, lower, upper).mean()),
        float(covered(truth.rates, ends[..., 0], ends[..., 1]).mean()),
        float(((upper - lower) / total).mean() / 2),
    )


def districts(
    truth: Truth,
    generator: np.random.Generator,
    women: float,
    count: int = 30,
    spread: float = 0.06,
) -> tuple[Truth, Census]:
    """One country, whose districts have the real histories that are nearest to one in their total.

    Their sizes lie around `women`, and their reporting differs by about `spread`.
    """
    centre = generator.choice(truth.total)
    own = truth.take(np.argsort(np.abs(truth.total - centre))[:count])
    share = generator.uniform(*REPORTED) * generator.lognormal(0, spread, count)
    return own, reported(own, generator, women * generator.lognormal(0, 0.5, count), share)
