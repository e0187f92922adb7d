"""Rates with standard errors, as surveys publish them."""

import numpy as np
import pytest
from scipy.optimize import curve_fit

import fertifit
from tests.calls import column, fit, refusal, values
from tests.samples import codes
from tests.support.plain_curves import hadwiger
from tests.support.simulated import FIVE_YEAR_GROUPS, true_rates

RATES = np.array([0.104, 0.211, 0.226, 0.187, 0.131, 0.058, 0.017])
ERRORS = np.array([0.0213, 0.0282, 0.0294, 0.0303, 0.0276, 0.0222, 0.0156])


def survey(rates=RATES, errors=ERRORS, **fields):
    pairs = enumerate(zip(list(rates), list(errors), strict=True))
    rows = [{"age": 15 + 5 * n, "width": 5, "rate": r, "standard_error": e} for n, (r, e) in pairs]
    return {"rows": rows, **fields}


@pytest.mark.parametrize("model", [None, "hadwiger", "p_spline", "topals"])
def test_the_total_is_as_unsure_as_the_errors_say(model):
    result = fit(survey(), model, 1000)
    total, reach = result["indicators"][0], 1.959964 * 5 * np.sqrt((ERRORS**2).sum())
    assert (total["observed_lower"], total["observed_upper"]) == pytest.approx(
        (4.67 - reach, 4.67 + reach)
    )
    assert (total["upper"] - total["lower"]) / 2 == pytest.approx(reach, rel=0.1)
    assert column(result, "observed_variance") == pytest.approx(ERRORS**2)
    assert codes(result) - {"model_chosen", "diagnostics_undefined"} == {"survey_errors"}


def test_weighted_least_squares_agrees_with_scipy():
    def group_means(_, *parameters):
        return hadwiger(np.arange(15.5, 50), *parameters).reshape(7, 5).mean(axis=1)

    expected, covariance = curve_fit(group_means, None, RATES, (2, 3, 28), ERRORS, True)
    result = fit(survey(), "hadwiger", estimator="weighted_least_squares")
    assert values(result) == pytest.approx(expected, rel=1e-5)
    errors = values(result, field="standard_error")
    assert errors == pytest.approx(np.sqrt(covariance.diagonal()), rel=1e-3)


def test_errors_are_in_the_unit_of_the_rates_and_win_over_counts():
    plain = column(fit(survey()), "upper")
    per_1000 = survey(1000 * RATES, 1000 * ERRORS, unit="per_1000")
    assert column(fit(per_1000), "upper") == pytest.approx(plain)
    with_counts = {"rows": [row | {"exposure": 1e6} for row in survey()["rows"]]}
    assert column(fit(with_counts), "upper") == pytest.approx(plain)


@pytest.mark.parametrize("model", [None, "gamma"])
def test_intervals_cover_under_a_design_effect(model):
    truth = true_rates("gamma", (4.5, 4, 3.8, 13.5), FIVE_YEAR_GROUPS)
    # Births come in clusters of three, which triples their variance.
    rates = 3 * np.random.default_rng(0).poisson(truth * 3000 / 3, (300, 7)) / 3000
    schedules = [survey(own, np.sqrt(3 * own / 3000)) for own in rates]
    results = fertifit.fit_batch(schedules=schedules, model=model).results
    totals = [item.fit.indicators[0] for item in results]
    assert 0.92 <= np.mean([t.lower <= 5 * truth.sum() <= t.upper for t in totals]) <= 0.98


def test_a_group_without_births_is_not_taken_as_certain():
    result = fit(survey([*RATES[:6], 0], [*ERRORS[:6], 0]), estimator="weighted_least_squares")
    assert "standard_errors_interpolated" not in codes(result)
    assert column(fit(survey([*RATES[:6], 0], [*ERRORS[:6], 0])), "upper")[-1] > 0.005


@pytest.mark.parametrize("errors", [0 * ERRORS, 1000 * ERRORS, -ERRORS])
def test_impossible_errors_are_refused(errors):
    assert refusal(fit, survey(errors=errors)).pointers[0].endswith("/standard_error")
