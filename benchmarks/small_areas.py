"""Rates for small areas: simulated from countries left out of training, and real counties.

python -m benchmarks.small_areas [--every 4]
"""

import argparse
import time
from collections import Counter, defaultdict

import numpy as np

from fertifit.operations.fit_batch import fit_batch
from fertifit_schemas.fit import FitBatchRequest
from tests.support.data import tidy
from tests.support.left_out import by_country, prior_without
from tests.support.scores import covered, rates_of, rmse

PRIOR = {"model": "empirical_prior"}
PARAMETRIC = ("hadwiger", "gamma", "coale_trussell", "quadratic_spline", "peristera_kostaki_1")


def schedule_of(births, exposure, age_definition="completed", counts=True) -> dict:
    rows = [
        {"age": age, "births": b, "exposure": e} if counts else {"age": age, "rate": b / e}
        for age, (b, e) in enumerate(zip(births.tolist(), exposure.tolist(), strict=True), 15)
    ]
    return {"rows": rows, "age_definition": age_definition}


def fit_areas(schedules: list[dict], **options) -> tuple[np.ndarray, list[str]]:
    """(fitted, lower, upper) for each schedule, and the models used."""
    request = FitBatchRequest(schedules=schedules, **{"bootstrap": {"replicates": 0}} | options)
    fits = [item.fit for item in fit_batch(request).results]
    rows = [[(row.fitted, row.lower, row.upper) for row in fit.rows] for fit in fits]
    return np.moveaxis(np.array(rows, dtype=float), 2, 0), [fit.model for fit in fits]


def simulated(women: int, every: int) -> None:
    generator = np.random.default_rng(women)
    errors, hits, chosen = defaultdict(list), defaultdict(list), Counter()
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
            ("no model named", counted, {}),
        ):
            (fitted, lower, upper), models = fit_areas(given, **options)
            errors[name].append(fitted - truth)
            hits[name].append(covered(truth, lower, upper))
        chosen.update(models)
    raw = rmse(errors.pop("raw rates"))
    print(f"\n{women} women an age, {chosen.total()} areas; the raw rates' RMSE is {raw:.4f}")
    print(f"{'model':30}{'RMSE / raw':>11}{'95% covers':>12}")
    for name, found in errors.items():
        print(f"{name:30}{rmse(found) / raw:11.3f}{np.concatenate(hits[name]).mean():12.1%}")
    print(f"With no model named, the prior was chosen for {chosen['empirical_prior']}.")


def swedish_halves(years) -> dict[str, tuple[float, float]]:
    """RMSE against the other half's rates: as it is, and with that half's own noise taken out."""
    generator, errors, noise = np.random.default_rng(0), defaultdict(list), []
    for year in years:
        counties = [rows for key, rows in tidy("sweden_counties").items() if key[1] == year]
        births, exposure = (
            np.array([[row[name] for row in rows] for rows in counties])
            for name in ("births", "exposure")
        )
        half, women = generator.binomial(births.astype(int), 0.5), exposure / 2
        other = (births - half) / women
        noise.append(other / women)
        errors["raw rates"].append(half / women - other)
        given = [schedule_of(*county, "reached") for county in zip(half, women, strict=True)]
        nation = schedule_of(half.sum(axis=0), women.sum(axis=0), "reached")
        for name, options in {
            "hadwiger": {"model": "hadwiger"},
            "empirical_prior": PRIOR,
            "centred on the nation": PRIOR | {"standard_schedule": nation},
            "borrowing strength": PRIOR | {"borrow_strength": True},
        }.items():
            errors[name].append(fit_areas(given, **options)[0][0] - other)
    floor = np.concatenate(noise).mean()
    return {name: (rmse(e), np.sqrt(rmse(e) ** 2 - floor)) for name, e in errors.items()}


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
