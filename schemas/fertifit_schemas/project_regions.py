"""POST /project-regions."""

from typing import Annotated

from pydantic import Field

from fertifit_schemas.common import (
    MOST_KEYS,
    AboutTheWork,
    AgeDefinition,
    Confidence,
    Key,
    Notices,
    Prepared,
    RateWidth,
    Request,
    Response,
    Schedule,
    Text,
)
from fertifit_schemas.project_births import (
    MOST_YEARS,
    Assumption,
    Assumptions,
    FutureRates,
    Intervals,
    KnownBirths,
    LastYear,
    LongRun,
    Migration,
    ObservedYear,
    Periods,
    PeriodYears,
    PopulationAges,
    PopulationDate,
    PopulationRow,
    ProjectedYear,
    Scenarios,
    SexRatio,
    Survival,
)

OwnAssumptions = Annotated[
    list[Assumption] | None,
    Field(
        max_length=MOST_YEARS * 5,
        description="Its own level and timing of fertility in some years, under each variant. The "
        "other regions make room for them in what is assumed of the whole.",
    ),
]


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
    population: list[PopulationRow] | None = Field(
        default=None,
        min_length=1,
        max_length=MOST_YEARS * 121,
        description="Its women, in the same years and age groups as those of the other regions. "
        "If no region has any, the rates alone are projected, to `last_year`.",
    )
    assumptions: OwnAssumptions = None


class RegionGroup(Request):
    """All the regions that have some keys, such as one nationality, taken together."""

    keys: list[Key] = Field(
        min_length=1, max_length=MOST_KEYS, description="The keys that its regions have."
    )
    assumptions: OwnAssumptions = None


class ProjectRegionsRequest(Request):
    """Regions that make up a whole. Its `assumptions` and `rates` are about that whole."""

    regions: list[Region] = Field(
        min_length=1,
        description="The parts of the whole. If their total is among them, it is the whole.",
    )
    groups: list[RegionGroup] | None = Field(
        default=None,
        description="Sets of the regions that have assumptions together. In a file of "
        "`assumptions`, the rows that carry keys are those of a region or of such a set.",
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
    rate_width: RateWidth = None
    period_years: PeriodYears = None
    sex_ratio: SexRatio = 1.05
    confidence: Confidence = 0.95


class ProjectedRegion(Response):
    """One region's share of the whole."""

    label: str | None = Field(description="The region's `label`, if it has one.")
    keys: list[Key] = Field(
        default_factory=list, description="Its `keys`, or else those that its history shares."
    )
    years: list[ProjectedYear] = Field(description="Its births and rates in each year, in order.")
    periods: Periods = Field(default_factory=list)
    warnings: Notices


class ProjectedTotal(Response):
    """The whole. Its births are the sum of the regions', and of any that were not listed."""

    years: list[ProjectedYear] = Field(description="Its births and rates in each year, in order.")
    periods: Periods = Field(default_factory=list)
    intervals: Intervals = Field(description="What its `lower` and `upper` cover.")
    label: str | None = Field(
        default=None,
        description="The name of the total that was sent, or such as `All 21 regions`.",
    )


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
    about: AboutTheWork = None
    warnings: Notices
