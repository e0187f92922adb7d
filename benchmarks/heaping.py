"""Real schedules with their ages heaped, and as they are: python -m benchmarks.heaping

Everything has default options. The populations are those that tuned nothing, unless `--tuning`
asks for the others. It exits with 1 if a target is missed.
"""

import argparse
import sys
from collections import defaultdict

import numpy as np
import pandas as pd

import fertifit
from fertifit.core.schedule import age_ranges
from fertifit.data import Schedules
from fertifit.data.heaping import unheaped
from fertifit_schemas.common import Schedule
from tests.support.data import tidy
from tests.support.heaping import AGES, KINDS, TUNED_ON, heaped, real_truths
from tests.support.scores import covered

SIZES, SAMPLES = (200, 2000, 20_000, 500_000), 60
AREAS, YEARS = 8, 3
PARTS = {"counts": "Births and women", "rates": "Rates alone", "areas": "Areas over years"}
# These leave the raw rates nearly right, so there is little but noise to take out, and their target
# is only that finding them does no harm.
CANCELLING = ("both alike", "both alike, downwards")
SHOWN = (AGES >= 15) & (AGES <= 49)
REAL = {
    "national_births_exposure": "nations, with counts",
    "national_rates": "nations, rates alone",
    "hfc_single_ages": "more nations, rates alone",
    "national_cohort_rates": "cohorts, rates alone",
    "germany_birth_order": "birth orders, with counts",
    "sweden_counties": "counties, with counts",
}
MOST_ERROR, LEAST_COVERAGE, MOST_CLAIMED = 0.5, 0.9, 0.02


def claimed(result):
    return sorted(each.index for each in result.prepared if each.treatment == "heaped")


def frame_of(births, women, has_counts):
    figures = {"births": births, "women": women} if has_counts else {"rate": births / women}
    area, age = np.meshgrid([f"a{n}" for n in range(len(births))], AGES[SHOWN], indexing="ij")
    columns = {"area": area, "age": age} | {n: v[:, SHOWN] for n, v in figures.items()}
    return pd.DataFrame({name: column.ravel() for name, column in columns.items()})


def scored(result, truth, raw):
    """The error over the raw rates', the share found, and the coverage of rates and totals."""
    rates, summary = result.to_frame("rates"), result.to_frame("summary")
    fitted, lower, upper = (
        rates[name].to_numpy().reshape(truth.shape) for name in ("fitted", "lower", "upper")
    )
    return (
        np.sqrt(((fitted - truth) ** 2).sum() / ((raw - truth) ** 2).sum()),
        len(claimed(result)) / len(truth),
        covered(truth, lower, upper).mean(),
        covered(truth.sum(axis=1), summary.tfr_lower.values, summary.tfr_upper.values).mean(),
    )


def recovery(truths, kind, size, has_counts, samples):
    generator = np.random.default_rng([size, list(KINDS).index(kind)])
    chosen = generator.choice(len(truths[0]), samples, replace=False)
    rates, women = truths[0][chosen], truths[1][chosen] * size
    births, women = heaped(rates, women, KINDS[kind], generator)
    result = fertifit.fit_batch(frame_of(births, women, has_counts))
    return scored(result, rates[:, SHOWN], (births / women)[:, SHOWN])


def together(truths, kind, size, samples):
    """As `recovery`, for /smooth on areas over years, all with the rates of one real schedule."""
    generator = np.random.default_rng([size, list(KINDS).index(kind)])
    scores = []
    for line in generator.choice(len(truths[0]), samples // 10):
        levels = np.exp(0.1 * generator.standard_normal(AREAS)).repeat(YEARS)[:, None]
        rates, women = truths[0][line] * levels, truths[1][line] * size + 0 * levels
        births, women = heaped(rates, women, KINDS[kind], generator)
        table = frame_of(births, women, has_counts=True)
        record = np.arange(len(table)) // SHOWN.sum()
        table["area"], table["year"] = [f"a{n}" for n in record // YEARS], 2020 + record % YEARS
        scores.append(scored(fertifit.smooth(table), rates[:, SHOWN], (births / women)[:, SHOWN]))
    return np.mean(scores, axis=0)


def false_claims(name, held_out, pools):
    """How many schedules there are, and by population the years that are called heaped.

    If it `pools` them, each population's are sent together, as the history of a projection is.
    """
    tables, found = defaultdict(list), {}
    for (population, year, *order), rows in tidy(name).items():
        if (population not in TUNED_ON) == held_out:
            rows = [row | {"rate": None} if "births" in row else row for row in rows]
            order = int(order[0][0]) if order else None
            tables[population].append(Schedule(rows=rows, year=year, birth_order=order))
    for population, schedules in tables.items():
        if done := unheaped(Schedules.of(schedules), pools).done:
            found[population] = sorted(schedules[each.index_].year for each in done)
    return sum(map(len, tables.values())), found


def print_recovery(truths, part, samples):
    """Gives the targets that are missed."""
    sizes, table = SIZES[:2] if part == "areas" else SIZES, []
    print(f"\n{PARTS[part]}: error over the raw rates'; % found; % of rates and of totals covered.")
    print(f"{'Women an age':24}", *(f"{size:19,}" for size in sizes))
    for kind in KINDS:
        table.append(
            [
                together(truths, kind, size, samples)
                if part == "areas"
                else recovery(truths, kind, size, part == "counts", samples)
                for size in sizes
            ]
        )
        print(f"{kind:24}", *map(cell, table[-1]), flush=True)
    table, shows = np.array(table), [kind not in CANCELLING for kind in KINDS]
    print(f"{'mean, but for both alike':24}", *map(cell, table[shows].mean(axis=0)))
    missed = [
        f"{part}, {kind}: error"
        for kind, (errors, found) in zip(KINDS, table[..., :2].mT, strict=True)
        if (errors * (found > 0) > 1 if kind in CANCELLING else errors > MOST_ERROR).any()
    ]
    # Rates alone cannot show their level where the women and the births are both heaped.
    if part != "rates" and table[..., 2:].mean(axis=0).min() < LEAST_COVERAGE:
        missed.append(f"{part}: coverage")
    return missed


def cell(scores):
    error, *shares = scores
    return f"{error:7.2f}" + "".join(f"{100 * share:4.0f}" for share in shares)


def print_claims(held_out):
    """Gives the targets that are missed."""
    print(
        f"\nReal schedules that {'tuned nothing' if held_out else 'were tuned on'}: called heaped."
    )
    missed = []
    for name, title in REAL.items():
        for pools, way in enumerate(("alone", "together")):
            count, found = false_claims(name, held_out, bool(pools))
            claims = sum(map(len, found.values()))
            listed = "; ".join(f"{each} {age_ranges(years)}" for each, years in found.items())
            if count:
                print(f"{title:26} {way:8} {claims:3} of {count:5,}  {listed}")
            missed += [f"{title}, {way}: claims"] * (claims > MOST_CLAIMED * count)
    return missed


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=[*PARTS, "real"])
    parser.add_argument("--tuning", action="store_true")
    parser.add_argument("--samples", type=int, default=SAMPLES)
    asked, missed = parser.parse_args(), []
    truths = real_truths(held_out=not asked.tuning)
    for part in asked.parts:
        if part != "real":
            missed += print_recovery(truths, part, asked.samples)
    for held_out in ([False] if asked.tuning else [True, False]) if "real" in asked.parts else ():
        missed += print_claims(held_out)
    sys.exit(f"Missed: {'; '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
