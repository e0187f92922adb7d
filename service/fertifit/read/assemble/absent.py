"""The stage that gives a schedule the rows that its table of counts leaves out."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code
from fertifit.read.assemble.age_groups import END_AGE, FIRST_AGE, finest
from fertifit.read.assemble.series import NONE, ByAge, Ranges, Series
from fertifit.read.assemble.sheet import Sheet
from fertifit.read.meaning import Span
from fertifit.read.report import Report

FEW = 30
"""A table whose first or last age has no more births than this may stop for want of them. By
judgement: three times the highest usual threshold."""
NO_ROW = -1
Figures = dict[Span, float]


def with_absent_rows(sheet: Sheet, ages_are_chosen: bool) -> Sheet:
    """Each as a range, where it has women. So are the rows of an area that has only a total."""
    hiding = sheet.hiding
    may_lack = hiding.of_absent or any(one.unaged or one.ranges for one in sheet.series)
    if not (may_lack and sheet.has("births")):
        return sheet
    spans = _ages_of_births(hiding.most) if hiding.most else ()
    if ages_are_chosen:
        chosen = {span for one in sheet.series for span in one.figures.get("births", NONE).spans}
        spans = tuple(span for span in spans if span in chosen)
    series, are_added, has_women = [], False, sheet.has("exposure")
    for one in sheet.series:
        checkpoint()
        births, women = (one.figures.get(name, NONE) for name in ("births", "exposure"))
        is_total_only = bool(one.unaged and not births.values.any())
        # Women who stand in the rows of the births are absent with them.
        borrows = hiding.is_evident and sheet.women is None and bool(births)
        lacking = uncovered(spans, one.rows.spans)
        # A year that is listed without any figure is missing, at its absent ages too.
        is_listed = "births" in one.figures and (births or one.ranges or not one.rows)
        lacking *= bool(hiding.of_absent and is_listed) or is_total_only
        if not (lacking or one.ranges) or not women:
            # Without any women, a range is of no use in a table that has some.
            series.append(replace(one, ranges={}) if one.ranges and has_women else one)
            continue
        given = women.items()
        if sheet.women is None:
            hidden = [span for span in one.ranges if span in hiding.most]
            given = with_women_at([*hidden, *(lacking if borrows else ())], given)
        lacking = [span for span in lacking if _has_women(span, tuple(given))]
        ranges: Ranges = (
            dict.fromkeys(() if is_total_only else lacking, hiding.of_absent) | one.ranges
        )
        zeros = {span: math.nan if ranges.get(span, (0, 0))[1] else 0.0 for span in lacking}
        are_added |= bool(lacking) and not is_total_only
        figures = {"births": _in_order(zeros | births.items()), "exposure": _in_order(given)}
        rows = _in_order(dict.fromkeys(lacking, NO_ROW) | one.rows.items())
        series.append(replace(one, figures={**one.figures, **figures}, rows=rows, ranges=ranges))
    return replace(sheet, series=series).reporting(_say_how(sheet, series, are_added))


def uncovered(spans: Sequence[Span], listed: Sequence[Span]) -> list[Span]:
    """Those of the `spans` that share no age with any that is `listed`."""
    others = [other.bounds for other in set(listed).difference(spans)]
    left = set(spans).difference(listed)
    return [
        span
        for span in spans
        if span in left and not any(a < span.bounds[1] and span.bounds[0] < b for a, b in others)
    ]


def with_women_at(spans: Sequence[Span], women: Figures) -> Figures:
    """Any of these ages that lack their women take them from the ages around."""
    known = sorted((s.bounds, n) for s, n in women.items() if None not in s and not math.isnan(n))
    wanted = [s for s in spans if None not in s and math.isnan(women.get(s, math.nan))]
    if not (known and wanted):
        return women
    ends, lacking = np.array([ages for ages, _ in known]), np.array([s.bounds for s in wanted])
    per_year = np.array([number for _, number in known]) / np.diff(ends)[:, 0]
    found = np.interp(lacking.mean(axis=1), ends.mean(axis=1), per_year) * np.diff(lacking)[:, 0]
    return women | dict(zip(wanted, found.tolist(), strict=True))


def _ages_of_births(most: Mapping[Span, float]) -> tuple[Span, ...]:
    """The table's ages, those between them, and on to 15 or 49 where its counts have run out."""
    spans = finest(tuple(most))
    widths = Counter(end - first for first, end in (span.bounds for span in spans))
    ((width, _),), (start, _), (_, stop) = widths.most_common(1), spans[0].bounds, spans[-1].bounds
    start -= width * max(-((FIRST_AGE - start) // width), 0) * (most[spans[0]] <= FEW)
    stop = max(stop, END_AGE * (most[spans[-1]] <= FEW))
    ends = [start, *(age for span in spans for age in span.bounds), stop]
    between = (
        Span(age, age + width)
        for first, end in zip(ends[::2], ends[1::2], strict=True)
        for age in range(first, end - width + 1, width)
    )
    return tuple(sorted([*spans, *between], key=lambda span: span.bounds))


def _has_women(span: Span, listed: tuple[Span, ...]) -> bool:
    """As its own figure, or in finer groups."""
    if span in listed:
        return True
    (first, end), parts = span.bounds, (each.bounds for each in finest(listed))
    return sum(b - a for a, b in parts if first <= a and b <= end) == end - first


def _in_order(figures: Mapping[Span, float]) -> ByAge:
    """So that series with the same ages are alike, and are worked on together."""
    return ByAge.of({span: figures[span] for span in sorted(figures, key=lambda s: s.bounds)})


def _say_how(sheet: Sheet, series: Sequence[Series], are_added: bool) -> Report:
    hiding, sentences = sheet.hiding, []
    if are_added and hiding.absent == "zero":
        sentences.append(
            "Rows that the table leaves out were read as no births. If they are hidden or unknown, "
            "set `absent` to `suppressed` or `missing`."
        )
    elif are_added:
        sentences.append(
            "Rows that the table leaves out were read as suppressed. If they are zeros or unknown, "
            "set `absent` to `zero` or `missing`."
        )
    if hiding.nil is not None:
        sentences.append(
            f"Cells {f'with {hiding.nil!r}' if hiding.nil else 'left empty'} were read as no "
            "births, since the table has no other zeros. If they are unknown, set `absent` to "
            "`missing`."
        )
    if (ends := hiding.of_marks) and any(ends in one.ranges.values() for one in series):
        sentences.append(
            f"A suppressed count is from {ends[0]} to {ends[1]}, judging by {hiding.source}."
            + " If that is wrong, give the smallest publishable count as `suppressed_below`."
            * ("`" not in hiding.source)
        )
    # No value of `absent` says that empty cells are zeros while absent rows are missing.
    absent = hiding.absent if hiding.nil is None or hiding.absent == "zero" else None
    told = {"absent": absent, "suppressed_below": hiding.threshold} if hiding.is_evident else {}
    return (
        Report.of(Code.HIDING_READ, " ".join(sentences), False, **told) if sentences else Report()
    )
