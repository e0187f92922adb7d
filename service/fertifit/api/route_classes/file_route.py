"""The route class for a body that is an office's file, with options in the query."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from hashlib import sha256

from fastapi import Request
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import MultipartParser, parse_options_header

from fertifit.api.limits import beyond_limit, checked_size
from fertifit.api.messages.formats import Body, encode
from fertifit.api.messages.query import options_in
from fertifit.api.problems import Refusal
from fertifit.api.route_classes.work_route import Job, WorkRoute
from fertifit.api.settings import Settings
from fertifit.tables import Provenance, ReadOptions, TableLimits, TooManyRowsError, read_table
from fertifit_schemas.read_table import ReadTableResponse

PARTS = ("file", "exposure")
_MOST_PART_HEADERS = 8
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
    if kind.lower() != b"multipart/form-data":
        return Files(body, None, settings, {})
    form = _form_in(body, parameters.get(b"boundary", b""))
    files = {part: bytes(data) for part, data in form.files.items()}
    return Files(files["file"], files.get("exposure"), settings, form.names)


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


class _Form:
    """Gathers the parts of a form. Starlette's parser would put callers' data on the disk."""

    def __init__(self) -> None:
        self.files: dict[str, bytearray] = {}
        self.names: dict[str, str] = {}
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
        given = next((given for kind, given in parsed if kind == b"form-data"), {})
        name = given.get(b"name", b"").decode(errors="replace")
        if name not in PARTS or name in self.files:
            raise Refusal.at(
                "", 422, f"The form has a part too many. {_FORM} Options go in the query."
            )
        self._headers.clear()
        self.names[name] = given.get(b"filename", b"").decode(errors="replace")
        self._part = self.files[name] = bytearray()

    def on_part_data(self, data: bytes, start: int, end: int) -> None:
        self._part += data[start:end]

    def on_end(self) -> None:
        self.is_complete = True


def _form_in(body: bytes, boundary: bytes) -> _Form:
    form = _Form()
    callbacks = {name: getattr(form, name) for name in vars(_Form) if name.startswith("on_")}
    with suppress(FormParserError):
        MultipartParser(boundary, callbacks).write(body)  # type: ignore[arg-type]
    if not form.is_complete:
        raise Refusal.at("", 400, "The form is malformed or cut short. Check its boundary.")
    if "file" not in form.files:
        raise Refusal.at("/file", 422, f"The form has no part `file`. {_FORM}")
    return form
