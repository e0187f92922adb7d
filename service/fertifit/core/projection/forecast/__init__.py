"""Future rates from a base or a history, before any assumption.

`history` puts the schedules on common ages, and `window` takes the recent ones. `level` and
`pattern` carry them forward from the state that `trend` filters, and `error` says how far such
forecasts have been off. `rate_forecast` assembles the result, `with_curves` does the same through a
fitted curve, and `backtest` tries either on the history's last years. `given` takes future rates
from the caller instead.
"""

from fertifit.core.projection.forecast.backtest import Backtest, backtest
from fertifit.core.projection.forecast.error import (
    SIDES,
    T_DEGREES_OF_FREEDOM,
    age_loadings,
    drifts,
    interval_factor,
    limited,
    limited_scales,
    limits_of,
    volatility,
    year_loadings,
)
from fertifit.core.projection.forecast.given import given_rates
from fertifit.core.projection.forecast.history import (
    History,
    effective_women,
    history_of,
    on_ages,
    recorded_years,
)
from fertifit.core.projection.forecast.level import SETTLED_YEARS
from fertifit.core.projection.forecast.rate_forecast import (
    ForecastError,
    RateForecast,
    check_history,
    extrapolated,
    future_rates,
    raw_base,
)
from fertifit.core.projection.forecast.window import WINDOW_YEARS, HistoryWindow
from fertifit.core.projection.forecast.with_curves import fit_each, graduated_base, parameter_trend

__all__ = [
    "SETTLED_YEARS",
    "SIDES",
    "T_DEGREES_OF_FREEDOM",
    "WINDOW_YEARS",
    "Backtest",
    "ForecastError",
    "History",
    "HistoryWindow",
    "RateForecast",
    "age_loadings",
    "backtest",
    "check_history",
    "drifts",
    "effective_women",
    "extrapolated",
    "fit_each",
    "future_rates",
    "given_rates",
    "graduated_base",
    "history_of",
    "interval_factor",
    "limited",
    "limited_scales",
    "limits_of",
    "on_ages",
    "parameter_trend",
    "raw_base",
    "recorded_years",
    "volatility",
    "year_loadings",
]
