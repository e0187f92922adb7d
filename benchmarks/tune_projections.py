"""Rebuild the learned.py of core/projection and of core/cohorts.

Usage: python -m benchmarks.tune_projections [CONSTANT ...]

Constants that are not named keep their values. With none named, all are tuned.
"""

import subprocess
import sys
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import optimize, stats

from fertifit.core.cohorts import completion
from fertifit.core.cohorts import learned as learned_for_cohorts
from fertifit.core.cohorts.table import from_periods
from fertifit.core.curves import CURVES
from fertifit.core.projection import (
    WINDOW_YEARS,
    History,
    HistoryWindow,
    fit_each,
    history_of,
    learned,
    summary,
    volatility,
)
from fertifit.core.projection.constants import ErrorConstants, LevelConstants, PatternConstants
from fertifit.core.projection.forecast.error import (
    T_DEGREES_OF_FREEDOM,
    error_scale,
    pattern_leverage,
)
from fertifit.core.projection.forecast.extrapolation import future_shares, future_totals
from fertifit.core.projection.forecast.history import women_implied
from fertifit.core.schedule import AgeGroups, Schedule, build_schedule
from fertifit_schemas.common import Row
from tests.support.projection_countries import national, world

FIRST_ORIGIN = 1970
# A cohort takes decades to finish, so its errors need a longer record for as many episodes.
FIRST_COHORT_ORIGIN = 1955
T_95 = stats.t.ppf(0.975, T_DEGREES_OF_FREEDOM)
HORIZONS = np.array([1, 2, 3, 5, 10, 15, 20, 30])
HEADER = '''"""Learned constants. `python -m benchmarks.tune_projections` writes this file.

Sources: the Human Fertility Database (Max Planck Institute for Demographic Research and Vienna
Institute of Demography; CC BY 4.0) and the United Nations' World Population Prospects 2024
(CC BY 3.0 IGO). Only the tuning countries of tests/support/projection_countries.py were used.
"""

'''
IMPORTS = (
    "from fertifit.core.projection.constants import "
    "ErrorConstants, LevelConstants, PatternConstants\n\n"
)
OF_COHORTS = ("COHORT_ERROR", "CURVE_ERROR")
# (lowest, start, highest). The limits on damping keep a forecast plausible for 50 years.
LEVEL_SEARCH = LevelConstants(
    level_shock_sd=(0.002, 0.005, 0.05),
    gain=(0.5, 1.0, 1.5),
    cap=(0.01, 0.05, 0.08),
    damping=(0.5, 0.6, 0.9),
    transition_gain=(0.5, 1.3, 2.0),
    transition_cap=(0.01, 0.03, 0.05),
    transition_damping=(0.9, 0.97, 0.985),
    pull=(0.0, 0.03, 0.05),
    norm=(1.5, 1.75, 2.0),
)
PATTERN_SEARCH = PatternConstants(
    slope_sd=(0.005, 0.02, 0.06),
    level_shock_sd=(0.005, 0.01, 0.05),
    bandwidth=(0.7, 1.2, 4.0),
    gain=(0.3, 0.9, 1.6),
    cap=(0.03, 0.1, 0.15),
    damping=(0.8, 0.91, 0.94),
    ageing=(0.0, 0.3, 1.0),
    pull=(0.0, 0.025, 0.06),
    late_mean=(29.0, 31.0, 32.5),
    late_sd=(4.5, 5.5, 6.5),
)
ERROR_SEARCH = ErrorConstants((0.001, 0.02, 0.2), (0.1, 0.9, 1.5), (5, 30, 60), (0, 0.3, 1))


class Cases(NamedTuple):
    """Many origins at once. `later` is (horizons, origins, ages), NaN past the data."""

    groups: AgeGroups
    window: HistoryWindow
    later: np.ndarray
    names: list[tuple[str, int]]


def whole_history(series: dict[int, list[dict]]) -> History:
    return history_of({y: build_schedule([Row(**r) for r in rows]) for y, rows in series.items()})


def up_to(history: History, origin: int) -> History:
    seen = (history.years <= origin) & (history.years > origin - WINDOW_YEARS)
    women = women_implied(history.years[seen], history.groups, history.rates[seen])
    years = history.years[seen]
    return replace(history, years=years, singles=history.singles[seen], women=women + 0.0 * years)


def cases_of(histories: dict[str, History]) -> Cases:
    windows, later, names = [], [], []
    for name, history in histories.items():
        lines = dict(zip(history.years, history.singles, strict=True))
        for origin in history.years[3:-1]:
            if origin >= FIRST_ORIGIN:
                windows.append(HistoryWindow.of(up_to(history, origin)))
                later.append([lines.get(origin + h, np.nan * lines[origin]) for h in HORIZONS])
                names.append((name, origin))
    rates, women = (np.stack([window[part] for window in windows], axis=1) for part in (1, 2))
    return Cases(
        history.groups, HistoryWindow(windows[0].ages, rates, women), np.stack(later, axis=1), names
    )


