"""POST /read-table: an office's file in, schedules out."""

from typing import Annotated, Literal

from pydantic import ConfigDict, Field, StringConstraints
from pydantic.dataclasses import dataclass

from fertifit_schemas.common import (
    KEEP_HEAPING,
    AboutTheWork,
    AgeDefinition,
    FirstAge,
    Integer,
    Label,
    Notices,
    Number,
    Request,
    Response,
    ScenarioName,
    Schedule,
    ScheduleOrder,
    Width,
)
from fertifit_schemas.common import Key as Key  # Programs import it from here too.

# Options arrive as query parameters and flags, so they are parsed from text.
Name = Annotated[str, StringConstraints(min_length=1, max_length=500)]
FileUnit = Literal["per_woman", "per_100", "per_1000", "per_10000", "per_100000", "percent"]
Holds = Literal["rates", "births_and_exposure", "births", "women"]
PopulationDate = Literal["mid_year", "january_1", "december_31"]
TimeField = Literal["year", "cohort"]
ColumnRole = Literal[
    "age", "width", "year", "cohort", "birth_order", "key", "measure",
    "rate", "births", "exposure", "weight", "standard_error",
    "children_ever_born", "mean_parity", "parity_unknown", "values", "unused",
]  # fmt: skip


class ReadOptions(Request):
    """Overrides of the reader's guesses. Name a column by its header, or by its number from 1."""

    sheet: Name | None = Field(
        default=None, description="A sheet of a workbook or a file of a zip: name, or number."
    )
    encoding: Name | None = Field(
        default=None, description="The encoding of a text file, such as `utf-8` or `cp1250`."
    )
    delimiter: Name | None = Field(
        default=None,
        description="What parts the cells: `comma`, `semicolon`, `tab`, `space`, or any one "
        "character.",
    )
    decimal_mark: Literal["point", "comma"] | None = Field(
        default=None,
        description="The decimal mark. The other of the two is then read as a thousands separator.",
    )
    header_row: int | None = Field(
        default=None, ge=0, description="The last row of the header, from 1; 0 if there is none."
    )
    ages: Literal["down", "across"] | None = Field(
        default=None, description="Whether ages run down a column or across the header."
    )
    age_column: Name | None = Field(default=None, description="The column of mothers' ages.")
    width_column: Name | None = Field(default=None, description="The column of group widths.")
    year_column: Name | None = Field(default=None, description="The column of calendar years.")
    cohort_column: Name | None = Field(
        default=None, description="The column of mothers' years of birth."
    )
    birth_order_column: Name | None = Field(default=None, description="The column of birth orders.")
    rate_column: Name | None = Field(default=None, description="The column of fertility rates.")
    births_column: Name | None = Field(default=None, description="The column of births.")
    exposure_column: Name | None = Field(
        default=None, description="The column of women, or of woman-years."
    )
    weight_column: Name | None = Field(default=None, description="The column of fitting weights.")
    standard_error_column: Name | None = Field(
        default=None, description="The column of the rates' standard errors, in the rates' unit."
    )
    children_ever_born_column: Name | None = Field(
        default=None, description="The column of all the children that the women have had."
    )
    mean_parity_column: Name | None = Field(
        default=None, description="The column of their mean number for one woman."
    )
    parity_unknown_column: Name | None = Field(
        default=None, description="The column of women who did not state their children ever born."
    )
    value_columns: list[Name] = Field(
        default_factory=list, description="Columns that each hold a schedule of their own."
    )
    key_columns: list[Name] = Field(
        default_factory=list, description="All the columns that tell one schedule from another."
    )
    ignore_columns: list[Name] = Field(default_factory=list, description="Columns to pass over.")
    values: Literal["rates", "births", "women"] | None = Field(
        default=None, description="What the figures are."
    )
    unit: FileUnit | None = Field(
        default=None,
        description="The unit of the file's rates. With `percent`, each is its group's share of "
        "total fertility.",
    )
    tfr: float | None = Field(
        default=None,
        ge=0.001,
        le=20,
        description="The total fertility that `percent` shares out, if the file does not state it.",
    )
    multiplier: float | None = Field(
        default=None,
        ge=1e-6,
        le=1e9,
        description="What the file's counts of births and women are multiplied by, such as 1000 "
        "if they are in thousands. It takes the place of any scale that the file states.",
    )
    age_definition: AgeDefinition | None = Field(
        default=None,
        description="`completed`: age at last birthday. `reached`: year minus year of birth.",
    )
    width: int | None = Field(
        default=None, ge=1, le=50, description="The width of groups labelled by first age only."
    )
    youngest_age: int | None = Field(
        default=None,
        ge=0,
        le=120,
        description="The first age of a group such as `under 20`, or of figures that have no ages.",
    )
    oldest_age: int | None = Field(
        default=None, ge=0, le=120, description="The last age of a group such as `45+`."
    )
    dash: Literal["zero", "missing"] | None = Field(
        default=None, description="What a dash in place of a figure means."
    )
    absent: Literal["zero", "suppressed", "missing"] | None = Field(
        default=None, description="What a row that a table of births leaves out stands for."
    )
    suppressed_below: int | None = Field(
        default=None,
        ge=2,
        le=10_000,
        description="The least count above 0 that is published. A cell of births without a number "
        "is then below it.",
    )
    keep_heaping: bool = Field(default=False, description=KEEP_HEAPING)
    exposure_date: PopulationDate | None = Field(
        default=None,
        description="When the women who had the births were counted. With stocks, a year's women "
        "are the mean of those that open and close it.",
    )
    year: int | None = Field(
        default=None, ge=1, le=9999, description="The year of a table that has no years in it."
    )
    select: list[Name] = Field(
        default_factory=list,
        description="Keep only `key=value`, such as `year=2000`, `year=2000..2010`, "
        "`year=latest` or `age=15..49`. Values of one key are alternatives; different keys "
        "must all match.",
    )
    add_up: list[Name] = Field(
        default_factory=list, description="Keys to add the counts over, such as marital status."
    )
    as_population: bool = Field(
        default=False,
        description="Read the file as the women of a projection. Figures that nothing explains are "
        "taken for women; a table of births or rates, or one without years, is refused.",
    )
    exposure_sheet: Name | None = Field(
        default=None, description="The sheet of women: in the exposure file, or else in this one."
    )
    exposure_select: list[Name] = Field(
        default_factory=list, description="As `select`, for the table of women."
    )
    exposure_multiplier: float | None = Field(
        default=None,
        ge=1e-6,
        le=1e9,
        description="As `multiplier`, for the women alone, in this table or a second one: 1000 if "
        "they are in thousands, or 3 if the births are those of three years.",
    )
    exposure_add_up: list[Name] = Field(
        default_factory=list, description="As `add_up`, for the table of women."
    )


