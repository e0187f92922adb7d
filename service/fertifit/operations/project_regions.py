"""POST /project-regions."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from fertifit.core.errors import Fault, InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.projection import (
    Followers,
    ProjectedScenario,
    ProjectionOptions,
    Region,
    Source,
    Span,
    from_history,
    histories_of,
    histories_under,
    project_scenarios,
    read_women,
    summed_population,
)
from fertifit.operations.wire.convert import warnings_of
from fertifit.operations.wire.population import population_of
from fertifit.operations.wire.projection_results import (
    COVERS,
    observed_years,
    projected_years,
    scenario_result,
)
from fertifit.operations.wire.regions import Part, read_regions
from fertifit.operations.wire.scenarios import read_variants
from fertifit.operations.wire.series import merged
from fertifit_schemas import project_regions as wire
from fertifit_schemas.project_births import Intervals
from fertifit_schemas.project_regions import ProjectRegionsRequest, ProjectRegionsResponse

OF_A_REGION = (
    "The error in a region's difference from the whole, and chance variation in its births. The "
    "women are taken as known."
)
OF_MANY_REGIONS = {
    Code.RECORD_TO_CHECK: "some records look wrong, and do not set how the region differs.",
    Code.RECORD_WITHOUT_DATA: "some years have no figures, and were estimated for the whole.",
    Code.RATES_INTERPOLATED: "some ages have no figure, and were estimated for the whole.",
    Code.KEYS_DIFFER: "the women to project are unlike those who had the births.",
}


def project_regions(request: ProjectRegionsRequest) -> ProjectRegionsResponse:
    """Project the whole, and share its births out among regions that add up to it."""
    if request.survival and request.last_year is None:
        detail = "`survival` is for ageing the women to a `last_year`. Give one, or leave it out."
        raise InputError(detail, "/survival")
    variants, (parts, total) = read_variants(request), read_regions(request)
    regions = [part.region for part in parts]
    with _pointing_at(regions[0]):
        if total:
            histories, rest = histories_under(total.region, regions)
        else:
            histories, rest = histories_of(regions), None
        regions += [rest] if rest else []
        population = population_of(request, summed_population(regions))
        source = from_history(population, {None: histories.whole}, None, None, request.confidence)
        variants.check_size(len(source.women.years))
        options = ProjectionOptions(None, Span(), "ryder", request.confidence, variants_alone=True)
        projected = project_scenarios(source, variants.shared, variants.scenarios, options)
    women = [
        read_women(population._replace(rows=region.women), source.age_definition, None)
        for region in regions
    ]
    observed, origin = source.observed, histories.origin
    assert observed is not None
    followers = Followers(
        histories.differentials,
        replace(women[0], exposure=np.array([each.exposure for each in women])),
        origin,
        float(np.interp(origin, observed.years, observed.mean_age)),
    )
    for part, by_year in zip([*parts, *filter(None, [total])], histories.said, strict=True):
        said = _with_years(by_year)
        if any(notice.code == Code.RECORD_WITHOUT_DATA for notice in said):
            # Its blank years were estimated, and not left out.
            part.notices[:] = [n for n in part.notices if n.code != Code.SCHEDULES_LEFT_OUT]
        part.notices.extend(said)

    results = {
        each.name: _result(request, source, followers, each, parts)
        for each in {each.name: each for each in (projected.main, *projected.scenarios)}.values()
    }
    main, scenarios = results[projected.main.name], [results[s.name] for s in projected.scenarios]
    past = (schedule for region in request.regions for schedule in region.history)
    births = np.where(np.isin(observed.years, histories.estimated), np.nan, observed.births)
    notices = list(_say_total(total, rest)) if total else []
    notices += [*_summed_up(parts), *variants.notices, *histories.notices, *projected.notices]
    return ProjectRegionsResponse(
        regions=main.regions,
        total=main.total,
        intervals=main.intervals,
        age_definition=source.age_definition,
        scenario=main.name if scenarios else None,
        scenarios=scenarios,
        observed=observed_years(observed._replace(births=births), past),
        warnings=[*warnings_of(notices), *main.warnings],
    )


def _say_total(part: Part, rest: Region | None) -> Iterator[Notice]:
    total = part.region
    yield from (n._replace(message=f"For {total.name}: {n.message}") for n in part.notices)
    message = f"{total.name} is the total of the other regions, and was taken as their whole."
    if rest:
        share = sum(row.women for row in rest.women) / sum(row.women for row in total.women)
        message += (
            f" Of its women, {100 * share:.2g}% are in none of them, so their births add up to "
            "less than the whole's."
        )
    yield Notice(Code.WHOLE_AMONG_REGIONS, message)


def _with_years(by_year: dict[int, list[Notice]]) -> list[Notice]:
    """A region's notices, each once, with the years that it holds for."""
    found: dict[tuple[Code, str], dict[int, Notice]] = defaultdict(dict)
    for year, notices in sorted(by_year.items()):
        for notice in notices:
            found[notice.code, notice.message][year] = notice
    return [merged(years) for years in found.values()]


def _summed_up(parts: list[Part]) -> Iterator[Notice]:
    """The regions' warnings about their figures, for a caller who reads only the whole's."""
    for code, text in OF_MANY_REGIONS.items():
        names = [
            part.region.name
            for part in parts
            if any(n.code == code and n.severity == "warning" for n in part.notices)
        ]
        if names:
            which = names[0] + f" and {len(names) - 1:,} more of the regions" * (len(names) > 1)
            yield Notice(code, f"In {which}, {text} See each region's warnings.")


@contextmanager
def _pointing_at(first: Region) -> Iterator[None]:
    """The whole's women have the rows of the first region, and its history is that of all."""
    try:
        yield
    except InputError as error:
        faults = []
        for pointer, detail in error.faults:
            prefix = first.pointer if pointer.startswith("/population") else ""
            faults.append(
                Fault("/regions" if pointer in ("", "/history") else prefix + pointer, detail)
            )
        error.faults = tuple(faults)
        raise


def _result(
    request: ProjectRegionsRequest,
    source: Source,
    followers: Followers,
    scenario: ProjectedScenario,
    parts: list[Part],
) -> wire.RegionalScenario:
    total = scenario_result(source, scenario, request.sex_ratio)
    # The part of a total that no region covers comes last, and is not reported.
    shares = followers.sharing(scenario.projection, request.confidence)[: len(parts)]
    regions = []
    for part, projection in zip(parts, shares, strict=True):
        checkpoint()
        regions.append(
            wire.ProjectedRegion(
                label=part.label,
                keys=part.keys,
                years=projected_years(source.women, projection, request.sex_ratio, source.first),
                warnings=warnings_of(part.notices),
            )
        )
    # These depend on the scenario, so they go with it.
    of_shares = (
        notice._replace(message=f"For {part.region.name}: {notice.message}")
        for part, projection in zip(parts, shares, strict=True)
        for notice in projection.notices
    )
    covers = total.intervals.covers
    if covers == "nothing":
        covers, of_whole = "regional_error", "The rates of the whole are taken as known."
    else:
        of_whole = f"The interval of the whole is added, which covers this. {COVERS[covers]}"
    return wire.RegionalScenario(
        name=scenario.name,
        regions=regions,
        total=wire.ProjectedTotal(years=total.years, intervals=total.intervals),
        intervals=Intervals(
            covers=covers,
            confidence=None if covers == "assumed_range" else request.confidence,
            description=f"{OF_A_REGION} {of_whole}",
        ),
        warnings=[*total.warnings, *warnings_of(of_shares)],
    )
