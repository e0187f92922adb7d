"""A whole country at once: its areas over the years, and its regions' future births."""

from collections.abc import Sequence
from typing import Literal, Unpack, cast

from fertifit.library.arguments.data import Data
from fertifit.library.arguments.forms import Many, Rows
from fertifit.library.errors import Json
from fertifit.library.functions.keywords import ProjectionReading, SeriesReading, operation
from fertifit.library.results import Regions, Smoothing
from fertifit.operations.project_regions import project_regions as _project_regions
from fertifit.operations.smooth import smooth as _smooth
from fertifit_schemas.common import AgeDefinition
from fertifit_schemas.project_births import Assumption, Scenario, SurvivalRow, TotalBirths
from fertifit_schemas.project_regions import ProjectRegionsRequest, Region
from fertifit_schemas.smooth import SmoothRequest


class RegionsReading(ProjectionReading, total=False):
    """Two tables in place of `regions`, and how to read them."""

    population: Data
    history: Data


@operation(SmoothRequest, "schedules")
def smooth(
    request: SmoothRequest | Many | Json | None = None,
    /,
    *,
    schedules: Many | None = None,
    keep_births: bool | None = None,
    confidence: float = 0.95,
    jobs: int | None = None,
    **table: Unpack[SeriesReading],
) -> Smoothing:
    """Smooth every area's rates in every year, and list the records that look wrong.

    Args:
        request: The `schedules`, or a whole request, whose fields the keywords override.
        schedules: A frame, a path or an open file by area, year and age; or schedules with `year`.
            Those whose `keys` are equal, but for one that gives the year, are of the same area.
        keep_births: Scale each year's rates to give its counted births, summed over the areas that
            have counts. By default they are scaled if several areas have.
        confidence: The level of every interval, such as 0.95.
        jobs: The most cores for a long run; by default all. The results are the same.
        table: The options of `read_table`, such as `select`.

    Returns:
        `results`, in the order given, and `to_check`, most doubtful first. `to_frame()` has all the
        rates, and `to_frame("to_check")` those records with their keys.

    Example:
        >>> import fertifit
        >>> result = fertifit.smooth("examples/areas.csv")
        >>> result.areas, result.results[result.to_check[0].index].label
        (4, 'Coast, 2021')
    """
    return Smoothing.of(_smooth(cast(SmoothRequest, request)))


@operation(ProjectRegionsRequest, "regions")
def project_regions(
    request: ProjectRegionsRequest | Sequence[Region | Json] | Json | Data | None = None,
    /,
    *,
    regions: Sequence[Region | Json] | None = None,
    last_year: int | None = None,
    survival: Rows[SurvivalRow] | None = None,
    population_date: Literal["mid_year", "january_1", "december_31"] = "mid_year",
    population_age_definition: AgeDefinition | None = None,
    assumptions: Rows[Assumption] | None = None,
    rates: Many | None = None,
    total_births: Rows[TotalBirths] | None = None,
    long_run_tfr: float | None = None,
    scenarios: Sequence[Scenario | Json] | None = None,
    sex_ratio: float = 1.05,
    confidence: float = 0.95,
    **table: Unpack[RegionsReading],
) -> Regions:
    """Project the births of regions, so that they add up to their whole.

    Args:
        request: A table of women by region, year and age. Or the `regions`, or a whole request,
            whose fields the keywords override.
        regions: The parts of the whole, each with its `history` and its `population`. A total of
            them may be among them, and is then the whole.
        last_year, survival, population_date, population_age_definition, sex_ratio, confidence: As
            in `project_births`.
        assumptions, rates, total_births, long_run_tfr, scenarios: As in `project_births`, for the
            whole. Without them, the sum of the regions' histories is extrapolated.
        table: In place of `regions`: the tables `population` and `history`, whose regions are
            matched by their keys. The options of `read_table` are for the history, and with the
            prefix `population_` for the women.

    Returns:
        The `years` of each of the `regions` and of their `total`, and any `scenarios`.

    Example:
        >>> import fertifit
        >>> result = fertifit.project_regions(
        ...     "examples/area_stocks.csv", history="examples/areas.csv", last_year=2035
        ... )
        >>> births = sum(region.years[-1].births for region in result.regions)
        >>> round(births - result.total.years[-1].births)
        0
    """
    return Regions.of(_project_regions(cast(ProjectRegionsRequest, request)))
