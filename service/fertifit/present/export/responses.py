"""Takes each kind of response apart into flat tables."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import singledispatch
from typing import Any

from pydantic import BaseModel

from fertifit.core.curves import EMPIRICAL_PRIOR
from fertifit.core.notices import Code, Notice
from fertifit.operations.project_regions import OF_MANY_REGIONS
from fertifit.operations.wire.convert import warnings_of
from fertifit.present.export.parts import Cell, LazyRows, Part, Record, scalar_fields, scalars
from fertifit_schemas import common
from fertifit_schemas.common import Row
from fertifit_schemas.compare import CompareResponse
from fertifit_schemas.complete_cohorts import CompleteCohortsResponse
from fertifit_schemas.fit import BatchItem, FitBatchResponse
from fertifit_schemas.fit_result import Component, FitResult, Indicator
from fertifit_schemas.models import ModelsResponse
from fertifit_schemas.project_births import (
    ProjectBirthsResponse,
    ProjectedYear,
    ScenarioResult,
)
from fertifit_schemas.project_regions import ProjectRegionsResponse
from fertifit_schemas.read_table import ReadTableResponse
from fertifit_schemas.smooth import SmoothResponse
from fertifit_schemas.split_batch import SplitBatchItem, SplitBatchResponse

Responses = BaseModel | Sequence[BaseModel]
IDENTITY = ("label", "year", "cohort", "birth_order", "model")


def _identity(item: Any) -> Record:
    return {name: value for name, value in scalars(item).items() if name in IDENTITY}


def _component_tables(components: list[Component] | None) -> dict[str, Sequence[Any]]:
    numbered = list(enumerate(components or (), 1))
    return {
        "components": [{"component": n, **scalars(each)} for n, each in numbered],
        "component_rates": [
            {"component": n, **scalars(row)} for n, each in numbered for row in each.rows
        ],
    }


def _parameter_values(fit: FitResult) -> Record:
    return {parameter.name: parameter.value for parameter in fit.parameters}


def _indicator_values(indicators: list[Indicator]) -> Record:
    values: Record = {}
    for indicator in indicators:
        values[indicator.name] = indicator.value
        if indicator.name in ("tfr", "mean_age"):
            for column in ("observed", "lower", "upper", "observed_lower", "observed_upper"):
                values[f"{indicator.name}_{column}"] = getattr(indicator, column)
    return values


def _fit_part(fit: FitResult, first: Record | None = None) -> Part:
    summary = scalars(fit) | _indicator_values(fit.indicators)
    summary |= scalars(fit.diagnostics)
    if fit.bootstrap:
        summary |= {f"bootstrap_{name}": value for name, value in scalars(fit.bootstrap).items()}
    # The parameters of smoothed rates are a log rate for every age, which is no summary.
    if fit.model != EMPIRICAL_PRIOR.name:
        summary |= _parameter_values(fit)
    tables: dict[str, Sequence[Any]] = {
        "rates": fit.rows,
        "summary": [summary],
        "parameters": fit.parameters,
        "derived_parameters": fit.derived_parameters,
        "indicators": fit.indicators,
        **_component_tables(fit.components),
        "covariance": fit.covariance or (),
    }
    return Part((first or {}) | _identity(fit), tables, fit.warnings, own=fit.keys)


def _failure(keys: Record, code: Code, message: str, own: Sequence[common.Key]) -> Part:
    """A part with no figures, only the reason why it has none."""
    return Part(keys, notices=warnings_of([Notice(code, message)]), failed=True, own=own)


def parts_in(response: Responses) -> list[Part]:
    """The parts of a response, or of several, in order."""
    responses = [response] if isinstance(response, BaseModel) else response
    return [part for each in responses for part in parts_of(each)]


@singledispatch
def parts_of(response: BaseModel) -> Iterator[Part]:
    """The first table of the first part that has any is the response's main table.

    By default each list of objects is a table, with `rows` as the main one.
    """
    yield _plain_part(response)


def _plain_part(response: BaseModel) -> Part:
    tables: dict[str, Sequence[Any]] = {}
    for name, value in sorted(response, key=lambda pair: pair[0] != "rows"):
        if name == "components":
            tables |= _component_tables(value)
        elif isinstance(value, BaseModel):
            tables[name] = [value]
        elif isinstance(value, list) and name not in ("warnings", "keys"):
            tables["rates" if name == "rows" else name] = value
    tables["summary"] = [response]
    notices, own = getattr(response, "warnings", ()), getattr(response, "keys", ())
    return Part(_identity(response), tables, notices, own=own)


@parts_of.register
def _fit(response: FitResult) -> Iterator[Part]:
    yield _fit_part(response)


@parts_of.register
def _item(item: BatchItem | SplitBatchItem) -> Iterator[Part]:
    if item.error:
        keys = dict.fromkeys(IDENTITY) | {"label": item.label}
        yield _failure(keys, Code.NOT_FITTED, item.error.detail, item.keys)
    elif result := item.fit if isinstance(item, BatchItem) else item.split:
        yield from parts_of(result)


@parts_of.register
def _batch(response: FitBatchResponse | SplitBatchResponse) -> Iterator[Part]:
    # An item has one part. `StoredItems` have theirs ready.
    parts = getattr(response.results, "parts", None) or parts_in(response.results)
    for number, part in enumerate(parts, 1):
        yield replace(part, keys={"schedule": number} | part.keys)
    # Each failure has a row of its own, so their count would only mark a sound schedule.
    yield Part({}, notices=[n for n in response.warnings if n.code != Code.SCHEDULES_FAILED.text])


@parts_of.register
def _comparison(response: CompareResponse) -> Iterator[Part]:
    for rank, fit in enumerate(response.ranking, 1):
        part = _fit_part(fit, {"rank": rank})
        tables = dict(part.tables)
        (summary,) = tables.pop("summary")
        verdict = {
            "recommended": fit.model == response.recommended,
            "criterion": response.criterion,
        }
        formula = {"best_parametric": fit.model == response.best_parametric}
        ranking = [verdict | formula | summary | _parameter_values(fit)]
        yield replace(part, tables={"ranking": ranking, **tables})
    own = response.ranking[0].keys
    for skipped in response.skipped:
        keys = _identity(response.ranking[0]) | {"model": skipped.model}
        yield _failure(keys, Code.SKIPPED, skipped.reason, own)
    tables = {"verdict": [response], "early_hump": [response.early_hump]}
    yield Part({}, tables, response.warnings, own=own)


@parts_of.register
def _smoothing(response: SmoothResponse) -> Iterator[Part]:
    for number, result in enumerate(response.results, 1):
        figures = _indicator_values(result.indicators)
        summary = {name: v for name, v in figures.items() if "observed_" not in name}
        tables: dict[str, Sequence[Any]] = {"rates": result.rows, "summary": [summary]}
        yield Part(
            {"schedule": number} | _identity(result), tables, result.warnings, own=result.keys
        )
    for rank, doubt in enumerate(response.to_check, 1):
        result = response.results[doubt.index]
        keys = {"rank": rank, "schedule": doubt.index + 1} | _identity(result)
        yield Part(keys, {"to_check": [{"reason": doubt.reason}]}, own=result.keys)
    # Each doubtful record has its own warning, so their count would only mark a sound one.
    general = [n for n in response.warnings if n.code != Code.RECORD_TO_CHECK.text]
    columns = ("rank", "schedule", *_identity(response.results[0]), "reason")
    yield Part({}, notices=general, if_empty={"to_check": columns})


class _ByYear(LazyRows):
    """The `rows` or the `rates` of each year. There may be millions, so none is made early."""

    __slots__ = ("columns", "first", "name", "years")

    def __init__(self, years: Sequence[Any], name: str, **first: Cell) -> None:
        self.years, self.name, self.first = years, name, first
        self.columns = tuple(next(iter(self), ()))

    def __len__(self) -> int:
        return sum(len(getattr(year, self.name)) for year in self.years)

    def __iter__(self) -> Iterator[Record]:
        for year in self.years:
            for row in getattr(year, self.name):
                yield {**self.first, "year": year.year, **scalars(row)}

    def __getitem__(self, place: Any) -> Any:
        return list(self)[place]


def _year_tables(years: list[ProjectedYear], prefix: str = "") -> dict[str, Sequence[Any]]:
    return {
        f"{prefix}years": years,
        f"{prefix}births_by_age": _ByYear(years, "rows"),
        f"{prefix}rates": _ByYear(years, "rates"),
    }


def _scenario_part(projection: ProjectBirthsResponse | ScenarioResult, name: str | None) -> Part:
    tables = _year_tables(projection.years) | {"intervals": [projection.intervals]}
    return Part({"scenario": name}, tables, projection.warnings)


@parts_of.register
def _regions(response: ProjectRegionsResponse) -> Iterator[Part]:
    """The total has tables of its own, so that the rows of the regions' add up."""
    shown = response.by_scenario()
    for name, each in shown.items():
        for region in each.regions:
            said = region.warnings if name == next(iter(shown)) else ()
            keys: Record = {"scenario": name, "label": region.label}
            yield Part(keys, _year_tables(region.years), said, own=region.keys)
        tables = _year_tables(each.total.years, "total_") | {"intervals": [each.intervals]}
        yield Part({"scenario": name}, tables, each.warnings if each is not response else ())
    repeated = shown[response.scenario]
    general = [n for n in response.warnings if repeated is response or n not in repeated.warnings]
    said_elsewhere = {Code.YEARS_FROM_SCENARIO.text} | {
        notice.code for region in response.regions for notice in region.warnings
    }.intersection(code.text for code in OF_MANY_REGIONS)
    general = [notice for notice in general if notice.code not in said_elsewhere]
    yield Part({}, {"observed": response.observed}, general)


