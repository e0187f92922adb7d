"""Totals from real regions with figures taken out: python -m benchmarks.gaps

Each damaged table is scored against the answer for the full one. With `--totals`, it shows how
often a real region would be taken for the total of some others, and a total be missed.
"""

import argparse

import numpy as np
import pandas as pd

from fertifit.core.schedule import Schedule, shared_groups
from fertifit.core.smoothing import Record, sums_among
from tests.support.areas import Country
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
    groups = shared_groups(country.ages, country.widths, "completed")
    records = []
    for place, areas in enumerate([*([area] for area in others), largest]):
        births, women = country.births[areas].sum(axis=0), country.women[areas].sum(axis=0)
        for year, own, lived in zip(country.years, births, women, strict=True):
            records.append(Record(place, year, Schedule(groups, own / lived, lived)))
    return len(others) in sums_among(records)


def totals():
    print("Taken for a total, where the others have 90% to 100% of its women")
    generator = np.random.default_rng(0)
    for years in (1, 5):
        regions, nations = [], []
        for name in COUNTRIES:
            country = Country.named(name).in_years(np.s_[-years:])
            sizes = country.women.sum(axis=(1, 2))
            for _ in range(4000):
                first, *order = generator.permutation(len(sizes)).tolist()
                others = order[: generator.integers(2, 7)]
                if 0.9 < sizes[others].sum() / sizes[first] < 1:
                    regions.append(is_taken_for_total(country, [first], others))
            for area in np.flatnonzero(sizes < 0.1 * sizes.sum()):
                every = list(range(len(sizes)))
                nations.append(is_taken_for_total(country, every, every[:area] + every[area + 1 :]))
        print(
            f"{years} years: {sum(regions)} of {len(regions)} regions; {sum(nations)} of "
            f"{len(nations)} nations that lack a region"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--totals", action="store_true", help="score the recognition of totals")
    if parser.parse_args().totals:
        totals()
    elif missed := list(damage()):
        raise SystemExit(f"Missed: {', '.join(missed)}.")
