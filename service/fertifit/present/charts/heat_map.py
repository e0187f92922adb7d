"""One population's rates by age and year, as shades of colour: the Lexis surface."""

import numpy as np

from fertifit.core.errors import InputError
from fertifit.present.charts import canvas
from fertifit.present.charts.by_age import age_name, profile_of, rate_unit
from fertifit.present.charts.emphasis import highlighted
from fertifit.present.charts.frame import finish
from fertifit.present.charts.hover import texts_of, trace
from fertifit.present.charts.names import series_of, time_axis
from fertifit_schemas.chart import ChartRequest

MOST_COLUMNS = 1000


def heat_map(figure: canvas.Surface, request: ChartRequest) -> None:
    """A year or an age without a rate is left blank."""
    curves = request.curves or []
    if (time := time_axis(curves)) is None:
        raise InputError("A heat map needs several years or cohorts. Draw `curves`.", "/kind")
    name, picks = _one_series(series_of(curves, time), request)
    profiles = [profile_of(curves[n], n, request) for n in picks]
    times = np.array([getattr(curves[n], time) for n in picks])
    step = int(np.gcd.reduce(np.diff(times))) or 1
    if len(set(times.tolist())) < len(times) or np.ptp(times) > MOST_COLUMNS * step:
        detail = f"A heat map takes one schedule a {time}, and at most {MOST_COLUMNS:,}."
        raise InputError(f"{detail} Give each population a `label` of its own.", "/curves")
    youngest = min(profile.groups.ages[0] for profile in profiles)
    oldest = max(profile.groups.span.ages[-1] for profile in profiles)
    cells = np.full((oldest - youngest + 1, np.ptp(times) // step + 1), np.nan)
    along = "Year" if time == "year" else "Mothers' year of birth"
    axes = canvas.single_axes(figure, request, age_name(profiles[0].groups), along)
    for pick, when, (_, groups, _, values, _) in zip(picks, times, profiles, strict=True):
        cells[groups.single_years - youngest, (when - times[0]) // step] = groups.spread(values)
        ages = (f"{when}, age {groups.name(row)}" for row in range(len(groups)))
        x, y = np.full(len(groups), float(when)), np.array(groups.ages) + groups.width / 2
        trace(axes, name, x, y, texts_of(list(ages), values), [pick] * len(x), joined=False)
    extent = (times[0] - step / 2, times[-1] + step / 2, youngest, oldest + 1)
    shades = axes.imshow(
        cells, "YlGnBu", aspect="auto", interpolation="none", vmin=0, origin="lower", extent=extent
    )
    axes.grid(False)
    bar = axes.figure.colorbar(shades, ax=axes, label=rate_unit(request)[1], aspect=30, pad=0.02)
    bar.outline.set_visible(False)
    finish(figure, request, ": ".join(filter(None, [name, f"Fertility by age and {time}"])), [])


def _one_series(series: dict[str, list[int]], request: ChartRequest) -> tuple[str, list[int]]:
    names = list(series)
    places = list(highlighted(names, request)) or range(len(names))
    if len(places) > 1:
        detail = f"A heat map shows one population, and there are {len(places):,}."
        example = names[places[0]]
        raise InputError(f"{detail} Name one in `highlight`, such as '{example}'.", "/highlight")
    return names[places[0]], series[names[places[0]]]
