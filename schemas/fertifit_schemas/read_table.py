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
    """How to read a file. None is needed: each overrides what would be detected or guessed."""

    sheet: Name | None = Field(
        default=None,
        description="The sheet of a workbook, or the file in a zip, by its name or its number from "
        "1. By default, the one that holds fertility by age.",
    )
    encoding: Name | None = Field(
        default=None,
        description="The character encoding of a text file, such as `utf-8` or `cp1250`. By "
        "default it is detected. Set it if place names come out wrong.",
    )
    delimiter: Name | None = Field(
        default=None,
        description="What separates the columns of a text file: `comma`, `semicolon`, `tab`, "
        "`space`, or any one character. By default it is detected.",
    )
    decimal_mark: Literal["point", "comma"] | None = Field(
        default=None,
        description="The decimal mark, `point` or `comma`. The other is then read as a thousands "
        "separator. By default it is detected.",
    )
    header_row: int | None = Field(
        default=None,
        ge=0,
        description="The number of the header's last row, counted from 1. Give 0 if there is no "
        "header. By default it is detected.",
    )
    ages: Literal["down", "across"] | None = Field(
        default=None,
        description="Whether the ages run `down` a column or `across` the header. By default it is "
        "detected.",
    )
    age_column: Name | None = Field(default=None, description="The column of mothers' ages.")
    width_column: Name | None = Field(
        default=None, description="The column that gives the width of each age group, in years."
    )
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
    weight_column: Name | None = Field(
        default=None,
        description="The column of weights for the estimator `weighted_least_squares`.",
    )
    standard_error_column: Name | None = Field(
        default=None, description="The column of the rates' standard errors, in the rates' unit."
    )
    children_ever_born_column: Name | None = Field(
        default=None,
        description="The column of children ever born, as a total for the women of each age.",
    )
    mean_parity_column: Name | None = Field(
        default=None, description="The column of the mean number of children ever born per woman."
    )
    parity_unknown_column: Name | None = Field(
        default=None, description="The column of women who did not state their children ever born."
    )
    value_columns: list[Name] = Field(
        default_factory=list,
        description="The columns that each hold a separate schedule, as in a table with one column "
        "for each region.",
    )
    key_columns: list[Name] = Field(
        default_factory=list,
        description="The columns that tell one schedule from another, such as region and year. If "
        "you name any, name them all.",
    )
    ignore_columns: list[Name] = Field(default_factory=list, description="Columns to leave out.")
    values: Literal["rates", "births", "women"] | None = Field(
        default=None,
        description="Whether the table's figures are rates, births or women. Set it if the headers "
        "do not say, and the guess is wrong.",
    )
    unit: FileUnit | None = Field(
        default=None,
        description="The unit of the file's rates. By default it is taken from the file, or "
        "guessed from the size of the rates. With `percent`, each figure is the age group's share "
        "of total fertility.",
    )
    tfr: float | None = Field(
        default=None,
        ge=0.001,
        le=20,
        description="The total fertility of a table whose unit is `percent`, if the file does not "
        "state it.",
    )
    multiplier: float | None = Field(
        default=None,
        ge=1e-6,
        le=1e9,
        description="Multiply the file's counts of births and women by this number, such as 1000 "
        "if they are in thousands. It replaces any scale that the file states.",
    )
    age_definition: AgeDefinition | None = Field(
        default=None,
        description="How the file defines age. `completed` is age at last birthday. `reached` is "
        "the calendar year minus the year of birth. By default it is what the file says, or else "
        "`completed`. A wrong definition shifts the ages by half a year.",
    )
    width: int | None = Field(
        default=None,
        ge=1,
        le=50,
        description="The width in years of age groups that are labelled by their first age only, "
        "such as 5 if 20 stands for 20-24. By default it is the step between the ages.",
    )
    youngest_age: int | None = Field(
        default=None,
        ge=0,
        le=120,
        description="The first age of an open group such as `under 20`, which by default starts at "
        "15. For a row or column of figures without ages, it is the age of the first figure.",
    )
    oldest_age: int | None = Field(
        default=None,
        ge=0,
        le=120,
        description="The last age of an open group such as `45+`. By default such a group is as "
        "wide as the one before it, or runs to 49 among single ages. Set it only if the group's "
        "rate is for all the women up to that age.",
    )
    dash: Literal["zero", "missing"] | None = Field(
        default=None,
        description="Whether a dash in place of a figure means `zero` or `missing`. By default it "
        "is zero if the ages next to it have small figures, and otherwise missing. Among births it "
        "may also be a hidden count.",
    )
    absent: Literal["zero", "suppressed", "missing"] | None = Field(
        default=None,
        description="What it means when a table of births has no row for an age: no births "
        "(`zero`), a small count that was withheld (`suppressed`), or an unknown count "
        "(`missing`). By default this is inferred from the smallest counts that the table shows.",
    )
    suppressed_below: int | None = Field(
        default=None,
        ge=2,
        le=10_000,
        description="The threshold below which counts of births are suppressed, such as 5 if 1 to "
        "4 are withheld. A blank or marked cell is then estimated as a count below it. By default "
        "the threshold is inferred from the file.",
    )
    keep_heaping: bool = Field(default=False, description=KEEP_HEAPING)
    exposure_date: PopulationDate | None = Field(
        default=None,
        description="When in the year the women in the rates' denominator were counted. With "
        "`january_1` or `december_31`, a year's exposure is the mean of the counts at its start "
        "and its end. By default it is the date that the file states, or else `mid_year`.",
    )
    year: int | None = Field(
        default=None,
        ge=1,
        le=9999,
        description="The calendar year of a table that has no years in it. It overrides any year "
        "in the table's title.",
    )
    select: list[Name] = Field(
        default_factory=list,
        description="Keep only part of the table, such as `region=North`, `year=2000..2010`, "
        "`year=latest` or `age=15..49`. If you give several values of one column, any of them may "
        "match. Conditions on different columns must all be met.",
    )
    add_up: list[Name] = Field(
        default_factory=list,
        description="Add up the counts over the categories of these columns, such as marital "
        "status.",
    )
    as_population: bool = Field(
        default=False,
        description="Read the file as the women of a projection. Figures without a clear header "
        "are then taken as women, and a table of births or rates, or one without years, is "
        "refused.",
    )
    exposure_sheet: Name | None = Field(
        default=None,
        description="The sheet that holds the women: in the second file if you give one, and "
        "otherwise in the same workbook as the births.",
    )
    exposure_select: list[Name] = Field(
        default_factory=list, description="Like `select`, for the separate table of women."
    )
    exposure_multiplier: float | None = Field(
        default=None,
        ge=1e-6,
        le=1e9,
        description="Multiply only the women by this number, whether they are in the same table as "
        "the births or in a second one. Give 1000 if they are in thousands, or 3 if the births are "
        "those of three years.",
    )
    exposure_add_up: list[Name] = Field(
        default_factory=list, description="Like `add_up`, for the separate table of women."
    )


