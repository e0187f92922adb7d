"""Figures by year with their fans: births, total fertility, and completed cohort fertility."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from fertifit.charts import canvas
from fertifit.charts.canvas import BAND, BLUE, COLOURS, DASHES, Legend, column
from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit_schemas.chart import ChartRequest

MOST_ORDERS = 21


def _line(axes: Axes, times: Array, values: Array, place: int) -> Any:
    (line,) = axes.plot(
        times,
        values,
        color=COLOURS[place % len(COLOURS)],
        linestyle=DASHES[(place + place // len(COLOURS)) % len(DASHES)],
        marker="o" if len(times) <= 20 else "",
        markersize=3.5,
    )
    return line


def _fan(axes: Axes, times: Array, items: Sequence[Any], prefix: str, colour: str) -> Any:
    lower, upper = column(items, f"{prefix}lower"), column(items, f"{prefix}upper")
    if not (upper > lower).any():
        return None
    if len(times) == 1:
        return axes.vlines(times, lower, upper, color=colour, alpha=0.3, linewidth=8)
    return axes.fill_between(times, lower, upper, color=colour, gid="band", **BAND)


def _projected(
    figure: canvas.Surface, request: ChartRequest, name: str, measure: str, title: str
) -> Axes:
    projection = request.projection
    assert projection
    axes = canvas.single_axes(figure, request, measure, "Year")
    times = column(projection.years, "year")
    line = _line(axes, times, column(projection.years, name), 0)
    legend: Legend = [(line, "Main projection" if projection.scenarios else "Projection")]
    if fan := _fan(axes, times, projection.years, "tfr_" if name == "tfr" else "", BLUE):
        confidence = projection.intervals.confidence if projection.intervals else None
        legend.append((fan, canvas.interval_name(confidence)))
    for place, scenario in enumerate(projection.scenarios, 1):
        line = _line(axes, column(scenario.years, "year"), column(scenario.years, name), place)
        legend.append((line, scenario.name))
    # Room in proportion to the level, so that a small change does not look like a collapse.
    low, high = axes.dataLim.intervaly
    if low >= 0 and high > 1e-100:
        axes.set_ylim(max(low - 0.15 * high, 0), 1.1 * high)
    canvas.finish(figure, request, title, legend)
    return axes


def births(figure: canvas.Surface, request: ChartRequest) -> None:
    """Projected births by year, with their interval and any scenarios."""
    axes = _projected(figure, request, "births", "Births a year", "Projected births")
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.12g}"))


def total_fertility(figure: canvas.Surface, request: ChartRequest) -> None:
    """Projected total fertility by year, with its interval and any scenarios."""
    _projected(figure, request, "tfr", "Children per woman", "Projected total fertility")


def cohorts(figure: canvas.Surface, request: ChartRequest) -> None:
    """Completed fertility by cohort, a line for each birth order, and the part observed so far."""
    assert request.cohorts
    axes = canvas.single_axes(figure, request, "Children per woman", "Mothers' year of birth")
    by_order = defaultdict(list)
    for cohort in sorted(request.cohorts, key=lambda each: (each.birth_order or 0, each.cohort)):
        by_order[cohort.birth_order].append(cohort)
    if len(by_order) > MOST_ORDERS:
        raise InputError(f"Send at most {MOST_ORDERS} birth orders for one chart.", "/cohorts")
    legend: Legend = []
    for place, (order, series) in enumerate(by_order.items()):
        times, completed = column(series, "cohort"), column(series, "completed_fertility")
        line = _line(axes, times, completed, place)
        legend.append((line, "Completed" if order is None else f"Birth order {order}"))
        fan = _fan(axes, times, series, "", line.get_color())
        seen = column(series, "observed_fertility")
        if place == 0 and fan:
            legend.append((fan, "Interval"))
        if place == 0 and not np.allclose(seen, completed):
            (line,) = axes.plot(times, seen, color=canvas.INK, linestyle=":", linewidth=1.5)
            legend.append((line, "Observed so far"))
    axes.set_ylim(bottom=0)
    canvas.finish(figure, request, "Completed cohort fertility", legend)
