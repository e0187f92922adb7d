"""The first sheet of a workbook: whose figures these are, the few that matter, and any warnings."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from fertifit.core.notices import Code
from fertifit.present.export.parts import Part, Record, scalars
from fertifit.present.export.tidy import WARNINGS, Table, table_of, warnings_for_all
from fertifit_schemas.common import Notice, Row
from fertifit_schemas.compare import CompareResponse
from fertifit_schemas.complete_cohorts import CompleteCohortsResponse
from fertifit_schemas.evaluate import EvaluateResponse
from fertifit_schemas.fit_marital_duration import FitMaritalDurationResponse
from fertifit_schemas.models import ModelsResponse
from fertifit_schemas.project_births import ProjectBirthsResponse
from fertifit_schemas.project_regions import ProjectRegionsResponse
from fertifit_schemas.read_table import ReadTableResponse

OVERVIEW = "overview"
_NAMES = ("schedule", "label", "scenario", "year", "cohort", "birth_order", "rank", "model")
_FITTED = ("tfr_observed", "tfr", "tfr_lower", "tfr_upper", "mean_age_observed", "mean_age")
_RANKED = ("recommended", "score", "tfr_observed", "tfr", "mean_age_observed", "mean_age")
_PROJECTED = ("year", "births", "lower", "upper", "tfr", "mean_age")
_COMPLETED = ("completed_fertility", "lower", "upper", "observed_fertility", "last_observed_age")
_WORD = re.compile(r"[^\W_]+")
_MEANINGS = {code.text: code.entry.meaning for code in Code}


def _taken(table: str, columns: Sequence[str], part: Part) -> list[Record]:
    rows = map(scalars, part.tables.get(table, ()))
    return [{column: row.get(column) for column in columns} for row in rows]


def _of_curve(part: Part) -> list[Record]:
    figures: Record = {}
    for each in part.tables.get("indicators", ()):
        if each.name in ("tfr", "mean_age"):
            figures |= {f"{each.name}_observed": each.observed, each.name: each.value}
    return [figures] if figures else []


def extent_of(rows: Sequence[Row]) -> tuple[int, int, float | None]:
    """The first and last age of a schedule as read, and its total fertility if it has rates."""
    areas = [rate * row.width for row in rows if (rate := _rate(row)) is not None]
    first, last = min(row.age for row in rows), max(row.age + row.width - 1 for row in rows)
    return first, last, sum(areas) if areas else None


def _rate(row: Row) -> float | None:
    if row.rate is None and row.births is not None and row.exposure:
        return row.births / row.exposure
    return row.rate


def _of_schedule(part: Part) -> list[Record]:
    if not (rows := part.tables.get("rows")):
        return []
    first, last, tfr = extent_of(rows)
    return [{"first_age": first, "last_age": last, "rows": len(rows), "tfr": tfr}]


def _of_marital_fit(part: Part) -> list[Record]:
    levels = part.tables.get("levels", ())
    return [{"year": e.year, "level": e.value, "lower": e.lower, "upper": e.upper} for e in levels]


_HEADLINES: Mapping[type, Callable[[Part], list[Record]]] = {
    CompareResponse: partial(_taken, "ranking", _RANKED),
    EvaluateResponse: _of_curve,
    ProjectBirthsResponse: partial(_taken, "years", _PROJECTED),
    ProjectRegionsResponse: partial(_taken, "years", _PROJECTED),
    CompleteCohortsResponse: partial(_taken, "cohorts", (*_COMPLETED, "mean_age")),
    ReadTableResponse: _of_schedule,
    FitMaritalDurationResponse: _of_marital_fit,
    ModelsResponse: partial(_taken, "models", ("title",)),
    # Fits, splits and smoothed areas, alone or in a batch.
    object: partial(_taken, "summary", _FITTED),
}


def overview_of(kind: type, parts: Sequence[Part], shared: Sequence[Notice]) -> Table:
    """A row for each schedule, curve, projected year or cohort of a response of this `kind`.

    `shared` are notices that concern every row, beside those of the response as a whole.
    """
    headlines = next(made for each, made in _HEADLINES.items() if issubclass(kind, each))
    found = [(part, [{}] if part.failed else headlines(part)) for part in parts]
    listed = [(part, rows) for part, rows in found if rows]
    of_whole = (notice for part, rows in found if not rows for notice in part.notices)
    general = _warnings([*shared, *warnings_for_all(of_whole, (part for part, _ in listed))])
    if general and len(listed) > 1:
        general = f"General: {general}"
    shown = []
    for part, rows in listed:
        own = _warnings(notice for notice in part.notices if notice not in shared)
        if part.failed:
            own = f"No result: {' '.join(notice.message for notice in part.notices)}"
        said: Record = {WARNINGS: f"{own} {general}".strip() or None}
        keys = {name: part.keys[name] for name in _NAMES if name in part.keys}
        shown.append(replace(part, keys=keys, tables={OVERVIEW: [row | said for row in rows]}))
    if not shown:
        return Table(OVERVIEW, (), [WARNINGS], {})
    table = table_of(shown, OVERVIEW)
    return replace(table, columns=_columns(table))


def _warnings(notices: Iterable[Notice]) -> str:
    """The catalogue's short sentence for each kind. The sheet `warnings` has the messages."""
    warnings = (notice for notice in notices if notice.severity == "warning")
    return " ".join(dict.fromkeys(_MEANINGS.get(n.code, n.message) for n in warnings))


def _columns(table: Table) -> list[str]:
    """The caller's keys, ours where they add something, the figures, and last the warnings."""
    records, theirs = list(table.records()), list(table.key_columns.values())
    texts = {c: ["" if r.get(c) is None else str(r[c]) for r in records] for c in table.columns}
    keys = [texts[column] for column in theirs]
    needless = {n for n in _NAMES if n in texts and any(_repeats(texts[n], key) for key in keys)}
    if theirs and all(map(_is_made_of, texts.get("label", ()), zip(*keys, strict=True))):
        needless.add("label")
    if theirs or all(texts.get("label", [""])):
        needless.add("schedule")
    left_out = {*theirs, *needless, WARNINGS}
    ours = [column for column in table.columns if column not in left_out and any(texts[column])]
    return [*theirs, *ours, WARNINGS]


def _repeats(ours: Sequence[str], theirs: Sequence[str]) -> bool:
    """As `year` repeats `Year`. A schedule that failed has only the caller's."""
    return all(our in ("", their) for our, their in zip(ours, theirs, strict=True))


def _is_made_of(label: str, values: Sequence[str]) -> bool:
    """Whether the label only melts these values together, as the reader's labels do."""
    return {*_WORD.findall(label)} <= {*_WORD.findall(" ".join(values)), "order", "cohort"}
