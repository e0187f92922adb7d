"""Births in future years, from women and their rates.

`sources` reads the `women`, and has `forecast` carry a base or a history forward. `scenarios` turns
what each has `assumed` into the yearly targets of `assumptions`. `births` moves the rates to those
targets and multiplies them by the women, and `uncertainty` bounds the result. `regions` shares it
out, `periods` joins its years, and `parameters` takes and gives it as a curve.
"""

from fertifit.core.projection.assumed import ProjectionOptions, Scenario, paths_under
from fertifit.core.projection.assumptions import Path, Span
from fertifit.core.projection.birth_orders import Series, SeriesByOrder, all_births, orders_notice
from fertifit.core.projection.births import Projection, births_by_group, births_by_sex
from fertifit.core.projection.figures import summary
from fertifit.core.projection.forecast import (
    WINDOW_YEARS,
    Backtest,
    History,
    HistoryWindow,
    check_history,
    drifts,
    effective_women,
    fit_each,
    future_rates,
    history_of,
    interval_factor,
    limits_of,
    recorded_years,
    volatility,
)
from fertifit.core.projection.periods import periods_of
from fertifit.core.projection.regions import (
    Followers,
    Histories,
    Own,
    Region,
    RegionalAgeing,
    histories_of,
    histories_under,
    records_in,
    summed_population,
    weights_of,
    with_last_women,
    women_left,
)
from fertifit.core.projection.scenarios import ProjectedScenario, Projections, project_scenarios
from fertifit.core.projection.sources import (
    Observed,
    Source,
    from_assumptions,
    from_base,
    from_history,
)
from fertifit.core.projection.uncertainty import Trajectories, trajectories_of
from fertifit.core.projection.women import (
    NEGLIGIBLE_SHARE,
    Ageing,
    GivenWomen,
    Population,
    Women,
    read_women,
)

__all__ = [
    "NEGLIGIBLE_SHARE",
    "WINDOW_YEARS",
    "Ageing",
    "Backtest",
    "Followers",
    "GivenWomen",
    "Histories",
    "History",
    "HistoryWindow",
    "Observed",
    "Own",
    "Path",
    "Population",
    "ProjectedScenario",
    "Projection",
    "ProjectionOptions",
    "Projections",
    "Region",
    "RegionalAgeing",
    "Scenario",
    "Series",
    "SeriesByOrder",
    "Source",
    "Span",
    "Trajectories",
    "Women",
    "all_births",
    "births_by_group",
    "births_by_sex",
    "check_history",
    "drifts",
    "effective_women",
    "fit_each",
    "from_assumptions",
    "from_base",
    "from_history",
    "future_rates",
    "histories_of",
    "histories_under",
    "history_of",
    "interval_factor",
    "limits_of",
    "orders_notice",
    "paths_under",
    "periods_of",
    "project_scenarios",
    "read_women",
    "recorded_years",
    "records_in",
    "summary",
    "summed_population",
    "trajectories_of",
    "volatility",
    "weights_of",
    "with_last_women",
    "women_left",
]
