"""Future rates as a base or a history gives them, before any assumption.

A base is held constant. A history is extrapolated as total fertility times shares, from
`level` and `pattern`, with the errors of `error`.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import TINY, Array
from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.core.projection import learned
from fertifit.core.projection.figures import summary
from fertifit.core.projection.forecast.error import error_scale, level_scales, volatility
from fertifit.core.projection.forecast.history import History, history_of
from fertifit.core.projection.forecast.level import approach, future_totals, present_level
from fertifit.core.projection.forecast.pattern import future_shares
from fertifit.core.projection.forecast.window import HistoryWindow
from fertifit.core.schedule import AgeGroups, Schedule
from fertifit.core.smoothing import NARROWEST_SPAN, say_if_short

# The constants below were set by judgement.

# Rates are held after this many years, by when the trends have all but died out.
LONGEST_HORIZON = 200
# The longest horizon at which benchmarks/projections.py scores the forecast.
TESTED_HORIZON = 30
# With fewer years than this, the slopes come mostly from their prior of 0.
SHORT_HISTORY = 5
# With fewer births a year, the sampling noise of ln TFR is over twice its usual yearly change.
FEW_BIRTHS = 300
# A relative change in total fertility within a year that is more likely a fault in the data.
SUDDEN = 0.2


class ForecastError(NamedTuple):
    """By year: the t scales of log errors, and the sampling variance of the starting level.

    `horizons` are the years since the history's last, and 0 within it. `level` is (2, years): the
    scales below the forecast and above it.
    """

    horizons: Array
    level: Array
    pattern: Array
    start_variance: Array


@dataclass(frozen=True)
class RateForecast:
    """Rates for each year of the projection.

    Attributes:
        groups: The age groups of the source, without gaps.
        singles: The rates as (years, single ages). Age groups have been split.
        origin: The year of the base, or the last of the history, if it is known.
        origin_rates: The rates of that year, as (single ages,).
        long_run: The total fertility that a base or a history leads to in the end.
        replicates: A bootstrap of the base, as multiples of its rates: (replicates, groups).
        error: The error of a forecast from a history.
        curve_mode: By year, the mode of a curve that was built from assumptions.
    """

    groups: AgeGroups
    singles: Array
    notices: tuple[Notice, ...] = ()
    origin: int | None = None
    origin_rates: Array | None = None
    long_run: float | None = None
    replicates: Array | None = None
    error: ForecastError | None = None
    curve_mode: Array | None = None

    def towards(self, long_run: float, horizons: Array) -> "RateForecast":
        """The same course at first, and in the end another long-run total."""
        assert self.long_run is not None
        factors = (long_run / self.long_run) ** approach(horizons.clip(0))
        return replace(self, singles=self.singles * factors[:, None], long_run=long_run)

    @property
    def at_origin(self) -> dict[str, float]:
        """The summary figures of `origin_rates`, from which assumptions set out."""
        if self.origin_rates is None:
            return {}
        figures = summary(self.groups, self.groups.row_means(self.origin_rates))
        return {name: float(value) for name, value in figures.items()}


def held(
    base: Schedule, groups: AgeGroups, singles: Array, years: Array, origin: int | None
) -> RateForecast:
    """The single-age rates that were made of a base, in every year."""
    if not singles.any():
        raise InputError("All rates are 0, so there is nothing to project.", "/base/rows")
    lines = np.tile(singles, (len(years), 1))
    notices = check_age_range(groups, groups.row_means(singles), base.open_ends)
    return RateForecast(groups, lines, notices, origin, singles, float(singles.sum()))


def raw_base(
    base: Schedule, years: Array, origin: int | None, replicates: int, seed: int
) -> RateForecast:
    """The base's own rows. Replicates redraw them, if their noise is known."""
    filled = history_of({0: base})
    given = np.isin(filled.groups.ages, base.groups.ages)
    forecast = held(base, filled.groups, filled.singles[0], years, origin)
    forecast = replace(forecast, notices=filled.notices + forecast.notices)
    if base.effective_exposure is None or replicates < 2:
        return forecast
    ratios = np.ones((replicates, len(given)))
    ratios[:, given] = _redrawn(base, replicates, np.random.default_rng(seed))
    return replace(forecast, replicates=ratios)


def _redrawn(base: Schedule, replicates: int, generator: np.random.Generator) -> Array:
    """Multiples of the base's rates, as (replicates, rows).

    Counted births are Poisson. A survey's rate is gamma, which has the rate as its mean and the
    standard error as its deviation, and is never negative.
    """
    size = (replicates, len(base.rates))
    if (errors := base.standard_errors) is not None:
        shape = np.divide(base.rates, errors, out=np.ones(size[1]), where=base.rates > 0) ** 2
        return np.asarray(generator.gamma(shape, size=size) / shape)
    assert base.exposure is not None
    births = np.minimum(base.rates * base.exposure, 1e15)
    return np.asarray(generator.poisson(births, size) / np.where(births > 0, births, 1))


