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

from fertifit.cli.command import Flags, explained, failure, say, tell, validated
from fertifit.cli.flags import given
from fertifit.cli.names import in_flags
from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit_schemas.common import Schedule
from fertifit_schemas.read_table import Key, ReadOptions, ReadTableResponse, TimeSeries

STANDARD_INPUT = Path("-")
_REQUEST_KEYS = {"schedule", "schedules", "population", "history", "cohorts", "model", "base"}
_REQUEST_KEY = re.compile(rf'"({"|".join(_REQUEST_KEYS)})"\s*:'.encode())
_STANDARD_INPUT_READ = "fertifit.standard_input_read"
# By what a table holds, the notice that says what it lacks for a fit.
_NOTICE_OF_LACK = {"births": Code.EXPOSURE_MISSING, "women": Code.BIRTHS_MISSING}


def name_of(path: Path | None) -> str:
    """What messages call this input."""
    return "standard input" if path in (None, STANDARD_INPUT) else str(path)


def load(path: Path | None) -> bytes:
    """The bytes of a file, or of standard input, which can be read only once."""
    if path is not None and path != STANDARD_INPUT:
        return path.read_bytes()
    if path is None and sys.stdin.isatty():
        raise click.UsageError("Name a file, or pipe a table to standard input.")
    state = click.get_current_context().meta
    if state.get(_STANDARD_INPUT_READ):
        raise click.UsageError("Only one table can come from standard input. Name the other.")
    state[_STANDARD_INPUT_READ] = True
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
    """Fail if a flag for reading tables was given, since there is no table to apply it to."""
    used = [f"`{name}`" for name in given(flags, "read__")]
    if used := used + (["--exposure"] if flags.get("exposure") else []):
        raise failure(f"{used[0]} says how to read a table, and none was given. Leave it out.")


@contextmanager
def reading(path: Path | None, prefix: str = "read") -> Iterator[None]:
    """A refusal inside the block names the file."""
    try:
        yield
    except InputError as error:
        raise failure(f"{name_of(path)}: {explained(error.faults)}", prefix) from None


def table_in(data: bytes, path: Path | None, flags: Flags) -> ReadTableResponse:
    """The table, as read with the reader's flags and any --exposure."""
    from fertifit.tables import read_table

    options = validated(ReadOptions, given(flags, "read__"))
    women = load(flags["exposure"]) if flags.get("exposure") else None
    with reading(path):
        return read_table(data, options, exposure=women)


def _tell(table: ReadTableResponse, path: Path | None, flags: Flags, prefix: str = "read") -> None:
    quiet = bool(flags.get("quiet"))
    if not quiet:
        say(f"{name_of(path)}: {in_flags(table.reading.summary, prefix=prefix)}")
    # The command itself refuses a lone schedule that cannot be used, in the same words.
    told_later = Code.SCHEDULE_NOT_USABLE.text if len(table.schedules) == 1 else None
    tell(((n, "") for n in table.warnings if n.code != told_later), quiet, prefix)


def fertility_in(data: bytes, path: Path | None, flags: Flags) -> ReadTableResponse:
    """A table that can be fitted. How it was read goes to standard error."""
    table = table_in(data, path, flags)
    if lack := _NOTICE_OF_LACK.get(table.holds):
        remedy = next(notice.message for notice in table.warnings if notice.code == lack.text)
        raise failure(f"{name_of(path)}: {remedy}")
    _tell(table, path, flags)
    return table


def women_in(data: bytes, path: Path | None, flags: Flags) -> Flags:
    """The fields of a projection that a table of women gives."""
    from fertifit.library import population_rows
    from fertifit.tables import only_population, read_table

    options = given(flags, "population__") | {"as_population": True}
    with reading(path, "population"):
        table = read_table(data, validated(ReadOptions, options, "population"))
        fields: Flags = {"population": population_rows(only_population(table).rows)}
    _tell(table, path, flags, "population")
    if table.reading.age_definition == "reached":
        fields["population_age_definition"] = "reached"
    return fields


def records_in(path: Path, kind: type[BaseModel]) -> list[dict[str, float]]:
    """A table whose headers are the fields of `kind`."""
    from fertifit.tables import read_records

    with reading(path):
        return read_records(load(path), kind.model_fields)


def only_schedule(table: ReadTableResponse, path: Path | None) -> Schedule:
    """The table's one schedule. Among several, a failure shows how to choose."""
    if len(table.schedules) > 1:
        count = f"{len(table.schedules):,} schedules"
        raise _one_needed(path, count, [each.keys for each in table.schedule_keys])
    return table.schedules[0]


def _selection(own: list[Key], keys: list[list[Key]]) -> str:
    """The flags that pick the schedule or series with the keys `own` from among `keys`."""
    flags = " ".join(
        f'--select "{key.name}={key.value}"'
        if not f"{key.name}{key.value}".replace("_", "").isalnum()
        else f"--select {key.name}={key.value}"
        for key in own
        if any(key not in others for others in keys)
    )
    return flags or "--select"


def _one_needed(path: Path | None, count: str, keys: list[list[Key]]) -> click.ClickException:
    return failure(
        f"{name_of(path)} holds {count}, and one is needed here. Choose it with "
        f"{_selection(keys[0], keys)}. `fertifit read` lists them all."
    )


def _joining_warning(joined: list[TimeSeries]) -> str:
    keys = [series.keys for series in joined]

    def described(series: TimeSeries) -> str:
        own = (key.value for key in series.keys if any(key not in others for others in keys))
        times = [member.time for member in series.members]
        span = "-".join(map(str, sorted({min(times), max(times)})))
        return f"'{', '.join(own)}' ({span})"

    return (
        f"Warning: {len(joined):,} series that share no {joined[0].by} were joined into one: "
        f"{', '.join(map(described, joined))}. That is right only if they describe the same "
        f"population. If not, choose one, as with {_selection(keys[0], keys)}."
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


def series_from(path: Path | None, flags: Flags) -> Flags:
    """The fields of a saved request, or as `schedules` a table's time series of each order."""
    data = load(path)
    if saved_request(data) is not None:
        fields = request_from(path, flags, several=True, data=data)
        if "schedule" in fields:
            fields["schedules"] = [fields.pop("schedule")]
        return fields
    table = fertility_in(data, path, flags)
    for order in dict.fromkeys(series.birth_order for series in table.time_series):
        alike = [series for series in table.time_series if series.birth_order == order]
        times = [member.time for series in alike for member in series.members]
        if len(alike) == 1:
            continue
        if len(set(times)) < len(times):
            raise _one_needed(path, f"{len(alike):,} time series", [each.keys for each in alike])
        # Final and provisional years make one history, and two areas do not. Only the user knows.
        say(_joining_warning(alike))
    return {"schedules": table.schedules}


def standard_schedule(flags: Flags) -> Flags:
    """The field that --standard-schedule stands for. Its table is read without overrides."""
    if (path := flags["standard_schedule"]) is None:
        return {}
    fields = request_from(path, {"quiet": flags["quiet"]}, several=False)
    return {"standard_schedule": fields.get("schedule", fields)}
