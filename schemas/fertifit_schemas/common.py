"""Types that every route shares.

Objects that come by the hundred thousand are slotted dataclasses, which take a quarter of the
memory of a pydantic model.
"""

from collections.abc import Callable
from numbers import Integral
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StrictBool,
    StringConstraints,
    field_validator,
    model_validator,
)
from pydantic.dataclasses import dataclass


def _whole_number(value: Any) -> Any:
    if type(value) is not int:
        # R and pandas hold ages and years as floats.
        whole = value.is_integer() if isinstance(value, float) else isinstance(value, Integral)
        if not whole or isinstance(value, bool):
            return value
        value = int(value)
    if not -(2**31) <= value < 2**31:
        raise ValueError("This whole number is too large. Keep it within 32 bits.")
    return value


Number = Annotated[
    float, Field(strict=True, allow_inf_nan=False, json_schema_extra={"format": "double"})
]
Integer = Annotated[int, Field(strict=True), BeforeValidator(_whole_number)]
Flag = StrictBool
Text = Annotated[str, StringConstraints(strict=True, max_length=500)]
AgeDefinition = Literal["completed", "reached"]
MOST_KEYS, MOST_SPAN = 100, 50

# The service lists the curves on offer in its OpenAPI document wherever it finds this mark.
ModelName = Annotated[Text, Field(json_schema_extra={"x-curve-name": True})]
# The same, with the further names that the mark lists.
ModelChoice = Annotated[Text, Field(json_schema_extra={"x-curve-name": ["best_parametric"]})]

# Fields that mean the same wherever they stand, described once.
Confidence = Annotated[
    Number,
    Field(
        ge=0.5, le=0.9999, description="The confidence level of every interval, from 0.5 to 0.9999."
    ),
]
FirstAge = Annotated[int, Field(description="The first age of the group.")]
Width = Annotated[int, Field(description="The number of single ages in the group.")]
Lower = Annotated[Number | None, Field(description="The lower end of the interval of `value`.")]
Upper = Annotated[Number | None, Field(description="The upper end of the interval of `value`.")]
Label = Annotated[str | None, Field(description="The schedule's `label`, if it has one.")]
ScheduleYear = Annotated[int | None, Field(description="The schedule's `year`, if it has one.")]
ScheduleCohort = Annotated[int | None, Field(description="The schedule's `cohort`, if it has one.")]
ScheduleOrder = Annotated[
    int | None, Field(description="The schedule's `birth_order`. Null for all births.")
]
KEEP_HEAPING = (
    "Do not correct age heaping. By default, heaping of single ages, such as on ages that end in 0 "
    "and 5, is detected and removed before the calculation. Set this if you know that the pattern "
    "is real, or need the figures exactly as given."
)

ScenarioName = Annotated[
    Text | None,
    Field(
        description="The variant that the row belongs to. A row without one applies to every "
        "variant."
    ),
]


def _one_or_five(width: int) -> int:
    if width not in (1, 5):
        raise ValueError("Give 1 for single ages, or 5 for five-year groups.")
    return width


RateWidth = Annotated[
    Annotated[Integer, Field(ge=1, le=5), AfterValidator(_one_or_five)] | None,
    Field(
        description="The width of the age groups of the result's rates: 1 for single ages, or 5 "
        "for five-year groups. By default the rates keep the age groups of the input. Total "
        "fertility is the same either way."
    ),
]


class Request(BaseModel):
    """Base of everything a caller sends."""

    model_config = ConfigDict(extra="forbid", protected_namespaces=())


class Response(BaseModel):
    """Base of everything the service answers."""

    model_config = ConfigDict(
        protected_namespaces=(), json_schema_serialization_defaults_required=True
    )


def _as_text(value: Any) -> Any:
    """R and pandas send a year or a code as a number."""
    whole = _whole_number(value) if isinstance(value, float | Integral) else value
    return str(whole) if type(whole) is int else value


@dataclass(slots=True, config=ConfigDict(extra="forbid"))
class Key:
    """A column of your own that tells schedules apart, such as the region, and its value."""

    name: Annotated[str, Field(description="The column's name, such as `region`.")]
    value: Annotated[
        str, BeforeValidator(_as_text), Field(description="The column's value, as text.")
    ]


Keys = Annotated[
    list[Key],
    Field(
        description="The schedule's `keys`, such as its region. Every table repeats them as "
        "columns."
    ),
]


