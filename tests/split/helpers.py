from itertools import pairwise

import numpy as np
from hypothesis import strategies as st

from fertifit.operations.split import split
from fertifit_schemas.split import SplitRequest
from tests.calls import column
from tests.support import plain_curves

METHODS = [{}, {"method": "hfd"}, {"method": "p_spline"}, {"model": "hadwiger"}]
RATES = st.one_of(st.just(0.0), st.floats(1e-4, 0.3), st.floats(-20, -1).map(lambda e: 10.0**e))


def run(rows, schedule=None, **options):
    request = SplitRequest(schedule={"rows": rows, **(schedule or {})}, **options)
    return split(request).model_dump()


def hadwiger(x, a=1.0, b=3.6, c=28.5):
    return plain_curves.hadwiger(x, a, b, c)


def grouped(curve, edges, midpoint=0.5):
    return [
        {"age": a, "width": b - a, "rate": float(curve(np.arange(a, b) + midpoint).mean())}
        for a, b in pairwise(edges)
    ]


@st.composite
def any_groups(draw):
    rows, age = [], draw(st.integers(0, 30))
    women = draw(st.sampled_from([None, None, 3.0, 1e3, 1e12]))
    for _ in range(draw(st.integers(1, 12))):
        width = draw(st.sampled_from([1, 1, 2, 3, 5, 5, 5, 10, 30]))
        if age + width <= 121:
            rows.append({"age": age, "width": width, "rate": draw(RATES), "exposure": women})
        age += width + draw(st.sampled_from([0, 0, 0, 0, 1, 5]))
    return rows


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
