"""How the arguments of a call become one checked request, and its answer a result."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from difflib import get_close_matches
from functools import wraps
from typing import Any, Literal, ParamSpec, TypedDict, TypeVar, cast

import numpy as np
from pydantic import BaseModel

from fertifit import read as tables
from fertifit.core.errors import InputError
from fertifit.library.arguments.data import (
    ARRAYS,
    Data,
    Values,
    are_columns,
    is_array,
    is_table,
    source_of_arrays,
)
from fertifit.library.arguments.requests import FERTILITY, Inputs, read_options
from fertifit.library.context import files_among
from fertifit.library.errors import checked, speaking_python
from fertifit.library.results import curve_fields
from fertifit.library.shown import Shown
from fertifit.operations.cores import on_cores
from fertifit.read import plain_value
from fertifit_schemas.common import AgeDefinition, Schedule
from fertifit_schemas.fit_options import Bootstrap
from fertifit_schemas.fit_result import FitResult
from fertifit_schemas.read_table import FileUnit, ReadOptions

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer", bound=Shown)
Read = TypeVar("Read")
DEFAULT_BOOTSTRAP = Bootstrap()
Names = str | Sequence[str]
Selection = Names | Mapping[str, Any]
"""Such as `"year=2020"`, a list of such terms, or `{"year": [2020, 2021]}`."""
_OF_POPULATION = "population_"


class _Options(TypedDict, total=False):
    select: Selection
    add_up: Names
    unit: FileUnit
    tfr: float
    multiplier: float
    year: int
    sheet: str
    encoding: str
    delimiter: str
    decimal_mark: Literal["point", "comma"]
    header_row: int
    age_column: str
    width_column: str
    year_column: str
    cohort_column: str
    birth_order_column: str
    rate_column: str
    births_column: str
    exposure_column: str
    weight_column: str
    standard_error_column: str
    value_columns: Names
    key_columns: Names
    ignore_columns: Names
    values: Literal["rates", "births", "women"]
    youngest_age: int
    oldest_age: int
    dash: Literal["zero", "missing"]
    exposure_sheet: str
    exposure_select: Selection
    exposure_add_up: Names


class Arrays(_Options, total=False):
    """The options of `read_table` but for `age_definition`, and arrays in place of a table."""

    ages: Values | Literal["down", "across"]
    rates: Values
    births: Values
    exposure: Values | Data
    standard_errors: Values
    weights: Values
    width: int | Values


class Reading(Arrays, total=False):
    """The options of `read_table`, and arrays in place of a table."""

    age_definition: AgeDefinition


class SeriesReading(_Options, total=False):
    """The options of `read_table`."""

    ages: Literal["down", "across"]
    exposure: Data
    width: int
    age_definition: AgeDefinition


class ProjectionReading(SeriesReading, total=False):
    """With the prefix `population_`, an option is for the table of women."""

    population_select: Selection
    population_add_up: Names
    population_sheet: str
    population_year: int
    population_multiplier: float
    population_year_column: str
    population_age_column: str
    population_exposure_column: str


def operation(
    kind: type[BaseModel], main: str
) -> Callable[[Callable[Arguments, Answer]], Callable[Arguments, Answer]]:
    """Lay the caller's keywords over the first argument: a request, or the field `main`.

    The function then gets a checked request of this `kind`, and none of those keywords: it
    declares them for editors and `help`. It could not do the merging itself, since it cannot tell
    a keyword left out from one given its default value, and only the second overrides the request.
    """

    def decorate(function: Callable[..., Answer]) -> Callable[..., Answer]:
        spreads = "jobs" in function.__annotations__

        @wraps(function)
        def call(*arguments: Any, **keywords: Any) -> Answer:
            if len(arguments) > 1 + (
                "rates" in function.__annotations__.keys() - kind.model_fields
            ):
                return function(*arguments)  # Raises Python's usual TypeError.
            arguments, keywords = plain_value((arguments, keywords))
            files = files_among([*arguments, *keywords.values()])
            cores = on_cores(keywords.pop("jobs", None)) if spreads else nullcontext()
            with speaking_python():
                request, inputs = _request(kind, main, arguments, keywords)
            # Regions are put together from a table of histories and one of women.
            tables = {*inputs.readings, *["regions"] * ("history" in inputs.readings)}
            with speaking_python(request, tables), cores:
                answer = function(request)
            return answer._completed(replace(inputs.context(request), files=files))

        return call

    return decorate


def reader(function: Callable[Arguments, Read]) -> Callable[Arguments, Read]:
    """As `operation`, for a function of a file and the reader's options."""

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Read:
        if len(arguments) not in (1, 2):
            return cast(Callable[..., Read], function)(*arguments)  # Raises the usual TypeError.
        arguments, keywords = plain_value((arguments, keywords))
        takes_women = "exposure" in function.__annotations__ and "exposure" in keywords
        women = {"exposure": keywords.pop("exposure")} if takes_women else {}
        with speaking_python():
            given = arguments[1] if len(arguments) == 2 else None
            return cast(Callable[..., Read], function)(
                arguments[0], read_options(keywords, given), **women
            )

    return call


