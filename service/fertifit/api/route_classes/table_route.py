"""The route class for work on many schedules, which come as a JSON request or as a table."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from fastapi import Request

from fertifit.api.limits import check_list_length, checked_work
from fertifit.api.media_types import CSV, JSON, XLSX
from fertifit.api.messages.formats import Body, Format, encode, preferred, wish_for
from fertifit.api.messages.query import (
    AnswerOptions,
    options_in,
    request_of,
    share_of,
    table_options,
)
from fertifit.api.problems import Refusal
from fertifit.api.route_classes.file_route import Files, files_in
from fertifit.api.route_classes.work_route import (
    SMALL_BODY,
    SMALL_WORK,
    Job,
    WorkRoute,
    accepted,
    content_type,
    is_json,
)
from fertifit.api.settings import Settings
from fertifit.core.errors import InputError
from fertifit.operations.wire.wording import in_table_terms
from fertifit.read import Provenance, ReadOptions, fertility_in, reading_notices

_FORMATS = {"csv": CSV, "json": JSON, "xlsx": XLSX}
# R's httr sends this unless it is told otherwise, so it is no wish of the caller's.
_ACCEPT_OF_HTTR = "application/json, text/xml, application/xml, */*"
_OPTION_FOR = {
    "/schedules": "/select",
    "/bootstrap/replicates": "/bootstrap",
    "/bootstrap/seed": "/seed",
}
_FORM = "application/x-www-form-urlencoded"
# Past any byte order mark, and in UTF-16 too, so that such a request gets the advice on encoding.
_OPENS_AS_JSON = re.compile(rb"[\s\0\xef\xbb\xbf\xfe\xff]*+([{\[]|\Z)")
_FIELD_OF_REQUEST = re.compile(rb'"(schedules?"\s*+:\s*+[{\[]|rows"\s*+:\s*+\[\s*+\{)')
_FIELD_OF_TABLE = re.compile(rb'"(dimension|data|records|value)"\s*+:\s*+[{\[]')
_RECORDS = re.compile(rb"[\s\xef\xbb\xbf]*+\[\s*+\{")


class TableRoute(WorkRoute):
    """Takes, in place of its request, any file that /read-table reads, with options in the query.

    Its request needs `schedules`, and its response `warnings`.
    """

    def check_head(self, http: Request) -> None:
        """Only the body tells a request from a table."""

    def prepare(self, http: Request, body: bytes) -> Job:
        """Check a table's options, but leave the reading to a lane: it may take seconds."""
        if not _is_table(content_type(http), body):
            super().check_head(http)
            return super().prepare(http, body)
        settings: Settings = http.app.state.settings
        options = options_in(http, table_options(self.request_model))
        wanted = _wanted(options, accepted(http))
        files = files_in(http, body)

        def answered(request: Any, provenance: Provenance) -> Body:
            try:
                return self.answer(request, wanted, settings, provenance)
            except InputError as error:
                raise in_table_terms(error, request) from None

        @_pointing_at_options()
        def in_full() -> Body:
            request, provenance, _ = self._read(files, options, wanted, settings)
            return answered(request, provenance)

        @_pointing_at_options()
        def if_small() -> Body | Job:
            request, provenance, work = self._read(files, options, wanted, settings)
            if work > SMALL_WORK:
                # To be read again, since a small file may unpack to more than a queue should hold.
                return Job(in_full, work)
            return answered(request, provenance)

        return Job(if_small if len(body) <= SMALL_BODY else in_full, work=len(body))

    def answer(
        self, request: Any, wanted: Format, settings: Settings, provenance: Provenance
    ) -> Body:
        """The answer, with the reader's notices among its warnings."""
        response = self.endpoint(request)
        response.warnings += provenance.notices
        return encode(response, wanted, provenance)

    def _read(
        self, files: Files, options: AnswerOptions, wanted: Format, settings: Settings
    ) -> tuple[Any, Provenance, int]:
        """The request that a table comes to, how it was read, and the work asked for."""
        reading = ReadOptions(**share_of(options, ReadOptions))
        if reading.as_population:
            detail = "This route needs fertility, not a population. Leave out `as_population`."
            raise Refusal.at("/as_population", 422, detail)
        table = files.read(reading)
        schedules = fertility_in(table)
        check_list_length(self.request_model, "schedules", len(schedules), settings)
        request = request_of(self.request_model, options, schedules)
        given = options.model_dump(exclude_unset=True, exclude=set(AnswerOptions.model_fields))
        provenance = Provenance(files.source(), given, reading_notices(table))
        return request, provenance, checked_work(request, settings, wanted.media_type)


@contextmanager
def _pointing_at_options() -> Iterator[None]:
    """A limit points at a field of the request, which the sender of a table never wrote."""
    try:
        yield
    except Refusal as refusal:
        for error in refusal.problem.errors:
            error.pointer = _OPTION_FOR.get(error.pointer, error.pointer)
        raise


def _is_table(kind: str, body: bytes) -> bool:
    """Goes by the bytes as well as their label: JSON-stat is JSON, and curl calls all a form."""
    if not _OPENS_AS_JSON.match(body):
        if kind == _FORM and not re.search(rb"[\0\r\n]", body):
            raise Refusal(
                415,
                "The body is neither a table nor JSON: it has no line ends. With curl, send a "
                "file by `--data-binary @FILE`, since `--data` strips them.",
            )
        return not is_json(kind) or bool(re.search(rb"\n\S", body))
    if _FIELD_OF_REQUEST.search(body):
        return False
    if kind and not is_json(kind):
        return True
    return bool(_RECORDS.match(body) or _FIELD_OF_TABLE.search(body))


def _wanted(options: AnswerOptions, accept: str) -> Format:
    """CSV, unless the query or the header Accept asks for something else."""
    if kind := _FORMATS.get(options.format or ""):
        accept = wish_for(kind, accept)
    wanted = preferred("" if accept == _ACCEPT_OF_HTTR else accept, [CSV, JSON, XLSX])
    of_csv = options.model_dump(include={"table", "excel"}, exclude_defaults=True)
    if of_csv and wanted.media_type != CSV:
        name = next(iter(of_csv))
        detail = f"`{name}` is for an answer in CSV. Leave it out, or set `format=csv`."
        raise Refusal.at(f"/{name}", 422, detail)
    return wanted._replace(**of_csv)
