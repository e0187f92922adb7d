"""POST /project-births."""

from fertifit.core.curves import curve_named
from fertifit.core.errors import InputError
from fertifit.core.fitting import make_spec
from fertifit.core.inference import Resampling
from fertifit.core.notices import Notice
from fertifit.core.projection import (
    Population,
    ProjectionOptions,
    Scenario,
    Source,
    Span,
    from_assumptions,
    from_base,
    from_history,
    project_scenarios,
)
from fertifit.operations.wire.convert import warnings_of
from fertifit.operations.wire.projection_results import backtest_result, scenario_result
from fertifit.operations.wire.series import read_closed, read_series, shared_keys
from fertifit_schemas import project_births as wire
from fertifit_schemas.project_births import ProjectBirthsRequest, ProjectBirthsResponse

# Limits on the work of one request, set by judgement.
MOST_REPLICATES = 2000
# Years times projections. It bounds the answer, which can be far larger than the request.
MOST_PROJECTED_YEARS = 2500


def project_births(request: ProjectBirthsRequest) -> ProjectBirthsResponse:
    """Births by year and mother's age, from a base, a history or assumptions."""
    _check_combination(request)
    source, reading_notices = _source(request)
    scenarios = [
        _scenario(given, given.name, f"/scenarios/{place}")
        for place, given in enumerate(request.scenarios or ())
    ]
    span = Span(request.age_span.start, request.age_span.end) if request.age_span else Span()
    options = ProjectionOptions(request.model, span, request.translation, request.confidence)
    projected = project_scenarios(source, _scenario(request, "", ""), scenarios, options)
    main, *results = (
        scenario_result(source.women, scenario, request.sex_ratio)
        for scenario in (projected.main, *projected.scenarios)
    )
    given = [request.base] if request.base else request.history
    return ProjectBirthsResponse(
        source=source.name,
        keys=shared_keys(given) if given else [],
        model=projected.model,
        age_definition=source.age_definition,
        years=main.years,
        intervals=main.intervals,
        scenarios=results,
        backtest=backtest_result(source.backtest) if source.backtest else None,
        warnings=[*warnings_of([*reading_notices, *projected.notices]), *main.warnings],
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


def _source(request: ProjectBirthsRequest) -> tuple[Source, list[Notice]]:
    """The source of the rates, and the notices from reading a history's schedules."""
    population = Population(
        request.population, request.population_date, request.population_age_definition
    )
    curve = None if request.model is None else curve_named(request.model)
    spec = None if curve is None else make_spec(curve, request.estimator)
    if request.base is not None:
        base = read_closed(request.base, "/base")
        resampling = Resampling(request.bootstrap.replicates, request.bootstrap.seed)
        return from_base(population, base, request.base.year, spec, resampling), []
    if request.history is not None:
        series, notices = read_series(request.history, "/history", "year")
        held_out = request.backtest.years if request.backtest else None
        return from_history(population, series, spec, held_out, request.confidence), notices
    return from_assumptions(population), []


def _scenario(given: ProjectBirthsRequest | wire.Scenario, name: str, pointer: str) -> Scenario:
    return Scenario(name, pointer, given.assumptions or (), given.cohort_assumptions or ())
