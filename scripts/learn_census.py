"""Learn how far P/F ratios stray, from the UN's rates in the folder that FERTIFIT_DATA names.

python -m scripts.learn_census
"""

import subprocess
import sys

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.census import history, learned
from fertifit.core.census.ratios import ratios_of
from tests.support.censuses import Truth, earlier_decades, reported, tables_of, united_nations

# A real census has two faults that one made from the UN's rates lacks. Misstated ages make each
# ratio zigzag, and the twelve months are remembered as a few more or fewer, which moves the births'
# lag by about a tenth of a year. Both are by judgement. They cost a little accuracy here, and
# keep the level from hanging on the ratio at 20-24 alone.
RAGGED, LAG_ERROR = 0.025, 0.1
HEADER = '''"""Learned constants. `python -m scripts.learn_census` writes this file.

Source: the United Nations' World Population Prospects 2024 (CC BY 3.0 IGO). Only the tuning
countries of tests/support/projection_countries.py were used.
"""

'''


def departures() -> dict[str, Array]:
    """The matrices of Student's distribution about 0, by the EM algorithm."""
    truth = Truth(*map(np.vstack, zip(united_nations(True), earlier_decades(True), strict=True)))
    census = reported(truth, np.random.default_rng(0))
    factors = truth.total / (5 * census.recent.sum(axis=1))
    logs, lagged = (ratios_of(tables_of(census), 0.5 + lag).logs for lag in (0, LAG_ERROR))
    errors, moved = logs - np.log(factors)[:, None], lagged - logs
    errors /= history.scale_at(truth.total)[:, None]
    faults = RAGGED**2 * np.eye(errors.shape[1]) + moved.T @ moved / len(moved)
    squares = errors[..., None] * errors[:, None]
    past = squares.mean(axis=0)
    for _ in range(100):
        distances = ((squares + faults) * np.linalg.inv(past + faults)).sum(axis=(1, 2))
        weights = (history.FREEDOM + len(past)) / (history.FREEDOM + distances)
        past = (weights[:, None, None] * squares).mean(axis=0)
    return {"PAST": past, "FAULTS": faults}


if __name__ == "__main__":
    lines = [f"{n} = {tuple(map(tuple, m.round(6).tolist()))}\n" for n, m in departures().items()]
    with open(learned.__file__, "w", encoding="utf-8") as file:
        file.write(HEADER + "".join(lines))
    subprocess.run([sys.executable, "-m", "ruff", "format", "-q", learned.__file__], check=True)
