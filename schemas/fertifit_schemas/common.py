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
    Number, Field(ge=0.5, le=0.9999, description="The level of every interval, such as 0.95.")
]
FirstAge = Annotated[int, Field(description="The first age of the group.")]
Width = Annotated[int, Field(description="Single years of age in the group.")]
Lower = Annotated[Number | None, Field(description="The lower end of the interval of `value`.")]
Upper = Annotated[Number | None, Field(description="The upper end of the interval of `value`.")]
Label = Annotated[str | None, Field(description="The schedule's `label`, if it has one.")]
ScheduleYear = Annotated[int | None, Field(description="The schedule's `year`, if it has one.")]
ScheduleCohort = Annotated[int | None, Field(description="The schedule's `cohort`, if it has one.")]
ScheduleOrder = Annotated[
    int | None, Field(description="The schedule's `birth_order`. Null for all births.")
]
KEEP_HEAPING = (
    "Use single ages as they are. Otherwise any age heaping, such as on ages that end in 0 and 5, "
    "is taken out first."
)

ScenarioName = Annotated[
    Text | None,
    Field(description="The variant that the row belongs to. Rows without one hold for all."),
]


def _one_or_five(width: int) -> int:
    if width not in (1, 5):
        raise ValueError("Give 1 for single ages, or 5 for five-year groups.")
    return width