@parts_of.register
def _projection(response: ProjectBirthsResponse) -> Iterator[Part]:
    others = (key for key in response.population_keys if key not in response.keys)
    own = [*response.keys, *(common.Key(f"women_{key.name}", key.value) for key in others)]
    repeated = next((each for each in response.scenarios if each.name == response.scenario), None)
    if repeated is None:
        yield replace(_scenario_part(response, response.scenario), own=own)
    for scenario in response.scenarios:
        yield replace(_scenario_part(scenario, scenario.name), own=own)
    tables: dict[str, Sequence[Any]] = {"summary": [response], "observed": response.observed}
    if response.backtest:
        tables |= {"backtest": [response.backtest], "backtest_years": response.backtest.years}
    general = [n for n in response.warnings if n not in repeated.warnings] if repeated else []
    # In a table nothing is repeated, so nothing need be said of it.
    yield Part({}, tables, [n for n in general if n.code != Code.YEARS_FROM_SCENARIO.text], own=own)
    for each in response.trajectories:
        tables = {
            "trajectories": [{"trajectory": each.number, **scalars(year)} for year in each.years],
            "trajectory_rates": _ByYear(each.years, "rates", trajectory=each.number),
        }
        yield Part({"scenario": response.scenario}, tables, own=own)


@parts_of.register
def _cohorts(response: CompleteCohortsResponse) -> Iterator[Part]:
    tables: dict[str, Sequence[Any]]
    for cohort in response.cohorts:
        tables = {"cohorts": [cohort], "rates": cohort.rows}
        yield Part(_identity(cohort), tables, cohort.warnings, own=response.keys)
    tables = {"summary": [response], "intervals": [response.intervals]}
    yield Part({}, tables, response.warnings, own=response.keys)


