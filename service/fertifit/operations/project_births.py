"""POST /project-births."""

from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

from fertifit.core.arrays import Array
from fertifit.core.curves import curve_named
from fertifit.core.errors import InputError
from fertifit.core.fitting import make_spec
from fertifit.core.inference import Resampling
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.projection import (
    RANGE,
    Backtest,
    Path,
    RateForecast,
    Span,
    Targets,
    Women,
    backtest,
    covers_all_births,
    curves_from,
    extrapolated,
    graduated_base,
    history_of,
    overridden,
    parameter_trend,
    project,
    raw_base,
    read_assumptions,
    read_women,
    targets_for,
    translate,
)
from fertifit.core.schedule import AgeDefinition
from fertifit.operations.convert import read_schedule, warnings_of
from fertifit.operations.projection_results import backtest_result, intervals_of, year_results
from fertifit.operations.series import all_births, read_series
from fertifit_schemas.project_births import (
    ProjectBirthsRequest,
    ProjectBirthsResponse,
    Scenario,
    ScenarioResult,
)

DEFAULT_CURVE = "pearson_1"
MOST_REPLICATES = 2000
# Years times projections. It bounds the answer, which can be far larger than the request.
MOST_PROJECTED_YEARS = 2500


class Source(NamedTuple):
    """The women, and the rates that a base or a history gives them."""

    name: str
    women: Women
    age_definition: AgeDefinition
    forecast: RateForecast | None = None
    notices: tuple[Notice, ...] = ()
    backtest: Backtest | None = None


def project_births(request: ProjectBirthsRequest) -> ProjectBirthsResponse:
    """Births by year and mother's age, from a base, a history or assumptions."""
    _check_combination(request)
    source = _source(request)
    years = source.women.years
    shared, doubts = _paths(request, request, years, "")
    scenarios = []
    for place, scenario in enumerate(request.scenarios or ()):
        checkpoint()
        pointer = f"/scenarios/{place}"
        own, own_doubts = _paths(request, scenario, years, pointer)
        own_doubts += [] if scenario.cohort_assumptions else doubts
        paths = overridden(shared, own)
        scenarios.append(_result(request, source, scenario.name, paths, own_doubts, pointer))

    notices = [*source.notices, *source.women.notices]
    if scenarios and source.forecast is None and not {"tfr", "mean_age"} <= shared.keys():
        main = next((s for s in scenarios if s.name.lower() == "medium"), scenarios[0])
        message = (
            f"The request's own assumptions make no projection, so `years` repeats `{main.name}`."
        )
        notices.append(
            Notice(Code.YEARS_FROM_SCENARIO, f"{message} Read the others in `scenarios`.")
        )
    else:
        main = _result(request, source, "", shared, doubts, "")
    return ProjectBirthsResponse(
        source=source.name,
        model=request.model or (None if source.forecast else DEFAULT_CURVE),
        age_definition=source.age_definition,
        years=main.years,
        intervals=main.intervals,
        scenarios=scenarios,
        backtest=backtest_result(source.backtest) if source.backtest else None,
        warnings=[*warnings_of(notices), *main.warnings],
    )


def _check_combination(request: ProjectBirthsRequest) -> None:
    from_data = request.base is not None or request.history is not None
    if request.base is not None and request.history is not None:
        detail = "Give `base` or `history`, not both. A history starts from its own last year."
        raise InputError(detail, "/base", "/history")
    if not (from_data or request.assumptions or request.cohort_assumptions or request.scenarios):
        raise InputError(
            "There is no fertility to project with. Give `base`, `history`, `assumptions` or "
            "`cohort_assumptions`.",
            "/assumptions",
        )
    if request.backtest and request.history is None:
        raise InputError("A backtest holds out years of a `history`. Give one.", "/backtest")
    if request.age_span and from_data:
        detail = "`age_span` is for assumptions alone; a base or a history has its own ages."
        raise InputError(f"{detail} Leave it out.", "/age_span")
    if request.estimator != "least_squares" and not (request.model and from_data):
        detail = "`estimator` says how to fit a `model` to a base or a history."
        raise InputError(f"{detail} Give both, or leave it out.", "/estimator")
    if request.bootstrap.replicates > MOST_REPLICATES:
        detail = f"A projection takes at most {MOST_REPLICATES} replicates. Ask for fewer."
        raise InputError(detail, "/bootstrap/replicates")
    names = [scenario.name for scenario in request.scenarios or ()]
    if (
        names
        and len({r.year for r in request.population}) * (len(names) + 1) > MOST_PROJECTED_YEARS
    ):
        detail = f"A request holds at most {MOST_PROJECTED_YEARS} years over all its projections."
        raise InputError(f"{detail} Send fewer scenarios at a time.", "/scenarios")
    for place, name in enumerate(names):
        if name in names[:place]:
            raise InputError("Give each scenario a name of its own.", f"/scenarios/{place}/name")


