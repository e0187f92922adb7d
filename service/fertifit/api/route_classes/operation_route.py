"""The route class of an operation, whose request comes as JSON or as tables."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from math import inf
from typing import Any

from fastapi import Request

from fertifit.api.limits import checked_work
from fertifit.api.media_types import CSV, FORMATS
from fertifit.api.messages.files import files_in, reading_within
from fertifit.api.messages.formats import Body, Format, encode, preferred, wish_for
from fertifit.api.messages.parsing import decoded, validated
from fertifit.api.messages.query import AnswerOptions, options_in, table_options
from fertifit.api.problems import Refusal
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
from fertifit.core.errors import Fault, InputError
from fertifit.data import shapes_of
from fertifit.operations.about import Origin
from fertifit.operations.binding import Binding
from fertifit.operations.costs import Cost
from fertifit.operations.operation import DATA, Operation
from fertifit.operations.wording import by_remedy, explained, row_at
from fertifit.read import Source
from fertifit_schemas.common import Notice

# R's httr sends this unless it is told otherwise, so it is no wish of the caller's.
_ACCEPT_OF_HTTR = "application/json, text/xml, application/xml, */*"
_OPTION_FOR = {
    "/schedules": "/select",
    "/bootstrap/replicates": "/bootstrap",
    "/bootstrap/seed": "/seed",
    "/trajectories/count": "/trajectories",
    "/regions": "/population",
    # Groups are the rows of a table of assumptions that carry keys.
    "/groups": "/assumptions",
}
_FORM = "application/x-www-form-urlencoded"
# Past any byte order mark, and in UTF-16 too, so that such a request gets the advice on encoding.
_OPENS_AS_JSON = re.compile(rb"[\s\0\xef\xbb\xbf\xfe\xff]*+([{\[]|\Z)")
_FIELD_OF_TABLE = re.compile(rb'"(dimension|data|records|value)"\s*+:\s*+[{\[]')
_RECORDS = re.compile(rb"[\s\xef\xbb\xbf]*+\[\s*+\{")


class OperationRoute(WorkRoute):
    """Takes, in place of its request, files that /read-table reads, with options in the query."""

    @property
    def operation(self) -> Operation:
        operation: Operation = vars(self.endpoint)["operation"]
        return operation

    def check_head(self, http: Request) -> None:
        """Only the body tells a request from a table."""

    def cost(self, request: Any) -> Cost:
        return self.operation.cost_of(request)

    def prepare(self, http: Request, body: bytes) -> Job:
        """Check a table's options, but leave the reading to a lane: it may take seconds."""
        if not _is_table(content_type(http), body, self.operation):
            super().check_head(http)
            return super().prepare(http, body)
        settings: Settings = http.app.state.settings
        options = options_in(http, table_options(self.operation))
        wanted = _wanted(options, accepted(http))
        files = files_in(http, body, [*self.operation.tables, "request"])

        @_pointing_at_options()
        def run(most_work: float = inf) -> Body | Job:
            request, origin, read = self._read(files, options, settings)
            work = checked_work(request, self.cost(request), settings, wanted.media_type)
            if work > most_work:
                # To be read again, since a small file may unpack to more than a queue should hold.
                return Job(run, work)
            try:
                return self.answer(request, wanted, origin, read)
            except InputError as error:
                raise _in_table_terms(error, request) from None

        return Job(partial(run, SMALL_WORK) if len(body) <= SMALL_BODY else run, work=len(body))

    def answer(
        self,
        request: Any,
        wanted: Format,
        origin: Origin | None = None,
        read: Sequence[Notice] = (),
    ) -> Body:
        """The answer, with the reader's notices among its warnings."""
        result = self.operation(request, origin)
        result = result.with_warnings([*result.warnings, *read])
        return encode(result, wanted, read, getattr(request, "schedule", None))

    def _read(
        self, files: dict[str, Source], options: AnswerOptions, settings: Settings
    ) -> tuple[Any, Origin, list[Notice]]:
        """The request that the files and the query come to, and how it was read."""
        operation, tables = self.operation, dict(files)
        saved = _fields_in(tables.pop("request"), settings) if "request" in tables else {}
        for name in (name for name in tables if saved.get(name) is not None):
            detail = f"`{name}` is a part of the form, and a field of `request` too. Leave out one."
            raise Refusal.at(f"/{name}", 422, detail)
        given = options.model_dump(exclude_unset=True, exclude=set(AnswerOptions.model_fields))
        plain = {name: value for name, value in given.items() if name not in operation.numbers}
        first = tables.pop("file", None)
        with reading_within(settings) as limits:
            binding = Binding(operation, limits)
            fields = binding.fields(plain | tables, first, operation.with_numbers(saved, given))
        if saved.keys() & DATA:
            binding.other_files["request"] = files["request"]
        request = validated(operation.request, fields, False, settings)
        return request, binding.origin_of(request), binding.notices(summaries=True)


