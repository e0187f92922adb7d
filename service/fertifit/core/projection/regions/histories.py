"""The regions' histories, smoothed together and added up.

The whole's rate is its regions' births over their women. Where a region lacks a figure, the
smoother's rate stands for it, and the women are those of the region's years around. So a gap in one
region neither costs the whole a year, nor gives it the fertility of the other regions alone.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import TINY, Array
from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.projection.birth_orders import Series
from fertifit.core.projection.forecast import on_ages
from fertifit.core.projection.regions.sharing import anchored
from fertifit.core.projection.regions.weights import finest, records_in, weights_in
from fertifit.core.projection.regions.whole import Region
from fertifit.core.schedule import ROUTINE_SHARE, AgeGroups, Schedule, age_ranges
from fertifit.core.smoothing import (
    Differentials,
    Record,
    blank,
    doubts_in,
    estimates_of,
    fit_hierarchy,
    records_of,
    say_estimated,
    with_all_ages,
    without_false_figures,
)

ONE_STANDARD_ERROR = 0.6827


class _Part(NamedTuple):
    """A region in one year. The smoothed rates and their standard errors are by row."""

    schedule: Schedule
    fitted: Array
    errors: Array
    women_by_age: Array


class Histories(NamedTuple):
    """What the regions' past says of each of them, and of their whole.

    Attributes:
        origin: The year of the differentials.
        whole: Their sum, by year.
        estimated: The years in which the sum rests on rates that were estimated.
        said: By region, the notices of each year.
        notices: Those about all the regions.
    """

    differentials: Differentials
    origin: int
    whole: Series
    estimated: list[int]
    said: list[dict[int, list[Notice]]]
    notices: list[Notice]


def histories_of(regions: Sequence[Region]) -> Histories:
    """A region without a history is taken to be like the others, and is not in the sum."""
    said: list[dict[int, list[Notice]]] = [defaultdict(list) for _ in regions]
    recorded, mended = without_false_figures(records_in(regions))
    for _, line, reason in mended:
        area, year, _ = recorded[line]
        said[area][year].append(Notice(Code.RECORD_TO_CHECK, reason))
    years, notices = _years_of_whole(regions, recorded)
    given = with_all_ages(_in_every_year(regions, recorded, years))
    records = records_of(given)
    fit = fit_hierarchy(records)
    estimates = estimates_of(fit, ONE_STANDARD_ERROR, keep_births=False)
    for _, line, reason in doubts_in(records, estimates):
        said[given[line].area][given[line].year].append(Notice(Code.RECORD_TO_CHECK, reason))

    weights, are_counted = weights_in(recorded, regions, records.years)
    parts = defaultdict(list)
    for line, (area, year, schedule) in enumerate(given):
        checkpoint()
        if regions[area].history:
            fitted, _, upper = estimates.rates[:, line, records.cells_of(line)]
            said[area][year] = said[area][year] or say_estimated(schedule, fitted)
            errors = fitted * np.log((upper + TINY) / (fitted + TINY))
            parts[year].append(_Part(schedule, fitted, errors, weights[area][records.time[line]]))
    whole, estimated = {}, []
    for year in sorted(parts):
        groups, rates, women, seen = _summed(parts[year])
        # The whole gets the women whose Poisson births would be as uncertain as its own, which are
        # partly estimated. A region's errors at its ages are taken to go together.
        variance = sum(_missing(part, part.errors) ** 2 for part in parts[year])
        worth = 1 / (1 / seen + variance / (women @ rates + TINY))
        whole[year] = Schedule(
            groups,
            rates,
            women * worth if are_counted else None,
            open_ends=parts[year][0].schedule.open_ends,
        )
        estimated += [year] * (seen < 1 - ROUTINE_SHARE)
    latest = [
        (area, schedule.groups, records.cells_of(line), weights[area][-1])
        for line, (area, year, schedule) in enumerate(given)
        if year == years[-1] and regions[area].history
    ]
    differentials = anchored(fit.differentials(), whole[years[-1]], latest)
    return Histories(differentials, years[-1], whole, estimated, said, notices + records.notices)


def _years_of_whole(
    regions: Sequence[Region], given: Sequence[Record]
) -> tuple[list[int], list[Notice]]:
    """Those for which half of the regions have figures, or half of the women.

    A few regions cannot speak for the whole, least of all in the year that a forecast starts from.
    """
    sizes = np.array(
        [[1, sum(row.women for row in r.women)] if r.history else [0, 0] for r in regions]
    )
    present: dict[int, list[int]] = defaultdict(list)
    for area, year, schedule in given:
        if not schedule.is_blank:
            present[year].append(area)
    years = [y for y in sorted(present) if (2 * sizes[present[y]].sum(0) >= sizes.sum(0)).any()]
    if not years:
        raise InputError(
            "In no year do half of the regions have figures. Give them the same years."
        )
    notices = []
    if few := sorted(present.keys() - set(years)):
        message = (
            f"In {age_ranges(few)}: Only a few regions, such as "
            f"{regions[present[few[-1]][0]].name}, have figures, so those years were left out. "
            "Supply the figures of the other regions."
        )
        notices.append(Notice(Code.SCHEDULES_LEFT_OUT, message))
    return years, notices


def _in_every_year(
    regions: Sequence[Region], given: Sequence[Record], years: list[int]
) -> list[Record]:
    """Each region in each of the years: if it has no figures, as a blank like its nearest year."""
    found: list[Series] = [{} for _ in regions]
    for area, year, schedule in given:
        if year in years and not schedule.is_blank:
            found[area][year] = schedule
    are_several = sum(bool(region.history) for region in regions) > 1
    present = Counter(year for own in found for year in own)
    if 2 * present.total() < len(years) * sum(bool(region.history) for region in regions):
        raise InputError(
            "Over half of the regions' years are missing. Supply them, or keep to the years that "
            "most regions have."
        )
    records = []
    for place, (region, own) in enumerate(zip(regions, found, strict=True)):
        checkpoint()
        # With no year in common, nothing shows how the region differs from the others.
        if region.history and not any(present[year] > (are_several) for year in own):
            raise InputError(
                f"{region.name} has women, but no births in the years of the other regions. Supply "
                "them, or leave the region out.",
                f"{region.pointer}/history",
            )
        like = own or found[0]
        for year in years:
            near = year if year in like else min(like, key=lambda other: abs(other - year))
            records.append(Record(place, year, own.get(year) or blank(like[near])))
    return records


def _missing(part: _Part, rates: Array) -> float:
    """The births that these rates give at the ages that the region has no figure for."""
    groups, missing = part.schedule.groups, np.isnan(part.schedule.rates)
    return float(groups.spread(rates * missing) @ part.women_by_age[groups.single_years])


def _summed(parts: Sequence[_Part]) -> tuple[AgeGroups, Array, Array, float]:
    """The regions of one year, added up.

    Gives the finest of their groups, the whole's rates and women in them, and the share of its
    births that were observed.
    """
    groups = finest(part.schedule.groups for part in parts)
    definition = groups.age_definition
    births, women = np.zeros((2, len(groups.single_years)))
    rows = set(zip(groups.ages, groups.widths, strict=True))
    for schedule, fitted, _, by_age in parts:
        own, rates = schedule.groups, np.where(np.isnan(schedule.rates), fitted, schedule.rates)
        if own.age_definition == definition and rows.issuperset(
            zip(own.ages, own.widths, strict=True)
        ):
            singles: Array = np.full(len(births), np.nan)
            singles[own.single_years - groups.ages[0]] = own.spread(rates)
        else:
            checkpoint()
            singles, _ = on_ages(Schedule(own, rates), groups)
        lived = by_age[groups.single_years] * ~np.isnan(singles)
        births += lived * np.nan_to_num(singles)
        women += lived
    seen = 1 - sum(_missing(part, part.fitted) for part in parts) / (births.sum() + TINY)
    births, women = groups.row_means(np.array([births, women])) * groups.width
    return groups, births / women, women, max(float(seen), ROUTINE_SHARE)
