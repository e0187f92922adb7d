"""The rows of one schedule, and an account of the ages of its series that have none."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from fertifit.tables.assemble.age_groups import closed, finest, straddles, women_aged
from fertifit.tables.assemble.series import Series
from fertifit.tables.meaning import MEASURES, Span
from fertifit.tables.report import Reason
from fertifit_schemas.common import Row
from fertifit_schemas.read_table import Holds, ReadOptions


class Rows(NamedTuple):
    """What became of the ages of one series.

    Attributes:
        rows: The schedule's rows, by age.
        spans: The file's ages that each of them stands for.
        closings: Each open group that was used, with its first age and its width.
        left_out: The reason, the age and the row of the file of each age that was not used.
        straddling: The age and the row of those among them that cut across the groups used.
    """

    rows: list[Row]
    spans: tuple[Span, ...]
    closings: list[tuple[Span, int, int]]
    left_out: list[tuple[Reason, Span, int]]
    straddling: list[tuple[Span, int]]


def rows_of(series: Series, holds: Holds, options: ReadOptions, is_joined: bool) -> Rows:
    """Use the finest set of ages with usable figures. `is_joined` if the women were joined."""
    rates, births, women, weights = (series.figures.get(measure, {}) for measure in MEASURES)
    groups = _groups(tuple(series.rows), options.youngest_age, options.oldest_age)
    exposure: dict[Span, float | None] = {}
    for span in women if holds == "women" else {**rates, **births}:
        # In another table the same open group may hold other ages, so `women_aged` must judge.
        exposure[span] = None if is_joined else women.get(span)
        if women and exposure[span] is None:
            exposure[span] = women_aged(span, *groups[span], women)
    usable = [s for s in exposure if s in rates or exposure[s] is not None or holds == "births"]
    chosen = finest(tuple(usable))
    rows = [
        Row(*groups[span], rates.get(span), births.get(span), exposure[span], weights.get(span))
        for span in chosen
    ]
    closings = [(span, *groups[span]) for span in chosen if None in span]

    left_out: list[tuple[Reason, Span, int]] = []
    straddling = []
    kept = set(chosen)
    for span, row in series.rows.items():
        if span in kept:
            continue
        first, end = span.bounds
        if span in exposure and any(first < s.bounds[1] and s.bounds[0] < end for s in chosen):
            left_out.append(("overlapping", span, row))
            if span in usable and straddles(span, chosen):
                straddling.append((span, row))
        elif span in exposure:
            left_out.append(("no_women", span, row))
        elif not is_joined and span in women:
            left_out.append(("no_births", span, row))
    return Rows(rows, chosen, closings, left_out, straddling)


@lru_cache(maxsize=512)
def _groups(
    listed: tuple[Span, ...], youngest: int | None, oldest: int | None
) -> Mapping[Span, tuple[int, int]]:
    """The first age and the width of each span. Cached, as most series list the same spans."""
    return {span: closed(span, listed, youngest, oldest) for span in listed}
