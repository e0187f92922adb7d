"""POST /project-regions."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from fertifit.core.errors import Fault, InputError
from fertifit.core.notices import OF_MANY_REGIONS, Code, Notice
from fertifit.core.projection import (
    Followers,
    ProjectedScenario,
    ProjectionOptions,
    Region,
    Span,
    histories_of,
    histories_under,
    project_scenarios,
)
from fertifit.data import Schedules, Table, warnings_of
from fertifit.data.keys import named
from fertifit.operations.costs import (
    FIT_COST,
    WORKING_YEAR,
    Cost,
    Rows,
    names,
    schedules_in,
    single_ages,
)
from fertifit.operations.examples import AGES, REGIONS, counted
from fertifit.operations.operation import operation
from fertifit.operations.wire.projection.costs import (
    FEWER_YEARS,
    most_groups,
    projected_years,
    scenario_names,
    year_rows,
)
from fertifit.operations.wire.projection.own_assumptions import OwnAssumptions, read_own
from fertifit.operations.wire.projection.regional_women import whole_and_followers
from fertifit.operations.wire.projection.regions import Part, read_regions
from fertifit.operations.wire.projection.results import (
    COVERS,
    OF_WOMEN,
    observed_years,
    scenario_fields,
    tables_of,
)
from fertifit.operations.wire.projection.scenarios import read_variants
from fertifit.operations.wire.projection.variant_women import matched, variants_among
from fertifit.operations.wire.series import merged
from fertifit_schemas import project_regions as wire
from fertifit_schemas.project_births import Intervals
from fertifit_schemas.project_regions import ProjectRegionsRequest, ProjectRegionsResponse

OF_A_REGION = (
    "A region's interval also covers the error in its difference from the total, unless you assume "
    "its own total fertility."
)


EXAMPLE = {
    "assumptions": [{"year": 2030, "tfr": 1.7}],
    "regions": [
        {
            "label": name,
            "history": [counted(name, year, women, delay) for year in (2020, 2024)],
            "population": [{"year": 2030, "age": a, "width": 5, "women": women} for a in AGES],
        }
        for name, women, delay in REGIONS
    ],
}


def cost(request: ProjectRegionsRequest) -> Cost:
    regions, women = request.regions, request.regions[0].population or ()
    longest = max(scenarios := scenario_names(request, women), key=len, default="")
    sources = Schedules(each for _, some in schedules_in(request) for each in some)
    years = projected_years(request, women, [Schedules.of(each.history) for each in regions])
    own = [names(f"{longest} {r.label or ''}", r.keys or r.history[0].keys) for r in regions]
    groups = most_groups(sources, request.rate_width)
    with_whole = np.transpose([names(longest, ()), *own])
    rows = year_rows(request, years * (1 + len(scenarios)), women, groups, with_whole)
    rows.append(Rows(len(regions) * years, WORKING_YEAR))
    fewer = "/regions", f"{FEWER_YEARS}, run `fertifit project-regions`"
    return Cost(FIT_COST * single_ages(sources), rows, years, fewer)


@operation(ProjectRegionsResponse, main="population", example=EXAMPLE, cost=cost, pools_areas=True)
def project_regions(request: ProjectRegionsRequest) -> Table:
    """Project the rates and births of regions, so that they add up to their total.

    The total is projected as one population, as in `/project-births`. Each region keeps its past
    difference from the total, which fades slowly, unless you give it assumptions of its own.
    """
    if request.survival and request.last_year is None:
        detail = "`survival` is for ageing the women to a `last_year`. Give one, or leave it out."
        raise InputError(detail, "/survival")
    women = next((region.population for region in request.regions if region.population), ())
    if not women and request.last_year is None:
        detail = "Give the women as `population`, or `last_year` to project the rates alone."
        raise InputError(detail, "/last_year")
    of_women = variants_among(women)
    parts, total, notices = read_regions(request, of_women or [None])
    own = read_own(request, parts, total)
    variants = read_variants(request, of_women, own.scenarios, own.of_whole)
    whose, unmatched = matched(variants, women, "/regions/0/population")
    unmatched += own.say_unmatched([each.name for each in variants.scenarios if not each.is_bare])
    regions = [part.region for part in parts]
    with _pointing_at(regions[0]):
        if total:
            histories, rest = histories_under(total.region, regions)
        else:
            histories, rest = histories_of(regions), None
        by_women = {
            variant: whole_and_followers(request, histories, parts, total, rest, variants, variant)
            for variant in dict.fromkeys(whose.values())
        }
        sources = {name: by_women[variant][0] for name, variant in whose.items()}
        source = next(iter(sources.values()))
        options = ProjectionOptions(
            None,
            Span(),
            "ryder",
            request.confidence,
            variants_alone=True,
            rate_width=request.rate_width,
        )
        projected = project_scenarios(sources, variants.shared, variants.scenarios, options)
    observed = source.observed
    assert observed is not None
    for part, by_year in zip([*parts, *filter(None, [total])], histories.said, strict=True):
        said = _with_years(by_year)
        if any(notice.code == Code.RECORD_WITHOUT_DATA for notice in said):
            # Its blank years were estimated, and not left out.
            part.notices[:] = [n for n in part.notices if n.code != Code.SCHEDULES_LEFT_OUT]
        part.notices.extend(said)

    whole = _name_of_whole(parts, total)
    results = {
        each.name: _result(request, each, by_women[whose[each.name]][1], own, parts, whole)
        for each in {each.name: each for each in (projected.main, *projected.scenarios)}.values()
    }
    main, scenarios = results[projected.main.name], [results[s.name] for s in projected.scenarios]
    past = (each for part in [*parts, *filter(None, [total])] for each in part.history)
    births = np.where(np.isin(observed.years, histories.estimated), np.nan, observed.births)
    notices += [*(_say_total(total, rest) if total else ()), *unmatched]
    notices += [*_summed_up(parts), *variants.notices, *histories.notices, *projected.notices]
    notices += by_women[whose[projected.main.name]][1].women.notices
    return Table.row(
        ProjectRegionsResponse,
        **{name: main[name] for name in ("regions", "total", "intervals")},
        age_definition=source.age_definition,
        scenario=main["name"] if scenarios else None,
        scenarios=Table.joined(
            wire.RegionalScenario, [Table.row(wire.RegionalScenario, **s) for s in scenarios]
        ),
        observed=observed_years(observed._replace(births=births), past),
        warnings=[*warnings_of(notices), *main["warnings"]],
    )


def _name_of_whole(parts: list[Part], total: Part | None) -> str | None:
    if total or len(parts) == 1:
        whole = total or parts[0]
        return whole.label or named(whole.keys) or None
    shared = named([key for key in parts[0].keys if all(key in part.keys for part in parts)])
    return f"{shared}, all {len(parts):,} regions" if shared else f"All {len(parts):,} regions"


def _say_total(part: Part, rest: Region | None) -> Iterator[Notice]:
    total = part.region
    yield from (n._replace(message=f"For {total.name}: {n.message}") for n in part.notices)
    message = f"{total.name} is the total of the other regions, and was projected as such."
    if rest:
        share = sum(row.women for row in rest.women) / sum(row.women for row in total.women)
        message += (
            f" Of its women, {100 * share:.2g}% are in none of the regions, so the regions' births "
            "add up to less than the total."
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
        found = [
            part.region.name
            for part in parts
            if any(n.code == code and n.severity == "warning" for n in part.notices)
        ]
        if found:
            which = found[0] + f" and {len(found) - 1:,} more of the regions" * (len(found) > 1)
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
    scenario: ProjectedScenario,
    followers: Followers,
    own: OwnAssumptions,
    parts: list[Part],
    whole: str | None,
) -> dict[str, Any]:
    """The fields of a `RegionalScenario`."""
    assumed = own.under(scenario.name, followers.women.years)
    scenario, shares = followers.sharing(scenario, assumed, request.confidence)
    total, tables, of_shares = scenario_fields(scenario, request), [], []
    # The part of a total that no region covers comes last, and is not reported.
    for part, share in zip(parts, shares, strict=False):
        tables.append(tables_of(scenario, share, request))
        # These depend on the scenario, so they go with it.
        of_shares += [
            n._replace(message=f"For {part.region.name}: {n.message}") for n in share.notices
        ]
    regions = Table.of(
        wire.ProjectedRegion,
        len(parts),
        label=[part.label for part in parts],
        keys=[part.keys for part in parts],
        **{name: [each[name] for each in tables] for name in tables[0]},
        warnings=[warnings_of(part.notices) for part in parts],
    )
    covers = total["intervals"].covers
    of_whole = COVERS[covers]
    if covers == "nothing":
        covers = "regional_error"
        of_whole = f"Chance variation in any births, with the total's rates as known. {OF_WOMEN}"
    return {
        "name": scenario.name,
        "regions": regions,
        "total": Table.row(wire.ProjectedTotal, **total, label=whole),
        "intervals": Intervals(
            covers=covers,
            confidence=None if covers == "assumed_range" else request.confidence,
            description=f"{of_whole} {OF_A_REGION}",
        ),
        "warnings": [*warnings_of(scenario.notices), *warnings_of(of_shares)],
    }
