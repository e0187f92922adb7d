"""Values that were computed elsewhere, from each curve's published description."""

import numpy as np
import pytest
from scipy import integrate, stats

from fertifit.core.curves import CURVES, coale_trussell
from fertifit.core.estimators import pearson
from tests.calls import column, evaluate, fit, refusal, single_ages, values
from tests.samples import BASE_RATES, base, by_name, codes
from tests.support.simulated import true_rates

DECADES = np.array([20.0, 30, 40])
BIRTHS = (20, 80, 120, 100, 50, 10, 1)
T = {
    "rows": [
        {"age": 15 + 5 * i, "width": 5, "births": b, "exposure": 1000} for i, b in enumerate(BIRTHS)
    ]
}
GROUPS = [{"age": age, "width": 5} for age in range(10, 50, 5)]


def at(name, ages, *parameters):
    return CURVES[name].at(np.asarray(ages, float), np.array([parameters], float))[0]


@pytest.mark.parametrize(
    ("name", "parameters", "expected"),
    [
        ("skew_normal", (1.8, 24, 8, 2), (0.025136, 0.126459, 0.024295)),
        ("flexible_skew_normal", (1.8, 24, 8, 2, 0), (0.025136, 0.126459, 0.024295)),
        ("flexible_skew_normal", (1.8, 28, 6, 1, -0.5), (0.043408, 0.141190, 0.000737)),
        ("quadratic_spline", (0.12, 15, 28, 35), (0.030872, 0.112915, 0.022944)),
    ],
)
def test_rates_at_20_30_and_40(name, parameters, expected):
    assert at(name, DECADES, *parameters) == pytest.approx(expected, abs=6e-7)


def test_peaks_of_the_flexible_skew_normal():
    given = {"R": 1.8, "xi": 28, "omega": 6, "alpha": 1, "beta": -0.5}
    for rows, peak in (([{"age": 15, "width": 6}], 18.59), (None, 30.52)):
        result = evaluate("flexible_skew_normal", given, rows=rows)
        assert by_name(result["indicators"])["modal_age"] == pytest.approx(peak, abs=0.005)


def test_total_of_the_quadratic_spline():
    ages = np.linspace(15, 50, 7001)
    total = integrate.simpson(at("quadratic_spline", ages, 0.12, 15, 28, 35), x=ages)
    assert total == pytest.approx(1.681825, abs=6e-7)


@pytest.mark.parametrize(
    ("name", "shares"),
    [
        ("relational_gompertz", (0, 0.04977, 0.25709, 0.30476, 0.22478, 0.12419, 0.03706, 0.00235)),
        (
            "relational_logit",
            (0.00039, 0.0684, 0.23038, 0.29323, 0.23558, 0.13158, 0.03809, 0.00236),
        ),
    ],
)
def test_relational_shares(name, shares):
    result = evaluate(name, {"R": 1, "alpha": -0.2, "beta": 1.3}, rows=GROUPS)
    assert 5 * column(result, "rate") == pytest.approx(shares, abs=6e-6)


@pytest.mark.parametrize(
    ("name", "options", "rates", "dimension"),
    [
        ("topals", {"smoothing": 2}, (0.050621, 0.114506, 0.021252), 4.7254),
        ("p_spline", {"smoothing": 1, "knot_spacing": 5}, (0.048827, 0.117497, 0.019548), 4.8660),
    ],
)
def test_penalised_poisson_fits(name, options, rates, dimension):
    result = fit(T, name, estimator="poisson", **options)
    yearly = evaluate(name, by_name(result["parameters"]), rows=[{"age": a} for a in (20, 30, 40)])
    assert column(yearly, "rate") == pytest.approx(rates, abs=6e-7)
    assert result["diagnostics"]["effective_parameters"] == pytest.approx(dimension, abs=6e-5)
    assert by_name(result["indicators"])["tfr"] == pytest.approx(1.905)


def test_share_ever_married():
    married, _ = coale_trussell.ever_married(np.array([20.0, 25, 30]), 15.0, 0.8)
    assert married == pytest.approx((0.211588, 0.654674, 0.877201), abs=6e-7)


def test_adjusted_coale_trussell_is_a_power_below_20_that_joins_the_original():
    parameters, young = (2, 17, 0.6, 1), np.array([15.5, 17, 19, 20 - 1e-9, 20])
    adjusted = at("coale_trussell_adjusted", young, *parameters)
    powers = np.diff(np.log(adjusted[:4])) / np.diff(np.log(young[:4] - 15))
    assert powers == pytest.approx(powers[0])
    assert adjusted[3] == pytest.approx(adjusted[4])
    plain = true_rates("coale_trussell", parameters)
    assert adjusted[4] * 5 / (powers[0] + 1) == pytest.approx(plain[:5].sum(), rel=0.002)