@dataclass(slots=True, config=ConfigDict(extra="forbid"))
class Row:
    """One age or age group. Give a rate, births with exposure, or a rate with either."""

    age: Annotated[Integer, Field(description="The first age of the group, 0 to 120.")]
    width: Annotated[
        Integer,
        Field(description="The number of single ages in the group, such as 5 for ages 20-24."),
    ] = 1
    rate: Annotated[
        Number | None,
        Field(description="The age-specific fertility rate, in the schedule's `unit`."),
    ] = None
    births: Annotated[
        Number | None,
        Field(description="The births to the women of the group. They need not be a whole number."),
    ] = None
    exposure: Annotated[
        Number | None,
        Field(
            description="The woman-years lived in the group. For one year, this is the mean number "
            "of women."
        ),
    ] = None
    weight: Annotated[
        Number | None,
        Field(
            description="The row's weight, for the estimator `weighted_least_squares`. Give it in "
            "every row or in none."
        ),
    ] = None
    standard_error: Annotated[
        Number | None,
        Field(
            description="The standard error of `rate`, in the same unit, as a survey reports it. "
            "Intervals then use it in place of the Poisson variance of the births."
        ),
    ] = None
    births_lower: Annotated[
        Number | None,
        Field(
            description="For a hidden (suppressed) count, in place of `births`: its lowest "
            "possible value, such as 1 for `1-9`."
        ),
    ] = None
    births_upper: Annotated[
        Number | None,
        Field(
            description="The highest possible value of a hidden count, such as 9 for `1-9` or "
            "`<10`."
        ),
    ] = None
    children_ever_born: Annotated[
        Number | None,
        Field(
            description="For `/fit-census`: the total number of children ever born to the women of "
            "the group."
        ),
    ] = None
    mean_parity: Annotated[
        Number | None,
        Field(
            description="For `/fit-census`, in place of `children_ever_born`: the mean number of "
            "children ever born per woman."
        ),
    ] = None
    parity_unknown: Annotated[
        Number | None,
        Field(
            description="For `/fit-census`: how many women of the group did not state their "
            "children ever born."
        ),
    ] = None


class ListedAges(Request):
    """The range of ages that a table lists for a schedule, including blank ages."""

    first_age: Integer = Field(ge=0, le=120, description="The youngest age that is listed.")
    last_age: Integer = Field(ge=0, le=120, description="The oldest age that is listed.")


class InColumns:
    """Marks a schedule that was taken in already, and whose rows are arrays."""

    __slots__ = ()


class Schedule(Request):
    """One population's fertility by age of mother, for one period or one cohort."""

    rows: list[Row] = Field(
        description="The age groups, in any order. Gaps are allowed, overlaps are not."
    )
    age_definition: AgeDefinition = Field(
        default="completed",
        description="How age is defined. `completed` is age at last birthday. `reached` is the "
        "calendar year minus the year of birth.",
    )
    unit: Literal["per_woman", "per_1000", "percent"] = Field(
        default="per_woman",
        description="The unit of each row's `rate`. With `percent`, each rate is the group's share "
        "of total fertility: the rows add up to 100, and `tfr` gives the level.",
    )
    tfr: Number | None = Field(
        default=None,
        ge=0.001,
        le=20,
        description="The schedule's total fertility. Give it only with the unit `percent`.",
    )
    open_first_group: Flag = Field(
        default=False,
        description="True if the first row includes the births to all younger women, as when "
        "births under 20 are divided by the women aged 15-19. `/split` then spreads those births "
        "over the younger ages too.",
    )
    open_last_group: Flag = Field(
        default=False,
        description="True if the last row includes the births to all older women, as when births "
        "at 40 and over are divided by the women aged 40-44. `/split` then spreads those births "
        "over the older ages too.",
    )
    listed_ages: ListedAges | None = Field(
        default=None,
        description="Set by `/read-table` where a table's first or last ages are blank. Blank ages "
        "from 15 to 49 are then estimated, like rows with a null `rate`.",
    )
    births_age_unknown: Number | None = Field(
        default=None,
        ge=0,
        le=1e12,
        description="Births to mothers of unknown age. They are shared among the rows in "
        "proportion to the births of known age. If the rows give women but no births, put the "
        "total births here.",
    )
    keep_heaping: Flag = Field(default=False, description=KEEP_HEAPING)
    label: Text | None = Field(
        default=None, description="A name of your choice, which the result repeats."
    )
    year: Integer | None = Field(default=None, description="The year of a period schedule.")
    cohort: Integer | None = Field(
        default=None, description="The mothers' year of birth, for a cohort schedule."
    )
    year_span: Integer = Field(
        default=1,
        ge=1,
        le=MOST_SPAN,
        description="The length of the period in years, such as 5 for 2020-2024. `year` is its "
        "first year.",
    )
    cohort_span: Integer = Field(
        default=1,
        ge=1,
        le=MOST_SPAN,
        description="The number of birth years in the cohort, such as 5 for 1980-1984. `cohort` is "
        "the first.",
    )
    birth_order: Integer | None = Field(
        default=None,
        description="1 for first births, 2 for second births, and so on. For an open order such as "
        "5+, give 5. Leave it out for all births.",
    )
    keys: list[Key] = Field(
        default_factory=list,
        max_length=MOST_KEYS,
        description="Columns of your own that tell schedules apart, such as the region. Every "
        "result and table repeats them.",
    )

    @model_validator(mode="wrap")
    @classmethod
    def _unless_in_columns(cls, given: Any, check: Callable[[Any], Any]) -> Any:
        return given if isinstance(given, InColumns) else check(given)

    @field_validator("keys")
    @classmethod
    def _fit_for_columns(cls, keys: list[Key]) -> list[Key]:
        if len({key.name for key in keys}) < len(keys):
            raise ValueError("Two keys have the same name. Give each its own.")
        if not all(0 < len(key.name) <= 500 and len(key.value) <= 500 for key in keys):
            raise ValueError("Give each key a name, and keep it and its value to 500 characters.")
        return keys


