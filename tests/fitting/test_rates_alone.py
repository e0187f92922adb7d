"""The default without counts: many rates show their noise, and a few are kept as given."""

import csv
import io

import numpy as np
import openpyxl
import pytest

import fertifit
from fertifit.core.prior import implied_exposure
from tests.calls import column, compare, counted, evaluate, fit, single_ages, values
from tests.samples import BASE_RATES, base, by_name, groups
from tests.support.data import between, tidy
from tests.support.left_out import prior_without
from tests.support.real_truth import Outcome, Setting, score
from tests.support.scores import rates_of
from tests.support.simulated import SINGLE_AGES, draw, true_rates

HUMP = true_rates("peristera_kostaki_1", (0.12, 30, 7, 6.5))
AGES = SINGLE_AGES.single_years
REALLY_ROUGH = {
    "at every age": HUMP * np.exp(np.random.default_rng(0).normal(0, 0.03, 35)),
    "a step at 15": HUMP * np.where(AGES == 15, 0.1, 1),
    "heaped": HUMP * np.where(AGES % 5, 1, 1.1),
}
FEW_RATES = {
    "usual": BASE_RATES,
    "ragged": (0.03, 0.02, 0.14, 0.08, 0.09, 0.005, 0.004),
    "with zeros": (0, 0.05, 0, 0.12, 0.06, 0.01, 0),
}


def scored(truth, women):
    setting = Setting(SINGLE_AGES, women, counts=False)
    return score("empirical_prior", truth, setting, np.random.default_rng(0))


@pytest.mark.parametrize("name", REALLY_ROUGH)
def test_real_roughness_is_kept_and_noise_is_not(name):
    truth = np.tile(REALLY_ROUGH[name], (30, 1))
    assert scored(truth, 1_000_000).error_over_raw <= 1.1
    assert scored(truth, 200).error_over_raw <= 0.5


@pytest.mark.parametrize("women", [10, 200, 20_000])
def test_the_women_are_judged_to_within_a_small_factor(women):
    implied = implied_exposure(SINGLE_AGES, draw(HUMP, women, 60, counts=False).rates)
    assert women / 2 < np.median(implied.of_noise) < np.median(implied.to_fit)
    assert np.median(implied.of_noise) < 1.5 * women
    assert np.median(implied.to_fit) < 10 * women


def test_rounding_is_not_taken_for_few_births():
    printed = REALLY_ROUGH["at every age"].round(3)
    assert column(fit(single_ages(printed)), "fitted") == pytest.approx(printed, abs=5e-4)


@pytest.mark.parametrize(("women", "most"), [(2000, 0.6), (50_000, 1.0), (1_000_000, 1.1)])
def test_on_large_nations_that_tuned_nothing(real_data, women, most):
    parts = []
    for population, country in (("FRATNP", "FRA"), ("ESP", "ESP")):
        rows = [between(r) for key, r in tidy("national_rates").items() if key[0] == population]
        with prior_without(country):
            parts.append(scored(rates_of(rows), women))
    found = Outcome.joined(parts)
    assert found.error_over_raw <= most
    assert (found.coverage >= 0.9).all()


@pytest.mark.parametrize("age_definition", ["completed", "reached"])
@pytest.mark.parametrize("name", FEW_RATES)
def test_a_few_rates_are_kept_as_given(name, age_definition):
    schedule = {"rows": groups(FEW_RATES[name]), "age_definition": age_definition}
    result = fit(schedule, replicates=200)
    assert result["converged"]
    assert column(result, "fitted").tolist() == list(FEW_RATES[name])
    assert by_name(result["indicators"])["tfr"] == pytest.approx(5 * sum(FEW_RATES[name]))
    again = evaluate("empirical_prior", by_name(result["parameters"]), schedule=schedule)
    assert column(again) == pytest.approx(column(result, "fitted"), abs=1e-7)


def test_their_intervals_are_null_and_one_note_says_what_to_send():
    result = fit(base(), "empirical_prior", replicates=200)
    for field in ("standard_error", "bootstrap_standard_error", "lower", "upper"):
        assert np.isnan(values(result, "indicators", field)).all()
    assert np.isnan([column(result, "lower"), column(result, "upper")]).all()
    (note,) = result["warnings"]
    assert (note["code"], note["severity"]) == ("noise_not_determined", "note")
    assert "`exposure`" in note["message"]


@pytest.mark.parametrize("age_definition", ["completed", "reached"])
@pytest.mark.parametrize("rates", [BASE_RATES, (0, *BASE_RATES[1:6], 0)])
def test_their_ages_are_much_as_in_the_split(rates, age_definition):
    schedule = {"rows": groups(rates), "age_definition": age_definition}
    found, split = by_name(fit(schedule)["indicators"]), fertifit.split(schedule=schedule)
    assert found["mean_age"] == pytest.approx(split.mean_age, abs=0.1)
    assert found["modal_rate"] == pytest.approx(max(row.rate for row in split.rows), rel=0.03)


def test_passing_through_them_wins_no_comparison():
    ranking = compare({"rows": groups(FEW_RATES["with zeros"])})["ranking"]
    assert next(fit for fit in ranking if fit["model"] == "empirical_prior")["score"] is None


def test_null_intervals_are_reported_exported_and_drawn(tmp_path):
    result = fertifit.fit(schedule=base())
    assert "No intervals" in str(result.summary())
    assert {row["lower"] for row in csv.DictReader(io.StringIO(fertifit.to_csv(result)))} == {""}
    header, *rows = (
        openpyxl.load_workbook(io.BytesIO(fertifit.to_xlsx(result))).worksheets[1].values
    )
    assert {row[header.index("upper")] for row in rows} == {None}
    fertifit.plot(result, tmp_path / "rates.svg")
    assert "interval" not in (tmp_path / "rates.svg").read_text(encoding="utf-8")
    fertifit.plot(result, tmp_path / "residuals.svg", kind="residuals")
    assert result.diagnostics.bic is None
    mixed = fertifit.fit_batch(schedules=[base(), counted(HUMP, 500)])
    assert "Intervals are 95%" in str(mixed.summary())


@pytest.mark.parametrize("model", ["empirical_prior", "p_spline"])
def test_a_projection_from_them_has_no_interval_either(model):
    women = [{"year": 2025, "age": age, "width": 5, "women": 5000} for age in range(15, 50, 5)]
    result = fertifit.project_births({"base": base(), "population": women, "model": model})
    assert result.years[0].births == pytest.approx(1770, abs=0.1)
    assert result.years[0].lower is None
    assert [warning.code for warning in result.warnings] == ["noise_not_determined"]
