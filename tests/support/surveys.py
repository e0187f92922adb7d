"""Rows as a clustered survey of a known population would give them."""

import numpy as np

DESIGN_EFFECT = 2.0


def surveyed(generator: np.random.Generator, rows: list[dict], women: float) -> list[dict]:
    """Estimates of the rows' rates from `women` woman-years a row, with their standard errors."""
    truth = np.array([row["rate"] for row in rows])
    rates = generator.poisson(truth * women / DESIGN_EFFECT) * DESIGN_EFFECT / women
    errors = np.sqrt(DESIGN_EFFECT * rates / women)
    return [
        row | {"rate": rate, "standard_error": error}
        for row, rate, error in zip(rows, rates.tolist(), errors.tolist(), strict=True)
    ]
