"""Conversions between the wire's objects and the core's that every operation needs."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from fertifit.core import errors
from fertifit.core.arrays import Array
from fertifit.core.rows import build_schedule
from fertifit.core.schedule import Schedule
from fertifit_schemas import common


def read_schedule(schedule: common.Schedule, pointer: str = "/schedule") -> Schedule:
    """Check a caller's schedule. `pointer` is its place in the request."""
    with errors.located_at(pointer):
        return build_schedule(schedule.rows, schedule.age_definition, schedule.unit == "per_1000")


def warnings_of(notices: Iterable[errors.Notice]) -> list[common.Notice]:
    return [common.Notice(code=code, message=message) for code, message in dict.fromkeys(notices)]


def problem_of(error: errors.InputError) -> common.Problem:
    faults = [common.FieldError(pointer=pointer, detail=error.detail) for pointer in error.pointers]
    return common.Problem(title="Invalid input", status=422, detail=error.detail, errors=faults)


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
