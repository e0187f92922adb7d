"""Rates for small areas: simulated from countries left out of training, and real counties.

python -m benchmarks.small_areas [--every 4]
"""

import argparse
import time
from collections import defaultdict

import numpy as np

from tests.support.left_out import by_country, prior_without
from tests.support.scores import covered, rates_of, rmse
from tests.support.small_areas import PRIOR, fit_areas, schedule_of, swedish_halves

PARAMETRIC = ("hadwiger", "gamma", "coale_trussell", "quadratic_spline", "peristera_kostaki_1")


def simulated(women: int, every: int) -> None:
    generator = np.random.default_rng(women)
    errors, hits = defaultdict(list), defaultdict(list)
    for _, schedules in by_country("national_rates", every):
        truth = rates_of(schedules)
        births, exposure = generator.poisson(women * truth), np.full(35, women)
        errors["raw rates"].append(births / women - truth)
        counted = [schedule_of(row, exposure) for row in births]
        rates_alone = [schedule_of(row, exposure, counts=False) for row in births]
        for name, given, options in (
            *((model, counted, {"model": model}) for model in PARAMETRIC),
            ("empirical_prior, rates alone", rates_alone, PRIOR),
            ("empirical_prior", counted, PRIOR),
        ):
            (fitted, lower, upper), _ = fit_areas(given, **options)
            errors[name].append(fitted - truth)
            hits[name].append(covered(truth, lower, upper))
    count = sum(map(len, errors["raw rates"]))
    raw = rmse(errors.pop("raw rates"))
    print(f"\n{women} women an age, {count} areas; the raw rates' RMSE is {raw:.4f}")
    print(f"{'model':30}{'RMSE / raw':>11}{'95% covers':>12}")
    for name, found in errors.items():
        print(f"{name:30}{rmse(found) / raw:11.3f}{np.concatenate(hits[name]).mean():12.1%}")


def speed(count: int = 1000) -> None:
    truth = 0.12 * np.exp(-(((np.arange(15.5, 50) - 30) / 7.5) ** 2))
    births = np.random.default_rng(0).poisson(200 * truth, (count, 35))
    areas = [schedule_of(row, np.full(35, 200)) for row in births]
    print(f"\nProcessor time for each of {count} areas in one batch")
    for name, options in {
        "no bootstrap": {},
        "borrowing strength": {"borrow_strength": True},
        "200 replicates": {"bootstrap": {"replicates": 200}},
    }.items():
        started = time.process_time()
        fit_areas(areas, **PRIOR, **options)
        print(f"{name:30}{1000 * (time.process_time() - started) / count:8.1f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=4, help="take one year in so many")
    every = parser.parse_args().every
    for women in (200, 1000):
        simulated(women, every)
    years = range(1969, 2016, every)
    print(f"\nSwedish counties in {len(years)} years: one half of the births predicts the other")
    print(f"{'model':30}{'RMSE':>9}{'less noise':>12}")
    with prior_without("SWE"):
        for name, (error, net) in swedish_halves(years).items():
            print(f"{name:30}{error:9.5f}{net:12.5f}")
    speed()


if __name__ == "__main__":
    main()
