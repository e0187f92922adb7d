"""A command's input: an office's table or a saved request, from a file or standard input."""

import json
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click
from pydantic import BaseModel

from fertifit.cli.batches import as_batch
from fertifit.cli.command import Flags, explained, failure, validated
from fertifit.cli.flags import given
from fertifit.cli.sources import STANDARD_INPUT, loaded, name_of, record
from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit_schemas.common import Notice, Schedule
from fertifit_schemas.read_table import ReadOptions, ReadTableResponse

_REQUEST_KEYS = {
    "schedule",
    "schedules",
    "population",
    "history",
    "cohorts",
    "model",
    "base",
    "regions",
}
_REQUEST_KEY = re.compile(rf'"({"|".join(_REQUEST_KEYS)})"\s*:'.encode())


def load(path: Path | None) -> bytes:
    """The bytes of a file, or of standard input, which can be read only once."""
    if path is None and sys.stdin.isatty():
        raise click.UsageError("Name a file, or pipe a table to standard input.")
    path = path or STANDARD_INPUT
    if path == STANDARD_INPUT and path in loaded():
        raise click.UsageError("Only one table can come from standard input. Name the other.")
    loaded().append(path)
    return sys.stdin.buffer.read() if path == STANDARD_INPUT else path.read_bytes()


def saved_request(data: bytes) -> dict[str, Any] | None:
    """The fields of a JSON request, or None for a table, which may be JSON too."""
    try:
        # Bytes let the parser see the byte-order marks and the UTF-16 that PowerShell writes.
        document = json.loads(data)
    except (ValueError, RecursionError) as error:
        if _REQUEST_KEY.search(data):
            raise failure(
                f"The saved request is not valid JSON: {error}. It must be in UTF-8 or UTF-16, "
                "with no comments and no comma before a closing bracket."
            ) from None
        return None
    if not isinstance(document, dict):
        return None
    if "reading" in document and "schedules" in document:
        return {"schedules": document["schedules"]}
    if _REQUEST_KEYS & document.keys():
        return document
    is_schedule = "rows" in document and document.keys() <= Schedule.model_fields.keys()
    return {"schedule": document} if is_schedule else None


def refuse_reader_flags(flags: Flags) -> None:
    """Fail if a flag for reading tables was given, since there is no table to apply it to."""
    used = [f"`{name}`" for name in given(flags, "read__")]
    if used := used + (["--exposure"] if flags.get("exposure") else []):
        raise failure(f"{used[0]} says how to read a table, and none was given. Leave it out.")


@contextmanager
def reading(path: Path | None, prefix: str = "read") -> Iterator[None]:
    """A refusal inside the block names the file."""
    from fertifit.read import SeveralFoundError

    try:
        yield
    except SeveralFoundError as error:
        raise failure(
            f"{name_of(path)} holds {error.found}, and one is needed here. Choose it with "
            f"{_selection(error.terms)}. `fertifit read` lists them all."
        ) from None
    except InputError as error:
        raise failure(f"{name_of(path)}: {explained(error.faults)}", prefix) from None


def table_in(data: bytes, path: Path | None, flags: Flags) -> ReadTableResponse:
    """The table, as read with the reader's flags and any --exposure."""
    from fertifit.read import read_table

    options = validated(ReadOptions, given(flags, "read__"))
    women = load(flags["exposure"]) if flags.get("exposure") else None
    with reading(path):
        return read_table(data, options, exposure=women)


def _selection(terms: list[str]) -> str:
    quoted = (term if re.fullmatch(r"\w+=\w+", term) else f'"{term}"' for term in terms)
    return " ".join(f"--select {term}" for term in quoted) or "--select"


def _record(
    table: ReadTableResponse,
    path: Path | None,
    flags: Flags,
    prefix: str = "read",
    more: Sequence[Notice] = (),
) -> None:
    from fertifit.read import reading_notices

    # The command itself refuses a lone schedule that cannot be used, in the same words.
    told_later = Code.SCHEDULE_NOT_USABLE.text if len(table.schedules) == 1 else None
    notices = [notice for notice in reading_notices(table) if notice.code != told_later]
    record(path, [*notices, *more], bool(flags.get("quiet")), prefix)


def women_in(data: bytes, path: Path | None, flags: Flags) -> ReadTableResponse:
    """A table of women, as read with the flags that have the prefix `population`."""
    from fertifit.read import read_table

    options = given(flags, "population__") | {"as_population": True}
    with reading(path, "population"):
        table = read_table(data, validated(ReadOptions, options, "population"))
    _record(table, path, flags, "population")
    return table


def regions_from(path: Path, flags: Flags, women: ReadTableResponse) -> Flags:
    """The fields that a table of regions' histories gives, with that of their `women`."""
    from fertifit.read import regions_in

    table = table_in(load(path), path, flags)
    with reading(path):
        fields, unmatched = regions_in(
            table, women, flags["read__select"], flags["population__select"]
        )
    _record(table, path, flags, more=unmatched)
    return fields


def long_table_in(data: bytes, path: Path | None, flags: Flags) -> Sequence[Schedule] | None:
    """The schedules of a very long and plain table; None if it is any other."""
    from fertifit.read import read_long_table

    options = validated(ReadOptions, given(flags, "read__"))
    table = None if flags.get("exposure") else read_long_table(data, options)
    if table:
        _record(table.sample, path, flags)
    return table


def records_in(path: Path, kind: type[BaseModel]) -> list[dict[str, float | str]]:
    """A table whose headers are the fields of `kind`."""
    from fertifit.read import read_records

    with reading(path):
        return read_records(load(path), kind.model_fields)


def request_from(
    path: Path | None,
    flags: Flags,
    *,
    several: bool,
    data: bytes | None = None,
    women: ReadTableResponse | None = None,
) -> dict[str, Any]:
    """The fields of a request, with `schedule`, or `schedules` if there are `several`.

    A table of `women` picks its own schedules, by their keys.
    """
    from fertifit.read import fertility_in, of_these_women, only_schedule

    data = load(path) if data is None else data
    if (saved := saved_request(data)) is not None:
        refuse_reader_flags(flags)
        if not several and isinstance(schedules := saved.get("schedules"), list):
            if len(schedules) != 1:
                raise failure(f"{name_of(path)} holds {len(schedules)} schedules. Give one.")
            saved["schedule"] = saved.pop("schedules")[0]
        return saved
    table = of_these_women(table_in(data, path, flags), women)
    with reading(path):
        schedules = fertility_in(table) if several else [only_schedule(table)]
    _record(table, path, flags)
    return {"schedules": schedules} if len(schedules) > 1 else {"schedule": schedules[0]}


def series_from(path: Path | None, flags: Flags, women: ReadTableResponse | None = None) -> Flags:
    """The fields of a saved request, or as `schedules` a table's time series of each order."""
    from fertifit.read import of_these_women, only_series

    data = load(path)
    if saved_request(data) is not None:
        return as_batch(request_from(path, flags, several=True, data=data))
    table = of_these_women(table_in(data, path, flags), women)
    with reading(path):
        schedules, joined = only_series(table)
    _record(table, path, flags, more=joined)
    return {"schedules": schedules}


def standard_schedule(flags: Flags) -> Flags:
    """The field that --standard-schedule stands for. Its table is read without overrides."""
    if (path := flags["standard_schedule"]) is None:
        return {}
    fields = request_from(path, {"quiet": flags["quiet"]}, several=False)
    return {"standard_schedule": fields.get("schedule", fields)}
