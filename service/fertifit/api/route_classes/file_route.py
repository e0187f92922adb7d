"""The route class of /read-table, whose body is an office's file, with options in the query."""

from dataclasses import dataclass
from typing import Any

from fastapi import Request

from fertifit.api.limits import checked_size
from fertifit.api.messages.files import files_in, reading_within
from fertifit.api.messages.formats import Body, encode
from fertifit.api.messages.query import options_in
from fertifit.api.problems import Refusal
from fertifit.api.route_classes.work_route import Job, WorkRoute
from fertifit.api.settings import Settings
from fertifit.data import Result, Schedules
from fertifit.operations.about import read_with_about
from fertifit.operations.costs import (
    BOUNDED_RATE,
    RATE,
    RECORD,
    Cost,
    Rows,
    lengths,
    names,
    results,
)
from fertifit.operations.operation import BESIDE
from fertifit_schemas.read_table import ReadOptions, ReadTableResponse


@dataclass
class Files:
    """What was sent, and the settings that limit the reading of it."""

    file: Any
    beside: dict[str, Any]
    settings: Settings

    def read(self, options: ReadOptions) -> ReadTableResponse:
        with reading_within(self.settings) as limits:
            return read_with_about(self.file, options, self.beside, limits)


class FileRoute(WorkRoute):
    """Takes the file's bytes under any content type, or one or two files as a form."""

    def check_head(self, http: Request) -> None:
        """The reader goes by what the bytes hold, since callers label files every which way."""
        self.wanted(http)

    def prepare(self, http: Request, body: bytes) -> Job:
        """Take the options from the query, and one or two files from the body."""
        options, wanted = options_in(http, ReadOptions), self.wanted(http)
        files, settings = files_in(http, body, BESIDE), http.app.state.settings
        if "file" not in files:
            raise Refusal.at("/file", 422, "The form has no part `file`. Send the table as that.")

        def run() -> Body:
            beside = {name: each for name, each in files.items() if name in BESIDE}
            table = self.endpoint(options, Files(files["file"], beside, settings))
            checked_size(self.cost(table), wanted.media_type, settings)
            return encode(Result.of(table), wanted)

        return Job(run, work=len(body))

    def cost(self, request: ReadTableResponse) -> Cost:
        """Only reading a file tells what it holds, so this comes just before the writing."""
        given = Schedules.of(request.schedules)
        rows = results(given, (lengths(given), BOUNDED_RATE), kind=RECORD)
        rows += [Rows(len(p.rows), RATE, names(p.label, p.keys)) for p in request.populations]
        fewer = "/select", "Choose some schedules with `select`, run `fertifit read`"
        return Cost(0, rows, to_shrink=fewer)
