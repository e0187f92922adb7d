"""POST /project-births."""

from collections.abc import Sequence

from fertifit.core.curves import CURVES, curve_named
from fertifit.core.errors import InputError
from fertifit.core.fitting import make_spec
from fertifit.core.inference import Resampling
from fertifit.core.notices import Notice
from fertifit.core.projection import (
    ProjectionOptions,
    Projections,
    Source,
    Span,
    from_assumptions,
    from_base,
    from_history,
    project_scenarios,
    trajectories_of,
)
from fertifit.data import Schedules, Table, warnings_of
from fertifit.data.keys import shared_keys
from fertifit.operations.costs import (
    DRAWN_YEAR,
    FIT_COST,
    RATE,
    Cost,
    Rows,
    age_span,
    names,
    single_ages,
)
from fertifit.operations.examples import AGES, schedule
from fertifit.operations.operation import operation
from fertifit.operations.wire.projection.costs import (
    FEWER_YEARS,
    YEAR_COST,
    future_rates,
    most_groups,
    projected_years,
    scenario_names,
    year_rows,
)
from fertifit.operations.wire.projection.mothers import check_women
from fertifit.operations.wire.projection.population import are_strangers, population_of
from fertifit.operations.wire.projection.results import (
    backtest_result,
    observed_years,
    scenario_fields,
    trajectory_results,
)
from fertifit.operations.wire.projection.scenarios import Variants, read_variants
from fertifit.operations.wire.projection.variant_women import matched, variants_among, women_of
from fertifit.operations.wire.series import closed, read_series, shared_label
from fertifit_schemas.project_births import (
    AgeSpan,
    PopulationRow,
    ProjectBirthsRequest,
    ProjectBirthsResponse,
    ScenarioResult,
)

# Limits on the work of one request, set by judgement.
MOST_REPLICATES = 2000
# Trajectories times years times age groups. It bounds the answer, at about 100 MB.
MOST_DRAWN_RATES = 2_000_000


EXAMPLE = {
    "base": schedule(year=2029),
    "assumptions": [{"year": 2030, "tfr": 1.7}, {"year": 2031, "tfr": 1.65}],
    "population": [
        {"year": year, "age": age, "width": 5, "women": 100_000 + 500 * age}
        for year in (2030, 2031)
        for age in AGES
    ],
}


def cost(request: ProjectBirthsRequest) -> Cost:
    past, women = _past(request), request.population or ()
    sources, scenarios = Schedules(past + future_rates(request)), scenario_names(request, women)
    groups = most_groups(sources, request.rate_width)
    if request.model or not past:
        span = request.age_span or AgeSpan()
        groups = max(age_span(sources), int(span.end - span.start) + 2)
    keys = [*(sources[0].keys if sources else ()), *request.population_keys]
    own = names(max(scenarios, key=len, default=""), keys)
    years, replicates = projected_years(request, women, [past]), request.bootstrap.replicates
    drawn = years * request.trajectories.count if request.trajectories else 0
    rows = year_rows(request, years * (1 + len(scenarios)), women, groups, own)
    rows += [Rows(drawn, DRAWN_YEAR, own), Rows(drawn * groups, RATE, own)]
    work = FIT_COST * single_ages(sources) + bool(request.base) * single_ages(past) * replicates
    # Each variant of the women has the source worked out anew.
    work *= max(len(variants_among(women)), 1)
    if curve := CURVES.get(request.model or ""):
        rows.append(Rows(years * (1 + len(scenarios)) * len(curve.parameters), RATE, own))
        work += 5 * FIT_COST * years * (1 + len(scenarios)) * groups
    work += YEAR_COST * (years * (1 + len(scenarios)) * replicates + drawn)
    fewer = (
        "/trajectories/count",
        "Ask for fewer trajectories, and for the rest with another `seed`",
    )
    return Cost(work, rows, years, fewer if drawn else ("/population", FEWER_YEARS))


