"""From a body's bytes to a checked request, in bounded time and memory whatever they hold."""

import codecs
import re
from collections.abc import Iterator
from functools import cache
from itertools import accumulate, islice
from typing import Any, TypeVar

from pydantic import BaseModel, TypeAdapter, ValidationError
from pydantic_core import ErrorDetails, from_json

from fertifit.api.limits import beyond_limit, check_curves, check_list_length
from fertifit.api.problems import Refusal
from fertifit.api.settings import Settings
from fertifit.core.interrupt import checkpoint
from fertifit.data import Given, shapes_of
from fertifit.operations.wording import MOST_ERRORS, Place, invalid, pointer_to
from fertifit_schemas.common import Schedule

Model = TypeVar("Model", bound=BaseModel)

# JSON values allowed for each row: the object, six of its fields, and one for its schedule's.
_VALUES_PER_ROW = 8
# Pydantic gathers every fault of what it is given, so it is given no more than this at a time.
_MOST_VALUES_AT_ONCE = 200_000


def parse(model: type[Model], body: bytes, settings: Settings) -> Model:
    """The request in a JSON body, or a Refusal that lists its first faults."""
    return validated(model, *decoded(body, settings), settings)


def decoded(body: bytes, settings: Settings) -> tuple[Any, bool]:
    """The JSON as dicts and lists, and whether it is too large to be checked at once."""
    values = body.count(b",") + body.count(b"[") + body.count(b"{")
    if values > _VALUES_PER_ROW * settings.max_rows + _MOST_VALUES_AT_ONCE:
        raise beyond_limit("The body holds too many values for its rows", "max_rows", settings)
    return _decode(body.removeprefix(codecs.BOM_UTF8), settings), values > _MOST_VALUES_AT_ONCE


def validated(model: type[Model], document: Any, is_large: bool, settings: Settings) -> Model:
    """The request with these fields, or a Refusal that lists its first faults."""
    findings = _check_lists(model, document, is_large, settings)
    if len(findings) < MOST_ERRORS:
        try:
            return model.model_validate(document)
        except ValidationError as error:
            findings = _findings(error)
    # Whatever is nested too deep is also invalid, so sound requests are spared this walk.
    if any(islice(_values_by_level(document), settings.max_depth, None)):
        raise _too_deep(settings)
    raise Refusal.of(invalid(model, findings))


def _decode(body: bytes, settings: Settings) -> Any:
    try:
        return from_json(body)
    except ValueError as error:
        fault = str(error)
    if "recursion limit" in fault:
        raise _too_deep(settings)
    if not body.strip():
        raise Refusal.at("", 400, "The body is empty. Send a JSON object; /docs has examples.")
    if body.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or "invalid unicode" in fault:
        raise Refusal.at("", 400, "The body is not in UTF-8. Encode it as UTF-8.")
    advice = "Check its quotes, commas and brackets there."
    if re.match(rb"\s*@", body):
        advice = "It looks like the name of a file; send what the file holds."
    raise Refusal.at("", 400, f"The body is not valid JSON: {fault}. {advice}")


def _too_deep(settings: Settings) -> Refusal:
    advice = "Compare it with the example in /docs"
    return beyond_limit("The body is nested too deep", "max_depth", settings, advice=advice)


def _findings(error: ValidationError) -> list[ErrorDetails]:
    return error.errors(include_url=False, include_input=False)[:MOST_ERRORS]


def _check_lists(
    model: type[BaseModel], document: Any, is_large: bool, settings: Settings
) -> list[ErrorDetails]:
    """Replace the items of the request's own lists by their checked forms, one at a time.

    That frees the raw items early, lets other threads run, and stops at the first faults.
    """
    if not isinstance(document, dict):
        return []
    findings: list[ErrorDetails] = []
    lists = {k: v for k, v in document.items() if isinstance(v, list) and k in model.model_fields}
    if is_large:
        _check_size({k: v for k, v in document.items() if k not in lists}, ())
    check_curves(lists.get("curves", []), settings)
    for name, items in lists.items():
        check_list_length(model, name, len(items), settings)
        validate = _adapter_of(model, name).validate_python
        are_schedules = shapes_of(model)[name][:2] == (Schedule, True)
        for index, item in enumerate(items):
            checkpoint()
            if is_large:
                _check_size(item, (name, index))
            try:
                items[index] = (are_schedules and Given.of_json(item)) or validate([item])[0]
            except ValidationError as error:
                if not error.errors()[0]["loc"]:
                    break  # The field is no list at all, which the request's own check reports.
                for finding in _findings(error):
                    findings.append({**finding, "loc": (name, index, *finding["loc"][1:])})
                if len(findings) >= MOST_ERRORS:
                    return findings
    return findings


@cache
def _adapter_of(model: type[BaseModel], name: str) -> TypeAdapter[Any]:
    return TypeAdapter(model.model_fields[name].annotation or Any)


def _check_size(part: Any, place: Place) -> None:
    if any(count > _MOST_VALUES_AT_ONCE for count in accumulate(_values_by_level(part))):
        detail = "This holds far too many values. A schedule has at most one row for each age."
        raise Refusal.at(pointer_to(place), 422, detail)


def _values_by_level(part: Any) -> Iterator[int]:
    """How many values lie one level down, two levels down, and so on."""
    level = [part]
    while level:
        groups = [v.values() if type(v) is dict else v for v in level if type(v) in (dict, list)]
        yield sum(map(len, groups))
        level = [value for group in groups for value in group]
