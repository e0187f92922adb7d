"""Backtest of /project-births: forecasts from past years, scored against simpler methods."""

from typing import NamedTuple
from unittest.mock import patch

import numpy as np

from fertifit.core.projection.forecast import history as history_module
from fertifit.operations.project_births import project_births
from fertifit_schemas.project_births import ProjectBirthsRequest
from tests.support.projection_countries import national
from tests.support.scores import interval_score

FIRST_ORIGIN = 1980
YEARS_SENT = 30
# The usual damping of Gardner and McKenzie's trend, and the years that its slope is taken over.
DAMPING, SLOPE_YEARS = 0.8, 5


class Trial(NamedTuple):
    """One forecast. Errors are in per cent, and come as those of each of `METHODS`.

    `level` is the last total seen. `score` is the interval score of the total's logarithm.
    """

    origin: int
    horizon: int
    level: float
    tfr_errors: list[float]
    births_errors: list[float]
    dissimilarities: list[float]
    tfr_covered: bool
    births_covered: bool
    rates_covered: float
    width: float
    tfr_upper: float
    score: float


METHODS = ("fertifit", "frozen", "damped", "Lee-Carter")


def lee_carter(past, horizon):
    """Lee and Carter (1992) on log rates: a random walk with drift, from the last year observed."""
    years, logs = list(past), np.log(np.array(list(past.values())) + 1e-5)
    left, sizes, right = np.linalg.svd(logs - logs.mean(axis=0), full_matrices=False)
    drift = (left[-1, 0] - left[0, 0]) * sizes[0] / (years[-1] - years[0])
    return past[years[-1]] * np.exp(horizon * drift * right[0])


def damped_trend(past, horizon):
    """Each age's log rate goes on at its recent slope, damped."""
    last = max(past)
    earlier = max([year for year in past if year <= last - SLOPE_YEARS], default=min(past))
    slope = np.log((past[last] + 1e-5) / (past[earlier] + 1e-5)) / (last - earlier)
    return past[last] * np.exp(slope * DAMPING * (1 - DAMPING**horizon) / (1 - DAMPING))


def rates_of(rows):
    return np.array([row["rate"] for row in rows])


def trials_from(series, origin, horizons, counted, years_sent=YEARS_SENT, **fields):
    """The forecasts from one origin. `counted` has the real women of some years, or is None."""
    sent = {y: rows for y, rows in series.items() if origin - years_sent < y <= origin}
    women = {y: women_of(counted, y, series[y]) for h in horizons if (y := origin + h) in series}
    if not women:
        return
    request = ProjectBirthsRequest(
        population=[
            {"year": year, "age": row["age"], "width": row["width"], "women": count}
            for year, counts in women.items()
            for row, count in zip(series[year], counts, strict=True)
        ],
        history=[{"year": year, "rows": rows} for year, rows in sent.items()],
        **fields,
    )
    past = {year: rates_of(rows) for year, rows in sent.items()}
    widths = np.array([row["width"] for row in series[origin]])
    for result in project_births(request).years:
        horizon, actual = result.year - origin, rates_of(series[result.year])
        rates, lower, upper = np.array([(r.rate, r.lower, r.upper) for r in result.rates]).T
        forecasts = [rates, past[origin], damped_trend(past, horizon), lee_carter(past, horizon)]
        tfr, births = actual @ widths, actual @ women[result.year]
        yield Trial(
            origin,
            horizon,
            past[origin] @ widths,
            [100 * abs(f @ widths / tfr - 1) for f in forecasts],
            [100 * abs(f @ women[result.year] / births - 1) for f in forecasts],
            [50 * np.abs(f / f.sum() - actual / actual.sum()).sum() for f in forecasts],
            result.tfr_lower <= tfr <= result.tfr_upper,
            result.lower <= births <= result.upper,
            np.mean(((lower <= actual) & (actual <= upper))[actual * widths > 0.01 * tfr]),
            100 * (result.upper - result.lower) / result.births,
            result.tfr_upper,
            interval_score(*np.log([tfr, result.tfr_lower, result.tfr_upper])),
        )


def women_of(counted, year, rows):
    if not counted:
        return np.full(len(rows), 1e6)
    nearest = min(counted, key=lambda known: abs(known - year))
    return np.array([row["exposure"] for row in counted[nearest]])


def splitting_once():
    """A context in which a schedule is split once, however many histories it is sent in."""
    split, done = history_module.single_ages, {}

    def once(schedule):
        key = schedule.groups, schedule.rates.tobytes()
        return done.get(key) or done.setdefault(key, split(schedule))

    return patch.object(history_module, "single_ages", once)


@splitting_once()
def trials(populations, horizons, step=1, first_origin=FIRST_ORIGIN, **options):
    """By population, the forecasts from every `step`th origin."""
    counted = national(tuned=False, name="national_births_exposure")
    return {
        name: [
            trial
            for origin in list(series)[4::step]
            if origin >= first_origin
            for trial in trials_from(series, origin, horizons, counted.get(name), **options)
        ]
        for name, series in populations.items()
    }


def pooled(by_name):
    return [trial for found in by_name.values() for trial in found]


def mean(found, field):
    return np.mean([getattr(trial, field) for trial in found], axis=0)


def against_frozen(found, field="tfr_errors"):
    ours, frozen, *_ = mean(found, field)
    return ours / frozen


def low_by_decade(found, least=10):
    """The trials from totals under 1.5, by the decades of origins that have enough of them."""
    decades = {}
    for trial in found:
        if trial.level < 1.5:
            decades.setdefault(trial.origin // 10 * 10, []).append(trial)
    return {decade: low for decade, low in sorted(decades.items()) if len(low) >= least}


def upper_end(found):
    """The median upper end of the total, as a multiple of the last one seen."""
    return np.median([trial.tfr_upper / trial.level for trial in found])


PERIODS = {
    "Before 2008": lambda trial: trial.origin < 2008,
    "From 2008, under 1.5": lambda trial: trial.origin >= 2008 and trial.level < 1.5,
    "From 2008, 1.5 to 3": lambda trial: trial.origin >= 2008 and 1.5 <= trial.level < 3,
    "Fertility of 3 or more": lambda trial: trial.level >= 3,
}


@splitting_once()
def covered_given_the_total(horizon, years_sent, width, step=1):
    """How often the births of real women lie in their interval, if total fertility is known.

    The history is sent in groups of this `width`, and the women by single ages.
    """
    covered = []
    for series in national(tuned=False, name="national_births_exposure").values():
        ages = {y: [r for r in rows if 15 <= r["age"] < 50] for y, rows in series.items()}
        rates = {
            y: np.array([r["births"] / r["exposure"] for r in rows]) for y, rows in ages.items()
        }
        for origin in list(series)[years_sent::step]:
            if origin < FIRST_ORIGIN or (year := origin + horizon) not in series:
                continue
            history = [
                {
                    "year": y,
                    "rows": [
                        {"age": 15 + width * n, "width": width, "rate": rate}
                        for n, rate in enumerate(rates[y].reshape(-1, width).mean(axis=1))
                    ],
                }
                for y in range(origin - years_sent + 1, origin + 1)
            ]
            request = ProjectBirthsRequest(
                population=[
                    {"year": year, "age": r["age"], "women": r["exposure"]} for r in ages[year]
                ],
                history=history,
                assumptions=[{"year": year, "tfr": rates[year].sum()}],
            )
            (result,) = project_births(request).years
            covered.append(result.lower <= sum(r["births"] for r in ages[year]) <= result.upper)
    return np.mean(covered), len(covered)
