"""The women who weigh the regions: those of their histories, or else the first to be projected."""

from collections.abc import Iterable, Sequence

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.projection.regions.whole import Region, WomenRow
from fertifit.core.schedule import AgeGroups, checked_groups
from fertifit.core.smoothing import (
    Record,
    common_groups,
    without_false_figures,
    women_by_age,
)


def records_in(regions: Sequence[Region]) -> list[Record]:
    """One for each region and year of its history."""
    return [
        Record(place, year, schedule)
        for place, region in enumerate(regions)
        for year, schedule in region.history.items()
    ]


def with_last_women(regions: Sequence[Region]) -> list[Region]:
    """Each with its history's women of the last year that half of the regions have."""
    counted = _counted(without_false_figures(records_in(regions))[0], regions)
    for region in (region for region, own in zip(regions, counted, strict=True) if not own):
        raise InputError(
            f"Regions are weighted by their women, and the history of {region.name} has none. "
            "Give births and women in place of rates, or any one count of women as `population`.",
            f"{region.pointer}/history",
        )
    year = sorted(max(year for year, _, _ in own) for own in counted)[len(counted) // 2]
    groups = finest(g for own in counted for time, g, _ in own if time >= year)
    found = []
    for region, own in zip(regions, counted, strict=True):
        checkpoint()
        (by_age,) = women_by_age(own, np.array([year]))
        women = (groups.row_means(by_age[groups.single_years]) * groups.width).tolist()
        rows = [WomenRow(year, *row) for row in zip(groups.ages, groups.widths, women, strict=True)]
        found.append(region._replace(women=rows))
    return found


def weights_of(regions: Sequence[Region], years: Indices) -> tuple[list[Array], bool]:
    """Each region's women as (years, single ages from 0), and whether they are the history's own.

    If some region's history has no counts, the first women to be projected stand in for all.
    """
    return weights_in(without_false_figures(records_in(regions))[0], regions, years)


def weights_in(
    recorded: Sequence[Record], regions: Sequence[Region], years: Indices
) -> tuple[list[Array], bool]:
    """As `weights_of`, from records that are free of false figures."""
    counted = _counted(recorded, regions)
    are_counted = all(own for own, region in zip(counted, regions, strict=True) if region.history)
    weights = []
    for own, region in zip(counted, regions, strict=True):
        checkpoint()
        weights.append(women_by_age(own if are_counted and own else [_first_women(region)], years))
    return weights, are_counted


def _counted(
    recorded: Sequence[Record], regions: Sequence[Region]
) -> list[list[tuple[int, AgeGroups, Array]]]:
    """By region, the women of each year that has them."""
    counted: list[list[tuple[int, AgeGroups, Array]]] = [[] for _ in regions]
    for area, year, schedule in recorded:
        if schedule.exposure is not None:
            counted[area].append((year, schedule.groups, schedule.exposure))
    return counted


def _first_women(region: Region) -> tuple[int, AgeGroups, Array]:
    """Of the first year that has any. With none at all, its rates still count for a little."""
    year = min((row.year for row in region.women if row.women), default=region.women[0].year)
    rows = [row for row in region.women if row.year == year]
    groups, order = checked_groups([row.age for row in rows], [row.width for row in rows])
    return year, groups, np.array([rows[place].women + 1e-9 for place in order])


def finest(groupings: Iterable[AgeGroups]) -> AgeGroups:
    """The finest of these, with the further ages of any others that define age alike."""
    finest_first = sorted(dict.fromkeys(groupings), key=len, reverse=True)
    definition = finest_first[0].age_definition
    return common_groups([each for each in finest_first if each.age_definition == definition])
