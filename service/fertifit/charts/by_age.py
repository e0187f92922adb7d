"""Rates by age: one curve with its data, its residuals, or several curves overlaid."""

from typing import NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.ticker import MaxNLocator
from pydantic import ValidationError

from fertifit.charts import canvas
from fertifit.charts.canvas import BAND, BLUE, COLOURS, DASHES, INK, Legend, column, finish
from fertifit.charts.names import model_title, schedule_name, time_axis
from fertifit.core.arrays import Array
from fertifit.core.errors import InputError, located_at
from fertifit.core.schedule import AgeGroups, checked_groups
from fertifit.operations.evaluate import evaluate
from fertifit.operations.wire.convert import read_schedule
from fertifit_schemas.chart import ChartCurve, ChartRequest, ChartRow
from fertifit_schemas.evaluate import EvaluateRequest


class Profile(NamedTuple):
    """A curve's rows in order of age."""

    curve: ChartCurve
    groups: AgeGroups
    rows: list[ChartRow]
    values: Array


def _profile(curve: ChartCurve, place: int) -> Profile:
    with located_at(f"/curves/{place}/rows"):
        ages, widths = [row.age for row in curve.rows], [row.width for row in curve.rows]
        groups, order = checked_groups(ages, widths, curve.age_definition)
        rows = [curve.rows[row] for row in order]
        values = np.fmax(column(rows, "fitted"), column(rows, "rate"))
        if np.isnan(values).any():
            raise InputError("Every row needs `fitted` or `rate`. Send the result as it came.")
    return Profile(curve, groups, rows, values)


def _lines(profile: Profile) -> tuple[Array, Array, list[Array]]:
    """The ages, rates and components to draw as lines.

    They are at single ages if evaluating the parameters reproduces the rows, to 0.5% of the peak.
    Otherwise, as for a split, the line joins the rows' own rates.
    """
    curve, groups = profile.curve, profile.groups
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
    rates = column(whole.rows, "rate")
    means = groups.row_means(rates[groups.single_years - groups.ages[0]])
    if not np.allclose(means, profile.values, rtol=0, atol=0.005 * np.abs(means).max()):
        return through_rows
    parts = [column(component.rows, "rate") for component in whole.components or ()]
    return groups.span.midpoints, rates, parts


def _age_axes(
    figure: canvas.Surface, request: ChartRequest, groups: AgeGroups, measure: str
) -> Axes:
    along = "Age of mother" if groups.age_definition == "completed" else "Age reached"
    return canvas.single_axes(figure, request, measure, along)


def _observed(axes: Axes, request: ChartRequest, profile: Profile) -> Legend:
    """A group's rate is a mean over its ages, so its point carries a bar as wide as the group."""
    groups, seen = profile.groups, column(profile.rows, "observed")
    if request.schedule is not None:
        schedule = read_schedule(request.schedule)
        groups, seen = schedule.groups, schedule.rates
    if np.isnan(seen).all():
        return []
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
    groups, lower, upper = profile.groups, *(column(profile.rows, n) for n in ("lower", "upper"))
    if np.isnan(lower + upper).all():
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
    profile = _profile(request.curves[0], 0)
    axes = _age_axes(figure, request, profile.groups, "Births per woman")
    ages, values, parts = _lines(profile)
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
    profile = _profile(request.curves[0], 0)
    groups, seen = profile.groups, column(profile.rows, "observed")
    if np.isnan(seen).any():
        raise InputError("Only a fit has residuals. Draw this result as `rates`.", "/kind")
    axes = _age_axes(figure, request, groups, "Observed minus fitted, births per woman")
    axes.bar(groups.centres, seen - profile.values, groups.width - 0.25, color=BLUE)
    axes.axhline(0, color=INK, linewidth=0.8)
    reach = 1.1 * float(np.abs(seen - profile.values).max())
    if reach > 1e-100:
        axes.set_ylim(-reach, reach)
    finish(figure, request, schedule_name(profile.curve), [])


def overlaid(figure: canvas.Surface, request: ChartRequest) -> None:
    """Several curves on the same axes, with the observed rates if they share them."""
    assert request.curves
    profiles = [_profile(curve, place) for place, curve in enumerate(request.curves)]
    first = profiles[0]
    axes = _age_axes(figure, request, first.groups, "Births per woman")
    if len(profiles) > len(COLOURS):
        legend = _crowd(axes, profiles)
        title: str | None = f"{len(profiles):,} schedules"
    else:
        data = {(schedule_name(p.curve), *(row.observed for row in p.rows)) for p in profiles}
        one_schedule = len(data) == 1
        legend = _observed(axes, request, first) if one_schedule or request.schedule else []
        title = schedule_name(first.curve) if one_schedule else None
        for place, profile in enumerate(profiles):
            ages, values, _ = _lines(profile)
            (line,) = axes.plot(ages, values, color=COLOURS[place], linestyle=DASHES[place % 4])
            name = model_title(profile.curve) if one_schedule else schedule_name(profile.curve)
            legend.append((line, name or f"Schedule {place + 1}"))
    _from_zero(axes)
    finish(figure, request, title, legend)


def _crowd(axes: Axes, profiles: list[Profile]) -> Legend:
    """Too many curves to name: thin lines through their rows, coloured by time if they have one."""
    paths = [np.column_stack([p.groups.centres, p.values]) for p in profiles]
    lines = LineCollection(paths, linewidths=1.2, alpha=max(0.15, min(0.9, 60 / len(paths))))
    curves = [profile.curve for profile in profiles]
    if time := time_axis(curves):
        times = column(curves, time)
        shades = ListedColormap(colormaps["viridis_r"](np.linspace(0.1, 1, 256)))
        scale = ScalarMappable(Normalize(times.min(), times.max()), shades)
        lines.set_color(scale.to_rgba(times))  # type: ignore[arg-type]
        ticks = MaxNLocator(6, integer=True, steps=[1, 2, 5, 10])
        axes.figure.colorbar(scale, ax=axes, label=time.title(), ticks=ticks, aspect=30, pad=0.02)
    else:
        lines.set_color(BLUE)
    axes.add_collection(lines)
    axes.autoscale_view()
    return []
