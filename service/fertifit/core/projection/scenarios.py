"""A source projected under the request's own assumptions, and under each scenario's."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fertifit.core.arrays import Array
from fertifit.core.curves import curve_named
from fertifit.core.errors import InputError, located_at
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.projection.assumed import Assumed, ProjectionOptions, Scenario, read_assumed
from fertifit.core.projection.assumptions import (
    Targets,
    curves_from,
    known_births,
    targets_for,
)
from fertifit.core.projection.births import Projection, project
from fertifit.core.projection.forecast import SETTLED_YEARS, RateForecast, given_rates
from fertifit.core.projection.parameters import (
    parameters_of,
)
from fertifit.core.projection.sources import Source
from fertifit.core.schedule import AgeDefinition

# The curve that Mitra and Romaniuk (1973) build from assumed figures.
DEFAULT_CURVE = "pearson_1"
# What offices call the variant in the middle.
CENTRAL_NAMES = (
    "medium",
    "median",
    "middle",
    "main",
    "central",
    "principal",
    "reference",
    "baseline",
)


class ProjectedScenario(NamedTuple):
    """A scenario's births, with all the notices that are its own.

    Attributes:
        sets_level, sets_rates: Whether its total fertility is assumed, and its every rate.
        parameters: Those of a curve that was named, each by year.
    """

    name: str
    source: Source
    projection: Projection
    notices: list[Notice]
    sets_level: bool
    sets_rates: bool
    parameters: Mapping[str, Array]


class Projections(NamedTuple):
    """`model` is the curve that was used, if any, and `notices` hold for every scenario.

    `is_requested` is False if the main projection is only what the scenarios set out from, or
    repeats one of them.
    """

    main: ProjectedScenario
    is_requested: bool
    scenarios: list[ProjectedScenario]
    model: str | None
    notices: list[Notice]


def project_scenarios(
    sources: Mapping[str, Source],
    shared: Scenario,
    scenarios: Sequence[Scenario],
    options: ProjectionOptions,
) -> Projections:
    """Project `shared`, and each scenario with the shared assumptions for what it does not name.

    `sources` go by the scenarios' names, and differ in their women alone. If `shared` has none, or
    is too little for a projection, the main one is the scenario with one of the `CENTRAL_NAMES`, or
    else the first.
    """
    source = next(iter(sources.values()))
    common = read_assumed(shared, source, options)
    projected, uses_curve = [], False
    for scenario in scenarios:
        checkpoint()
        own = read_assumed(scenario, source, options)
        own.notices.extend([] if scenario.by_cohort else common.notices)
        assumed = own.over(common, scenario)
        projected.append(_project(sources[scenario.name], scenario, assumed, options))
        uses_curve |= assumed.rates is None

    notices = []
    if source.forecast is None:
        stands_alone = common.is_enough
    else:
        stands_alone = common.sets_level or not options.variants_alone
    stands_alone &= shared.name in sources
    if projected and not stands_alone:
        main = next((s for s in projected if s.name.lower() in CENTRAL_NAMES), projected[0])
        message = (
            "The request makes no projection apart from its variants, so `years` repeats "
            f"`{main.name}`. Read the others in `scenarios`."
        )
        notices.append(Notice(Code.YEARS_FROM_SCENARIO, message))
    else:
        main = _project(sources[shared.name], shared, common, options)
        uses_curve |= common.rates is None
    model = options.model or (DEFAULT_CURVE if uses_curve and not source.forecast else None)
    is_requested = not projected or (stands_alone and common.sets_level)
    notices = [*main.source.notices, *main.source.women.notices, *notices]
    return Projections(main, is_requested, projected, model, notices)


def _project(
    source: Source, scenario: Scenario, assumed: Assumed, options: ProjectionOptions
) -> ProjectedScenario:
    years, paths, notices = source.women.years, assumed.paths, list(assumed.notices)
    forecast, anchors = source.forecast, list(paths["tfr"].times) if "tfr" in paths else []
    if assumed.rates:
        with located_at("/parameters" if assumed.curves else f"{scenario.pointer}/rates"):
            forecast = given_rates(assumed.rates, years, forecast)
        notices += forecast.notices
        anchors += assumed.rates.years.tolist()
    elif forecast and assumed.long_run:
        start = years[0] - 1 if forecast.origin is None else forecast.origin
        forecast = forecast.towards(assumed.long_run, years - start)
        anchors.append(start + SETTLED_YEARS)
    origin, at_origin = (forecast.origin, forecast.at_origin) if forecast else (None, {})
    targets, target_notices = targets_for(years, paths, origin, at_origin)
    notices += target_notices
    if forecast is None:
        forecast = _assumed_rates(targets, options, source.age_definition, scenario.pointer)
        notices += forecast.notices
    known = known_births(paths.get("births"), years, anchors + ([] if origin is None else [origin]))
    projection = project(
        source.women, forecast, targets, known, options.confidence, options.rate_width
    )

    if forecast.error is not None and forecast.long_run and not assumed.sets_level:
        message = (
            "In the long run this forecast comes to rest at a total fertility of "
            f"{forecast.long_run * projection.scaling[-1]:.2f}. Set `long_run_tfr` to choose "
            "another level."
        )
        notices.append(Notice(Code.LONG_RUN_LEVEL, message))
    parameters = {}
    if options.model:
        curve = curve_named(options.model)
        values = parameters_of(curve, projection, assumed.curves)
        parameters = dict(zip(curve.names, values.T, strict=True))
    notices += projection.notices
    is_set = assumed.sets_level, assumed.rates is not None
    return ProjectedScenario(scenario.name, source, projection, notices, *is_set, parameters)


def _assumed_rates(
    targets: Targets, options: ProjectionOptions, definition: AgeDefinition, pointer: str
) -> RateForecast:
    for name in ("mean_age",) if "births" in targets.paths else ("tfr", "mean_age"):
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
