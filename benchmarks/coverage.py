"""How often nominal 95% intervals cover the truth.

python -m benchmarks.coverage [runs]
"""

import sys
from collections import Counter
from typing import NamedTuple

import numpy as np

from fertifit.core.curves import CURVES
from fertifit.core.fitting import Resampling, curve_indicators, fit_schedules, make_spec
from fertifit.core.schedule import AgeGroups
from tests.support.simulated import FIVE_YEAR_GROUPS, SINGLE_AGES, draw, true_rates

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
DOUBTS = {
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
    spec = make_spec(CURVES[model], estimator, resampling=Resampling(replicates))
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
        np.mean([bool(found & DOUBTS) for found in codes]),
        Counter(code for found in codes for code in found),
    )


def report(title: str, coverage: Coverage) -> None:
    cells = "".join("       -" if np.isnan(share) else f"{share:8.1%}" for share in coverage[:-1])
    print(f"{title:52}{cells}", flush=True)


def heading(title: str) -> None:
    columns = ("params", "worst", "tfr", "mean", "rates", "warned")
    print(f"\n{title:52}{''.join(f'{column:>8}' for column in columns)}")


def main(runs: int = 1000) -> None:
    data = {True: "counts", False: "rates"}
    for replicates, title in ((200, "Bootstrap, the default"), (0, "Asymptotic")):
        heading(title)
        for model in TRUTHS:
            for counts in data:
                for women in (200, 2000, 50_000):
                    found = measure(model, women, counts, runs, replicates=replicates)
                    report(f"{model}, {data[counts]}, {women}", found)
    heading("Other estimators: hadwiger, counts")
    for estimator in ("poisson", "minimum_chi_square", "weighted_least_squares"):
        for women in (200, 2000, 50_000):
            report(
                f"{estimator}, {women}", measure("hadwiger", women, True, runs, estimator=estimator)
            )
    heading("Hard cases, 2,000 women an age")
    for counts in data:
        for title, model, options in (
            ("seven rows, four parameters", "peristera_kostaki_1", {"groups": FIVE_YEAR_GROUPS}),
            ("gamma with its origin on the bound", "gamma", {"truth": ("gamma", (1.8, 30, 1, 0))}),
            (
                "two bells on one hump",
                "peristera_kostaki_2",
                {"truth": ("hadwiger", TRUTHS["hadwiger"])},
            ),
        ):
            report(f"{title}, {data[counts]}", measure(model, 2000, counts, runs, **options))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