class ScheduleKeys(Response):
    """The keys of one schedule."""

    label: Label
    keys: list[Key] = Field(description="What tells this schedule from the others in the file.")


@dataclass(slots=True)
class SeriesMember:
    """One schedule of a time series."""

    index: Annotated[int, Field(description="Its place in `schedules`, from 0.")]
    time: Annotated[int, Field(description="Its year or its cohort, as the series' `by` says.")]


class TimeSeries(Response):
    """Schedules that differ in their year alone, or in their cohort alone."""

    by: TimeField = Field(description="The field that places its schedules in time.")
    birth_order: ScheduleOrder
    keys: list[Key] = Field(description="The keys that all its schedules share.")
    members: list[SeriesMember] = Field(description="Its schedules, in the order of `schedules`.")


@dataclass(slots=True)
class WomenRow:
    """A row of `population` for `/project-births`."""

    year: Annotated[int, Field(description="The calendar year.")]
    age: FirstAge
    width: Width
    women: Annotated[Number, Field(description="The number of women in the group.")]


@dataclass(slots=True, config=ConfigDict(extra="forbid"))
class PopulationRow:
    """The women of one age or age group in one year."""

    year: Annotated[Integer, Field(ge=0, le=9999, description="The calendar year.")]
    age: Annotated[Integer, Field(description="The first age of the group, 0 to 120.")]
    women: Annotated[
        Number,
        Field(ge=0, le=1e12, description="The number of women, as counted at `population_date`."),
    ]
    width: Annotated[Integer, Field(description="Single years in the group.")] = 1
    scenario: ScenarioName = None


class PopulationTable(Response):
    """The women of one population, in all its years."""

    label: str | None = Field(
        description="The values of `keys` as one name. Null if there are none."
    )
    keys: list[Key] = Field(description="What tells this population from the others in the file.")
    rows: list[WomenRow] = Field(
        description="The women by year and age: the `population` of `/project-births`."
    )


class ColumnReading(Response):
    """What one column of the file was taken for."""

    number: int = Field(description="The column's place in the file, from 1.")
    name: str = Field(description="The column's header. Empty if it has none.")
    role: ColumnRole = Field(
        description="What it was read as. A `key` tells schedules apart, a `measure` says what "
        "each row's figures are, and `values` are figures that other cells explain."
    )


class SetAside(Response):
    """Rows of the file, or figures in them, that are in no schedule for one reason."""

    code: str = Field(description="Stable, for programs. New codes may appear.")
    reason: str = Field(description="Why the rows were set aside, in words.")
    count: int = Field(description="How many rows it concerns.")
    rows: str = Field(description="The rows concerned, numbered from 1, such as `1-3, 47, 91`.")
    examples: list[str] = Field(description="A few of the labels or cells.")


