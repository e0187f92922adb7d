import numpy as np
import pytest
from scipy.optimize import curve_fit

from fertifit.core.fitting import Searches
from fertifit.core.schedule import ScheduleBatch
from fertifit.core.selection.early_hump import find_early_humps
from tests.calls import column, compare, counted, fit, refusal, single_ages
from tests.samples import base, codes, groups
from tests.support import early_hump
from tests.support.data import between, tidy
from tests.support.plain_curves import PLAIN, hadwiger
from tests.support.scores import rates_of
from tests.support.simulated import SINGLE_AGES, true_rates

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
    result = compare(skewed, models=["peristera_kostaki_2", "hadwiger", "hadwiger_mixture"])
    assert result["recommended"] == "hadwiger"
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
def test_best_parametric_is_the_same_in_a_fit_and_a_comparison(schedule):
    result = fit(schedule, "best_parametric", 50)
    assert result["model"] == compare(schedule)["best_parametric"]
    assert result["covariance"] is not None
    assert result["parameters"] == fit(schedule, result["model"], 50)["parameters"]
    assert codes(result) & {"model_chosen", "no_sound_fit"}


def test_it_is_said_when_even_the_best_formula_misses():
    uneven = BRITISH * (1 + 0.04 * np.sin(np.arange(35) / 1.5))
    result = compare(counted(uneven, 500_000))
    assert "Even the best formula misses" in result["reason"]
    assert "curve_misfit" in codes(result)
    assert result["recommended"] != result["best_parametric"]
    assert "curve_misfit" not in codes(compare(counted(HUMP, 500_000)))


def test_smoothed_rates_are_recommended_on_a_few_precise_rows_that_no_formula_fits():
    rows = [row | {"exposure": 5e6} for row in groups()]
    assert compare({"rows": rows})["recommended"] == "empirical_prior"


def test_a_curve_that_misses_the_ends_is_passed_over():
    def off_by(entry):
        observed, fitted = entry["rows"][-1]["observed"], entry["rows"][-1]["fitted"]
        return max(observed / fitted, fitted / observed)

    low_tail = {"rows": groups((0.012, 0.048, 0.101, 0.118, 0.061, 0.013, 0.0004))}
    assert off_by(compare(low_tail)["ranking"][0]) < 2
    # With no better at hand, a factor of two is tolerated with a warning, but not one of three.
    (bell,) = compare(low_tail, models=["peristera_kostaki_1"])["ranking"]
    assert 2 < off_by(bell) < 3
    assert bell["objection"] is None
    assert "curve_misfit" in codes(bell)
    alone = compare(low_tail, models=["hadwiger"])
    assert off_by(alone["ranking"][0]) > 3
    assert (alone["recommended"], alone["best_parametric"]) == (None, "hadwiger")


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
    assert hump["tested"]
    untested = compare(base(), models=["hadwiger"])["early_hump"]
    assert (untested["tested"], untested["detected"]) == (False, False)


def test_the_early_humps_share_does_not_jump_between_years(real_data):
    years = [between(tidy("national_rates")["USA", year]) for year in range(1999, 2019)]
    batch = ScheduleBatch(SINGLE_AGES, rates_of(years))
    shares = [hump.share for hump in find_early_humps(Searches(batch).unweighted)]
    assert np.abs(np.diff(shares)).max() < 0.03


def test_a_hump_too_faint_to_measure_is_not_reported():
    """The Hadwiger mixture finds this shoulder, and the two bells give it no share at all.

    The parameters are a least-squares fit to Denmark's rates of 2002 (Human Fertility Database).
    """
    faint = true_rates("hadwiger_mixture", (0.976, 0.078, 6.402, 21.889, 4.756, 30.699))
    hump = compare(single_ages(faint), models=["hadwiger"])["early_hump"]
    assert (hump["tested"], hump["detected"], hump["share"]) == (True, False, None)


def test_every_early_hump_of_a_nation_has_its_age_and_share(real_data):
    rows = [between(rows) for rows in tidy("national_rates").values()][::3]
    humps = find_early_humps(Searches(ScheduleBatch(SINGLE_AGES, rates_of(rows))).unweighted)
    found = [hump for hump in humps if hump.detected]
    assert len(found) > 100
    assert all(15 < hump.age <= 24.5 and 0.02 <= hump.share < 1 for hump in found)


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
