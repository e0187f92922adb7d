"""How Python's own forms of data become the fields of a request.

The schemas say what each field is, and so what may stand for it:

    a schedule, or a list of them      any table, which goes through the reader
    a list of flat objects             a table with their fields as columns, or bare numbers
    an object, such as `bootstrap`     a bare number, for its first field
    a list of names                    one name
    `parameters`                       a dict by name, or the `parameters` of a fit
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, is_dataclass
from functools import cache
from numbers import Real
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin, get_type_hints

import numpy as np
from pydantic import BaseModel

from fertifit import read as tables
from fertifit.core.errors import Fault, InputError
from fertifit.core.notices import Code, Notice
from fertifit.library.arguments.data import Source, are_columns, is_table, source_of
from fertifit.library.context import Context, context_of
from fertifit.library.errors import Fields, checked
from fertifit.library.frames import FrameOrigin
from fertifit.operations.wire.convert import warnings_of
from fertifit_schemas import common
from fertifit_schemas.common import Schedule
from fertifit_schemas.evaluate import ParameterValue
from fertifit_schemas.fit_options import Bootstrap, ParameterOption
from fertifit_schemas.fit_result import Estimate
from fertifit_schemas.project_births import PopulationRow
from fertifit_schemas.read_table import ReadOptions, ReadTableResponse

# The fields that hold the fertility to work on. The reader's keywords are for these.
FERTILITY = ("schedule", "schedules", "base", "history", "cohorts")
_OPTION = re.compile(f"`({'|'.join(ReadOptions.model_fields)})`")


@dataclass
class Inputs:
    """Reads the tables of one call, and keeps what its result must know of them.

    Attributes:
        of_fertility: The caller's options for the reader.
        exposure: A second table, with the women who had the births.
        of_population: The options for the women of a projection.
        notices: The reader's warnings and notes.
        readings: For each table, its source and how it was read.
        origin: Of the table of fertility, if it was a frame.
        women: The table of women, if one was given. It picks its own among tables of fertility.
        main: The fields that the reader's options are for.
    """

    of_fertility: dict[str, Any] = field(default_factory=dict)
    exposure: Any = None
    of_population: dict[str, Any] = field(default_factory=dict)
    notices: list[common.Notice] = field(default_factory=list)
    readings: dict[str, tuple[str, str]] = field(default_factory=dict)
    origin: FrameOrigin | None = None
    women: ReadTableResponse | None = None
    main: tuple[str, ...] = FERTILITY

    def with_women(self, kind: Any, given: Mapping[str, Any]) -> dict[str, Any]:
        """As `fields_of`, for a projection: rates and women are matched by their keys."""
        if not any(given.get(name) is not None for name in FERTILITY):
            self.main = ("rates",)
        if not _is_table(data := given.get("population")):
            return self.fields_of(kind, given)
        women = self.women = self._women_in(data)
        fields = self.fields_of(kind, {**given, "population": None})
        with _about("population"):
            found = tables.population_fields(women, fields)
        return _filled(fields, found)

    def with_regions(self, kind: Any, given: Mapping[str, Any]) -> dict[str, Any]:
        """As `fields_of`, where a table of women and one of histories may stand for `regions`."""
        rest = dict(given)
        history, population = rest.pop("history", None), rest.pop("population", None)
        if population is None and _is_table(rest.get("regions")):
            population = rest.pop("regions")
        if history is None and population is None:
            return self.fields_of(kind, rest)
        if not (_is_table(history) and _is_table(population)) or rest.get("regions") is not None:
            detail = "Give two tables, `population` and `history`, or else `regions`."
            raise InputError(detail, "/history")
        women = self._women_in(population)
        with _about("history", is_main=True):
            table = self.read(history, "history", self.of_fertility)
            terms = (read_options(each).select for each in (self.of_fertility, self.of_population))
            found, unmatched = tables.regions_in(table, women, *terms)
        self.notices += unmatched
        return _filled(self.fields_of(kind, rest), found)

    def _women_in(self, data: Any) -> ReadTableResponse:
        with _about("population"):
            women = self.read(data, "population", self.of_population | {"as_population": True})
            if not women.populations:
                raise InputError("The table holds no women by year. Give one that does.")
        return women

    def fields_of(self, kind: Any, given: Mapping[str, Any], place: str = "") -> dict[str, Any]:
        """The fields in the form of the schema. What it cannot place is left for validation."""
        shapes = _shapes_of(kind)
        return {
            name: self._value(*shapes[name], value, place + name) if name in shapes else value
            for name, value in given.items()
        }

    def _value(self, kind: Any, is_list: bool, value: Any, name: str) -> Any:
        if value is None or (not is_list and not _is_object(kind)):
            return value
        if not _is_object(kind):
            return [value] if isinstance(value, str) else value
        if kind in (ParameterOption, ParameterValue) and (given := _parameters(kind, value)):
            return given
        if _is_table(value):
            with _about(name, name in self.main):
                return self._table(kind, is_list, value, name)
        if not is_list:
            return self._item(kind, value, name)
        if isinstance(value, np.ndarray | range):
            value = np.asarray(value).tolist()
        if kind is Schedule and isinstance(value, Schedule | Mapping):
            value = [value]
        if not isinstance(value, list | tuple) or (value and _are_plain(kind, value[0])):
            return value
        return [self._item(kind, item, name) for item in value]

    def _item(self, kind: Any, value: Any, name: str) -> Any:
        if isinstance(value, Mapping):
            return self.fields_of(kind, value, f"{name}.")
        if kind is Bootstrap and isinstance(value, bool):
            return {} if value else {"replicates": 0}
        if kind is not Schedule:
            return {next(iter(_shapes_of(kind))): value} if isinstance(value, Real) else value
        if isinstance(value, Schedule):
            return value
        if is_table(value):
            return self._table(kind, False, value, name)
        if isinstance(value, list) and value and _is_row(value[0]):
            return {"rows": value}
        raise InputError(
            f"Give a frame, a path, an open file or a schedule, not a {type(value).__name__}. "
            "Arrays go with their ages, as in `ages=ages, rates=rates`.",
            f"/{name}",
        )

    def _table(self, kind: Any, is_list: bool, data: Any, name: str) -> Any:
        if kind is PopulationRow:
            return tables.population_rows(tables.only_population(self._women_in(data)).rows)
        if kind is not Schedule:
            return self._records(kind, source_of(data), name) if is_list else data
        table = self.read(data, name, self.of_fertility if name in self.main else {})
        table = tables.of_these_women(table, self.women)
        if not is_list:
            return tables.only_schedule(table)
        if name in ("schedules", "rates"):
            return tables.fertility_in(table)
        series, notices = tables.only_series(table)
        self.notices += notices
        return series

    def read(self, data: Any, name: str, options: Mapping[str, Any]) -> ReadTableResponse:
        """Read the table given as the argument `name`, unless it was read already."""
        is_main = name in self.main
        if isinstance(data, ReadTableResponse):
            if unused := [option for option in options if option != "as_population"]:
                raise InputError(f"It was read already. Give `{unused[0]}` to `read_table`.")
            table, origin = data, context_of(data).origin
            source_name, _ = context_of(data).readings.get("file", ("a table", ""))
        else:
            source = data if isinstance(data, Source) else source_of(data)
            women = source_of(self.exposure) if is_main and self.exposure is not None else None
            table = source.read(read_options(options), women)
            source_name, origin = source.name, source.origin(table)
        self.origin = origin if is_main else self.origin
        self.readings[name] = source_name, table.reading.summary
        about = "" if is_main else f"In `{name}`: "
        for notice in table.warnings:
            message = _for_population(notice.message) if name == "population" else notice.message
            if name != "population" or notice.code != Code.BIRTHS_MISSING.text:
                self.notices.append(notice.model_copy(update={"message": about + message}))
        return table

    def context(self, request: BaseModel) -> Context:
        """What the result of this request should remember."""
        data = (*FERTILITY, "population", "population_keys", "rates", "regions", "rows")
        options = {n: v for n, v in request if n in request.model_fields_set and n not in data}
        options |= self.of_fertility | {f"population_{n}": v for n, v in self.of_population.items()}
        return Context(
            options, self.readings, self.notices, self.origin, getattr(request, "schedule", None)
        )

    def _records(self, kind: Any, source: Source, name: str) -> list[dict[str, float | str]]:
        known = list(_shapes_of(kind))
        if name != "rows":
            # Another column, such as a region, would say whom the rows are about.
            return tables.read_records(source.content, known)
        rows, unknown = tables.records_in(source.content, known)
        if unknown:
            listed = ", ".join(f"'{header}'" for _, header in unknown)
            message = f"In `{name}`, {listed} went unused. Its columns may be: {', '.join(known)}."
            self.notices += warnings_of([Notice(Code.COLUMNS_UNUSED, message)])
        return rows


@contextmanager
def _about(name: str, is_main: bool = False) -> Iterator[None]:
    """An error in reading a table points to its argument, or to a keyword that applies to it."""
    try:
        yield
    except InputError as error:
        pointer, detail = error.faults[0]
        if name == "population":
            detail = _for_population(detail)
            pointer = pointer.replace("/", "/population_", 1)
        elif name == "schedule" and isinstance(error, tables.SeveralFoundError):
            detail += " `fertifit.fit_batch` and `fertifit.split_batch` take them all."
        elif not is_main:
            pointer = ""
            if _OPTION.search(detail):
                detail += " To set options, give this table to `fertifit.read_table` first."
        error.faults = (Fault(pointer or f"/{name}", detail), *error.faults[1:])
        raise


def _filled(fields: dict[str, Any], found: Mapping[str, Any]) -> dict[str, Any]:
    """The caller's fields, with what was `found` in tables for those that are empty."""
    return fields | {name: fields.get(name) or value for name, value in found.items()}


