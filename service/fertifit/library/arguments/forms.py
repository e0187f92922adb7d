"""Python's own forms of an argument, beside those that every way in takes.

a table                            a path, an open file, a frame, a dict of columns, or the
                                   result of `fit_census`
a list of flat objects             bare numbers, for the first field of each
an object, such as `bootstrap`     a bare number, for its first field
a list of names or numbers         one of them
`select`                           a dict of the values that are wanted
`recode`                           a dict from old areas to new
`parameters`                       a dict by name, or the `parameters` of a fit
"""

import json
from collections.abc import Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from fertifit.core.errors import InputError, located_at
from fertifit.data import Result, Shape, shapes_of
from fertifit.library.arguments.data import FrameSource, are_columns, is_table, source_of
from fertifit.library.context import context_of
from fertifit.library.errors import REMEDIES
from fertifit.operations.binding import Binding
from fertifit.operations.operation import first_field
from fertifit.present.tables import outline_of, table_of
from fertifit.read import Source, value_text
from fertifit_schemas import common
from fertifit_schemas.common import Schedule
from fertifit_schemas.evaluate import ParameterValue
from fertifit_schemas.fit_census import FitCensusResponse
from fertifit_schemas.fit_options import Bootstrap, ParameterOption
from fertifit_schemas.fit_result import Estimate
from fertifit_schemas.read_table import ReadOptions, ReadTableResponse


class Arguments(Binding):
    """Binds the arguments of one call from Python."""

    remedies = REMEDIES

    def table_in(self, value: Any, name: str) -> Source | None:
        if (isinstance(value, Result) and value.schema is ReadTableResponse) or isinstance(
            value, ReadTableResponse
        ):
            fields = {name: getattr(value, name) for name in ReadTableResponse.model_fields}
            context = context_of(value)
            name = next((name for name, _ in context.readings), "a table")
            return FrameSource(
                ReadTableResponse.model_construct(**fields), name, columns=context.keys
            )
        if isinstance(value, Result) and value.schema is FitCensusResponse:
            rates = table_of(outline_of(value), names_files=False)
            columns = {name: cells.at() for name, cells in rates.columns.items()}
            return replace(source_of(columns), name="adjusted rates")
        if isinstance(value, Source):
            return value
        value = beside_in_full(name, value)
        with located_at(f"/{name}"):
            return source_of(value) if is_table(value) or are_columns(value) else None

    def value(self, field: Shape, value: Any, name: str) -> Any:
        kind = field.kind
        if value is None or not field.is_object:
            return [value] if field.is_list and isinstance(value, str | Real) else value
        if kind in (ParameterOption, ParameterValue) and (given := _parameters(kind, value)):
            return given
        if (field.is_list or kind is Schedule) and (table := self.table_in(value, name)):
            return super().value(field, table, name)
        if not field.is_list:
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
            return self.converted(shapes_of(kind), value, f"{name}.")
        if kind is Bootstrap and isinstance(value, bool):
            return {} if value else {"replicates": 0}
        if kind is not Schedule:
            return {first_field(kind): value} if isinstance(value, Real) else value
        if isinstance(value, Schedule):
            return value
        if table := self.table_in(value, name):
            return super().value(Shape(kind), table, name)
        if isinstance(value, list) and value and _is_row(value[0]):
            return {"rows": value}
        raise InputError(
            f"Give a frame, a path, an open file or a schedule, not a {type(value).__name__}. "
            "Arrays go with their ages, as in `ages=ages, rates=rates`.",
            f"/{name}",
        )


def beside_in_full(name: str, value: Any) -> Any:
    """A dict from old areas to new stands for `recode`, and an answer's layout for its JSON."""
    if name == "recode" and isinstance(value, Mapping) and not are_columns(value):
        return {"from": list(value), "to": list(value.values())}
    if name.endswith("layout") and (isinstance(value, Mapping) or hasattr(value, "model_dump")):
        return json.dumps(value if isinstance(value, Mapping) else value.model_dump()).encode()
    return value


def in_full(options: Mapping[str, Any]) -> dict[str, Any]:
    """The reader's options, where one name may stand for a list, and a dict for a selection."""
    full, shapes = dict(options), shapes_of(ReadOptions)
    for name, given in options.items():
        field = shapes.get(name.removeprefix("population_"))
        if name.endswith("select") and isinstance(given, Mapping):
            full[name] = [
                f"{key}={value_text(value)}"
                for key, values in given.items()
                for value in np.ravel(np.array(values, dtype=object))
            ]
        elif field and field.is_list and isinstance(given, str):
            full[name] = [given]
    return full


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


def _is_row(item: Any) -> bool:
    return isinstance(item, common.Row) or (isinstance(item, Mapping) and "age" in item)


def _are_plain(kind: Any, first: Any) -> bool:
    """Whether a list is of flat objects as the schema has them. Long lists are, and are skipped."""
    is_flat = not any(field.is_object for field in shapes_of(kind).values())
    return is_flat and not isinstance(first, Real)
