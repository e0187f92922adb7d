"""Conversions between the wire's objects and the core's that every operation needs."""

import math
from collections.abc import Iterable, Iterator, Sequence
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

import numpy as np
from pydantic import BaseModel

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError, located_at
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Notice
from fertifit.core.schedule import Schedule, build_schedule, plain_schedules
from fertifit_schemas import common

Options = TypeVar("Options", bound=BaseModel)
# Schedules screened at a time, between checkpoints.
SCREENED_TOGETHER = 500


def read_schedule(schedule: common.Schedule, pointer: str = "/schedule") -> Schedule:
    """Check a caller's schedule. `pointer` is its place in the request."""
    with located_at(pointer):
        if (schedule.unit == "percent") != (schedule.tfr is not None):
            detail = "The `unit` `percent` shares out `tfr` among the ages. Give both, or neither."
            raise InputError(detail, "/tfr", "/unit")
        per_1000 = schedule.unit == "per_1000"
        return build_schedule(
            _with_blank_ends(schedule),
            schedule.age_definition,
            per_1000,
            schedule.tfr,
            of_cohort=schedule.cohort is not None,
            of_birth_order=schedule.birth_order is not None,
        )


def _with_blank_ends(schedule: common.Schedule) -> list[common.Row]:
    """The rows, and after them one without figures for each end of `listed_ages` that they lack."""
    rows, listed = schedule.rows, schedule.listed_ages
    if not (rows and listed):
        return rows
    first, end = min(row.age for row in rows), max(row.age + row.width for row in rows)
    ends = (listed.first_age, first), (end, listed.last_age + 1)
    return [*rows, *(common.Row(start, stop - start) for start, stop in ends if 0 <= start < stop)]


def read_schedules(
    given: Sequence[common.Schedule], pointer: str = "/schedules/{}"
) -> Iterator[Schedule | InputError]:
    """As `read_schedule` for each in turn, but quicker. `pointer` is filled with its place."""
    for first in range(0, len(given), SCREENED_TOGETHER):
        checkpoint()
        part = given[first : first + SCREENED_TOGETHER]
        plain = plain_schedules(part) if len(part) > 1 else {}
        for index, schedule in enumerate(part):
            try:
                yield plain.get(index) or read_schedule(schedule, pointer.format(first + index))
            except InputError as error:
                yield error


def options_of(request: Options, kind: type[Options]) -> Options:
    """A request's fields of its base class `kind`, to send to another process without the data."""
    return kind.model_construct(**{name: vars(request)[name] for name in kind.model_fields})


def warnings_of(notices: Iterable[Notice]) -> list[common.Notice]:
    """The notices as the wire has them, each once."""
    return [
        common.Notice(code=notice.code.text, message=notice.message, severity=notice.severity)
        for notice in dict.fromkeys(notices)
    ]


def problem_of(error: InputError) -> common.Problem:
    faults = [common.FieldError(pointer=pointer, detail=detail) for pointer, detail in error.faults]
    return common.Problem(
        title="Unprocessable Content", status=422, detail=error.detail, errors=faults
    )


def number_or_null(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def numbers_or_null(values: Array) -> Any:
    """Nested lists of the array's shape, with None for what is not finite."""
    finite = np.isfinite(values)
    if finite.all():
        return values.tolist()
    cells = values.astype(object)
    cells[~finite] = None
    return cells.tolist()


def is_scalar(annotation: Any) -> bool:
    """Whether a field of this type holds one value, and so fits in a cell or in a query."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return is_scalar(arguments[0])
    if origin in (Union, UnionType):
        return all(map(is_scalar, arguments))
    return origin is Literal or annotation in (str, int, float, bool, NoneType)
