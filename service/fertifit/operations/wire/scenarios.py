"""A request's assumptions, sorted into those that all scenarios share and each one's own.

Variants are given in either of two ways: as `scenarios`, or as one table whose rows each name
theirs, in `scenario` or in a schedule's keys.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, Protocol, TypeVar

from fertifit.core.errors import InputError, located_at
from fertifit.core.notices import Notice
from fertifit.core.projection import History, Scenario, all_births, history_of
from fertifit.data import Given, Schedules
from fertifit.data.keys import names_variant
from fertifit.operations.wire.series import read_series
from fertifit.vocabulary import fold
from fertifit_schemas import project_births as wire
from fertifit_schemas.common import Schedule

_Row = TypeVar("_Row")
MAIN = "main"
# Years times projections. It bounds the answer, which can be far larger than the request. Set by
# judgement.
MOST_PROJECTED_YEARS = 2500


class Assumes(Protocol):
    """A request, or one of its scenarios. It may have `cohort_assumptions` too."""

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
            *(row.cohort + 30 for each in every for row in each.by_cohort.values()),
            *(year for rates in self.rates for year in rates.years.tolist() if year),
        ]

    def check_size(self, years: int) -> None:
        if self.scenarios and years * (len(self.scenarios) + 1) > MOST_PROJECTED_YEARS:
            detail = (
                f"A request holds at most {MOST_PROJECTED_YEARS} years over all its projections."
            )
            raise InputError(f"{detail} Send fewer scenarios at a time.", "/scenarios")


def read_variants(request: HasScenarios) -> Variants:
    """Scenarios come in the order of their first rows, and then those of `scenarios`."""
    notices: list[Notice] = []
    named = _sorted_out(request, "", notices)
    shared, scenarios = named.pop(None), list(named.values())
    for place, given in enumerate(request.scenarios or ()):
        own = _sorted_out(given, f"/scenarios/{place}", notices, has_variants=False)[None]
        if _spelling(given.name) in (_spelling(each.name) for each in scenarios):
            raise InputError("Give each scenario a name of its own.", f"{own.pointer}/name")
        scenarios.append(own._replace(name=given.name))
    if len(scenarios) > wire.MOST_SCENARIOS:
        detail = f"There are {len(scenarios)} scenarios. Send at most {wire.MOST_SCENARIOS}."
        raise InputError(detail, "/scenarios")
    name = MAIN
    while name in (_spelling(each.name) for each in scenarios):
        name += " (no scenario)"
    return Variants(shared._replace(name=name), scenarios, bool(named), notices)


def _sorted_out(
    given: Assumes, pointer: str, notices: list[Notice], has_variants: bool = True
) -> dict[str | None, Scenario]:
    """The rows of each scenario that they name. None has the rest."""
    names: dict[str, str] = {}
    by_year = _by_name(given.assumptions, lambda row: row.scenario, names)
    by_cohort = _by_name(getattr(given, "cohort_assumptions", None), lambda r: r.scenario, names)
    rates = _by_name(
        Schedules.of(given.rates), variant_of if has_variants else lambda _: None, names
    )
    if not has_variants and (by_year.keys() | by_cohort.keys()) - {None}:
        raise InputError(
            "These rows are in a scenario already. Leave out their `scenario`.", pointer
        )
    found = {
        name: Scenario(
            name or "",
            pointer,
            by_year[name],
            _with_shared(by_cohort, name, lambda row: (row.cohort, row.birth_order)),
            _future_rates(
                _with_shared(rates, name, lambda each: each.year), f"{pointer}/rates", notices
            ),
            is_of_rows=name is not None,
        )
        for name in dict.fromkeys([None, *by_year, *by_cohort, *rates])
    }
    found[None] = found[None]._replace(births=given.total_births or (), long_run=given.long_run_tfr)
    return found


def _by_name(
    rows: Sequence[_Row] | None, name_of: Callable[[_Row], str | None], names: dict[str, str]
) -> defaultdict[str | None, dict[int, _Row]]:
    """`low` and `Low` are one scenario. `names` keeps the way in which each was first written."""
    groups: defaultdict[str | None, dict[int, _Row]] = defaultdict(dict)
    for place, row in enumerate(rows or ()):
        name = (name_of(row) or "").strip()
        groups[names.setdefault(_spelling(name), name) or None][place] = row
    return groups


def _spelling(name: str) -> str:
    return fold(name).rstrip(".")


def _with_shared(
    rows: Mapping[str | None, dict[int, _Row]], name: str | None, time_of: Callable[[_Row], object]
) -> dict[int, _Row]:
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
