"""Parameters over time, one panel each, as in Chandola, Coleman and Hiorns (1999)."""

import math
from collections import defaultdict

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from fertifit.charts import canvas
from fertifit.charts.canvas import BAND, BLUE, COLOURS, DASHES, Legend, column
from fertifit.charts.names import model_title, schedule_name, series_name, time_axis
from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit_schemas.chart import ChartCurve, ChartEstimate, ChartRequest

INDICATORS = {"tfr": "Total fertility", "mean_age": "Mean age"}
FURTHER_INDICATORS = {"modal_age": "Modal age", "variance": "Variance of age"}
# A curve with more parameters is a spline or smoothed rates, whose coefficients mean little singly.
MOST_PARAMETERS = 10
MOST_NAMED_SCHEDULES = 30
MOST_SERIES = 500


def over_schedules(figure: canvas.Surface, request: ChartRequest) -> None:
    """Against year or cohort where the schedules have one, and otherwise side by side."""
    assert request.curves
    if isinstance(figure, Axes):
        raise InputError("This chart has several panels. Leave out `ax`.", "/ax")
    curves = request.curves
    panels = _panels(curves)
    time = time_axis(curves)
    named = time is None and len(curves) <= MOST_NAMED_SCHEDULES
    across = min(max(request.width // 250, 2 if time else 1), len(panels))
    down = math.ceil(len(panels) / across)
    across = math.ceil(len(panels) / down)
    if request.height is None:
        panel_height = 60 + 18 * len(curves) if named else 165
        figure.set_figheight((down * panel_height + 70) / canvas.PIXELS_PER_INCH)
    series = _series(curves, time) if time else {}
    for place, (name, title) in enumerate(panels.items()):
        checkpoint()
        axes = figure.add_subplot(down, across, place + 1)
        axes.set_title(canvas.literal(title, 24), color=canvas.INK, fontweight="bold")
        axes.tick_params(labelsize=9)
        if time:
            _over_time(axes, name, series, time)
            canvas.whole_numbers_along(axes, request.width / across)
        else:
            _side_by_side(axes, name, curves, named, with_names=place % across == 0)

    legend: Legend = []
    if 1 < len(series) <= len(COLOURS):
        legend = [
            (Line2D([], [], color=COLOURS[n], linestyle=DASHES[n % 4]), name or "All")
            for n, name in enumerate(series)
        ]
    models = {model_title(curve) for curve in curves}
    subject = models.pop() if len(models) == 1 else "Fitted curves"
    heading = [*series][:1] if len(series) == 1 else []
    title = ": ".join(filter(None, [*heading, f"{subject}, by {time or 'schedule'}"]))
    canvas.finish(figure, request, title, legend)


def _panels(curves: list[ChartCurve]) -> dict[str, str]:
    """Parameters of different models cannot be compared, so those get the indicators alone."""
    own = {p.name: p.name for curve in curves for p in curve.parameters if not p.fixed}
    comparable = len({curve.model for curve in curves}) == 1 and 0 < len(own) <= MOST_PARAMETERS
    panels = INDICATORS | (own if comparable else FURTHER_INDICATORS)
    present = {e.name for curve in curves for e in (*curve.parameters, *curve.indicators)}
    if not present & panels.keys():
        raise InputError("These results have no parameters. Draw them as `curves`.", "/kind")
    return {name: title for name, title in panels.items() if name in present}


def _series(curves: list[ChartCurve], time: str) -> dict[str, list[ChartCurve]]:
    series = defaultdict(list)
    for curve in sorted(curves, key=lambda curve: getattr(curve, time)):
        series[series_name(curve, time)].append(curve)
    if len(series) > MOST_SERIES:
        raise InputError(f"Select at most {MOST_SERIES} series for one chart.", "/curves")
    return series


def _estimates(curves: list[ChartCurve], name: str) -> list[ChartEstimate]:
    missing = ChartEstimate(name=name)
    return [
        next((e for e in (*curve.parameters, *curve.indicators) if e.name == name), missing)
        for curve in curves
    ]


def _over_time(axes: Axes, name: str, series: dict[str, list[ChartCurve]], time: str) -> None:
    crowded = len(series) > len(COLOURS)
    bands = []
    for place, curves in enumerate(series.values()):
        estimates, times = _estimates(curves, name), column(curves, time)
        colour = BLUE if crowded else COLOURS[place]
        axes.plot(
            times,
            column(estimates, "value"),
            color=colour,
            linestyle="-" if crowded else DASHES[place % 4],
            linewidth=0.8 if crowded else 1.5,
            alpha=0.5 if crowded else 1,
            marker="o" if len(curves) <= (1 if crowded else 30) else "",
            markersize=2.5,
        )
        if not crowded:
            bands.append((times, column(estimates, "lower"), column(estimates, "upper"), colour))
    # One year's huge interval must not flatten the trend in all the others.
    low, high = axes.get_ylim()
    for times, lower, upper, colour in bands:
        axes.fill_between(times, lower, upper, color=colour, **BAND)
    whole = axes.get_ylim()
    axes.set_ylim(max(whole[0], 2 * low - high), min(whole[1], 2 * high - low))
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))


def _side_by_side(
    axes: Axes, name: str, curves: list[ChartCurve], named: bool, with_names: bool
) -> None:
    estimates, places = _estimates(curves, name), np.arange(1, len(curves) + 1)
    lower, upper = column(estimates, "lower"), column(estimates, "upper")
    known = np.isfinite(lower + upper)
    axes.hlines(places[known], lower[known], upper[known], color=BLUE, alpha=0.4, linewidth=2)
    axes.plot(column(estimates, "value"), places, "o", color=BLUE, markersize=4 if named else 2)
    axes.set_ylim(len(curves) + 0.7, 0.3)
    axes.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
    if named:
        names = [schedule_name(curve) or str(n) for n, curve in enumerate(curves, 1)]
        if len({schedule_name(curve) for curve in curves}) == 1 < len({c.model for c in curves}):
            names = [model_title(curve) for curve in curves]
        axes.set_yticks(places, [canvas.literal(name, 24) for name in names])
    elif with_names:
        axes.set_ylabel("Schedule")
    axes.tick_params(labelleft=with_names)