def minimised(loss, search):
    """The constants, to three digits, that minimise `loss` within the limits of `search`."""
    low, start, high = np.array(search, dtype=float).T

    def constants(place):
        return type(search)(*(low + place * (high - low)).tolist())

    found = optimize.minimize(
        lambda place: loss(constants(place)),
        (start - low) / np.maximum(high - low, 1e-12),
        method="L-BFGS-B",
        bounds=[(0, 1)] * len(low),
        options={"maxfun": 250, "eps": 1e-4},
    )
    best = type(search)(*(rounded(value) for value in constants(found.x)))
    print(f"{found.fun:.4f} {best}", flush=True)
    return best


def rounded(value) -> float:
    return float(f"{value:.3g}")


def against_frozen(errors, frozen) -> float:
    """The mean, over the horizons that have data, of the ratio of mean errors."""
    known = ~np.isnan(frozen).all(axis=1)
    return float(np.mean(np.nansum(errors, axis=1)[known] / np.nansum(frozen, axis=1)[known]))


def level_errors(cases: Cases, constants: LevelConstants):
    totals = future_totals(cases.window, HORIZONS[-1], constants)[0][HORIZONS - 1]
    return np.log(totals / cases.later.sum(axis=-1))


def level_loss(all_cases: list[Cases], constants: LevelConstants) -> float:
    ratios = []
    for cases in all_cases:
        frozen = np.abs(cases.window.log_totals[-1] - np.log(cases.later.sum(axis=-1)))[:-2]
        errors, low = np.abs(level_errors(cases, constants))[:-2], cases.window.log_totals[-1] < 0.8
        populations = (low, ~low) if low.mean() < 0.5 else (slice(None),)
        ratios += [against_frozen(errors[:, group], frozen[:, group]) for group in populations]
    return float(np.mean(ratios))


def pattern_loss(all_cases: list[Cases], constants: PatternConstants) -> float:
    ratios, scored = [], slice(2, -1)
    for cases in all_cases:
        later = cases.later[scored] / cases.later[scored].sum(axis=-1, keepdims=True)
        forecasts = (
            future_shares(cases.window, HORIZONS[scored], constants),
            cases.window.shares[-1],
        )
        errors = (np.abs(cases.groups.row_means(f - later)).sum(axis=-1) for f in forecasts)
        ratios.append(against_frozen(*errors))
    return float(np.mean(ratios))


def error_constants(errors, scale_of, noise=0.0) -> ErrorConstants:
    """By maximum likelihood, then scaled so that the 95% intervals cover 95% of these errors."""

    def scales(constants):
        # 0.64 is (1.96 / T_95)²: sampling noise gets the normal quantile.
        return np.sqrt(scale_of(constants) ** 2 + 0.64 * noise)

    best = minimised(
        lambda c: -np.nanmean(stats.t.logpdf(errors, T_DEGREES_OF_FREEDOM, scale=scales(c))),
        ERROR_SEARCH,
    )

    def excess(first_year):
        sizes = np.abs(errors) / scales(best._replace(first_year=first_year))
        return np.nanquantile(sizes, 0.95) - T_95

    return best._replace(first_year=rounded(optimize.brentq(excess, 1e-5, 1)))


def level_error(cases: Cases) -> ErrorConstants:
    relative_volatility, noise = volatility(cases.window), 2 / cases.window.births[-1]
    errors = level_errors(cases, learned.LEVEL)
    return error_constants(errors, lambda c: error_scale(HORIZONS, relative_volatility, c), noise)


def pattern_error(cases: Cases) -> ErrorConstants:
    """From the error in births when total fertility is known."""
    counted = national(tuned=True, name="national_births_exposure")
    women = np.full_like(cases.later, np.nan)
    for place, (name, origin) in enumerate(cases.names):
        for step, horizon in enumerate(HORIZONS):
            if rows := counted.get(name, {}).get(origin + horizon):
                women[step, place] = [row["exposure"] for row in rows]
    shares = future_shares(cases.window, HORIZONS, learned.PATTERN)
    later = cases.later / cases.later.sum(axis=-1, keepdims=True)
    errors = np.log((shares * women).sum(axis=-1) / (later * women).sum(axis=-1))
    errors /= pattern_leverage(cases.window.ages, shares, women, mean_is_assumed=False)
    relative_volatility = volatility(cases.window)
    return error_constants(errors, lambda c: error_scale(HORIZONS, relative_volatility, c))


