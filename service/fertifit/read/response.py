"""Gives the caller the schedules, and tells how they were read."""

from collections.abc import Iterable, Sequence

from fertifit.core.schedule import age_ranges
from fertifit.data import warnings_of
from fertifit.read.assemble import (
    Assembled,
    Ledger,
    Series,
    Sheet,
    date_of_women,
    doubt_omissions,
    ledger_of,
    make_schedules,
    one_count_a_year,
    populations_of,
    time_series_in,
)
from fertifit.read.meaning import WOMEN
from fertifit.read.names import quoted
from fertifit.read.report import REASONS, Report
from fertifit.read.saved_layouts import layout_of
from fertifit_schemas.read_table import (
    BlankSchedule,
    ColumnReading,
    FigureCounts,
    FiguresSetAside,
    Holds,
    Reading,
    ReadOptions,
    ReadTableResponse,
    ScheduleKeys,
    SetAside,
)

_CONTENTS = {
    "rates": "rates",
    "births_and_exposure": "births and women",
    "births": "births",
    "women": "women",
}

_AGES = {"completed": "in completed years", "reached": "the age reached in the year"}


def response_of(
    assembled: Assembled,
    sheets: Iterable[str],
    sheets_of_women: Iterable[str],
    options: ReadOptions,
) -> ReadTableResponse:
    """The answer of `read_table`. It lists the sheets of the file, and of that of the women."""
    sheet, women = assembled.sheet, assembled.sheet.women
    ledger = ledger_of(sheet, assembled.report, assembled.made)
    report = assembled.report + doubt_omissions(sheet, assembled.report, ledger)
    notices, of_women = list(report.notices), None
    if women:
        theirs = ledger_of(women, women.report)
        women = women.reporting(doubt_omissions(women, women.report, theirs))
        notices += [
            notice._replace(message=f"In the table of women: {notice.message}")
            for notice in women.report.notices
        ]
        of_women = _reading(women, sheets_of_women, "women", women.series, women.report, theirs)
    reading = _reading(sheet, sheets, assembled.holds, assembled.series, report, ledger)
    populations = populations_of(assembled) if assembled.holds == "women" else []
    if populations and (yearly := one_count_a_year(sheet)):
        populations = populations_of(make_schedules(yearly, "women", ReadOptions()))
        summary = f"{reading.summary} Each year's counts were combined into one mid-year count."
        reading = reading.model_copy(update={"summary": summary, "women_counted": "mid_year"})
    return ReadTableResponse(
        holds=assembled.holds,
        schedules=list(assembled.schedules),
        schedule_keys=[ScheduleKeys(label=s.label, keys=s.keys) for s in assembled.schedules],
        blank_schedules=[BlankSchedule(index=n, schedule=each) for n, each in assembled.blank],
        time_series=time_series_in(assembled.schedules),
        populations=populations,
        reading=reading,
        exposure_reading=of_women,
        layout=layout_of(assembled, options),
        warnings=warnings_of(notices),
    )


def _reading(
    sheet: Sheet,
    sheets: Iterable[str],
    holds: Holds,
    series: Sequence[Series],
    report: Report,
    ledger: Ledger,
) -> Reading:
    grid, header = sheet.structure.grid, sheet.structure.rows.header
    definitions = {one.age_definition for one in series}
    definition = definitions.pop() if len(definitions) == 1 else None
    count = f"{len(series):,} schedule{'s' * (len(series) != 1)}"
    by = f", by {quoted([key.name for key in sheet.keys])}" if sheet.keys else ""
    sentences = [f"Read {count} of {_CONTENTS[holds]}{by}."]
    if sheet.unit and WOMEN.get(sheet.unit, 1) > 1:
        sentences.append(
            f"The rates were per {WOMEN[sheet.unit]:,.0f} women and are now per woman."
        )
    if sheet.title_year:
        sentences.append(f"The year, {sheet.title_year}, is that of the title.")
    age = _AGES[definition] if definition else "defined by each schedule"
    if definition == "reached" and sheet.is_of_census:
        age = "that at the census, so the births came half a year earlier, as with age `reached`"
    if sheet.age_is_assumed:
        age = "taken as completed years where the file does not define it"
    sentences.append(f"Age is {age}.")
    return Reading(
        summary=" ".join([*sentences, *report.findings]),
        format=grid.format,
        sheet=sheet.name or None,
        sheets=[name for name in sheets if name],
        encoding=grid.encoding,
        delimiter=grid.delimiter,
        decimal_mark=sheet.decimal_mark,
        header_row=header[-1] + 1 if header else None,
        ages=sheet.structure.axis.direction,
        columns=[
            ColumnReading(
                number=c.position + 1, name=c.name[:200], role=sheet.roles.of(c) or "unused"
            )
            for c in sheet.roles.columns
        ],
        unit=sheet.unit,
        age_definition=definition,
        age_is_assumed=sheet.age_is_assumed,
        women_counted=date_of_women(sheet) if holds == "women" else None,
        set_aside=_set_aside(report),
        figures=_figure_counts(ledger),
    )


def _figure_counts(ledger: Ledger) -> FigureCounts:
    counts = ledger.counts()
    return FigureCounts(
        found=sum(counts.values()),
        used=counts["used"],
        labels=counts["label"],
        set_aside=[
            FiguresSetAside(code=reason, reason=explanation, count=counts[reason])
            for reason, explanation in REASONS.items()
            if counts[reason]
        ],
        unaccounted=counts["unclaimed"],
    )


def _set_aside(report: Report) -> list[SetAside]:
    return [
        SetAside(
            code=reason,
            reason=explanation,
            count=len(rows),
            rows=age_ranges([row + 1 for row in rows]),
            examples=report.examples(reason),
        )
        for reason, explanation in REASONS.items()
        if (rows := report.rows(reason))
    ]