def _request(
    kind: type[BaseModel], main: str, arguments: Sequence[Any], keywords: dict[str, Any]
) -> tuple[BaseModel, Inputs]:
    first = arguments[0] if arguments else None
    arrays = {"rates", "births"} - kind.model_fields.keys()
    has_figures = any(keywords.get(name) is not None for name in arrays)
    if len(arguments) > 1 or (has_figures and first is not None and np.ndim(first) == 1):
        keywords = dict(zip(("ages", "rates"), arguments, strict=False)) | keywords
        first = None
    given = _fields_in(first, kind, main)
    known = {*kind.model_fields, *(("population", "history") if main == "regions" else ())}
    own = {name: keywords.pop(name) for name in list(keywords) if name in known}
    if main in own and main in given and not isinstance(first, kind | Mapping):
        raise InputError("The data were given twice. Leave out one.", f"/{main}")
    given |= own
    inputs = Inputs()
    for name in (*ARRAYS, *ReadOptions.model_fields):
        if name in keywords and keywords[name] is None:
            del keywords[name]
    if main in ("schedule", "schedules"):
        given |= _from_arrays(keywords, kind, main, given)
    if main != "rows":
        _take_reader_options(keywords, inputs, of_population=main in ("population", "regions"))
    if own.get("age_definition"):
        inputs.of_fertility |= {"age_definition": own["age_definition"]}
    _refuse_unknown(keywords, kind, main)
    converters = {"population": inputs.with_women, "regions": inputs.with_regions}
    fields = converters.get(main, inputs.fields_of)(kind, given)
    _refuse_unused(inputs, own)
    if main == "history" and "history" not in own and _are_cohorts(first, fields):
        fields["cohorts"] = fields.pop("history")
    return checked(kind, None, fields), inputs


def _fields_in(first: Any, kind: type[BaseModel], main: str) -> dict[str, Any]:
    """The fields that the first argument gives."""
    if first is None:
        return {}
    if isinstance(first, kind):
        return dict(first)
    if isinstance(first, FitResult) and "rows" in kind.model_fields and main == "schedule":
        return curve_fields(first)
    if not isinstance(first, Mapping):
        return {main: first}
    # A dict is a request, unless it is plainly a schedule or columns.
    is_schedule = "rows" in first and "rows" not in kind.model_fields
    is_data = (is_schedule and first.keys() <= Schedule.model_fields.keys()) or (
        are_columns(first) and not first.keys() <= kind.model_fields.keys()
    )
    return {main: first} if is_data else dict(first)


def _from_arrays(
    keywords: dict[str, Any], kind: type[BaseModel], target: str, given: Mapping[str, Any]
) -> dict[str, Any]:
    """Take the arrays out of the keywords, and give the field that they make."""
    has_table = any(given.get(name) is not None for name in FERTILITY)
    names = [name for name in ARRAYS if name in keywords and not isinstance(keywords[name], str)]
    if "width" in names and not is_array(keywords["width"]):
        names.remove("width")
    if names == ["exposure"] and is_table(keywords["exposure"]) and has_table:
        return {}
    if not names:
        return {}
    if has_table:
        raise InputError("Give a table or arrays, not both.", f"/{names[0]}")
    if names == ["ages"] and "rows" in kind.model_fields:
        width = keywords.pop("width", 1)
        return {"rows": [{"age": age, "width": width} for age in keywords.pop("ages")]}
    return {target: source_of_arrays({name: keywords.pop(name) for name in names})}


def _take_reader_options(keywords: dict[str, Any], inputs: Inputs, of_population: bool) -> None:
    inputs.exposure = keywords.pop("exposure", None)
    for name in list(keywords):
        if name in ReadOptions.model_fields:
            inputs.of_fertility[name] = keywords.pop(name)
        elif of_population and name.removeprefix(_OF_POPULATION) in ReadOptions.model_fields:
            inputs.of_population[name.removeprefix(_OF_POPULATION)] = keywords.pop(name)


def _refuse_unknown(keywords: Mapping[str, Any], kind: type[BaseModel], main: str) -> None:
    known = [*kind.model_fields, *(() if main == "rows" else ReadOptions.model_fields)]
    known += ARRAYS if main in ("schedule", "schedules") else ()
    for name in keywords:
        near = get_close_matches(name.lower(), known, n=1)
        advice = f"Did you mean `{near[0]}`?" if near else "`help` lists those that there are."
        raise InputError(f"There is no such argument. {advice}", f"/{name}")


def _refuse_unused(inputs: Inputs, own: Mapping[str, Any]) -> None:
    """An option of the reader must not be passed over where there is no table to read."""
    is_read = bool(inputs.readings.keys() & inputs.main)
    unused = [] if is_read else sorted(inputs.of_fertility.keys() - own)
    unused += ["exposure"] * (inputs.exposure is not None and not is_read)
    if "population" not in inputs.readings:
        unused += [_OF_POPULATION + name for name in inputs.of_population]
    if unused:
        raise InputError(
            "This says how to read a table, and none was given. Leave it out, or set it in the "
            "schedule.",
            f"/{unused[0]}",
        )


def _are_cohorts(first: Any, fields: Mapping[str, Any]) -> bool:
    """Whether schedules that were given without a keyword are by cohort, and not by year."""
    series = fields.get("history")
    if isinstance(first, BaseModel | Mapping) and not hasattr(first, "schedules"):
        return False
    if not isinstance(series, list) or not series or not isinstance(series[0], Schedule | dict):
        return False
    one = series[0] if isinstance(series[0], dict) else vars(series[0])
    return tables.time_field(one.get("year"), one.get("cohort")) == "cohort"
