"""Options in the query, for a body that is a file."""

from functools import cache
from typing import Any, Literal, TypeVar, get_origin
from urllib.parse import parse_qs

from fastapi import Request
from pydantic import BaseModel, Field, ValidationError, create_model

from fertifit.api.problems import Refusal
from fertifit.operations.wire.convert import is_scalar
from fertifit.operations.wire.wording import invalid, pointer_to
from fertifit_schemas import common
from fertifit_schemas.fit_options import Bootstrap
from fertifit_schemas.read_table import Name, ReadOptions

Model = TypeVar("Model", bound=BaseModel)
# The query's names for the fields of `bootstrap`. They are those of the command line.
_BOOTSTRAP = {"bootstrap": "replicates", "seed": "seed"}


class AnswerOptions(common.Request):
    """The form of the answer to a table."""

    format: Literal["csv", "json", "xlsx"] | None = Field(
        default=None, description="The answer's format, whatever the header Accept says."
    )
    table: Name | None = Field(
        default=None, description="The table to give as CSV, such as `summary` or `warnings`."
    )
    excel: bool = Field(
        default=False,
        description="Start the CSV with a byte-order mark, for Excel to read accents.",
    )


def options_in(http: Request, model: type[Model]) -> Model:
    """The query as a `model`, or a Refusal that points at the options at fault."""
    given: dict[str, str | list[str]] = {}
    # Starlette's `getlist` goes through the whole query for each name, which can take seconds.
    query = parse_qs(http.scope["query_string"].decode("latin-1"), keep_blank_values=True)
    for name, values in query.items():
        field = model.model_fields.get(name)
        if field and get_origin(field.annotation) is list:
            given[name] = values
        elif name.endswith("replicates") and "bootstrap" in model.model_fields:
            raise Refusal.at(pointer_to([name]), 422, "Give the replicates as `bootstrap`.")
        elif field and len(values) > 1:
            raise Refusal.at(f"/{name}", 422, f"Give `{name}` only once.")
        else:
            given[name] = values[0]
    return _validated(model, given, strict=False)


@cache
def work_options(request: type[BaseModel]) -> type[BaseModel]:
    """The fields of a request that fit in a query."""
    fields = {name: f for name, f in request.model_fields.items() if is_scalar(f.annotation)}
    if "bootstrap" in request.model_fields:
        fields |= {name: Bootstrap.model_fields[own] for name, own in _BOOTSTRAP.items()}
    declared: dict[str, Any] = {name: (field.annotation, field) for name, field in fields.items()}
    return create_model("WorkOptions", __base__=common.Request, **declared)


@cache
def table_options(request: type[BaseModel]) -> type[AnswerOptions]:
    """All that the query may hold when a table stands for the schedules of `request`."""
    # Pydantic lists the fields of the last base first.
    bases: Any = (ReadOptions, AnswerOptions, work_options(request))
    return create_model("TableOptions", __base__=bases)


def share_of(options: BaseModel, model: type[BaseModel]) -> dict[str, Any]:
    """The options that the caller gave, of those that `model` has."""
    return options.model_dump(include=set(model.model_fields), exclude_unset=True)


def request_of(request: type[Model], options: BaseModel, schedules: list[common.Schedule]) -> Model:
    """The request that the options and the schedules of a table come to."""
    given = share_of(options, work_options(request))
    if bootstrap := {own: given.pop(name) for name, own in _BOOTSTRAP.items() if name in given}:
        given["bootstrap"] = bootstrap
    return _validated(request, given | {"schedules": schedules})


def _validated(model: type[Model], given: dict[str, Any], strict: bool | None = None) -> Model:
    try:
        return model.model_validate(given, strict=strict)
    except ValidationError as error:
        raise Refusal.of(invalid(model, error.errors(include_input=False))) from None
