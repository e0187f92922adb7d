"""What to call a curve, and the series that it belongs to."""

from collections import defaultdict
from collections.abc import Sequence

from fertifit.core.curves import CURVES
from fertifit.data.keys import named, shared_parts, with_order
from fertifit.read import without_times
from fertifit_schemas.chart import ChartCurve, ChartRequest


def model_title(curve: ChartCurve) -> str:
    """The curve's title in the catalogue. Splits and smoothed areas have no model."""
    if curve.ratios:
        return "Adjusted rates"
    if curve.model is None:
        # A chart over time may come without rows. A split has no indicators.
        is_smoothed = curve.indicators or any(row.fitted is not None for row in curve.rows)
        return "Smoothed rates" if is_smoothed else "Single ages"
    return CURVES[curve.model].title if curve.model in CURVES else curve.model


def schedule_name(curve: ChartCurve) -> str | None:
    """The label, or else whatever tells the schedule from others."""
    keys = {"": curve.year, "cohort ": curve.cohort}
    known = [f"{word}{value}" for word, value in keys.items() if value is not None]
    name = curve.label or named(curve.keys) or ", ".join(known)
    return with_order(name, curve.birth_order) or None


def time_axis(curves: Sequence[ChartCurve]) -> str | None:
    """`year` or `cohort`, if every curve has one and they are not all the same."""
    for name in ("year", "cohort"):
        times = {getattr(curve, name) for curve in curves}
        if None not in times and len(times) > 1:
            return name
    return None


def series_names(curves: Sequence[ChartCurve], time: str) -> list[str]:
    """Each curve's name without its time, which the curves of one series then share."""
    names = without_times(_labels(curves), [getattr(curve, time) for curve in curves])
    return [with_order(name, c.birth_order) for c, name in zip(curves, names, strict=True)]


def _labels(curves: Sequence[ChartCurve]) -> list[str]:
    """The schedules' names, or their keys if those tell more of them apart."""
    labels = [schedule_name(curve) or "" for curve in curves]
    keys = [named(curve.keys) for curve in curves]
    times = [(curve.year, curve.cohort, curve.birth_order) for curve in curves]
    by_label, by_keys = (len(set(zip(each, times, strict=True))) for each in (labels, keys))
    return keys if by_keys > by_label else labels


def series_of(curves: Sequence[ChartCurve], time: str) -> dict[str, list[int]]:
    """By the name of each series, the places of its curves, in order of time."""
    series, nameless = defaultdict(list), _nameless(curves)
    for place, name in enumerate(series_names(curves, time)):
        series[name or nameless].append(place)
    return {
        name: sorted(places, key=lambda place: getattr(curves[place], time))
        for name, places in series.items()
    }


def shared_name(curves: Sequence[ChartCurve]) -> str:
    """What the names of all the curves have in common but for time, such as their country."""
    return shared_parts(series_names(curves, _time_of(curves)))


def is_named(request: ChartRequest) -> bool:
    """Whether its labels or keys tell more than the time."""
    if projection := request.projection:
        return bool(projection.label or projection.keys or projection.population_keys)
    if curves := request.curves:
        return any(series_names(curves, _time_of(curves)))
    return any(each.label for each in request.cohorts or ())


def _time_of(curves: Sequence[ChartCurve]) -> str:
    return time_axis(curves) or ("cohort" if curves[0].year is None else "year")


def shared_time(curves: Sequence[ChartCurve]) -> str:
    """Such as `, 2020`, to end a title with, if all the curves are of that year."""
    years = {curve.year for curve in curves}
    return f", {curves[0].year}" if len(years) == 1 and None not in years else ""


def names_of(curves: Sequence[ChartCurve]) -> list[str]:
    """What tells the curves apart: their schedules, or their models if they share one."""
    names = _labels(curves)
    if shared_time(curves) and len(set(names)) > 1:
        names = series_names(curves, "year")
    if len(set(names)) == 1 < len({curve.model for curve in curves}):
        return [model_title(curve) for curve in curves]
    nameless = _nameless(curves)
    return [name or nameless or f"Schedule {n}" for n, name in enumerate(names, 1)]


def _nameless(curves: Sequence[ChartCurve]) -> str:
    """Beside birth orders, a series without a name is their total."""
    return "All births" if any(curve.birth_order is not None for curve in curves) else ""
