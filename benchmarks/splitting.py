"""Single ages from five-year groups, on countries left out of training, beside the baselines.

python -m benchmarks.splitting

The prior's settings and the scale of the intervals were chosen on the countries of the Human
Fertility Database, so their scores may flatter. Eurostat's other countries set nothing, but
influenced the widening of intervals where groups are ragged.
"""

import argparse
import csv
from collections import Counter, defaultdict

import numpy as np
from scipy.interpolate import PchipInterpolator

from fertifit.core.schedule import AgeGroups, Schedule
from fertifit.core.split import convert_age_definition
from fertifit.operations.split import split
from fertifit_schemas.split import SplitRequest
from scripts.learn_prior import country_of
from tests.samples import groups
from tests.support.data import between, data_folder, tidy
from tests.support.left_out import Rows, by_country
from tests.support.scores import covered, rates_of, rmse
from tests.support.simulated import FIVE_YEAR_GROUPS
from tests.support.splitting import split_each, turns_up
from tests.support.surveys import surveyed

METHODS = {
    "hfd": {"method": "hfd"},
    "curve: hadwiger": {"model": "hadwiger"},
    "p_spline": {"method": "p_spline"},
    "learned": {},
}
# Eurostat's codes of the countries that the Human Fertility Database taught the prior.
IN_TRAINING = {"BG", "CZ", "DE", "DK", "ES", "FR", "FX", "IS", "IT", "NL", "NO", "SE", "UK", "RU"}


def baselines(truth: np.ndarray, training: np.ndarray) -> dict[str, np.ndarray]:
    means = FIVE_YEAR_GROUPS.row_means(truth)
    cumulative = np.pad(5 * means.cumsum(axis=1), ((0, 0), (1, 0)))
    monotone = PchipInterpolator(range(15, 51, 5), cumulative, axis=1)(range(15, 51))
    shares = training / training.sum(axis=1, keepdims=True)
    regression = np.linalg.lstsq(FIVE_YEAR_GROUPS.row_means(shares), shares)[0]
    return {
        "flat": FIVE_YEAR_GROUPS.spread(means),
        "monotone cumulative": np.diff(monotone),
        "regression on group shares": means @ regression,
    }


def compare_methods(every: int) -> None:
    everything = [(country_of(k[0]), between(r)) for k, r in tidy("national_rates").items()]
    errors, hits = defaultdict(dict), defaultdict(list)
    for country, schedules in by_country("national_rates", every):
        truth = rates_of(schedules)
        training = rates_of([rows for other, rows in everything if other != country])
        for name, rates in baselines(truth, training).items():
            errors[name][country] = rates - truth
        for name, options in METHODS.items():
            rates, lower, upper = split_each(truth, **options)
            errors[name][country] = rates - truth
            hits[name].append(covered(truth, lower, upper))
    count = sum(map(len, errors["learned"].values()))
    print(f"{count} period schedules, ages 15-49, each country left out in turn")
    print(f"{'method':28}{'RMSE':>9}{'without Iceland':>17}{'95% covers':>12}")
    for name, found in errors.items():
        rest = rmse(error for country, error in found.items() if country != "ISL")
        coverage = f"{np.concatenate(hits[name]).mean():12.1%}" if name in hits else ""
        print(f"{name:28}{rmse(found.values()):9.5f}{rest:17.5f}{coverage}")
    print("learned:", ", ".join(f"{c} {rmse([e]):.4f}" for c, e in errors["learned"].items()))


def eurostat_schedules() -> dict[str, np.ndarray]:
    """Countries whose single ages had no part in learning the prior or choosing its settings."""
    cells = defaultdict(dict)
    with open(data_folder() / "published" / "eurostat_demo_frate.tsv", encoding="utf-8") as file:
        lines = csv.reader(file, delimiter="\t")
        names = next(lines)[0].split("\\")[0].split(",")
        for line in lines:
            key = dict(zip(names, line[0].split(","), strict=True))
            if len(key["geo"]) == 2 and key["geo"] not in IN_TRAINING:
                for year, cell in enumerate(line[1:]):
                    if not cell.startswith(":") and key["agedef"] == "COMPLET":
                        cells[key["geo"], year][key["age"]] = float(cell.split()[0])
    ages = [f"Y{age}" for age in range(15, 50)]
    whole = defaultdict(list)
    for (country, _), rates in cells.items():
        if set(ages) <= set(rates):
            whole[country].append([rates[age] for age in ages])
    return {country: np.array(rates) for country, rates in whole.items()}


