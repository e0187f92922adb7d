"""Future rates from a base or a history, before any assumption.

`history` puts the schedules on common ages. `extrapolation` carries their level and age pattern
forward from the state that `trend` filters, and `error` says how far such forecasts have been off.
`rate_forecast` assembles the result, `with_curves` does the same through a fitted curve, and
`backtest` tries either on the history's last years.
"""

from fertifit.core.projection.forecast.backtest import Backtest, backtest
from fertifit.core.projection.forecast.error import interval_factor, pattern_leverage, volatility
from fertifit.core.projection.forecast.extrapolation import WINDOW_YEARS, HistoryWindow
from fertifit.core.projection.forecast.history import (
    History,
    common_groups,
    effective_women,
    history_of,
)
from fertifit.core.projection.forecast.rate_forecast import (
    ForecastError,
    RateForecast,
    check_history,
    extrapolated,
    future_rates,
    raw_base,
)
from fertifit.core.projection.forecast.with_curves import fit_each, graduated_base, parameter_trend

__all__ = [
    "WINDOW_YEARS",
    "Backtest",
    "ForecastError",
    "History",
    "HistoryWindow",
    "RateForecast",
    "backtest",
    "check_history",
    "common_groups",
    "effective_women",
    "extrapolated",
    "fit_each",
    "future_rates",
    "graduated_base",
    "history_of",
    "interval_factor",
    "parameter_trend",
    "pattern_leverage",
    "raw_base",
    "volatility",
]
