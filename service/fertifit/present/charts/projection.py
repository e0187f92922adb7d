"""Figures by year with their fans: births, total fertility, and completed cohort fertility."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.data.keys import whose
from fertifit.present.charts import canvas
from fertifit.present.charts.canvas import BAND, COLOURS, DASHES, Legend, column
from fertifit.present.charts.emphasis import draw_others, legend_of, styles_of
from fertifit.present.charts.frame import finish
from fertifit.present.charts.hover import texts_of, trace
from fertifit_schemas.chart import ChartIntervals, ChartProjection, ChartRequest, ChartYear

MOST_ORDERS = 21
# The past that is drawn is as long as the projection, and at least this many years.
YEARS_OF_PAST = 25
_PREFIXES = {"births": "", "tfr": "tfr_"}
_MEASURES = {"births": "Births a year", "tfr": "Children per woman"}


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


def _trace(
    axes: Axes, title: str, years: Sequence[ChartYear], name: str, pick: int | None = None
) -> Array:
    """Note `births` or `tfr` by year, and give its points."""
    times, values, prefix = column(years, "year"), column(years, name), _PREFIXES[name]
    bounds = (column(years, f"{prefix}{end}") for end in ("lower", "upper"))
    texts = texts_of((year.year for year in years), values, *bounds)
    trace(axes, title, times, values, texts, None if pick is None else [pick] * len(years))
    return np.column_stack([times, values])


def _panel(axes: Axes, projection: ChartProjection, name: str) -> Legend:
    """Draw `births` or `tfr`: the past, and then each projection that was asked for."""
    drawn = [(each.name, each.years, each.intervals) for each in projection.scenarios]
    if projection.main_is_requested or not drawn:
        main = "Main projection" if drawn else "Projection"
        drawn.insert(0, (main, projection.years, projection.intervals))
    legend: Legend = []
    first, last = projection.years[0].year, projection.years[-1].year
    past = [y for y in projection.observed if y.year >= first - max(last - first, YEARS_OF_PAST)]
    if known := np.isfinite(values := column(past, name)).sum():
        (line,) = axes.plot(
            column(past, "year"), values, canvas.INK, marker="o" * int(known < 8), markersize=3.5
        )
        legend.append((line, "Observed"))
        _trace(axes, "Observed", past, name)
    bands: dict[str, Any] = {}
    for place, (title, years, intervals) in enumerate(drawn):
        times = column(years, "year")
        line = _line(axes, times, column(years, name), place)
        legend.append((line, title))
        _trace(axes, title, years, name)
        if fan := _fan(axes, times, years, _PREFIXES[name], line.get_color()):
            bands.setdefault(_band_name(intervals), fan)
    # Room in proportion to the level, so that a small change does not look like a collapse.
    low, high = axes.dataLim.intervaly
    if low >= 0 and high > 1e-100:
        axes.set_ylim(max(low - 0.15 * high, 0), 1.1 * high)
    if name == "births":
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.12g}"))
    return legend + [(fan, title) for title, fan in bands.items()]


def _band_name(intervals: ChartIntervals | None) -> str:
    name = canvas.interval_name(intervals.confidence if intervals else None)
    if intervals and intervals.covers == "assumed_range":
        return "Assumed range"
    is_given = intervals and intervals.covers == "pattern_error"
    return f"{name}, given total fertility" if is_given else name


def _projected(figure: canvas.Surface, request: ChartRequest, names: list[str], title: str) -> None:
    projection = request.projection
    assert projection
    legend: dict[str, Any] = {}
    for place, name in enumerate(names, 1):
        axes = canvas.single_axes(figure, request, _MEASURES[name], "Year", (place, len(names)))
        legend |= {label: mark for mark, label in _panel(axes, projection, name)}
    entries = sorted(legend.items(), key=lambda entry: entry[0] != "Observed")
    title = _titled(whose(projection.label, projection.keys, projection.population_keys), title)
    finish(figure, request, title, [(mark, label) for label, mark in entries])


def _titled(population: str, title: str) -> str:
    return f"{population}: {title.lower()}" if population else title


def births(figure: canvas.Surface, request: ChartRequest) -> None:
    """Projected births by year, with their interval and any scenarios.

    A history of rates has no births to show, so a second panel gives its total fertility.
    """
    assert request.projection
    past = request.projection.observed
    counted = sum(year.births is not None for year in past)
    needs_rates = counted < min(len(past), 2) and not isinstance(figure, Axes)
    _projected(figure, request, ["births", "tfr"][: 1 + needs_rates], "Projected births")


def total_fertility(figure: canvas.Surface, request: ChartRequest) -> None:
    """Projected total fertility by year, with its interval and any scenarios."""
    _projected(figure, request, ["tfr"], "Projected total fertility")


def regions(figure: canvas.Surface, request: ChartRequest) -> None:
    """Each region's projected total fertility, beside the past and future of the whole."""
    projection = request.projection
    assert projection
    axes = canvas.single_axes(figure, request, _MEASURES["tfr"], "Year")
    own = projection.regions
    names = [region.label or f"Region {number}" for number, region in enumerate(own, 1)]
    styles = styles_of(names, np.array([region.years[-1].tfr for region in own]), request)
    paths = [_trace(axes, names[n], region.years, "tfr", n) for n, region in enumerate(own)]
    draw_others(axes, paths, styles)
    fan = None
    for place, style in styles.items():
        axes.plot(*paths[place].T, marker="o" * (len(paths[place]) == 1), **style)
        if request.highlight:
            fan = _fan(axes, paths[place][:, 0], own[place].years, "tfr_", style["color"])
    first = projection.years[0].year
    past = [year for year in projection.observed if first - YEARS_OF_PAST <= year.year < first]
    whole = _trace(axes, "All regions", [*past, *projection.years], "tfr")
    (line,) = axes.plot(*whole.T, color=canvas.INK)
    if past:
        axes.axvline(first - 0.5, color=canvas.MUTED, linewidth=0.8, linestyle=":")
    legend = [(line, "All regions"), *legend_of(names, styles)]
    if fan:
        legend.append((fan, _band_name(projection.intervals)))
    variant = f": {projection.scenario}" if projection.scenario else ""
    title = f"Projected total fertility, by region{variant}"
    finish(figure, request, title, legend, projection.label or "")


