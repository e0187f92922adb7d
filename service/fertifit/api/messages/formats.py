"""Answers as JSON, or in the format that the Accept header prefers."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from tempfile import SpooledTemporaryFile
from typing import Any, NamedTuple

from mimeparse import MimeTypeParseException, best_match, parse_mime_type

from fertifit.api.media_types import CSV, HTML, TABLES, XLSX
from fertifit.api.problems import PROBLEM_JSON, Refusal
from fertifit.data import Result
from fertifit.present.column_json import write_tables
from fertifit.present.csv_text import write_csv
from fertifit.present.html_report import to_html
from fertifit.present.json_text import write_json
from fertifit.present.tables import outline_of, table_of
from fertifit.present.workbooks import to_xlsx
from fertifit_schemas.common import Notice

WARNINGS_HEADER = "X-Fertifit-Warnings"
PIECE = 1024 * 1024
# Beyond this, which is some 2,000 fits, an answer waits in a nameless temporary file.
MOST_IN_MEMORY = 32 * PIECE
# The time to parse a header grows with the square of its length. A browser sends 150 characters.
_LONGEST_ACCEPT = 1000


class Body(NamedTuple):
    """An answer ready to send, in pieces of about PIECE bytes."""

    media_type: str
    length: int
    pieces: Iterator[bytes]
    close: Callable[[], object] = lambda: None
    warnings: str = ""
    """Their codes. A CSV table lists notes and warnings alike, so a header tells them apart."""


class Format(NamedTuple):
    """A media type, with the parameters of `Accept: text/csv; table=parameters; excel=true`."""

    media_type: str
    table: str | None = None
    excel: bool = False


def preferred(accept: str, offered: Sequence[str]) -> Format:
    """The offered type that `accept` rates highest; the first, for a caller who does not mind."""
    if len(accept) > _LONGEST_ACCEPT:
        raise Refusal(431, f"Keep the header Accept to {_LONGEST_ACCEPT:,} characters.")
    accept = accept.lower().strip(", ") or "*/*"
    if "*/*" in accept:
        # Browsers and Java put HTML first unasked, and then take anything. They get the usual.
        offered = [each for each in offered if each != HTML]
    if PROBLEM_JSON in accept:
        # Of all that a route declares, some generated clients ask for the JSON type alone.
        accept += ", */*; q=0.001"
    with suppress(MimeTypeParseException):
        # Of equals, mimeparse takes the last.
        if best := best_match(reversed(offered), accept):
            own = parse_mime_type(wish_for(best, accept))[2]
            return Format(best, own.get("table"), own.get("excel") == "true")
    raise Refusal(406, f"Set the header Accept to one of: {', '.join(offered)}.")


def wish_for(media_type: str, accept: str) -> str:
    """A media type with the parameters that `accept` gives it, if any."""
    return next((wish for wish in accept.split(",") if media_type in wish), media_type)


def encode(
    answer: Result, wanted: Format, read: Sequence[Notice] = (), schedule: Any = None
) -> Body:
    """An answer in the wanted format.

    `read` are those of its notices that the reader gave, and `schedule` is for a report's chart.
    """
    codes: set[str] = set()
    with ExitStack() as cleanup:
        file = cleanup.enter_context(SpooledTemporaryFile(MOST_IN_MEMORY))
        if wanted.media_type == CSV:
            outline = outline_of(answer)
            write_csv(file, table_of(outline, wanted.table), excel=wanted.excel)
            notices = (notice for part in outline.parts for notice in part.notices)
            codes = {notice.code for notice in notices if notice.severity == "warning"}
        elif wanted.media_type == XLSX:
            file.write(to_xlsx(answer, read))
        elif wanted.media_type == TABLES:
            write_tables(file, answer)
        elif wanted.media_type == HTML:
            file.write(to_html(answer, read, schedule=schedule).encode())
        else:
            write_json(file, answer)
        length = file.tell()
        file.seek(0)
        pieces, warnings = iter(partial(file.read, PIECE), b""), ", ".join(sorted(codes))
        return Body(wanted.media_type, length, pieces, cleanup.pop_all().close, warnings)
