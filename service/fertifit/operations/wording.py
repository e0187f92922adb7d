"""Pydantic's validation errors in plain words, each with a pointer and a remedy.

No message quotes the value at fault, which may be huge or confidential.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from difflib import get_close_matches
from functools import cache
from typing import Any, TypeVar

import numpy as np
from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from fertifit.core.errors import Fault, InputError
from fertifit.core.schedule import group_name
from fertifit.data.keys import named
from fertifit.data.schedules import AGE, WIDTH
from fertifit_schemas.common import FieldError, Problem

MOST_ERRORS, MOST_NAMED = 20, 6
_LONGEST_KEY = 60
_OBJECT = "Send an object here: names and values between curly brackets."
_NUMBER = "Send a number here, without quotes and with a point as its decimal mark."
_WHOLE_NUMBER = "Send a whole number here, without quotes."
_FLAG = "Send true or false here, without quotes."
_REMEDIES = {
    "missing": "This field is required. Add it.",
    "finite_number": "Send a finite number. For a value that is missing, leave the field out.",
    "float_type": _NUMBER,
    "float_parsing": _NUMBER,
    "int_type": _WHOLE_NUMBER,
    "int_parsing": _WHOLE_NUMBER,
    "int_from_float": _WHOLE_NUMBER,
    "bool_type": _FLAG,
    "bool_parsing": _FLAG,
    "string_type": "Send text here, in double quotes.",
    "string_unicode": "This text holds half of a surrogate pair. Send valid Unicode.",
    "string_too_long": "This text is too long. Keep it to {max_length} characters.",
    "string_too_short": "This text is empty. Fill it, or leave it out.",
    "list_type": "Send a list here: items between square brackets, even if there is only one.",
    "model_type": _OBJECT,
    "model_attributes_type": _OBJECT,
    "dataclass_type": _OBJECT,
    "literal_error": "This is not one of the choices. Use {expected}.",
    "greater_than": "This is too small. Send a number above {gt:,.12g}.",
    "greater_than_equal": "This is too small. Send {ge:,.12g} or more.",
    "less_than": "This is too large. Send a number below {lt:,.12g}.",
    "less_than_equal": "This is too large. Send {le:,.12g} or less.",
    "too_short": "This list is too short. Send at least {min_length:,}.",
    "too_long": "This list is too long. Send at most {max_length:,}.",
    "value_error": "{error}",
}
_UNKNOWN_KEY = ("extra_forbidden", "unexpected_keyword_argument")
Model = TypeVar("Model", bound=BaseModel)
Place = Sequence[int | str]
Remedies = Mapping[str, str]
"""By pydantic's type of error, the words of a way in that does not speak JSON."""


def pointer_to(place: Place) -> str:
    """The JSON Pointer (RFC 6901) of a place in a request, with long keys cut short."""
    steps = (str(step)[:_LONGEST_KEY].encode(errors="replace").decode() for step in place)
    return "".join("/" + step.replace("~", "~0").replace("/", "~1") for step in steps)


def row_at(pointer: str, request: BaseModel) -> str:
    """The schedule and the ages that a JSON Pointer leads to, such as `Coast, age 25-29`."""
    node: Any = request
    names = []
    for step in pointer.split("/")[1:]:
        if isinstance(node, Sequence | np.ndarray):
            node = node[int(step)] if step.isdecimal() and int(step) < len(node) else None
        else:
            node = getattr(node, step, None)
        label = getattr(node, "label", None) or named(getattr(node, "keys", ()))
        names += [*label.split(", "), getattr(node, "name", None)]
        time = getattr(node, "year", None) or getattr(node, "cohort", None)
        names.append(None if any(str(name).startswith(f"{time}-") for name in names) else time)
        if isinstance(node, np.ndarray) and node.ndim == 1:
            names.append(f"age {group_name(int(node[AGE]), int(node[WIDTH]))}")
        elif hasattr(node, "age") and hasattr(node, "width"):
            names.append(f"age {group_name(node.age, node.width)}")
    return ", ".join(dict.fromkeys(str(name) for name in names if name))