class AgeGroup(Request):
    """An age or age group."""

    age: Integer = Field(description="The first age of the group, 0 to 120.")
    width: Integer = Field(default=1, description="The number of single ages in the group.")


class Notice(Response):
    """A warning or a note about a result."""

    code: str = Field(
        description="The kind of warning or note, for programs to test. Codes keep their names, "
        "and later versions may add new ones."
    )
    message: str = Field(description="What was found or done, and what to do about it.")
    # The default lets results that were saved without this field load, as all warnings.
    severity: Literal["warning", "note"] = Field(
        default="warning",
        description="A `warning` means that the figures may mislead, and needs your attention. A "
        "`note` only says how the work was done.",
    )


Notices = Annotated[
    list[Notice],
    Field(description="The warnings and notes about this result. `severity` tells them apart."),
]


Treatment = Literal["zero", "range", "missing", "age_unknown", "total_only", "heaped"]


class PreparedCells(Response):
    """Rows of one schedule that were completed or corrected before the calculation."""

    index: int = Field(
        description="The schedule's position in the input, counted from 0. The histories of "
        "several regions are numbered as one list."
    )
    label: Label
    keys: Keys
    year: ScheduleYear
    cohort: ScheduleCohort
    birth_order: ScheduleOrder
    treatment: Treatment = Field(
        description="What was done. `zero`: an absent row was taken as no births. `range`: a "
        "hidden (suppressed) count was estimated within its range. `missing`: an absent or hidden "
        "count was treated as missing, because many births were expected. `age_unknown`: births of "
        "unknown age were shared among the ages. `total_only`: births without ages were shared out "
        "by the age pattern of other areas. `heaped`: age heaping was removed."
    )
    ages: str = Field(description="The ages that were treated, such as `15-19, 40-49`.")
    cells: int = Field(description="The number of rows that were treated.")
    births: Number | None = Field(description="The births that the treatment added or moved.")


Prepared = Annotated[
    list[PreparedCells],
    Field(
        description="What was done to absent rows, hidden counts, births of unknown age and heaped "
        "ages before the calculation. A batch or a comparison lists this once, and not in each of "
        "its results.",
    ),
]


class Option(Response):
    """One option of the calculation, and its value."""

    name: str = Field(description="The option's name, such as `confidence`.")
    value: str = Field(description='Its value as JSON, such as `0.95` or `"hadwiger"`.')


class InputFile(Response):
    """One input table: a file or a data frame."""

    argument: str = Field(
        description="The argument that it was given as, such as `history` or `exposure`."
    )
    name: str = Field(
        description="The file's name, or else the kind of input, such as `data frame`."
    )
    sha256: str | None = Field(
        description="The file's SHA-256 checksum, in hexadecimal, by which to recognise it later. "
        "Null for a data frame or arrays."
    )
    reading: str | None = Field(
        description="A summary of how the table was read, with its definition of age. For a table "
        "of up to 200 assumptions, its rows."
    )


class About(Response):
    """The record of how a result was made. With the input data, it is enough to repeat it."""

    version: str = Field(description="The version of fertifit that made the result.")
    operation: str = Field(
        description="The calculation, by the name of its function, such as `project_births`."
    )
    options: list[Option] = Field(
        description="Every option of the calculation, including defaults, and any options that "
        "were given for reading files. Schedules and women that were sent as JSON are not repeated "
        "here."
    )
    inputs: list[InputFile] = Field(description="The files and data frames that were read.")


AboutTheWork = Annotated[
    About | None,
    Field(
        description="The version, options and input files that made this result. A batch or a "
        "comparison gives this once, and not in each of its results."
    ),
]


class FieldError(Response):
    """One fault in a request."""

    pointer: str = Field(
        description="Where the fault is in the request, as a JSON Pointer such as "
        "`/schedule/rows/3`."
    )
    detail: str = Field(description="What is wrong, and how to correct it.")


class Problem(Response):
    """An error, in the form of RFC 9457."""

    type: str = Field(
        default="about:blank", description="Always `about:blank`: `status` gives the kind of error."
    )
    title: str = Field(description="The name of the HTTP status, such as Not Found.")
    status: int = Field(description="The HTTP status code, such as 422.")
    detail: str = Field(description="What is wrong, and how to correct it.")
    errors: list[FieldError] = Field(
        default_factory=list, description="The fields at fault, each with its remedy."
    )
