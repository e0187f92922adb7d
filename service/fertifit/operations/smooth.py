"""POST /smooth."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError, located_at
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import NO_FIGURES, OF_MISSING_AGES, AgeGroups, Schedule
from fertifit.core.smoothing import (
    Doubt,
    Progress,
    Record,
    doubts_in,
    estimates_of,
    fit_hierarchy,
    one_for_each,
    records_of,
    say_estimated,
    say_if_records_short,
    with_all_ages,
    without_false_figures,
)
from fertifit.core.split import split_estimates
from fertifit.data import Schedules, Table, accepted, warnings_of
from fertifit.data.keys import areas_of, named
from fertifit.operations.costs import (
    BOUNDED_RATE,
    FEWER_SCHEDULES,
    FIT_COST,
    RECORD,
    Cost,
    age_span,
    ages_covered,
    lengths,
    results,
    single_ages,
)
from fertifit.operations.examples import REGIONS, counted
from fertifit.operations.operation import operation
from fertifit.operations.progress import report_progress
from fertifit.operations.wire.results import by_name
from fertifit.operations.wire.totals import among, levels_of
from fertifit_schemas import common
from fertifit_schemas.fit_result import Indicator
from fertifit_schemas.smooth import (
    RecordToCheck,
    Smoothed,
    SmoothRequest,
    SmoothResponse,
)

EXAMPLE = {
    "schedules": [
        counted(name, year, women, delay)
        for name, women, delay in REGIONS
        for year in (2022, 2023, 2024)
    ]
}


def cost(request: SmoothRequest) -> Cost:
    given = Schedules.of(request.schedules)
    # Missing ages get rows too, but the operation refuses more of those than were sent.
    filled = np.clip(age_span(given) / np.maximum(ages_covered(given), 1), 1, 2)
    is_split = request.rate_width == 1
    counts = ages_covered(given) if is_split else lengths(given)
    rows = results(given, (np.round(counts * filled), BOUNDED_RATE), kind=RECORD)
    return Cost(FIT_COST * single_ages(given) * (1 + is_split), rows, to_shrink=FEWER_SCHEDULES)


@operation(
    SmoothResponse, main="schedules", example=EXAMPLE, cost=cost, spreads=True, pools_areas=True
)
def smooth(request: SmoothRequest) -> Table:
    """Smooth the rates of one or many areas over several years, and list doubtful records.

    Each rate is estimated with the help of the neighbouring ages and years, and of the other areas.
    Missing figures are estimated too. A record, which is one area in one year, is listed if it
    disagrees with the rest by more than chance explains. For a single year, use `/fit` or
    `/fit-batch`.
    """
    if request.keep_area_births and request.keep_births is False:
        raise InputError(
            "`keep_area_births` keeps each year's births too, so `keep_births` cannot be off. "
            "Leave one of them out.",
            "/keep_area_births",
            "/keep_births",
        )
    given = Schedules.of(request.schedules)
    areas, keys = areas_of([(each.keys, each.year) for each in given])
    records = _records(given, areas)
    tables: list[Table] = []
    order: list[int] = []
    doubts: list[Doubt] = []
    notices: list[Notice] = []
    for places, are_totals in _smoothed_together(given, records, keys):
        own = among([records[n] for n in places], list(dict.fromkeys(areas[n] for n in places)))

        def report(part: float, done: int = len(order), count: int = len(places)) -> None:
            report_progress((done + count * part) / len(given))

        # A total keeps its births, as its parts together do.
        keeps = True if are_totals and request.keep_births is None else request.keep_births
        with located_at("/schedules"):
            smoothed, found, said = _smoothed(
                own, Schedules(given[n] for n in places), request, keeps, report
            )
        tables.append(smoothed)
        order += places
        doubts += [doubt._replace(line=places[doubt.line]) for doubt in found]
        # Totals and birth orders would each say again that the last year is short.
        once = {notice.code for notice in notices} & {Code.LAST_YEAR_INCOMPLETE}
        notices += [notice for notice in said if notice.code not in once]
        notices += [_say_totals([keys[areas[n]] for n in places])] * are_totals

    doubts.sort(key=lambda doubt: -doubt.evidence)
    if doubts:
        message = (
            f"{len(doubts):,} of {len(given):,} records look wrong. They do not affect the "
            "estimates of the other records. See `to_check` for the reasons."
        )
        notices.append(Notice(Code.RECORD_TO_CHECK, message))
    return Table.row(
        SmoothResponse,
        results=Table.joined(Smoothed, tables).take(np.argsort(order)),
        to_check=[RecordToCheck(index=doubt.line, reason=doubt.reason) for doubt in doubts],
        areas=len(set(areas)),
        confidence=request.confidence,
        warnings=warnings_of(notices),
    )


def _records(given: Schedules, areas: list[int]) -> list[Record]:
    records = []
    for place, outcome in enumerate(given.checked(as_records=True)):
        here, year, time = f"/schedules/{place}", given[place].year, given[place].middle_year
        if year is None or time is None or not 0 <= year <= 9999:
            raise InputError("Give each schedule its `year`, from 0 to 9999.", f"{here}/year")
        records.append(Record(areas[place], time, accepted(outcome, here)))
    if all(record.schedule.is_blank for record in records):
        raise InputError(NO_FIGURES, "/schedules")
    return records


def _smoothed_together(
    headings: Schedules, given: list[Record], keys: list[list[common.Key]]
) -> Iterator[tuple[list[int], bool]]:
    """The places of each set of schedules that share a whole, and whether they are totals.

    Birth orders differ too much in shape to share one, and a total would count its parts twice.
    """
    by_order: dict[int | None, dict[tuple[int, int], int]] = defaultdict(dict)
    for place, (heading, record) in enumerate(zip(headings, given, strict=True)):
        earlier = by_order[heading.birth_order].setdefault((record.area, record.year), place)
        if earlier != place:
            raise InputError(
                f"Two schedules have the same `keys` in {heading.year}. Keep one, or give each "
                "area `keys` of its own, such as its name or code.",
                f"/schedules/{earlier}",
                f"/schedules/{place}",
            )
    for places in by_order.values():
        areas = list(dict.fromkeys(area for area, _ in places))
        records = among([given[place] for place in places.values()], areas)
        for rank, level in enumerate(levels_of([keys[area] for area in areas], records)):
            chosen = {areas[number] for number in level}
            yield [place for (area, _), place in places.items() if area in chosen], rank > 0


def _smoothed(
    given: list[Record],
    headings: Schedules,
    request: SmoothRequest,
    keep_births: bool | None,
    progress: Progress,
) -> tuple[Table, list[Doubt], list[Notice]]:
    given, mended = without_false_figures(given)
    given = with_all_ages(given)
    records = records_of(given)
    fit, by_area = fit_hierarchy(records, progress), request.keep_area_births
    ages = AgeGroups.single_ages(0, max(groups.last_age for groups in records.places))
    wider = ages.in_width(request.rate_width) if request.rate_width == 5 else None
    estimates = estimates_of(fit, request.confidence, keep_births, by_area, wider)
    doubts = one_for_each([*mended, *doubts_in(records, estimates)])
    notices = records.notices + say_if_records_short(records, estimates.rates[0])
    is_alone = len(set(records.area[records.is_counted])) == 1
    if keep_births is None and not by_area and len(given) > 1 and is_alone:
        message = (
            "Only one area has counts, so its level was smoothed over the years too, and a year's "
            "rates may not reproduce that year's births. Set `keep_births` if they must."
        )
        notices.append(Notice(Code.BIRTHS_NOT_KEPT, message))

    reasons = {doubt.line: doubt.reason for doubt in doubts}
    # A real series may pass through a total of 1; only one that stays there looks like shares.
    shares = Code.RATES_LOOK_LIKE_SHARES
    are_shares = all(any(n.code == shares for n in record.schedule.notices) for record in given)
    unsaid = (*OF_MISSING_AGES, *[shares] * (not are_shares))
    rows, warnings, is_whole = [], [], []
    for line, (_, _, schedule) in enumerate(given):
        checkpoint()
        rates = estimates.rates[:, line, records.cells_of(line)]
        rows.append(_rows(schedule, rates, estimates.group_ends[:, line], request))
        gaps = say_estimated(schedule, rates[0])
        own = [notice for notice in schedule.notices if notice.code not in unsaid]
        if line in reasons:
            own.append(Notice(Code.RECORD_TO_CHECK, reasons[line]))
        if not (line in reasons and schedule.is_blank):
            own += gaps
        if estimates.suspicion.steps[line]:
            message = "The rates change suddenly in this year. The change lasts, so it was kept."
            own.append(Notice(Code.LASTING_CHANGE, message))
        warnings.append(warnings_of(own))
        # A sum over some of the ages is no observed total.
        is_whole.append([all(notice.severity == "note" for notice in gaps)])
    value, lower, upper, error = np.swapaxes(estimates.figures, 1, 2)
    observed = np.where(is_whole, estimates.observed.T, np.nan)
    smoothed = Table.of(
        Smoothed,
        len(given),
        **headings.columns("label", "keys", "year", "birth_order"),
        age_definition=[record.schedule.groups.age_definition for record in given],
        rows=rows,
        confidence=[request.confidence] * len(given),
        indicators=by_name(
            Indicator,
            ("tfr", "mean_age"),
            value,
            standard_error=error,
            lower=lower,
            upper=upper,
            observed=observed,
        ),
        warnings=warnings,
    )
    return smoothed, doubts, notices


def _rows(schedule: Schedule, rates: Array, group_ends: Array, request: SmoothRequest) -> Array:
    """In the groups asked for. A row that cuts one of the schedule's has no observed rate."""
    groups, shown = schedule.groups, schedule.groups.in_width(request.rate_width)
    if shown == groups:
        return np.array([groups.ages, groups.widths, schedule.stated_rates, *rates]).T
    is_cut = np.isin(groups.single_years, shown.ages) & ~np.isin(groups.single_years, groups.ages)
    is_cut = groups.row_means(is_cut.astype(float)) > 0
    stated = np.where(is_cut, np.nan, schedule.stated_rates)
    observed = groups.means_in(shown, groups.spread(stated))
    if is_cut.any():
        rates = groups.means_in(shown, split_estimates(groups, rates, request.confidence))
    else:
        fitted = groups.means_in(shown, groups.spread(rates[0]))
        lower, upper = group_ends[:, np.array(shown.ages) // shown.widths]
        rates = np.array([fitted, np.minimum(lower, fitted), np.maximum(upper, fitted)])
    return np.array([shown.ages, shown.widths, observed, *rates]).T


def _say_totals(keys: list[list[common.Key]]) -> Notice:
    first, *others = dict.fromkeys(map(named, keys))
    what = f"and {len(others):,} more are totals" if others else "is a total"
    message = (
        f"'{first}' {what} of other areas. Totals are smoothed separately, so that no one is "
        "counted twice."
    )
    return Notice(Code.WHOLE_AMONG_REGIONS, message)
