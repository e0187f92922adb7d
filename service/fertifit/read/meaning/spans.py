"""From age labels to the ages that they cover."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.core.schedule import OLDEST_AGE, group_name
from fertifit.read.cells import MIDPOINT, AgeLabel, age_in, is_missing, whole_number
from fertifit.read.names import quoted
from fertifit.read.report import Report


class Span(NamedTuple):
    """Ages from `first` up to, but not including, `end`. None is an open end."""

    first: int | None
    end: int | None

    @property
    def bounds(self) -> tuple[int, int]:
        """`first` and `end`, with the limits of life for an open end."""
        return self.first or 0, OLDEST_AGE + 1 if self.end is None else self.end

    @property
    def name(self) -> str:
        """Such as `15-19`, `under 15` or `45+`."""
        if self.first is None:
            return f"under {self.end}"
        return (
            f"{self.first}+" if self.end is None else group_name(self.first, self.end - self.first)
        )


def spans_of(
    categories: Sequence[str], width: int | None, gives_last_age: bool
) -> tuple[list[Span | None], Report]:
    """The span of each label, None if it is no age, and what was assumed to find them.

    Args:
        categories: The labels. Each may be followed by a tab and its cell of a column of widths.
        width: The caller's width for groups that are labelled by one age. It overrides that column.
        gives_last_age: Whether that column holds each group's last age in place of its width.
    """
    texts = [category.partition("\t") for category in categories]
    labels = [age_in(text) for text, _, _ in texts]
    report = Report()
    if dates := [text for (text, _, _), a in zip(texts, labels, strict=True) if a and a.was_date]:
        report += Report.of(
            Code.AGE_WAS_DATE,
            f"The age {quoted(dates, 1)} looks like a group that a spreadsheet turned into a date, "
            f"and was read as 10-{next(a.last for a in labels if a and a.was_date)}. Format the "
            "column as text to prevent that.",
        )
    if width is not None:
        texts = [(text, "", "") for text, _, _ in texts]
    # `A15` and `15 years` may start a group as 15 may, unless other labels spell out their groups.
    has_groups = any(a and not a.is_single and None not in a[:2] for a in labels)
    unsized = [
        label
        for label, (_, _, size) in zip(labels, texts, strict=True)
        if label and is_missing(size) and (label.is_bare or (label.is_single and not has_groups))
    ]
    inferred, of_widths = _bare_spans(unsized, width)
    spans = [
        None if label is None else _span(label, size, gives_last_age, inferred)
        for label, (_, _, size) in zip(labels, texts, strict=True)
    ]
    has_widths = any(size for _, _, size in texts) and not gives_last_age
    spans, of_ends = (spans, Report()) if has_widths else _without_shared_ends(spans)
    return spans, report + of_widths + of_ends


def _span(label: AgeLabel, size: str, gives_last_age: bool, inferred: dict[AgeLabel, Span]) -> Span:
    """The span of one label. `size` is its cell in the column of widths, or empty."""
    if label in inferred and is_missing(size):
        return inferred[label]
    if not label.is_single or label.first is None or (is_missing(size) and not label.is_bare):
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


def _bare_spans(labels: list[AgeLabel], width: int | None) -> tuple[dict[AgeLabel, Span], Report]:
    """Numbers that step by five are groups of five, given by their first or their middle age."""
    ages = sorted({label.first or 0 for label in labels})
    steps = [later - earlier for earlier, later in pairwise(ages)]
    # Any step of 1 means single ages, except that from 0 to 1 of an abridged life table.
    if (ages and Counter(steps)[1] > (ages[0] == 0)) or (width is None and len(steps) < 2):
        width = 1
    usual = width or Counter(steps).most_common(1)[0][0]
    are_middles = usual == 5 and all(age % 5 == 2 for age in ages)
    spans = {}
    for age, step in zip(ages, [*steps, usual], strict=False):
        first = age - 2 * are_middles
        size = usual if width or step % usual == 0 else step
        spans[age] = Span(first, min(first + size, OLDEST_AGE + 1))
    report = Report()
    if width is None:
        report = Report.of(
            Code.WIDTHS_INFERRED,
            f"The ages step by {usual}, so they were read as groups: {spans[ages[0]].name}, "
            f"{spans[ages[1]].name} and so on. If they are single ages, set `width` to 1.",
            routine=usual == 5,
            width=usual,
        )
    return {label: spans[label.first or 0] for label in labels}, report


def _without_shared_ends(spans: list[Span | None]) -> tuple[list[Span | None], Report]:
    """In 15-20, 20-25, 25-30 the second number is the start of the next group."""
    ranges = {s for s in spans if s and s.first is not None and s.end and s.end - s.first > 1}
    starts = {span.first for span in ranges}
    if 2 * sum(span.bounds[1] - 1 in starts for span in ranges) < max(len(ranges), 2):
        return spans, Report()
    finding = "Each age group ends where the next starts, so 20-25 was read as 20-24."
    shortened = [Span(s.first, s.bounds[1] - 1) if s in ranges and s else s for s in spans]
    return shortened, Report(findings=(finding,))
