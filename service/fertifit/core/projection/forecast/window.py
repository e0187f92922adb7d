"""The recent years of a history, from which `level` and `pattern` set out.

Shapes: rates are (years, ..., ages), and forecasts are (horizons, ...) or (horizons, ..., ages).
The middle axes hold many populations at once, which is how the constants are tuned.
"""

from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import TINY, Array
from fertifit.core.projection.forecast.history import History
from fertifit.core.projection.forecast.trend import Dynamics, filter_trend

# The constants below were set by judgement; no script tunes them.

# The last year and the 25 before it. Earlier years say little of the present trend.
WINDOW_YEARS = 26
# For the mean age, in years. Its sampling variance is a typical variance of age over the births.
MEAN_AGE_DYNAMICS = Dynamics(slope_sd=0.1, persistence=0.95, level_shock_sd=0.08)
TYPICAL_AGE_VARIANCE = 30
# The rise in mean age, in years a year, at which postponement reaches tanh(1) = 0.76.
POSTPONING = 0.03
# Below the first total a population is past its fertility transition; above the second, within it.
LOW_FERTILITY, HIGH_FERTILITY = 1.8, 3.0


class Timing(NamedTuple):
    """The filtered mean age, with two weights from 0 to 1.

    `is_low` says how far the population is past its fertility transition, and `postponement` how
    clearly it is also postponing its births.
    """

    mean_age: Array
    is_low: Array
    postponement: Array


class HistoryWindow(NamedTuple):
    """The last `WINDOW_YEARS` calendar years of a history, NaN in years without data.

    Rates are (years, ..., ages), at the exact `ages`, and effective women are (years, ...).
    """

    ages: Array
    rates: Array
    women: Array
    one_order: bool = False

    @staticmethod
    def of(history: History) -> "HistoryWindow":
        """The window that ends in the history's last year."""
        rates, women = (
            history.yearly(table, WINDOW_YEARS) for table in (history.singles, history.women)
        )
        return HistoryWindow(history.groups.midpoints, rates, women, history.one_order)

    @property
    def births(self) -> Array:
        """Each year's births, whose inverse is the sampling variance of ln TFR.

        They are expected, not observed, so that a year without births has a finite variance.
        """
        usual = np.nanmean(self.rates.sum(axis=-1), axis=0)
        return np.asarray(self.women * usual + 0.5)

    @property
    def log_totals(self) -> Array:
        """ln TFR. A year without births counts as half a birth, and at least 5% of the mean."""
        totals = self.rates.sum(axis=-1)
        usual = np.nanmean(totals, axis=0)
        empty = usual * np.maximum(0.5 / self.births, 0.05)
        return np.asarray(np.log(np.where(totals == 0, empty, totals) + TINY))

    @property
    def shares(self) -> Array:
        """Each age's share of its year's total; NaN in a year without births."""
        totals = self.rates.sum(axis=-1, keepdims=True)
        return np.asarray(self.rates / np.where(totals > 0, totals, np.nan))

    @property
    def timing(self) -> Timing:
        """Postponement is tanh(rise in mean age / `POSTPONING`) at low fertility, and 0 at high.

        So a history that stands still has none. A single birth order is given none either, since
        the levels and patterns that postponement leads to are those of all births.
        """
        trend = filter_trend(
            self.shares @ self.ages, TYPICAL_AGE_VARIANCE / self.births, MEAN_AGE_DYNAMICS
        )
        rising = np.tanh(np.maximum(trend.slope, 0) / POSTPONING)
        is_low = np.interp(self.log_totals[-1], np.log([LOW_FERTILITY, HIGH_FERTILITY]), [1, 0])
        is_low = np.asarray(is_low * (not self.one_order))
        return Timing(trend.level, is_low, rising * is_low)
