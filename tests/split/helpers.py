from itertools import pairwise

import numpy as np

from fertifit.operations.split import split
from fertifit_schemas.split import SplitRequest

METHODS = [{}, {"method": "hfd"}, {"method": "p_spline"}, {"model": "hadwiger"}]


def run(rows, schedule=None, **options):
    request = SplitRequest(schedule={"rows": rows, **(schedule or {})}, **options)
    return split(request).model_dump()


def column(result, name="rate"):
    return np.array([row[name] for row in result["rows"]])


def hadwiger(x, a=1.0, b=3.6, c=28.5):
    return a * b / c * (c / x) ** 1.5 * np.exp(-(b**2) * (c / x + x / c - 2))


def grouped(curve, edges, midpoint=0.5):
    return [
        {"age": a, "width": b - a, "rate": float(curve(np.arange(a, b) + midpoint).mean())}
        for a, b in pairwise(edges)
    ]


def assert_sound(rows, result):
    """Every age is there, each group's mean is kept, and the bounds are in order."""
    first, end = min(r["age"] for r in rows), max(r["age"] + r["width"] for r in rows)
    assert column(result, "age").tolist() == list(range(first, end))
    rates, lower, upper = (column(result, name) for name in ("rate", "lower", "upper"))
    assert np.isfinite(upper).all()
    assert ((lower >= 0) & (lower <= rates) & (rates <= upper)).all()
    for row in rows:
        mean = rates[row["age"] - first :][: row["width"]].mean()
        np.testing.assert_allclose(mean, row["rate"], rtol=1e-12, atol=0)
