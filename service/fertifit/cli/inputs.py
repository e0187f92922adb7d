"""A command's input: an office's table or a saved request, from a file or standard input."""

import json
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click
from pydantic import BaseModel

from fertifit.cli.command import Flags, failure, in_flags, say, validated
from fertifit.cli.flags import given
from fertifit.cli.text import counted
from fertifit.core.errors import InputError
from fertifit_schemas.common import Schedule
from fertifit_schemas.project_births import PopulationRow
from fertifit_schemas.read_table import ReadOptions, ReadTableResponse

STANDARD_INPUT = Path("-")
_REQUEST_KEYS = {"schedule", "schedules", "population", "history", "cohorts", "model", "base"}
_REQUEST_KEY = re.compile(rf'"({"|".join(_REQUEST_KEYS)})"\s*:'.encode())
_STANDARD_INPUT_READ = "fertifit.standard_input_read"


def name_of(path: Path | None) -> str:
    return "standard input" if path in (None, STANDARD_INPUT) else str(path)


def load(path: Path | None) -> bytes:
    if path is not None and path != STANDARD_INPUT:
        return path.read_bytes()
    if path is None and sys.stdin.isatty():
        raise click.UsageError("Name a file, or pipe a table to standard input.")
    notes = click.get_current_context().meta
    if notes.get(_STANDARD_INPUT_READ):
        raise click.UsageError("Only one table can come from standard input. Name the other.")
    notes[_STANDARD_INPUT_READ] = True
    return sys.stdin.buffer.read()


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
    used = [f"`{name}`" for name in given(flags, "read__")]
    if used := used + (["--exposure"] if flags.get("exposure") else []):
        raise failure(f"{used[0]} says how to read a table, and none was given. Leave it out.")


@contextmanager
def reading(path: Path | None, prefix: str = "read") -> Iterator[None]:
    """A refusal inside the block names the file."""
    try:
        yield
    except InputError as error:
        raise failure(f"{name_of(path)}: {error.detail}", prefix) from None


def table_in(data: bytes, path: Path | None, flags: Flags) -> ReadTableResponse:
    from fertifit.tables import read_table

    options = validated(ReadOptions, given(flags, "read__"))
    women = load(flags["exposure"]) if flags.get("exposure") else None
    with reading(path):
        return read_table(data, options, exposure=women)


def _tell(table: ReadTableResponse, path: Path | None, flags: Flags, prefix: str = "read") -> None:
    if not flags.get("quiet"):
        say(f"{name_of(path)}: {in_flags(table.reading.summary, prefix=prefix)}")
    # The command itself refuses a lone schedule that cannot be used, in the same words.
    untold = ["births_missing", *(["schedule_not_usable"] if len(table.schedules) == 1 else [])]
    for notice in table.warnings:
        if notice.code not in untold:
            say(f"Warning: {in_flags(notice.message, prefix=prefix)}")


def fertility_in(data: bytes, path: Path | None, flags: Flags) -> ReadTableResponse:
    """A table that can be fitted. How it was read goes to standard error."""
    table = table_in(data, path, flags)
    for notice in table.warnings:
        if notice.code in ("exposure_missing", "births_missing"):
            raise failure(f"{name_of(path)}: {notice.message}")
    _tell(table, path, flags)
    return table


def women_in(data: bytes, path: Path | None, flags: Flags) -> tuple[list[PopulationRow], bool]:
    """The women by year and age, and whether the file gives the age reached in the year."""
    from fertifit.library import read_population, read_table

    options = validated(ReadOptions, given(flags, "population__"), "population")
    with reading(path, "population"):
        rows = read_population(data, options)
        table = read_table(data, options, values="women")
    _tell(table, path, flags, "population")
    return rows, table.reading.age_definition == "reached"


def records_in(path: Path, kind: type[BaseModel]) -> list[dict[str, float]]:
    """A table whose headers are the fields of `kind`."""
    from fertifit.tables import read_records

    with reading(path):
        return read_records(load(path), kind.model_fields)


def only_schedule(table: ReadTableResponse, path: Path | None) -> Schedule:
    if len(table.schedules) == 1:
        return table.schedules[0]
    keys = [
        key
        for key in table.schedule_keys[0].keys
        if any(key not in other.keys for other in table.schedule_keys)
    ]
    example = " ".join(
        f'--select "{key.name}={key.value}"'
        if not f"{key.name}{key.value}".replace("_", "").isalnum()
        else f"--select {key.name}={key.value}"
        for key in keys
    )
    raise failure(
        f"{name_of(path)} holds {counted(len(table.schedules), 'schedule')}, and one is needed "
        f"here. Choose it with {example or '--select'}. `fertifit read` lists them all."
    )


def request_from(
    path: Path | None, flags: Flags, *, several: bool, data: bytes | None = None
) -> dict[str, Any]:
    """The fields of a request, with `schedule`, or `schedules` if there are `several`."""
    data = load(path) if data is None else data
    if (saved := saved_request(data)) is not None:
        refuse_reader_flags(flags)
        if not several and isinstance(schedules := saved.get("schedules"), list):
            if len(schedules) != 1:
                raise failure(f"{name_of(path)} holds {len(schedules)} schedules. Give one.")
            saved["schedule"] = saved.pop("schedules")[0]
        return saved
    table = fertility_in(data, path, flags)
    if several and len(table.schedules) > 1:
        return {"schedules": table.schedules}
    return {"schedule": only_schedule(table, path)}


def series_from(data: bytes, path: Path | None, flags: Flags) -> list[Any]:
    """The schedules of a table, or of a saved request."""
    fields = request_from(path, flags, several=True, data=data)
    if "schedule" in fields:
        return [fields["schedule"]]
    series: list[Any] = fields.get("schedules") or fields.get("history") or []
    if not series:
        raise failure(f"{name_of(path)} holds no schedules. Give a table of rates by age.")
    return series


def standard_schedule(flags: Flags) -> Flags:
    """The field that --standard-schedule stands for. Its table is read without overrides."""
    if (path := flags["standard_schedule"]) is None:
        return {}
    fields = request_from(path, {"quiet": flags["quiet"]}, several=False)
    return {"standard_schedule": fields.get("schedule", fields)}
