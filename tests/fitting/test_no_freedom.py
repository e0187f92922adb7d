"""A fit that passes through its rows cannot be tested against them."""

import pytest

from tests.calls import fit
from tests.samples import BASE_RATES

TESTS = ("p_value", "dispersion", "adjusted_r_squared")


def counted(women, rates=BASE_RATES):
    rows = [
        {"age": 15 + 5 * n, "width": 5, "births": round(rate * women), "exposure": women}
        for n, rate in enumerate(rates)
    ]
    return {"rows": rows}


@pytest.mark.parametrize("women", [1e5, 1e6, 1e8])
def test_smoothed_rates_through_precise_groups_have_no_test(women):
    diagnostics = fit(counted(women))["diagnostics"]
    assert diagnostics["degrees_of_freedom"] < 1
    assert [diagnostics[name] for name in TESTS] == [None] * 3


def test_one_whole_degree_of_freedom_is_enough():
    diagnostics = fit(counted(1e4, BASE_RATES[:4]), "hadwiger")["diagnostics"]
    assert diagnostics["degrees_of_freedom"] == pytest.approx(1)
    assert None not in [diagnostics[name] for name in TESTS]
