"""The charts that suit a result, as SVG elements that can share one page."""

import re
from collections.abc import Iterator
from contextlib import suppress
from html import escape
from typing import Any

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.data import Result
from fertifit.present.charts import picture, request_for
from fertifit.present.charts.names import series_of, time_axis
from fertifit.present.reports import Block, Paragraph
from fertifit.read import plain_value
from fertifit_schemas.chart import ChartRequest
from fertifit_schemas.chart_kinds import ChartKind

# Of more schedules than this, only those of the latest year are drawn. It bounds time and size.
MOST_DRAWN = 3000
MOST_OVERLAID = 100
_ONE: tuple[ChartKind, ...] = ("rates", "residuals")
# By the name of a schema, the charts to try. None for many schedules, whose charts vary.
_KINDS: dict[str, tuple[ChartKind, ...] | None] = {
    **dict.fromkeys(("FitResult", "RankedFit", "EvaluateResponse"), _ONE),
    **dict.fromkeys(("FitBatchResponse", "SplitBatchResponse"), None),
    **dict.fromkeys(("SmoothResponse", "FitCensusResponse"), None),
    "SplitResponse": ("rates",),
    "CompareResponse": ("curves", "residuals"),
    "ProjectBirthsResponse": ("births", "tfr"),
    "ProjectRegionsResponse": ("births", "tfr", "regions"),
    "CompleteCohortsResponse": ("cohorts",),
}
_DESCRIPTIONS: dict[ChartKind, str] = {
    "rates": "fertility rates by age",
    "residuals": "observed less fitted rates by age",
    "curves": "several schedules of rates by age",
    "parameters": "indicators over time",
    "births": "births by year",
    "tfr": "total fertility by year",
    "cohorts": "completed fertility by cohort",
    "ranked": "total fertility in rank order",
    "heat_map": "rates by age and year",
    "regions": "each region by year",
    "ratios": "P/F ratios by age",
}


def charts_of(result: Result, schedule: Any = None) -> tuple[list[str], list[Block]]:
    """The charts, and a remark on any schedules that they leave out."""
    kinds, remarks = _KINDS.get(result.schema.__name__, ()), []
    if kinds is None:
        curves, remark = _curves_in(result)
        remarks, requests = [Paragraph(remark)] * bool(remark), _of_many(curves)
    else:
        # The other results repeat the observed rates themselves.
        observed = (
            schedule if hasattr(result, "rows") and not hasattr(result, "converged") else None
        )
        requests = _of_one(result, kinds, observed)
    charts: list[str] = []
    for request in requests:
        checkpoint()
        # A chart refuses a result that lacks what it draws, such as births without women.
        with suppress(InputError):
            svg = picture(request, "svg").content.decode()
            charts.append(_inline(svg, f"chart{len(charts) + 1}-", request.kind or "rates"))
    return charts, [*remarks]


def _of_one(result: Result, kinds: tuple[ChartKind, ...], schedule: Any) -> Iterator[ChartRequest]:
    if getattr(result, "cohorts", True):
        for kind in kinds:
            yield request_for(result, kind=kind, schedule=plain_value(schedule))


def _curves_in(batch: Result) -> tuple[list[Any], str]:
    items = (item for item in batch.results if not getattr(item, "error", None))
    curves = [getattr(item, "fit", getattr(item, "split", item)) for item in items]
    if len(curves) <= MOST_DRAWN:
        return curves, ""
    last = max(curve.year or 0 for curve in curves)
    latest = [curve for curve in curves if curve.year == last]
    if 1 < len(latest) <= 2 * MOST_DRAWN:
        return latest, f"Of the {len(curves):,} schedules, only those of {last} are drawn."
    return [], f"There is no chart, since {len(curves):,} schedules are too many to draw."


def _of_many(curves: list[Any]) -> Iterator[ChartRequest]:
    if not curves:
        return
    request = request_for(curves)
    assert request.curves
    time = time_axis(request.curves)
    areas = len(series_of(request.curves, time) if time else curves)
    is_census = bool(request.curves[0].ratios)
    suits: dict[ChartKind, bool] = {
        "ratios": is_census and len(curves) <= MOST_OVERLAID,
        **dict.fromkeys(_ONE, len(curves) == 1),
        "parameters": bool(time),
        "ranked": areas > 1,
        "heat_map": bool(time) and areas == 1,
        "curves": 1 < len(curves) <= MOST_OVERLAID,
    }
    yield from (request.model_copy(update={"kind": kind}) for kind in suits if suits[kind])


def _inline(svg: str, prefix: str, kind: ChartKind) -> str:
    """With ids of its own, and without the prologue and the style sheet of a file.

    Only tags are changed. A caller's text lies between them, and has its `<` escaped.
    """
    root = re.search(r'<svg [^>]*(viewBox="[^"]*")[^>]*>', svg)
    assert root
    body = re.sub(r"<style.*?</style>|<metadata>.*?</metadata>", "", svg[root.end() :], flags=re.S)

    def renamed(tag: re.Match[str]) -> str:
        return re.sub(r'( id="|href="#|url\(#)', rf"\g<1>{prefix}", " ".join(tag[0].split()))

    label = escape(f"Chart of {_DESCRIPTIONS.get(kind, kind)}")
    return f'<svg {root[1]} role="img" aria-label="{label}">' + re.sub(r"<[^>]+>", renamed, body)
