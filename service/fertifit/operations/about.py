"""The field `about` of every answer: what it takes, with the input files, to repeat the work."""

import json
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from itertools import starmap
from math import isnan
from typing import Any, NamedTuple

from pydantic import BaseModel

from fertifit.data import Given, Shape, shapes_of
from fertifit.data.schedules import ROW
from fertifit.read import Source
from fertifit.read.reader import DEFAULT_LIMITS
from fertifit.read.records import KEY
from fertifit.tables import TableLimits
from fertifit_schemas.common import About, InputFile, Option, Schedule
from fertifit_schemas.read_table import ReadOptions, ReadTableResponse

LONGEST_NAME = 255
MOST_LISTED = 200
_version = cache(version)


class Origin(NamedTuple):
    """What a request was made from. One that came whole, as JSON, has none of this.

    Attributes:
        inputs: The files and frames.
        reading: The reader's options that were given.
        from_tables: The fields of the request that those settle, and which are thus no options.
    """

    inputs: Sequence[InputFile] = ()
    reading: Mapping[str, Any] = {}
    from_tables: Collection[str] = ()


def about(operation: str, options: Mapping[str, Any], inputs: Iterable[InputFile]) -> About:
    """In order of name, so that every way in gives the same."""
    return About(
        version=_version("fertifit"),
        operation=operation,
        options=[
            Option(name=name, value=json.dumps(_plain(value), ensure_ascii=False))
            for name, value in sorted(options.items())
        ],
        inputs=sorted(inputs, key=lambda each: each.argument),
    )


def options_of(request: BaseModel) -> dict[str, Any]:
    """Its fields with their defaults, but for those that are left empty."""
    shapes = shapes_of(type(request))
    return {n: v for n, v in request if not (v in (None, []) and v == shapes[n].default)}


def input_of(argument: str, source: Source, reading: str = "") -> InputFile:
    """A frame has no bytes, and so no digest."""
    content = source.content if isinstance(source.content, bytes) else None
    return InputFile(
        argument=argument,
        # A name that a file system gives need not be valid Unicode.
        name=source.name[:LONGEST_NAME].encode(errors="replace").decode(),
        sha256=None if content is None else sha256(content).hexdigest(),
        reading=reading or None,
    )


def listing_of(rows: Sequence[Mapping[str, float | str]]) -> str:
    """Such as `Its rows are: scenario low, year 2030, tfr 1.45; ...`. Empty if they are many."""
    if len(rows) > MOST_LISTED:
        return ""

    def cell(name: str, value: float | str) -> str:
        return f"{name.removeprefix(KEY)} {value if isinstance(value, str) else f'{value:.15g}'}"

    return f"Its rows are: {'; '.join(', '.join(starmap(cell, row.items())) for row in rows)}."


def read_with_about(
    source: Source,
    options: ReadOptions,
    beside: Mapping[str, Source],
    limits: TableLimits = DEFAULT_LIMITS,
) -> ReadTableResponse:
    """The answer of /read-table. What the reader settled by itself is in its `reading`."""
    table = source.read(options, beside, limits)
    inputs = [input_of(name, each) for name, each in {"file": source, **beside}.items()]
    table.about = about("read_table", options.model_dump(exclude_defaults=True), inputs)
    return table


def _plain(value: Any) -> Any:
    """As a JSON request has it. A schedule's rows may be an array by now."""
    if isinstance(value, Schedule | Given):
        given = Given.of(value)
        cells = (zip(ROW, row, strict=True) for row in given.rows.tolist())
        rows = [{name: figure for name, figure in row if not isnan(figure)} for row in cells]
        return _fields(given, shapes_of(Schedule).keys() - {"rows"}) | {"rows": rows}
    if (shape := Shape(type(value))).is_object:
        return _fields(value, shapes_of(shape.kind))
    return list(map(_plain, value)) if isinstance(value, list | tuple) else value


def _fields(item: Any, names: Iterable[str]) -> dict[str, Any]:
    values = {name: getattr(item, name) for name in sorted(names)}
    return {name: _plain(value) for name, value in values.items() if value is not None}
