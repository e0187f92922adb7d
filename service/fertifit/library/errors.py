"""The service's messages in Python's terms: arguments for pointers, and functions for routes."""

import re
from collections.abc import Container, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from pydantic import BaseModel

from fertifit.core.errors import Fault, InputError
from fertifit.operations import OPERATIONS, route_of
from fertifit.operations.wording import explained, row_at

Json = Mapping[str, Any]
"""A dict that stands for an object of the schemas, in the form of its JSON."""
Fields = Json | None

_WORDS = {route_of(name): f"`fertifit.{name}`" for name in (*OPERATIONS, "read_table")} | {
    "/models": "`fertifit.models()`",
    "exposure=FILE": "`exposure`",
    "tfr=TOTAL": "`tfr`",
    "set_aside": "`reading.set_aside` of `fertifit.read_table`",
}
_DICT, _NUMBER, _WHOLE = "Give a dict here.", "Give a number here.", "Give a whole number here."
REMEDIES = {
    "missing": "This is required. Give it.",
    "finite_number": "Give a finite number, or None for a value that is missing.",
    "float_type": _NUMBER,
    "float_parsing": _NUMBER,
    "int_type": _WHOLE,
    "int_parsing": _WHOLE,
    "int_from_float": _WHOLE,
    "bool_type": "Give True or False here.",
    "bool_parsing": "Give True or False here.",
    "string_type": "Give a string here.",
    "list_type": "Give a list here.",
    "model_type": _DICT,
    "model_attributes_type": _DICT,
    "dataclass_type": _DICT,
    "greater_than": "This is too small. Give a number above {gt:,.12g}.",
    "greater_than_equal": "This is too small. Give {ge:,.12g} or more.",
    "less_than": "This is too large. Give a number below {lt:,.12g}.",
    "less_than_equal": "This is too large. Give {le:,.12g} or less.",
}


def in_python(message: str) -> str:
    """The message with functions for the routes that it puts in backticks."""
    return re.sub(r"`([^`]+)`", lambda name: _WORDS.get(name[1], name[0]), message)


@contextmanager
def speaking_python(
    request: BaseModel | None = None, tables: Container[str] = ()
) -> Iterator[None]:
    """An error inside keeps its pointers, and gets a message that names arguments and rows.

    `tables` are the fields that were read from a table, whose places in a list mean nothing.
    """
    try:
        yield
    except InputError as error:
        error.faults = tuple(Fault(pointer, in_python(text)) for pointer, text in error.faults)
        lines = explained(error.faults, lambda pointer: _place(pointer, request, tables), most=2)
        error.detail = "\n".join(lines)
        error.args = (error.detail,)
        raise


def _place(pointer: str, request: BaseModel | None, tables: Container[str]) -> str:
    """`/schedules/3/rows/2/rate` as `schedules[3].rows[2].rate (North, age 25-29)`."""
    steps = pointer.split("/")[1:]
    path = "".join(f"[{step}]" if step.isdecimal() else f".{step}" for step in steps).lstrip(".")
    name = row_at(pointer, request) if request else ""
    if len(steps) > 1 and steps[0] in tables and steps[1].isdecimal():
        return name or steps[0]
    return f"{path} ({name})" if name else path
