"""Backtest of /project-births: forecasts from past years, scored against frozen rates."""

import numpy as np

from fertifit.operations.project_births import project_births
from fertifit_schemas.project_births import ProjectBirthsRequest
from tests.support.projection_countries import national

FIRST_ORIGIN = 1980
YEARS_SENT = 30


def trial(series, origin, year, women, model=None):
    """Dissimilarity and error in births, each forecast and frozen; coverage; interval width."""
    rows = series[year]
    request = ProjectBirthsRequest(
        population=[
            {"year": year, "age": row["age"], "width": row["width"], "women": count}
            for row, count in zip(rows, women, strict=True)
        ],
        history=[
            {"year": y, "rows": series[y]} for y in series if origin - YEARS_SENT < y <= origin
        ],
        model=model,
    )
    (result,) = project_births(request).years
    actual, frozen = (np.array([row["rate"] for row in series[y]]) for y in (year, origin))
    forecast = np.array([row.rate for row in result.rows])
    births = actual @ women
    return (
        *(50 * np.abs(r / r.sum() - actual / actual.sum()).sum() for r in (forecast, frozen)),
        *(100 * abs(b / births - 1) for b in (result.births, frozen @ women)),
        result.lower <= births <= result.upper,
        100 * (result.upper - result.lower) / result.births,
    )


def women_of(counted, year, rows):
    if not counted:
        return np.full(len(rows), 1e6)
    nearest = min(counted, key=lambda known: abs(known - year))
    return np.array([row["exposure"] for row in counted[nearest]])


def trials(populations, horizon, model=None, step=1):
    counted = national(tuned=False, name="national_births_exposure")
    return {
        name: [
            trial(
                series,
                origin,
                origin + horizon,
                women_of(counted.get(name), origin + horizon, series[origin]),
                model,
            )
            for origin in list(series)[4::step]
            if origin >= FIRST_ORIGIN and origin + horizon in series
        ]
        for name, series in populations.items()
    }


def figures(results):
    pattern, frozen, births, frozen_births, covered, width = np.mean(results, axis=0)
    values = pattern, frozen, pattern / frozen, births, frozen_births, births / frozen_births
    return (*values, covered, width)


def pooled(by_name):
    return [result for results in by_name.values() for result in results]