def cohort_error(histories: dict[str, History], method: str) -> tuple[float, ...]:
    """The t scale, at each age, of the error in what cohorts had left to bear.

    The 95% intervals are made to cover 99% here. Neighbouring cohorts err together, so nine
    countries hold few independent errors, and intervals set to 95% on them fell short elsewhere.
    """
    found = defaultdict(list)
    for history in histories.values():
        truth = from_periods(history)
        for origin in history.years[5:][history.years[5:] >= FIRST_COHORT_ORIGIN]:
            table = from_periods(up_to(history, origin))
            rates = completion.by_period_trend(table, method).rates
            widening = completion.trend_error(
                table, rates, np.ones(len(completion.TREND_ERROR_AGES))
            )
            for age in completion.TREND_ERROR_AGES:
                ages = truth.ages.single_years
                to_come = (ages > age) & (ages < (45 if age < 40 else 50))
                place = origin - age - table.cohorts[0]
                actual = truth.rates[origin - age - truth.cohorts[0], to_come].sum()
                forecast = rates[place, to_come].sum()
                if actual > 0 and forecast > 0:
                    noise = 2 / (table.recent.women[-1] * forecast + 1)
                    beyond_noise = max(np.log(forecast / actual) ** 2 - 1.96**2 * noise, 0)
                    found[age].append(np.sqrt(beyond_noise) / widening[place])
    scales = np.array([np.quantile(sizes, 0.99) / T_95 for _, sizes in sorted(found.items())])
    # Up to age 40, the scale may not rise with the last age observed.
    scales[:-1] = np.maximum.accumulate(scales[-2::-1])[::-1]
    return tuple(map(rounded, scales))


def curve_errors(histories: dict[str, History]) -> dict[str, tuple[float, ...]]:
    """The t scale at which 95% intervals cover 95% of finished cohorts, cut at each age."""
    ages, cohorts = AgeGroups.single_ages(15, 49), []
    for history in histories.values():
        table = from_periods(history)
        inside = np.isin(table.ages.single_years, ages.single_years)
        cohorts += list(
            table.rates[table.observed[:, inside].all(axis=1) & (table.cohorts >= 1935)][:, inside]
        )
    rates = np.array(cohorts)
    specs = {name: completion.curve_spec(name) for name in CURVES}
    specs["cumulated_gompertz"] = completion.curve_spec("gompertz", cumulative=True)
    scales = {}
    for name, spec in specs.items():
        sizes = []
        for last in completion.CURVE_ERROR_AGES:
            seen = AgeGroups.single_ages(15, last)
            fits = fit_each(spec, [Schedule(seen, line[: len(seen)]) for line in rates])
            rest = np.maximum(spec.curve.row_rates(ages, fits)[:, len(seen) :], 0).sum(axis=1)
            totals = rates[:, : len(seen)].sum(axis=1) + rest
            errors = np.abs(np.log(totals / rates.sum(axis=1)))[totals < 12]
            sizes.append(np.quantile(errors, 0.95) / T_95 if len(errors) else 1)
        # The scale may not rise with the last age observed.
        scales[name] = tuple(map(rounded, np.maximum.accumulate(sizes[::-1])[::-1]))
        print(name, scales[name], flush=True)
    return scales


def typical_spread(*databases: dict[str, History]) -> tuple[float, float]:
    """The standard deviation of age at birth against the level, from 1990, by least squares."""
    lines, spreads = [], []
    for histories in databases:
        for history in histories.values():
            figures = summary(history.groups.span, history.singles[history.years >= 1990][::-5])
            lines += [(1, np.log2(tfr.clip(1.5, 7) / 2.1)) for tfr in figures["tfr"]]
            spreads += list(np.sqrt(figures["variance"]))
    return tuple(map(rounded, np.linalg.lstsq(np.array(lines), spreads)[0]))


def main() -> None:
    nations, others = (
        {name: whole_history(series) for name, series in database(tuned=True).items()}
        for database in (national, world)
    )
    yearly, five_yearly = cases_of(nations), cases_of(others)
    without_pull = [yearly._replace(window=yearly.window._replace(one_order=True))]
    steps = {
        "LEVEL": lambda: minimised(lambda c: level_loss([yearly, five_yearly], c), LEVEL_SEARCH),
        "PATTERN": lambda: minimised(
            lambda c: pattern_loss([yearly, five_yearly], c), PATTERN_SEARCH
        ),
        "PATTERN_OF_ONE_ORDER": lambda: minimised(
            lambda c: pattern_loss(without_pull, c), PATTERN_SEARCH
        ),
        "LEVEL_ERROR": lambda: level_error(yearly),
        "PATTERN_ERROR": lambda: pattern_error(yearly),
        "COHORT_ERROR": lambda: {m: cohort_error(nations, m) for m in completion.PERIOD_METHODS},
        "CURVE_ERROR": lambda: curve_errors(nations),
        "TYPICAL_SPREAD": lambda: typical_spread(nations, others),
    }
    for name in sys.argv[1:] or steps:
        # Later steps measure the errors of the forecasts that earlier ones have tuned.
        setattr(learned_for_cohorts if name in OF_COHORTS else learned, name, steps[name]())
    write(learned, HEADER + IMPORTS, [name for name in steps if name not in OF_COHORTS])
    write(learned_for_cohorts, HEADER, OF_COHORTS)


def write(module, header: str, names) -> None:
    """Save the module's present values of `names` over its own source."""
    with open(module.__file__, "w", encoding="utf-8") as file:
        file.write(header + "".join(f"{name} = {getattr(module, name)!r}\n" for name in names))
    subprocess.run([sys.executable, "-m", "ruff", "format", "-q", module.__file__], check=True)


if __name__ == "__main__":
    main()
