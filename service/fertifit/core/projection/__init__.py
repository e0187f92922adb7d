"""Births in future years, and the completed fertility of unfinished cohorts."""

from fertifit.core.projection.backtest import Backtest, backtest
from fertifit.core.projection.birth_orders import covers_all_births, orders_notice
from fertifit.core.projection.births import COVERS, Projection, project
from fertifit.core.projection.cohort_table import CohortTable, from_cohorts, from_periods
from fertifit.core.projection.cohorts import (
    FALLBACK_CURVE,
    USUAL_LAST_AGE,
    Cohort,
    Method,
    complete,
    sum_of_orders,
)
from fertifit.core.projection.from_assumptions import Span, curves_from
from fertifit.core.projection.history import history_of
from fertifit.core.projection.outlook import RateForecast, extrapolated, history_doubts, raw_base
from fertifit.core.projection.reshape import summary
from fertifit.core.projection.ryder import translate
from fertifit.core.projection.targets import (
    RANGE,
    Path,
    Targets,
    overridden,
    read_assumptions,
    targets_for,
)
from fertifit.core.projection.with_curves import graduated_base, parameter_trend
from fertifit.core.projection.women import Women, read_women

__all__ = [
    "COVERS",
    "FALLBACK_CURVE",
    "RANGE",
    "USUAL_LAST_AGE",
    "Backtest",
    "Cohort",
    "CohortTable",
    "Method",
    "Path",
    "Projection",
    "RateForecast",
    "Span",
    "Targets",
    "Women",
    "backtest",
    "complete",
    "covers_all_births",
    "curves_from",
    "extrapolated",
    "from_cohorts",
    "from_periods",
    "graduated_base",
    "history_doubts",
    "history_of",
    "orders_notice",
    "overridden",
    "parameter_trend",
    "project",
    "raw_base",
    "read_assumptions",
    "read_women",
    "sum_of_orders",
    "summary",
    "targets_for",
    "translate",
]
