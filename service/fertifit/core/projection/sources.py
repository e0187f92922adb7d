"""Where a projection's rates come from: a base, a history, or assumptions alone."""

from collections.abc import Sequence
from functools import partial
from typing import Literal, NamedTuple

from fertifit.core.errors import located_at
from fertifit.core.fitting import FitSpec
from fertifit.core.inference import Resampling
from fertifit.core.notices import Notice
from fertifit.core.projection.birth_orders import SeriesByOrder, all_births, covers_all_births
from fertifit.core.projection.forecast import (
    Backtest,
    RateForecast,
    backtest,
    extrapolated,
    graduated_base,
    history_of,
    parameter_trend,
    raw_base,
)
from fertifit.core.projection.women import GivenWomen, PopulationDate, Women, read_women
from fertifit.core.schedule import AgeDefinition, Schedule


class Population(NamedTuple):
    """The women as the caller gave them. `age_definition` is None if it was not stated."""

    rows: Sequence[GivenWomen]
    date: PopulationDate
    age_definition: AgeDefinition | None

    def women(self, wanted: AgeDefinition) -> Women:
        """Their woman-years under the age definition of the rates."""
        return read_women(self.rows, self.date, self.age_definition, wanted)


class Source(NamedTuple):
    """What all the scenarios of a request share: the women, and the rates before any assumption.

    `forecast` is None with assumptions alone, where each scenario builds its own curves.
    """

    name: Literal["base", "history", "assumptions"]
    women: Women
    age_definition: AgeDefinition
    forecast: RateForecast | None = None
    notices: tuple[Notice, ...] = ()
    backtest: Backtest | None = None


def from_base(
    population: Population,
    base: Schedule,
    origin: int | None,
    spec: FitSpec | None,
    resampling: Resampling,
) -> Source:
    """One schedule, of the year `origin`, held constant; graduated first if there is a `spec`."""
    definition = base.groups.age_definition
    women = population.women(definition)
    if spec:
        forecast = graduated_base(base, spec, women.years, origin, resampling)
    else:
        forecast = raw_base(base, women.years, origin, resampling.replicates, resampling.seed)
    return Source("base", women, definition, forecast, base.notices + forecast.notices)


def from_history(
    population: Population,
    series: SeriesByOrder,
    spec: FitSpec | None,
    held_out: int | None,
    confidence: float,
) -> Source:
    """A history extrapolated; by the trend of a curve's parameters if there is a `spec`.

    With `held_out`, the same method is backtested on that many of the history's last years.
    """
    with located_at("/history"):
        schedules, notices = all_births(series)
    history = history_of(schedules, one_order=not covers_all_births(list(series)))
    definition = history.groups.age_definition
    women = population.women(definition)
    forecaster = partial(parameter_trend, schedules, spec) if spec else extrapolated
    forecast = forecaster(history, women.years)
    notices += forecast.notices
    tested = None
    if held_out is not None:
        tested = backtest(schedules, history.one_order, held_out, forecaster, confidence)
        notices += tested.notices
    return Source("history", women, definition, forecast, tuple(notices), tested)


def from_assumptions(population: Population) -> Source:
    """The women alone, whose age definition the assumed curves then take."""
    definition = population.age_definition or "completed"
    return Source("assumptions", population.women(definition), definition)
