"""Rebuild the learned.py of core/projection and of core/cohorts.

Usage: python -m benchmarks.tune_projections [CONSTANT ...]

Constants that are not named keep their values. With none named, all are tuned. LEVEL_ERROR and
DRIFT are tuned together, so name both.
"""

import subprocess
import sys
from collections import defaultdict
from dataclasses import replace
from functools import cache
from itertools import combinations, islice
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
from fertifit.core.projection.constants import (
    DriftConstants,
    ErrorConstants,
    LevelConstants,
    PatternConstants,
)
from fertifit.core.projection.forecast.error import T_DEGREES_OF_FREEDOM, error_scale, level_scales
from fertifit.core.projection.forecast.level import future_totals, present_level
from fertifit.core.projection.forecast.pattern import future_shares
from fertifit.core.projection.uncertainty.forecast_errors import PATTERN_NOISE, keeping_moments
from fertifit.core.schedule import AgeGroups, Schedule, women_implied
from fertifit.data import Given
from fertifit_schemas import common
from tests.support.projection_countries import national, world
from tests.support.scores import interval_score

FIRST_ORIGIN = 1970
# A cohort takes decades to finish, so its errors need a longer record for as many episodes.
FIRST_COHORT_ORIGIN = 1955
T_95 = stats.t.ppf(0.975, T_DEGREES_OF_FREEDOM)
# The 95% intervals are tuned as if they were wider ones, since they cover less elsewhere.
LEVEL_COVERED, PATTERN_COVERED = 0.97, 0.96
HORIZONS = np.array([1, 2, 3, 5, 10, 15, 20, 30])
HEADER = '''"""Learned constants. `python -m benchmarks.tune_projections` writes this file.

Sources: the Human Fertility Database (Max Planck Institute for Demographic Research and Vienna
Institute of Demography; CC BY 4.0) and the United Nations' World Population Prospects 2024
(CC BY 3.0 IGO). Only the tuning countries of tests/support/projection_countries.py were used.
"""

'''
IMPORTS = (
    "from fertifit.core.projection.constants import "
    "DriftConstants, ErrorConstants, LevelConstants, PatternConstants\n\n"
)
OF_COHORTS = ("COHORT_ERROR", "CURVE_ERROR")
# Each level counts alike in the loss, and so does each period, however many origins it has.
PERIODS, LEVELS = (1995, 2008), (1.5, 2.5)
# (lowest, start, highest).
LEVEL_SEARCH = LevelConstants(
    momentum=(0.1, 0.8, 2.0),
    transition_cap=(0.005, 0.025, 0.08),
    norm=(1.3, 1.75, 2.5),
)
PATTERN_SEARCH = PatternConstants(
    slope_sd=(0.005, 0.05, 0.15),
    level_shock_sd=(0.002, 0.016, 0.06),
    bandwidth=(0.3, 0.9, 4.0),
    gain=(0.3, 0.7, 1.6),
    damping=(0.7, 0.88, 0.96),
    ageing=(0.0, 0.35, 1.0),
    pull=(0.0, 0.025, 0.06),
    late_mean=(29.0, 32.0, 37.0),
    late_sd=(4.0, 5.4, 7.0),
)
# `forgetting` has no bearing on the size of errors, and is found afterwards.
ERROR_SEARCH = ErrorConstants((0.001, 0.02, 0.1), (1, 5, 30), (0, 0.5, 2), (0, 0, 0))
DRIFT_SEARCH = DriftConstants(
    fall=(0, 0.15, 0.5), rise=(0, 0.2, 0.6), sudden=(0, 0.07, 0.3), young_age=(24, 27.5, 32)
)


class Cases(NamedTuple):
    """Many origins at once. `later` is (horizons, origins, ages), NaN past the data."""

    groups: AgeGroups
    window: HistoryWindow
    later: np.ndarray
    origins: np.ndarray

    @property
    def log_totals(self):
        return np.log(self.later.sum(axis=-1))

    @property
    def shares(self):
        return self.later / self.later.sum(axis=-1, keepdims=True)