def test_pearson_by_four_moments():
    moments = pearson.Moments(*np.array([[1], [28.125], [31.901042], [0.309839], [2.585455]]))
    assert pearson.kappa(moments.skewness, moments.kurtosis) == pytest.approx(-0.06667, abs=6e-6)
    assert pearson.from_four_moments(moments)[0] == pytest.approx((1, 2, 4, 15, 50), abs=1e-4)


def test_gompertz_is_a_gumbel_distribution():
    mode, scale = 26, 4.5
    rates = true_rates("gompertz", (2, np.exp(-np.exp((mode - 24) / scale)), np.exp(-1 / scale)))
    assert rates == pytest.approx(2 * np.diff(stats.gumbel_r(mode, scale).cdf(np.arange(15, 51))))


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("hadwiger", (1, 3.5, 28)),
        ("hadwiger_shifted", (1.8, 2.2, 18, 10)),
        ("gamma", (1.8, 6, 2.2, 14)),
        ("beta", (1.8, 3, 5, 15, 50)),
        ("beta", (1.8, 9, 6, 10, 48)),
    ],
)
def test_hoem_and_berge_parameters_both_ways(name, parameters):
    printed = dict(zip(CURVES[name].names, parameters, strict=True))
    derived = by_name(evaluate(name, printed)["derived_parameters"])
    ages = np.linspace(0.001, 200, 200_000)
    curve = at(name, ages, *parameters)
    mean = np.average(ages, weights=curve)
    numeric = (
        curve.sum() / 1000,
        ages[curve.argmax()],
        mean,
        np.average((ages - mean) ** 2, weights=curve),
    )
    assert list(derived.values()) == pytest.approx(numeric, abs=1e-3)
    for end in ("alpha", "beta") if name == "beta" else (None,):
        given = derived | ({end: printed[end]} if end else {})
        assert values(evaluate(name, given)) == pytest.approx(parameters)


def test_moments_that_no_curve_has_are_refused():
    given = {"total": 2, "mode": 30, "mean": 28, "variance": 30}
    assert "No `gamma` curve" in refusal(evaluate, "gamma", given).detail
    assert refusal(evaluate, "hadwiger", given).pointers == ("/parameters/1/value",)


def test_brass_reproducing_keeps_each_group():
    result = fit(base(), "brass_reproducing")
    yearly = column(evaluate("brass_reproducing", by_name(result["parameters"])), "rate")
    assert yearly.reshape(7, 5).mean(axis=1) == pytest.approx(BASE_RATES)
    assert np.abs(np.diff(yearly)).max() < 0.02
    assert "noise_not_determined" in codes(result)


def test_a_curve_that_goes_negative_says_so():
    assert "negative_rates" in codes(evaluate("makeham", {"F": 3, "A": 0.2, "B": 0.85, "S": 0.98}))
    assert "negative_rates" not in codes(evaluate("makeham", {"F": 3, "A": 0.2, "B": 0.85, "S": 1}))
    assert "negative_rates" in codes(
        fit(single_ages(true_rates("hadwiger", (1, 5, 25))), "cubic_spline_fixed")
    )


@pytest.mark.parametrize("name", ["relational_gompertz", "relational_logit", "topals"])
@pytest.mark.parametrize("own", [base(), single_ages(true_rates("gamma", (2, 6, 2, 14)))])
def test_a_schedule_is_its_own_best_standard(name, own):
    result = fit(own, name, standard_schedule=own)
    assert column(result, "residual") == pytest.approx(0, abs=2e-6)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("relational_gompertz", {"standard": "zaba"}),
        ("relational_logit", {"standard_schedule": base()}),
        ("topals", {"standard": "booth", "knot_spacing": 4}),
        ("topals", {"standard_schedule": base()}),
    ],
)
def test_parameters_alone_reproduce_a_fit_made_with_options(name, options):
    schedule = single_ages(true_rates("hadwiger", (1, 3, 27)))
    result = fit(schedule, name, **options)
    again = evaluate(name, by_name(result["parameters"]))
    assert column(again, "rate") == pytest.approx(column(result, "fitted"), abs=1e-12)
    assert column(fit(schedule, name), "fitted") != pytest.approx(
        column(result, "fitted"), abs=1e-6
    )
