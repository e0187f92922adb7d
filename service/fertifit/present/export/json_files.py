"""A response as indented JSON, written a result at a time so that it need not fit in memory."""

from collections.abc import Iterable
from typing import IO

from pydantic import BaseModel
from pydantic_core import to_json

_NO_RESULTS = b'\n  "results": []'


def write_json(file: IO[bytes], response: BaseModel) -> None:
    """The response's `results` may be made as they are read."""
    if "results" in type(response).model_fields:
        frame = to_json(response.model_copy(update={"results": []}), indent=2)
        head, opening, tail = frame.partition(_NO_RESULTS)
        file.write(head + opening.removesuffix(b"[]"))
        _write_list(file, vars(response)["results"])
        file.write(tail)
    else:
        file.write(to_json(response, indent=2))
    file.write(b"\n")


def _write_list(file: IO[bytes], items: Iterable[BaseModel]) -> None:
    before, inner = b"[", b"\n    "
    for item in items:
        if "rows" in vars(item):
            item = item.model_copy(update={"rows": list(vars(item)["rows"])})
        file.write(before + inner + to_json(item, indent=2).replace(b"\n", inner))
        before = b","
    file.write(b"[]" if before == b"[" else b"\n  ]")
