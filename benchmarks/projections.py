"""Backtest of /project-births on countries left out of the tuning: python -m benchmarks.projections

Every forecast goes through the operation, from rates alone. Births are those of the real women of
the year forecast, or else of the nearest year that has any; for the UN series, of equal cohorts.
"""

import argparse

import numpy as np

from fertifit.operations.project_births import project_births
from fertifit_schemas.project_births import ProjectBirthsRequest
from tests.support.projection_countries import national, world

FIRST_ORIGIN = 1980
YEARS_SENT = 30
COLUMNS = ("pattern", "frozen", "ratio", "births %", "frozen %", "ratio", "covered", "width %")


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


def show(label, results):
    values = figures(results)
    print(f"{label:34}{len(results):6}" + "".join(f"{v:10.3f}" for v in values), flush=True)


def pooled(by_name):
    return [result for results in by_name.values() for result in results]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", action="store_true", help="other horizons, curves and UN data")
    full = parser.parse_args().full
    scored = national(tuned=False)
    print(f"{'':34}{'cases':>6}" + "".join(f"{column:>10}" for column in COLUMNS))
    ten_years = trials(scored, 10)
    for name, results in ten_years.items():
        show(name, results)
    show("All, 10 years", pooled(ten_years))
    if full:
        for horizon in (1, 5, 20):
            show(f"All, {horizon} years", pooled(trials(scored, horizon)))
        for model in ("hadwiger", "hadwiger_mixture"):
            show(f"Trend of {model}, 10 years", pooled(trials(scored, 10, model, step=5)))
        show("UN five-year groups, 10 years", pooled(trials(world(tuned=False), 10)))
    _, _, pattern, _, _, births, covered, _ = figures(pooled(ten_years))
    if not (pattern <= 0.65 and births <= 1 and 0.88 <= covered <= 0.98):
        raise SystemExit("Missed: a pattern ratio to 0.65, a births ratio to 1, coverage 88-98%.")


if __name__ == "__main__":
    main()
