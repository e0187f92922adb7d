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
        description="Assumed level and timing of fertility in some years, for this region or group "
        "alone. If the total has assumptions too, the other regions are adjusted so that both are "
        "met.",
    ),
]


class Region(Request):
    """One region, with its past fertility and its women."""

    label: Text | None = Field(
        default=None, description="A name of your choice, which the result repeats."
    )
    keys: list[Key] = Field(
        default_factory=list,
        max_length=MOST_KEYS,
        description="Your own columns, such as the region's code. Every table repeats them.",
    )
    history: list[Schedule] = Field(
        min_length=1,
        max_length=3000,
        description="The region's past fertility: one schedule for each year.",
    )
    population: list[PopulationRow] | None = Field(
        default=None,
        min_length=1,
        max_length=MOST_YEARS * 121,
        description="The region's women, in the same years and age groups as those of the other "
        "regions. If no region has women, only the rates are projected, to `last_year`.",
    )
    assumptions: OwnAssumptions = None


class RegionGroup(Request):
    """All the regions that share some keys, such as one nationality, taken together."""

    keys: list[Key] = Field(
        min_length=1, max_length=MOST_KEYS, description="The keys that the group's regions share."
    )
    assumptions: OwnAssumptions = None


class ProjectRegionsRequest(Request):
    """The regions of a country. `assumptions` and `rates` here are for their total."""

    regions: list[Region] = Field(
        min_length=1,
        description="The regions, which must not overlap. If their total, such as the nation, is "
        "among them, it is recognised and used as the total.",
    )
    groups: list[RegionGroup] | None = Field(
        default=None,
        description="Assumptions for groups of regions, such as all those of one nationality. In a "
        "table of `assumptions`, a row with keys is for the region or the group that has those "
        "keys, and a row without keys is for the total.",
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
    """The projection of one region."""

    label: str | None = Field(description="The region's `label`, if it has one.")
    keys: list[Key] = Field(
        default_factory=list,
        description="The region's `keys`, or else those that all its schedules share.",
    )
    years: list[ProjectedYear] = Field(description="Its births and rates in each year, in order.")
    periods: Periods = Field(default_factory=list)
    warnings: Notices


class ProjectedTotal(Response):
    """The projection of the regions' total, including any part that is in no listed region."""

    years: list[ProjectedYear] = Field(description="Its births and rates in each year, in order.")
    periods: Periods = Field(default_factory=list)
    intervals: Intervals = Field(description="What its `lower` and `upper` cover.")
    label: str | None = Field(
        default=None,
        description="The name of the total in the input, or else a name such as `All 21 regions`.",
    )


class RegionalScenario(Response):
    """The projection of the regions and their total in one variant."""

    name: str = Field(description="The variant's name, as given.")
    regions: list[ProjectedRegion] = Field(
        description="The projection of each region, in the order given. A total is not among them."
    )
    total: ProjectedTotal = Field(
        description="The projection of the sum of the regions, or of the total that was given with "
        "them."
    )
    intervals: Intervals = Field(description="What the regions' `lower` and `upper` cover.")
    warnings: Notices


class ProjectRegionsResponse(Response):
    """Births by region, year and mother's age."""

    regions: list[ProjectedRegion] = Field(
        description="The projection of each region, in the order given. A total is not among them."
    )
    total: ProjectedTotal = Field(
        description="The projection of the sum of the regions, or of the total that was given with "
        "them."
    )
    intervals: Intervals = Field(description="What the regions' `lower` and `upper` cover.")
    age_definition: AgeDefinition = Field(
        description="The definition of every `age` in the answer."
    )
    scenario: str | None = Field(
        description="The name of the projection in `regions` and `total`, if there are variants. "
        "It is a variant's name if the request sets a level of fertility only in its variants, and "
        "otherwise `main`."
    )
    scenarios: list[RegionalScenario] = Field(description="The projection of each variant.")
    observed: list[ObservedYear] = Field(
        description="The past years of the regions' total, to set beside the projection."
    )
    prepared: Prepared = Field(default_factory=list)
    about: AboutTheWork = None
    warnings: Notices