class ScheduleKeys(Response):
    """The keys of one schedule."""

    label: Label
    keys: list[Key] = Field(description="What tells this schedule from the others in the file.")


@dataclass(slots=True)
class SeriesMember:
    """One schedule of a time series."""

    index: Annotated[
        int, Field(description="The schedule's position in `schedules`, counted from 0.")
    ]
    time: Annotated[int, Field(description="Its year or its cohort, as the series' `by` says.")]


class TimeSeries(Response):
    """Schedules of one population that differ only in their year, or only in their cohort."""

    by: TimeField = Field(description="Whether the series runs by `year` or by `cohort`.")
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
    width: Annotated[Integer, Field(description="The number of single ages in the group.")] = 1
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
        description="What the column was read as. A `key` tells schedules apart. A `measure` says "
        "whether each row holds rates, births or women. `values` are figures whose meaning is "
        "given elsewhere, such as in a title."
    )


class SetAside(Response):
    """Rows of the file, or figures in them, that were left out for one reason."""

    code: str = Field(
        description="The reason, for programs to test. Codes keep their names, and later versions "
        "may add new ones."
    )
    reason: str = Field(description="Why the rows were set aside, in words.")
    count: int = Field(description="How many rows it concerns.")
    rows: str = Field(description="The rows concerned, numbered from 1, such as `1-3, 47, 91`.")
    examples: list[str] = Field(description="A few of the labels or cells.")


