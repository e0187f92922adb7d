"""The regions' women, aged so that they add up to those of the whole.

The whole is aged as one population, by its own cohort change ratios. Each region is aged by its
ratios relative to the whole's, and all are then scaled to the whole's women in each year and at
each age. So what one region gains the others lose, and none can outgrow the whole. The girls born
are scaled in the same way; see `Women.born`.

Shapes: women are (regions, years, single ages from 0).
"""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.projection.birth_orders import Series
from fertifit.core.projection.regions.weights import records_in
from fertifit.core.projection.regions.whole import Region
from fertifit.core.projection.women import (
    Past,
    Population,
    Women,
    past_of,
    pooled,
    read_women,
    shared_out,
)
from fertifit.core.schedule import AgeDefinition
from fertifit.core.smoothing import without_false_figures


class RegionalAgeing:
    """`population` is what to project the whole with, and `women` then gives the regions'."""

    def __init__(
        self,
        population: Population,
        regions: Sequence[Region],
        whole: Series,
        total: Region | None = None,
        strangers: Collection[str] = (),
    ) -> None:
        """`population` is the sum of the `regions`, with any rest of a `total` among them.

        `whole` is their summed history. `strangers` are the pointers of those whose history is of
        other women.
        """
        self.regions = regions
        # A sum with gaps, or with rates that were estimated, does not have the whole's own women.
        self.population = population._replace(is_of_history=False)
        self.pasts: list[Past | None] = [None] * len(regions)
        if population.ageing is None:
            return
        every = [*regions, *filter(None, [total])]
        pasts = _pasts_of(every, strangers)
        own = pasts[: len(regions)]
        sizes = np.array([sum(row.women for row in region.women) for region in regions])
        if total and pasts[-1].has_ratios:
            of_whole = pasts[-1]._replace(history=whole)
        # A few regions cannot speak for the whole.
        elif 2 * sizes[[past.has_ratios for past in own]].sum() > sizes.sum():
            of_whole = pooled(own, whole)
        else:
            return
        self.population = self.population._replace(ageing=population.ageing._replace(past=of_whole))
        self.pasts = [
            past.against(of_whole)._replace(history=past.history or whole) for past in own
        ]

    def women(self, whole: Women, definition: AgeDefinition) -> Women:
        """With a first axis over the regions. `whole` are the women of `population`."""
        each = []
        for region, past in zip(self.regions, self.pasts, strict=True):
            checkpoint()
            ageing = self.population.ageing
            if ageing and past:
                # Deaths come with the scaling to the whole.
                ageing = ageing._replace(past=past, survival=())
            own = self.population._replace(rows=region.women, ageing=ageing)
            each.append(read_women(own, definition, None))
        exposure = shared_out(whole.exposure, np.array([women.exposure for women in each]))
        daughters, drift, notices = whole.daughters, whole.drift, []
        if daughters:
            survivors = np.array([women.daughters.survivors for women in each if women.daughters])
            daughters = daughters._replace(survivors=survivors, of_whole=daughters.survivors)
        if drift:
            drift = drift._replace(variance=np.array([w.drift.variance for w in each if w.drift]))
            notices = self._say_lacking()
        return replace(
            whole, exposure=exposure, daughters=daughters, drift=drift, notices=tuple(notices)
        )

    def _say_lacking(self) -> list[Notice]:
        # What rounding leaves of a total has no history, and is not reported.
        names = [
            region.name
            for region, past in zip(self.regions, self.pasts, strict=True)
            if region.history and not (past and past.has_ratios)
        ]
        if not names:
            return []
        which = names[0] + f" and {len(names) - 1:,} more of the regions" * (len(names) > 1)
        message = (
            f"For {which}, the history does not count these women in two recent years, so they "
            "were aged by the cohort change ratios of all the regions together. Give more years "
            "of births and women."
        )
        return [Notice(Code.WOMEN_AGED_FORWARD, message)]


def _pasts_of(regions: Sequence[Region], strangers: Collection[str]) -> list[Past]:
    """All up to the same year."""
    histories: list[Series] = [{} for _ in regions]
    records, _ = without_false_figures(records_in(regions))
    for area, year, schedule in records:
        if regions[area].pointer not in strangers and not schedule.is_blank:
            histories[area][year] = schedule
    last, pasts = max(year for _, year, _ in records), []
    for history in histories:
        checkpoint()
        pasts.append(past_of(history, last))
    return pasts