def check_age_range(
    groups: AgeGroups, rates: Array, open_ends: tuple[bool, bool]
) -> tuple[Notice, ...]:
    """A notice if the rates start after 15 or stop before 44, above a tenth of their peak."""
    first, last = groups.span.ages[0], groups.span.ages[-1]
    is_short = np.array([first > NARROWEST_SPAN[0], last < NARROWEST_SPAN[-1]])
    if not (is_short & ~np.array(open_ends) & (rates[[0, -1]] > 0.1 * rates.max())).any():
        return ()
    message = (
        f"The rates cover only ages {first}-{last} and stop in the midst of childbearing, so "
        "births at other ages are missing from the answer. Supply all ages."
    )
    return (Notice(Code.AGES_CUT_SHORT, message),)


def future_rates(history: History, horizons: Array) -> Array:
    """Rates as (horizons, single ages), for whole years from 1 after the last one observed."""
    window, horizons = HistoryWindow.of(history), np.minimum(horizons, LONGEST_HORIZON)
    if len(history.years) == 1 or not np.nansum(window.rates):
        return np.tile(history.singles[-1], (len(horizons), 1))
    totals = future_totals(window, horizons, learned.LEVEL)
    return totals[:, None] * future_shares(window, horizons, learned.PATTERN)


def extrapolated(history: History, years: Array) -> RateForecast:
    """Damped trends after the history's last year, and the history itself up to it."""
    window, origin = HistoryWindow.of(history), int(history.years[-1])
    if not np.nansum(window.rates):
        raise InputError("All recent rates are 0, so there is nothing to project.", "/history")
    horizons = np.maximum(years - origin, 0)
    ahead, singles = horizons > 0, history.at(years)
    future = future_rates(history, np.append(horizons[ahead], LONGEST_HORIZON))
    singles[ahead], long_run = future[:-1], float(future[-1].sum())
    error = ForecastError(
        horizons,
        level_scales(window, horizons, learned.LEVEL_ERROR, learned.DRIFT),
        error_scale(horizons, volatility(window), learned.PATTERN_ERROR),
        np.where(ahead, present_level(window).level_variance, _survey_variance(history, years)),
    )
    notices = [*history.notices, *check_history(history)]
    if horizons.max() > TESTED_HORIZON:
        message = (
            f"The projection runs {horizons.max():.0f} years past the history, and the method "
            f"and its intervals were tested up to {TESTED_HORIZON}. Treat later years as a "
            "scenario, and set their level with `long_run_tfr` or `assumptions`."
        )
        notices.append(Notice(Code.LONG_HORIZON, message))
    return RateForecast(
        history.groups, singles, tuple(notices), origin, history.singles[-1], long_run, error=error
    )


def _survey_variance(history: History, years: Array) -> Array:
    """The sampling variance of ln TFR within the history: 1 / births for a survey, 0 for counts."""
    dispersion = history.survey_dispersion(years)
    # As if there were at least one birth.
    return np.asarray(dispersion / np.maximum(history.at(years).sum(axis=1), dispersion + TINY))


def check_history(history: History) -> list[Notice]:
    """Notices on a history that is cut in age, short, noisy, or broken in its last year."""
    notices = list(check_age_range(history.groups, history.rates.mean(axis=0), history.open_ends))
    if (span := history.years[-1] - history.years[0] + 1) < SHORT_HISTORY:
        message = (
            f"The history spans {span} year{'s' * int(span > 1)}, which says little or nothing of "
            f"a trend. Give {SHORT_HISTORY} years or more."
        )
        notices.append(Notice(Code.SHORT_HISTORY, message))
    if HistoryWindow.of(history).births[-1] < FEW_BIRTHS:
        message = (
            "The rates are as uneven as those of a few hundred births a year or fewer, so trends "
            "were given less weight and the forecast starts from an average of several years. "
            "Consider using a larger area's age pattern, with your own `tfr`."
        )
        notices.append(Notice(Code.NOISY_HISTORY, message))
    short = say_if_short(history.years, history.singles.sum(axis=1)[None], history.women[None])
    return notices + (short or _sudden_change(history))


def _sudden_change(history: History) -> list[Notice]:
    """A faulty last year would set the level of the whole forecast."""
    if len(history.years) < 2:
        return []
    before, last = history.singles[-2:].sum(axis=1)
    # Four standard errors of the difference, so that a small area's noise does not count.
    chance = 4 * np.sqrt((before + last) / history.women[-1])
    if abs(last - before) <= SUDDEN * np.sqrt(np.diff(history.years)[-1]) * before + chance:
        return []
    message = (
        f"Total fertility goes from {before:.3g} to {last:.3g} in {history.years[-1]}, and the "
        "forecast starts from there. Check that year, and leave it out if it is wrong."
    )
    return [Notice(Code.SUDDEN_CHANGE, message)]
