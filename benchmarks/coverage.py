"""How often nominal 95% intervals cover the truth.

python -m benchmarks.coverage [runs]

The curve is the truth, and the intervals are those of `errors: sampling`. Parameters are averaged,
and so are the rates that reach 5% of the peak. With 1,000 runs, chance alone moves a figure by up
to 1.4 points.
"""

import sys

import numpy as np

from tests.support.coverage import TRUTHS, Coverage, measure
from tests.support.simulated import FIVE_YEAR_GROUPS


def report(title: str, coverage: Coverage) -> None:
    cells = "".join("       -" if np.isnan(share) else f"{share:8.1%}" for share in coverage[:-1])
    print(f"{title:52}{cells}", flush=True)


def heading(title: str) -> None:
    columns = ("params", "worst", "tfr", "mean", "rates", "warned")
    print(f"\n{title:52}{''.join(f'{column:>8}' for column in columns)}")


def main(runs: int = 1000) -> None:
    data = {True: "counts", False: "rates"}
    for replicates, title in ((200, "Bootstrap, the default"), (0, "Asymptotic")):
        heading(title)
        for model in TRUTHS:
            for counts in data:
                for women in (200, 2000, 50_000):
                    found = measure(model, women, counts, runs, replicates=replicates)
                    report(f"{model}, {data[counts]}, {women}", found)
    heading("Other estimators: hadwiger, counts")
    for estimator in ("poisson", "minimum_chi_square", "weighted_least_squares"):
        for women in (200, 2000, 50_000):
            report(
                f"{estimator}, {women}", measure("hadwiger", women, True, runs, estimator=estimator)
            )
    heading("Hard cases, 2,000 women an age")
    for counts in data:
        for title, model, options in (
            ("seven rows, four parameters", "peristera_kostaki_1", {"groups": FIVE_YEAR_GROUPS}),
            ("gamma with its origin on the bound", "gamma", {"truth": ("gamma", (1.8, 30, 1, 0))}),
            (
                "two bells on one hump",
                "peristera_kostaki_2",
                {"truth": ("hadwiger", TRUTHS["hadwiger"])},
            ),
        ):
            report(f"{title}, {data[counts]}", measure(model, 2000, counts, runs, **options))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
