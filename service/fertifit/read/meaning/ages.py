"""The stage that reads the age of every figure, and sets aside those that have none."""

import re
from dataclasses import replace

import numpy as np

from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.read.cells import non_age_kind, without_footnote
from fertifit.read.meaning.column_roles import ColumnRoles
from fertifit.read.meaning.observations import HUGE, Observations
from fertifit.read.meaning.spans import spans_of
from fertifit.read.names import quoted
from fertifit.read.report import Reason
from fertifit.vocabulary import measure_in, words
from fertifit_schemas.read_table import ReadOptions

MOST_AGE_GROUPS = 300
"""By judgement: single ages to 120, with every usual group and total, come to fewer."""
_NOT_AGES: tuple[Reason, ...] = ("total", "unknown_age", "other_measure", "not_an_age")


def read_ages(table: Observations, roles: ColumnRoles, options: ReadOptions) -> Observations:
    """The table with `spans`, and with one label for each span, however it was written."""
    widths = roles.having("width")
    gives_last_age = bool(widths) and words.UPPER_AGE.found_in(widths[0].name)
    spans, report = spans_of(table.age.categories, options.width, gives_last_age)
    table = table.reporting(report)
    headings = {text for d in table.dimensions if d.column is None for text in d.categories}
    reasons = {
        label: "" if span else _why_no_age(label.partition("\t")[0], headings)
        for label, span in zip(table.age.categories, spans, strict=True)
    }
    why, sizes = table.age.each(reasons.get), np.nan_to_num(table.values).clip(0, HUGE)
    share = sizes[why == "not_an_age"].sum() / max(sizes[why == ""].sum(), 1e-100)
    # What is next to nothing, or the sum of the ages, is no age group. Nor is anything beside the
    # rates of all ages, whereas a count may be that of mothers of unknown age.
    firsts = {span.bounds[0] // 5 for span in spans if span}
    is_harmless = (
        share < 0.005 or 0.99 < share < 1.01 or ((sizes % 1).any() and firsts >= {*range(3, 9)})
    )
    for reason in _NOT_AGES:
        table = table.without(table.age.each(reasons.get) == reason, reason, table.age)
    if strays := table.report.examples("not_an_age"):
        table = table.noting(
            Code.LABELS_NOT_AGES,
            f"Rows labelled {quoted(strays)} have figures but no age, and were left out. If they "
            "are ages, write them as 15, 15-19, <15 or 45+.",
            routine=is_harmless and not re.search(r"\d", "".join(strays)),
        )
    names = [span.name if span else "" for span in spans]
    by_name = dict(zip(names, spans, strict=True))
    if len(by_name) > MOST_AGE_GROUPS:
        message = f"The table has over {MOST_AGE_GROUPS} different age groups. Check `age_column`."
        raise InputError(message, "/age_column")
    return replace(table, age=table.age.relabelled(names), spans=list(by_name.values()))


def _why_no_age(label: str, headings: set[str]) -> Reason:
    if label and without_footnote(label.rstrip(": ")) in headings:
        return "total"
    return non_age_kind(label) or ("other_measure" if measure_in(label) else "not_an_age")
