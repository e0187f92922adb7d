"""The search against scipy's, and against Brass's table, with no data folder needed."""

import warnings

import pytest

from tests.calls import column, counted, fit
from tests.support import optimum, published
from tests.support.plain_curves import PLAIN
from tests.support.published_tables import BRASS
from tests.support.simulated import true_rates


@pytest.mark.parametrize("model", PLAIN)
def test_no_worse_than_scipy_from_random_starts(model):
    result = fit(counted(true_rates("hadwiger_mixture", (1, 0.2, 5, 21, 4.5, 31)), 400, 7), model)
    rows = [
        row | {"rate": rate}
        for row, rate in zip(result["rows"], column(result, "observed"), strict=True)
    ]
    with warnings.catch_warnings(action="ignore"):
        theirs = optimum.scipy_search(model, rows, optimum.random_starts(model, rows, 0)[:8])
    assert result["diagnostics"]["sse"] <= theirs * (1 + 1e-6) < 1


@pytest.mark.parametrize("country", BRASS)
def test_brass(country):
    observed, graduated = BRASS[country]
    ours = [round(births) for births in published.brass(observed)]
    assert ours == pytest.approx([int(births) for births in graduated.split()], abs=13)
