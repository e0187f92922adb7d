"""The forms that a table may take in Python, and how each gets to the reader."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, is_dataclass
from pathlib import Path
from typing import Any, Protocol

import numpy as np
from pydantic import BaseModel

from fertifit import read as tables
from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.data import Result
from fertifit.library import frames
from fertifit.read import Grid, Source
from fertifit_schemas.read_table import ReadTableResponse


class Frame(Protocol):
    """A pandas or polars frame, or any other that narwhals knows."""

    @property
    def columns(self) -> Any: ...


class Readable(Protocol):
    """An open file, of bytes or of text."""

    def read(self) -> bytes | str: ...


class ArrayLike(Protocol):
    """A NumPy array, or a series."""

    def __array__(self) -> Any: ...


File = bytes | str | os.PathLike[str]
Data = File | Readable | Frame | ArrayLike | ReadTableResponse | Result
"""A table: a path, a file's bytes, an open file, a frame, a series by age, or one already read."""
Values = Sequence[Any] | ArrayLike
"""One figure or label for each age."""
# The keyword of each array, and the reader's name for its column.
ARRAYS = {
    "ages": "age",
    "rates": "rate",
    "births": "births",
    "exposure": "exposure",
    "width": "width",
    "weights": "weight",
    "standard_errors": "standard_error",
}


@dataclass(frozen=True, eq=False)
class FrameSource(Source):
    """With the frame's `columns`, whose keys `to_frame` gives back."""

    columns: Sequence[frames.Column] = ()

    def read(self, *arguments: Any, **keywords: Any) -> ReadTableResponse:
        table = super().read(*arguments, **keywords)
        for notice in table.warnings:
            # A frame usually has columns for other purposes.
            if notice.code == Code.COLUMNS_UNUSED.text:
                notice.severity = "note"
        return table


def is_table(value: object) -> bool:
    """Whether `source_of` takes it."""
    if (
        isinstance(value, list | tuple | int | float | Mapping | BaseModel | Result)
        or value is None
    ):
        return False
    return isinstance(value, bytes | str | os.PathLike) or _is_open(value) or frames.is_frame(value)


def is_array(value: object) -> bool:
    """Whether it is a run of values: a list, a range, an array or a series."""
    return isinstance(value, list | tuple | range) or np.ndim(value) > 0  # type: ignore[arg-type]


def are_columns(value: object) -> bool:
    """Whether it is a dict of columns, such as `{"age": ages, "rate": rates}`."""
    if not isinstance(value, Mapping) or not any(map(is_array, value.values())):
        return False
    runs = (column for column in value.values() if isinstance(column, list | tuple) and column)
    is_nested = any(isinstance(run[0], Mapping) or is_dataclass(run[0]) for run in runs)
    return len(value) > 1 and "rows" not in value and not is_nested


def _is_open(value: object) -> bool:
    return callable(getattr(value, "read", None))


def source_of(data: Any) -> Source:
    """The table in a path, bytes, an open file, a frame or a dict of columns."""
    if isinstance(data, bytes):
        return Source(data, "bytes")
    if isinstance(data, str) and "\n" in data:
        raise InputError("A string is taken as a path. Wrap a table's text in `io.StringIO`.")
    if isinstance(data, str | os.PathLike):
        return Source(Path(data).expanduser().read_bytes(), Path(data).name)
    if frames.is_frame(data):
        columns = frames.columns_of(data)
        if not columns or not len(columns[0][1]):
            raise InputError("The frame has no rows. Check any filter that made it.")
        return FrameSource(frames.grid_of(columns), "data frame", columns=columns)
    if isinstance(data, Mapping):
        return Source(_grid_of_arrays(data, {name: name for name in data}), "columns")
    if not _is_open(data):
        raise InputError(
            f"Give a frame, a path, an open file or bytes, not a {type(data).__name__}."
        )
    content, name = data.read(), Path(str(getattr(data, "name", "open file"))).name
    if isinstance(content, bytes):
        return Source(content, name)
    return Source(content.encode(), name, options={"encoding": "utf-8"})


def source_of_arrays(arrays: Mapping[str, Any]) -> Source:
    """A table of these keywords of `ARRAYS`. In two dimensions, each row is a schedule."""
    if "ages" not in arrays:
        raise InputError(f"`{next(iter(arrays))}` needs `ages`, with one for each.", "/ages")
    if not arrays.keys() & {"rates", "births"}:
        raise InputError("Give `rates`, or `births` and `exposure`, with `ages`.", "/rates")
    roles = {f"{ARRAYS[name]}_column": ARRAYS[name] for name in arrays}
    return Source(_grid_of_arrays(arrays, ARRAYS), "arrays", options=roles)


def _grid_of_arrays(arrays: Mapping[str, Any], headers: Mapping[str, str]) -> Grid:
    given = {name: _objects(values) for name, values in arrays.items()}
    first, *_ = given
    shape = max((array.shape for array in given.values()), key=len)
    for name, array in given.items():
        if array.ndim > 2 or array.shape not in ((), shape, shape[-1:]) or not shape:
            raise InputError(
                f"`{name}` has the shape {array.shape}, and `{first}` {given[first].shape}. Give "
                "one value for each age, or a row of them for each schedule.",
                f"/{name}",
            )
    columns = {
        headers[name]: np.broadcast_to(a, shape).ravel().tolist() for name, a in given.items()
    }
    if len(shape) == 2:
        columns["row id"] = np.repeat(np.arange(shape[0]), shape[1]).tolist()
    return tables.grid_of_columns([(name,) for name in columns], list(columns.values()))


def _objects(values: Any) -> Any:
    """An array of Python's own values, with None for what is masked or null."""
    listed = values.tolist() if isinstance(values, np.ndarray) else frames.values_in(values)
    return np.array(listed, dtype=object)