class FiguresSetAside(Response):
    """How many of a table's figures are in no schedule for one reason."""

    code: str = Field(description="Stable, for programs. New codes may appear.")
    reason: str = Field(description="Why the figures were set aside, in words.")
    count: int = Field(description="How many figures it concerns.")


class FigureCounts(Response):
    """What became of the cells that hold a number. The other counts add up to `found`."""

    found: int = Field(description="The cells of the table that hold a number.")
    used: int = Field(
        description="Those that went into a schedule. In a table of women that was joined: those "
        "that were on offer to the births."
    )
    labels: int = Field(description="Those that are ages, years, codes or part of the header.")
    set_aside: list[FiguresSetAside] = Field(description="Those that were left out, by reason.")
    unaccounted: int = Field(
        description="Those left out for no known reason. Any brings a warning."
    )


class Reading(Response):
    """How a file was read."""

    summary: str = Field(description="The main points, in a few sentences.")
    format: str = Field(
        description=(
            "The kind of file: `text`, `workbook`, `json-stat`, `json`, `pc-axis` or `parquet`."
        )
    )
    sheet: str | None = Field(description="The sheet, or the file of a zip, that was read.")
    sheets: list[str] = Field(description="All the sheets, or files of a zip, on offer.")
    encoding: str | None = Field(
        description="The encoding that the text was read in. Null for a workbook."
    )
    delimiter: str | None = Field(
        description="What parts the cells of a text file. Null for other formats."
    )
    decimal_mark: Literal["point", "comma"] = Field(
        description="The decimal mark that the figures were read with."
    )
    header_row: int | None = Field(description="The last row of the header, if there is one.")
    ages: Literal["down", "across"] = Field(
        description="Whether ages run down a column or across the header."
    )
    columns: list[ColumnReading] = Field(description="What each column was read as.")
    unit: FileUnit | None = Field(
        description="The unit of the file's rates. Null if it has none, or several."
    )
    age_definition: AgeDefinition | None = Field(
        description="The definition of age. Null if the schedules differ in it."
    )
    age_is_assumed: bool = Field(
        default=True,
        description="True if neither the file nor an option defines age, so that completed age "
        "was taken.",
    )
    women_counted: PopulationDate | None = Field(
        default=None,
        description="For a table of women, the day that it says they were counted on: the "
        "`population_date` of a projection. Null if it names none.",
    )
    set_aside: list[SetAside] = Field(description="The rows that are in no schedule, by reason.")
    figures: FigureCounts | None = Field(
        default=None, description="The account of every figure. Null only in an older saved answer."
    )


class BlankSchedule(Response):
    """A year that the table lists without any figure, of a population that has some in others."""

    index: int = Field(description="Its place, from 0, if all are put back among `schedules`.")
    schedule: Schedule = Field(description="Its ages and keys, for `/smooth` to estimate it.")


class Layout(Response):
    """How a file was read. Saved as JSON, it is the `layout` of later files of the same kind."""

    options: list[Key] = Field(
        description="The reader's options: those that were given, and those that settle a guess."
    )
    features: list[Key] = Field(
        description="What a later file must agree in, such as its unit and its columns."
    )
    highest: Number = Field(
        description="The highest figure as it is written. A later file's must be of that size."
    )


class ReadTableResponse(Response):
    """The schedules in a file, and how they were found."""

    holds: Holds = Field(
        description="What the figures are. `births` and `women` are counts that cannot be fitted "
        "without the other."
    )
    schedules: list[Schedule] = Field(
        description="The schedules found, ready for `/fit-batch`. Rates are per woman."
    )
    schedule_keys: list[ScheduleKeys] = Field(
        description="The keys of each schedule, in the order of `schedules`."
    )
    blank_schedules: list[BlankSchedule] = Field(
        default_factory=list, description="Those without a figure, which are not in `schedules`."
    )
    time_series: list[TimeSeries] = Field(
        default_factory=list,
        description="The schedules that have a year or a cohort, grouped into series. One by year "
        "is a `history` for `/project-births`.",
    )
    populations: list[PopulationTable] = Field(
        description="For `/project-births`, when the file holds women by year and nothing else."
    )
    reading: Reading = Field(
        description="How the file was read, with every guess that an option can override."
    )
    exposure_reading: Reading | None = Field(
        description="How the table of women was read, if one was joined."
    )
    layout: Layout | None = Field(
        default=None,
        description="For reading later files alike. Null only in an older saved answer.",
    )
    about: AboutTheWork = None
    warnings: Notices
