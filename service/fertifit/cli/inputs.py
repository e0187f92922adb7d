"""A command's input: offices' tables and saved requests, from files or from standard input."""

import json
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from fertifit.cli.command import failure, refused, say, tell
from fertifit.cli.names import in_flags
from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.data import warnings_of
from fertifit.operations.binding import Binding, reworded
from fertifit.operations.wording import explained
from fertifit.read import SeveralFoundError, Source
from fertifit_schemas import common
from fertifit_schemas.common import Schedule

STANDARD_INPUT = Path("-")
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


def loaded() -> dict[Source, Path]:
    """The inputs so far, in order."""
    sources: dict[Source, Path] = click.get_current_context().meta.setdefault(__name__, {})
    return sources


def load(path: Path | None) -> Source:
    """A file, or standard input, which can be read only once. Its name is without its folders."""
    if path is None and sys.stdin.isatty():
        raise click.UsageError("Name a file, or pipe a table to standard input.")
    path = path or STANDARD_INPUT
    if path != STANDARD_INPUT:
        source = Source(path.read_bytes(), click.format_filename(path, shorten=True))
    elif path in loaded().values():
        raise click.UsageError("Only one table can come from standard input. Name the other.")
    else:
        source = Source(sys.stdin.buffer.read(), "standard input")
    loaded()[source] = path
    return source


def piped() -> Source | None:
    """Standard input, unless it is a terminal, is empty or was given to a flag."""
    context = click.get_current_context()
    if sys.stdin.isatty() or STANDARD_INPUT in context.params.values():
        return None
    source = load(None)
    return source if source.content else None


def name_of(source: Source) -> str:
    """What messages call an input: its path as it was typed."""
    path = loaded()[source]
    return source.name if path == STANDARD_INPUT else click.format_filename(path)


def saved_request(data: Any, main: str = "") -> dict[str, Any] | None:
    """The fields of a JSON request, or None for a table, which may be JSON too.

    `main` is a field that shows it to be a request, beside the usual ones.
    """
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
    if {*_REQUEST_KEYS, main} & document.keys():
        return document
    is_schedule = "rows" in document and document.keys() <= Schedule.model_fields.keys()
    return {"schedule": document} if is_schedule else None


def saved_as(name: str, is_list: bool, saved: dict[str, Any], source: Source) -> dict[str, Any]:
    """The saved fields, with their `schedule` or `schedules` as the field of this name."""
    saved = dict(saved)
    found = saved.pop("schedules", None) or [saved.pop("schedule", None)]
    if found == [None]:
        return saved
    if not (is_list or (isinstance(found, list) and len(found) == 1)):
        raise failure(f"{name_of(source)} holds several schedules. Give one.")
    return saved | {name: found if is_list else found[0]}


def unreadable(error: InputError, source: Source) -> click.ClickException:
    """The failure that names the file."""
    if isinstance(error, SeveralFoundError):
        terms = (term if re.fullmatch(r"\w+=\w+", term) else f'"{term}"' for term in error.terms)
        selection = " ".join(f"--select {term}" for term in terms) or "--select"
        return failure(
            f"{name_of(source)} holds {error.found}, and one is needed here. Choose it with "
            f"{selection}. `fertifit read` lists them all."
        )
    return failure(f"{name_of(source)}: " + "\n".join(explained(error.faults)))


@contextmanager
def told(binding: Binding, quiet: bool) -> Iterator[list[common.Notice]]:
    """Print the reader's notices even if the block fails, since they may explain why.

    Gives them too, for a saved result. If several tables were read, each message names its own.
    """
    kept: list[common.Notice] = []
    try:
        yield kept
    except InputError as error:
        raise (
            unreadable(error, binding.at_fault) if binding.at_fault else refused(error)
        ) from None
    finally:
        readings = [each for each in binding.readings if each.summary or each.notices]
        for each in readings:
            # The command itself refuses a lone schedule that cannot be used, in the same words.
            later = Code.SCHEDULE_NOT_USABLE.text if each.schedules == 1 else None
            notices = [notice for notice in each.notices if notice.code != later]
            if each.summary and not quiet:
                say(f"{name_of(each.source)}: {in_flags(each.summary)}")
            tell([(notice, "") for notice in notices], quiet)
            how = warnings_of([Notice(Code.TABLE_READ, each.summary)] * bool(each.summary))
            about = f"{each.source.name}: " * (len(readings) > 1)
            kept += [reworded(notice, about + notice.message) for notice in how + notices]
