"""Each estimator against its definition, minimised by scipy or checked by hand."""

import numpy as np
import pytest
from scipy import optimize, stats

from tests.calls import column, counted, fit, refusal, single_ages, values
from tests.samples import base, by_name, codes
from tests.support.plain_curves import hadwiger
from tests.support.simulated import true_rates

AGES, WOMEN = np.arange(15.5, 50), 500
SCHEDULE = counted(true_rates("gamma", (1.8, 10, 1.6, 12)), WOMEN)
BIRTHS = column(SCHEDULE, "births")
RATES = BIRTHS / WOMEN
WEIGHTS = np.linspace(3, 0.5, 35)
MATRIX = np.linalg.inv(0.6 ** np.abs(np.subtract.outer(AGES, AGES))).round(12)
TRIANGLE = [
    {"row_age": 15 + i, "column_age": 15 + j, "value": MATRIX[i, j]}
    for i in range(35)
    for j in range(i + 1)
    if MATRIX[i, j]
]


def moments(rates):
    mean = np.average(AGES, weights=rates)
    return [rates.sum(), mean, *(np.average((AGES - mean) ** p, weights=rates) for p in (2, 3))]


@pytest.mark.parametrize(
    ("options", "cost"),
    [
        ({}, lambda g: ((RATES - g) ** 2).sum()),
        ({"cumulative": True}, lambda g: (np.cumsum(RATES - g) ** 2).sum()),
        (
            {"estimator": "weighted_least_squares"},
            lambda g: ((RATES - g) ** 2 / np.maximum(RATES, 1 / WOMEN)).sum(),
        ),
        (
            {"estimator": "weighted_least_squares", "weight_matrix": TRIANGLE},
            lambda g: (RATES - g) @ MATRIX @ (RATES - g),
        ),
        (
            {"estimator": "minimum_chi_square"},
            lambda g: ((BIRTHS - WOMEN * g) ** 2 / np.maximum(BIRTHS, 1)).sum(),
        ),
        ({"estimator": "poisson"}, lambda g: -stats.poisson.logpmf(BIRTHS, WOMEN * g).sum()),
    ],
)
def test_minimises_its_own_cost(options, cost):
    assert BIRTHS.min() == 0
    tight = {"xatol": 1e-9, "fatol": 1e-14}
    theirs = optimize.minimize(
        lambda p: cost(hadwiger(AGES, *p)), (1, 3.5, 28), method="Nelder-Mead", options=tight
    )
    assert values(fit(SCHEDULE, "hadwiger", **options)) == pytest.approx(theirs.x, rel=1e-5)


def test_row_weights():
    rows = [row | {"weight": weight} for row, weight in zip(SCHEDULE["rows"], WEIGHTS, strict=True)]
    theirs, _ = optimize.curve_fit(hadwiger, AGES, RATES, (1, 3.5, 28), WEIGHTS**-0.5, ftol=1e-14)
    result = fit({"rows": rows}, "hadwiger", estimator="weighted_least_squares")
    assert values(result) == pytest.approx(theirs, rel=1e-6)


@pytest.mark.parametrize(
    "entries",
    [
        TRIANGLE[1:],
        [*TRIANGLE, {"row_age": 15, "column_age": 30, "value": 99}],
        [*TRIANGLE, {"row_age": 15, "column_age": 16, "value": 0.1}],
    ],
)
def test_a_faulty_weight_matrix_is_refused(entries):
    error = refusal(
        fit, SCHEDULE, "hadwiger", estimator="weighted_least_squares", weight_matrix=entries
    )
    assert error.pointers[0].startswith("/weight_matrix")


@pytest.mark.parametrize(
    ("model", "kept"), [("hadwiger", 3), ("gamma", 4), ("brass_polynomial", 4)]
)
def test_moments_are_kept(model, kept):
    result = fit(SCHEDULE, model, estimator="moments")
    assert moments(column(result, "fitted"))[:kept] == pytest.approx(moments(RATES)[:kept])
    assert "not_matched" not in codes(result)


