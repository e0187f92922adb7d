"""With no model named: smoothed rates, by one method at every size."""

import numpy as np
import pytest

import fertifit
from fertifit_schemas.fit import FitRequest
from tests.calls import column, counted, fit, single_ages
from tests.samples import base, by_name, codes
from tests.support.data import between, tidy
from tests.support.left_out import prior_without
from tests.support.real_truth import FAR_SHAPES, Setting, score
from tests.support.scores import rates_of
from tests.support.simulated import FIVE_YEAR_GROUPS, SINGLE_AGES, true_rates

HUMP = true_rates("peristera_kostaki_1", (0.12, 30, 8, 6.5))


@pytest.mark.parametrize("women", [30, 2000, 1_000_000])
def test_it_is_one_method_that_keeps_the_births(women):
    result = fit(counted(HUMP, women), replicates=200)
    assert (result["model"], result["estimator"]) == ("empirical_prior", "poisson")
    births = women * column(result, "observed").sum()
    assert women * column(result, "fitted").sum() == pytest.approx(births, abs=0.02)
    assert (column(result, "lower") >= 0).all()
    assert {w["severity"] for w in result["warnings"] if w["code"] == "model_chosen"} == {"note"}


def test_another_estimator_is_really_used():
    for estimator in ("weighted_least_squares", "moments"):
        assert fit(base(), estimator=estimator)["estimator"] == estimator
    assert fit(counted(HUMP, 200), estimator="least_squares")["estimator"] == "least_squares"
    assert fit(counted(HUMP, 500), estimator="poisson")["model"] == "empirical_prior"
    assert fit(single_ages(HUMP), smoothing=0.01)["model"] in ("p_spline", "topals")


def test_a_saved_request_gets_the_same_answer():
    request = FitRequest(schedule=base())
    assert fertifit.fit(request.model_dump()) == fertifit.fit(request)


def test_precise_groups_get_the_intervals_of_their_counts():
    """Doubt about the ages within a group must not leak into the group's own rate."""
    result = fit({"rows": [row | {"exposure": 2e6} for row in base()["rows"]]}, replicates=2000)
    rates = column(result, "observed")
    reach = 1.96 * np.sqrt(rates / 2e6)
    assert column(result, "upper") - rates == pytest.approx(reach, rel=0.1)
    assert rates - column(result, "lower") == pytest.approx(reach, rel=0.1)
    total_error = 5 * np.sqrt(rates.sum() / 2e6)
    for field in ("standard_error", "bootstrap_standard_error"):
        assert by_name(result["indicators"], field)["tfr"] == pytest.approx(total_error, rel=0.06)


@pytest.mark.parametrize("name", FAR_SHAPES)
def test_plenty_of_data_overrule_the_prior(name):
    truth = np.tile(FAR_SHAPES[name], (20, 1))
    setting = Setting(SINGLE_AGES, 200_000, counts=True)
    assert score("empirical_prior", truth, setting, np.random.default_rng(0)).error_over_raw < 1.02


def test_a_few_births_far_from_the_prior_widen_the_mean_ages_interval():
    truth = np.tile(FAR_SHAPES["high birth order"], (100, 1))
    found = score(
        "empirical_prior", truth, Setting(SINGLE_AGES, 200, True), np.random.default_rng(0)
    )
    assert found.mean_age_covered.mean() > 0.85


def raggedness(result):
    """The largest bend in the log of the band's width, at ages 20 to 39."""
    width = column(result, "upper") - column(result, "lower")
    return np.abs(np.diff(np.log(width[5:25]), 2)).max()


def test_a_small_areas_band_is_smooth_over_age():
    assert max(raggedness(fit(counted(HUMP, 150, seed))) for seed in range(10)) < 0.25


@pytest.mark.parametrize("model", [None, "hadwiger"])
def test_the_band_of_a_real_town_is_smooth(real_data, model):
    assert raggedness(fit({"rows": tidy("swiss_towns")["Frauenfeld", 2023]}, model)) < 0.25


def test_a_cohort_cut_short_is_followed_and_flagged():
    result = fit(counted(HUMP[:17], 200_000))
    assert column(result, "fitted")[5:] == pytest.approx(HUMP[5:17], rel=0.03)
    assert "curve_beyond_data_not_determined" in codes(result)


@pytest.mark.parametrize("groups", [SINGLE_AGES, FIVE_YEAR_GROUPS], ids=["single", "five-year"])
def test_on_a_real_country_that_the_prior_has_not_seen(real_data, groups):
    truth = rates_of([between(r) for key, r in tidy("national_rates").items() if key[0] == "NLD"])
    with prior_without("NLD"):
        found = score(
            "empirical_prior", truth, Setting(groups, 200_000, True), np.random.default_rng(0)
        )
    assert found.error_over_raw <= 1.02
    assert 0.92 <= found.rates_covered.mean() <= 0.98


def test_real_five_year_rates_are_kept_at_the_oldest_ages(real_data):
    schedules = [{"rows": between(rows)} for rows in list(tidy("world_five_year").values())[::25]]
    results = fertifit.fit_batch(schedules=schedules, bootstrap={"replicates": 0}).results
    oldest = [item.fit.rows[-1] for item in results]
    assert all(0.5 < row.fitted / row.observed < 2 for row in oldest if row.observed > 5e-5)


def test_the_total_of_the_ons_workbook_is_the_files_own(real_data):
    table = fertifit.read_table(real_data / "published" / "ons_2023birthregistrations.xlsx")
    total = fertifit.fit(schedule=table.schedules[0]).indicators[0]
    assert total.value == pytest.approx(1.442, abs=1e-4)
