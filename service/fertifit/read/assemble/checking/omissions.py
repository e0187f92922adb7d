"""Warns where the ledger shows that figures which matter were left out.

What the caller left out with `select` or by naming columns brings no warning.
"""

import re
from collections.abc import Iterator

import numpy as np

from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.core.schedule import age_ranges
from fertifit.read.assemble.age_groups import FIRST_AGE
from fertifit.read.assemble.checking.ledger import Fate, Ledger
from fertifit.read.assemble.sheet import Sheet
from fertifit.read.cells import age_in, figure_in, non_age_kind, year_in
from fertifit.read.names import quoted
from fertifit.read.report import Report
from fertifit.read.structure import Column
from fertifit.vocabulary import measure_in, words

# Figures that stand where those of a schedule do, and that were not understood.
_LOST: tuple[Fate, ...] = ("not_an_age", "unreadable")
# One number that could be a mother's age.
_ONE_AGE = re.compile(r"\D*[1-5]\d(?:\.0)?\D*")
LAST_END = 45
"""Many tables stop at 44, but hardly any stops earlier."""


def doubt_omissions(sheet: Sheet, report: Report, ledger: Ledger) -> Report:
    """The warnings that the sheet's account calls for. `report` is all that was found so far."""
    _refuse_great_loss(report, ledger)
    return Report.joined(
        [
            _unclaimed(ledger),
            _like_ages(sheet, report, ledger),
            _like_variants(report),
        ]
    )


def _rows_with(ledger: Ledger, *fates: Fate) -> str:
    """The first rows that have such figures, numbered from 1."""
    rows = np.flatnonzero(ledger.where(*fates).any(axis=1)) + 1
    ranges = age_ranges(rows.tolist()).split(", ")
    return ", ".join(ranges[:8]) + " and more" * (len(ranges) > 8)


def _unclaimed(ledger: Ledger) -> Report:
    if not (count := ledger.counts()["unclaimed"]):
        return Report()
    return Report.of(
        Code.FIGURES_LEFT_OUT,
        f"The reader cannot account for {count:,} of the figures, in rows "
        f"{_rows_with(ledger, 'unclaimed')}. They were not used, for no known reason. Compare the "
        "schedules with the file.",
    )


def _refuse_great_loss(report: Report, ledger: Ledger) -> None:
    """A reading that loses most of its figures is not the right one."""
    counts = ledger.counts()
    lost, kept = sum(counts[fate] for fate in _LOST), counts["used"] + counts["not_selected"]
    if lost > kept + counts["men"] + counts["other_measure"]:
        examples = report.examples("not_an_age") + report.examples("unreadable") or [""]
        raise InputError(
            f"Most of the table was not understood: {lost:,} figures in rows "
            f"{_rows_with(ledger, *_LOST)}, such as those at {quoted(examples, 3)}. Write the "
            "ages as 15, 15-19, <15 or 45+, or name their column in `age_column`.",
            "/age_column",
        )


def _like_ages(sheet: Sheet, report: Report, ledger: Ledger) -> Report:
    labels = [
        *(column.title for column in sheet.roles.having("unused") if _is_of_an_age(column, sheet)),
        *(text for text in report.examples("total") if _ONE_AGE.fullmatch(text)),
        *_stray_rows(sheet, ledger),
    ]
    if not labels:
        return Report()
    return Report.of(
        Code.FIGURES_LEFT_OUT,
        f"The figures of {quoted(labels, 5)} may belong to an age group, but were left out. If "
        "they do, give them a label in the table such as 15-19, <15 or 45+.",
    )


def _is_of_an_age(column: Column, sheet: Sheet) -> bool:
    """Whether an unused column beside the ages has figures, and a header that may be an age."""
    values = [each.position for each in sheet.roles.having("values")]
    is_chosen = sheet.roles.is_given(column) or not sheet.roles.given.isdisjoint(values)
    if sheet.structure.axis.direction == "down" or is_chosen or not column.is_numeric:
        return False
    own = next(filter(None, reversed(column.levels)), "")
    if measure_in(own) or words.REMARK.found_in(own) or not values:
        return False
    if values[0] < column.position < values[-1] and not own:
        return True
    is_before, is_after = column.position + 1 in values, column.position - 1 in values
    # Whatever it is headed, a column may be the group that the schedule lacks on its side.
    ages = [span.bounds for span in sheet.table.spans if span]
    is_lacking = (is_before and min(ages)[0] > FIRST_AGE) or (is_after and max(ages)[1] < LAST_END)
    return is_lacking and not non_age_kind(own)


def _stray_rows(sheet: Sheet, ledger: Ledger) -> Iterator[str]:
    """Rows that were taken for titles or notes, though they have an age and a figure, or many."""
    rows = sheet.structure.grid.rows
    header = [rows[i][1:] for i in sheet.structure.rows.header]
    for i in np.flatnonzero(ledger.where("title_or_note").any(axis=1)).tolist():
        figures = [cell for cell in rows[i] if figure_in(cell) and not year_in(cell)]
        has_age = any(not (a.is_bare or a.rest) for a in filter(None, map(age_in, rows[i])))
        is_other = rows[i][1:] in header or measure_in(next(filter(None, rows[i]))) == "other"
        if not is_other and len(figures) > (0 if has_age else 2):
            yield f"row {i + 1}"


def _like_variants(report: Report) -> Report:
    """Figures by age that were left out as another measure, under a label that names none."""
    labels = [
        label
        for entry in report.left_out
        if entry.reason == "other_measure"
        for label in entry.examples
        if measure_in(label) is None and not words.COUNT.is_all_of(label.removesuffix("s"))
    ]
    if not labels:
        return Report()
    return Report.of(
        Code.FIGURES_LEFT_OUT,
        f"The figures by age under {quoted(labels)} were left out, as their label does not say "
        "that they are fertility. If they are, send them in a table of their own.",
    )
