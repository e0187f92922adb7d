"""Backtest of /complete-cohorts on countries left out of the tuning: python -m benchmarks.cohorts

A cohort born from 1935 on is cut at an age, with all that was known in that year, and completed
through the operation. The error is in children per woman up to age 44, so that cohorts as young as
those of 1974 can be scored.
"""

import argparse

from tests.support.cohorts import METHODS, cohort_cases, lone_cases, period_cases, score

CURVES = {
    "gompertz": {"method": "gompertz"},
    **{model: {"model": model} for model in ("hadwiger", "empirical_prior")},
}


def curves():
    """On every third cohort, since neighbours err alike."""
    print(f"{'from':9}{'cut':>4}", *(f"{name:>22}" for name in CURVES))
    for source, make_cases in (("history", period_cases), ("alone", lone_cases)):
        for cut in (18, 25, 30, 35, 40):
            cases = list(make_cases(cut))[::3]
            scores = (score(cases, **options) for options in CURVES.values())
            figures = (f"{e:9.3f} {covered:5.0%} of {n:3}" for e, covered, n in scores)
            print(f"{source:9}{cut:4}", *figures, flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", action="store_true", help="other ages, and cohort schedules")
    sets = [("history", period_cases, 30)]
    parser.add_argument("--curves", action="store_true", help="the coverage of curves alone")
    if (arguments := parser.parse_args()).curves:
        return curves()
    if arguments.full:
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
