"""What an answer will take of a worker, told from its request before any work is done.

An answer is so many rows of a few kinds. Each takes bytes as an object and again as text, which
waits in /tmp, and in a container that is memory too. The costs here are rounded up from
`benchmarks.memory`, and tests/api/test_answer_size.py holds the counts to the answers' own.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import singledispatch
from typing import Any, NamedTuple

from fertifit.api.media_types import CSV, XLSX
from fertifit.core.curves import CURVES, EMPIRICAL_PRIOR
from fertifit.core.schedule import OLDEST_AGE
from fertifit.operations.wire.scenarios import variant_of
from fertifit_schemas.common import Key, Schedule
from fertifit_schemas.compare import CompareRequest
from fertifit_schemas.complete_cohorts import CompleteCohortsRequest
from fertifit_schemas.fit import FitBatchRequest, FitRequest
from fertifit_schemas.project_births import MOST_YEARS, AgeSpan, ProjectBirthsRequest
from fertifit_schemas.project_regions import ProjectRegionsRequest
from fertifit_schemas.read_table import ReadTableResponse
from fertifit_schemas.smooth import SmoothRequest
from fertifit_schemas.split import SplitRequest
from fertifit_schemas.split_batch import SplitBatchRequest

# The XML of one cell of a workbook, beside any text of the caller's in it.
CELL_BYTES = 65
# The length of a projection whose first year only its operation can tell.
USUAL_YEARS = 50


class Kind(NamedTuple):
    """A kind of row: its bytes, and its cells in a workbook beside the caller's keys."""

    bytes: int
    cells: int


RESULT, RECORD = Kind(6000, 120), Kind(3000, 30)
"""All that is said of a schedule beside its rows: of a fit or a split, and of any other."""
FITTED, PARAMETER, RATE = Kind(450, 15), Kind(250, 12), Kind(140, 6)
BOUNDED_RATE = Kind(270, 8)
YEAR, DRAWN_YEAR = Kind(2000, 14), Kind(550, 5)
WORKING_YEAR = Kind(5000, 0)
"""A region's arrays by single age, which are held for one scenario at a time."""


class Rows(NamedTuple):
    """Some rows of an answer. A table repeats the caller's `names` in each."""

    number: int
    kind: Kind
    names: Sequence[str] = ()


def answer_bytes(request: Any, media_type: str) -> int:
    """About as many as it takes to make the answer, and not far fewer."""
    total = 0
    for number, kind, names in rows_of(request):
        cells = kind.cells + len(names) if media_type == XLSX else 0
        copies = int(media_type in (CSV, XLSX))
        if kind in (RESULT, RECORD):
            # It has a dozen rows in tables, and /read-table names it three times in JSON.
            copies = 3 + 12 * copies
        text = sum(len(name.encode()) + 1 for name in names)
        total += number * (kind.bytes + cells * CELL_BYTES + copies * text)
    return total


@singledispatch
def rows_of(request: Any) -> Iterator[Rows]:
    """By default, as many as the request has."""
    schedule = getattr(request, "schedule", None)
    rows = schedule.rows if schedule else getattr(request, "rows", None) or range(OLDEST_AGE)
    yield from _result(schedule, Rows(3 * len(rows), FITTED))


def _names(label: str | None, keys: Sequence[Key]) -> list[str]:
    return [label or "", *(key.value for key in keys)]


def _result(schedule: Schedule | None, *rows: Rows, kind: Kind = RESULT) -> Iterator[Rows]:
    names = _names(schedule.label, schedule.keys) if schedule else []
    headers = [key.name for key in schedule.keys] if schedule else []
    yield Rows(1, kind, names + headers)
    yield from (each._replace(names=names) for each in rows)


def _schedules(request: Any) -> Sequence[Schedule]:
    return getattr(request, "schedules", None) or [request.schedule]


def _fit(schedule: Schedule, model: str | None) -> Iterator[Rows]:
    """A curve that is yet to be chosen counts as the default, which has the most parameters."""
    curve, rows = CURVES.get(model or "", EMPIRICAL_PRIOR), len(schedule.rows)
    count = len(curve.parameters)
    covariances = 0 if curve.penalty or curve.prior else count**2
    further = covariances + 2 * rows * bool(curve.mixture)
    return _result(schedule, Rows(rows, FITTED), Rows(count, PARAMETER), Rows(further, RATE))


@rows_of.register
def _fits(request: FitRequest | FitBatchRequest) -> Iterator[Rows]:
    for schedule in _schedules(request):
        yield from _fit(schedule, request.model)


@rows_of.register
def _comparison(request: CompareRequest) -> Iterator[Rows]:
    for model in set(request.models or CURVES):
        yield from _fit(request.schedule, model)


@rows_of.register
def _splits(request: SplitRequest | SplitBatchRequest) -> Iterator[Rows]:
    for schedule in _schedules(request):
        # Open groups are spread over further ages.
        yield from _result(schedule, Rows(len(_span([schedule])) + 15, BOUNDED_RATE))


@rows_of.register
def _smoothing(request: SmoothRequest) -> Iterator[Rows]:
    ages = len(_span(request.schedules))
    for schedule in request.schedules:
        # Missing ages get rows too, but the operation refuses more of those than were sent.
        covered = max(sum(row.width for row in schedule.rows), 1)
        rows = round(len(schedule.rows) * min(max(ages / covered, 1), 2))
        yield from _result(schedule, Rows(rows, BOUNDED_RATE), kind=RECORD)


