"""The sheet that records where a workbook's figures came from."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.metadata import version

import numpy as np
from pydantic_core import to_jsonable_python

from fertifit.data import listed
from fertifit.present.tables import (
    Cells,
    Outline,
    Tidy,
)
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
        notices: What the reader said of the file, with the summary of its reading.
    """

    source: str | None = None
    options: Mapping[str, object] = field(default_factory=dict)
    notices: Sequence[Notice] = ()


def about_table(outline: Outline, provenance: Provenance) -> Tidy:
    """A row for each fact. It has no date, so that the same request gives the same bytes."""
    facts = np.array(list(_facts(outline, provenance)), dtype=object)
    columns = zip(("section", "name", "value"), map(Cells, facts.T), strict=True)
    return Tidy(ABOUT, len(facts), dict(columns), {})


def _facts(outline: Outline, provenance: Provenance) -> Iterator[tuple[str, str, str]]:
    yield "source", "name", provenance.source or "Not recorded"
    yield "program", "version", f"fertifit {version('fertifit')}"
    for name, value in provenance.options.items():
        if text := _written(value):
            yield "option", name, text
    # The result's own account covers the options that were left at their defaults.
    names = ("summary", "ranking", "intervals")
    described = [rows for name in names for rows in outline.tables.get(name, ())]
    for name in _SETTINGS:
        values = {v for rows in described if name in rows.columns for v in listed(rows[name])}
        values.discard(None)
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
