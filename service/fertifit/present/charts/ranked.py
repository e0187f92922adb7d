"""Areas in the order of an indicator, each with its interval."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from fertifit.core.arrays import Indices
from fertifit.core.errors import InputError
from fertifit.present.charts import canvas
from fertifit.present.charts.canvas import BLUE, GREY, INK, Legend, column
from fertifit.present.charts.emphasis import Styles, highlighted, legend_of, styles_of
from fertifit.present.charts.estimates import estimates_of, levels_of, meaning_of
from fertifit.present.charts.frame import finish
from fertifit.present.charts.hover import figure_text, texts_of, trace
from fertifit.present.charts.names import names_of, series_of, shared_name, shared_time, time_axis
from fertifit_schemas.chart import ChartCurve, ChartEstimate, ChartRequest

# More areas than this cannot each have a line of text.
MOST_NAMED = 60
LINE_HEIGHT = 19
_OBSERVED = {"marker": "x", "linestyle": "", "color": INK, "markersize": 4, "markeredgewidth": 0.8}


def ranked(figure: canvas.Surface, request: ChartRequest) -> None:
    """Of several years, each area is shown in its last."""
    assert request.curves
    names, picks, when = _latest(request)
    curves, name = [request.curves[n] for n in picks], request.indicator or "tfr"
    estimates = estimates_of(curves, name)
    values = column(estimates, "value")
    if np.isnan(values).all():
        offer = ", ".join(e.name for e in [*curves[0].indicators, *curves[0].parameters][:12])
        detail = f"Set `indicator` to one of: {offer}." if offer else "Draw them as `curves`."
        raise InputError(f"These results have no '{name}'. {detail}", "/indicator")
    meaning = meaning_of(name, curves[0].model)
    measure = "Children per woman" if name == "tfr" else meaning
    styles = styles_in_rank(names, estimates, request)
    if len(names) > MOST_NAMED:
        axes = canvas.single_axes(figure, request, measure, "Rank, from the highest")
        by_rank(axes, names, estimates, picks, styles)
        legend = legend_of(names, styles, "o")
    else:
        if not isinstance(figure, Axes) and request.height is None:
            figure.set_figheight((LINE_HEIGHT * len(names) + 70) / canvas.PIXELS_PER_INCH)
        axes = canvas.single_axes(figure, request, "", measure)
        order = rank_order(estimates)
        by_name(axes, names, estimates, picks, styles, order, request.width)
        legend = [(Line2D([], [], marker="o", linestyle="", color=BLUE), "Estimate")]
        legend += _observed(axes, estimates, order)
    title = ": ".join(filter(None, [shared_name(curves), f"{meaning}{when}"]))
    finish(figure, request, title, legend + bars_of(curves, [name]))


def bars_of(curves: Sequence[ChartCurve], names: Sequence[str]) -> Legend:
    """The legend of the intervals of these estimates."""
    mark = Line2D([], [], color=GREY if len(curves) > MOST_NAMED else BLUE, alpha=0.5, linewidth=3)
    return [(mark, level) for level in levels_of(curves, names)]


def _latest(request: ChartRequest) -> tuple[list[str], list[int], str]:
    """The names and places of the curves to rank, and their time for the title."""
    curves = request.curves or []
    time = time_axis(curves)
    series = series_of(curves, time) if time else {}
    if not time or len(series) == 1:
        return names_of(curves), list(range(len(curves))), shared_time(curves)
    picks = [places[-1] for places in series.values()]
    times = [getattr(curves[n], time) for n in picks]
    names = [n if t == max(times) else f"{n}, {t}" for n, t in zip(series, times, strict=True)]
    return names, picks, f", {max(times)}" + " or as marked" * (len(set(times)) > 1)


def styles_in_rank(
    names: Sequence[str], estimates: Sequence[ChartEstimate], request: ChartRequest
) -> Styles:
    """Where each area has its name beside it, only those that are highlighted need a colour."""
    if len(names) > MOST_NAMED:
        return styles_of(names, column(estimates, "value"), request)
    return {place: {"color": canvas.ORANGE} for place in highlighted(names, request)}


def rank_order(estimates: Sequence[ChartEstimate]) -> Indices:
    """Highest first, and last those without a figure."""
    return np.argsort(-column(estimates, "value"), kind="stable")


def by_name(
    axes: Axes,
    names: Sequence[str],
    estimates: Sequence[ChartEstimate],
    picks: Sequence[int],
    styles: Styles,
    order: Indices,
    pixels: int,
) -> None:
    """A line for each area, from the top in this `order`, in a chart so many `pixels` wide."""
    values, lower, upper = (column(estimates, name)[order] for name in ("value", "lower", "upper"))
    lines, known = np.arange(1.0, len(order) + 1), np.isfinite(lower + upper)
    colours = np.array([styles.get(n, {}).get("color", BLUE) for n in order.tolist()])
    axes.hlines(lines[known], lower[known], upper[known], colours[known].tolist(), alpha=0.4, lw=3)
    axes.scatter(values, lines, 22, colours.tolist(), zorder=3, gid="estimates")
    axes.set_ylim(len(order) + 0.7, 0.3)
    axes.set_yticks(lines, [canvas.literal(names[n], min(pixels // 17, 40)) for n in order])
    for label, place in zip(axes.get_yticklabels(), order.tolist(), strict=False):
        label.set(color=INK, fontweight="bold" if place in styles else "normal")
    axes.xaxis.set_major_locator(MaxNLocator(4 if pixels < 600 else 8, steps=[1, 2, 5, 10]))
    axes.grid(True, axis="x")
    texts = texts_of((names[n] for n in order), values, lower, upper)
    trace(axes, "", values, lines, texts, [picks[n] for n in order], joined=False)


def by_rank(
    axes: Axes,
    names: Sequence[str],
    estimates: Sequence[ChartEstimate],
    picks: Sequence[int],
    styles: Styles,
) -> None:
    """Too many to name: from left to right by rank, with a colour for those that stand out."""
    order = rank_order(estimates)
    values, lower, upper = (column(estimates, name)[order] for name in ("value", "lower", "upper"))
    ranks, known = np.arange(1.0, len(order) + 1), np.isfinite(lower + upper)
    axes.vlines(ranks[known], lower[known], upper[known], GREY, alpha=0.6, linewidth=0.8)
    axes.plot(ranks, values, ".", color=canvas.MUTED, markersize=3, gid="estimates")
    for place, style in styles.items():
        n = int(np.flatnonzero(order == place)[0])
        axes.plot([n + 1, n + 1], [lower[n], upper[n]], color=style["color"], linewidth=2)
        axes.plot(n + 1, values[n], "o", color=style["color"], markersize=6)
    texts = texts_of((names[n] for n in order), values, lower, upper)
    trace(axes, "", ranks, values, texts, [picks[n] for n in order], joined=False)


def _observed(axes: Axes, estimates: Sequence[ChartEstimate], order: Indices) -> Legend:
    seen, lines = column(estimates, "observed")[order], np.arange(1.0, len(order) + 1)
    if np.isnan(seen).all():
        return []
    (marks,) = axes.plot(seen, lines, zorder=4, **_OBSERVED)  # type: ignore[arg-type]
    trace(axes, "", seen, lines, (f"Observed: {figure_text(v)}" for v in seen), joined=False)
    return [(marks, "Observed")]
