"""The rows of one schedule, and an account of the ages of its series that have none."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from fertifit.read.assemble.age_groups import (
    END_AGE,
    FIRST_AGE,
    closed,
    finest,
    is_beyond_childbearing,
    straddles,
    women_aged,
)
from fertifit.read.assemble.series import Series
from fertifit.read.meaning import MEASURES, Span
from fertifit.read.report import Reason
from fertifit_schemas.common import Row
from fertifit_schemas.read_table import Holds, ReadOptions

SAME_WOMEN = 1.35
"""Next age groups differ by less than this factor in their women at each age. By judgement."""


class Closing(NamedTuple):
    """An open group, and the ages that it was given.

    Attributes:
        span: As the file has it.
        first: The first age of its row.
        width: The width of its row.
        stays_open: Whether the row holds births at ages beyond those of its women.
        usual_width: The width that it would have had without `youngest_age` or `oldest_age`.
        gains_births: Whether those options spread its rate over more ages than its women have.
    """

    span: Span
    first: int
    width: int
    stays_open: bool
    usual_width: int
    gains_births: bool


class Rows(NamedTuple):
    """What became of the ages of one series.

    Attributes:
        rows: The schedule's rows, by age.
        spans: The file's ages that each of them stands for.
        closings: Each open group that was used.
        left_out: The reason, the age and the row of the file of each age that was not used.
        straddling: The age and the row of those among them that cut across the groups used.
        blank: The first age and the width of each group that is listed, and is in no row.
    """

    rows: list[Row]
    spans: tuple[Span, ...]
    closings: list[Closing]
    left_out: list[tuple[Reason, Span, int]]
    straddling: list[tuple[Span, int]]
    blank: list[tuple[int, int]]


def rows_of(series: Series, holds: Holds, options: ReadOptions, is_joined: bool) -> Rows:
    """Use the finest set of ages with usable figures. `is_joined` if the women were joined."""
    rates, births, women, weights, errors = (
        series.figures.get(measure, {}) for measure in MEASURES
    )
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
        plain_row(
            *groups[span],
            rates.get(span),
            births.get(span),
            exposure[span],
            weights.get(span),
            errors.get(span) if span in rates else None,
        )
        for span in chosen
    ]
    closings = [
        _closing(span, rows, place, tuple(series.rows))
        for place, span in enumerate(chosen)
        if None in span
    ]

    left_out: list[tuple[Reason, Span, int]] = []
    straddling, blank = [], []
    kept = set(chosen)
    for span, row in series.rows.items():
        if span in kept:
            continue
        first, end = span.bounds
        overlaps = any(first < s.bounds[1] and s.bounds[0] < end for s in chosen)
        blank += [groups[span]] * (not overlaps)
        if span in exposure and overlaps:
            left_out.append(("overlapping", span, row))
            if span in usable and straddles(span, chosen):
                straddling.append((span, row))
        elif span in exposure:
            left_out.append(("no_women", span, row))
        elif not is_joined and span in women:
            left_out.append(("no_births", span, row))
    return Rows(rows, chosen, closings, left_out, straddling, blank)


def plain_row(
    age: int,
    width: int,
    rate: float | None,
    births: float | None,
    exposure: float | None,
    weight: float | None = None,
    standard_error: float | None = None,
) -> Row:
    """Made without pydantic's checks, which take most of the time. Read figures are finite."""
    row = object.__new__(Row)
    row.age, row.width, row.rate, row.births, row.exposure = age, width, rate, births, exposure
    row.weight, row.standard_error = weight, standard_error
    return row


def _closing(span: Span, rows: list[Row], place: int, listed: tuple[Span, ...]) -> Closing:
    """An open group's births are over the women of its usual ages, unless its women are more."""
    row, beside = rows[place], rows[place - 1 if place else min(1, len(rows) - 1)]
    usual = _groups(listed, None, None)[span][1]
    # How many ages' worth of women the row has, going by the group next to it.
    worth = float(usual)
    if row.exposure and beside.exposure:
        worth = row.exposure / beside.exposure * beside.width
    is_idle = is_beyond_childbearing(span) or row.age < FIRST_AGE or row.age + row.width > END_AGE
    has_fertility = row.rate is not None or row.births is not None
    stays_open = has_fertility and not is_idle and worth < SAME_WOMEN * row.width
    gains = row.width > max(usual, SAME_WOMEN * worth if row.exposure else 0)
    has_rate = bool(row.rate or (row.births and row.exposure)) and not is_beyond_childbearing(span)
    return Closing(span, row.age, row.width, stays_open, usual, gains and has_rate)


@lru_cache(maxsize=512)
def _groups(
    listed: tuple[Span, ...], youngest: int | None, oldest: int | None
) -> Mapping[Span, tuple[int, int]]:
    """The first age and the width of each span. Cached, as most series list the same spans."""
    return {span: closed(span, listed, youngest, oldest) for span in listed}
