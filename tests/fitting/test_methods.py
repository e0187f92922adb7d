"""Each fit method refuses what it cannot honour, and says truly why weights went unused."""

import pytest

from tests.calls import fit, refusal
from tests.samples import base, codes, groups

WEIGHTED = {"rows": [row | {"weight": 1.0 + place} for place, row in enumerate(groups())]}
WLS = {"estimator": "weighted_least_squares"}
MATRIX = [{"row_age": age, "column_age": age, "value": age} for age in range(15, 50, 5)]


@pytest.mark.parametrize(
    ("options", "pointer"),
    [({"cumulative": True}, "/cumulative"), (WLS | {"weight_matrix": MATRIX}, "/weight_matrix")],
)
def test_the_posterior_refuses_options_that_could_not_move_its_rates(options, pointer):
    assert refusal(fit, base(), "empirical_prior", **options).pointers == (pointer,)
    assert fit(base(), **options)["model"] != "empirical_prior"


@pytest.mark.parametrize(
    ("model", "options", "cause"),
    [
        ("hadwiger", {}, "`weighted_least_squares`"),
        ("hadwiger", WLS | {"weight_matrix": MATRIX}, "`weight_matrix`"),
        ("empirical_prior", WLS, "`empirical_prior`"),
    ],
)
def test_unused_weights_are_put_down_to_their_real_cause(model, options, cause):
    warnings = fit(WEIGHTED, model, **options)["warnings"]
    (message,) = [w["message"] for w in warnings if w["code"] == "weights_ignored"]
    assert cause in message
    assert options.get("estimator", "no estimator") not in message


def test_weights_that_are_used_draw_no_warning():
    assert "weights_ignored" not in codes(fit(WEIGHTED, "hadwiger", **WLS))
