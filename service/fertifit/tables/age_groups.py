"""From age labels to age groups: widths, open ends, and the finest set without overlap."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.core.schedule import OLDEST_AGE, group_name
from fertifit.tables.age_labels import MIDPOINT, AgeLabel, age_in
from fertifit.tables.grid import quoted
from fertifit.tables.log import Log
from fertifit.tables.numbers import is_missing, whole_number

FIRST_AGE, END_AGE = 15, 50
# A wider group that overlaps others is their total.
WIDEST_GROUP = 10


class Span(NamedTuple):
    """Ages from `first` up to, but not including, `end`. None is an open end."""

    first: int | None
    end: int | None

    @property
    def bounds(self) -> tuple[int, int]:
        return self.first or 0, OLDEST_AGE + 1 if self.end is None else self.end

    @property
    def name(self) -> str:
        if self.first is None:
            return f"under {self.end}"
        return (
            f"{self.first}+" if self.end is None else group_name(self.first, self.end - self.first)
        )


def spans_of(
    categories: list[str], width: int | None, gives_last_age: bool, log: Log
) -> list[Span | None]:
    """The span of each label, which may be followed by a tab and its cell of a width column."""
    texts = [category.partition("\t") for category in categories]
    labels = [age_in(text) for text, _, _ in texts]
    if dates := [text for (text, _, _), a in zip(texts, labels, strict=True) if a and a.was_date]:
        log.warn(
            Code.AGE_WAS_DATE,
            f"The age {quoted(dates, 1)} looks like a group that a spreadsheet turned into a date, "
            f"and was read as 10-{next(a.last for a in labels if a and a.was_date)}. Format the "
            "column as text to prevent that.",
        )
    unsized = [
        a for a, (_, _, w) in zip(labels, texts, strict=True) if a and a.is_bare and is_missing(w)
    ]
    inferred = _bare_spans(unsized, width, log)
    spans = [
        None if label is None else _span(label, size, gives_last_age, inferred)
        for label, (_, _, size) in zip(labels, texts, strict=True)
    ]
    has_widths = any(size for _, _, size in texts) and not gives_last_age
    return spans if has_widths else _without_shared_ends(spans, log)


def _span(label: AgeLabel, size: str, gives_last_age: bool, inferred: dict[AgeLabel, Span]) -> Span:
    if label in inferred and is_missing(size):
        return inferred[label]
    if not label.is_bare or label.first is None:
        return Span(label.first, None if label.last is None else label.last + 1)
    number = whole_number(size)
    # The codes of the UN and the Human Fertility Collection for open groups.
    if number == -99:
        return Span(None, label.first + 1)
    if number in (-1, 99, 999) or size == "+":
        return Span(label.first, None)
    if number is not None and gives_last_age:
        number -= label.first - 1
    if number is None or not 1 <= number <= OLDEST_AGE + 1 - label.first:
        raise InputError(
            f"'{size[:30]}' gives no width to the age group from {label.first}. Correct it, or "
            "name the right column in `width_column`.",
            "/width_column",
        )
    first = label.first - number // 2 if label.rest == MIDPOINT else label.first
    return Span(max(first, 0), first + number)


def _bare_spans(labels: list[AgeLabel], width: int | None, log: Log) -> dict[AgeLabel, Span]:
    """Numbers that step by five are groups of five, given by their first or their middle age."""
    ages = sorted({label.first or 0 for label in labels})
    steps = [later - earlier for earlier, later in pairwise(ages)]
    if width is None and (len(steps) < 2 or Counter(steps)[1] > (ages[0] == 0)):
        width = 1
    usual = width or Counter(steps).most_common(1)[0][0]
    are_middles = usual == 5 and all(age % 5 == 2 for age in ages)
    spans = {}
    for age, step in zip(ages, [*steps, usual], strict=False):
        first = age - 2 * are_middles
        size = usual if width or step % usual == 0 else step
        spans[age] = Span(first, min(first + size, OLDEST_AGE + 1))
    if width is None:
        log.warn(
            Code.WIDTHS_INFERRED,
            f"The ages step by {usual}, so they were read as groups: {spans[ages[0]].name}, "
            f"{spans[ages[1]].name} and so on. If they are single ages, set `width` to 1.",
        )
    return {label: spans[label.first or 0] for label in labels}


def _without_shared_ends(spans: list[Span | None], log: Log) -> list[Span | None]:
    """In 15-20, 20-25, 25-30 the second number is the start of the next group."""
    ranges = {s for s in spans if s and s.first is not None and s.end and s.end - s.first > 1}
    starts = {span.first for span in ranges}
    if 2 * sum(span.bounds[1] - 1 in starts for span in ranges) < max(len(ranges), 2):
        return spans
    log.findings.append("Each age group ends where the next starts, so 20-25 was read as 20-24.")
    return [Span(s.first, s.bounds[1] - 1) if s in ranges and s else s for s in spans]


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
    """The first age and the width. An open group becomes as wide as the one next to it."""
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
