"""A request's assumptions, sorted into those that all scenarios share and each one's own.

Variants are given in either of two ways: as `scenarios`, or as one table whose rows each name
theirs, in `scenario` or in a schedule's keys. Women and regions' own assumptions name theirs too.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple, Protocol, TypeVar

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError, located_at
from fertifit.core.notices import Notice
from fertifit.core.projection import History, Path, Scenario, all_births, history_of, paths_under
from fertifit.data import Given, Schedules
from fertifit.data.keys import names_variant, spelling
from fertifit.operations.wire.series import read_series
from fertifit_schemas import project_births as wire
from fertifit_schemas.common import Schedule

_Row = TypeVar("_Row")
_At = TypeVar("_At")
MAIN = "main"
# Years times projections. It bounds the answer, which can be far larger than the request. Set by
# judgement.
MOST_PROJECTED_YEARS = 2500


class Assumes(Protocol):
    """A request, or one of its scenarios. It may have `cohort_assumptions` or `parameters` too."""

    assumptions: list[wire.Assumption] | None
    rates: list[Schedule] | None
    total_births: list[wire.TotalBirths] | None
    long_run_tfr: float | None


class HasScenarios(Assumes, Protocol):
    scenarios: list[wire.Scenario] | None


class Variants(NamedTuple):
    """`are_from_rows` says that rows named some scenarios. `notices` are from reading `rates`."""

    shared: Scenario
    scenarios: list[Scenario]
    are_from_rows: bool
    notices: list[Notice]

    @property
    def rates(self) -> list[History]:
        """All the future rates that are given."""
        return [each.rates for each in (self.shared, *self.scenarios) if each.rates]

    @property
    def years(self) -> list[int]:
        """The years for which something is assumed; for a cohort, when it is 30."""
        every = (self.shared, *self.scenarios)
        return [
            *(row.year for each in every for row in each.by_year.values()),
            *(row.year for each in every for row in each.parameters.values()),
            *(row.cohort + 30 for each in every for row in each.by_cohort.values()),
            *(year for rates in self.rates for year in rates.years.tolist() if year),
        ]

    def check_size(self, years: int) -> None:
        if self.scenarios and years * (len(self.scenarios) + 1) > MOST_PROJECTED_YEARS:
            detail = (
                f"A request holds at most {MOST_PROJECTED_YEARS} years over all its projections."
            )
            raise InputError(f"{detail} Send fewer scenarios at a time.", "/scenarios")


def read_variants(
    request: HasScenarios,
    of_women: Sequence[str],
    of_regions: Iterable[str | None] = (),
    of_whole: Mapping[str, wire.Assumption] = {},
) -> Variants:
    """Scenarios come in the order of their first rows, and then those of `scenarios`.

    Each name in the rows `of_regions` is a scenario too. So is each variant `of_women`, if there is
    no other. `of_whole` are further assumptions, by their pointers.
    """
    notices: list[Notice] = []
    listed = {spelling(each.name) for each in request.scenarios or ()}
    further = [name for name in of_regions if name and spelling(name) not in listed]
    named = _sorted_out(request, "", notices, further, of_whole)
    if len(named) == 1 and not listed and of_women:
        named |= {name: Scenario(name, "", {}, is_of_rows=True) for name in of_women}
    shared, scenarios = named.pop(None), list(named.values())
    for place, given in enumerate(request.scenarios or ()):
        own = _sorted_out(given, f"/scenarios/{place}", notices)[None]
        if spelling(given.name) in (spelling(each.name) for each in scenarios):
            raise InputError("Give each scenario a name of its own.", f"{own.pointer}/name")
        scenarios.append(own._replace(name=given.name))
    if len(scenarios) > wire.MOST_SCENARIOS:
        detail = f"There are {len(scenarios)} scenarios. Send at most {wire.MOST_SCENARIOS}."
        raise InputError(detail, "/scenarios")
    name = MAIN
    while name in (spelling(each.name) for each in scenarios):
        name += " (no scenario)"
    return Variants(shared._replace(name=name), scenarios, bool(named), notices)


def own_paths(rows: Mapping[str, wire.Assumption], name: str, years: Array) -> Mapping[str, Path]:
    """What a region's rows, keyed by their pointers, assume in the scenario of this name."""
    found = _by_name(rows, lambda row: row.scenario, {spelling(name): name})
    own = Scenario(name, "", found[name], is_of_rows=True)
    return paths_under(Scenario("", "", found[None]), own, years)