class FiguresSetAside(Response):
    """The number of a table's figures that were left out for one reason."""

    code: str = Field(
        description="The reason, for programs to test. Codes keep their names, and later versions "
        "may add new ones."
    )
    reason: str = Field(description="Why the figures were set aside, in words.")
    count: int = Field(description="How many figures it concerns.")


class FigureCounts(Response):
    """What became of the cells that hold a number. The other counts add up to `found`."""

    found: int = Field(description="The cells of the table that hold a number.")
    used: int = Field(
        description="Those that went into a schedule. For a separate table of women, those that "
        "were available to be matched with births."
    )
    labels: int = Field(description="Those that are ages, years, codes or part of the header.")
    set_aside: list[FiguresSetAside] = Field(description="Those that were left out, by reason.")
    unaccounted: int = Field(
        description="Those that were left out for no known reason. If there are any, there is a "
        "warning."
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
    sheets: list[str] = Field(description="All the sheets of the workbook, or files in the zip.")
    encoding: str | None = Field(
        description="The encoding that the text was read in. Null for a workbook."
    )
    delimiter: str | None = Field(
        description="What separates the columns of a text file. Null for other formats."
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
        description="For a table of women, the date on which the file says that they were counted. "
        "A projection takes it as `population_date`. Null if the file states none.",
    )
    set_aside: list[SetAside] = Field(description="The rows that were left out, by reason.")
    figures: FigureCounts | None = Field(
        default=None,
        description="How many of the file's figures were used, and what became of the rest. Null "
        "only in a result saved by an older version.",
    )


class BlankSchedule(Response):
    """A year that the table lists with no figures, for a population that has other years."""

    index: int = Field(
        description="Its position, counted from 0, if all the blank schedules were put back among "
        "`schedules`."
    )
    schedule: Schedule = Field(description="Its ages and keys, for `/smooth` to estimate it.")


class Layout(Response):
    """A record of how a file was read. Save it to read later files in the same way."""

    options: list[Key] = Field(
        description="The options for reading: those that were given, and those that fix each guess."
    )
    features: list[Key] = Field(
        description="What a later file must have in common with this one, such as its unit and its "
        "columns."
    )
    highest: Number = Field(
        description="The highest figure in the file. A later file is refused if its highest figure "
        "is 30 times larger or smaller."
    )


class ReadTableResponse(Response):
    """The schedules in a file, and how they were found."""

    holds: Holds = Field(
        description="What the file's figures are. `births` alone or `women` alone give no rates, "
        "and need a table of the other."
    )
    schedules: list[Schedule] = Field(
        description="The schedules found, ready for `/fit-batch`. Rates are per woman."
    )
    schedule_keys: list[ScheduleKeys] = Field(
        description="The keys of each schedule, in the order of `schedules`."
    )
    blank_schedules: list[BlankSchedule] = Field(
        default_factory=list,
        description="The schedules that the file lists with no figures. They are not in "
        "`schedules`.",
    )
    time_series: list[TimeSeries] = Field(
        default_factory=list,
        description="The schedules that have a year or a cohort, grouped into one series for each "
        "population. A series by year can be the `history` of `/project-births`.",
    )
    populations: list[PopulationTable] = Field(
        description="The women of each population, ready for `/project-births`, if the file holds "
        "only women by year and age."
    )
    reading: Reading = Field(
        description="How the file was read, with every guess that an option can override."
    )
    exposure_reading: Reading | None = Field(
        description="How the separate table of women was read, if there was one."
    )
    layout: Layout | None = Field(
        default=None,
        description="Save this to read later files of the same kind in the same way. Null only in "
        "a result saved by an older version.",
    )
    about: AboutTheWork = None
    warnings: Notices
