"""A census's P/F ratios by age, from which a demographer judges its data."""

import numpy as np
from matplotlib.axes import Axes

from fertifit.core.schedule import group_name
from fertifit.present.charts import canvas
from fertifit.present.charts.canvas import BAND, MUTED, ORANGE, Legend, column
from fertifit.present.charts.emphasis import draw_others, legend_of, styles_of
from fertifit.present.charts.frame import finish
from fertifit.present.charts.hover import texts_of, trace
from fertifit.present.charts.names import names_of, schedule_name, shared_name, shared_time
from fertifit_schemas.chart import ChartCurve, ChartRequest


def parity_ratios(figure: canvas.Surface, request: ChartRequest) -> None:
    """Of one area, with the adjustment that they led to; or a line for each of several."""
    curves = request.curves or []
    axes = canvas.single_axes(
        figure, request, "Reported parity / implied parity", "Age at the census"
    )
    names, paths = names_of(curves), []
    for place, curve in enumerate(curves):
        ages, ratios = column(curve.ratios, "age"), column(curve.ratios, "ratio")
        paths.append(np.column_stack([ages, ratios])[~np.isnan(ratios)])
        places = (f"Age {group_name(row.age, row.width)}" for row in curve.ratios)
        texts = texts_of(places, ratios, *(column(curve.ratios, end) for end in ("lower", "upper")))
        picks = [place] * len(ages) if len(curves) > 1 else None
        trace(axes, names[place] if picks else "P/F ratio", ages, ratios, texts, picks)
    groups = {row.age: group_name(row.age, row.width) for curve in curves for row in curve.ratios}
    shown = sorted(groups)[:: 2 if request.width < 450 else 1]
    axes.set_xticks(shown, [groups[age] for age in shown])
    axes.set_xmargin(0.06)
    agreement = axes.axhline(1, color=MUTED, linewidth=1, linestyle=":")
    if len(curves) == 1:
        legend, name, when = _one(axes, curves[0]), schedule_name(curves[0]), ""
    else:
        styles = styles_of(names, column(curves, "adjustment"), request)
        draw_others(axes, paths, styles)
        for place, style in styles.items():
            axes.plot(*paths[place].T, marker="o", markersize=4, **style)
        legend, name, when = legend_of(names, styles), shared_name(curves), shared_time(curves)
    title = ": ".join(filter(None, [name, f"P/F ratios{when}"]))
    finish(figure, request, title, [*legend, (agreement, "Births as reported")])


def _one(axes: Axes, curve: ChartCurve) -> Legend:
    ages, ratios, lower, upper = (
        column(curve.ratios, n) for n in ("age", "ratio", "lower", "upper")
    )
    level = canvas.interval_name(curve.confidence)
    legend: Legend = [(axes.plot(ages, ratios, "o-", color=canvas.BLUE, zorder=3)[0], "P/F ratio")]
    if (known := upper > lower).any():
        bars = axes.vlines(ages[known], lower[known], upper[known], canvas.BLUE, alpha=0.4, lw=3)
        legend.append((bars, f"{level} of the ratio"))
    if curve.adjustment is not None:
        line = axes.axhline(curve.adjustment, color=ORANGE, linewidth=1.5)
        legend.append((line, f"Adjustment, {curve.adjustment:.2f}"))
    if curve.tfr_observed and curve.tfr_lower and curve.tfr_upper:
        ends = curve.tfr_lower / curve.tfr_observed, curve.tfr_upper / curve.tfr_observed
        legend.append((axes.axhspan(*ends, color=ORANGE, **BAND), f"{level} of the adjustment"))
    return legend
