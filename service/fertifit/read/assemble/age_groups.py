"""From a series' spans to a schedule's age groups: the finest set without overlap, all closed."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.schedule import OLDEST_AGE
from fertifit.read.meaning import Span

FIRST_AGE, END_AGE = 15, 50
"""The conventional ages of childbearing: 15 to 49."""
WIDEST_GROUP = 10
"""A wider group that holds others is their total. By judgement: ten years is the widest in use."""


@lru_cache(maxsize=512)
def finest(spans: tuple[Span, ...]) -> tuple[Span, ...]:
    """The spans without overlap that cover most ages, and among such sets the one of most rows."""
    ordered = sorted(spans, key=lambda span: span.bounds[::-1])
    if all(a.bounds[1] <= b.bounds[0] for a, b in pairwise(ordered)):
        return tuple(ordered)
    # best[age] is the best choice among the spans that end by that age.
    best: list[tuple[int, int, tuple[Span, ...]]] = [(0, 0, ())] * (OLDEST_AGE + 2)
    for span in ordered:
        first, end = span.bounds
        covered = _coverage(span)
        if covered > WIDEST_GROUP and any(_is_inside(other, span) for other in ordered):
            continue
        coverage, count, chosen = best[first]
        if (coverage + covered, count + 1) > best[end][:2]:
            best[end:] = [(coverage + covered, count + 1, (*chosen, span))] * (len(best) - end)
    return best[-1][2]


def _coverage(span: Span) -> int:
    """The ages in the span. An open group counts only those within 15-49."""
    first, end = span.bounds
    if span.first is None:
        return max(end - FIRST_AGE, 0)
    return max(END_AGE - first, 0) if span.end is None else end - first


def _is_inside(inner: Span, outer: Span) -> bool:
    (first, end), (outer_first, outer_end) = inner.bounds, outer.bounds
    return inner != outer and outer_first <= first and end <= outer_end


def straddles(span: Span, chosen: Sequence[Span]) -> bool:
    """Whether a span cuts across those chosen, and so is neither their total nor their part."""
    first, end = span.bounds
    return any(
        first < other.bounds[1] and other.bounds[0] < end
        and not (_is_inside(other, span) or _is_inside(span, other))
        for other in chosen
    )  # fmt: skip


def closed(
    span: Span, others: Sequence[Span], youngest: int | None, oldest: int | None
) -> tuple[int, int]:
    """The first age and the width. An open group becomes as wide as the one next to it.

    But `under 18` and wider start at 15, and `40+` to `45+` beside single ages end at 49.
    `youngest` and `oldest` are the caller's own ends.
    """
    first, end = span.bounds
    if span.first is not None and span.end is not None:
        return first, end - first
    widths = [
        other.end - other.first
        for other in others
        if other.first is not None and other.end is not None
        and (other.first == span.end or other.end == span.first)
    ]  # fmt: skip
    width = 5 if 5 in widths or not widths else min(*widths, WIDEST_GROUP)
    if span.first is None:
        first = FIRST_AGE if end >= 18 else max(end - min(width, 5), 0)
        first = first if youngest is None else youngest
    else:
        end = END_AGE if width == 1 and 40 <= first <= 45 else min(first + width, OLDEST_AGE + 1)
        end = end if oldest is None else oldest + 1
    if first >= end:
        option = "youngest_age" if span.first is None else "oldest_age"
        raise InputError(f"`{option}` must lie within the group {span.name}.", f"/{option}")
    return first, end - first


def is_beyond_childbearing(span: Span) -> bool:
    """Whether the span lies wholly outside 15-49, where closing it moves next to no births."""
    first, end = span.bounds
    return end <= FIRST_AGE or first >= END_AGE


def women_aged(span: Span, first: int, width: int, women: Mapping[Span, Array]) -> Array | float:
    """In each of some series, the women of a span that was closed as `first` and `width`.

    NaN where the table does not tell them.
    """
    if (exact := women.get(Span(first, first + width))) is not None:
        return exact
    parts = finest(tuple(s for s in women if first <= s.bounds[0] and s.bounds[1] <= first + width))
    if sum(part.bounds[1] - part.bounds[0] for part in parts) == width:
        return sum(women[part] for part in parts)
    if (own := women.get(span)) is None:
        return np.nan
    # "45 and over" in a table of population holds the grandmothers too, and is then far larger.
    # The women of its ages are then about those of the ages next to it.
    per_year = {
        s.bounds: n / (s.bounds[1] - s.bounds[0]) for s, n in women.items() if None not in s
    }
    nearest = min(per_year, key=lambda ages: abs(sum(ages) - 2 * first - width), default=None)
    fits = own <= 2 * width * np.max([0 * own, *per_year.values()], axis=0)
    return np.where(fits, own, width * per_year[nearest] if nearest else np.nan)
