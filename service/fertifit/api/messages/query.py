"""Options in the query, for a body that is a file."""

from functools import cache
from typing import Any, Literal, TypeVar
from urllib.parse import parse_qs

from fastapi import Request
from pydantic import BaseModel, Field, ValidationError, create_model
from pydantic.fields import FieldInfo

from fertifit.api.problems import Refusal
from fertifit.data import shapes_of
from fertifit.operations.operation import Operation
from fertifit.operations.wording import invalid, pointer_to
from fertifit_schemas import common
from fertifit_schemas.read_table import Name

Model = TypeVar("Model", bound=BaseModel)
# A query has no quotes to leave out.
_REMEDIES = {
    "int_parsing": "Give a whole number here.",
    "float_parsing": "Give a number here, with a point as its decimal mark.",
    "bool_parsing": "Give true or false here.",
}


class AnswerOptions(common.Request):
    """The form of the answer to a table."""

    format: Literal["csv", "json", "xlsx", "tables", "html"] | None = Field(
        default=None,
        description="The answer's format, whatever the header Accept says. `tables` is every table "
        "of the result in one JSON document, by column. `html` is a report with charts.",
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
        if field and shapes_of(model)[name].is_list:
            given[name] = values
        elif name.endswith("replicates") and "bootstrap" in model.model_fields:
            raise Refusal.at(pointer_to([name]), 422, "Give the replicates as `bootstrap`.")
        elif field and len(values) > 1:
            raise Refusal.at(f"/{name}", 422, f"Give `{name}` only once.")
        else:
            given[name] = values[0]
    try:
        return model.model_validate(given, strict=False)
    except ValidationError as error:
        raise Refusal.of(invalid(model, error.errors(include_input=False), _REMEDIES)) from None


def work_options(operation: Operation) -> dict[str, FieldInfo]:
    """The fields of a request that fit in a query."""
    shapes = shapes_of(operation.request)
    fields = {n: f for n, f in operation.request.model_fields.items() if not shapes[n].is_object}
    return fields | operation.numbers


@cache
def table_options(operation: Operation) -> type[AnswerOptions]:
    """All that the query may hold when the body is tables. Only what is set counts."""
    fields = operation.reading | work_options(operation)
    declared: dict[str, Any] = {
        n: (field.rebuild_annotation(), None) for n, field in fields.items()
    }
    return create_model("TableOptions", __base__=AnswerOptions, **declared)