def _for_population(message: str) -> str:
    return _OPTION.sub(r"`population_\1`", message)


def read_options(keywords: Mapping[str, Any], base: ReadOptions | Fields = None) -> ReadOptions:
    """The reader's options, where one name may stand for a list, and a dict for a selection."""
    options = dict(base) | dict(keywords) if isinstance(base, Mapping) else dict(keywords)
    for name in ("select", "exposure_select"):
        if isinstance(wanted := options.get(name), Mapping):
            options[name] = [
                f"{key}={tables.value_text(value)}"
                for key, values in wanted.items()
                for value in np.ravel(np.array(values, dtype=object))
            ]
    return checked(ReadOptions, base, Inputs().fields_of(ReadOptions, options))


def _parameters(kind: Any, given: Any) -> list[Any] | None:
    """A number is a value to evaluate at, or a start to fit from. What a fit held stays held."""
    plain = "value" if kind is ParameterValue else "start"
    if isinstance(given, Mapping):
        return [
            {"name": name, **(each if isinstance(each, Mapping) else {plain: each})}
            for name, each in given.items()
        ]
    if isinstance(given, list | tuple) and all(isinstance(each, Estimate) for each in given):
        held = "value" if kind is ParameterValue else "fixed"
        return [{"name": e.name, held if e.fixed else plain: e.value} for e in given]
    return None


