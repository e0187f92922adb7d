"""Which tables each kind of result has. The first is its main one."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from pydantic import BaseModel

from fertifit.core.curves import EMPIRICAL_PRIOR
from fertifit.core.notices import OF_MANY_REGIONS, Code, Notice
from fertifit.data import Nested, Result, Table, Values, as_cells, shapes_of, warnings_of
from fertifit.data.schedules import BIRTHS_LOWER, ROW
from fertifit.present.tables.parts import IDENTITY, OVERVIEW, Outline, Part, Record, Rows
from fertifit_schemas import common

Results = Result | BaseModel | Sequence[Result | BaseModel]
Tables = dict[str, Rows]

_SUMMED_UP = ("tfr", "mean_age")
_BOUNDS = ("observed", "lower", "upper", "observed_lower", "observed_upper")
# The columns of an overview.
_FITTED = ("tfr_observed", "tfr", "tfr_lower", "tfr_upper", "mean_age_observed", "mean_age")
_RANKED = ("recommended", "score", "tfr_observed", "tfr", "mean_age_observed", "mean_age")
_PROJECTED = ("year", "births", "lower", "upper", "tfr", "mean_age")
_COMPLETED = ("completed_fertility", "lower", "upper", "observed_fertility", "last_observed_age")


def outline_of(results: Results) -> Outline:
    """The parts and tables of a result, or of several of one kind."""
    outline = Outline()
    for result in map(Result.of, results if isinstance(results, Sequence) else [results]):
        _LAYOUTS.get(result.schema.__name__, _plain)(outline, result, Rows.of(result.as_table()))
        if (about := getattr(result, "about", None)) and about not in outline.abouts:
            outline.abouts.append(about)
        outline.age_definitions |= _age_definitions(result.as_table())
        if "prepared" in result.as_table().columns:
            cells = Rows.of(result.as_table()["prepared"].items)
            shown = cells.only(*(name for name in cells.columns if name != "index"))
            parts = [
                part._replace(keys={"schedule": number + 1} | part.keys)
                for part, number in zip(cells.parts(), cells["index"].tolist(), strict=True)
            ]
            outline.add(parts, prepared=shown)
            outline.if_asked["prepared"] = shown
    return outline


def _age_definitions(table: Table) -> set[str]:
    """Its own, or else those of the results within it."""
    if "age_definition" in table.columns:
        return set(filter(None, table["age_definition"].tolist()))
    inner = (column.items for column in table.columns.values() if type(column) is Nested)
    return set().union(*(_age_definitions(each) for each in inner if len(each)))


def by_scenario(regions: Any) -> dict[str | None, Any]:
    """Each regional projection by name: this one, unless it repeats a scenario, and those."""
    named = {each.name: each for each in regions.scenarios}
    return named if regions.scenario in named else {regions.scenario: regions} | named


def _plain(outline: Outline, _: Result, whole: Rows) -> None:
    """The items of a list that have `keys` are parts, so that their own lists repeat those."""
    tables = _plain_tables(whole)
    for name in [name for name in tables if name in whole.table.columns]:
        if "keys" in (items := whole.table[name].items).columns:
            rows = Rows.of(items)
            inner = {n: own for n, own in _plain_tables(rows).items() if n != "summary"}
            outline.add(rows.parts(), **inner | {name: rows, OVERVIEW: rows})
            tables = {n: own for n, own in tables.items() if n not in (name, OVERVIEW)}
    outline.add(whole.parts(), **tables)


def _plain_tables(rows: Rows) -> Tables:
    """By default each field that holds objects is a table, and `rows` is the main one, `rates`."""
    tables: Tables = {}
    for name in sorted(rows.table.columns, key=lambda name: name != "rows"):
        if name == "components":
            tables |= _component_tables(rows)
        elif type(rows.table[name]) is Nested and name != "prepared":
            tables["rates" if name == "rows" else name] = rows.within(name)
    figures = _indicators(rows) if "indicators" in tables else {}
    return tables | {"summary": rows, OVERVIEW: rows.adding(figures).only(*_FITTED)}


def _component_tables(rows: Rows) -> Tables:
    components = rows.within("components")
    numbers = 1 + np.arange(len(components.owners))
    numbers -= np.searchsorted(components.owners, components.owners)
    return {
        "components": components.after(component=numbers),
        "component_rates": components.within("rows", component=numbers),
    }


def _by_name(rows: Rows, field: str, *columns: str) -> dict[str, Values]:
    """For each name among the estimates in this field, their `columns`, as (columns, rows)."""
    estimates, parents = rows.table[field].items, rows.table[field].owners
    numbers: dict[str, int] = {}
    codes = [numbers.setdefault(name, len(numbers)) for name in estimates["name"].tolist()]
    wide = np.full((len(numbers), len(columns), len(rows.owners)), np.nan)
    wide[codes, :, parents] = np.column_stack([estimates[column] for column in columns])
    return dict(zip(numbers, wide, strict=True))


def _indicators(rows: Rows, bounds: Sequence[str] = _BOUNDS) -> dict[str, Values]:
    columns = {}
    for name, (values, *others) in _by_name(rows, "indicators", "value", *bounds).items():
        columns[name] = values
        if name in _SUMMED_UP:
            columns |= {f"{name}_{bound}": own for bound, own in zip(bounds, others, strict=True)}
    return columns


def _fit_tables(fits: Rows, every_curve: bool = False) -> Tables:
    summary = {**fits.columns, **_indicators(fits), **fits.within("diagnostics").columns}
    if len((bootstrap := fits.within("bootstrap")).owners):
        summary |= {f"bootstrap_{name}": values for name, values in bootstrap.columns.items()}
    # The parameters of smoothed rates are a log rate for every age, which is no summary.
    if every_curve or (fits["model"] != EMPIRICAL_PRIOR.name).any():
        for name, (values,) in _by_name(fits, "parameters", "value").items():
            summary[name] = np.where(np.isnan(values), summary.get(name, values), values)
    lists = ("parameters", "derived_parameters", "indicators")
    return {
        "rates": fits.within("rows"),
        "summary": fits.adding(summary),
        **{name: fits.within(name) for name in lists},
        **_component_tables(fits),
        "covariance": fits.within("covariance"),
        OVERVIEW: fits.adding(summary).only(*_FITTED),
    }


def _fit(outline: Outline, _: Result, fit: Rows) -> None:
    outline.add(fit.parts(), **_fit_tables(fit))


def _failure(keys: Record, code: Code, message: str, own: Sequence[common.Key]) -> Part:
    return Part(keys, warnings_of([Notice(code, message)]), own, failed=True)


def _numbered(name: str, parts: Sequence[Part]) -> list[Part]:
    return [part._replace(keys={name: n} | part.keys) for n, part in enumerate(parts, 1)]


def _without(notices: Sequence[common.Notice], *codes: Code) -> list[common.Notice]:
    return [notice for notice in notices if all(notice.code != code.text for code in codes)]


def _batch(outline: Outline, batch: Result, whole: Rows) -> None:
    items = Rows.of(whole.table["results"].items)
    is_fit = "fit" in items.table.columns
    results = items.within("fit" if is_fit else "split")
    sound, blank = iter(results.parts()), dict.fromkeys(IDENTITY)
    parts = [
        _failure(blank | {"label": label}, Code.NOT_FITTED, error.detail, own)
        if error
        else next(sound)
        for label, own, error in zip(
            items["label"], items.table["keys"], items.table["error"], strict=True
        )
    ]
    outline.add(_numbered("schedule", parts), **(_fit_tables if is_fit else _plain_tables)(results))
    # Each failure has a row of its own, so their count would only mark a sound schedule.
    outline.add([Part({}, _without(batch.warnings, Code.SCHEDULES_FAILED))])


def _comparison(outline: Outline, verdict: Result, whole: Rows) -> None:
    fits = Rows.of(whole.table["ranking"].items)
    tables, parts = _fit_tables(fits, every_curve=True), fits.parts()
    ranking = tables.pop("summary").after(
        recommended=fits["model"] == verdict.recommended,
        criterion=np.array(verdict.criterion, dtype=object),
        best_parametric=fits["model"] == verdict.best_parametric,
    )
    tables[OVERVIEW] = ranking.only(*_RANKED)
    outline.add(_numbered("rank", parts), ranking=ranking, **tables)
    keys, own = parts[0].keys, parts[0].own
    outline.add(
        [_failure(keys | {"model": s.model}, Code.SKIPPED, s.reason, own) for s in verdict.skipped]
    )
    hump = whole.within("early_hump")
    outline.add([Part({}, verdict.warnings, own)], verdict=whole, early_hump=hump)


def _smoothing(outline: Outline, smoothing: Result, whole: Rows) -> None:
    results, doubts = (Rows.of(whole.table[name].items) for name in ("results", "to_check"))
    parts = _numbered("schedule", results.parts())
    summary = Rows(_indicators(results, _BOUNDS[:3]), results.owners)
    overview = summary.only(*_FITTED)
    outline.add(parts, rates=results.within("rows"), summary=summary, overview=overview)
    places = doubts["index"]
    named = {name: results[name][places] for name in IDENTITY if name in results.columns}
    to_check = doubts.only("reason").after(rank=doubts.owners + 1, schedule=places + 1, **named)
    outline.add(
        _numbered("rank", [parts[place]._replace(notices=()) for place in places]),
        to_check=replace(to_check, is_always_shown=True),
    )
    # Each doubtful record has its own warning, so their count would only mark a sound one.
    outline.add([Part({}, _without(smoothing.warnings, Code.RECORD_TO_CHECK))])


def _census(outline: Outline, census: Result, whole: Rows) -> None:
    results = Rows.of(whole.table["results"].items)
    parts = [
        _failure(part.keys, Code.NOT_FITTED, error.detail, part.own) if error else part
        for part, error in zip(results.parts(), results.table["error"], strict=True)
    ]
    sound = np.flatnonzero([not part.failed for part in parts])
    summary = Rows(results.table.take(sound).columns, sound).only(*results.columns)
    if census.method == "pf_ratio":
        summary = summary.only(*(name for name in summary.columns if name not in ("alpha", "beta")))
    outline.add(
        _numbered("schedule", parts),
        rates=results.within("rows"),
        summary=summary.adding({"method": as_cells([census.method] * len(sound))}),
        ratios=results.within("ratios"),
        overview=summary.only(*_FITTED),
    )
    outline.add([Part({}, _without(census.warnings, Code.SCHEDULES_FAILED))])


def _year_tables(holders: Rows, prefix: str = "") -> Tables:
    years, periods = holders.within("years"), holders.within("periods")
    return {
        f"{prefix}years": years,
        f"{prefix}births_by_age": years.within("rows", year=years["year"]),
        f"{prefix}rates": years.within("rates", year=years["year"]),
        f"{prefix}parameters": years.within("parameters", year=years["year"]),
        f"{prefix}periods": periods,
        f"{prefix}period_rates": periods.within(
            "rates", **periods.only("year", "year_span").columns
        ),
    } | ({} if prefix else {OVERVIEW: years.only(*_PROJECTED)})


def _regions(outline: Outline, result: Result, whole: Rows) -> None:
    """The total has tables of its own, so that the rows of the regions' add up."""
    shown = by_scenario(result)
    for number, (name, each) in enumerate(shown.items()):
        own = Rows.of(each.as_table())
        regions = Rows.of(own.table["regions"].items)
        parts = [
            Part({"scenario": name} | keys, () if number else said, theirs)
            for keys, said, theirs, _ in regions.parts()
        ]
        outline.add(parts, **_year_tables(regions))
        outline.add(
            [Part({"scenario": name}, () if each is result else each.warnings)],
            **_year_tables(own.within("total"), "total_"),
            intervals=own.within("intervals"),
        )
    repeated = shown[result.scenario]
    general = [n for n in result.warnings if repeated is result or n not in repeated.warnings]
    of_regions = {notice.code for region in result.regions for notice in region.warnings}
    elsewhere = (code for code in OF_MANY_REGIONS if code.text in of_regions)
    general = _without(general, Code.YEARS_FROM_SCENARIO, *elsewhere)
    outline.add([Part({}, general)], observed=whole.within("observed"))