def _source(request: ProjectBirthsRequest) -> Source:
    women_as = partial(
        read_women, request.population, request.population_date, request.population_age_definition
    )
    curve = None if request.model is None else curve_named(request.model)
    spec = curve and make_spec(curve, request.estimator)
    if request.base is not None:
        base, origin = read_schedule(request.base, "/base"), request.base.year
        women = women_as(base.groups.age_definition)
        replicates, seed = request.bootstrap.replicates, request.bootstrap.seed
        forecast = (
            graduated_base(base, spec, women.years, origin, Resampling(replicates, seed))
            if spec
            else raw_base(base, women.years, origin, replicates, seed)
        )
        notices = base.notices + forecast.notices
        return Source("base", women, base.groups.age_definition, forecast, notices)
    if request.history is not None:
        series, read = read_series(request.history, "/history", "year")
        schedules, added = all_births(series, "/history")
        history = history_of(schedules, one_order=not covers_all_births(list(series)))
        women = women_as(history.groups.age_definition)
        forecaster = partial(parameter_trend, schedules, spec) if spec else extrapolated
        forecast = forecaster(history, women.years)
        backtested = None
        if request.backtest:
            held_out = request.backtest.years
            backtested = backtest(
                schedules, history.one_order, held_out, forecaster, request.confidence
            )
        notices = (*read, *added, *forecast.notices, *(backtested.notices if backtested else ()))
        return Source(
            "history", women, history.groups.age_definition, forecast, notices, backtested
        )
    definition = request.population_age_definition or "completed"
    return Source("assumptions", women_as(definition), definition)


def _paths(
    request: ProjectBirthsRequest,
    owner: ProjectBirthsRequest | Scenario,
    years: Array,
    pointer: str,
) -> tuple[dict[str, Path], list[Notice]]:
    paths = read_assumptions(owner.assumptions or (), f"{pointer}/assumptions")
    if not owner.cohort_assumptions:
        return paths, []
    here = f"{pointer}/cohort_assumptions"
    if twice := [name for name in ("tfr", "mean_age", *RANGE) if name in paths]:
        raise InputError(
            "Cohort assumptions already set total fertility and mean age. Beside them, "
            "`assumptions` may give only `modal_age` or `variance`.",
            paths[twice[0]].pointers[0],
            here,
        )
    translated, notices = translate(owner.cohort_assumptions, years, request.translation, here)
    return paths | translated, notices


def _result(
    request: ProjectBirthsRequest,
    source: Source,
    name: str,
    paths: Mapping[str, Path],
    doubts: list[Notice],
    pointer: str,
) -> ScenarioResult:
    forecast, women = source.forecast, source.women
    origin, at_origin = (forecast.origin, forecast.at_origin) if forecast else (None, {})
    targets, notices = targets_for(women.years, paths, origin, at_origin)
    if forecast is None:
        forecast = _assumed(request, targets, source.age_definition, pointer)
        notices += forecast.notices
    projection = project(women, forecast, targets, request.confidence)
    return ScenarioResult(
        name=name,
        years=year_results(women, projection, request.sex_ratio),
        intervals=intervals_of(projection.bounds.covers, request.confidence),
        warnings=warnings_of([*doubts, *notices, *projection.notices]),
    )


def _assumed(
    request: ProjectBirthsRequest, targets: Targets, definition: AgeDefinition, pointer: str
) -> RateForecast:
    for name in ("tfr", "mean_age"):
        if name not in targets:
            raise InputError(
                f"Assumptions alone need `tfr` and `mean_age`. Add `{name}` to at least one year, "
                "or give a `base` or a `history` to take it from.",
                f"{pointer}/assumptions",
            )
    span = Span(request.age_span.start, request.age_span.end) if request.age_span else Span()
    curves = curves_from(targets, request.model or DEFAULT_CURVE, span, definition)
    return RateForecast(
        curves.groups, curves.rates, tuple(curves.notices), curve_mode=curves.modal_age
    )