@parts_of.register
def _table_read(response: ReadTableResponse) -> Iterator[Part]:
    # Rates are per woman once they are read, and most tables are by single years.
    spans = ("year_span", "cohort_span")
    idle = {"tfr", *(n for n in spans if all(getattr(s, n) == 1 for s in response.schedules))}
    for schedule, named in zip(response.schedules, response.schedule_keys, strict=True):
        own = {n: v for n, v in (_identity(schedule) | scalars(schedule)).items() if n not in idle}
        taken = {*own, *scalar_fields(Row)}
        keys = {key.name: key.value for key in named.keys if key.name.lower() not in taken}
        yield Part(
            own | keys, {"rows": schedule.rows}, own=[k for k in named.keys if k.name in keys]
        )
    reading = response.reading
    tables: dict[str, Sequence[Any]] = {
        "reading": [reading],
        "columns": reading.columns,
        "set_aside": reading.set_aside,
    }
    yield Part({}, tables, response.warnings)


@parts_of.register
def _catalogue(response: ModelsResponse) -> Iterator[Part]:
    for model in response.models:
        described = scalars(model) | {"estimators": " ".join(model.estimators)}
        del described["name"]
        yield Part({"model": model.name}, {"models": [described], "parameters": model.parameters})
    yield Part({}, {"estimators": response.estimators}, response.warnings)