def _projection(outline: Outline, result: Result, whole: Rows) -> None:
    others = (key for key in result.population_keys if key not in result.keys)
    own = [*result.keys, *(common.Key(f"women_{key.name}", key.value) for key in others)]
    repeated = next((each for each in result.scenarios if each.name == result.scenario), None)
    shown = [(each.name, each) for each in result.scenarios]
    for name, each in shown if repeated else [(result.scenario, result), *shown]:
        rows, part = Rows.of(each.as_table()), Part({"scenario": name}, each.warnings, own)
        outline.add([part], **_year_tables(rows), intervals=rows.within("intervals"))
    general = [n for n in result.warnings if n not in repeated.warnings] if repeated else []
    backtest = whole.within("backtest")
    outline.add(
        # In a table nothing is repeated, so nothing need be said of it.
        [Part({}, _without(general, Code.YEARS_FROM_SCENARIO), own)],
        summary=whole,
        observed=whole.within("observed"),
        backtest=backtest,
        backtest_years=backtest.within("years"),
    )
    drawn = Rows.of(whole.table["trajectories"].items)
    years = drawn.within("years", trajectory=drawn["number"])
    outline.add(
        [Part({"scenario": result.scenario}, (), own)] * len(drawn.owners),
        trajectories=years,
        trajectory_rates=years.within("rates", **years.only("trajectory", "year").columns),
    )


