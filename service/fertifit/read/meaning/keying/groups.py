"""The stage that mends the age groups which a schedule's own figures show to be wrong."""

from dataclasses import replace

import numpy as np

from fertifit.core.notices import Code
from fertifit.read.meaning.keying.keys import Keyed
from fertifit.read.meaning.observations import Dimension, Observations, combined
from fertifit.read.meaning.spans import Span

FEWEST_STEPS = 5
"""By judgement: so many even steps between the ages that have births do not come by chance."""


def settle_groups(keyed: Keyed, width: int | None) -> Observations:
    """`width` is the caller's."""
    table, step = keyed.table, width or 5
    spans = [span and _as_meant(span, table) for span in table.spans]
    codes, ages, known = table.age.codes.astype(np.intp), table.ages(), ~np.isnan(table.values)
    is_single = np.array([bool(s and s.first and s.end == s.first + 1) for s in spans])[codes]
    # Beside schedules by single ages, one with a figure at every fifth age only is by groups.
    if step > 1 and is_single.any():
        schedules = combined(keyed.key_dimensions, table.size)
        has_figure = np.zeros((schedules.max() + 1, int(ages.max()) + 1 + step), dtype=bool)
        has_figure[schedules[known], ages[known].astype(np.intp)] = True
        steps = (has_figure[:, :-step] & has_figure[:, step:]).sum(axis=1)
        is_even = (steps >= FEWEST_STEPS) & (steps == has_figure.sum(axis=1) - 1)
        if (are_groups := is_even[schedules] & is_single).any():
            for age in np.unique(ages[are_groups & known]).astype(int).tolist():
                first = age - 2 * (step == 5 and age % 5 == 2)
                codes[are_groups & (ages == age)] = len(spans)
                spans.append(Span(first, first + step))
            message = f"Schedules with a figure at every {step}th age only were read as groups."
            table = table.noting(Code.WIDTHS_INFERRED, message, routine=True)
            table, codes = table.without(are_groups & ~known, "missing"), codes[~are_groups | known]
    names = [span.name if span else "" for span in spans]
    by_name = dict(zip(names, spans, strict=True))
    return replace(table, age=Dimension.of("age", names, codes), spans=list(by_name.values()))


def _as_meant(span: Span, table: Observations) -> Span:
    """No one gives birth before 10, so births at `0-19` are those under 20, and `45-99` is open.

    Women `under 15` start at 0, if they are far more than any group of five.
    """
    first, end = span.bounds
    has_births = not {"births", "rate"}.isdisjoint(table.measure.present())
    if has_births and first < 2 and 12 <= end <= 25:
        return Span(None, end)
    if has_births and 35 <= first <= 55 and end >= 75:
        return Span(first, None)
    if span.first is None and end > 5 and not has_births:
        most = np.zeros(len(table.spans))
        np.fmax.at(most, table.age.codes, table.values)
        sizes = dict(zip(table.spans, most, strict=True))
        per_age = [n / (s.end - s.first) for s, n in sizes.items() if s and s.first and s.end]
        return Span(0, end) if sizes[span] > 8 * max(per_age, default=np.inf) else span
    return span
