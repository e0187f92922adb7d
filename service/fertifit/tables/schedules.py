"""From series to the wire's schedules."""

from collections import defaultdict

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code
from fertifit.core.schedule import group_name
from fertifit.operations.convert import read_schedule
from fertifit.tables import words
from fertifit.tables.age_groups import Span, closed, finest, straddles
from fertifit.tables.grid import quoted
from fertifit.tables.join import women_aged
from fertifit.tables.numbers import year_in
from fertifit.tables.observations import Dimension
from fertifit.tables.series import Series
from fertifit.tables.sheet import Sheet
from fertifit_schemas.common import Row, Schedule
from fertifit_schemas.read_table import Holds, Key, PopulationTable, ReadOptions, WomenRow

Found = list[tuple[Series, Schedule]]
LOWEST_TOTAL = 0.03


def contents_of(sheet: Sheet) -> Holds:
    if sheet.has("births") and sheet.has("exposure"):
        return "births_and_exposure"
    return "rates" if sheet.has("rate") else "births" if sheet.has("births") else "women"


def schedules_of(sheet: Sheet, holds: Holds, options: ReadOptions, is_joined: bool) -> Found:
    builder = _Builder(sheet, holds, options, is_joined)
    found = []
    for series in sheet.series:
        checkpoint()
        if rows := builder.rows_of(series):
            times = {key.role: series.labels[key] for key in sheet.keys}
            schedule = Schedule(
                rows=rows,
                age_definition=series.age_definition,
                label=series.label(sheet.keys),
                year=year_in(times["year"]) if "year" in times else options.year,
                cohort=year_in(times.get("cohort", "")),
                birth_order=words.birth_order_in(times.get("birth_order", ""), bare=True),
            )
            found.append((series, schedule))
    builder.report()
    if not found:
        raise _nothing_usable(sheet, is_joined)
    if holds in ("rates", "births_and_exposure"):
        _try_schedules([schedule for _, schedule in found], sheet)
    return found


def _nothing_usable(sheet: Sheet, is_joined: bool) -> InputError:
    for role in () if is_joined else ("exposure", "births"):
        names = [column.title for column in sheet.columns if column.role == role]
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


class _Builder:
    """Makes each series' rows, and remembers what must be told once for the whole table."""

    def __init__(self, sheet: Sheet, holds: Holds, options: ReadOptions, is_joined: bool) -> None:
        self.sheet, self.holds, self.options, self.is_joined = sheet, holds, options, is_joined
        self.log = sheet.log
        self.groups: dict[tuple[Span, ...], dict[Span, tuple[int, int]]] = {}
        self.closings: dict[str, None] = {}
        self.without_women: dict[str, None] = {}
        self.straddling: dict[str, None] = {}
        self.drops_births = holds == "rates" and self._has_doubtful_births()

    def _has_doubtful_births(self) -> bool:
        """Beside a rate, births fix the number of women, so births in thousands would mislead."""
        births = [v for s in self.sheet.series[:50] for v in s.figures.get("births", {}).values()]
        is_fractional = 2 * sum(value % 1 != 0 for value in births) > len(births)
        return is_fractional and not self.options.births_column

    def rows_of(self, series: Series) -> list[Row]:
        rates, births, women, weights = (
            series.figures.get(measure, {}) for measure in ("rate", "births", "exposure", "weight")
        )
        if self.drops_births:
            births = {}
        listed = tuple(series.rows)
        groups = self._groups(listed)
        exposure = {}
        for span in women if self.holds == "women" else rates | births:
            exposure[span] = None if self.is_joined else women.get(span)
            if women and exposure[span] is None:
                exposure[span] = women_aged(span, *groups[span], women)
        usable = tuple(
            span
            for span in exposure
            if span in rates or exposure[span] is not None or self.holds == "births"
        )
        chosen = finest(usable)
        if len(chosen) < len(listed):
            self._set_aside(series, set(exposure), set(usable), chosen)
        rows = []
        for span in chosen:
            if None in span:
                self.closings[f"{span.name} as {group_name(*groups[span])}"] = None
            age, width = groups[span]
            rows.append(
                Row(
                    age, width, rates.get(span), births.get(span), exposure[span], weights.get(span)
                )
            )
        return rows

    def _groups(self, listed: tuple[Span, ...]) -> dict[Span, tuple[int, int]]:
        """The first age and the width of each span. Most series list the same spans."""
        if listed not in self.groups:
            ends = self.options.youngest_age, self.options.oldest_age
            self.groups[listed] = {span: closed(span, listed, *ends) for span in listed}
        return self.groups[listed]

    def _set_aside(
        self, series: Series, given: set[Span], usable: set[Span], chosen: tuple[Span, ...]
    ) -> None:
        kept = set(chosen)
        for span, row in series.rows.items():
            if span in kept:
                continue
            first, end = span.bounds
            if span in given and any(first < s.bounds[1] and s.bounds[0] < end for s in chosen):
                code = "overlapping"
                if span in usable and straddles(span, chosen):
                    self.straddling[f"{span.name} (row {row + 1})"] = None
            elif span in given:
                code = "no_women"
                label = series.label(self.sheet.keys) if not chosen else None
                self.without_women[label or f"ages {span.name}"] = None
            elif not self.is_joined and span in series.figures.get("exposure", {}):
                code = "no_births"
            else:
                continue
            self.log.set_aside(code, [row], [span.name])

    def report(self) -> None:
        if self.closings:
            self.log.warn(
                Code.OPEN_GROUPS_CLOSED,
                f"Open age groups were closed: {', '.join(list(self.closings)[:8])}. If the "
                "figures refer to other ages, set `youngest_age` or `oldest_age`.",
            )
        if count := self.log.count("missing"):
            self.log.warn(
                Code.FIGURES_MISSING,
                f"Figures are missing in {count:,} of the rows; `set_aside` lists them. An age "
                "that has neither a rate nor births and women is left out of its schedule.",
            )
        if self.without_women:
            self.log.warn(
                Code.BIRTHS_WITHOUT_WOMEN,
                "Births without women or a rate were left out: "
                f"{quoted(list(self.without_women), 5)}. Supply the women to have them used.",
            )
        if self.straddling:
            self.log.warn(
                Code.OVERLAPPING_AGES,
                f"The ages {quoted(list(self.straddling), 5)} cut across other groups and were "
                "left out. Check that they are not mistyped.",
            )
        if self.drops_births:
            self.log.warn(
                Code.BIRTHS_NOT_USED,
                "The births beside the rates are not whole numbers, so they may be in thousands, "
                "and only the rates were kept. If they are plain counts, set `births_column`.",
            )