def _cohorts(outline: Outline, result: Result, whole: Rows) -> None:
    cohorts = Rows.of(whole.table["cohorts"].items)
    outline.add(
        [part._replace(own=result.keys) for part in cohorts.parts("cohort", "birth_order")],
        cohorts=cohorts,
        rates=cohorts.within("rows"),
        overview=cohorts.only(*_COMPLETED, "mean_age"),
    )
    part = Part({}, result.warnings, result.keys)
    outline.add([part], summary=whole, intervals=whole.within("intervals"))


def _marital_fit(outline: Outline, _: Result, whole: Rows) -> None:
    tables = _plain_tables(whole)
    levels = tables["levels"].adding({"level": tables["levels"]["value"]})
    outline.add(
        whole.parts(), **tables | {OVERVIEW: levels.only("year", "level", "lower", "upper")}
    )


def _table_read(outline: Outline, result: Result, whole: Rows) -> None:
    schedules = Rows.of(whole.table["schedules"].items)
    # Rates are per woman once they are read, and most tables are by single years.
    idle = {"tfr", *(n for n in ("year_span", "cohort_span") if (schedules[n] == 1).all())}
    rows, reading = schedules.within("rows"), whole.within("reading")
    rare = (schedules, "births_age_unknown"), *((rows, name) for name in ROW[BIRTHS_LOWER:])
    idle |= {name for table, name in rare if np.isnan(table[name]).all()}
    idle |= set() if schedules["keep_heaping"].any() else {"keep_heaping"}
    rows = rows.only(*(name for name in rows.columns if name not in idle))
    names = [n for n in dict.fromkeys([*IDENTITY[:-1], *schedules.columns]) if n not in idle]
    taken, parts = {*names, *shapes_of(common.Row)}, []
    named = whole.table["schedule_keys"].items["keys"]
    for part, keys in zip(schedules.parts(*names), named, strict=True):
        own = [key for key in keys if key.name.lower() not in taken]
        parts.append(Part(part.keys | {key.name: key.value for key in own}, (), own))
    outline.add(parts, rows=rows, overview=_extents(rows))
    lists = {name: reading.within(name) for name in ("columns", "set_aside")}
    outline.add([Part({}, result.warnings)], reading=reading, **lists)


