"""From a caller's population to the woman-years W(t, x) lived in year t at single age x.

Mid-year counts are taken as woman-years. A stock P(t, x) is a head count on one date, here
1 January and by completed age (see `schedule.age_groups` for the two definitions of age):

    by completed age   W(t, x) = (P(t, x) + P(t + 1, x)) / 2
    by age reached     W(t, x) = (P(t, x - 1) + P(t + 1, x)) / 2

A stock without a neighbouring year is aged without deaths or migration: P(t + 1, x) = P(t, x - 1).

Shapes: counts run over the single ages from 0 to `OLDEST_AGE`, and are NaN where unknown.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from fertifit.core.arrays import Array, Indices, Mask
from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.core.projection.figures import normalised
from fertifit.core.schedule import OLDEST_AGE, AgeDefinition, AgeGroups, age_ranges, checked_groups

PopulationDate = Literal["mid_year", "january_1", "december_31"]
# All set by judgement. The first limits the work of one request.
MOST_YEARS = 500
# Women may be missing at the edges of childbearing if those ages hold less of it than this.
NEGLIGIBLE_SHARE = 0.02
# The same for women who span 15 to 49, which is all that many offices tabulate, even where
# childbearing starts early.
NEGLIGIBLE_SHARE_BEYOND_15_49 = 0.1
# Leaving out less than this is routine, as with rates for ages 12 to 55 and women of 15 to 49.
ROUTINE_SHARE = 0.001
# In a group of more years than this, spreading the women evenly can misstate births enough to
# warn of. The warning advises the usual five.
WIDEST_GROUP = 10


class GivenWomen(Protocol):
    """A caller's row: the women of one year and age group."""

    year: int
    age: int
    width: int
    women: float


@dataclass(frozen=True)
class Women:
    """`exposure` is woman-years as (years, ages); `groupings` are the caller's groups by year."""

    years: Array
    exposure: Array
    groupings: tuple[AgeGroups, ...]
    notices: tuple[Notice, ...] = ()


def read_women(
    rows: Sequence[GivenWomen],
    date: PopulationDate,
    given_as: AgeDefinition | None,
    wanted: AgeDefinition,
) -> Women:
    """Exposure under the age definition `wanted`. A group's women are spread evenly over it."""
    groupings, counts = _by_year(rows, wanted)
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
        exposure = _mean(exposure, _aged(exposure, 1 if wanted == "reached" else -1))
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
    # Everything is brought to completed ages on 1 January. A count on 31 December is that of the
    # next 1 January, and on that day the two definitions of age agree. On 1 January, the women who
    # will reach x in the year are still x - 1.
    late = date == "december_31"
    offset = -1 if given_as == "reached" and not late else 0
    stocks = {year + late: _aged(count, offset) for year, count in counts.items()}
    exposure, alone, unused = {}, [], []
    for year in counts:
        opening, closing = stocks.get(year), stocks.get(year + 1)
        if opening is None or closing is None:
            if (year + 1 if late else year - 1) in counts:
                unused.append(year)
                continue
            alone.append(year)
            stock = stocks[year + late]
            opening, closing = (_aged(stock, -1), stock) if late else (stock, _aged(stock, 1))
        exposure[year] = _mean(_aged(opening, int(wanted == "reached")), closing)
    notices = [] if given_as == wanted else [_converted(wanted)]
    if unused:
        message = (
            f"The stock of {age_ranges(unused)} only {'opens' if late else 'closes'} another "
            f"year. For the births of {age_ranges(unused)}, add the stock of the year "
            f"{'before' if late else 'after'}."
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
        known = ~np.isnan(women)
        line[ages] = np.interp(ages, np.flatnonzero(known), women[known]) if known.any() else 0
    years = np.array(list(exposure), dtype=float)
    return Women(years, table, tuple(groupings[year] for year in exposure), tuple(notices))


def _aged(counts: Array, years: int) -> Array:
    """The same women when their ages are `years` higher."""
    padded = np.pad(counts, [(0, 0)] * (counts.ndim - 1) + [(1, 1)], constant_values=np.nan)
    return padded[..., 1 - years : padded.shape[-1] - 1 - years]


def _mean(first: Array, second: Array) -> Array:
    """The mean of the two, or the one that is known."""
    return np.where(
        np.isnan(first), second, np.where(np.isnan(second), first, (first + second) / 2)
    )


def _converted(wanted: AgeDefinition) -> Notice:
    message = (
        f"The women were converted to the age definition of the rates, `{wanted}`, and the "
        "answer's ages follow it. Check `population_age_definition` if that is unexpected."
    )
    return Notice(Code.WOMEN_CONVERTED, message)


def ages_with_women(women: Women, groups: AgeGroups, rates: Array) -> tuple[Mask, list[Notice]]:
    """Which single years of `groups` can be used, for `rates` as (years, groups).

    Ages without women are refused, unless they lie at the edges of childbearing, hold little of it,
    and are missing in every year.
    """
    ages, shares = groups.single_years, normalised(groups.spread(rates))
    missing = np.isnan(women.exposure[:, ages])
    given = np.flatnonzero(~np.isnan(women.exposure).all(axis=0))
    edge = (ages < given[0]) | (ages > given[-1])
    lost = float(shares[:, edge].sum(axis=1).max())
    allowed = (
        NEGLIGIBLE_SHARE_BEYOND_15_49 if given[0] <= 15 and given[-1] >= 49 else NEGLIGIBLE_SHARE
    )
    faulty = missing & (shares > 0) & (~edge | (lost > allowed))
    if edge.all():  # The women and the rates have no age in common.
        faulty = missing
    if faulty.any():
        years = np.flatnonzero(faulty.any(axis=1))
        alike = [int(women.years[y]) for y in years if (faulty[y] == faulty[years[0]]).all()]
        others = " Other years lack other ages." if len(alike) < len(years) else ""
        raise InputError(
            f"In {age_ranges(alike)} the population lacks women aged "
            f"{age_ranges(ages[faulty[years[0]]].tolist())}, who bear children.{others} Add those "
            "rows, with `women` 0 if there are none, or set `width` if the rows are age groups.",
            "/population",
        )
    notices = []
    if lost > 0:
        message = (
            f"The population has no women aged {age_ranges(ages[edge & shares.any(0)].tolist())}, "
            f"who account for {100 * lost:.2g}% of fertility. Those ages were left out, and "
            "assumptions are met at the others. Add the women to count their births."
        )
        notices.append(Notice(Code.AGES_WITHOUT_WOMEN, message, routine=lost < ROUTINE_SHARE))
    return ~edge, notices + _wide_groups(women, ages, shares.mean(axis=0))


def _wide_groups(women: Women, ages: Indices, shares: Array) -> list[Notice]:
    for groups in dict.fromkeys(women.groupings):
        for row, (age, width) in enumerate(zip(groups.ages, groups.widths, strict=True)):
            held = shares[(ages >= age) & (ages < age + width)].sum()
            if width > WIDEST_GROUP and held > NEGLIGIBLE_SHARE:
                message = (
                    f"The women aged {groups.name(row)} were spread evenly over their ages, which "
                    "can misstate births. Give groups of five years or less."
                )
                return [Notice(Code.WIDE_AGE_GROUP, message)]
    return []
