"""Answers as JSON, or in the format that the Accept header prefers."""

from collections import deque
from collections.abc import Sequence
from typing import Any, NamedTuple

from pydantic import BaseModel

from fertifit.api.problems import PROBLEM_JSON, Refusal
from fertifit.core.interrupt import checkpoint
from fertifit.tables.write import to_csv, to_xlsx
from fertifit_schemas.fit import FitBatchResponse

JSON = "application/json"
CSV = "text/csv"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
SVG = "image/svg+xml"
_RESULTS_PER_PIECE = 50


class Format(NamedTuple):
    """`table` chooses among the tables of an answer, as in `Accept: text/csv; table=parameters`."""

    media_type: str
    table: str | None = None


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
    return Format(best, wishes.get(best, {}).get("table"))


def _quality(parameters: dict[str, str]) -> float:
    try:
        return float(parameters.get("q", 1))
    except ValueError:
        return 1


def encode(answer: Any, wanted: Format) -> deque[bytes]:
    """The body, in pieces. It uses up the answer."""
    if isinstance(answer, str):
        return deque([answer.encode()])
    if wanted.media_type == CSV:
        return deque([to_csv(answer, wanted.table).encode()])
    if wanted.media_type == XLSX:
        return deque([to_xlsx(answer)])
    if isinstance(answer, FitBatchResponse):
        return _batch_json(answer)
    return deque([_json(answer)])


def _json(model: BaseModel) -> bytes:
    return model.__pydantic_serializer__.to_json(model)


def _batch_json(answer: FitBatchResponse) -> deque[bytes]:
    """In one go, a large batch would be held three times over, and hold up /health for seconds."""
    results, answer.results = answer.results, []
    head, opening, tail = _json(answer).partition(b'"results":[')
    pieces = deque([head + opening])
    while results:
        checkpoint()
        piece = b",".join(map(_json, results[:_RESULTS_PER_PIECE]))
        del results[:_RESULTS_PER_PIECE]
        pieces.append(piece + (b"," if results else tail))
    return pieces
