"""The stage that turns series into schedules."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code
from fertifit.core.schedule import group_name
from fertifit.data import Given, Schedules
from fertifit.data.schedules import AGE, RATE, ROW, WIDTH
from fertifit.read.assemble.age_groups import END_AGE, FIRST_AGE, finest, is_beyond_childbearing
from fertifit.read.assemble.join import say_without_births
from fertifit.read.assemble.rows import Closing, Rows, rows_of
from fertifit.read.assemble.series import NONE, Series, label_of
from fertifit.read.assemble.sheet import Sheet
from fertifit.read.cells import whole_number
from fertifit.read.meaning import TIME_ROLES, Span
from fertifit.read.names import quoted
from fertifit.read.report import Reason, Report, Reported
from fertifit.vocabulary import birth_order_in
from fertifit_schemas.common import MOST_SPAN, ListedAges
from fertifit_schemas.read_table import ColumnRole, Holds, ReadOptions


@dataclass(frozen=True, eq=False)
class Assembled(Reported):
    """The schedules of a sheet.

    Attributes:
        sheet: Where they come from.
        holds: What their rows hold.
        series: Those of the sheet that have a usable age.
        schedules: One for each of them.
        blank: The years without a figure, each with its place among all the schedules.
        made: What became of the ages of every series of the sheet.
    """

    sheet: Sheet
    holds: Holds
    series: Sequence[Series]
    schedules: Schedules
    blank: Sequence[tuple[int, Given]]
    made: Mapping[Series, Rows]


def make_schedules(sheet: Sheet, holds: Holds, options: ReadOptions) -> Assembled:
    """One schedule for each series that has a usable age. `holds` says which figures to use."""
    drops_births = holds == "rates" and not options.births_column and _has_fractional_births(sheet)
    used = sheet.series
    if drops_births:
        used = [replace(one, figures={**one.figures, "births": NONE}) for one in used]
    rows = rows_of(used, holds, options, is_joined=sheet.women is not None)
    made = dict(zip(sheet.series, rows, strict=True))
    year = options.year or sheet.title_year
    schedules = {s: _schedule(s, m, sheet, year, holds) for s, m in made.items() if m.spans}
    for schedule in schedules.values():
        schedule.keep_heaping = options.keep_heaping
    if not schedules:
        raise _nothing_usable(sheet)
    of_areas = [key for key in sheet.keys if key.role != "year"]
    areas = {tuple(map(one.under, of_areas)) for one in schedules}
    unused = [one for one in made if one not in schedules and holds not in ("births", "women")]
    lost = {one: tuple(map(one.under, of_areas)) not in areas for one in unused}
    listed = (
        one for one in made if one in schedules or (not lost.get(one, True) and made[one].blank)
    )
    blank = [
        (place, _schedule(one, _without_figures(made[one]), sheet, year, "rates"))
        for place, one in enumerate(listed)
        if one not in schedules
    ]
    report = sheet.report + _say_closed(made.values(), holds) + _say_left_out(made, sheet)
    report += say_without_births(
        label_of(one.labels, of_areas) or ""
        for one in unused
        if lost[one] and one.figures.get("exposure") and holds == "births_and_exposure"
    )
    if drops_births:
        report += Report.of(
            Code.BIRTHS_NOT_USED,
            "The births beside the rates are not whole numbers, so they may be in thousands, "
            "and only the rates were kept. If they are plain counts, set `births_column`.",
        )
    return Assembled(
        sheet, holds, list(schedules), Schedules(schedules.values()), blank, made, report=report
    )


def _without_figures(made: Rows) -> Rows:
    """A row for each of the finest groups that are listed."""
    spans = finest(tuple(Span(first, first + width) for first, width in made.blank))
    rows = np.full((len(spans), len(ROW)), np.nan)
    rows[:, :RATE] = [(first, end - first) for first, end in (span.bounds for span in spans)]
    return made._replace(rows=rows, blank=[])


def _has_fractional_births(sheet: Sheet) -> bool:
    """Beside a rate, births fix the number of women, so births in thousands would mislead."""
    births = [v for s in sheet.series[:50] for v in s.figures.get("births", NONE).values]
    return 2 * sum(1 for value in births if value % 1) > len(births)


def _schedule(series: Series, made: Rows, sheet: Sheet, year: int | None, holds: Holds) -> Given:
    checkpoint()
    times = {key.role: series.under(key) for key in sheet.keys}
    periods = {k.role: k.periods.get(series.under(k)) for k in sheet.keys if k.role in TIME_ROLES}
    flags = {_flag_for(closing) for closing in made.closings if closing.stays_open}
    # Our own exports have closed ages, and the two flags and spans as columns.
    named = {d.name: label for d, label in zip(sheet.table.dimensions, series.labels, strict=True)}
    flags |= {name for name, label in named.items() if label.lower() == "true"}

    def time(role: ColumnRole) -> tuple[int | None, int]:
        first, span = periods.get(role) or (None, 1)
        return first, min(max(whole_number(named.get(f"{role}_span", "")) or span, 1), MOST_SPAN)

    (own_year, year_span), (cohort, cohort_span) = time("year"), time("cohort")
    order = times.get("birth_order")
    return Given(
        rows=made.rows,
        open_first_group="open_first_group" in flags,
        open_last_group="open_last_group" in flags,
        listed_ages=_listed_ages(made) if made.blank and cohort is None else None,
        age_definition=series.age_definition,
        births_age_unknown=(holds.startswith("births") and series.unaged) or None,
        label=label_of(series.labels, sheet.keys),
        year=own_year if "year" in times else year,
        year_span=year_span,
        cohort=cohort,
        cohort_span=cohort_span,
        birth_order=birth_order_in(order, bare=True) if order else None,
        keys=series.listed(sheet.keys),
    )


def _listed_ages(made: Rows) -> ListedAges | None:
    """Where ages of childbearing before or after the rows are blank, and so are not zeros."""
    first, end = int(made.rows[0, AGE]), int(made.rows[-1, AGE] + made.rows[-1, WIDTH])
    blank = [(max(age, FIRST_AGE), min(age + width, END_AGE)) for age, width in made.blank]
    firsts, ends = zip((first, end), *(ages for ages in blank if ages[0] < ages[1]), strict=True)
    is_wider = min(firsts) < first or max(ends) > end
    return ListedAges(first_age=min(firsts), last_age=max(ends) - 1) if is_wider else None


def _say_closed(made: Iterable[Rows], holds: Holds) -> Report:
    closings = list(dict.fromkeys(closing for each in made for closing in each.closings))
    if not closings:
        return Report()
    told = dict.fromkeys(f"{c.span.name} as {group_name(c.first, c.width)}" for c in closings)
    options = " or ".join(dict.fromkeys(_option_for(c) for c in closings))
    advice = f"If the figures refer to other ages, set {options}."
    if flags := dict.fromkeys(f"`{_flag_for(c)}`" for c in closings if c.stays_open):
        advice = (
            "Their rates are assumed to be their births divided by the women of those ages. "
            f"The groups stay marked as open ({', '.join(flags)}), so `/split` spreads their "
            "births over more ages. "
            f"Set {options} only if the women are of other ages."
        )
    report = Report.of(
        Code.OPEN_GROUPS_CLOSED,
        f"Open age groups were closed: {', '.join(list(told)[:8])}. {advice}",
        routine=all(
            is_beyond_childbearing(c.span) or (holds != "women" and _is_at_an_end(*c.span.bounds))
            for c in closings
        ),
    )
    return Report.joined([report, *(_say_widened(c) for c in closings if c.gains_births)])


def _is_at_an_end(first: int, end: int) -> bool:
    """Whether the ages lie under 20 or from 40, where few births are."""
    return end <= 20 or first >= 40


def _option_for(closing: Closing) -> str:
    return "`youngest_age`" if closing.span.first is None else "`oldest_age`"


def _flag_for(closing: Closing) -> str:
    return "open_first_group" if closing.span.first is None else "open_last_group"


def _say_widened(closing: Closing) -> Report:
    return Report.of(
        Code.OPEN_GROUP_WIDENED,
        f"{_option_for(closing)} applies the rate of {closing.span.name} to {closing.width} ages "
        f"and not {closing.usual_width}, so that it adds {closing.width / closing.usual_width:.2g} "
        "times as much to total fertility. That is right only if its births were divided by all "
        f"the women aged {group_name(closing.first, closing.width)}. Otherwise leave the option "
        "out: `/split` spreads the births of an open group, and keeps their number.",
    )


def _matters(first: int, end: int) -> bool:
    """Whether the ages can hold more than a few per cent of the births."""
    return end > 18 and first < 42


def _say_left_out(made: Mapping[Series, Rows], sheet: Sheet) -> Report:
    """Set aside the ages that are in no schedule, and warn once of each kind that matters."""
    by_reason: dict[Reason, list[tuple[Span, int]]] = defaultdict(list)
    without_women: dict[str, bool] = {}
    for series, each in made.items():
        for reason, span, row in each.left_out:
            by_reason[reason].append((span, row))
            if reason == "no_women":
                label = None if each.spans else label_of(series.labels, sheet.keys)
                without_women[label or f"ages {span.name}"] = bool(label) or _matters(*span.bounds)
    report = Report()
    for reason, ages in by_reason.items():
        report += Report.leaving_out(reason, (row for _, row in ages), (s.name for s, _ in ages))
    # A blank beside a figure that serves, such as births beside a rate, costs nothing.
    if (count := len(sheet.report.rows("missing"))) and any(m.blank for m in made.values()):
        empty = [label_of(s.labels, sheet.keys) or "" for s, m in made.items() if not m.spans]
        of_empty = f" That leaves no ages in {quoted(empty, 5)}." if empty else ""
        # A cohort has not lived through all its ages.
        short = [
            label_of(series.labels, sheet.keys) or "the schedule"
            for series, each in made.items()
            if (each.spans or any(series.figures.values()))
            if any(_matters(first, first + width) for first, width in each.blank)
        ] * all(key.role != "cohort" for key in sheet.keys)
        of_empty += f" Ages with many births are lacking in {quoted(short, 5)}." * bool(short)
        report += Report.of(
            Code.FIGURES_MISSING,
            f"Figures are missing in {count:,} of the rows; `set_aside` lists them. An age "
            f"that has neither a rate nor births and women counts as not observed.{of_empty}",
            routine=not short,
        )
    if without_women:
        report += Report.of(
            Code.BIRTHS_WITHOUT_WOMEN,
            f"Births without women or a rate were left out: {quoted(list(without_women), 5)}. "
            "Supply the women to have them used.",
            routine=not any(without_women.values()),
        )
    straddling = (f"{s.name} (row {row + 1})" for m in made.values() for s, row in m.straddling)
    named = list(dict.fromkeys(straddling))
    if len(named) > sum(len(each.spans) for each in made.values()):
        raise InputError(
            f"Most ages, such as {quoted(named, 3)}, overlap each other, so their labels were "
            "not understood. Write them as 15, 15-19, <15 or 45+."
        )
    if named:
        report += Report.of(
            Code.OVERLAPPING_AGES,
            f"The ages {quoted(named, 5)} overlap other groups and were left out. Check that "
            "they are not mistyped.",
        )
    return report


def _nothing_usable(sheet: Sheet) -> InputError:
    roles: tuple[ColumnRole, ...] = () if sheet.women else ("exposure", "births")
    for role in roles:
        names = [column.title for column in sheet.roles.having(role)]
        if len(names) > 1:
            return InputError(
                f"More than one column could hold the {role}: {quoted(names)}. Name the right "
                f"one in `{role}_column`.",
                f"/{role}_column",
            )
    return InputError(
        "No age has both births and women, or a rate. The women must be given for the same keys "
        "and age groups as the births, or for finer age groups.",
        "/exposure",
    )
