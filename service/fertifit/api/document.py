"""The OpenAPI document: FastAPI's, completed and put in a form that client generators handle."""

import json
import re
from collections.abc import Iterator
from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi

from fertifit.api.media_types import CSV, HTML, JSON, XLSX
from fertifit.api.messages.query import AnswerOptions, work_options
from fertifit.api.middleware import API_KEY
from fertifit.api.problems import PROBLEM_JSON, TITLES
from fertifit.core.curves import CURVES
from fertifit.operations import OPERATIONS, operation_named, route_of
from fertifit.operations.examples import SCHEDULE
from fertifit.operations.operation import Operation
from fertifit_schemas.common import Problem

Json = dict[str, Any]
_DESCRIPTION = """\
Smooth age-specific fertility rates, fit curves to them, and project births. Start with `/fit`. \
Send JSON, or a file such as a CSV.

Rates in answers are per woman. Every answer has `warnings`: a `warning` means that figures may \
mislead, and a `note` says how the work was done. What cannot be computed is null. An error is an \
RFC 9457 problem, whose `errors` name the fields at fault. Later versions may add fields to \
answers. The figures in the examples are made up.
"""
_TABLE_AS_BODY = """

In place of the JSON request, you can send files: `text/csv`, or any other that `/read-table` \
reads. One file is the body, and stands for `{main}`. Several go in multipart/form-data, in the \
parts {parts}. The part `request` may hold further fields, as JSON.

The answer to files is CSV, unless Accept or `format` asks for another format. Only with files do \
options go in the query. {reading}The route's own are:
"""
_OF_THE_READER = "Those of `/read-table`, such as `select` and `unit`, say how to read the file. "
_RECORDS = [{"age": f"{r['age']}-{r['age'] + 4}", "rate": r["rate"]} for r in SCHEDULE["rows"]]
EXAMPLES = {name: operation_named(name).example for name in OPERATIONS} | {
    # A table on one line, because the R generator writes this into a comment.
    "read_table": json.dumps(_RECORDS),
    "chart": {"curves": [SCHEDULE]},
}
_SCHEMAS = "#/components/schemas/"
_ERRORS_OF_WORK = (400, 401, 406, 408, 413, 415, 422, 503, 504)
# /read-table also takes a multipart form, which only its description mentions: declaring that
# body here gives a Java client that does not compile.
_FILE = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}


def openapi_document(app: FastAPI) -> Json:
    """The document that `app` serves at /openapi.json."""
    document = get_openapi(
        title=app.title, version=app.version, description=_DESCRIPTION, routes=app.routes
    )
    schemas = document["components"]["schemas"]
    problem = Problem.model_json_schema(ref_template=_SCHEMAS + "{model}", mode="serialization")
    schemas |= problem.pop("$defs") | {"Problem": problem}
    document["paths"]["/read-table"]["post"]["requestBody"] = {"required": True, "content": _FILE}
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            _complete(operation, path, method)
    for name in OPERATIONS:
        described = document["paths"][route_of(name)]["post"]
        described["description"] += _table_as_body(operation_named(name))
    document["components"] = {
        "schemas": {name: schemas[name] for name in sorted(_used(document["paths"], schemas))},
        "securitySchemes": {
            "api_key": {
                "type": "apiKey",
                "in": "header",
                "name": API_KEY,
                "description": "Needed only where the server sets FERTIFIT_API_KEY.",
            }
        },
    }
    document["security"] = [{}, {"api_key": []}]
    for node in list(_nodes(document)):
        _simplify(node)
    return document


def _table_as_body(operation: Operation) -> str:
    """In words alone. Declared, the options would be arguments of the generated methods.

    A program in Java would then no longer compile, and one in Python would take CSV for JSON.
    """
    fields = work_options(operation) | AnswerOptions.model_fields
    options = (f"- `{name}`: {field.description}" for name, field in fields.items())
    parts = ", ".join(f"`{name}`" for name in operation.tables)
    reading = _OF_THE_READER * bool(operation.reading)
    opening = _TABLE_AS_BODY.format(main=operation.main, parts=parts, reading=reading)
    return "\n".join([opening, *options])


def _complete(operation: Json, path: str, method: str) -> None:
    """Add the example, and the errors that the service really gives."""
    responses = operation["responses"]
    answer = responses["200"]
    answer["description"] = "The answer."
    if CSV in answer["content"]:
        # Were these declared, TypeScript would type every answer as a result or a string.
        answer["content"] = {JSON: answer["content"][JSON]}
        answer["description"] += f" For a table, set the header Accept to `{CSV}` or `{XLSX}`."
        answer["description"] += f" For a report, set it to `{HTML}` alone."
    errors: tuple[int, ...] = () if path == "/health" else (401,)
    if method == "post":
        errors = _ERRORS_OF_WORK
        body = next(iter(operation["requestBody"]["content"].values()))
        body["example"] = EXAMPLES[operation["operationId"]]
    responses.pop("422", None)
    for status in errors:
        content = {PROBLEM_JSON: {"schema": {"$ref": f"{_SCHEMAS}Problem"}}}
        responses[str(status)] = {"description": f"{TITLES[status]}.", "content": content}
    if "503" in responses:
        seconds = {"description": "Seconds to wait.", "schema": {"type": "integer"}}
        responses["503"]["headers"] = {"Retry-After": seconds}


def _used(paths: Json, schemas: Json) -> set[str]:
    used: set[str] = set()
    unread = [paths]
    while unread:
        found = set(re.findall(rf"{_SCHEMAS}([\w-]+)", json.dumps(unread.pop()))) - used
        used |= found
        unread.extend(schemas[name] for name in found)
    return used


def _nodes(value: Any) -> Iterator[Json]:
    if isinstance(value, dict):
        yield value
        value = [child for key, child in value.items() if key != "example"]
    if isinstance(value, list):
        for child in value:
            yield from _nodes(child)


def _simplify(node: Json) -> None:
    # Generators name classes after titles, and pydantic gives many fields the same one.
    if isinstance(node.get("title"), str) and "version" not in node:
        del node["title"]
    if further := node.pop("x-curve-name", False):
        node["enum"] = [*CURVES, *(further if isinstance(further, list) else ())]
        node.pop("maxLength", None)
    if node.get("type") == "number":
        node["format"] = "double"
