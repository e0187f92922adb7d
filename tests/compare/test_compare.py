import numpy as np
import pytest
from scipy.optimize import curve_fit

from tests.calls import column, compare, counted, fit, refusal, single_ages
from tests.samples import base, codes, groups
from tests.support import early_hump
from tests.support.plain_curves import PLAIN, hadwiger
from tests.support.simulated import true_rates

MAIN = list(PLAIN)
HUMP = true_rates("hadwiger", (1, 3.6, 29))
BRITISH = true_rates("peristera_kostaki_2", (0.035, 20.3, 3.2, 0.1, 29.6, 8))


@pytest.mark.parametrize(
    ("model", "parameters"),
    [
        ("hadwiger", (1, 3.6, 29)),
        ("peristera_kostaki_1", (0.13, 26, 4.5, 9)),
        ("peristera_kostaki_2", (0.05, 20, 3, 0.11, 30, 7)),
    ],
)
def test_recommends_the_true_curve(model, parameters):
    exact = compare(single_ages(true_rates(model, parameters)))
    assert exact["recommended"] == exact["ranking"][0]["model"] == model
    assert model in exact["reason"]
    noisy = compare(
        counted(true_rates(model, parameters), 200_000), models=MAIN, estimator="poisson"
    )
    assert model in [noisy["recommended"], *noisy["tied"]]


@pytest.mark.parametrize("criterion", ["aicc", "aic", "bic", "cross_validation"])
def test_sound_fits_come_first_in_order_of_the_criterion(criterion):
    result = compare(counted(HUMP, 3000), models=MAIN, criterion=criterion)
    order = [(e["objection"] is not None, e["diagnostics"][criterion]) for e in result["ranking"]]
    assert order == sorted(order)
    assert [entry["score"] for entry in result["ranking"]] == [score for _, score in order]
    assert all(entry["bootstrap"] is None for entry in result["ranking"])


def test_an_unidentified_mixture_is_not_recommended_though_it_fits_best():
    skewed = single_ages(true_rates("gamma", (2, 7, 2.1, 13)))
    result = compare(skewed, models=["peristera_kostaki_2", "gompertz", "hadwiger_mixture"])
    assert result["recommended"] == "gompertz"
    assert min(entry["difference"] for entry in result["ranking"]) < 0
    assert "not identified" in result["reason"]
    alone = compare(skewed, models=["hadwiger_mixture"])
    assert alone["recommended"] is None
    assert "no_sound_fit" in codes(alone)


def test_near_twins_are_tied():
    schedule = counted(true_rates("gamma", (1.8, 14, 1.5, 8)), 2000)
    result = compare(schedule, models=["gamma", "hadwiger_shifted", "brass_polynomial"])
    assert {result["recommended"], *result["tied"]} == {"gamma", "hadwiger_shifted"}
    assert [entry["tied"] for entry in result["ranking"]] == [True, True, False]
    assert "tied" in result["reason"]


def test_cross_validation_against_scipy():
    (entry,) = compare(counted(HUMP, 2000), models=["hadwiger"], cross_validation=True)["ranking"]
    ages, rates = np.arange(15.5, 50), column(entry, "observed")
    errors = [
        rates[i]
        - hadwiger(
            ages[i], *curve_fit(hadwiger, np.delete(ages, i), np.delete(rates, i), (1, 3.6, 29))[0]
        )
        for i in range(35)
    ]
    assert entry["diagnostics"]["cross_validation"] == pytest.approx(
        np.sqrt(np.mean(np.square(errors))), rel=1e-4
    )


@pytest.mark.parametrize("schedule", [base(), counted(BRITISH, 100), counted(BRITISH, 50_000)])
def test_fit_without_a_model_takes_the_recommendation(schedule):
    result = fit(schedule, None, 50)
    assert result["model"] == compare(schedule)["recommended"]
    assert result["parameters"] == fit(schedule, result["model"], 50)["parameters"]
    assert "model_chosen" in codes(result)


def test_curves_that_the_estimator_does_not_suit_are_skipped():
    result = compare(base(), models=["gompertz", "gamma"], estimator="selected_points")
    assert [entry["model"] for entry in result["skipped"]] == ["gamma"]


def test_too_few_rows():
    few = compare({"rows": groups()[:4]}, models=["hadwiger", "gompertz"])
    assert few["criterion"] == "aic"
    assert "criterion_replaced" in codes(few)
    assert refusal(compare, {"rows": groups()[:2]}).pointers == ("/schedule/rows",)
    assert refusal(compare, base(), models=["gamma", "gama"]).pointers == ("/models/1",)


def test_the_early_hump_has_an_age_and_a_share():
    hump = compare(single_ages(BRITISH), models=["hadwiger"])["early_hump"]
    assert hump["detected"]
    assert hump["age"] == pytest.approx(20.3, abs=0.01)
    assert hump["share"] == pytest.approx(0.035 * 3.2 / (0.035 * 3.2 + 0.8), abs=0.005)
    assert "cannot be judged" in compare(base(), models=["hadwiger"])["early_hump"]["reason"]


def test_a_taller_early_hump_is_found_too():
    first_births = true_rates("peristera_kostaki_2", (0.06, 20, 3, 0.045, 29.5, 6))
    assert compare(counted(first_births, 5000), models=["hadwiger"])["early_hump"]["detected"]


def test_early_humps_are_found_and_single_humps_are_left_alone():
    found, false_alarms = (
        np.mean([early_hump.share_found(*case, runs=8, counts=True) for case in cases.values()])
        for cases in (early_hump.WITH_HUMP, early_hump.SKEWED_SINGLE_HUMPS)
    )
    assert found >= 0.9
    assert false_alarms <= 0.1
