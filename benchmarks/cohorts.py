"""Backtest of /complete-cohorts on countries left out of the tuning: python -m benchmarks.cohorts

A cohort born from 1935 on is cut at an age, with all that was known in that year, and completed
through the operation. The error is in children per woman up to age 44, so that cohorts as young as
those of 1974 can be scored.
"""

import argparse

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


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", action="store_true", help="other ages, and cohort schedules")
    sets = [("history", period_cases, 30)]
    if parser.parse_args().full:
        sets += [("cohorts", cohort_cases, 30), *(("history", period_cases, a) for a in (25, 35))]
    print(f"{'from':9}{'cut':>4}  {'method':26}{'error':>7}{'covered':>9}{'cohorts':>9}")
    for source, make_cases, cut in sets:
        cases, errors = list(make_cases(cut)), {}
        for method in METHODS if cut == 30 else METHODS[:-1]:
            errors[method], covered, count = score(cases, method=method)
            line = f"{source:9}{cut:4}  {method:26}{errors[method]:7.3f}{covered:9.3f}{count:9}"
            print(line, flush=True)
        if cut == 30 and min(errors, key=errors.get) != METHODS[0]:
            raise SystemExit("Missed: the default method must have the least error at age 30.")


if __name__ == "__main__":
    main()
