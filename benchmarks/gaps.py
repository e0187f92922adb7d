"""Totals from real regions with figures taken out: python -m benchmarks.gaps

Each damaged table is scored against the answer for the full one. With `--totals`, it shows how
often a real region would be taken for the total of some others, and a total be missed. With
`--cohorts`, it shows how often the interval of a finished cohort holds the full answer.
"""

import argparse
from collections import defaultdict

import numpy as np
import pandas as pd

import fertifit
from fertifit.core.schedule import Schedule, shared_groups
from fertifit.core.smoothing import Record, sums_among
from tests.support.areas import Country
from tests.support.data import data_folder
from tests.support.gaps import (
    DAMAGES,
    against,
    damaged,
    frame_of,
    next_women,
    projected_totals,
    smoothed_totals,
    with_total,
)

COUNTRIES = ("sweden_counties", "korea_regions", "nz_regions", "greenland_municipalities")
YEARS, DRAWS, LEAST_COVERAGE = 12, 3, 0.95


def damage():
    print(f"{'':12}{'/smooth: mean, worst, held':>30}{'/project-regions':>30}")
    generator, scores = np.random.default_rng(0), {}
    for name in COUNTRIES:
        table = with_total(frame_of(Country.named(name).in_years(np.s_[-YEARS:])))
        women = next_women(table)
        operations = smoothed_totals, lambda given, women=women: projected_totals(given, women)
        full = [totals(table) for totals in operations]
        for kind in (*DAMAGES, "all") * DRAWS:
            kinds = DAMAGES if kind == "all" else [kind]
            # Only a total can speak for a region that is not there.
            given = damaged(table, kinds, generator)
            for place, totals in enumerate(operations):
                if "areas" in kinds:
                    found = against(full[place], totals(given))
                else:
                    found = against(full[place], totals(given[given.region != "Total"]))
                scores.setdefault(kind, ([], []))[place].append(pd.concat(found, axis=1))
    for kind, of_operations in scores.items():
        line = f"{kind:12}"
        for found in of_operations:
            distances, held = pd.concat(found).to_numpy(float).T
            line += f"{distances.mean():14.2%}{distances.max():8.1%}{held.mean():8.1%}"
            yield from [kind] * bool(held.mean() < LEAST_COVERAGE)
        print(line)


def is_taken_for_total(country, largest, others):
    """`largest` are the areas that the candidate adds up."""
    return len(others) in sums_in(country, [*([area] for area in others), largest])


def sums_in(country, lines):
    """Each line of the table is the sum of some of the country's areas."""
    groups = shared_groups(country.ages, country.widths, "completed")
    records = []
    for place, areas in enumerate(lines):
        births, women = country.births[areas].sum(axis=0), country.women[areas].sum(axis=0)
        for year, own, lived in zip(country.years, births, women, strict=True):
            records.append(Record(place, year, Schedule(groups, own / lived, lived)))
    return sums_among(records)


def totals():
    print("Taken for a total, by the share of its women that the others have")
    print(f"{'years':>5}{'regions, over 90%':>22}{'70% to 90%':>14}", end="")
    print(f"{'nations, over 90%':>22}{'70% to 90%':>14}{'among all regions':>22}")
    generator = np.random.default_rng(0)
    for years in (1, 3, 5, 10):
        found = {(kind, is_most): [] for kind in "rn" for is_most in (True, False)}
        falsely = 0
        for name in COUNTRIES:
            country = Country.named(name).in_years(np.s_[-years:])
            sizes, every = country.women.sum(axis=(1, 2)), list(range(len(country.women)))
            falsely += len(sums_in(country, [[area] for area in every]))
            for _ in range(4000):
                first, *order = generator.permutation(every).tolist()
                others = order[: generator.integers(2, 7)]
                if 0.7 < (share := sizes[others].sum() / sizes[first]) < 1:
                    found["r", share > 0.9].append(is_taken_for_total(country, [first], others))
            for area in np.flatnonzero(sizes < 0.3 * sizes.sum()):
                others = every[:area] + every[area + 1 :]
                is_most = sizes[area] < 0.1 * sizes.sum()
                found["n", is_most].append(is_taken_for_total(country, every, others))
        cells = (f"{sum(each)} of {len(each)}" for each in found.values())
        print("{:5}{:>22}{:>14}{:>22}{:>14}{:22}".format(years, *cells, falsely))


def finished(**table):
    found = fertifit.complete_cohorts(**table).cohorts
    return {each.cohort: each for each in found if each.last_observed_age >= 49}


def cohort_cases(rates, generator):
    """By name, the keywords for a damaged form of a population's single-age rates."""
    years = np.unique(rates.year)
    yield "every fifth year", {"history": rates[(rates.year % 5 == 0) | (rates.year == years[-1])]}
    for count in (1, 5, 10):
        first = generator.integers(years[0] + 8, years[-1] - count - 8)
        kept = rates[~rates.year.between(first, first + count - 1)]
        yield f"{count} years missing", {"history": kept}
        by_cohort = kept.assign(cohort=kept.year - kept.age).drop(columns="year")
        yield f"{count} years missing, by cohort", {"cohorts": by_cohort}


def cohorts():
    table = pd.read_csv(data_folder() / "tidy" / "national_rates.csv")
    table = table[table.age.between(15, 49) & (table.year >= 1960)]
    populations = [own[["year", "age", "rate"]] for _, own in table.groupby("population")]
    for title, some in (("Chosen on", populations[::2]), ("Held out", populations[1::2])):
        generator, held = np.random.default_rng(0), defaultdict(list)
        for rates in (rates for rates in some if rates.year.nunique() > 38):
            full = finished(history=rates)
            for name, given in cohort_cases(rates, generator):
                held[name] += [
                    each.lower <= full[cohort].completed_fertility <= each.upper
                    for cohort, each in finished(**given).items()
                    if cohort in full and each.lower and not all(r.observed for r in each.rows)
                ]
        for name, found in held.items():
            print(f"{title:10}{name:30}{np.mean(found):7.1%} of {len(found)}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--totals", action="store_true", help="score the recognition of totals")
    parser.add_argument("--cohorts", action="store_true", help="score cohorts with gaps")
    if (arguments := parser.parse_args()).totals:
        totals()
    elif arguments.cohorts:
        cohorts()
    elif missed := list(damage()):
        raise SystemExit(f"Missed: {', '.join(missed)}.")
