"""Where a result's figures came from: as the rows of a table, and in one line for a CSV."""

import json
from collections.abc import Iterator
from typing import Any

from fertifit.data import listed
from fertifit.present.tables.parts import Outline

ABOUT = "about"
# What the work chose, where an option left it open.
_SETTINGS = (
    "model", "estimator", "method", "criterion", "confidence",
    "bootstrap_method", "bootstrap_replicates", "bootstrap_seed",
)  # fmt: skip
# Within the 32,767 characters of a workbook's cell. A longer value goes on in the next row.
LONGEST_VALUE = 30_000
Fact = tuple[str, str, str]
"""Its section, its name and its value."""


def facts_of(outline: Outline) -> Iterator[Fact]:
    """They have no date, so that the same request gives the same bytes."""
    for about in outline.abouts:
        for each in about.inputs:
            own = {"name": each.name, "SHA-256": each.sha256, "reading": each.reading}
            yield from ((f"input {each.argument}", n, text) for n, text in own.items() if text)
        yield "program", "version", f"fertifit {about.version}"
        yield "program", "operation", about.operation
        for option in about.options:
            text = _written(json.loads(option.value))
            for start in range(0, len(text), LONGEST_VALUE):
                yield "option", option.name, text[start : start + LONGEST_VALUE]
    if outline.age_definitions:
        yield "result", "age_definition", _age_definitions(outline)
    names = ("summary", "ranking", "intervals")
    described = [rows for name in names for rows in outline.tables.get(name, ())]
    for name in _SETTINGS:
        values = {v for rows in described if name in rows.columns for v in listed(rows[name])}
        values.discard(None)
        if len(values) == 1:
            yield "result", name, _written(*values)


def in_one_line(outline: Outline) -> str:
    """The files and the definition of age, for a flat table. Empty if no file was read."""
    files = dict.fromkeys(i.name for about in outline.abouts for i in about.inputs if i.sha256)
    ages = f"; age_definition {_age_definitions(outline)}" * bool(outline.age_definitions)
    return f"{ABOUT}: From {', '.join(files)}{ages}." if files else ""


def _age_definitions(outline: Outline) -> str:
    return " and ".join(sorted(outline.age_definitions))


def _written(value: Any) -> str:
    """Text as it is, and anything else as JSON."""
    if isinstance(value, list) and value and all(isinstance(each, str) for each in value):
        return "; ".join(value)
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
