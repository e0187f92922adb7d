"""A named curve on a shape that it cannot take: the warning, and intervals that cover anyway."""

import numpy as np
import pytest

import fertifit
from fertifit.core.fitting import ExtraIndicators
from fertifit.core.fitting.observed import observed_indicators
from tests.calls import column, compare, counted, fit, single_ages, values
from tests.samples import base, by_name, codes
from tests.support.data import between, tidy
from tests.support.real_truth import Setting, score
from tests.support.scores import covered, rates_of
from tests.support.simulated import FIVE_YEAR_GROUPS, SINGLE_AGES, draw, true_rates

OWN = true_rates("hadwiger", (1, 3.6, 29))
LATE = true_rates("peristera_kostaki_1", (0.11, 31, 9, 6.5))
SETTINGS = [
    Setting(SINGLE_AGES, 2000, True),
    Setting(SINGLE_AGES, 2000, False),
    Setting(FIVE_YEAR_GROUPS, 200, True),
    Setting(FIVE_YEAR_GROUPS, 100_000, True),
]


def run(truth, setting, runs, **options):
    generator = np.random.default_rng(0)
    return score("hadwiger", np.tile(truth, (runs, 1)), setting, generator, **options)


@pytest.mark.parametrize("setting", SETTINGS)
def test_a_wrong_mean_age_is_seldom_given_in_silence(setting):
    wrong = run(LATE, setting, 150, errors="sampling")
    assert wrong.mean_age_covered.mean() < 0.8
    assert wrong.missed_in_silence <= 0.08
    assert run(OWN, setting, 300).warned.mean() <= 0.08


@pytest.mark.parametrize("errors", ["auto", "misfit"])
@pytest.mark.parametrize("setting", SETTINGS)
def test_intervals_for_misfit_cover(setting, errors):
    assert (run(LATE, setting, 60, errors=errors).coverage >= 0.9).all()


@pytest.mark.parametrize("women", [200, 1_000_000])
@pytest.mark.parametrize("counts", [True, False])
@pytest.mark.parametrize("groups", [SINGLE_AGES, FIVE_YEAR_GROUPS], ids=["single", "five-year"])
@pytest.mark.parametrize("model", ["hadwiger", "peristera_kostaki_2"])
def test_default_intervals_cover_real_schedules(real_data, model, groups, counts, women):
    truth = rates_of([between(rows) for rows in tidy("national_rates").values()][::15])
    found = score(model, truth, Setting(groups, women, counts), np.random.default_rng(0))
    assert (found.coverage >= 0.9).all()


@pytest.mark.parametrize("errors", ["auto", "misfit"])
def test_intervals_for_misfit_are_no_wider_than_the_misfit_needs(errors):
    result = fit(counted(LATE, 200_000), "hadwiger", errors=errors)
    mean_age = result["indicators"][1]
    assert mean_age["upper"] - mean_age["lower"] < mean_age["value"] - mean_age["observed"] + 0.1
    width = column(result, "upper") - column(result, "lower")
    assert (width < np.abs(column(result, "residual")) + 0.004).all()


@pytest.mark.parametrize("replicates", [0, 200])
def test_the_default_changes_only_the_intervals_of_indicators_and_rates(replicates):
    schedule = counted(LATE, 20_000)
    default = fit(schedule, "hadwiger", replicates)
    plain = fit(schedule, "hadwiger", replicates, errors="sampling")
    for part in ("indicators", "rows"):
        for wide, narrow in zip(default[part], plain[part], strict=True):
            assert wide.pop("lower") <= narrow.pop("lower")
            assert wide.pop("upper") >= narrow.pop("upper")
    assert default | {"warnings": []} == plain | {"warnings": []}


def test_a_batch_and_a_comparison_give_the_same_intervals():
    schedule = counted(LATE, 20_000)
    alone = values(fit(schedule, "hadwiger"), "indicators", "lower")
    batch = fertifit.fit_batch(schedules=[schedule, base()], model="hadwiger", bootstrap=0)
    (ranked,) = compare(schedule, models=["hadwiger"])["ranking"]
    for result in (batch.results[0].fit.model_dump(), ranked):
        assert values(result, "indicators", "lower") == pytest.approx(alone)
    assert alone[1] < LATE @ SINGLE_AGES.midpoints / LATE.sum()


def test_a_poor_curve_gets_one_warning():
    (warning,) = fit(counted(LATE, 200_000), "hadwiger")["warnings"]
    assert warning["code"] == "curve_misfit"
    assert "mean age" in warning["message"]
    assert "45 and over" in warning["message"]


def test_the_warning_says_by_how_much():
    result = fit(counted(LATE, 20_000), "hadwiger")
    (message,) = [w["message"] for w in result["warnings"] if w["code"] == "curve_misfit"]
    mean_age = result["indicators"][1]
    assert f"mean age from {mean_age['observed']:.4g} to {mean_age['value']:.4g}" in message


def test_rounding_and_rows_without_weight_are_no_misfit():
    assert not codes(fit(single_ages(OWN.round(5)), "hadwiger"))
    rows = [row | {"weight": 1} for row in counted(OWN, 50_000)["rows"]]
    rows[12] |= {"births": 0, "weight": 0}
    result = fit({"rows": rows}, "hadwiger", estimator="weighted_least_squares")
    assert "curve_misfit" not in codes(result)


@pytest.mark.parametrize("model", ["topals", "p_spline", "brass_reproducing"])
@pytest.mark.parametrize("replicates", [0, 200])
def test_without_degrees_of_freedom_the_intervals_are_null(model, replicates):
    result = fit(base(), model, replicates)
    assert set(by_name(result["indicators"], "lower").values()) == {None}
    assert np.isnan(column(result, "upper")).all()
    assert codes(result) == {"noise_not_determined"}


def test_counts_are_never_said_to_hide_their_noise():
    schedule = {"rows": [row | {"exposure": 1e6} for row in base()["rows"]]}
    result = fit(schedule, "brass_reproducing", errors="misfit")
    assert result["indicators"][0]["lower"] < 1.77
    assert "noise_not_determined" not in codes(result)


def test_observed_intervals_come_from_the_data_alone():
    schedule = counted(LATE, 3000)
    first, second = (fit(schedule, model)["indicators"] for model in ("hadwiger", None))
    assert by_name(first, "observed_lower") == by_name(second, "observed_lower")
    births = sum(row["births"] for row in schedule["rows"])
    assert first[0]["observed_upper"] == pytest.approx((births + 1.959964 * births**0.5) / 3000)
    assert set(by_name(fit(base())["indicators"], "observed_lower").values()) == {None}


def test_observed_intervals_cover():
    ages = SINGLE_AGES.midpoints
    mean = LATE @ ages / LATE.sum()
    truth = [LATE.sum(), mean, 31, LATE.max(), LATE @ (ages - mean) ** 2 / LATE.sum()]
    found = observed_indicators(draw(LATE, 1000, 4000, counts=True), ExtraIndicators())
    shares = covered(np.array(truth), found.lower, found.upper).mean(axis=0)
    assert shares[[0, 1, 4]] == pytest.approx(0.95, abs=0.012)
    # The mode and the peak are bounded by inequalities, which err on the safe side.
    assert (shares[[2, 3]] >= 0.95).all()
