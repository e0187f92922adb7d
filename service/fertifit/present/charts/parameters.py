"""Parameters over time, one panel each, as in Chandola, Coleman and Hiorns (1999)."""

import math
import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.present.charts import canvas, ranked
from fertifit.present.charts.canvas import BAND, column
from fertifit.present.charts.emphasis import Styles, draw_others, legend_of, styles_of
from fertifit.present.charts.estimates import (
    FURTHER_INDICATORS,
    INDICATORS,
    estimates_of,
    levels_of,
    meaning_of,
)
from fertifit.present.charts.frame import finish
from fertifit.present.charts.hover import texts_of, trace
from fertifit.present.charts.names import (
    model_title,
    names_of,
    series_of,
    shared_name,
    shared_time,
    time_axis,
)
from fertifit_schemas.chart import ChartCurve, ChartRequest

# A curve with more parameters is a spline or smoothed rates, whose coefficients mean little singly.
MOST_PARAMETERS = 10
# In pixels: the narrowest panel, the height of one, and about the width of a letter of its heading.
PANEL_WIDTH, PANEL_HEIGHT, LETTER = 250, 200, 8.5


def over_schedules(figure: canvas.Surface, request: ChartRequest) -> None:
    """Against year or cohort where the schedules have one, and otherwise ranked."""
    assert request.curves
    if isinstance(figure, Axes):
        raise InputError("This chart has several panels. Leave out `ax`.", "/ax")
    curves, time = request.curves, time_axis(request.curves)
    panels = _panels(curves, request.indicator)
    if time:
        series = series_of(curves, time)
        names = [name or "All" for name in series]
        lasts = estimates_of([curves[places[-1]] for places in series.values()], panels[0])
        styles = styles_of(names, column(lasts, "value"), request)
        for name, axes in _grid(figure, request, panels, PANEL_HEIGHT).items():
            _over_time(axes, name, curves, series, time, styles)
        legend = legend_of(names, styles) if len(series) > 1 else []
        mark = Patch(color=canvas.BLUE if len(series) == 1 else canvas.MUTED, **BAND)
        legend += [(mark, level) for level in levels_of(curves, panels)]
    else:
        legend = _ranked(figure, request, panels) + ranked.bars_of(curves, panels)
    how = f"by {time}" if time else f"ranked{shared_time(curves)}"
    models = {model_title(curve) for curve in curves}
    subject = models.pop() if len(models) == 1 else "Fitted curves"
    title = ": ".join(filter(None, [shared_name(curves), f"{subject}, {how}"]))
    finish(figure, request, title, legend)


def _panels(curves: list[ChartCurve], only: str | None) -> list[str]:
    """Parameters of different models cannot be compared, so those get the indicators alone."""
    own = {p.name: None for curve in curves for p in curve.parameters if not p.fixed}
    comparable = len({curve.model for curve in curves}) == 1 and 0 < len(own) <= MOST_PARAMETERS
    present = {e.name for curve in curves for e in (*curve.parameters, *curve.indicators)}
    panels = [
        n for n in (*INDICATORS, *(own if comparable else FURTHER_INDICATORS)) if n in present
    ]
    if not panels:
        raise InputError("These results have no parameters. Draw them as `curves`.", "/kind")
    if only and only not in present:
        detail = f"These results have no '{only}'. Set `indicator` to one of: {', '.join(panels)}."
        raise InputError(detail, "/indicator")
    return [only] if only else list(dict.fromkeys(panels))


def _grid(
    figure: Figure, request: ChartRequest, panels: list[str], height: int, names_take: int = 0
) -> dict[str, Axes]:
    """The axes of each panel, under what it means. `names_take` pixels at the left of each row."""
    assert request.curves
    width = request.width - names_take
    across = min(max(width // PANEL_WIDTH, 1), len(panels))
    down = math.ceil(len(panels) / across)
    across = math.ceil(len(panels) / down)
    if request.height is None and (names_take or down > 1):
        figure.set_figheight(down * height / canvas.PIXELS_PER_INCH)
    grid = {}
    for place, name in enumerate(panels):
        checkpoint()
        axes = grid[name] = figure.add_subplot(down, across, place + 1)
        heading = canvas.literal(meaning_of(name, request.curves[0].model), 70)
        letters = max(int((width / across - 50) / LETTER), 12)
        axes.set_title(textwrap.fill(heading, letters), color=canvas.INK, fontweight="bold")
        axes.tick_params(labelsize=9, labelleft=not names_take or place % across == 0)
        canvas.whole_numbers_along(axes, width / across)
    return grid


def _over_time(
    axes: Axes,
    name: str,
    curves: list[ChartCurve],
    series: dict[str, list[int]],
    time: str,
    styles: Styles,
) -> None:
    paths, bands = [], []
    for place, (title, picks) in enumerate(series.items()):
        own = [curves[n] for n in picks]
        estimates, times = estimates_of(own, name), column(own, time)
        values, lower, upper = (column(estimates, part) for part in ("value", "lower", "upper"))
        paths.append(np.column_stack([times, values]))
        trace(axes, title, times, values, texts_of(times.astype(int), values, lower, upper), picks)
        if style := styles.get(place):
            marker = "o" if len(own) <= 30 else ""
            axes.plot(times, values, linewidth=1.8, marker=marker, markersize=2.5, **style)
            bands.append((times, lower, upper, style["color"]))
    draw_others(axes, paths, styles)
    # One year's huge interval must not flatten the trend in all the others.
    low, high = axes.get_ylim()
    for times, lower, upper, colour in bands:
        axes.fill_between(times, lower, upper, color=colour, **BAND)
    whole = axes.get_ylim()
    axes.set_ylim(max(whole[0], 2 * low - high), min(whole[1], 2 * high - low))
    axes.yaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], min_n_ticks=4))


def _ranked(figure: Figure, request: ChartRequest, panels: list[str]) -> canvas.Legend:
    """Areas that have names keep the order of the first panel in all."""
    curves = request.curves or []
    names, picks, first = names_of(curves), range(len(curves)), estimates_of(curves, panels[0])
    styles = ranked.styles_in_rank(names, first, request)
    if len(curves) > ranked.MOST_NAMED:
        for name, axes in _grid(figure, request, panels, PANEL_HEIGHT).items():
            ranked.by_rank(axes, names, estimates_of(curves, name), picks, styles)
            axes.set_xlabel("Rank, from the highest")
        return legend_of(names, styles, "o")
    height, order = 70 + ranked.LINE_HEIGHT * len(curves), ranked.rank_order(first)
    names_take = min(7 * max(map(len, names)) + 10, request.width // 3)
    for name, axes in _grid(figure, request, panels, height, names_take).items():
        estimates = estimates_of(curves, name)
        ranked.by_name(axes, names, estimates, picks, styles, order, request.width)
    return []
