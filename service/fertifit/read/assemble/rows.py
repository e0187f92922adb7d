"""The rows of each schedule, and an account of the ages of its series that have none.

Series that have the same figures at the same ages are worked on together, as arrays.
"""

import math
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.interrupt import checkpoint
from fertifit.data.schedules import (
    AGE,
    BIRTHS,
    EXPOSURE,
    MEAN_PARITY,
    PARITIES,
    RANGE,
    RATE,
    ROW,
    WIDTH,
)
from fertifit.read.assemble.age_groups import (
    END_AGE,
    FIRST_AGE,
    closed,
    finest,
    is_beyond_childbearing,
    straddles,
    women_aged,
)
from fertifit.read.assemble.series import NONE, Series
from fertifit.read.meaning import MEASURES, OF_PARITY, Span
from fertifit.read.report import Reason
from fertifit_schemas.read_table import Holds, ReadOptions

SAME_WOMEN = 1.35
"""Next age groups differ by less than this factor in their women at each age. By judgement."""
_FIGURES = tuple(dict.fromkeys([*MEASURES, *OF_PARITY]))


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
        rows: The schedule's rows by age, as `Given` has them.
        spans: The file's ages that each of them stands for.
        closings: Each open group that was used.
        left_out: The reason, the age and the row of the file of each age that was not used.
        straddling: The age and the row of those among them that cut across the groups used.
        blank: The first age and the width of each group that is listed, and is in no row.
    """

    rows: Array
    spans: tuple[Span, ...]
    closings: list[Closing]
    left_out: list[tuple[Reason, Span, int]]
    straddling: list[tuple[Span, int]]
    blank: list[tuple[int, int]]


def rows_of(
    series: Sequence[Series], holds: Holds, options: ReadOptions, is_joined: bool
) -> list[Rows]:
    """Use the finest set of ages with usable figures. `is_joined` if the women were joined."""
    alike = defaultdict(list)
    for one in series:
        alike[one.rows.spans, *(one.figures.get(name, NONE).spans for name in _FIGURES)].append(one)
    made: dict[Series, Rows] = {}
    for some in alike.values():
        checkpoint()
        made.update(_of_alike(some, holds, options, is_joined))
    return [made[one] for one in series]


def _columns(series: Sequence[Series], measure: str) -> dict[Span, Array]:
    """For each age that has the measure, its figure in each series."""
    if not (first := series[0].figures.get(measure)):
        return {}
    values = np.array([one.figures[measure].values for one in series])
    return dict(zip(first.spans, values.T, strict=True))


def _of_alike(
    series: Sequence[Series], holds: Holds, options: ReadOptions, is_joined: bool
) -> Iterator[tuple[Series, Rows]]:
    rates, births, women, weights, errors, *parities = (_columns(series, m) for m in _FIGURES)
    listed = series[0].rows.spans
    groups = _groups(listed, options.youngest_age, options.oldest_age)
    spans = list(women if holds == "women" else {**rates, **births, **parities[0], **parities[1]})
    table = np.full((len(series), len(spans), len(ROW)), np.nan)
    for place, span in enumerate(spans):
        # The women of an open group may be of other ages than its births: `women_aged` must judge.
        is_own = holds == "women" or not (is_joined or (None in span and span not in rates))
        own = women.get(span) if is_own else None
        exposure = women_aged(span, *groups[span], women) if women and own is None else own
        error = errors.get(span) if span in rates or (span in births and not rates) else None
        cells = *groups[span], rates.get(span), births.get(span), exposure, weights.get(span), error
        for column, values in enumerate(cells):
            if values is not None:
                table[:, place, column] = values
        if any(parities) and holds != "women":
            table[:, place, PARITIES] = _parities(span, parities, table[:, place, EXPOSURE])

    places = {span: place for place, span in enumerate(spans)}
    for own, one in zip(table, series, strict=True) if holds != "women" else ():
        if one.ranges:
            own[[places[span] for span in one.ranges], RANGE] = list(one.ranges.values())
    are_usable = ~np.isnan(table[..., [RATE, EXPOSURE, MEAN_PARITY]]).all(axis=2) | (
        holds == "births"
    )
    by_usable = defaultdict(list)
    for number, usable in enumerate(are_usable):
        by_usable[usable.tobytes()].append(number)
    for numbers in by_usable.values():
        usable = tuple(compress(spans, are_usable[numbers[0]]))
        chosen = finest(usable)
        left_out, straddling, blank = _unused(listed, chosen, usable, places, women, is_joined)
        opened = [(place, span) for place, span in enumerate(chosen) if None in span]
        unlisted = [groups[span] for span in blank]
        own_rows = table[numbers].take([places[span] for span in chosen], axis=1)
        for number, rows in zip(numbers, own_rows, strict=True):
            at = series[number].rows.items() if left_out else {}
            made = Rows(
                rows,
                chosen,
                [_closing(span, rows, place, listed) for place, span in opened],
                [(reason, span, at[span]) for reason, span in left_out],
                [(span, at[span]) for span in straddling],
                unlisted,
            )
            yield series[number], made


def _parities(span: Span, figures: Sequence[Mapping[Span, Array]], women: Array) -> Array:
    """The columns `PARITIES` of one row in each series, from the figures `OF_PARITY`."""
    children, means, unknown, stated, percent = (own.get(span, np.nan * women) for own in figures)
    implied = np.fmax(women - stated, women * percent / 100)
    return np.column_stack([children, means, np.where(np.isnan(unknown), implied, unknown)])


def _unused(
    listed: Sequence[Span],
    chosen: Sequence[Span],
    usable: Container[Span],
    with_figures: Container[Span],
    with_women: Container[Span],
    is_joined: bool,
) -> tuple[list[tuple[Reason, Span]], list[Span], list[Span]]:
    """The spans that are left out, with reasons; those that straddle; and those in no row."""
    left_out: list[tuple[Reason, Span]] = []
    straddling, blank, kept = [], [], set(chosen)
    for span in (span for span in listed if span not in kept):
        first, end = span.bounds
        overlaps = any(first < s.bounds[1] and s.bounds[0] < end for s in chosen)
        blank += [span] * (not overlaps)
        if span in with_figures and overlaps:
            left_out.append(("overlapping", span))
            if span in usable and straddles(span, chosen):
                straddling.append(span)
        elif span in with_figures:
            left_out.append(("no_women", span))
        elif not is_joined and span in with_women:
            left_out.append(("no_births", span))
    return left_out, straddling, blank


def _closing(span: Span, rows: Array, place: int, listed: tuple[Span, ...]) -> Closing:
    """An open group's births are over the women of its usual ages, unless its women are more."""
    row, beside = rows[place], rows[place - 1 if place else min(1, len(rows) - 1)]
    age, width, usual = int(row[AGE]), int(row[WIDTH]), _groups(listed, None, None)[span][1]
    rate, births, women, next_women = (
        0.0 if math.isnan(figure) else float(figure)
        for figure in (row[RATE], row[BIRTHS], row[EXPOSURE], beside[EXPOSURE])
    )
    # How many ages' worth of women the row has, going by the group next to it.
    worth = women / next_women * int(beside[WIDTH]) if women and next_women else usual
    is_idle = is_beyond_childbearing(span) or age < FIRST_AGE or age + width > END_AGE
    has_fertility = not (math.isnan(row[RATE]) and math.isnan(row[BIRTHS]))
    stays_open = has_fertility and not is_idle and worth < SAME_WOMEN * width
    gains = width > max(usual, SAME_WOMEN * worth if women else 0)
    has_rate = bool(rate or (births and women)) and not is_beyond_childbearing(span)
    return Closing(span, age, width, stays_open, usual, gains and has_rate)


@lru_cache(maxsize=512)
def _groups(
    listed: tuple[Span, ...], youngest: int | None, oldest: int | None
) -> Mapping[Span, tuple[int, int]]:
    """The first age and the width of each span. Cached, as most series list the same spans."""
    return {span: closed(span, listed, youngest, oldest) for span in listed}
