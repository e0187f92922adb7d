"""Censuses made from real histories, with the true rates known: python -m benchmarks.census

Recent births are misreported by -30% to +10%, and the oldest women omit up to 7% of their children.
With `--tuning`, the countries from which the constants were learned are scored instead.
"""

import argparse

import numpy as np

from tests.support.censuses import (
    Score,
    districts,
    registers,
    reported,
    schedules_of,
    score,
    united_nations,
)

METHODS = {
    "default": {},
    "P/F at 20-24": {"parity_ages": [20]},
    "P/F at 20-29": {"parity_ages": [20, 25]},
    "relational Gompertz": {"method": "relational_gompertz"},
    "Gompertz at 20-29": {"method": "relational_gompertz", "parity_ages": [20, 25]},
}
LEAST_COVERED = 0.9


def show(label, found):
    error, bias, totals, rates, width = found
    print(f"  {label:26}{error:7.1%}{bias:+7.1%}{totals:8.1%}{rates:8.1%}{width:8.1%}", flush=True)
    return found


def trial(title, truth, methods=("default", "P/F at 20-24"), without=(), **faults):
    """`without` lists the (row, field) that every schedule lacks."""
    census = reported(truth, np.random.default_rng(1), **faults)
    schedules = schedules_of(census)
    for schedule in schedules:
        for row, field in without:
            del schedule["rows"][row][field]
    error = np.abs(5 * census.recent.sum(axis=1) / truth.total - 1).mean()
    print(f"{title}: {len(schedules)} censuses, reported with an error of {error:.1%}")
    return [show(name, score(truth, schedules, **METHODS[name])) for name in methods]


def of_districts(truth, women, spread):
    generator = np.random.default_rng(2)
    countries = [districts(truth, generator, women, spread=spread) for _ in range(20)]
    print(f"Districts of about {women:,} women, whose reporting differs by {spread:.0%}")
    for name, options in {"default": {}, "each alone": {"borrow_strength": False}}.items():
        found = [score(t, schedules_of(c, together=True), **options) for t, c in countries]
        show(name, Score(*np.mean(found, axis=0)))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tuning", action="store_true", help="score the tuning countries")
    truth = united_nations(parser.parse_args().tuning)
    high = truth.take(truth.total >= 2.5)
    print(f"{'':28}{'error':>7}{'bias':>7}{'totals':>8}{'rates':>8}{'± width':>8}")
    default, *others = trial("All", truth, METHODS)
    of_high, at_twenty, *_ = trial("Totals from 2.5", high, METHODS)
    trial("Totals under 1.5", truth.take(truth.total < 1.5))
    trial("Registered single ages", registers())
    trial("From 2.5, each figure off by 3%", high, ragged=0.03)
    for women in (20_000, 2000, 200):
        trial(f"From 2.5, {women:,} women", high, [*METHODS][:4], women=women)
    for title, without in {
        "parity at 20-24": [(1, "mean_parity")],
        "parities from 35": [(row, "mean_parity") for row in (4, 5, 6)],
        "rate at 15-19": [(0, "rate")],
        "rate at 25-29": [(2, "rate")],
    }.items():
        trial(f"From 2.5, no {title}", high, ["default"], without)
    for women, spread in ((200, 0.06), (200, 0.2), (2000, 0.06), (50_000, 0.06)):
        of_districts(high, women, spread)
    if default.error > min(other.error for other in others) or of_high.error > at_twenty.error:
        raise SystemExit("Missed: another method has less error than the default.")
    if min(default.totals_covered, of_high.totals_covered) < LEAST_COVERED:
        raise SystemExit(f"Missed: the default covers under {LEAST_COVERED:.0%}.")


if __name__ == "__main__":
    main()
