"""The women of a regional projection under one variant: the whole's, and each region's."""

from dataclasses import replace

import numpy as np

from fertifit.core.notices import Code, Notice
from fertifit.core.projection import (
    Followers,
    Histories,
    Region,
    RegionalAgeing,
    Source,
    from_history,
    summed_population,
    women_left,
)
from fertifit.operations.wire.projection.population import are_strangers, population_of
from fertifit.operations.wire.projection.regions import Part
from fertifit.operations.wire.projection.scenarios import Variants
from fertifit_schemas.project_regions import ProjectRegionsRequest


def whole_and_followers(
    request: ProjectRegionsRequest,
    histories: Histories,
    parts: list[Part],
    total: Part | None,
    rest: Region | None,
    variants: Variants,
    variant: str | None,
) -> tuple[Source, Followers]:
    """The `rest` is what a `total` has beyond the parts, and comes last among the followers."""
    regions, sent = [part.under(variant) for part in parts], total and total.under(variant)
    if sent and rest:
        regions.append(rest._replace(women=women_left(sent, regions) or rest.women))
    population = population_of(request, summed_population(regions))
    if not (are_given := bool(parts[0].population)):
        population = population._replace(date="mid_year", age_definition=None)
    strangers = {
        p.region.pointer for p in filter(None, [*parts, total]) if are_strangers(p.notices)
    }
    aged = RegionalAgeing(population, regions, histories.whole, sent, strangers)
    source = from_history(aged.population, {None: histories.whole}, None, None, request.confidence)
    # Ageing each region is the slow part, so a request that is too large is refused before it.
    variants.check_size(len(source.women.years))
    women, observed = aged.women(source.women, source.age_definition), source.observed
    if not are_given:
        message = (
            "No future women were given, so the rates alone are projected. The regions are "
            f"weighted by their women of {regions[0].women[0].year}, aged forward."
        )
        said = (Notice(Code.WEIGHED_BY_LAST_WOMEN, message),)
        source = source._replace(women=replace(source.women, groupings=(), notices=said))
        women = replace(women, notices=())
    assert observed is not None
    mean_age = float(np.interp(histories.origin, observed.years, observed.mean_age))
    return source, Followers(histories.differentials, women, histories.origin, mean_age)
