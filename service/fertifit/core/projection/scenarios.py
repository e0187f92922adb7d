"""A source projected under the request's own assumptions, and under each scenario's."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.projection.assumptions import (
    RANGE,
    GivenAssumption,
    GivenCohort,
    Path,
    Span,
    Targets,
    Translation,
    curves_from,
    overridden,
    read_assumptions,
    targets_for,
    translate,
)
from fertifit.core.projection.births import Projection, project
from fertifit.core.projection.forecast import RateForecast
from fertifit.core.projection.sources import Source
from fertifit.core.schedule import AgeDefinition

# The curve that Mitra and Romaniuk (1973) build from assumed figures.
DEFAULT_CURVE = "pearson_1"


class Scenario(NamedTuple):
    """A named set of assumptions, by year and by cohort. `pointer` is its place in the request."""

    name: str
    pointer: str
    by_year: Sequence[GivenAssumption]
    by_cohort: Sequence[GivenCohort]


class ProjectionOptions(NamedTuple):
    """`model` and `span` give the curve for assumptions alone; None is the default curve."""

    model: str | None
    span: Span
    translation: Translation
    confidence: float


class ProjectedScenario(NamedTuple):
    """A scenario's births, with all the notices that are its own."""

    name: str
    projection: Projection
    notices: list[Notice]


class Projections(NamedTuple):
    """`model` is the curve that was used, if any, and `notices` hold for every scenario."""

    main: ProjectedScenario
    scenarios: list[ProjectedScenario]
    model: str | None
    notices: list[Notice]


def project_scenarios(
    source: Source, shared: Scenario, scenarios: Sequence[Scenario], options: ProjectionOptions
) -> Projections:
    """Project `shared`, and each scenario with the shared assumptions for what it does not name.

    If `shared` is too little for a projection, the main one is the scenario named "medium", or
    else the first.
    """
    years = source.women.years
    shared_paths, shared_notices = _paths(shared, years, options.translation)
    projected = []
    for scenario in scenarios:
        checkpoint()
        paths, own_notices = _paths(scenario, years, options.translation)
        own_notices += [] if scenario.by_cohort else shared_notices
        paths = overridden(shared_paths, paths)
        projected.append(_project(source, scenario, paths, own_notices, options))

    notices = [*source.notices, *source.women.notices]
    if projected and source.forecast is None and not {"tfr", "mean_age"} <= shared_paths.keys():
        main = next((s for s in projected if s.name.lower() == "medium"), projected[0])
        message = (
            f"The request's own assumptions make no projection, so `years` repeats `{main.name}`. "
            "Read the others in `scenarios`."
        )
        notices.append(Notice(Code.YEARS_FROM_SCENARIO, message))
    else:
        main = _project(source, shared, shared_paths, shared_notices, options)
    model = options.model or (None if source.forecast else DEFAULT_CURVE)
    return Projections(main, projected, model, notices)


def _paths(
    scenario: Scenario, years: Array, translation: Translation
) -> tuple[dict[str, Path], list[Notice]]:
    """The scenario's own assumptions, with those by cohort translated to periods."""
    paths = read_assumptions(scenario.by_year, f"{scenario.pointer}/assumptions")
    if not scenario.by_cohort:
        return paths, []
    here = f"{scenario.pointer}/cohort_assumptions"
    if twice := [name for name in ("tfr", "mean_age", *RANGE) if name in paths]:
        raise InputError(
            "Cohort assumptions already set total fertility and mean age. Beside them, "
            "`assumptions` may give only `modal_age` or `variance`.",
            paths[twice[0]].pointers[0],
            here,
        )
    translated, notices = translate(scenario.by_cohort, years, translation, here)
    return paths | translated, notices


def _project(
    source: Source,
    scenario: Scenario,
    paths: Mapping[str, Path],
    path_notices: list[Notice],
    options: ProjectionOptions,
) -> ProjectedScenario:
    forecast = source.forecast
    origin, at_origin = (forecast.origin, forecast.at_origin) if forecast else (None, {})
    targets, notices = targets_for(source.women.years, paths, origin, at_origin)
    if forecast is None:
        forecast = _assumed_rates(targets, options, source.age_definition, scenario.pointer)
        notices += forecast.notices
    projection = project(source.women, forecast, targets, options.confidence)
    return ProjectedScenario(
        scenario.name, projection, [*path_notices, *notices, *projection.notices]
    )


def _assumed_rates(
    targets: Targets, options: ProjectionOptions, definition: AgeDefinition, pointer: str
) -> RateForecast:
    for name in ("tfr", "mean_age"):
        if name not in targets:
            raise InputError(
                f"Assumptions alone need `tfr` and `mean_age`. Add `{name}` to at least one year, "
                "or give a `base` or a `history` to take it from.",
                f"{pointer}/assumptions",
            )
    curves = curves_from(targets, options.model or DEFAULT_CURVE, options.span, definition)
    return RateForecast(
        curves.groups, curves.rates, tuple(curves.notices), curve_mode=curves.modal_age
    )
