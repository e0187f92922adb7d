"""The schedules of areas and years, as births and women by cell.

A survey's rates get the women whose Poisson births would be as noisy. Rates without counts get the
women of the area's other years or, if it has none, those that their roughness implies.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import TINY, Array, Indices, Mask, interpolated
from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import NOISELESS_WOMEN, OLDEST_AGE, AgeGroups, Schedule, women_implied
from fertifit.core.schedule.incomplete import LOWER, STATED, UNAGED, UPPER, VARIANCE, within_range
from fertifit.core.smoothing.cells import places_of

# Rates whose noise does not show are taken as those of this many women an age. Set by judgement.
MANY_WOMEN = 1e6
# These bound the memory of one request, which grows with their products. Set by judgement.
MOST_CELLS, LONGEST_SPAN = 250, 300
# A range that says next to nothing counts as this share of its women, and so still has a rate.
LEAST_WEIGHT = 0.001


class Record(NamedTuple):
    """One area in one year. Areas are numbered from 0. A missing rate is NaN."""

    area: int
    year: int
    schedule: Schedule


@dataclass(frozen=True)
class Records:
    """One line for each record, in the order given.

    Attributes:
        years: Those that occur, ascending.
        area, time: Each record's area, and its place in `years`.
        groups: Each record's age groups, whose cells are in `places`.
        births, women: As (records, cells), and 0 in the cells that a record lacks.
        incomplete: If any record is: as (records, cells, the first columns of a schedule's).
        heaping: By line, that of each schedule that has one, with a line for each of its cells.
        is_counted: Whether those are counts, and not inferred.
        width, centres: Of each cell, in years of age.
    """

    years: Indices
    area: Indices
    time: Indices
    groups: Sequence[AgeGroups]
    places: dict[AgeGroups, Indices]
    births: Array
    women: Array
    incomplete: Array | None
    heaping: dict[int, Array]
    is_counted: Mask
    width: Array
    centres: Array
    notices: list[Notice]

    @property
    def area_count(self) -> int:
        return int(self.area.max()) + 1

    def cells_of(self, record: int) -> Indices:
        return self.places[self.groups[record]]

    def seen(self, lines: Indices | slice, rates: Array | None = None) -> Array:
        """Plain counts that say as much as these records do, near `rates`: (2 or 4, lines, cells).

        First come births and women by cell. If any record is incomplete, there follow births of
        unknown age, of which only the sum tells anything, and the share of the women who had those.
        Without `rates`, a hidden count is taken as it was filled in.
        """
        births, women = self.births[lines], self.women[lines]
        if self.incomplete is None:
            return np.array([births, women])
        known = self.incomplete[lines]
        expected = known[..., STATED] if rates is None else women * rates
        share = stated_share(known, expected)
        seen = np.array(
            [known[..., STATED], women * share, known[..., UNAGED], women * (1 - share)]
        )
        if rates is not None:
            hidden = ~np.isnan(known[..., LOWER])
            mean = (expected * share)[hidden] + TINY
            within, variance = within_range(mean, known[hidden, LOWER], known[hidden, UPPER])
            weight = np.maximum(1 - variance / mean, LEAST_WEIGHT)
            seen[0][hidden] = within - mean * (1 - weight)
            seen[1][hidden] *= weight
        return seen


def stated_share(incomplete: Array, expected: Array) -> Array:
    """The share of each record's births that have an age, as (records, 1)."""
    within = expected.clip(incomplete[..., LOWER], incomplete[..., UPPER])
    stated = np.where(np.isnan(within), incomplete[..., STATED], within).sum(axis=1, keepdims=True)
    unaged = incomplete[..., UNAGED].sum(axis=1, keepdims=True)
    return np.asarray(1 - unaged / (stated + unaged + TINY))


def records_of(given: Sequence[Record]) -> Records:
    """No two may have the same area and year."""
    groups = [record.schedule.groups for record in given]
    places = places_of(groups)
    size = max(int(cells.max()) for cells in places.values()) + 1
    years, time = np.unique([record.year for record in given], return_inverse=True)
    if size > MOST_CELLS or years[-1] - years[0] > LONGEST_SPAN:
        raise InputError(
            f"The schedules have {size} different age groups, and run from {years[0]} to "
            f"{years[-1]}. Check them: at most {MOST_CELLS} groups and {LONGEST_SPAN} years are "
            "taken."
        )
    width, centres = np.empty((2, size))
    for each, cells in places.items():
        width[cells], centres[cells] = each.width, each.centres

    implied, notices = _women_of_rates(given)
    births, women = np.zeros((2, len(given), size))
    for line, (_, _, schedule) in enumerate(given):
        checkpoint()
        if (lived := implied.get(line, schedule.effective_exposure)) is not None:
            known = ~np.isnan(schedule.rates)
            cells = places[schedule.groups][known]
            births[line, cells], women[line, cells] = (lived * schedule.rates)[known], lived[known]
    if not births.any():
        raise InputError("No schedule has any births, so there is nothing to smooth.")
    is_counted = np.array([s.exposure is not None and s.standard_errors is None for *_, s in given])
    areas = np.array([record.area for record in given])
    heaping = {
        n: np.nan_to_num(s.heaping) for n, (*_, s) in enumerate(given) if s.heaping is not None
    }
    counts = births, women, _incomplete(given, places, births), heaping, is_counted
    return Records(years, areas, time, groups, places, *counts, width, centres, notices)


def _incomplete(
    given: Sequence[Record], places: dict[AgeGroups, Indices], births: Array
) -> Array | None:
    if all(record.schedule.incomplete is None for record in given):
        return None
    table = np.zeros((*births.shape, VARIANCE))
    table[..., STATED], table[..., LOWER:UNAGED] = births, np.nan
    for line, (_, _, schedule) in zip(table, given, strict=True):
        if schedule.incomplete is not None:
            known = ~np.isnan(schedule.rates)
            line[places[schedule.groups][known]] = schedule.incomplete[known, :VARIANCE]
    return table


def women_by_age(counted: Sequence[tuple[int, AgeGroups, Array]], years: Indices) -> Array:
    """From one area's (year, groups, women), its women as (`years`, single ages from 0).

    Those that are missing come from the years around, or else from the ages around.
    """
    counted = sorted(counted, key=lambda each: each[0])
    table = np.full((len(counted), OLDEST_AGE + 1), np.nan)
    for line, (_, groups, women) in zip(table, counted, strict=True):
        line[groups.single_years] = groups.spread(women / groups.width)
    by_year = interpolated(years, np.array([year for year, _, _ in counted]), table)
    ages = np.arange(OLDEST_AGE + 1)
    return interpolated(ages, ages, by_year.T).T


def _women_of_rates(given: Sequence[Record]) -> tuple[dict[int, Array], list[Notice]]:
    """By line, the women of each record that has rates alone."""
    uncounted, counted = defaultdict(list), defaultdict(list)
    for line, (area, year, schedule) in enumerate(given):
        if schedule.effective_exposure is not None:
            counted[area].append((year, schedule.groups, schedule.effective_exposure))
        elif not schedule.is_blank:
            uncounted[area].append(line)
    found: dict[int, Array] = {}
    implied = []
    for area, lines in uncounted.items():
        checkpoint()
        own = [given[line] for line in lines]
        if area in counted:
            by_age = women_by_age(counted[area], np.array([record.year for record in own]))
        else:
            implied.append(_women_by_roughness(own))
            by_age = np.full((len(own), OLDEST_AGE + 1), min(implied[-1], MANY_WOMEN))
        for line, women in zip(lines, by_age, strict=True):
            groups = given[line].schedule.groups
            found[line] = groups.row_means(women[groups.single_years]) * groups.width
    return found, _say_implied(implied)


def _women_by_roughness(own: Sequence[Record]) -> float:
    """From the years of one area that are in its usual age groups."""
    own = sorted(own, key=lambda record: record.year)
    ((groups, _),) = Counter(record.schedule.groups for record in own).most_common(1)
    alike = [record for record in own if record.schedule.groups == groups]
    years = np.array([record.year for record in alike])
    rates = interpolated(years, years, np.array([record.schedule.rates for record in alike]))
    rows = np.flatnonzero(~np.isnan(rates[0]))
    return women_implied(years, groups.select(rows), rates[:, rows])


def _say_implied(implied: Sequence[float]) -> list[Notice]:
    notices = []
    if implied:
        message = (
            "Some schedules have rates alone, so their sampling error was inferred from how "
            "irregular the rates are, and they are not scaled to counted births. Give births and "
            "women where you have them."
        )
        notices.append(Notice(Code.NOISE_FROM_ROUGHNESS, message))
    if unknown := sum(women >= NOISELESS_WOMEN / 2 for women in implied):
        message = (
            f"The rates of {unknown:,} of the areas do not show their sampling error, and were "
            "treated as those of a large population. Give births and women, or three years in a "
            "row."
        )
        notices.append(Notice(Code.NOISE_NOT_DETERMINED, message))
    return notices
