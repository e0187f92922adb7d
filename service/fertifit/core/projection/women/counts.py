"""From a caller's population to the woman-years W(t, x) lived in year t at single age x.

Mid-year counts are taken as woman-years, and `schedule.stocks` turns head counts into them.

Shapes: counts run over the single ages from 0 to `OLDEST_AGE`, and are NaN where unknown.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, Protocol

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.core.projection.women.ageing import Ageing, aged_counts
from fertifit.core.projection.women.cohorts import counts_between
from fertifit.core.projection.women.ratios import past_of
from fertifit.core.projection.women.woman_years import Daughters, Drift, Women
from fertifit.core.schedule import (
    OLDEST_AGE,
    AgeDefinition,
    AgeGroups,
    Schedule,
    age_ranges,
    checked_groups,
)
from fertifit.core.schedule.stocks import (
    PopulationDate,
    aged,
    at_ages,
    mean_of,
    stock_years,
    years_lived,
)

# Limits the work of one request. Set by judgement.
MOST_YEARS = 500


class GivenWomen(Protocol):
    """A caller's row: the women of one year and age group."""

    year: int
    age: int
    width: int
    women: float


class Population(NamedTuple):
    """The women as the caller gave them, if any, and how to carry them on to a last year.

    `age_definition` is None if it was not stated. With `every_year`, the years between the counts
    are filled in. `is_of_history` is False if a history's women are not to be taken for these.
    """

    rows: Sequence[GivenWomen]
    date: PopulationDate
    age_definition: AgeDefinition | None
    ageing: Ageing | None = None
    every_year: bool = False
    is_of_history: bool = True

    def with_past(self, history: Mapping[int, Schedule]) -> "Population":
        """With the history's cohort change ratios, if it has any, and its rates for any girls."""
        if not (self.ageing and self.is_of_history):
            return self
        past = past_of(history, max(history))
        return self._replace(ageing=self.ageing._replace(past=past)) if past.has_ratios else self


def read_women(population: Population, wanted: AgeDefinition, first_year: int | None) -> Women:
    """Exposure under the age definition `wanted`. A group's women are spread evenly over it.

    Without women, the years run from `first_year` to the last one asked for.
    """
    rows, date, given_as, ageing, every_year, _ = population
    if not rows:
        assert ageing is not None
        years = _years(first_year, ageing.last_year)
        return Women(years, np.zeros((len(years), OLDEST_AGE + 1)), groupings=())
    groupings, counts = _by_year(rows, wanted)
    of_filling: list[Notice] = []
    if every_year:
        groupings, counts, of_filling = _in_every_year(groupings, counts)
    if ageing is None:
        women = _exposure(groupings, counts, date, given_as, wanted)
        return replace(women, notices=(*of_filling, *women.notices))

    # A stock of 1 January only closes the year before; one of 31 December only opens the next.
    _years(min(counts) + (date == "december_31"), ageing.last_year)
    last, end = max(counts), ageing.last_year + (date == "january_1")
    offset = _offset(date, given_as, wanted)
    later, growth, alive, variance, notices = aged_counts(
        counts[last], groupings[last], offset, last, end, ageing
    )
    groupings |= dict.fromkeys(later, groupings[last])
    wanted_counts = {year: count for year, count in (counts | later).items() if year <= end}
    women = _exposure(groupings, wanted_counts, date, given_as, wanted)
    if later:
        counted_at = last + {"january_1": 0, "mid_year": 0.5, "december_31": 1}[date]
        survivors, drift = np.broadcast_to(alive, women.exposure.shape), None
        if variance is not None:
            # The girls born migrate like the women, so their growth is dated and aged like a count.
            growth = dict.fromkeys(counts, np.ones_like(alive)) | growth
            grown = _exposure(groupings, growth, date, given_as, wanted).exposure
            survivors = survivors * np.nan_to_num(grown, nan=1.0)
            drift = Drift((women.years + 0.5 - counted_at).clip(0), np.array(variance))
        women = replace(women, daughters=Daughters(counted_at, survivors, wanted), drift=drift)
    # `last_year` says which years are meant, so a stock at either end needs no word.
    said = (n for n in women.notices if n.code != Code.STOCK_WITHOUT_BIRTHS)
    return replace(women, notices=(*of_filling, *said, *notices))


def _in_every_year(
    groupings: dict[int, AgeGroups], counts: dict[int, Array]
) -> tuple[dict[int, AgeGroups], dict[int, Array], list[Notice]]:
    """A year that is filled in has the age groups of the count before it."""
    if max(counts) - min(counts) >= MOST_YEARS:
        detail = f"The women run from {min(counts)} to {max(counts)}. Check each `year`"
        raise InputError(f"{detail}: at most {MOST_YEARS} years are taken.", "/population")
    if not (between := counts_between(groupings, counts)):
        return groupings, counts, []
    groupings = dict(groupings)
    for year in between:
        groupings[year] = groupings[year - 1]
    message = (
        f"The women of {age_ranges(list(between))} were interpolated along their cohorts, between "
        "the counts before and after."
    )
    notices = [Notice(Code.WOMEN_INTERPOLATED, message)]
    return groupings, dict(sorted((counts | between).items())), notices