RateWidth = Annotated[
    Annotated[Integer, Field(ge=1, le=5), AfterValidator(_one_or_five)] | None,
    Field(
        description="The years in each age group of the answer's rates: 1 or 5. By default the "
        "groups are those that were sent. Total fertility is the same either way."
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
    """One of the caller's own columns that tell schedules apart. `name=value` selects by it."""

    name: Annotated[str, Field(description="What the key is, such as `region` or `year`.")]
    value: Annotated[str, BeforeValidator(_as_text), Field(description="The key's value, as text.")]


Keys = Annotated[
    list[Key], Field(description="The schedule's `keys`. Every table repeats them as columns.")
]


@dataclass(slots=True, config=ConfigDict(extra="forbid"))
class Row:
    """One age or age group: a rate, or births with exposure, or a rate with either."""

    age: Annotated[Integer, Field(description="The first age of the group, 0 to 120.")]
    width: Annotated[Integer, Field(description="Single years in the group.")] = 1
    rate: Annotated[Number | None, Field(description="Births a year, in `unit`.")] = None
    births: Annotated[
        Number | None, Field(description="Births in the group. They may be fractional.")
    ] = None
    exposure: Annotated[Number | None, Field(description="Woman-years lived in the group.")] = None
    weight: Annotated[
        Number | None, Field(description="The row's weight in `weighted_least_squares`.")
    ] = None
    standard_error: Annotated[
        Number | None,
        Field(description="Of `rate`, in `unit`, as surveys give it. It is taken as the noise."),
    ] = None
    births_lower: Annotated[
        Number | None, Field(description="In place of `births`: the least that a hidden count is.")
    ] = None
    births_upper: Annotated[
        Number | None, Field(description="The most that it is, such as 9 for `1-9` or `<10`.")
    ] = None
    children_ever_born: Annotated[
        Number | None,
        Field(description="For `/fit-census`: all the children that the row's women have had."),
    ] = None
    mean_parity: Annotated[
        Number | None, Field(description="In place of that: their mean number for one woman.")
    ] = None
    parity_unknown: Annotated[
        Number | None,
        Field(description="Those of the row's women who did not state their children ever born."),
    ] = None


class ListedAges(Request):
    """The ages that a table lists for a schedule, with figures or without."""

    first_age: Integer = Field(ge=0, le=120, description="The youngest age that is listed.")
    last_age: Integer = Field(ge=0, le=120, description="The oldest age that is listed.")


class InColumns:
    """Marks a schedule that was taken in already, and whose rows are arrays."""

    __slots__ = ()


class Schedule(Request):
    """Fertility by age, for one period or one cohort."""

    rows: list[Row] = Field(
        description="The age groups, in any order. Gaps are allowed, overlaps are not."
    )
    age_definition: AgeDefinition = Field(
        default="completed",
        description="`completed`: age at last birthday. `reached`: year minus year of birth.",
    )
    unit: Literal["per_woman", "per_1000", "percent"] = Field(
        default="per_woman",
        description="The unit of each row's `rate`. With `percent` it is the group's share of "
        "`tfr`, and the rows add up to 100.",
    )
    tfr: Number | None = Field(
        default=None, ge=0.001, le=20, description="The total fertility that `percent` shares out."
    )
    open_first_group: Flag = Field(
        default=False,
        description="The first row also holds the births to all younger women, as when 'under 20' "
        "is divided by the women aged 15-19. `/split` then spreads them over those ages.",
    )
    open_last_group: Flag = Field(
        default=False,
        description="The last row also holds the births to all older women, as when '40 and over' "
        "is divided by the women aged 40-44. `/split` then spreads them over those ages.",
    )
    listed_ages: ListedAges | None = Field(
        default=None,
        description="Set by the reader where a table's first or last ages are blank. Those from 15 "
        "to 49 are estimated, as rows with a null `rate` are.",
    )
    births_age_unknown: Number | None = Field(
        default=None,
        ge=0,
        le=1e12,
        description="Further births, to mothers of unknown age. They are shared among the rows. If "
        "those have women alone, these are all the births.",
    )
    keep_heaping: Flag = Field(default=False, description=KEEP_HEAPING)
    label: Text | None = Field(default=None, description="Any text; the result repeats it.")
    year: Integer | None = Field(default=None, description="The year of a period schedule.")
    cohort: Integer | None = Field(default=None, description="The mothers' year of birth.")
    year_span: Integer = Field(
        default=1,
        ge=1,
        le=MOST_SPAN,
        description="The years in the period, of which `year` is the first.",
    )
    cohort_span: Integer = Field(
        default=1,
        ge=1,
        le=MOST_SPAN,
        description="The years of birth, of which `cohort` is the first.",
    )
    birth_order: Integer | None = Field(
        default=None, description="1 for first births, and so on. Give 5 for an open order 5+."
    )
    keys: list[Key] = Field(
        default_factory=list,
        max_length=MOST_KEYS,
        description="Your own columns, such as the region. Every result and table repeats them.",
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
    width: Integer = Field(default=1, description="Single years in the group.")


class Notice(Response):
    """Something that a result says about itself."""

    code: str = Field(description="The kind of notice: stable, for programs. New codes may appear.")
    message: str = Field(description="For people: what was found, and what to do about it.")
    # The default lets results that were saved without this field load, as all warnings.
    severity: Literal["warning", "note"] = Field(
        default="warning",
        description="`warning`: the figures may mislead, so act on it. `note`: how the work was "
        "done.",
    )


Notices = Annotated[
    list[Notice],
    Field(description="Warnings to act on, and notes on how the work was done; see `severity`."),
]


Treatment = Literal["zero", "range", "missing", "age_unknown", "total_only", "heaped"]


class PreparedCells(Response):
    """Cells of one schedule that were prepared in one way, before the work began."""

    index: int = Field(
        description="The schedule's place in its list, from 0. Regions' histories count as one."
    )
    label: Label
    keys: Keys
    year: ScheduleYear
    cohort: ScheduleCohort
    birth_order: ScheduleOrder
    treatment: Treatment = Field(
        description="`zero`: absent, and taken as 0. `range`: hidden, and estimated within the "
        "range. `missing`: absent or hidden where many births are expected. `age_unknown`: given a "
        "share of the births of unknown age. `total_only`: the same, by the pattern of other "
        "areas. `heaped`: single ages whose pattern by last digit was taken out."
    )
    ages: str = Field(description="The ages that the cells cover, such as `15-19, 40-49`.")
    cells: int = Field(description="How many rows of the schedule they are.")
    births: Number | None = Field(description="The births that this put in or moved.")


Prepared = Annotated[
    list[PreparedCells],
    Field(
        description="What was done to absent rows, hidden counts, births of unknown age and heaped "
        "ages. In a batch or a ranking, the whole answer has this and its parts do not.",
    ),
]


class Option(Response):
    """One option of the work."""

    name: str = Field(description="Its name as a field, a keyword, a query parameter and a flag.")
    value: str = Field(description='Its value as JSON, such as `0.95` or `"hadwiger"`.')


class InputFile(Response):
    """One table that was sent as a file or a frame."""

    argument: str = Field(description="What it was given as, such as `history` or `exposure`.")
    name: str = Field(description="The file's name, or else what it was, such as `data frame`.")
    sha256: str | None = Field(
        description="The SHA-256 of its bytes, in hexadecimal. Null for a frame or arrays."
    )
    reading: str | None = Field(
        description="How fertility or women were read from it, with the definition of age."
    )


class About(Response):
    """What it takes, with the data, to repeat the work."""

    version: str = Field(description="The version of fertifit that did the work.")
    operation: str = Field(description="Its name in Python, such as `project_births`.")
    options: list[Option] = Field(
        description="All that were in force, with their defaults, and those of the reader that "
        "were given. Schedules and women that came as JSON are not repeated here."
    )
    inputs: list[InputFile] = Field(description="The files and frames that were read.")


AboutTheWork = Annotated[
    About | None,
    Field(
        description="The version, options and input files behind the answer. In a batch or a "
        "ranking, the whole answer has this and its parts do not."
    ),
]


class FieldError(Response):
    """One fault in a request."""

    pointer: str = Field(description="A JSON Pointer to the field, such as `/schedule/rows/3`.")
    detail: str = Field(description="What is wrong, and how to mend it.")


class Problem(Response):
    """An error, in the form of RFC 9457."""

    type: str = Field(
        default="about:blank", description="Always `about:blank`: `status` gives the kind of error."
    )
    title: str = Field(description="The phrase of its status, such as Not Found.")
    status: int = Field(description="The HTTP status code, such as 422.")
    detail: str = Field(description="What is wrong, and how to mend it.")
    errors: list[FieldError] = Field(
        default_factory=list, description="The fields at fault, each with its remedy."
    )
