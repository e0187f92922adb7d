"""The stage that checks the finished schedules. A check only returns a report."""

from collections import defaultdict

from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.data import Given
from fertifit.data.schedules import AGE
from fertifit.read.assemble.checking.plausibility import check_against_life, doubt_shares
from fertifit.read.assemble.schedules import Assembled
from fertifit.read.report import Report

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
            doubt = "Only one or two ages have figures. Check that its labels are not misspelt."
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
    is_guessed = any(notice.code == Code.VALUES_GUESSED for notice in assembled.report.notices)
    doubt = " If the figures are something else, say what in `values`." * is_guessed
    if assembled.holds == "births":
        return Report.of(
            Code.EXPOSURE_MISSING,
            "The table has births but no women, so exposure is missing and nothing can be fitted "
            "yet. Add a column 'exposure' with the women (or woman-years) of each age, or send "
            "them in a second file with `exposure=FILE`, or name their sheet in `exposure_sheet`."
            + doubt,
        )
    if assembled.holds == "women":
        has_years = all(s.year is not None and s.year_span == 1 for s in assembled.schedules)
        return Report.of(
            Code.BIRTHS_MISSING,
            "The table has women but neither births nor rates, so nothing can be fitted. Send it "
            "as `exposure=FILE` with a table of births, or use it as the population of a projection"
            + ("." if has_years else ", for which it needs a column of years, or `year`.")
            + doubt,
        )
    return Report()