def _fields_in(part: Source, settings: Settings) -> dict[str, Any]:
    """The part `request`, for the fields that fit neither in a table nor in the query."""
    if isinstance(part.content, bytes) and len(part.content) <= SMALL_BODY:
        with suppress(Refusal):
            if isinstance(fields := decoded(part.content, settings)[0], dict):
                return fields
    detail = f"Send as the part `request` a valid JSON object of at most {SMALL_BODY:,} bytes."
    raise Refusal.at("/request", 422, detail)


def _in_table_terms(error: InputError, request: Any) -> InputError:
    """For a caller who sent tables: their areas, years and ages in place of places in a list."""
    lines = explained(error.faults, partial(row_at, request=request))
    options = (
        next((re.sub(r"/\d.*", "", p) for p in pointers if not p.startswith("/schedule")), "")
        for pointers in by_remedy(error.faults).values()
    )
    options = (_OPTION_FOR[option] if option == "/groups" else option for option in options)
    worded = InputError("\n".join(lines))
    worded.faults = tuple(map(Fault, options, lines))
    return worded


@contextmanager
def _pointing_at_options() -> Iterator[None]:
    """A limit points at a field of the request, which the sender of a table never wrote."""
    try:
        yield
    except Refusal as refusal:
        for error in refusal.problem.errors:
            pointer = re.sub(r"^/groups/\d+(?=/assumptions)", "", error.pointer)
            error.pointer = _OPTION_FOR.get(pointer, pointer)
        raise


def _is_table(kind: str, body: bytes, operation: Operation) -> bool:
    """Goes by the bytes as well as their label: JSON-stat is JSON, and curl calls all a form."""
    if not _OPENS_AS_JSON.match(body):
        if kind == _FORM and not re.search(rb"[\0\r\n]", body):
            raise Refusal(
                415,
                "The body is neither a table nor JSON: it has no line ends. With curl, send a "
                "file by `--data-binary @FILE`, since `--data` strips them.",
            )
        return not is_json(kind) or bool(re.search(rb"\n\S", body))
    fields = [name for name, field in shapes_of(operation.request).items() if field.is_object]
    names = "|".join({*fields, "schedule", "schedules"} - {"rows"})
    if re.search(rb'"((%b)"\s*+:\s*+[{\[]|rows"\s*+:\s*+\[\s*+\{)' % names.encode(), body):
        return False
    if kind and not is_json(kind):
        return True
    return bool(_RECORDS.match(body) or _FIELD_OF_TABLE.search(body))


def _wanted(options: AnswerOptions, accept: str) -> Format:
    """CSV, unless the query or the header Accept asks for something else."""
    if kind := FORMATS.get(options.format or ""):
        accept = wish_for(kind, accept)
    wanted = preferred("" if accept == _ACCEPT_OF_HTTR else accept, list(FORMATS.values()))
    of_csv = options.model_dump(include={"table", "excel"}, exclude_defaults=True)
    if of_csv and wanted.media_type != CSV:
        name = next(iter(of_csv))
        detail = f"`{name}` is for an answer in CSV. Leave it out, or set `format=csv`."
        raise Refusal.at(f"/{name}", 422, detail)
    return wanted._replace(**of_csv)