def whole_history(series: dict[int, list[dict]]) -> History:
    return history_of(
        {y: Given.of(common.Schedule(rows=rows)).checked() for y, rows in series.items()}
    )


def up_to(history: History, origin: int) -> History:
    seen = (history.years <= origin) & (history.years > origin - WINDOW_YEARS)
    women = women_implied(history.years[seen], history.groups, history.rates[seen])
    years, singles, surveyed = history.years[seen], history.singles[seen], history.surveyed[seen]
    women = np.full(len(years), women)
    return replace(history, years=years, singles=singles, women=women, surveyed=surveyed)


def cases_of(histories: dict[str, History], step: int = 1) -> Cases:
    windows, later, origins = [], [], []
    for history in histories.values():
        lines = dict(zip(history.years, history.singles, strict=True))
        for origin in history.years[4:-1:step]:
            if origin >= FIRST_ORIGIN:
                windows.append(HistoryWindow.of(up_to(history, origin)))
                later.append([lines.get(origin + h, np.nan * lines[origin]) for h in HORIZONS])
                origins.append(origin)
    rates, women = (np.stack([window[part] for window in windows], axis=1) for part in (1, 2))
    window = HistoryWindow(windows[0].ages, rates, women)
    return Cases(history.groups, window, np.stack(later, axis=1), np.array(origins))


def minimised(loss, *searches):
    """For each search the constants, to three digits, that minimise `loss` within its limits."""
    low, start, high = np.concatenate(searches, dtype=float).T

    def constants(place, finish=float):
        values = map(finish, low + place * (high - low))
        return [type(search)(*islice(values, len(search))) for search in searches]

    found = optimize.minimize(
        lambda place: loss(*constants(place)),
        (start - low) / np.maximum(high - low, 1e-12),
        method="L-BFGS-B",
        bounds=[(0, 1)] * len(low),
        options={"maxfun": 600, "eps": 1e-4},
    )
    best = constants(found.x, rounded)
    print(f"{found.fun:.4f} {best}", flush=True)
    if ((high > low) & (np.abs(found.x - 0.5) > 0.495)).any():
        raise SystemExit("A constant ended on a limit: the data do not determine it.")
    return best


def rounded(value) -> float:
    return float(f"{value:.3g}")


def against_frozen(errors, frozen) -> float:
    """The mean, over the horizons that have data, of the ratio of mean errors."""
    known = ~np.isnan(frozen).all(axis=1)
    return float(np.mean(np.nansum(errors, axis=1)[known] / np.nansum(frozen, axis=1)[known]))


def level_errors(cases: Cases, constants: LevelConstants):
    return cases.log_totals - np.log(future_totals(cases.window, HORIZONS, constants))


