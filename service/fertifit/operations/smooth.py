"""POST /smooth."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple, cast

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError, located_at
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import OF_MISSING_AGES, AgeGroups, plain_schedules
from fertifit.core.smoothing import (
    Doubt,
    Progress,
    Record,
    doubts_in,
    estimates_of,
    fit_hierarchy,
    records_of,
    say_estimated,
    with_all_ages,
    without_false_figures,
)
from fertifit.operations.wire.convert import SCREENED_TOGETHER, numbers_or_null, warnings_of
from fertifit.operations.wire.keys import areas_of, named
from fertifit.operations.wire.series import (
    NO_FIGURES,
    middle_year,
    read_record,
    with_open_ends,
)
from fertifit.operations.wire.totals import among, levels_of
from fertifit_schemas import common
from fertifit_schemas.fit_result import Indicator
from fertifit_schemas.smooth import (
    RecordToCheck,
    Smoothed,
    SmoothedRow,
    SmoothRequest,
    SmoothResponse,
)

# Reading the schedules takes about this share of the time.
READING = 0.25


class _Heading(NamedTuple):
    """What a result repeats of its schedule."""

    label: str | None
    keys: list[common.Key]
    year: int
    birth_order: int | None


class _Rows(Sequence[SmoothedRow]):
    """A result's rows, made when they are asked for. `columns` is (4, rows)."""

    def __init__(self, groups: AgeGroups, columns: Array) -> None:
        self.groups, self.columns = groups, columns

    def __len__(self) -> int:
        return len(self.groups)

    def __getitem__(self, place: Any) -> Any:
        groups = self.groups
        return SmoothedRow(
            groups.ages[place], groups.widths[place], *numbers_or_null(self.columns[:, place])
        )

    def __iter__(self) -> Any:
        return map(
            SmoothedRow, self.groups.ages, self.groups.widths, *numbers_or_null(self.columns)
        )


def smooth(request: SmoothRequest) -> SmoothResponse:
    """Every area's rates in every year, borrowing across ages, years and areas."""
    return with_rows_made(smooth_lazily(request))


def with_rows_made(response: SmoothResponse) -> SmoothResponse:
    """An answer of `smooth_lazily`, ready for JSON."""
    for result in response.results:
        checkpoint()
        result.rows = list(result.rows)
    return response


def smooth_lazily(request: SmoothRequest, progress: Progress = lambda _: None) -> SmoothResponse:
    """As `smooth`, for a caller who cannot hold millions of rows as objects.

    The request's schedules are gone through once, and the answer's rows are made as they are read.
    """
    headings, given = _read(request.schedules, progress)
    areas, keys = areas_of([(heading.keys, heading.year) for heading in headings])
    given = [record._replace(area=area) for record, area in zip(given, areas, strict=True)]
    results: dict[int, Smoothed] = {}
    doubts: list[Doubt] = []
    notices: list[Notice] = []
    for places, are_totals in _smoothed_together(headings, given, keys):
        own = among([given[n] for n in places], list(dict.fromkeys(areas[n] for n in places)))
        done, share = len(results) / len(headings), len(places) / len(headings)

        def report(part: float, done: float = done, share: float = share) -> None:
            progress(READING + (1 - READING) * (done + share * part))

        # A total keeps its births, as its parts together do.
        keeps = True if are_totals and request.keep_births is None else request.keep_births
        with located_at("/schedules"):
            smoothed, found, said = _smoothed(
                own, [headings[n] for n in places], keeps, request.confidence, report
            )
        results.update(zip(places, smoothed, strict=True))
        doubts += [doubt._replace(line=places[doubt.line]) for doubt in found]
        notices += said + [_say_totals([keys[areas[n]] for n in places])] * are_totals
    doubts.sort(key=lambda doubt: -doubt.evidence)
    if doubts:
        message = (
            f"{len(doubts):,} of {len(headings):,} records disagree with their other years by more "
            "than chance. None of them moves any other. See `to_check`."
        )
        notices.append(Notice(Code.RECORD_TO_CHECK, message))
    return SmoothResponse(
        results=[results[place] for place in range(len(headings))],
        to_check=[RecordToCheck(index=doubt.line, reason=doubt.reason) for doubt in doubts],
        areas=len(set(areas)),
        confidence=request.confidence,
        warnings=warnings_of(notices),
    )