def _offset(date: PopulationDate, given_as: AgeDefinition | None, wanted: AgeDefinition) -> float:
    """The mean exact age of the women whom a count calls 0."""
    if date == "mid_year":
        return 0.5 if (given_as or wanted) == "completed" else 0.0
    return -0.5 if (date, given_as) == ("january_1", "reached") else 0.5


def _years(first: int | None, last: int) -> Array:
    if first is None:
        detail = (
            "Without women, the projection starts after the year of the schedules, but they have "
            "none. Give their `year`."
        )
        raise InputError(detail, "/last_year")
    if not first <= last < first + MOST_YEARS:
        raise InputError(
            f"The projection starts in {first}. Give a `last_year` from then to "
            f"{first + MOST_YEARS - 1}.",
            "/last_year",
        )
    return np.arange(first, last + 1.0)


def _exposure(
    groupings: dict[int, AgeGroups],
    counts: dict[int, Array],
    date: PopulationDate,
    given_as: AgeDefinition | None,
    wanted: AgeDefinition,
) -> Women:
    if date != "mid_year":
        return _from_stocks(groupings, counts, date, given_as or "completed", wanted)
    exposure = np.array(list(counts.values()))
    notices = []
    if given_as is None and wanted == "reached":
        message = (
            "The rates are by age reached, so the women's ages were read that way too. If they are "
            "completed ages, set `population_age_definition` to `completed`."
        )
        notices.append(Notice(Code.WOMEN_BY_AGE_REACHED, message))
    elif given_as not in (None, wanted):
        # Half of those who reach 30 this year are 29 at mid-year.
        exposure = mean_of(exposure, aged(exposure, 1 if wanted == "reached" else -1))
        notices.append(_converted(wanted))
    return _women(groupings, dict(zip(counts, exposure, strict=True)), notices)


def _by_year(
    rows: Sequence[GivenWomen], definition: AgeDefinition
) -> tuple[dict[int, AgeGroups], dict[int, Array]]:
    places = defaultdict(list)
    for place, row in enumerate(rows):
        places[row.year].append(place)
    if len(places) > MOST_YEARS:
        raise InputError(f"Give the women of at most {MOST_YEARS} years.", "/population")
    groupings, counts = {}, {}
    for year, own in sorted(places.items()):
        try:
            groups, order = checked_groups(
                [rows[place].age for place in own], [rows[place].width for place in own], definition
            )
        except InputError as error:
            parts = (pointer[1:].partition("/") for pointer in error.pointers)
            pointers = (f"/population/{own[int(row)]}{slash}{rest}" for row, slash, rest in parts)
            raise InputError(f"In {year}: {error.detail}", *pointers) from None
        women = np.array([rows[own[row]].women for row in order])
        groupings[year], counts[year] = groups, np.full(OLDEST_AGE + 1, np.nan)
        counts[year][groups.single_years] = groups.spread(women / groups.width)
    return groupings, counts


def _from_stocks(
    groupings: dict[int, AgeGroups],
    counts: dict[int, Array],
    date: PopulationDate,
    given_as: AgeDefinition,
    wanted: AgeDefinition,
) -> Women:
    late = date == "december_31"
    exposure, alone, unused = {}, [], []
    for year in counts:
        opening, closing = map(counts.get, stock_years(year, date))
        if opening is None or closing is None:
            if (year + 1 if late else year - 1) in counts:
                unused.append(year)
                continue
            alone.append(year)
        exposure[year] = years_lived(opening, closing, date, given_as, wanted)
    notices = [] if given_as == wanted else [_converted(wanted)]
    if unused:
        message = (
            f"The stock of {age_ranges(unused)} only {'opens' if late else 'closes'} another "
            f"year, and has no births of its own. For the births of {age_ranges(unused)}, add the "
            f"stock of the year {'before' if late else 'after'}."
        )
        notices.append(Notice(Code.STOCK_WITHOUT_BIRTHS, message))
    if alone:
        message = (
            f"There is only one stock for {age_ranges(alone)}, so its women were aged through the "
            "year without deaths or migration. Give the stocks of consecutive years to be exact."
        )
        notices.append(Notice(Code.STOCK_AGED, message))
    return _women(groupings, exposure, notices)


def _women(
    groupings: dict[int, AgeGroups], exposure: dict[int, Array], notices: list[Notice]
) -> Women:
    """Keep the ages that each year was given for; interpolate any that ageing left unknown."""
    table = np.full((len(exposure), OLDEST_AGE + 1), np.nan)
    for line, (year, women) in zip(table, exposure.items(), strict=True):
        ages = groupings[year].single_years
        line[ages] = at_ages(women, ages)
    years = np.array(list(exposure), dtype=float)
    return Women(years, table, tuple(groupings[year] for year in exposure), tuple(notices))


def _converted(wanted: AgeDefinition) -> Notice:
    message = (
        f"The women were converted to the age definition of the rates, `{wanted}`, and the "
        "answer's ages follow it. Check `population_age_definition` if that is unexpected."
    )
    return Notice(Code.WOMEN_CONVERTED, message)