def by_pointer(rows: Sequence[_Row] | None, pointer: str) -> dict[str, _Row]:
    return {f"{pointer}/{place}": row for place, row in enumerate(rows or ())}


def _sorted_out(
    given: Assumes,
    pointer: str,
    notices: list[Notice],
    further: Sequence[str] = (),
    assumed: Mapping[str, wire.Assumption] = {},
) -> dict[str | None, Scenario]:
    """The rows of each scenario that they name, or that is `further` named. None has the rest."""
    names: dict[str, str] = {}
    is_scenario, named = bool(pointer), attrgetter("scenario")
    rows = {**by_pointer(given.assumptions, f"{pointer}/assumptions"), **assumed}
    by_year = _by_name(rows, named, names)
    cohorts = dict(enumerate(getattr(given, "cohort_assumptions", None) or ()))
    by_cohort = _by_name(cohorts, named, names)
    curves = _by_name(by_pointer(getattr(given, "parameters", None), "/parameters"), named, names)
    schedules = dict(enumerate(Schedules.of(given.rates)))
    rates = _by_name(schedules, (lambda _: None) if is_scenario else variant_of, names)
    others = _by_name(dict(enumerate(further)), str, names)
    if is_scenario and (by_year.keys() | by_cohort.keys()) - {None}:
        raise InputError(
            "These rows are in a scenario already. Leave out their `scenario`.", pointer
        )
    found = {
        name: Scenario(
            name or "",
            pointer,
            by_year[name],
            _with_shared(by_cohort, name, lambda row: (row.cohort, row.birth_order)),
            _with_shared(curves, name, lambda row: (row.year, row.name)),
            _future_rates(
                _with_shared(rates, name, lambda each: each.year), f"{pointer}/rates", notices
            ),
            is_of_rows=name is not None,
        )
        for name in dict.fromkeys([None, *by_year, *by_cohort, *curves, *rates, *others])
    }
    found[None] = found[None]._replace(births=given.total_births or (), long_run=given.long_run_tfr)
    return found


def _by_name(
    rows: Mapping[_At, _Row], name_of: Callable[[_Row], str | None], names: dict[str, str]
) -> defaultdict[str | None, dict[_At, _Row]]:
    """`low` and `Low` are one scenario. `names` keeps the way in which each was first written."""
    groups: defaultdict[str | None, dict[_At, _Row]] = defaultdict(dict)
    for place, row in rows.items():
        name = (name_of(row) or "").strip()
        groups[names.setdefault(spelling(name), name) or None][place] = row
    return groups


def _with_shared(
    rows: Mapping[str | None, dict[_At, _Row]], name: str | None, time_of: Callable[[_Row], object]
) -> dict[_At, _Row]:
    """A scenario's rows, if it has any, and those without a scenario for its other times."""
    own = rows[name]
    times = set(map(time_of, own.values()))
    # A schedule without a year stands for all years.
    shared = {} if not own or None in times else rows[None]
    return {n: row for n, row in shared.items() if time_of(row) not in {None, *times}} | own


def variant_of(schedule: Given) -> str | None:
    """The scenario that a key of future rates names, if any does."""
    return next((key.value for key in schedule.keys if names_variant(key.name)), None)


def _future_rates(
    given: Mapping[int, Given], pointer: str, notices: list[Notice]
) -> History | None:
    if not given:
        return None
    if len(given) == 1:
        # A lone schedule needs no year: from year 0 on, it holds for all.
        given = {n: replace(s, year=s.year or 0) for n, s in given.items()}
    series, of_reading = read_series(given, pointer, "year")
    with located_at(pointer):
        schedules, of_orders = all_births(series)
    notices += of_reading + of_orders
    return history_of(schedules)
