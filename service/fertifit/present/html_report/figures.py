"""The charts that suit a result, as SVG elements that can share one page."""

import re
from collections.abc import Iterator
from contextlib import suppress
from html import escape
from typing import Any

from pydantic import ValidationError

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
MOST_DRAWN = 4000
MOST_OVERLAID = 300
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
    """The charts, and a remark on anything that they leave out."""
    kinds, remark = _KINDS.get(result.schema.__name__, ()), ""
    if kinds is None:
        curves, remark = _curves_in(result)
        requests = _of_many(curves)
    else:
        if len(getattr(result, "regions", ())) > MOST_OVERLAID:
            kinds, remark = kinds[:-1], "There are too many regions to draw each of them."
        # A fit repeats the observed rates itself.
        lacks_data = hasattr(result, "rows") and not hasattr(result, "converged")
        observed = plain_value(schedule) if lacks_data else None
        requests = (request_for(result, kind=kind, schedule=observed) for kind in kinds)
    charts: list[str] = []
    panels = 0
    try:
        for request in requests:
            checkpoint()
            # The chart of births may have had total fertility as its second panel.
            if request.kind == "tfr" and panels > 1:
                continue
            # A chart refuses a result that lacks what it draws, such as births without women.
            with suppress(InputError):
                svg, figure, _ = picture(request, "svg")
                prefix, panels = f"chart{len(charts) + 1}-", len(figure.axes)
                charts.append(_inline(svg.decode(), prefix, request.kind or "rates"))
    except ValidationError:
        remark = (
            "A chart is left out, since this result is outside the limits of what can be drawn."
        )
    return charts, [Paragraph(remark)] if remark else []


def _curves_in(batch: Result) -> tuple[list[Any], str]:
    items = (item for item in batch.results if not getattr(item, "error", None))
    curves = [getattr(item, "fit", getattr(item, "split", item)) for item in items]
    # Splits have no indicators to trace or to rank, and can only be overlaid.
    most = MOST_OVERLAID if batch.schema.__name__ == "SplitBatchResponse" else MOST_DRAWN
    if len(curves) <= most:
        return curves, ""
    last = max(curve.year or 0 for curve in curves)
    latest = [curve for curve in curves if curve.year == last]
    if 0 < len(latest) <= most:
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

    # Nothing refers to a group, and two may have one name.
    body = re.sub(r'<g id="[^"]*"', "<g", body)

    def renamed(tag: re.Match[str]) -> str:
        return re.sub(r'( id="|href="#|url\(#)', rf"\g<1>{prefix}", " ".join(tag[0].split()))

    label = escape(f"Chart of {_DESCRIPTIONS.get(kind, kind)}")
    return f'<svg {root[1]} role="img" aria-label="{label}">' + re.sub(r"<[^>]+>", renamed, body)
