"""Backtest of /complete-cohorts: real cohorts cut at an age, completed, and scored."""

import numpy as np

from fertifit.operations.complete_cohorts import complete_cohorts
from fertifit_schemas.complete_cohorts import CompleteCohortsRequest
from tests.support.data import between
from tests.support.projection_countries import national

FIRST_COHORT, FIRST_AGE, LAST_AGE = 1935, 15, 44
METHODS = ("damped_trend", "five_year_extrapolation", "frozen_rates", "gompertz")
YEARS_SENT = 30


def period_cases(cut):
    for series in national(tuned=False).values():
        rows = {year: between(found, FIRST_AGE, LAST_AGE) for year, found in series.items()}
        for cohort in range(max(FIRST_COHORT, min(rows) - FIRST_AGE), max(rows) - LAST_AGE + 1):
            ages = range(FIRST_AGE, LAST_AGE + 1)
            truth = sum(rows[cohort + age][age - FIRST_AGE]["rate"] for age in ages)
            years = [y for y in rows if cohort + cut - YEARS_SENT < y <= cohort + cut]
            yield cohort, {"history": [{"year": y, "rows": rows[y]} for y in years]}, truth


def cohort_cases(cut):
    for series in national(tuned=False, name="national_cohort_rates").values():
        for cohort, own in series.items():
            whole = between(own, FIRST_AGE, LAST_AGE)
            if cohort >= FIRST_COHORT and len(whole) == LAST_AGE - FIRST_AGE + 1:
                known = {
                    other: between(rows, FIRST_AGE, min(LAST_AGE, cohort + cut - other))
                    for other, rows in series.items()
                    if other > cohort - YEARS_SENT
                }
                cohorts = [{"cohort": c, "rows": rows} for c, rows in known.items() if rows]
                yield cohort, {"cohorts": cohorts}, sum(row["rate"] for row in whole)


def lone_cases(cut):
    """Each cohort by itself, which a curve completes to age 49."""
    for series in national(tuned=False, name="national_cohort_rates").values():
        for cohort, own in series.items():
            if cohort >= FIRST_COHORT and len(whole := between(own, FIRST_AGE, 49)) == 35:
                known = [{"cohort": cohort, "rows": between(whole, FIRST_AGE, cut)}]
                yield cohort, {"cohorts": known}, sum(row["rate"] for row in whole)


def score(cases, **options):
    """Mean absolute error, coverage of the 95% intervals, and the number of cohorts completed."""
    found = []
    for cohort, data, truth in cases:
        request = CompleteCohortsRequest(**data, first_cohort=cohort, last_cohort=cohort, **options)
        (result,) = complete_cohorts(request).cohorts
        if result.completed_fertility is not None:
            covered = result.lower <= truth <= result.upper
            found.append((abs(result.completed_fertility - truth), covered))
    return (*np.mean(found, axis=0), len(found))
