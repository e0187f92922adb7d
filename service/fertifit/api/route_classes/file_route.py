"""The route class for a body that is an office's file, with options in the query."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from hashlib import sha256
from threading import Event

from fastapi import Request
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import Field, File, FormParser, parse_options_header

from fertifit.api.limits import beyond_limit, checked_size
from fertifit.api.messages.formats import Body, encode
from fertifit.api.messages.query import options_in
from fertifit.api.problems import Refusal
from fertifit.api.route_classes.work_route import Job, WorkRoute
from fertifit.api.settings import Settings
from fertifit.read import Provenance, ReadOptions, TableLimits, TooManyRowsError, read_table
from fertifit_schemas.read_table import ReadTableResponse

PARTS = ("file", "exposure")
_MULTIPART = "multipart/form-data"
_OFF_THE_DISK = {"MAX_MEMORY_FILE_SIZE": float("inf")}
_FORM = "Send the table as the part `file`, and any table of women as `exposure`."


@dataclass
class Files:
    """What was sent, and the settings that limit the reading of it."""

    file: bytes
    exposure: bytes | None
    settings: Settings
    names: Mapping[str, str]

    def source(self) -> str:
        """The files, for a workbook to record. Only a form names them, so each has its digest."""
        sent = zip(PARTS, (self.file, self.exposure), strict=True)
        return "; ".join(
            f"{self.names.get(part) or 'A file'} ({len(data):,} bytes, "
            f"SHA-256 {sha256(data).hexdigest()})"
            for part, data in sent
            if data is not None
        )

    def read(self, options: ReadOptions) -> ReadTableResponse:
        """The schedules in the files. This may take seconds, so it belongs in a lane."""
        settings = self.settings
        limits = TableLimits(
            settings.max_body_bytes,
            settings.max_unpacked_bytes,
            settings.max_cells,
            rows=settings.max_rows,
        )
        try:
            return read_table(self.file, options, exposure=self.exposure, limits=limits)
        except TooManyRowsError as error:
            fault, advice = f"The file holds {error.rows:,} rows", "Choose some with `select`"
            raise beyond_limit(fault, "max_rows", settings, "/select", advice) from None


def files_in(http: Request, body: bytes) -> Files:
    """The body as one file, or the one or two files of a form."""
    kind, parameters = parse_options_header(http.headers.get("content-type"))
    settings = http.app.state.settings
    if kind.lower() != _MULTIPART.encode():
        return Files(body, None, settings, {})
    files, names = _parts_in(body, parameters.get(b"boundary"))
    if "file" not in files:
        raise Refusal.at("/file", 422, f"The form has no part `file`. {_FORM}")
    return Files(files["file"], files.get("exposure"), settings, names)


def _parts_in(body: bytes, boundary: bytes | None) -> tuple[dict[str, bytes], dict[str, str]]:
    """The bytes of a form's parts, and their files' names.

    Starlette's forms would decode a part without a file name as text, and pass one cut short.
    """
    files: dict[str, bytes] = {}
    names: dict[str, str] = {}
    ended = Event()

    def keep(part: Field | File) -> None:
        name = (part.field_name or b"").decode(errors="replace")
        if name not in PARTS or name in files:
            detail = f"The form has a part too many. {_FORM} Options go in the query."
            raise Refusal.at("", 422, detail)
        if isinstance(part, File):
            part.file_object.seek(0)
            files[name] = part.file_object.read()
            names[name] = (part.file_name or b"").decode(errors="replace")
        else:
            files[name] = part.value or b""

    with suppress(FormParserError):
        form = FormParser(_MULTIPART, keep, keep, ended.set, boundary, config=_OFF_THE_DISK)
        try:
            form.write(body)
        finally:
            # The two parsers refer to each other, and would keep the files until a collection.
            form.parser = None
    if not ended.is_set():
        raise Refusal.at("", 400, "The form is malformed or cut short. Check its boundary.")
    return files, names


class FileRoute(WorkRoute):
    """Takes the file's bytes under any content type, or one or two files as a form."""

    def check_head(self, http: Request) -> None:
        """The reader goes by what the bytes hold, since callers label files every which way."""
        self.wanted(http)

    def prepare(self, http: Request, body: bytes) -> Job:
        """Take the options from the query, and one or two files from the body."""
        options, wanted = options_in(http, ReadOptions), self.wanted(http)
        files = files_in(http, body)

        def run() -> Body:
            provenance = Provenance(files.source(), options.model_dump(exclude_unset=True))
            table = self.endpoint(options, files)
            checked_size(table, wanted.media_type, files.settings)
            return encode(table, wanted, provenance)

        return Job(run, work=len(body))
