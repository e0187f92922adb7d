"""The stage that checks the finished schedules. A check only returns a report."""

from collections import defaultdict
from collections.abc import Iterator

from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.data import Given
from fertifit.data.schedules import AGE
from fertifit.read.assemble.checking.plausibility import check_against_life, doubt_shares
from fertifit.read.assemble.schedules import Assembled
from fertifit.read.assemble.sheet import Sheet
from fertifit.read.cells import LONGEST_PERIOD, PERIOD
from fertifit.read.meaning import TIME_ROLES
from fertifit.read.report import Report
from fertifit.read.structure import MOST_TEXTS
from fertifit.vocabulary import LONGEST_TEXT, fold, words

LOWEST_TOTAL = 0.03
"""By judgement: far below any total fertility, and above one divided by 1,000 once too often."""
# Of the notices that a fit would give, those that point to a misreading.
_OF_READING = (Code.WIDTHS_MISSING, Code.IMPLAUSIBLE_LEVEL, Code.GAP_IN_AGES)


def check_schedules(assembled: Assembled) -> Assembled:
    """The same schedules, with a warning of whatever keeps them from being fitted or trusted."""
    checks = (
        check_against_life,
        doubt_shares,
        _what_a_fit_would_say,
        _what_is_lacking,
        _births_of_several_years,
    )
    return assembled.reporting(Report.joined([check(assembled) for check in checks]))


def _what_a_fit_would_say(assembled: Assembled) -> Report:
    """Say now what a fit would refuse, or doubt: each kind once, with its first case."""
    if assembled.holds not in ("rates", "births_and_exposure"):
        return Report()
    faults: dict[Code, list[tuple[str, str]]] = defaultdict(list)
    most_rows = max(len(schedule.rows) for schedule in assembled.schedules)
    outcomes = assembled.schedules.checked()
    for schedule, checked in zip(assembled.schedules, outcomes, strict=True):
        name = f"'{schedule.label[:80]}'" if schedule.label else "the schedule"
        if schedule.is_incomplete:
            continue  # It is checked once it has been completed.
        if len(schedule.rows) <= min(2, most_rows / 3) and schedule.cohort is None:
            doubt = "Only one or two ages have figures. Check that its keys are not misspelt."
            faults[Code.FEW_AGES].append((name, doubt))
        if isinstance(checked, InputError):
            fault = name + _place(checked, schedule), checked.detail
            faults[Code.SCHEDULE_NOT_USABLE].append(fault)
            continue
        is_whole = checked.groups.ages[0] <= 20 and checked.groups.ages[-1] >= 35
        if is_whole and schedule.birth_order is None and 0 < checked.total < LOWEST_TOTAL:
            doubt = f"Total fertility comes to {checked.total:.3g}. Check `unit`."
            faults[Code.IMPLAUSIBLE_LEVEL].append((name, doubt))
        for notice in checked.notices:
            if notice.code in _OF_READING:
                faults[notice.code].append((name, notice.message))
    report = Report()
    for code, cases in faults.items():
        name, message = cases[0]
        more = f" and {len(cases) - 1:,} more" if len(cases) > 1 else ""
        report += Report.of(code, f"In {name}{more}: {message}")
    return report


def _place(error: InputError, schedule: Given) -> str:
    """The age of the row that the error points to, if it points to one."""
    parts = error.pointers[0].split("/")
    return f" at age {schedule.rows[int(parts[2]), AGE]:.0f}" if len(parts) > 2 else ""


def _what_is_lacking(assembled: Assembled) -> Report:
    """Births alone, or women alone, cannot be fitted."""
    if assembled.holds == "births":
        return Report.of(
            Code.EXPOSURE_MISSING,
            "The table has births but no women, so exposure is missing and nothing can be fitted "
            "yet. Add a column 'exposure' with the women (or woman-years) of each age, or send "
            "them in a second file with `exposure=FILE`, or name their sheet in `exposure_sheet`.",
        )
    if assembled.holds == "women":
        has_years = all(s.year is not None and s.year_span == 1 for s in assembled.schedules)
        return Report.of(
            Code.BIRTHS_MISSING,
            "The table has women but neither births nor rates, so nothing can be fitted. Send it "
            "as `exposure=FILE` with a table of births, or use it as the population of a projection"
            + ("." if has_years else ", for which it needs a column of years, or `year`."),
        )
    return Report()


def _births_of_several_years(assembled: Assembled) -> Report:
    """Warn of births of several years, unless the women are woman-years or the births a mean."""
    if assembled.holds != "births_and_exposure":
        return Report()
    births, women = assembled.sheet, assembled.sheet.women or assembled.sheet
    headers = [column.name for column in births.roles.having("births")]
    of_women = [column.name for column in women.roles.having("exposure")]
    of_women += women.structure.rows.titles[:MOST_TEXTS]
    if any(map(words.YEARS_LIVED.found_in, of_women)) or any(map(words.YEARLY.found_in, headers)):
        return Report()
    for text in (*headers, *_texts_of_time(births)):
        if (years := _years_in(text)) > 1 and not words.YEARLY.found_in(text):
            return Report.of(
                Code.BIRTHS_OF_SEVERAL_YEARS,
                f"The births seem to cover {years} years ('{text[:80]}'). If the women are those "
                f"of one year, or a mean, the rates are {years} times too high: multiply the "
                f"women by {years}. If they are summed over the years, head them 'woman-years'.",
            )
    return Report()


def _texts_of_time(sheet: Sheet) -> Iterator[str]:
    """The labels and titles that may say which years a figure covers."""
    for key in sheet.keys:
        if not words.COHORT.found_in(key.name):
            yield from key.labels[:MOST_TEXTS]
    for column in sheet.roles.columns:
        if words.YEAR.is_all_of(column.name):
            yield from column.sample[:MOST_TEXTS]
    # Above a table by year, a span in the title only says which years it covers.
    if not any(key.role in TIME_ROLES for key in sheet.keys):
        yield from sheet.structure.rows.titles[:MOST_TEXTS]


def _years_in(text: str) -> int:
    """How many years the period in the text covers; 1 if it names none."""
    match = PERIOD.search(fold(text[:LONGEST_TEXT]))
    if not match or words.COHORT.found_in(text):
        return 1
    first, last = match.groups()
    gap = (int(last) - int(first)) % 100 if len(last) == 2 else int(last) - int(first)
    # 2020-21 is how a financial year is written.
    return 1 if gap > LONGEST_PERIOD or (gap == 1 and len(last) == 2) else gap + 1
