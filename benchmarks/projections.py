"""Backtest of /project-births on countries left out of the tuning: python -m benchmarks.projections

Every forecast goes through the operation, from rates alone. Births are those of the real women of
the year forecast, or else of the nearest year that has any, or else of equal cohorts.

Origins run from 1980. The damped baseline continues the five-year slope of each age's log rate,
damped by 0.8, and Lee-Carter is a random walk from the last rates, which fails where rates are
often 0. The error in the age pattern is the per cent of births put at the wrong age. The interval
score is the interval's width plus 40 times any miss, both in logarithms, so less is better.
"""

import argparse

from tests.support.projection_countries import national, other_five_years, other_single_ages, world
from tests.support.projections import (
    METHODS,
    PERIODS,
    against_frozen,
    covered_given_the_total,
    low_by_decade,
    mean,
    pooled,
    trials,
    upper_end,
)

HORIZONS = (1, 5, 10, 20, 30)
COVERAGES = ("tfr_covered", "births_covered", "rates_covered")
FORMERLY_SOCIALIST = ("DEUTE", "RUS", "ALB", "BIH", "LT", "MKD", "PL", "RKS")
# The most that the pooled interval score may be at ten years: that of symmetric intervals.
SYMMETRIC_SCORE = 0.89


def show(label, found):
    errors = (mean(found, field) for field in ("tfr_errors", "dissimilarities", "births_errors"))
    parts = [" ".join(f"{value:5.1f}" for value in each) for each in errors]
    parts.append(" ".join(f"{100 * mean(found, field):5.1f}" for field in COVERAGES))
    parts.append(f"{mean(found, 'width'):4.0f} {mean(found, 'score'):5.2f}")
    print(f"{label:40}{len(found):5} | {' | '.join(parts)}", flush=True)


def at(found, horizon):
    return [trial for trial in found if trial.horizon == horizon]


def uncovered(label, found):
    show(label, found)
    if mean(found, "tfr_covered") < 0.9:
        yield f"{label}: covered under 90%"


def misses_of(source, found):
    """Show one source's scores, and yield the targets that they miss."""
    for horizon in HORIZONS:
        if chosen := at(found, horizon):
            yield from uncovered(f"{source}, {horizon} years", chosen)
    for period, is_in in PERIODS.items():
        if len(chosen := list(filter(is_in, at(found, 10)))) >= 30:
            yield from uncovered(f"{source}, {period}", chosen)
            if against_frozen(chosen) > 1:
                yield f"{source}, {period}: worse than frozen rates"
    for horizon in (5, 10, 20):
        ratios = {d: against_frozen(low) for d, low in low_by_decade(at(found, horizon)).items()}
        label = f"{source}, under 1.5, {horizon} years"
        print(f"{label:40} of frozen:", *(f"{d}s {ratio:.3f}" for d, ratio in ratios.items()))
        yield from (f"{label}: over 1.05 in the {d}s" for d in ratios if ratios[d] > 1.05)
    if len(high := [trial for trial in at(found, 20) if trial.level > 4.5]) >= 30:
        label = f"{source}, over 4.5, 20 years"
        yield from uncovered(label, high)
        print(f"{label:40} upper end over last total: {upper_end(high):.2f}")
        if upper_end(high) >= 1.15:
            yield f"{label}: the upper end is 1.15 times the last total or more"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", action="store_true", help="curves, short and sparse histories")
    full = parser.parse_args().full
    print(f"Errors in per cent of {', '.join(METHODS)}.")
    print("Cases | total | age pattern | births | coverage of total, births, rates | width, score")
    nations = national(tuned=False)
    sources = {
        "HFD": nations,
        "Eurostat and HFC": other_single_ages(),
        "UN": world(tuned=False),
        "UN 2017": other_five_years(),
    }
    by_name = {source: trials(series, HORIZONS) for source, series in sources.items()}
    single_ages = by_name["HFD"] | by_name["Eurostat and HFC"]
    for name, found in single_ages.items():
        if chosen := at(found, 10):
            show(f"{name}, 10 years", chosen)
    by_source = {source: pooled(found) for source, found in by_name.items()}
    by_source["All"] = pooled(by_source)
    misses = [miss for source, found in by_source.items() for miss in misses_of(source, found)]
    socialist = pooled({name: single_ages[name] for name in FORMERLY_SOCIALIST})
    misses += uncovered("Formerly socialist, 10 years", at(socialist, 10))
    if mean(at(by_source["All"], 10), "score") > SYMMETRIC_SCORE:
        misses.append("The interval score is no better than that of symmetric intervals")
    if against_frozen(at(by_source["HFD"], 10), "dissimilarities") > 0.48:
        misses.append("The age pattern has lost its gain over frozen rates")
    if full:
        for model in ("hadwiger", "hadwiger_mixture"):
            show(f"HFD, trend of {model}", pooled(trials(nations, [10], step=5, model=model)))
        show("HFD, five years of history", pooled(trials(nations, [10], years_sent=5)))
        show("UN, every fifth year", pooled(trials(world(False, "world_five_year"), [10])))
        for horizon, years, width in (
            (1, 5, 1),
            (1, 20, 1),
            (1, 5, 5),
            (1, 20, 5),
            (10, 20, 1),
            (10, 20, 5),
        ):
            covered, count = covered_given_the_total(horizon, years, width)
            label = f"Total known; {horizon} on from {years} years by {width}"
            print(f"{label:40}{count:5} | births covered {100 * covered:.1f}", flush=True)
    if misses:
        raise SystemExit("\n".join(["Missed:", *misses]))


if __name__ == "__main__":
    main()
