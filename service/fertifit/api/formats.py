"""Answers as JSON, or in the format that the Accept header prefers."""

from collections import deque
from collections.abc import Sequence
from typing import Any

from pydantic import BaseModel

from fertifit.api.problems import Refusal
from fertifit.core.interrupt import checkpoint
from fertifit_schemas.fit import FitBatchResponse

JSON = "application/json"
CSV = "text/csv"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
SVG = "image/svg+xml"
_RESULTS_PER_PIECE = 50


def preferred(accept: str, offered: Sequence[str]) -> str:
    """The offered type that `accept` rates highest; the first, for a caller who does not mind."""
    wishes = {}
    for wish in (accept.strip() or "*/*").lower().split(","):
        kind, *parameters = (part.strip() for part in wish.split(";"))
        wishes[kind] = _quality(parameters)

    def rating(kind: str) -> tuple[float, int]:
        patterns = enumerate((kind, f"{kind.partition('/')[0]}/*", "*/*"))
        return next(((wishes[p], -vagueness) for vagueness, p in patterns if p in wishes), (0, 0))

    best = max(offered, key=rating)
    if rating(best)[0] <= 0:
        raise Refusal(406, f"Set the header Accept to one of: {', '.join(offered)}.")
    return best


def _quality(parameters: list[str]) -> float:
    try:
        return next((float(p[2:]) for p in parameters if p.startswith("q=")), 1.0)
    except ValueError:
        return 1.0


def encode(answer: Any, media_type: str) -> deque[bytes]:
    """The body, in pieces. It uses up the answer."""
    if media_type == SVG:
        return deque([answer.encode()])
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
