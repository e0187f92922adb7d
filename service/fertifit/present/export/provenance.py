"""The sheet that records where a workbook's figures came from."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.metadata import version

from pydantic_core import to_jsonable_python

from fertifit.present.export.parts import Part, Record, scalars
from fertifit.present.export.tidy import Table
from fertifit_schemas.common import Notice

ABOUT = "about"
_SETTINGS = (
    "model", "estimator", "method", "criterion", "age_definition", "confidence",
    "bootstrap_method", "bootstrap_replicates", "bootstrap_seed",
)  # fmt: skip
_READING = (
    "Rates are per woman. `tfr` is total fertility, and `lower` and `upper` bound an interval. The "
    "first sheet gives each warning in short; the sheet `warnings` has it in full, with the notes."
)


@dataclass(frozen=True)
class Provenance:
    """What a result was made from, for a workbook to record.

    Attributes:
        source: The name of the file or files that were read.
        options: The options that the caller gave, by name. None and empty lists are left out.
        notices: What the reader said of the file, as `reading_notices` gives it.
    """

    source: str | None = None
    options: Mapping[str, object] = field(default_factory=dict)
    notices: Sequence[Notice] = ()


def about_table(parts: Sequence[Part], provenance: Provenance) -> Table:
    """A row for each fact. It has no date, so that the same request gives the same bytes."""
    columns = ("section", "name", "value")
    rows: list[Record] = [dict(zip(columns, f, strict=True)) for f in _facts(parts, provenance)]
    return Table(ABOUT, [Part({}, {ABOUT: rows})], columns, {})


def _facts(parts: Sequence[Part], provenance: Provenance) -> Iterator[tuple[str, str, str]]:
    yield "source", "name", provenance.source or "Not recorded"
    yield "program", "version", f"fertifit {version('fertifit')}"
    for name, value in provenance.options.items():
        if text := _written(value):
            yield "option", name, text
    # The result's own account covers the options that were left at their defaults.
    described = (part.tables.get(name, ()) for part in parts for name in ("summary", "ranking"))
    summaries = [scalars(row) for rows in described for row in rows]
    summaries += [scalars(row) for part in parts for row in part.tables.get("intervals", ())]
    for name in _SETTINGS:
        values = {summary.get(name) for summary in summaries} - {None}
        if len(values) == 1:
            yield "result", name, _written(*values)
    for notice in provenance.notices:
        yield f"reader's {notice.severity}", notice.code, notice.message
    yield "key", "how to read", _READING


def _written(value: object) -> str:
    plain = to_jsonable_python(value, fallback=str)
    if plain is None or isinstance(plain, str):
        return plain or ""
    if isinstance(plain, list):
        return "; ".join(map(_written, plain))
    return json.dumps(plain, ensure_ascii=False)
