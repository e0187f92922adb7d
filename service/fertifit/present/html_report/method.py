"""The title of a report, and its method in a paragraph. The words are all in `methods.toml`."""

import json
import tomllib
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import Any

from fertifit.core.curves import CURVES
from fertifit.data import Result, listed
from fertifit.operations import OPERATIONS
from fertifit.present.reports import Block, Paragraph
from fertifit.present.reports.wording import is_smoothed
from fertifit.present.tables import Outline
from fertifit_schemas.common import About

# The columns of a result that say how it was made, and the tables that have them.
_SETTINGS = (
    "model", "estimator", "method", "source", "criterion", "covers",
    "bootstrap_method", "bootstrap_replicates",
)  # fmt: skip
_DESCRIBING = ("summary", "ranking", "verdict", "intervals")
# The columns of figures that a result may lack, each after its table.
_FIGURES = (("summary", "tfr_lower"), ("years", "births"))
Facts = dict[str, list[str]]
"""By name, the values that an option or a setting has. A file has just its name."""


@cache
def wording() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("methods.toml").read_text(encoding="utf-8"))


def title_of(result: Result, about: About | None) -> str:
    """An operation with no title of its own has its line in the list of operations."""
    usual = OPERATIONS.get(about.operation if about else "", "Result from fertifit")
    return str(_kind_of(result).get("title", usual))


def method_blocks(result: Result, outline: Outline, about: About | None) -> list[Block]:
    """The sentences that hold for this result, and then the sources that they cite."""
    facts = _facts(result, outline, about)
    curves = [CURVES[name] for name in facts.get("model", ()) if name in CURVES]
    words = {name: " or ".join(values) for name, values in facts.items()}
    if curves:
        cited = [f"{curve.title}, as in {curve.citation}" for curve in curves]
        words |= {
            "curve": " or ".join(cited),
            "first_curve": cited[0],
            "formula": curves[0].formula,
        }
    said = (text for when, text in wording()["method"]["sentences"] if _holds(when, facts))
    text = " ".join(" ".join(said).split()).format_map(defaultdict(lambda: "(not recorded)", words))
    if not text:
        return []
    sources = _sources_in(" ".join([text, *_sources_in(text)]))
    title = [Paragraph("Sources", kind="title")] * bool(sources)
    return [Paragraph(text), *title, *(Paragraph(each, kind="item") for each in sources)]


def _sources_in(text: str) -> list[str]:
    """In full. One of them may name another in its turn."""
    found = (f"{name}. {rest}" for name, rest in wording()["sources"].items() if name in text)
    return sorted(found, key=str.casefold)


def _kind_of(result: Result) -> dict[str, str]:
    kind: dict[str, str] = wording()["kinds"].get(result.schema.__name__, {})
    return kind


def _facts(result: Result, outline: Outline, about: About | None) -> Facts:
    """What the result says of itself overrides what was asked for."""
    if not outline.tables.keys() - {"prepared"}:
        return {"nothing": []}
    facts: Facts = {_kind_of(result).get("name", "other"): []}
    for code, severity in {(n.code, n.severity) for part in outline.parts for n in part.notices}:
        facts.setdefault(code, []).append(severity)
    if about:
        facts |= {"about": [], "operation": [about.operation]}
        facts |= {each.argument: [] for each in about.inputs}
        facts |= {each.name: [str(json.loads(each.value))] for each in about.options}
    settings = {name: _column(outline, _DESCRIBING, name) for name in _SETTINGS}
    facts |= {name: list(dict.fromkeys(map(str, own))) for name, own in settings.items() if own}
    if settings["estimator"]:
        # Smoothed rates have a way of their own, whichever estimator is named.
        pairs = zip(settings["model"], settings["estimator"], strict=False)
        facts["estimator"] = list({name: 0 for model, name in pairs if not is_smoothed(model)})
    return facts | {name: [] for table, name in _FIGURES if _column(outline, [table], name)}


def _column(outline: Outline, tables: Iterable[str], name: str) -> list[Any]:
    """Its values in any of these tables, without nulls."""
    found = (rows for table in tables for rows in outline.tables.get(table, ()))
    values = (value for rows in found if name in rows.columns for value in listed(rows[name]))
    return [value for value in values if value is not None]


def _holds(when: str, facts: Facts) -> bool:
    """The language of these conditions is described in `methods.toml`."""

    def is_true(term: str) -> bool:
        name, _, values = term.partition("=")
        own = facts.get(name, ["False"])
        return name in facts and bool({*values.split(",")} & {*own}) if values else own != ["False"]

    return all(
        any(map(is_true, clause.lstrip("!").split("|"))) != clause.startswith("!")
        for clause in when.split()
    )
