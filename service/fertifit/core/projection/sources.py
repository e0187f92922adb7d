"""Where a projection's rates come from: a base, a history, or assumptions alone."""

from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.errors import InputError, located_at
from fertifit.core.fitting import FitSpec
from fertifit.core.inference import Resampling
from fertifit.core.notices import Code, Notice
from fertifit.core.projection.birth_orders import (
    Series,
    SeriesByOrder,
    all_births,
    covers_all_births,
)
from fertifit.core.projection.figures import summary
from fertifit.core.projection.forecast import (
    Backtest,
    History,
    RateForecast,
    backtest,
    extrapolated,
    graduated_base,
    history_of,
    parameter_trend,
    raw_base,
    recorded_years,
)
from fertifit.core.projection.women import Population, Women, read_women
from fertifit.core.schedule import ROUTINE_SHARE, AgeDefinition, Schedule, age_ranges


class Observed(NamedTuple):
    """The years of a history, with their figures. Births are NaN where no women were counted."""

    years: Indices
    tfr: Array
    mean_age: Array
    births: Array


class Source(NamedTuple):
    """What all the scenarios of a request share: the women, and the rates before any assumption.

    Attributes:
        forecast: None with assumptions alone, where each scenario builds or gives its own rates.
        first: The place of the first year to report. Any before it only age the women.
    """

    name: Literal["base", "history", "assumptions"]
    women: Women
    age_definition: AgeDefinition
    forecast: RateForecast | None = None
    notices: tuple[Notice, ...] = ()
    backtest: Backtest | None = None
    observed: Observed | None = None
    first: int = 0


def from_base(
    population: Population,
    base: Schedule,
    origin: int | None,
    spec: FitSpec | None,
    resampling: Resampling,
    since: int | None,
) -> Source:
    """One schedule, of the year `origin`, held constant; graduated first if there is a `spec`.

    No year before `since` is reported. That is the base's first year, if it spans several.
    """
    definition = base.groups.age_definition
    women = read_women(population, definition, None if origin is None else origin + 1)
    first, notices = _years_before(women, since)
    if spec:
        forecast = graduated_base(base, spec, women.years, origin, resampling)
    else:
        forecast = raw_base(base, women.years, origin, resampling.replicates, resampling.seed)
    notices += base.notices + forecast.notices
    return Source("base", women, definition, forecast, tuple(notices), first=first)


def _years_before(women: Women, year: int | None) -> tuple[int, list[Notice]]:
    """How many years of the women come before that of a base, whose rates say nothing of them."""
    if year is None or not (before := women.years[women.years < year].astype(int).tolist()):
        return 0, []
    if len(before) == len(women.years):
        raise InputError(
            f"The base is of {year}, and the women end in {before[-1]}. Give later women, a later "
            "`last_year`, or the rates of those years.",
            "/base/year",
            "/population",
        )
    message = (
        f"The base is of {year}, so no births are given for {age_ranges(before)}. For those, give "
        "their own rates as a `history`."
    )
    return len(before), [Notice(Code.YEARS_BEFORE_BASE, message)]


def from_history(
    population: Population,
    series: SeriesByOrder,
    spec: FitSpec | None,
    held_out: int | None,
    confidence: float,
) -> Source:
    """A history extrapolated; by the trend of a curve's parameters if there is a `spec`.

    With `held_out`, the same method is backtested on that many of the history's last years. With a
    last year to reach, the projection is reported from the end of the history.
    """
    with located_at("/history"):
        schedules, notices = all_births(series)
    schedules, of_zeros = recorded_years(schedules)
    notices += of_zeros
    history = history_of(schedules, one_order=not covers_all_births(list(series)))
    definition, origin = history.groups.age_definition, int(history.years[-1])
    if population.ageing and population.ageing.last_year <= origin:
        raise InputError(f"The history runs to {origin}. Give a later year.", "/last_year")
    women = read_women(population.with_past(schedules), definition, origin + 1)
    forecaster = partial(parameter_trend, schedules, spec) if spec else extrapolated
    forecast = forecaster(history, women.years)
    notices += forecast.notices
    within = int((women.years <= origin).sum())
    if within and not population.ageing:
        message = (
            f"Years up to {origin} are not forecasts: they take the history's rates, or those of "
            "its nearest years. Drop them from `population`, or give `last_year`, if that was not "
            "meant."
        )
        notices.append(Notice(Code.YEARS_WITHIN_HISTORY, message))
    tested = None
    if held_out is not None:
        tested = backtest(schedules, history.one_order, held_out, forecaster, confidence)
        notices += tested.notices
    observed, first = _observed(schedules, history, women), within if population.ageing else 0
    return Source("history", women, definition, forecast, tuple(notices), tested, observed, first)


def from_assumptions(
    population: Population, first_year: int | None, definition: AgeDefinition | None
) -> Source:
    """The women alone. Unless future rates have a `definition` of age, the women's is taken."""
    definition = definition or population.age_definition or "completed"
    return Source("assumptions", read_women(population, definition, first_year), definition)


def _observed(schedules: Series, history: History, women: Women) -> Observed:
    """Births are the history's own, or else its rates times the women counted in that year."""
    counted_at = women.daughters.counted_at if women.daughters else np.inf
    lived = np.nan_to_num(women.exposure[:, history.groups.single_years])
    counted = {t: line for t, line in zip(women.years, lived, strict=True) if t <= counted_at}
    births = np.full(len(history.years), np.nan)
    for place, year in enumerate(history.years):
        # Births at some of the ages are not those of the year.
        own = np.isin(history.groups.single_years, schedules[year].groups.single_years)
        is_whole = (
            history.singles[place, ~own].sum() <= ROUTINE_SHARE * history.singles[place].sum()
        )
        if (exposure := schedules[year].exposure) is not None and is_whole:
            births[place] = exposure @ schedules[year].rates
        elif year in counted:
            births[place] = counted[year] @ history.singles[place]
    figures = summary(history.groups, history.rates)
    return Observed(history.years, figures["tfr"], figures["mean_age"], births)
