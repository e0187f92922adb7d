"""The answer to a batch, in which each schedule has a result or an error of its own."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeVar

import numpy as np
from pydantic import BaseModel

from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.data import NULL, Nested, Schedules, Table, problem_of, shapes_of, warnings_of
from fertifit.operations.progress import report_progress

Options = TypeVar("Options", bound=BaseModel)


class Done(NamedTuple):
    """Some of a batch: a row of `results` for each of `places`, and the `errors` by place."""

    places: list[int]
    results: Table | None
    errors: Mapping[int, InputError]


def batch_answer(
    response: Any, field: str, given: Schedules, parts: Iterable[Done], done: str
) -> Table:
    """Each item has its result under `field`. `done` is a word such as `fitted`."""
    item = shapes_of(response)["results"].kind
    starts, counts = np.zeros(len(given), dtype=np.intp), np.ones(len(given), dtype=np.intp)
    tables, filled = [], 0
    errors: dict[int, InputError] = {}
    for places, results, own_errors in parts:
        starts[places] = filled + np.arange(len(places))
        filled += len(places)
        tables += [results] if results else []
        errors |= own_errors
        report_progress(min((filled + len(errors)) / len(given), 1))
    counts[list(errors)] = NULL
    items = Table.of(
        item,
        len(given),
        **given.columns("label", "keys"),
        **{field: Nested(Table.joined(shapes_of(item)[field].kind, tables), starts, counts)},
        error=[problem_of(errors[n]) if n in errors else None for n in range(len(given))],
    )
    message = (
        f"{len(errors)} of {len(given)} schedules could not be {done}. See each one's `error`."
    )
    warnings = warnings_of([Notice(Code.SCHEDULES_FAILED, message)] if errors else [])
    return Table.row(response, results=items, warnings=warnings)


def options_of(request: Options, kind: type[Options]) -> Options:
    """A request's fields of its base class `kind`, to send to another process without the data."""
    return kind.model_construct(**{name: vars(request)[name] for name in kind.model_fields})