@rows_of.register
def _reading(table: ReadTableResponse) -> Iterator[Rows]:
    """Only reading a file tells what it holds, so this is asked before the answer is written."""
    for schedule in table.schedules:
        yield from _result(schedule, Rows(len(schedule.rows), BOUNDED_RATE), kind=RECORD)
    for women in table.populations:
        yield Rows(len(women.rows), RATE, _names(women.label, women.keys))


@rows_of.register
def _cohorts(request: CompleteCohortsRequest) -> Iterator[Rows]:
    given = request.history or request.cohorts or []
    years = [each.year for each in given if request.history and each.year is not None]
    ages = max(len(_span(given)), 45)
    each = min(max(years) - min(years), MOST_YEARS) + ages if years else len(given)
    # The birth orders are added up, too.
    count = each * (len({schedule.birth_order for schedule in given}) + 1 if years else 2)
    names = _names(None, given[0].keys if given else ())
    yield from (Rows(count, YEAR, names), Rows(count * ages, BOUNDED_RATE, names))


@rows_of.register
def _projection(request: ProjectBirthsRequest) -> Iterator[Rows]:
    past = [request.base] if request.base else request.history or []
    sources = [*past, *_future_rates(request)]
    groups = _groups(sources)
    if request.model or not past:
        span = request.age_span or AgeSpan()
        groups = max(len(_span(sources)), int(span.end - span.start) + 2)
    keys = [*(sources[0].keys if sources else ()), *request.population_keys]
    names = _names(max(scenario_names(request), key=len, default=""), keys)
    years = projected_years(request)
    yield from _years(request, request.population or (), groups, names)
    if drawn := request.trajectories:
        yield Rows(drawn.count * years, DRAWN_YEAR, names)
        yield Rows(drawn.count * years * groups, RATE, names)


@rows_of.register
def _regions(request: ProjectRegionsRequest) -> Iterator[Rows]:
    past = [schedule for region in request.regions for schedule in region.history]
    groups, women = _groups([*past, *_future_rates(request)]), request.regions[0].population
    scenario = max(scenario_names(request), key=len, default="")
    of_one = list(_years(request, women, groups, [scenario]))
    yield from of_one
    for region in request.regions:
        own = _names(region.label, region.keys or region.history[0].keys)
        yield from (rows._replace(names=[scenario, *own]) for rows in of_one)
    yield Rows(len(request.regions) * projected_years(request), WORKING_YEAR)


def _years(request: Any, women: Sequence[Any], groups: int, names: list[str]) -> Iterator[Rows]:
    years = projected_years(request) * (1 + len(scenario_names(request)))
    of_women = max(Counter(row.year for row in women).values(), default=0)
    yield Rows(years, YEAR, names)
    yield Rows(years * (min(of_women, OLDEST_AGE + 1) + groups), BOUNDED_RATE, names)


def projected_years(request: Any) -> int:
    """Those of the women, and the further ones to `last_year`. 0 unless it is a projection."""
    first = getattr(request, "regions", [request])[0]
    years = {row.year for row in getattr(first, "population", None) or ()}
    if (last := getattr(request, "last_year", None)) is None:
        return len(years)
    past = getattr(first, "history", None) or [getattr(first, "base", None)]
    known = years or [each.year for each in past if each and each.year is not None]
    start = max(known) if known else min(_assumed_years(request), default=last - USUAL_YEARS) - 1
    # Past `MOST_YEARS` the operation refuses, in its own words.
    return len(years) + max(min(last - start, MOST_YEARS - len(years)), 0)


def _listed(request: Any, name: str) -> list[Any]:
    """The rows of this field, in the request and in its scenarios."""
    holders = (request, *(getattr(request, "scenarios", None) or ()))
    return [row for each in holders for row in getattr(each, name, None) or ()]


def _future_rates(request: Any) -> list[Schedule]:
    return _listed(request, "rates")


def _assumed_years(request: Any) -> Iterator[int]:
    yield from (
        row.year for row in _listed(request, "assumptions") + _future_rates(request) if row.year
    )
    yield from (row.cohort + 30 for row in _listed(request, "cohort_assumptions"))


def scenario_names(request: Any) -> set[str]:
    """Those that are projected beside the main one."""
    rows = _listed(request, "assumptions") + _listed(request, "cohort_assumptions")
    names = {row.scenario for row in rows} | {*map(variant_of, _future_rates(request))}
    return {
        *filter(None, names),
        *(each.name for each in getattr(request, "scenarios", None) or ()),
    }


def _spans(schedules: Sequence[Schedule]) -> list[range]:
    # Clipped, so that absurd ages get the operation's own error and not that of a limit.
    groups = {(row.age, row.width) for schedule in schedules for row in schedule.rows}
    return [range(max(age, 0), min(age + width, OLDEST_AGE + 1)) for age, width in groups]


def _span(schedules: Sequence[Schedule]) -> range:
    """The single ages from the youngest to the oldest."""
    spans = _spans(schedules) or [range(0)]
    return range(min(span.start for span in spans), max(span.stop for span in spans))


def _groups(schedules: Sequence[Schedule]) -> int:
    """The most age groups that a projection from these has. It fills a gap with single ages."""
    spans = _spans(schedules)
    edges = {edge for span in spans for edge in (span.start, span.stop)}
    is_tidy = len(edges) == len(spans) + 1 and sum(map(len, spans)) == len(_span(schedules))
    return len(spans) if is_tidy else len(_span(schedules))