def _try_schedules(schedules: list[Schedule], sheet: Sheet) -> None:
    """Say now what a fit would refuse, or doubt."""
    faults: dict[Code, list[tuple[str, str]]] = defaultdict(list)
    most_rows = max(len(schedule.rows) for schedule in schedules)
    for schedule in schedules:
        checkpoint()
        name = f"'{schedule.label[:80]}'" if schedule.label else "the schedule"
        if len(schedule.rows) <= min(2, most_rows / 3) and schedule.cohort is None:
            doubt = "Only one or two ages have figures. Check that its keys are not misspelt."
            faults[Code.FEW_AGES].append((name, doubt))
        try:
            checked = read_schedule(schedule, "")
        except InputError as error:
            faults[Code.SCHEDULE_NOT_USABLE].append((name + _place(error, schedule), error.detail))
            continue
        is_whole = checked.groups.ages[0] <= 20 and checked.groups.ages[-1] >= 35
        if is_whole and schedule.birth_order is None and 0 < checked.total < LOWEST_TOTAL:
            doubt = f"Total fertility comes to {checked.total:.3g}. Check `unit`."
            faults[Code.IMPLAUSIBLE_LEVEL].append((name, doubt))
        for code, message, _ in checked.notices:
            if code in (Code.WIDTHS_MISSING, Code.IMPLAUSIBLE_LEVEL, Code.GAP_IN_AGES):
                faults[code].append((name, message))
    for code, cases in faults.items():
        name, message = cases[0]
        more = f" and {len(cases) - 1:,} more" if len(cases) > 1 else ""
        sheet.log.warn(code, f"In {name}{more}: {message}")


def _place(error: InputError, schedule: Schedule) -> str:
    parts = error.pointers[0].split("/")
    return f" at age {schedule.rows[int(parts[2])].age}" if len(parts) > 2 else ""


def keys_of(series: Series, keys: list[Dimension], sheet: Sheet) -> list[Key]:
    return [
        Key(dimension.name, series.labels[dimension])
        for key in keys
        for dimension in (key, *sheet.twins[key])
    ]


def populations_of(sheet: Sheet, found: Found) -> list[PopulationTable]:
    """The years of each population together. Women without a year cannot be projected."""
    keys = [key for key in sheet.keys if key.role != "year"]
    tables: dict[tuple[str, ...], PopulationTable] = {}
    for series, schedule in found:
        if schedule.year is None:
            continue
        identity = tuple(series.labels[key] for key in keys)
        if identity not in tables:
            label, listed = series.label(keys), keys_of(series, keys, sheet)
            tables[identity] = PopulationTable(label=label, keys=listed, rows=[])
        tables[identity].rows += [
            WomenRow(schedule.year, row.age, row.width, row.exposure)
            for row in schedule.rows
            if row.exposure is not None
        ]
    return list(tables.values())