def _is_table(value: Any) -> bool:
    return isinstance(value, Source | ReadTableResponse) or is_table(value) or are_columns(value)


def _is_object(kind: Any) -> bool:
    return is_dataclass(kind) or (isinstance(kind, type) and issubclass(kind, BaseModel))


def _is_row(item: Any) -> bool:
    return isinstance(item, common.Row) or (isinstance(item, Mapping) and "age" in item)


def _are_plain(kind: Any, first: Any) -> bool:
    """Whether a list is of flat objects as the schema has them. Long lists are, and are skipped."""
    is_flat = not any(_is_object(inner) for inner, _ in _shapes_of(kind).values())
    return is_flat and not isinstance(first, Real)


@cache
def _shapes_of(kind: Any) -> dict[str, tuple[Any, bool]]:
    """For each field of an object: the type of its value or items, and whether it is a list."""
    if is_dataclass(kind):
        return {name: _shape(hint) for name, hint in get_type_hints(kind).items()}
    return {name: _shape(each.annotation) for name, each in kind.model_fields.items()}


def _shape(annotation: Any) -> tuple[Any, bool]:
    origin, inner = get_origin(annotation), get_args(annotation)
    if origin in (Annotated, Union, UnionType):
        return _shape(next(each for each in inner if each is not NoneType))
    return (_shape(inner[0])[0], True) if origin is list else (annotation, False)
