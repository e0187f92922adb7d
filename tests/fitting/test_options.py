"""Starts, held values, bounds, and the options that a curve or an estimator takes."""

import numpy as np
import pytest
from scipy.optimize import least_squares

from tests.calls import column, counted, evaluate, fit, refusal, single_ages, values
from tests.samples import base, by_name, codes
from tests.support.plain_curves import row_rates
from tests.support.simulated import true_rates

NOISY = counted(true_rates("gamma", (1.8, 8, 2, 12)), 3000)
TWO = counted(true_rates("peristera_kostaki_2", (0.05, 20, 3, 0.12, 31, 6)), 5000)


@pytest.mark.parametrize(
    ("model", "name", "held"),
    [
        ("gamma", "d", 14),
        ("gamma", "c", 2.5),
        ("beta", "A", 4),
        ("quadratic_spline", "H", 34),
        ("hadwiger_shifted", "T", 25),
    ],
)
def test_a_held_parameter_agrees_with_scipy(model, name, held):
    result = fit(NOISY, model, parameters=[{"name": name, "fixed": held}])
    free = ~values(result, field="fixed").astype(bool)
    curve, start = row_rates(model, result["rows"]), values(result)

    def residuals(p):
        whole = start.copy()
        whole[free] = p
        return curve(whole) - column(result, "observed")

    theirs = least_squares(residuals, 1.01 * start[free], x_scale="jac", ftol=1e-14, gtol=1e-14)
    assert by_name(result["parameters"])[name] == held
    assert by_name(result["parameters"], "standard_error")[name] is None
    assert result["converged"]
    assert result["diagnostics"]["sse"] == pytest.approx(2 * theirs.cost, rel=1e-7)
    assert result["diagnostics"]["effective_parameters"] == free.sum()


def test_everything_held_scores_the_curve():
    given = {"a": 1.0, "b": 3.5, "c": 28.0}
    result = fit(
        NOISY, "hadwiger", 40, parameters=[{"name": n, "fixed": v} for n, v in given.items()]
    )
    assert column(result, "fitted") == pytest.approx(column(evaluate("hadwiger", given), "rate"))


def test_a_poor_start_does_no_harm():
    started = fit(
        NOISY, "hadwiger", parameters=[{"name": "c", "start": 49}, {"name": "b", "start": 15}]
    )
    assert values(started) == pytest.approx(values(fit(NOISY, "hadwiger")), rel=1e-6)


def test_a_bound_can_be_widened():
    schedule = single_ages(true_rates("gamma", (1.8, 60, 0.75, -15)))
    assert by_name(fit(schedule, "gamma")["parameters"], "at_bound")["d"]
    result = fit(schedule, "gamma", parameters=[{"name": "d", "lower": -1000}])
    assert values(result) == pytest.approx((1.8, 60, 0.75, -15), rel=1e-5)


@pytest.mark.parametrize("how", [{"free": True}, {"lower": 10}, {"start": 16}])
def test_the_span_of_pearson_can_be_freed(how):
    schedule = single_ages(true_rates("pearson_1", (2, 1.5, 3, 16.8, 50)))
    assert by_name(fit(schedule, "pearson_1")["parameters"])["start"] == 15
    result = fit(schedule, "pearson_1", parameters=[{"name": "start", **how}])
    assert values(result) == pytest.approx((2, 1.5, 3, 16.8, 50))
    y0, a1, a2 = values(result, "derived_parameters")
    assert (y0, 16.8 + a1, a1 + a2) == pytest.approx(
        (*values(result, "indicators")[[3, 2]], 33.2), rel=1e-5
    )


@pytest.mark.parametrize("choice", [{"name": "mu2", "fixed": 30}, {"name": "mu1", "lower": 22}])
def test_a_constrained_mixture_keeps_its_order(choice):
    result = fit(TWO, "peristera_kostaki_2", 50, parameters=[choice])
    found = by_name(result["parameters"])
    assert found[choice["name"]] == choice.get("fixed", 22)
    assert found["mu1"] < found["mu2"]


@pytest.mark.parametrize(
    ("model", "options", "pointer"),
    [
        ("hadwiger", {"parameters": [{"name": "z", "start": 1}]}, "/parameters/0/name"),
        ("hadwiger", {"parameters": [{"name": "a"}, {"name": "a"}]}, "/parameters/1/name"),
        ("hadwiger", {"parameters": [{"name": "b", "fixed": -1}]}, "/parameters/0/fixed"),
        ("hadwiger", {"parameters": [{"name": "c", "lower": 60}]}, "/parameters/0/lower"),
        ("hadwiger", {"parameters": [{"name": "c", "start": 60}]}, "/parameters/0/start"),
        (
            "quadratic_spline",
            {"parameters": [{"name": "P", "fixed": 30}, {"name": "H", "fixed": 25}]},
            "/parameters",
        ),
        ("p_spline", {"parameters": [{"name": "c1", "fixed": 0}]}, "/parameters"),
        (None, {"parameters": [{"name": "a", "fixed": 1}]}, "/model"),
        ("hadwiger", {"estimator": "four_moments"}, "/estimator"),
        ("hadwiger", {"estimator": "poisson"}, "/schedule/rows"),
        ("hadwiger", {"standard": "zaba"}, "/standard"),
        ("hadwiger", {"modal_age": 27}, "/modal_age"),
        ("gompertz", {"estimator": "moments", "cumulative": True}, "/cumulative"),
        (
            "hadwiger",
            {"standard_population": [{"age": 15, "width": 20, "women": 9}]},
            "/standard_population",
        ),
    ],
)
def test_options_that_cannot_be_used_are_refused(model, options, pointer):
    assert refusal(fit, base(), model, **options).pointers == (pointer,)


def test_an_unsuited_estimator_lists_those_that_suit():
    assert "selected_points" in refusal(fit, base(), "gompertz", estimator="four_moments").detail


def test_weights_are_never_dropped_in_silence():
    weighted = {"rows": [row | {"weight": 2} for row in base()["rows"]]}
    assert "weights_ignored" in codes(fit(weighted, "hadwiger"))
    assert "weights_ignored" not in codes(
        fit(weighted, "hadwiger", estimator="weighted_least_squares")
    )


@pytest.mark.parametrize(
    ("given", "pointer"),
    [
        ({"a": 1, "b": 3}, "/parameters"),
        ({"a": 1, "b": 3, "c": -28}, "/parameters/2/value"),
        ({"a": 1, "b": 3, "c": 28, "d": 0}, "/parameters/3/name"),
    ],
)
def test_evaluate_refuses_unusable_parameters(given, pointer):
    assert refusal(evaluate, "hadwiger", given).pointers == (pointer,)


def test_a_curve_without_births_has_null_indicators_and_says_why():
    result = evaluate("hadwiger", {"a": 0, "b": 3, "c": 28})
    assert np.isnan(values(result, "indicators")).tolist() == [False, True, True, False, True]
    assert "not_computable" in codes(result)