def level_loss(all_cases: list[Cases], constants: LevelConstants) -> float:
    """Against frozen rates, up to 20 years ahead, by the level and the period of the origin.

    At the lowest level the worst decade counts, since what gained in one has lost in the next.
    """
    errors = np.hstack([np.abs(level_errors(cases, constants)) for cases in all_cases])[:-1]
    frozen = np.hstack([np.abs(c.window.log_totals[-1] - c.log_totals) for c in all_cases])[:-1]
    origins = np.hstack([cases.origins for cases in all_cases])
    levels = np.digitize(np.hstack([c.window.log_totals[-1] for c in all_cases]), np.log(LEVELS))

    def ratios(level, periods):
        groups = ((levels == level) & (periods == period) for period in set(periods))
        return [against_frozen(errors[:, g], frozen[:, g]) for g in groups if g.any()]

    middle, high = (np.mean(ratios(level, np.digitize(origins, PERIODS))) for level in (1, 2))
    return float(max(ratios(0, origins // 10)) + middle + high) / 3


def pattern_loss(all_cases: list[Cases], constants: PatternConstants) -> float:
    ratios, scored = [], slice(2, -1)
    for cases in all_cases:
        forecasts = (
            future_shares(cases.window, HORIZONS[scored], constants),
            cases.window.shares[-1],
        )
        misses = (cases.groups.row_means(f - cases.shares[scored]) for f in forecasts)
        ratios.append(against_frozen(*(np.abs(miss).sum(axis=-1) for miss in misses)))
    return float(np.mean(ratios))


def interval_loss(errors, lower, upper, covered: float) -> float:
    """The interval score of t scales, as (horizons, cases), with all horizons counting alike."""
    scores = interval_score(errors, -T_95 * lower, T_95 * upper, covered)
    return float(np.mean(np.nanmean(scores, axis=1) / np.nanstd(errors, axis=1)))


def forgetting(errors) -> float:
    """The power of h / k that is nearest to the correlations of errors at horizons h and k."""
    pairs = list(combinations(range(len(HORIZONS) - 1), 2))
    # For Student's distribution as for the normal one, the correlation is sin(π tau / 2).
    taus = [stats.kendalltau(errors[h], errors[k], nan_policy="omit").statistic for h, k in pairs]
    ratios = [HORIZONS[h] / HORIZONS[k] for h, k in pairs]
    return rounded(
        optimize.curve_fit(np.power, ratios, np.sin(np.pi * np.array(taus) / 2), [0.4])[0][0]
    )


def level_error(all_cases: list[Cases]) -> tuple[ErrorConstants, DriftConstants]:
    """From the errors of all countries, pooled."""
    errors = np.hstack([level_errors(cases, learned.LEVEL) for cases in all_cases])
    windows = [cases.window for cases in all_cases]
    # 0.64 is (1.96 / T_95)²: sampling noise gets the normal quantile.
    noise = 0.64 * np.hstack([present_level(w).level_variance + 1 / w.births[-1] for w in windows])

    def scales(*constants):
        own = np.concatenate([level_scales(w, HORIZONS, *constants) for w in windows], axis=-1)
        return np.sqrt(own**2 + noise)

    swings, drift = minimised(
        lambda *both: interval_loss(errors, *scales(*both), LEVEL_COVERED),
        ERROR_SEARCH,
        DRIFT_SEARCH,
    )
    standard = errors / np.where(errors < 0, *scales(swings, drift))
    return swings._replace(forgetting=forgetting(standard)), drift


def pattern_error(cases: Cases) -> ErrorConstants:
    """From the errors in the shares of the single ages that hold a hundredth of fertility or more.

    The United Nations' age groups are left out, since many are modelled, and smoother than life.
    """
    window, keeps_none = cases.window, np.array(False)
    shares = future_shares(window, HORIZONS, learned.PATTERN)
    sizes = np.linalg.norm(keeping_moments(window.ages, shares, keeps_none, keeps_none), axis=-1)
    with np.errstate(all="ignore"):
        errors = np.where(shares > 0.01, np.log(shares / cases.shares) / sizes, np.nan)
    # The year forecast has its own noise too.
    noise = PATTERN_NOISE * (present_level(window).level_variance + 1 / window.births[-1])
    errors = errors.reshape(len(HORIZONS), -1)
    relative, noise = (np.repeat(each, len(window.ages)) for each in (volatility(window), noise))

    def scale(constants):
        return np.sqrt(error_scale(HORIZONS, relative, constants) ** 2 + noise)

    # These errors have not levelled off in 30 years, but must in the end: that is set by judgement.
    search = ERROR_SEARCH._replace(levelling=(60, 60, 60))
    (best,) = minimised(
        lambda c: interval_loss(errors, scale(c), scale(c), PATTERN_COVERED), search
    )
    return best._replace(forgetting=forgetting(errors / scale(best)))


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
    both = [cases_of(nations), cases_of(others)]
    # Neighbouring origins are much alike, and the pattern takes long to work out.
    fewer = [both[0], cases_of(others, step=5)]
    of_level = cache(lambda: level_error(both))
    steps = {
        "LEVEL": lambda: minimised(lambda c: level_loss(both, c), LEVEL_SEARCH)[0],
        "PATTERN": lambda: minimised(lambda c: pattern_loss(fewer, c), PATTERN_SEARCH)[0],
        "LEVEL_ERROR": lambda: of_level()[0],
        "DRIFT": lambda: of_level()[1],
        "PATTERN_ERROR": lambda: pattern_error(both[0]),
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