@operation(ProjectBirthsResponse, main="population", example=EXAMPLE, cost=cost)
def project_births(request: ProjectBirthsRequest) -> Table:
    """Project one population's fertility rates and births, by year and age of mother.

    Give the women as `population`. The future rates come from a `history` that is extrapolated,
    from one `base` schedule, or from future `rates` that you supply. Your `assumptions` of total
    fertility and mean age adjust any of these, or can be used alone. Without women, give
    `last_year` to project only the rates.
    """
    rows = request.population or ()
    variants = read_variants(request, variants_among(rows))
    _check_combination(request, variants)
    past, (whose, notices) = _past(request), matched(variants, rows, "/population")
    of_rates, of_women = past or Schedules.of(request.rates), {}
    for variant in dict.fromkeys(whose.values()):
        women = women_of(rows, variant)
        of_women[variant], said = _source(request, past, variants, women)
        notices += said + check_women(of_rates, request.population_keys, women)
        variants.check_size(len(of_women[variant].women.years))
    span = Span(request.age_span.start, request.age_span.end) if request.age_span else Span()
    options = ProjectionOptions(
        request.model,
        span,
        request.translation,
        request.confidence,
        variants.are_from_rows,
        request.rate_width,
    )
    sources = {name: of_women[variant] for name, variant in whose.items()}
    projected = project_scenarios(sources, variants.shared, variants.scenarios, options)
    main, source = projected.main, projected.main.source
    scenarios = [
        Table.row(
            ScenarioResult,
            **scenario_fields(each, request),
            name=each.name,
            warnings=warnings_of(each.notices),
        )
        for each in projected.scenarios
    ]
    is_given = source.name == "assumptions" and variants.rates and not projected.model
    return Table.row(
        ProjectBirthsResponse,
        source="rates" if is_given else source.name,
        keys=shared_keys(of_rates),
        label=shared_label(of_rates),
        population_keys=request.population_keys,
        scenario=main.name if variants.are_from_rows else None,
        main_is_requested=projected.is_requested,
        model=projected.model,
        age_definition=source.age_definition,
        **scenario_fields(main, request),
        scenarios=Table.joined(ScenarioResult, scenarios),
        backtest=backtest_result(source.backtest) if source.backtest else None,
        observed=observed_years(source.observed, past) if source.observed else [],
        trajectories=_trajectories(request, source, projected),
        warnings=[
            *warnings_of([*variants.notices, *dict.fromkeys(notices), *projected.notices]),
            *warnings_of(main.notices),
        ],
    )


def _past(request: ProjectBirthsRequest) -> Schedules:
    return Schedules.of([request.base] if request.base else request.history)


def _check_combination(request: ProjectBirthsRequest, variants: Variants) -> None:
    from_data = request.base is not None or request.history is not None
    if request.population is None and request.last_year is None:
        detail = "Give the women as `population`, or `last_year` to project the rates alone."
        raise InputError(detail, "/population")
    if request.survival and (request.population is None or request.last_year is None):
        detail = "`survival` is for ageing a `population` to a `last_year`."
        raise InputError(f"{detail} Give both, or leave it out.", "/survival")
    if request.base is not None and request.history is not None:
        detail = "Give `base` or `history`, not both. A history starts from its own last year."
        raise InputError(detail, "/base", "/history")
    if not (from_data or variants.scenarios or variants.rates or variants.years):
        raise InputError(
            "There is no fertility to project with. Give `base`, `history`, `rates`, "
            "`assumptions`, `cohort_assumptions` or `parameters`.",
            "/assumptions",
        )
    if request.model and request.rates and not (from_data or request.parameters):
        raise InputError("`rates` are used as given. Leave out `model`.", "/model")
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


def _source(
    request: ProjectBirthsRequest,
    past: Schedules,
    variants: Variants,
    women: Sequence[PopulationRow],
) -> tuple[Source, list[Notice]]:
    """The source of the rates, and the notices from reading a history's schedules."""
    population = population_of(request, women)
    curve = None if request.model is None else curve_named(request.model)
    spec = None if curve is None else make_spec(curve, request.estimator)
    if request.base is not None:
        base = closed(past[0].checked("/base"))
        resampling = Resampling(request.bootstrap.replicates, request.bootstrap.seed)
        return from_base(population, base, past[0].middle_year, spec, resampling, past[0].year), []
    if request.history is not None:
        series, notices = read_series(dict(enumerate(past)), "/history", "year")
        if population.ageing:
            doubts = check_women(past, request.population_keys, population.rows)
            population = population._replace(is_of_history=not are_strangers(doubts))
        held_out = request.backtest.years if request.backtest else None
        return from_history(population, series, spec, held_out, request.confidence), notices
    definition = variants.rates[0].groups.age_definition if variants.rates else None
    return from_assumptions(population, min(variants.years, default=None), definition), []


def _trajectories(
    request: ProjectBirthsRequest, source: Source, projected: Projections
) -> Table | list[Table]:
    if request.trajectories is None:
        return []
    projection, count = projected.main.projection, request.trajectories.count
    if count * projection.rates.size > MOST_DRAWN_RATES:
        raise InputError(
            f"An answer holds at most {MOST_DRAWN_RATES:,} drawn rates, which is "
            f"{MOST_DRAWN_RATES // projection.rates.size:,} trajectories here. Ask for the rest "
            "in another request, with another `seed`.",
            "/trajectories/count",
        )
    drawn = trajectories_of(projection.central, count, request.trajectories.seed)
    return trajectory_results(source, projection, drawn)
