"""Rates by age: one curve with its data, its residuals, or several curves overlaid."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.ticker import MaxNLocator
from pydantic import ValidationError

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError, located_at
from fertifit.core.schedule import AgeGroups, checked_groups
from fertifit.data import Given
from fertifit.operations.evaluate import evaluate
from fertifit.present.charts import canvas
from fertifit.present.charts.canvas import BAND, BLUE, COLOURS, DASHES, INK, Legend, column
from fertifit.present.charts.emphasis import draw_others, legend_of, styles_of
from fertifit.present.charts.frame import finish
from fertifit.present.charts.hover import texts_of, trace
from fertifit.present.charts.names import (
    model_title,
    names_of,
    schedule_name,
    series_of,
    shared_name,
    shared_time,
    time_axis,
)
from fertifit_schemas.chart import ChartCurve, ChartRequest, ChartRow
from fertifit_schemas.evaluate import EvaluateRequest


class Profile(NamedTuple):
    """A curve's rows in order of age, and their `values`: the rates times the chart's `scale`."""

    curve: ChartCurve
    groups: AgeGroups
    rows: list[ChartRow]
    values: Array
    scale: int

    def column(self, name: str) -> Array:
        """Another field of the rows, in the chart's unit."""
        return self.scale * column(self.rows, name)


def rate_unit(request: ChartRequest) -> tuple[int, str]:
    """What rates per woman are multiplied by, and what they are then called."""
    return (
        (1000, "Births per 1,000 women") if request.unit == "per_1000" else (1, "Births per woman")
    )


def age_name(groups: AgeGroups) -> str:
    """What an axis of ages is called."""
    return "Age of mother" if groups.age_definition == "completed" else "Age reached"


def profile_of(curve: ChartCurve, place: int, request: ChartRequest) -> Profile:
    """The curve at this `place` of the request's."""
    with located_at(f"/curves/{place}/rows"):
        ages, widths = [row.age for row in curve.rows], [row.width for row in curve.rows]
        groups, order = checked_groups(ages, widths, curve.age_definition)
        rows = [curve.rows[row] for row in order]
        values = np.fmax(column(rows, "fitted"), column(rows, "rate"))
        if np.isnan(values).any():
            raise InputError("Every row needs `fitted` or `rate`. Send the result as it came.")
    scale, _ = rate_unit(request)
    return Profile(curve, groups, rows, scale * values, scale)


def _lines(profile: Profile) -> tuple[Array, Array, list[Array]]:
    """The ages, rates and components to draw as lines.

    They are at single ages if evaluating the parameters reproduces the rows, to 0.5% of the peak.
    Otherwise, as for a split, the line joins the rows' own rates.
    """
    curve, groups, scale = profile.curve, profile.groups, profile.scale
    through_rows: tuple[Array, Array, list[Array]] = (groups.centres, profile.values, [])
    try:
        request = {
            "model": curve.model,
            "parameters": [{"name": p.name, "value": p.value} for p in curve.parameters],
            "rows": [{"age": age} for age in groups.span.ages],
            "age_definition": curve.age_definition,
        }
        whole = evaluate(EvaluateRequest.model_validate(request))
    except (InputError, ValidationError):
        return through_rows
    rates = scale * column(whole.rows, "rate")
    means = groups.row_means(rates[groups.single_years - groups.ages[0]])
    if not np.allclose(means, profile.values, rtol=0, atol=0.005 * np.abs(means).max()):
        return through_rows
    parts = [scale * column(component.rows, "rate") for component in whole.components or ()]
    return groups.span.midpoints, rates, parts


def _ages(groups: AgeGroups) -> Iterator[str]:
    return (f"Age {groups.name(row)}" for row in range(len(groups)))


def _trace(axes: Axes, name: str, profile: Profile, pick: int | None = None) -> None:
    groups, values = profile.groups, profile.values
    texts = texts_of(_ages(groups), values, profile.column("lower"), profile.column("upper"))
    picks = None if pick is None else [pick] * len(groups)
    joined = max(groups.widths) == 1 or pick is not None
    trace(axes, name, groups.centres, values, texts, picks, joined)


def _observed(axes: Axes, request: ChartRequest, profile: Profile) -> Legend:
    """A group's rate is a mean over its ages, so its point carries a bar as wide as the group."""
    groups, seen = profile.groups, profile.column("observed")
    if request.schedule is not None:
        schedule = Given.of(request.schedule).checked()
        groups, seen = schedule.groups, profile.scale * schedule.rates
    if np.isnan(seen).all():
        return []
    trace(axes, "Observed", groups.centres, seen, texts_of(_ages(groups), seen), joined=False)
    half = np.where(groups.width > 1, groups.width / 2, np.nan)
    size = 4.5 if request.width > 500 else 3.2
    points = axes.errorbar(
        groups.centres,
        seen,
        xerr=None if np.isnan(half).all() else half,
        fmt="o",
        color=INK,
        markersize=size,
        elinewidth=1,
        zorder=4,
        gid="observed",
    )
    return [(points, "Observed")]


def _band(axes: Axes, profile: Profile) -> Legend:
    groups, lower, upper = profile.groups, profile.column("lower"), profile.column("upper")
    if not (upper > lower).any():
        return []
    name = canvas.interval_name(profile.curve.confidence)
    if max(groups.widths) == 1:
        band = axes.fill_between(groups.centres, lower, upper, color=BLUE, gid="band", **BAND)
        return [(band, name)]
    known = np.isfinite(lower + upper)
    bars = axes.bar(
        groups.centres[known],
        (upper - lower)[known],
        groups.width[known],
        lower[known],
        color=BLUE,
        **BAND,
    )
    for bar in bars:
        bar.sticky_edges.y.clear()
    return [(bars, f"{name}, group mean")]


