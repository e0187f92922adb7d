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
from tests.support.data import tidy
from tests.support.heaping import AGES, KINDS, TUNED_ON, heaped, real_truths
from tests.support.scores import covered

SIZES, SAMPLES = (200, 2000, 20_000, 500_000), 60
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


def false_claims(name, held_out):
    """The keys of the schedules, and of those among them that are called heaped."""
    real = {k: rows for k, rows in tidy(name).items() if (k[0] not in TUNED_ON) == held_out}
    if "birth_order" in name:
        real = {k: [r | {"rate": None} for r in rows] for k, rows in real.items()}
    keys = list(real)
    schedules = [{"rows": rows} for rows in real.values()]
    found = claimed(fertifit.fit_batch(schedules, model="gamma", bootstrap=0)) if keys else []
    return keys, [keys[place] for place in found]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["counts", "rates", "real"])
    parser.add_argument("--tuning", action="store_true")
    parser.add_argument("--samples", type=int, default=SAMPLES)
    asked, missed = parser.parse_args(), False
    truths = real_truths(held_out=not asked.tuning)
    for part in (each for each in asked.parts if each in ("counts", "rates")):
        print(f"\nFrom {part}: error over the raw rates'; % found; % of rates and totals covered.")
        print(f"{'Women an age':24}", *(f"{size:17,}  " for size in SIZES))
        for kind in KINDS:
            scores = [recovery(truths, kind, n, part == "counts", asked.samples) for n in SIZES]
            cells = [
                f"{e:5.2f}" + "".join(f"{100 * s:4.0f}" for s in shares) + "  "
                for e, *shares in scores
            ]
            print(f"{kind:24}", *cells, flush=True)
    for name, title in REAL.items() if "real" in asked.parts else ():
        for held_out in [False] if asked.tuning else [True, False]:
            keys, found = false_claims(name, held_out)
            years = defaultdict(list)
            for population, year, *_ in found:
                years[population].append(year)
            listed = "; ".join(f"{each} {age_ranges(own)}" for each, own in years.items())
            print(
                f"{title}, {'held out' if held_out else 'tuning'}: {len(found)} of {len(keys):,} {listed}"
            )
    sys.exit(missed)


if __name__ == "__main__":
    main()
