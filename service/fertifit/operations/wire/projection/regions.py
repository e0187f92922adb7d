"""A request's regions, checked, and sorted into the parts and any total of them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fertifit.core.errors import InputError, located_at
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.projection import (
    Region,
    all_births,
    records_in,
    summed_population,
    weights_of,
    with_last_women,
)
from fertifit.core.smoothing import TOTAL_TOLERANCE, Record
from fertifit.data import Schedules
from fertifit.data.keys import keys_agree, named, shared_keys
from fertifit.operations.wire.projection.mothers import check_women
from fertifit.operations.wire.projection.scenarios import by_pointer
from fertifit.operations.wire.projection.variant_women import women_of
from fertifit.operations.wire.series import read_series
from fertifit.operations.wire.totals import levels_of
from fertifit.vocabulary import fold
from fertifit_schemas.common import Key
from fertifit_schemas.project_births import Assumption, PopulationRow
from fertifit_schemas.project_regions import ProjectRegionsRequest
from fertifit_schemas.project_regions import Region as GivenRegion


class Part(NamedTuple):
    """A region as it was read, with what its result repeats and the notices of reading it."""

    region: Region
    label: str | None
    keys: list[Key]
    notices: list[Notice]
    history: Schedules
    population: Sequence[PopulationRow]
    assumptions: Mapping[str, Assumption]

    def under(self, variant: str | None) -> Region:
        """With the women of this variant."""
        return (
            self.region._replace(women=women_of(self.population, variant))
            if self.population
            else self.region
        )


def read_regions(
    request: ProjectRegionsRequest, variants: Sequence[str | None]
) -> tuple[list[Part], Part | None, list[Notice]]:
    """The regions in the order sent, and the one among them that is their total, if one is.

    Each `region` has its women of the first of the `variants`, or else its history's last.
    """
    read = [_read(given, f"/regions/{n}", variants) for n, given in enumerate(request.regions)]
    regions = [part.region for part in read]
    if not any(part.population for part in read):
        regions = with_last_women(regions)
        read = [part._replace(region=region) for part, region in zip(read, regions, strict=True)]
    summed_population(regions)
    _refuse_repeats(read)
    keys = [[*part.keys, *([Key("", part.label)] if part.label else [])] for part in read]
    parts, *levels = levels_of(keys, _with_women(regions))
    totals = [read[place] for level in levels for place in level]
    margins = _margins(totals, [read[place] for place in parts])
    totals = [total for total in totals if total.region.pointer not in margins]
    if len(totals) > 1:
        names = ", ".join(total.region.name for total in totals[:5])
        raise InputError(
            f"Some regions are sums of others, which would be counted twice: {names}"
            f"{' and more' * (len(totals) > 5)}. Send regions that do not overlap, with at most "
            "one total of them all. In a table, choose them with `select` and `population_select`.",
            *(total.region.pointer for total in totals[:5]),
        )
    _refuse_regional_rates(request, [read[place] for place in parts])
    notices = []
    if margins:
        first, *more = margins.values()
        message = (
            f"{first}{f' and {len(more):,} more' * bool(more)}: Subtotals were left out, "
            "since their parts are in the table too."
        )
        notices.append(Notice(Code.WHOLE_AMONG_REGIONS, message))
    return [read[place] for place in parts], next(iter(totals), None), notices


def _margins(totals: list[Part], parts: list[Part]) -> dict[str, str]:
    """The pointers and names of the totals over some of several keys, whose parts are all there."""
    having, women = defaultdict(set), [sum(row.women for row in p.region.women) for p in parts]
    for place, part in enumerate(parts):
        for key in part.keys:
            having[key.name, key.value].add(place)
    found = {}
    for region, _, keys, *_ in totals if len(totals) > 1 else ():
        sets = [own for key in keys if (own := having[key.name, key.value])]
        members = set.intersection(*sorted(sets, key=len)) if sets else set()
        size, listed = sum(row.women for row in region.women), sum(women[n] for n in members)
        if len(members) < len(parts) and abs(listed - size) <= TOTAL_TOLERANCE * size:
            found[region.pointer] = region.name
    return found


def _read(given: GivenRegion, pointer: str, variants: Sequence[str | None]) -> Part:
    checkpoint()
    past = Schedules.of(given.history)
    series, of_reading = read_series(dict(enumerate(past)), f"{pointer}/history", "year")
    with located_at(f"{pointer}/history"):
        history, of_orders = all_births(series)
    of_history = shared_keys(past)
    # A region that has a name gives it to its history and its women alike.
    is_named = bool(given.label or given.keys)
    rows, here = given.population or (), f"{pointer}/population"
    women = [women_of(rows, variant) for variant in variants]
    of_women = [n for own in women for n in check_women(past, given.keys, own, here, is_named)]
    name = given.label or named(given.keys or of_history)
    name = f"'{name}'" if name else f"region {pointer.rpartition('/')[2]}"
    region = Region(name, pointer, history, women[0])
    assumed = by_pointer(given.assumptions, f"{pointer}/assumptions")
    notices = of_reading + of_orders + of_women[:1]
    return Part(region, given.label, given.keys or of_history, notices, past, rows, assumed)


def _refuse_repeats(read: list[Part]) -> None:
    """A region is known again by its names or, under another name, by its counts."""
    firsts: dict[object, Region] = {}
    for region, label, keys, *_ in read:
        checkpoint()
        names = frozenset((fold(key.name), fold(key.value)) for key in keys), fold(label or "")
        counts = [
            np.append(schedule.rates, schedule.exposure).tobytes()
            for _, schedule in sorted(region.history.items())
            # Round figures, the same at every age, are a model's and may well be alike.
            if schedule.exposure is not None and np.ptp(schedule.exposure) and schedule.total
        ]
        for mark in (names if any(names) else None, tuple(counts)):
            if mark and (first := firsts.setdefault(mark, region)) is not region:
                what = "name" if mark is names else "births and women"
                raise InputError(
                    f"A region is there twice: {first.name} and {region.name} have the same "
                    f"{what}. Keep one.",
                    first.pointer,
                    region.pointer,
                )


def _with_women(regions: list[Region]) -> list[Record]:
    """The histories, with the women who weigh them, so that rates alone show a size too."""
    records = records_in(regions)
    weights, are_counted = weights_of(regions, np.zeros(1, dtype=int))
    for line, (area, _, schedule) in enumerate(() if are_counted else records):
        groups = schedule.groups
        women = groups.row_means(weights[area][0, groups.single_years]) * groups.width
        records[line] = records[line]._replace(schedule=replace(schedule, exposure=women))
    return records


def _refuse_regional_rates(request: ProjectRegionsRequest, parts: list[Part]) -> None:
    """Future rates are about the whole, so one region's must not be taken for them."""
    for place, each in enumerate((request, *(request.scenarios or ()))):
        for keys in {tuple((k.name, k.value) for k in s.keys) for s in each.rates or ()}:
            checkpoint()
            own = [Key(*key) for key in keys]
            meant = [part.region.name for part in parts if keys_agree(own, part.keys)]
            if 0 < len(meant) < len(parts):
                raise InputError(
                    f"These rates are those of {meant[0]}, and would be applied to the total of "
                    "all regions. Give the rates of the total.",
                    f"/scenarios/{place - 1}/rates" if place else "/rates",
                )
