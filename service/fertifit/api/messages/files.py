"""The files in a body: the body itself, or the parts of a form."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from threading import Event

from fastapi import Request
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import Field, File, FormParser, parse_options_header

from fertifit.api.limits import beyond_limit
from fertifit.api.problems import Refusal
from fertifit.api.settings import Settings
from fertifit.read import Source
from fertifit.tables import TableLimits, TooManyRowsError

MULTIPART = "multipart/form-data"
_OFF_THE_DISK = {"MAX_MEMORY_FILE_SIZE": float("inf")}


def files_in(http: Request, body: bytes, parts: Collection[str]) -> dict[str, Source]:
    """By the name of its part, each file that was sent. A plain body is the part `file`."""
    kind, parameters = parse_options_header(http.headers.get("content-type"))
    if kind.lower() != MULTIPART.encode():
        return {"file": _source(body, None)}
    return _parts_in(body, parameters.get(b"boundary"), ["file", *parts])


def _source(content: bytes, name: bytes | None) -> Source:
    """Only a form names its files."""
    return Source(content, (name or b"bytes").decode(errors="replace"))


def _parts_in(body: bytes, boundary: bytes | None, parts: Collection[str]) -> dict[str, Source]:
    """Starlette's forms would decode a part without a file name as text, and pass one cut short."""
    files: dict[str, Source] = {}
    ended = Event()

    def keep(part: Field | File) -> None:
        name = (part.field_name or b"").decode(errors="replace")
        if name not in parts or name in files:
            fault = "is there twice" if name in files else "is unknown"
            others = ", ".join(f"`{each}`" for each in parts if each != "file")
            detail = f"The part '{name[:60]}' {fault}. Send the table as the part `file`."
            raise Refusal.at("", 422, f"{detail} Others may be {others}. Options go in the query.")
        if isinstance(part, File):
            part.file_object.seek(0)
            files[name] = _source(part.file_object.read(), part.file_name)
        else:
            files[name] = _source(part.value or b"", None)

    with suppress(FormParserError):
        form = FormParser(MULTIPART, keep, keep, ended.set, boundary, config=_OFF_THE_DISK)
        try:
            form.write(body)
        finally:
            # The two parsers refer to each other, and would keep the files until a collection.
            form.parser = None
    if not ended.is_set():
        raise Refusal.at("", 400, "The form is malformed or cut short. Check its boundary.")
    return files


@contextmanager
def reading_within(settings: Settings) -> Iterator[TableLimits]:
    """The limits on a file. Reading may take seconds, so it belongs in a lane."""
    try:
        yield TableLimits(
            settings.max_body_bytes,
            settings.max_unpacked_bytes,
            settings.max_cells,
            rows=settings.max_rows,
        )
    except TooManyRowsError as error:
        option = error.pointers[0] if error.pointers[0].endswith("select") else "/select"
        fault, advice = f"The file holds {error.rows:,} rows", f"Choose some with `{option[1:]}`"
        raise beyond_limit(fault, "max_rows", settings, option, advice) from None
