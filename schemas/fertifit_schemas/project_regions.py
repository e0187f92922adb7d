"""POST /project-regions."""

from pydantic import Field

from fertifit_schemas.common import (
    MOST_KEYS,
    AgeDefinition,
    Confidence,
    Key,
    Notices,
    Prepared,
    Request,
    Response,
    Schedule,
    Text,
)
from fertifit_schemas.project_births import (
    MOST_YEARS,
    Assumptions,
    FutureRates,
    Intervals,
    KnownBirths,
    LastYear,
    LongRun,
    Migration,
    ObservedYear,
    PopulationAges,
    PopulationDate,
    PopulationRow,
    ProjectedYear,
    Scenarios,
    SexRatio,
    Survival,
)


class Region(Request):
    """One part of the whole."""

    label: Text | None = Field(default=None, description="Any text; the result repeats it.")
    keys: list[Key] = Field(
        default_factory=list,
        max_length=MOST_KEYS,
        description="Your own columns, such as the region's code. Every table repeats them.",
    )
    history: list[Schedule] = Field(
        min_length=1, max_length=3000, description="Its schedules, each with `year`."
    )
    population: list[PopulationRow] = Field(
        min_length=1,
        max_length=MOST_YEARS * 121,
        description="Its women, in the same years and age groups as those of the other regions.",
    )


class ProjectRegionsRequest(Request):
    """Regions that make up a whole, and what is assumed of that whole."""

    regions: list[Region] = Field(
        min_length=1,
        description="The parts of the whole. If their total is among them, it is the whole.",
    )
    last_year: LastYear = None
    survival: Survival = None
    migration: Migration = "history"
    population_date: PopulationDate = "mid_year"
    population_age_definition: PopulationAges = None
    assumptions: Assumptions = None
    rates: FutureRates = None
    total_births: KnownBirths = None
    long_run_tfr: LongRun = None
    scenarios: Scenarios = None
    sex_ratio: SexRatio = 1.05
    confidence: Confidence = 0.95


class ProjectedRegion(Response):
    """One region's share of the whole."""

    label: str | None = Field(description="The region's `label`, if it has one.")
    keys: list[Key] = Field(
        default_factory=list, description="Its `keys`, or else those that its history shares."
    )
    years: list[ProjectedYear] = Field(description="Its births and rates in each year, in order.")
    warnings: Notices


class ProjectedTotal(Response):
    """The whole. Its births are the sum of the regions', and of any that were not listed."""

    years: list[ProjectedYear] = Field(description="Its births and rates in each year, in order.")
    intervals: Intervals = Field(description="What its `lower` and `upper` cover.")


class RegionalScenario(Response):
    """The regions and their total under one scenario."""

    name: str = Field(description="The scenario's name, as sent.")
    regions: list[ProjectedRegion] = Field(
        description="One for each region but a total, in the order sent."
    )
    total: ProjectedTotal = Field(
        description="The whole: the sum of the regions, or the total sent with them."
    )
    intervals: Intervals = Field(description="What the regions' `lower` and `upper` cover.")
    warnings: Notices


class ProjectRegionsResponse(Response):
    """Births by region, year and mother's age."""

    regions: list[ProjectedRegion] = Field(
        description="One for each region but a total, in the order sent."
    )
    total: ProjectedTotal = Field(
        description="The whole: the sum of the regions, or the total sent with them."
    )
    intervals: Intervals = Field(description="What the regions' `lower` and `upper` cover.")
    age_definition: AgeDefinition = Field(
        description="The definition of every `age` in the answer."
    )
    scenario: str | None = Field(
        description="With `scenarios`, the name of the projection in `regions` and `total`: one of "
        "theirs if the request sets no level of its own, and otherwise `main`."
    )
    scenarios: list[RegionalScenario] = Field(description="The projection under each scenario.")
    observed: list[ObservedYear] = Field(description="The history of the whole.")
    prepared: Prepared = Field(default_factory=list)
    warnings: Notices
