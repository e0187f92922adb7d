"""A request's women, with what it says of their date and their ageing."""

from collections.abc import Sequence

from fertifit.core.notices import Code, Notice
from fertifit.core.projection import Ageing, GivenWomen, Population
from fertifit_schemas.project_births import ProjectBirthsRequest
from fertifit_schemas.project_regions import ProjectRegionsRequest


def population_of(
    request: ProjectBirthsRequest | ProjectRegionsRequest, rows: Sequence[GivenWomen]
) -> Population:
    """`rows` are the request's own, or the sum of its regions'."""
    ageing = None
    if request.last_year is not None:
        ageing = Ageing(
            request.last_year, request.survival or (), request.sex_ratio, request.migration
        )
    date, definition = request.population_date, request.population_age_definition
    return Population(rows, date, definition, ageing, every_year=request.period_years is not None)


def are_strangers(doubts: Sequence[Notice]) -> bool:
    """Whether `check_women` found the women to be others than those who had the past births."""
    return any(notice.code == Code.KEYS_DIFFER for notice in doubts)
