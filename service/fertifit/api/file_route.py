"""The route class for a body that is an office's file, with options in the query."""

from contextlib import suppress
from dataclasses import dataclass
from typing import get_origin

from fastapi import Request
from pydantic import ValidationError
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import MultipartParser, parse_options_header

from fertifit.api.formats import Body, Format, encode
from fertifit.api.limits import beyond_limit
from fertifit.api.problems import Refusal
from fertifit.api.settings import Settings
from fertifit.api.work_route import Job, WorkRoute
from fertifit.operations.wording import invalid
from fertifit.tables import ReadOptions, TableLimits, TooManyRowsError

PARTS = ("file", "exposure")
_MOST_PART_HEADERS = 8
_FORM = "Send the table as the part `file`, and any table of women as `exposure`."


@dataclass
class Files:
    """What was sent, and the limits on reading it."""

    file: bytes
    exposure: bytes | None
    limits: TableLimits


class FileRoute(WorkRoute):
    """Takes the file's bytes under any content type, or one or two files as a form."""

    def check_head(self, http: Request) -> None:
        """The reader goes by what the bytes hold, since callers label files every which way."""

    def prepare(self, http: Request, body: bytes, wanted: Format) -> Job:
        """Take the options from the query, and one or two files from the body."""
        settings: Settings = http.app.state.settings
        options = _options(http)
        limits = TableLimits(
            settings.max_body_bytes,
            settings.max_unpacked_bytes,
            settings.max_cells,
            rows=settings.max_rows,
        )
        kind, parameters = parse_options_header(http.headers.get("content-type"))
        files = {"file": body}
        if kind.lower() == b"multipart/form-data":
            files = _files_of_form(body, parameters.get(b"boundary", b""))
        request = Files(files["file"], files.get("exposure"), limits)

        def run() -> Body:
            try:
                return encode(self.endpoint(options, request), wanted)
            except TooManyRowsError as error:
                fault, advice = f"The file holds {error.rows:,} rows", "Choose some with `select`"
                raise beyond_limit(fault, "max_rows", settings, "/select", advice) from None

        return Job(run, work=len(body))


def _options(http: Request) -> ReadOptions:
    given: dict[str, str | list[str]] = {}
    for name in http.query_params:
        values, field = http.query_params.getlist(name), ReadOptions.model_fields.get(name)
        if field and get_origin(field.annotation) is list:
            given[name] = values
        elif field and len(values) > 1:
            raise Refusal.at(f"/{name}", 422, f"Give `{name}` only once.")
        else:
            given[name] = values[0]
    try:
        return ReadOptions.model_validate(given)
    except ValidationError as error:
        raise Refusal.of(invalid(ReadOptions, error.errors(include_input=False))) from None


class _Form:
    """Gathers the parts of a form. Starlette's parser would put callers' data on the disk."""

    def __init__(self) -> None:
        self.files: dict[str, bytearray] = {}
        self.is_complete = False
        self._headers: list[bytearray] = []
        self._part = bytearray()

    def on_header_begin(self) -> None:
        if len(self._headers) >= _MOST_PART_HEADERS:
            raise FormParserError
        self._headers.append(bytearray())

    def on_header_value(self, data: bytes, start: int, end: int) -> None:
        self._headers[-1] += data[start:end]

    def on_headers_finished(self) -> None:
        parsed = (parse_options_header(bytes(value[:2000])) for value in self._headers)
        names = (given.get(b"name", b"") for kind, given in parsed if kind == b"form-data")
        name = next(names, b"").decode(errors="replace")
        if name not in PARTS or name in self.files:
            raise Refusal.at(
                "", 422, f"The form has a part too many. {_FORM} Options go in the query."
            )
        self._headers.clear()
        self._part = self.files[name] = bytearray()

    def on_part_data(self, data: bytes, start: int, end: int) -> None:
        self._part += data[start:end]

    def on_end(self) -> None:
        self.is_complete = True


def _files_of_form(body: bytes, boundary: bytes) -> dict[str, bytes]:
    form = _Form()
    callbacks = {name: getattr(form, name) for name in vars(_Form) if name.startswith("on_")}
    with suppress(FormParserError):
        MultipartParser(boundary, callbacks).write(body)  # type: ignore[arg-type]
    if not form.is_complete:
        raise Refusal.at("", 400, "The form is malformed or cut short. Check its boundary.")
    if "file" not in form.files:
        raise Refusal.at("/file", 422, f"The form has no part `file`. {_FORM}")
    return {name: bytes(data) for name, data in form.files.items()}
