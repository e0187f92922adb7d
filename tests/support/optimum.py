"""A slow search by scipy from many starts, to compare the product's optimum with."""

from typing import Any

import numpy as np
from scipy.optimize import least_squares

from tests.support.plain_curves import PLAIN, row_rates

# Constraints between two parameters, searched as a difference: (earlier, later, least, most).
DIFFERENCES = {"quadratic_spline": (2, 3, 1, 30), "peristera_kostaki_2_adjusted": (1, 5, 0, 38)}
Rows = list[dict[str, Any]]


def scipy_search(model: str, rows: Rows, starts: Any) -> float:
    """The least sum of squares from these starts."""
    curve, rates = row_rates(model, rows), np.array([row["rate"] for row in rows])
    (lower, upper), shear = PLAIN[model].bounds, np.eye(starts.shape[1])
    box = np.array([lower, upper])
    if model in DIFFERENCES:
        earlier, later, least, most = DIFFERENCES[model]
        box[:, later] = least, most
        shear[later, earlier] = 1
    best = np.inf
    for start in np.clip(starts @ np.linalg.inv(shear).T, box[0] + 1e-6, box[1] - 1e-6):
        found = least_squares(
            lambda p: curve(shear @ p) - rates,
            start,
            bounds=box,
            x_scale="jac",
            gtol=1e-14,
            max_nfev=300,
        )
        if (shear @ found.x <= upper + 1e-9).all():
            best = min(best, 2 * found.cost)
    return best


def random_starts(model: str, rows: Rows, seed: int) -> Any:
    plain, size = PLAIN[model], len(PLAIN[model].table)
    starts = np.random.default_rng(seed).uniform(*plain.start_range, (8 if size < 5 else 40, size))
    level = sum(row["rate"] * row["width"] for row in rows) / 2
    starts[:, [0, -3] if "kostaki_2" in model else 0] *= level
    return starts
