"""How often 95% intervals of `errors: sampling` cover, on schedules drawn from a known curve."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from fertifit.core.curves import CURVES
from fertifit.core.fitting import fit_schedules, make_spec
from fertifit.core.fitting.indicators import curve_indicators
from fertifit.core.inference import Resampling
from fertifit.core.schedule import AgeGroups
from tests.support.simulated import SINGLE_AGES, draw, true_rates

TRUTHS = {
    "hadwiger": (1.0, 3.6, 29.0),
    "hadwiger_shifted": (1.8, 2.4, 20.0, 8.0),
    "gamma": (1.8, 8.0, 2.0, 12.0),
    "beta": (1.8, 3.5, 5.5, 15.0, 50.0),
    "coale_trussell": (1.8, 16.0, 1.0, 1.5),
    "quadratic_spline": (0.13, 15.0, 28.0, 35.0),
    "peristera_kostaki_1": (0.13, 28.0, 6.5, 8.5),
    "peristera_kostaki_2": (0.09, 20.5, 3.0, 0.13, 32.0, 5.5),
}
INTERVAL_WARNINGS = {
    "parameter_at_bound",
    "parameter_near_bound",
    "rival_optimum",
    "components_not_identified",
    "few_degrees_of_freedom",
    "biased_by_small_counts",
}


class Coverage(NamedTuple):
    """Shares of the intervals given. Rates count where they are 5% of the peak or more."""

    parameters: float
    worst_parameter: float
    tfr: float
    mean_age: float
    rates: float
    warned: float
    """The share of fits that warn of their intervals."""
    codes: Counter


def measure(
    model: str,
    women: float,
    counts: bool,
    runs: int,
    *,
    replicates: int = 200,
    estimator: str = "least_squares",
    groups: AgeGroups = SINGLE_AGES,
    truth: tuple[str, tuple[float, ...]] | None = None,
) -> Coverage:
    true_model, true_parameters = truth or (model, TRUTHS[model])
    rates = true_rates(true_model, true_parameters, groups)
    spec = make_spec(CURVES[model], estimator, resampling=Resampling(replicates, errors="sampling"))
    fits = fit_schedules(spec, draw(rates, women, runs, counts, groups))
    parameters = np.array([true_parameters], dtype=float)
    indicators = curve_indicators(CURVES[true_model], groups, parameters, spec.extras)[0]

    def covered(estimates, values):
        given = np.isfinite(estimates.lower).sum(axis=0)
        inside = ((estimates.lower <= values) & (values <= estimates.upper)).sum(axis=0)
        return inside / np.where(given, given, np.nan)

    each = covered(fits.parameters, parameters) if true_model == model else np.array([np.nan])
    codes = [{notice.code.text for notice in notices} for notices in fits.notices]
    return Coverage(
        each.mean(),
        each[np.abs(each - 0.95).argmax()],
        *covered(fits.indicators, indicators)[:2],
        covered(fits.rows, rates)[rates >= 0.05 * rates.max()].mean(),
        np.mean([bool(found & INTERVAL_WARNINGS) for found in codes]),
        Counter(code for found in codes for code in found),
    )