def _from_zero(axes: Axes) -> None:
    lowest = axes.dataLim.y0
    if lowest >= -0.002 * axes.dataLim.y1:
        axes.set_ylim(bottom=-0.015 * axes.dataLim.y1 if axes.dataLim.y1 > 0 else None)
    else:
        axes.axhline(0, color=canvas.MUTED, linewidth=0.8)


def rates(figure: canvas.Surface, request: ChartRequest) -> None:
    """One curve with the observed rates, its interval and a mixture's components."""
    assert request.curves
    profile, (_, unit) = profile_of(request.curves[0], 0, request), rate_unit(request)
    axes = canvas.single_axes(figure, request, unit, age_name(profile.groups))
    ages, values, parts = _lines(profile)
    _trace(axes, model_title(profile.curve), profile)
    legend = _observed(axes, request, profile)
    (line,) = axes.plot(ages, values, color=BLUE, zorder=3, gid="curve")
    legend += [(line, model_title(profile.curve)), *_band(axes, profile)]
    names = ("Early component", "Late component")
    for part, name, colour, dashes in zip(parts, names, COLOURS[1:], DASHES[1:], strict=False):
        (line,) = axes.plot(ages, part, color=colour, linestyle=dashes, linewidth=1.5)
        legend.append((line, name))
    _from_zero(axes)
    finish(figure, request, schedule_name(profile.curve), legend)


def residuals(figure: canvas.Surface, request: ChartRequest) -> None:
    """Observed minus fitted rates, as bars."""
    assert request.curves
    profile, (_, unit) = profile_of(request.curves[0], 0, request), rate_unit(request)
    groups, seen = profile.groups, profile.column("observed")
    if np.isnan(seen).any():
        raise InputError("Only a fit has residuals. Draw this result as `rates`.", "/kind")
    axes = canvas.single_axes(figure, request, unit, age_name(groups))
    gaps, name = seen - profile.values, "Observed minus fitted"
    axes.bar(groups.centres, gaps, groups.width - 0.25, color=BLUE)
    trace(axes, name, groups.centres, gaps, texts_of(_ages(groups), gaps), joined=False)
    axes.axhline(0, color=INK, linewidth=0.8)
    reach = 1.1 * float(np.abs(gaps).max())
    if reach > 1e-100:
        axes.set_ylim(-reach, reach)
    finish(figure, request, schedule_name(profile.curve), [(axes.containers[0], name)])


def overlaid(figure: canvas.Surface, request: ChartRequest) -> None:
    """Several curves on the same axes, with the observed rates if they share them."""
    assert request.curves
    curves, (_, unit) = request.curves, rate_unit(request)
    profiles = [profile_of(curve, place, request) for place, curve in enumerate(curves)]
    first, names, time = profiles[0], names_of(curves), time_axis(curves)
    axes = canvas.single_axes(figure, request, unit, age_name(first.groups))
    data = {(schedule_name(p.curve), *(row.observed for row in p.rows)) for p in profiles}
    one_schedule = len(data) == 1
    if one_schedule:
        names = [model_title(curve) for curve in curves]
    legend = _observed(axes, request, first) if one_schedule or request.schedule else []
    title = ": ".join(filter(None, [shared_name(curves), f"Fertility by age{shared_time(curves)}"]))
    paths = [np.column_stack([profile.groups.centres, profile.values]) for profile in profiles]
    for place, profile in enumerate(profiles):
        _trace(axes, names[place], profile, None if one_schedule else place)
    series = list(series_of(curves, time)) if time else []
    if time and len(series) == 1 and len(curves) > len(COLOURS) and not request.highlight:
        times = column(curves, time)
        _shaded_by_time(axes, paths, times, time)
        span = f"{times.min():.0f} to {times.max():.0f}"
        title = ": ".join(filter(None, [series[0], f"Fertility by age, {span}"]))
    else:
        totals = np.array([profile.values @ profile.groups.width for profile in profiles])
        styles = styles_of(names, totals, request)
        draw_others(axes, paths, styles)
        for place, style in styles.items():
            # Evaluating a curve takes milliseconds, which a highlighted century would add up.
            is_few = len(styles) <= len(COLOURS)
            points = _lines(profiles[place])[:2] if is_few else paths[place].T
            axes.plot(*points, linewidth=2 if is_few else 1, **style)
        legend += legend_of(names, styles)
    _from_zero(axes)
    finish(figure, request, schedule_name(first.curve) if one_schedule else title, legend)


def _shaded_by_time(axes: Axes, paths: list[Array], times: Array, time: str) -> None:
    """One population's years, as thin lines from light to dark."""
    shades = ListedColormap(colormaps["viridis_r"](np.linspace(0.1, 1, 256)))
    scale = ScalarMappable(Normalize(times.min(), times.max()), shades)
    alpha = max(0.15, min(0.9, 60 / len(paths)))
    axes.add_collection(LineCollection(paths, colors=scale.to_rgba(times), lw=1.2, alpha=alpha))
    ticks = MaxNLocator(6, integer=True, steps=[1, 2, 5, 10])
    axes.figure.colorbar(scale, ax=axes, label=time.title(), ticks=ticks, aspect=30, pad=0.02)
    axes.autoscale_view()