def other_collections(every: int) -> None:
    print(f"\n{'other schedules':34}{'count':>6}{'hfd':>9}{'learned':>9}{'95% covers':>12}")

    def report(name: str, parts) -> None:
        found = [(t, split_each(t, method="hfd")[0], *split_each(t, e)) for t, e in parts]
        truth, hfd, rates, *bounds = (np.concatenate(c) for c in zip(*found, strict=True))
        print(
            f"{name:34}{len(truth):6}{rmse([hfd - truth]):9.5f}{rmse([rates - truth]):9.5f}"
            f"{covered(truth, *bounds).mean():12.1%}"
        )

    def exposure_of(schedules: list[Rows]) -> np.ndarray | None:
        counted = "exposure" in schedules[0][0]
        return np.array([[row["exposure"] for row in s] for s in schedules]) if counted else None

    unseen = eurostat_schedules()
    report("Eurostat, other countries", [(rates, None) for rates in unseen.values()])
    for country, rates in unseen.items():
        report(f"  {country}", [(rates, None)])
    for name in ("national_births_exposure", "national_cohort_rates", "germany_birth_order"):
        report(name, ((rates_of(s), exposure_of(s)) for _, s in by_country(name, every)))


def world(every: int) -> None:
    """The default split of every UN schedule, and the other methods on one in `every`."""
    for name, options in METHODS.items():
        schedules = list(tidy("world_five_year").values())[:: every if options else 1]
        codes, drift, faults = Counter(), 0.0, 0
        for rows in schedules:
            answer = split(SplitRequest(schedule={"rows": rows}, **options))
            ages, rates = np.array([(row.age, row.rate) for row in answer.rows]).T
            drift = max(drift, np.abs(rates.reshape(-1, 5).mean(axis=1) - rates_of([rows])).max())
            faults += any(turns_up(rows, ages, rates))
            codes.update(warning.code for warning in answer.warnings)
        print(
            f"{len(schedules)} UN schedules, {name}: means kept to {drift:.0e}, {faults} turn up "
            f"at an end, warnings {dict(codes)}"
        )


def surveys() -> None:
    """Samples of the Eurostat countries that tuned nothing, but for the two smallest."""
    unseen = eurostat_schedules()
    truths = np.vstack([rates for name, rates in unseen.items() if name not in ("LI", "MT")])
    generator = np.random.default_rng(0)
    for women in (1000, 10_000):
        hits = []
        for truth in truths:
            rows = surveyed(generator, groups(FIVE_YEAR_GROUPS.row_means(truth)), women)
            answer = split(SplitRequest(schedule={"rows": rows}))
            hits.append(covered(truth, *np.array([(r.lower, r.upper) for r in answer.rows]).T))
        print(f"{len(hits)} surveys of {women} woman-years a group: {np.mean(hits):.1%} covered")


def age_definitions() -> None:
    """Against the database's own figures for the same years under both definitions."""
    papers, errors = tidy("paper_populations"), defaultdict(list)
    for (population, year, source), rows in papers.items():
        if source == "HFD_age_reached" and (population, year, "HFD") in papers:
            completed, reached = rates_of([papers[population, year, "HFD"], rows])
            forth = Schedule(AgeGroups.single_ages(12, 55), completed)
            back = Schedule(AgeGroups.single_ages(12, 55, "reached"), reached)
            errors["unconverted"].append(completed - reached)
            errors["to reached"].append(
                convert_age_definition(forth, "reached").rates[:-1] - reached
            )
            errors["to completed"].append(
                convert_age_definition(back, "completed").rates[1:] - completed
            )
    figures = ", ".join(f"{name} {rmse(found):.5f}" for name, found in errors.items())
    print(f"\nAge definitions, RMSE on {len(errors['unconverted'])} pairs: {figures}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--every", type=int, default=1, help="thin the slow parts to one in so many"
    )
    every = parser.parse_args().every
    compare_methods(every)
    other_collections(every)
    world(every)
    surveys()
    age_definitions()


if __name__ == "__main__":
    main()
