"""How often /compare finds an early hump that is there, and one that is not.

python -m benchmarks.early_hump [runs]
"""

import os
import sys

import numpy as np

from fertifit.core.fitting import Searches
from fertifit.core.schedule import ScheduleBatch
from fertifit.core.selection.early_hump import find_early_humps
from tests.support.data import between, tidy
from tests.support.early_hump import SKEWED_SINGLE_HUMPS, WITH_HUMP, share_found
from tests.support.simulated import SINGLE_AGES


def real_years() -> None:
    national = tidy("national_rates")
    rates = np.array([[row["rate"] for row in between(rows)] for rows in national.values()])
    verdicts = find_early_humps(Searches(ScheduleBatch(SINGLE_AGES, rates)).unweighted)
    years: dict[str, list[int]] = {population: [] for population, _ in national}
    for (population, year), verdict in zip(national, verdicts, strict=True):
        years[population] += [year] * verdict.detected
    print("\nYears with an early hump in the national rates")
    for population, found in years.items():
        runs = np.split(found, np.flatnonzero(np.diff(found) > 1) + 1) if found else []
        print(f"{population:10}{', '.join(f'{run[0]}-{run[-1]}' for run in runs) or 'none'}")


def main(runs: int = 200) -> None:
    for title, cases in (("Found", WITH_HUMP), ("False alarms", SKEWED_SINGLE_HUMPS)):
        print(f"\n{title:34}{'counts':>8}{'rates':>8}")
        shares = []
        for name, case in cases.items():
            shares.append([share_found(*case, runs, counts) for counts in (True, False)])
            print(f"{name:34}{shares[-1][0]:8.1%}{shares[-1][1]:8.1%}")
        print(f"{'all':34}{''.join(f'{share:8.1%}' for share in np.mean(shares, axis=0))}")
    if os.environ.get("FERTIFIT_DATA"):
        real_years()


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