def by_remedy(faults: Iterable[Fault]) -> dict[str, list[str]]:
    """The pointers that share each remedy."""
    pointers: dict[str, list[str]] = {}
    for pointer, remedy in faults:
        pointers.setdefault(remedy, []).append(pointer)
    return pointers


def explained(
    faults: Iterable[Fault], place_of: Callable[[str], str] = lambda _: "", most: int = MOST_NAMED
) -> list[str]:
    """A line for each remedy, which opens with the places at fault, or with the first of many."""
    lines = []
    for remedy, pointers in by_remedy(faults).items():
        places = list(dict.fromkeys(filter(None, map(place_of, pointers[: most + 1]))))
        # A remedy that opens with its place needs it no more.
        places = [place for place in places if not remedy.startswith(f"`{place}`")]
        if len(places) > most:
            places = [f"{places[0]} and {len(pointers) - 1:,} more"]
        lines.append(f"{'; '.join(places)}: {remedy}" if places else remedy)
    return lines


def invalid(
    model: type[BaseModel], findings: Sequence[ErrorDetails], remedies: Remedies | None = None
) -> Problem:
    """The problem with a request of type `model`, listing the first of its faults."""
    worded = {**_REMEDIES, **(remedies or {})}
    errors = [
        FieldError(pointer=pointer_to(finding["loc"]), detail=_remedy(model, finding, worded))
        for finding in findings[:MOST_ERRORS]
    ]
    detail = f"{errors[0].pointer or 'The body'}: {errors[0].detail}"
    if len(findings) >= MOST_ERRORS:
        detail += f" There are many faults; `errors` lists the first {MOST_ERRORS}."
    elif len(findings) > 1:
        detail += f" There are {len(findings)} faults; `errors` lists them."
    return Problem(title="Unprocessable Content", status=422, detail=detail, errors=errors)


def checked(kind: type[Model], fields: Any, remedies: Remedies | None = None) -> Model:
    """An object of the schemas, or an InputError with the faults that `invalid` finds."""
    try:
        return kind.model_validate(fields)
    except ValidationError as error:
        raise refusal(kind, error, remedies) from None


def refusal(kind: type[BaseModel], error: ValidationError, remedies: Remedies | None) -> InputError:
    faults = invalid(kind, error.errors(), remedies).errors
    return InputError.of(Fault(fault.pointer, fault.detail) for fault in faults)


def _remedy(model: type[BaseModel], finding: ErrorDetails, remedies: Remedies) -> str:
    if finding["type"] in _UNKNOWN_KEY:
        *parent, key = finding["loc"]
        known = _fields_at(model, parent)
        near = get_close_matches(str(key)[:_LONGEST_KEY].lower(), known, n=1)
        guess = f"Did you mean `{near[0]}`?" if near else "Remove it."
        return f"There is no such field. {guess} The fields here are: {', '.join(known)}."
    remedy = remedies.get(finding["type"])
    return remedy.format(**finding.get("ctx", {})) if remedy else f"{finding['msg']}."


@cache
def _schema_of(model: type[BaseModel]) -> dict[str, Any]:
    return model.model_json_schema()


def _fields_at(model: type[BaseModel], place: Place) -> list[str]:
    root = _schema_of(model)
    definitions: dict[str, dict[str, Any]] = root.get("$defs", {})

    def resolved(node: dict[str, Any]) -> dict[str, Any]:
        node = node.get("anyOf", [node])[0]
        return definitions[node["$ref"].rpartition("/")[2]] if "$ref" in node else node

    node = root
    for step in place:
        inner = node.get("items") if isinstance(step, int) else node.get("properties", {}).get(step)
        node = resolved(inner or {})
    return list(node.get("properties", ()))
