from pathlib import Path

import numpy as np

from tests.support.areas import Country
from tests.support.registers import small_areas

CASES = Path(__file__).parent / "cases"
RATES = np.array([0.012, 0.048, 0.101, 0.118, 0.061, 0.013, 0.001])


def counts(births, women=1000, **more):
    """A schedule in five-year groups. A pair is a range."""
    rows = [
        {"age": 15 + 5 * place, "width": 5, "exposure": women}
        | (
            dict(zip(("births_lower", "births_upper"), n, strict=True))
            if type(n) is tuple
            else {"births": n}
        )
        for place, n in enumerate(births)
    ]
    return {"rows": rows, **more}


def codes(result):
    return {notice.code for notice in result.warnings}


def simulated(seed, women=40, areas=6, years=6):
    """A table of small areas in five-year groups, and their true totals."""
    generator = np.random.default_rng(seed)
    levels = generator.lognormal(0, 0.1, (areas, 1, 1)) * np.linspace(1, 0.95, years)[:, None]
    sizes = generator.uniform(80_000, 120_000, (areas, years, 7))
    ages, times = tuple(range(15, 50, 5)), 2015 + np.arange(years)
    country = Country(levels * RATES * sizes, sizes, times, ages, (5,) * 7)
    return small_areas(country, women, generator)