def _extents(rows: Rows) -> Rows:
    """The first and last age of each schedule as read, and its total fertility if it has rates."""
    owners, starts, counts = np.unique(rows.owners, return_index=True, return_counts=True)
    with np.errstate(all="ignore"):
        rates = np.where(np.isnan(rows["rate"]), rows["births"] / rows["exposure"], rows["rate"])
    known = np.isfinite(rates)
    total = np.bincount(rows.owners, np.where(known, rates, 0) * rows["width"])[owners]
    columns = {
        "first_age": np.minimum.reduceat(rows["age"], starts),
        "last_age": np.maximum.reduceat(rows["age"] + rows["width"] - 1, starts),
        "rows": counts,
        "tfr": np.where(np.logical_or.reduceat(known, starts), total, np.nan),
    }
    return Rows(columns, owners)


def _catalogue(outline: Outline, result: Result, whole: Rows) -> None:
    models = Rows.of(whole.table["models"].items)
    described = models.only(*(name for name in models.columns if name != "name"))
    estimators = as_cells([" ".join(own) for own in models.table["estimators"]])
    outline.add(
        [Part({"model": name}) for name in models["name"]],
        models=described.adding({"estimators": estimators}),
        parameters=models.within("parameters"),
        overview=models.only("title"),
    )
    outline.add([Part({}, result.warnings)], estimators=whole.within("estimators"))


# By the name of a schema, so that no command waits for the schemas of the others to load.
_LAYOUTS: dict[str, Callable[[Outline, Result, Rows], None]] = {
    "FitResult": _fit,
    "RankedFit": _fit,
    "FitBatchResponse": _batch,
    "SplitBatchResponse": _batch,
    "CompareResponse": _comparison,
    "SmoothResponse": _smoothing,
    "FitCensusResponse": _census,
    "ProjectBirthsResponse": _projection,
    "ProjectRegionsResponse": _regions,
    "CompleteCohortsResponse": _cohorts,
    "FitMaritalDurationResponse": _marital_fit,
    "ReadTableResponse": _table_read,
    "ModelsResponse": _catalogue,
}
