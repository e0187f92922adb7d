"""Answers as JSON, or in the format that the Accept header prefers."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from functools import cache, partial
from tempfile import SpooledTemporaryFile
from typing import IO, Any, NamedTuple

from pydantic import BaseModel, TypeAdapter

from fertifit.api.media_types import CSV, XLSX
from fertifit.api.problems import PROBLEM_JSON, Refusal
from fertifit.core.interrupt import checkpoint
from fertifit.tables import Provenance, parts_in, table_of, to_xlsx, write_csv

WARNINGS_HEADER = "X-Fertifit-Warnings"
PIECE = 1024 * 1024
# Beyond this, which is some 2,000 fits, an answer waits in a nameless temporary file.
MOST_IN_MEMORY = 32 * PIECE
_LONG_LISTS = ("results", "schedules", "regions", "scenarios", "trajectories")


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
    wishes: dict[str, dict[str, str]] = {}
    for wish in (accept.strip() or "*/*").lower().split(","):
        kind, *parameters = (part.strip() for part in wish.split(";"))
        pairs = (parameter.partition("=") for parameter in parameters)
        wishes[kind] = {name: value.strip('"') for name, _, value in pairs}
    if PROBLEM_JSON in wishes:
        # Of all that a route declares, some generated clients ask for the JSON type alone.
        wishes.setdefault("*/*", {"q": "0.001"})

    def rating(kind: str) -> tuple[float, int]:
        patterns = enumerate((kind, f"{kind.partition('/')[0]}/*", "*/*"))
        matches = ((_quality(wishes[p]), -vagueness) for vagueness, p in patterns if p in wishes)
        return next(matches, (0, 0))

    best = max(offered, key=rating)
    if not rating(best)[0] > 0:
        raise Refusal(406, f"Set the header Accept to one of: {', '.join(offered)}.")
    own = wishes.get(best, {})
    return Format(best, own.get("table"), own.get("excel") == "true")


def _quality(parameters: dict[str, str]) -> float:
    try:
        return float(parameters.get("q", 1))
    except ValueError:
        return 1


def encode(answer: Any, wanted: Format, provenance: Provenance) -> Body:
    """An answer in the wanted format."""
    codes: set[str] = set()
    with ExitStack() as cleanup:
        file = cleanup.enter_context(SpooledTemporaryFile(MOST_IN_MEMORY))
        if wanted.media_type == CSV:
            parts = parts_in(answer)
            write_csv(file, table_of(parts, wanted.table), excel=wanted.excel)
            codes = {n.code for part in parts for n in part.notices if n.severity == "warning"}
        elif wanted.media_type == XLSX:
            file.write(to_xlsx(answer, provenance))
        else:
            _write_json(file, answer)
        length = file.tell()
        file.seek(0)
        pieces, warnings = iter(partial(file.read, PIECE), b""), ", ".join(sorted(codes))
        return Body(wanted.media_type, length, pieces, cleanup.pop_all().close, warnings)


def _write_json(file: IO[bytes], answer: BaseModel) -> None:
    """As `to_json`, but long lists an item at a time, which can be stopped and takes no copy."""
    for place, (name, value) in enumerate(answer):
        dump = adapter_of(type(answer), name).dump_json
        file.write(b'%b"%b":' % (b"," if place else b"{", name.encode()))
        if name not in _LONG_LISTS or not value:
            file.write(dump(value))
            continue
        for number, item in enumerate(value):
            checkpoint()
            file.write((b"," if number else b"[") + dump([item])[1:-1])
        file.write(b"]")
    file.write(b"}")


@cache
def adapter_of(model: type[BaseModel], name: str) -> TypeAdapter[Any]:
    """Reads and writes one field of a model."""
    return TypeAdapter(model.model_fields[name].annotation or Any)


def to_json(model: BaseModel) -> bytes:
    """As `model_dump_json`, without the detour through a string."""
    return model.__pydantic_serializer__.to_json(model)