def _read(
    given: Sequence[common.Schedule], progress: Progress
) -> tuple[list[_Heading], list[Record]]:
    """Each schedule's heading, and its checked rows. Its area is still to be numbered."""
    headings: list[_Heading] = []
    records = []
    rest = iter(given)
    while part := list(islice(rest, SCREENED_TOGETHER)):
        checkpoint()
        plain = plain_schedules(part)
        for index, schedule in enumerate(part):
            here, time = f"/schedules/{len(headings)}", middle_year(schedule)
            if schedule.year is None or time is None or not 0 <= schedule.year <= 9999:
                raise InputError("Give each schedule its `year`, from 0 to 9999.", f"{here}/year")
            headings.append(
                _Heading(schedule.label, schedule.keys, schedule.year, schedule.birth_order)
            )
            read = with_open_ends(plain.get(index) or read_record(schedule, here), schedule)
            records.append(Record(0, time, read))
        progress(READING * len(headings) / len(given))
    if all(record.schedule.is_blank for record in records):
        raise InputError(NO_FIGURES, "/schedules")
    return headings, records


def _smoothed_together(
    headings: list[_Heading], given: list[Record], keys: list[list[common.Key]]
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
    headings: list[_Heading],
    keep_births: bool | None,
    confidence: float,
    progress: Progress,
) -> tuple[list[Smoothed], list[Doubt], list[Notice]]:
    given, doubts = without_false_figures(given)
    given = with_all_ages(given)
    records = records_of(given)
    estimates = estimates_of(fit_hierarchy(records, progress), confidence, keep_births)
    mended = {doubt.line for doubt in doubts}
    doubts += [doubt for doubt in doubts_in(records, estimates) if doubt.line not in mended]
    notices = list(records.notices)
    if keep_births is None and len(given) > 1 and len(set(records.area[records.is_counted])) == 1:
        message = (
            "With counts for one area, its level is smoothed over the years too, so a year's rates "
            "need not give its counted births. Set `keep_births` if they must."
        )
        notices.append(Notice(Code.BIRTHS_NOT_KEPT, message))

    reasons = {doubt.line: doubt.reason for doubt in doubts}
    figures = numbers_or_null(np.vstack([estimates.figures, estimates.observed[None]]).T)
    # A real series may pass through a total of 1; only one that stays there looks like shares.
    shares = Code.RATES_LOOK_LIKE_SHARES
    are_shares = all(any(n.code == shares for n in record.schedule.notices) for record in given)
    unsaid = (*OF_MISSING_AGES, *[shares] * (not are_shares))
    results = []
    for line, (heading, (_, _, schedule)) in enumerate(zip(headings, given, strict=True)):
        checkpoint()
        columns = np.vstack([schedule.rates, estimates.rates[:, line, records.cells_of(line)]])
        gaps = say_estimated(schedule, columns[1])
        own = [notice for notice in schedule.notices if notice.code not in unsaid]
        if line in reasons:
            own.append(Notice(Code.RECORD_TO_CHECK, reasons[line]))
        if not (line in reasons and schedule.is_blank):
            own += gaps
        if estimates.suspicion.steps[line]:
            message = "The rates change suddenly in this year and stay so. The change was kept."
            own.append(Notice(Code.LASTING_CHANGE, message))
        # A sum over some of the ages is no observed total.
        is_whole = all(notice.severity == "note" for notice in gaps)
        indicators = [
            Indicator(
                name, value, error, None, lower, upper, False, False, seen if is_whole else None
            )
            for name, (value, lower, upper, error, seen) in zip(
                ("tfr", "mean_age"), figures[line], strict=True
            )
        ]
        results.append(
            Smoothed.model_construct(
                **heading._asdict(),
                age_definition=schedule.groups.age_definition,
                rows=cast(list[SmoothedRow], _Rows(schedule.groups, columns)),
                indicators=indicators,
                warnings=warnings_of(own),
            )
        )
    return results, doubts, notices


def _say_totals(keys: list[list[common.Key]]) -> Notice:
    first, *others = dict.fromkeys(map(named, keys))
    what = f"and {len(others):,} more are totals" if others else "is a total"
    message = f"'{first}' {what} of other areas. Totals are smoothed apart, so no one counts twice."
    return Notice(Code.WHOLE_AMONG_REGIONS, message)