def cohorts(figure: canvas.Surface, request: ChartRequest) -> None:
    """Completed fertility by cohort, a line for each birth order, and the part borne so far."""
    assert request.cohorts
    axes = canvas.single_axes(figure, request, "Children per woman", "Mothers' year of birth")
    by_order = defaultdict(list)
    # A cohort whose early ages are missing has no total, and what was seen of it is no low one.
    known = [cohort for cohort in request.cohorts if cohort.completed_fertility is not None]
    if not known:
        raise InputError("No cohort could be completed, so there is nothing to draw.", "/cohorts")
    for cohort in sorted(known, key=lambda each: (each.birth_order or 0, each.cohort)):
        by_order[cohort.birth_order].append(cohort)
    if len(by_order) > MOST_ORDERS:
        raise InputError(f"Send at most {MOST_ORDERS} birth orders for one chart.", "/cohorts")
    legend: Legend = []
    bands: dict[str, Any] = {}
    of_all = "All births" if len(by_order) > 1 else "Completed"
    for place, (order, series) in enumerate(by_order.items()):
        times, completed = column(series, "cohort"), column(series, "completed_fertility")
        line = _line(axes, times, completed, place)
        name, years = of_all if order is None else f"Birth order {order}", times.astype(int)
        legend.append((line, name))
        bounds = column(series, "lower"), column(series, "upper")
        trace(axes, name, times, completed, texts_of(years, completed, *bounds))
        fan = _fan(axes, times, series, "", line.get_color())
        # Only for cohorts with ages still to come: an old one may have had early ages filled in.
        seen = np.where(bounds[1] > bounds[0], column(series, "observed_fertility"), np.nan)
        if fan:
            bands.setdefault(canvas.interval_name(series[0].confidence), fan)
        if place == 0 and (completed - seen > 1e-8).any():
            (line,) = axes.plot(times, seen, color=canvas.INK, linestyle=":", linewidth=1.5)
            legend.append((line, "Borne so far"))
            trace(axes, "Borne so far", times, seen, texts_of(years, seen))
    axes.set_ylim(bottom=0)
    legend += [(fan, name) for name, fan in bands.items()]
    population = "; ".join(dict.fromkeys(each.label for each in known if each.label))
    finish(figure, request, _titled(population, "Completed cohort fertility"), legend)