def test_moments_out_of_reach_are_reported():
    leaning_late = single_ages(true_rates("beta", (1.6, 12, 7, 0, 50)))
    assert "not_matched" in codes(fit(leaning_late, "gamma", estimator="moments"))


@pytest.mark.parametrize("estimator", ["moments", "four_moments", "mean_and_mode", "mode_and_peak"])
def test_pearson_formulas_recover_a_pearson_curve(estimator):
    truth = (2, 2.5, 4.5, 15, 50)
    result = fit(single_ages(true_rates("pearson_1", truth)), "pearson_1", estimator=estimator)
    assert values(result) == pytest.approx(truth, rel=1e-3)
    if estimator == "four_moments":
        skewness, excess = stats.beta(3.5, 5.5).stats("sk")
        b1, b2 = skewness**2, excess + 3
        kappa = b1 * (b2 + 3) ** 2 / (4 * (4 * b2 - 3 * b1) * (2 * b2 - 3 * b1 - 6))
        assert result["diagnostics"]["kappa"] == pytest.approx(kappa, rel=1e-3)


def test_four_moments_allow_for_grouping():
    rates = true_rates("pearson_1", (2, 4, 6, 14, 52)).reshape(7, 5).mean(axis=1)
    rows = [{"age": 15 + 5 * i, "width": 5, "rate": rate} for i, rate in enumerate(rates)]
    result = fit({"rows": rows}, "pearson_1", estimator="four_moments")
    assert column(result, "fitted") == pytest.approx(rates, abs=3e-4)


def test_a_schedule_that_is_not_type_one():
    peaked = single_ages(0.1 * np.exp(-np.abs(AGES - 27) / 3))
    assert "κ" in refusal(fit, peaked, "pearson_1", estimator="four_moments").detail


def test_an_impossible_mode_gets_its_range():
    error = refusal(fit, SCHEDULE, "pearson_1", estimator="mean_and_mode", modal_age=31)
    assert f"between 15.00 and {moments(RATES)[1]:.2f}" in error.detail


@pytest.mark.parametrize("ages", [None, (22, 30, 41)])
def test_selected_points(ages):
    chosen = ages and [{"age": age} for age in ages]
    result = fit(SCHEDULE, "gompertz", estimator="selected_points", selected_ages=chosen)
    missed = np.abs(np.cumsum(column(result, "residual")))
    assert (16 + np.flatnonzero(missed < 1e-9)).tolist() == list(ages or (25, 35, 45))


def test_selected_ages_must_be_ends_of_rows():
    ages = [{"age": age} for age in (22, 30, 40)]
    error = refusal(fit, base(), "gompertz", estimator="selected_points", selected_ages=ages)
    assert "20, 25, 30" in error.detail


def test_coale_trussell_matching():
    schedule = counted(true_rates("coale_trussell", (3, 15.2, 0.6, 0.8)), 20_000)
    result = fit(schedule, "coale_trussell", estimator="coale_trussell_matching")
    fitted, observed = column(result, "fitted"), column(result, "observed")
    assert moments(fitted)[:3] == pytest.approx(moments(observed)[:3])
    assert fitted[:5].sum() / fitted[5:10].sum() == pytest.approx(
        observed[:5].sum() / observed[5:10].sum()
    )
    assert by_name(result["parameters"])["m"] == pytest.approx(0.8, abs=0.1)


def test_a_smoother_smooths_more_when_there_is_more_noise():
    truth = true_rates("peristera_kostaki_2", (0.04, 20, 3, 0.11, 30, 7))
    sizes = [
        fit(counted(truth, women), "p_spline", estimator="poisson")["diagnostics"][
            "effective_parameters"
        ]
        for women in (100, 5000, 500_000)
    ]
    assert sizes[0] + 2 < sizes[1] < sizes[2] - 2
