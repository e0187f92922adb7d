"""A total that was sent beside its regions, which may not all be listed.

It is the whole. What it has beyond the regions is projected as one more, *the rest*, so that those
listed do not take up its births:

    births of the rest = births of the total - births of the regions,    and likewise its women
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fertifit.core.projection.birth_orders import Series
from fertifit.core.projection.forecast import on_ages
from fertifit.core.projection.regions.histories import Histories, histories_of
from fertifit.core.projection.regions.weights import weights_of
from fertifit.core.projection.regions.whole import Region, women_left
from fertifit.core.schedule import Schedule, beyond_belief
from fertifit.core.smoothing import TOTAL_TOLERANCE


def histories_under(total: Region, regions: Sequence[Region]) -> tuple[Histories, Region | None]:
    """With the total as the whole, and last in `said`. Also the rest, if there is one.

    In a year that the total lacks, the sum of the regions stands for it, at the ratio that the two
    have in the years around.
    """
    women = women_left(total, regions)
    own, listed = histories_of([total]), histories_of(regions)
    both = sorted(own.whole.keys() & listed.whole.keys())
    ratios = {
        year: own.whole[year].total / sums.total
        for year in both
        if (sums := listed.whole[year]).total
    }
    lacking = sorted(listed.whole.keys() - own.whole.keys())
    factors = np.interp(lacking, list(ratios) or [0], list(ratios.values()) or [1])
    whole = own.whole | {
        year: replace(listed.whole[year], rates=listed.whole[year].rates * factor)
        for year, factor in zip(lacking, factors, strict=True)
    }
    rest, followers = None, listed
    if women:
        # What rounding leaves over has no fertility of its own.
        size = sum(row.women for row in women) / sum(row.women for row in total.women)
        years = both if size > TOTAL_TOLERANCE else []
        history = _rest_of(total, regions, own.whole, listed.whole, years)
        rest = Region(f"the rest of {total.name}", total.pointer, history, women)
        followers = histories_of([*regions, rest])
    estimated = [*own.estimated, *(lacking if women else set(lacking) & set(listed.estimated))]
    said = listed.said + own.said
    return followers._replace(
        whole=whole, estimated=estimated, said=said, notices=listed.notices
    ), rest


def _rest_of(
    total: Region, regions: Sequence[Region], of_total: Series, of_regions: Series, years: list[int]
) -> Series:
    """In those of the years in which the births and women that are left could be real."""
    (all_women, *listed), are_counted = weights_of([total, *regions], np.array(years, dtype=int))
    history = {}
    for year, theirs, ours in zip(years, all_women, np.sum(listed, axis=0), strict=True):
        groups = of_regions[year].groups
        rates = of_total[year].rates
        if of_total[year].groups != groups:
            rates = groups.row_means(on_ages(of_total[year], groups)[0])
        theirs, ours = (
            groups.row_means(w[groups.single_years]) * groups.width for w in (theirs, ours)
        )
        births, women = (rates * theirs - of_regions[year].rates * ours).clip(0), theirs - ours
        if (
            (women > 0).all()
            and births.sum() > 0
            and not beyond_belief(births / women, women).any()
        ):
            history[year] = Schedule(groups, births / women, women if are_counted else None)
    return history
