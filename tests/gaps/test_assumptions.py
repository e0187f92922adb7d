"""Tables of assumptions as they are typed."""

import io

import pandas as pd
import pytest

import fertifit
from tests.calls import refusal
from tests.gaps.helpers import CASES, projected, table
from tests.projection.helpers import bell, history, schedule, women


def totals(result, year):
    found = {}
    for each in result.scenarios:
        years = getattr(each, "total", each).years
        found[each.name] = next(one.tfr for one in years if one.year == year)
    return found


def project(**fields):
    return fertifit.project_births(women([2026, 2035, 2045]), history=history(), **fields)


def test_a_row_without_a_scenario_holds_for_all():
    result = projected(assumptions=CASES / "shared_assumption.csv", last_year=2045)
    assert totals(result, 2026) == pytest.approx({"low": 1.4, "high": 1.4})
    assert totals(result, 2045) == pytest.approx({"low": 1.3, "high": 1.9})


def test_a_scenarios_own_row_wins_in_its_year_and_shared_ones_hold_after_it():
    text = "scenario,year,tfr\n,2035,1.5\n,2045,1.7\nlow,2035,1.2\n"
    result = project(assumptions=io.StringIO(text))
    assert (totals(result, 2035), totals(result, 2045)) == (
        {"low": pytest.approx(1.2)},
        {"low": pytest.approx(1.7)},
    )


def test_a_listed_scenario_goes_on_from_earlier_shared_years_but_not_through_a_rival_path():
    low = [{"name": "low", "assumptions": [{"year": 2045, "tfr": 1.2}]}]
    near = [{"year": 2026, "tfr": 1.9}]
    assert totals(project(assumptions=near, scenarios=low), 2026)["low"] == pytest.approx(1.9)
    rival = [*near, {"year": 2045, "tfr": 2}]
    assert totals(project(assumptions=rival, scenarios=low), 2026)["low"] < 1.64


def test_future_rates_without_a_scenario_hold_for_all():
    low = schedule(bell(1.2), year=2045, keys=[{"name": "variant", "value": "low"}])
    result = project(rates=[schedule(bell(1.9), year=2026), low])
    assert totals(result, 2026)["low"] == pytest.approx(1.9)


def test_cohorts_without_a_scenario_hold_for_all():
    text = "scenario,cohort,completed_fertility,mean_age\n,1996,1.9,30\nlow,2015,1.2,30\n"
    result = project(cohort_assumptions=io.StringIO(text))
    assert totals(result, 2026)["low"] == pytest.approx(1.9)


def test_years_of_two_digits_are_refused():
    assert "The year 30 " in refusal(projected, assumptions=CASES / "mistyped_years.csv").detail


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ({"assumptions": [{"year": y, "tfr": 1.5} for y in (2030, 204)]}, "/assumptions/1/year"),
        ({"assumptions": [{"year": 3030, "tfr": 1.5}]}, "/assumptions/0/year"),
        ({"assumptions": [{"year": 1930, "tfr": 1.5}]}, "/assumptions/0/year"),
        ({"rates": history([30, 45], lambda _: bell())}, "/rates"),
        (
            {"cohort_assumptions": [{"cohort": 95, "completed_fertility": 1.6, "mean_age": 30}]},
            "/cohort_assumptions/0/cohort",
        ),
    ],
)
def test_a_year_far_from_all_others_is_refused(fields, pointer):
    assert refusal(project, **fields).pointers == (pointer,)


def test_a_long_series_and_a_distant_target_are_taken():
    rows = [{"year": year, "tfr": 1.5} for year in (*range(1900, 2101, 5), 2300)]
    assert project(assumptions=rows).tfr[2035] == pytest.approx(1.5)


def test_a_variant_is_one_in_any_letter_case():
    result = projected(assumptions=CASES / "variant_in_two_cases.csv", last_year=2045)
    assert totals(result, 2030) == pytest.approx({"low": 1.45, "high": 1.9})
    assert totals(result, 2045)["low"] == pytest.approx(1.3)


def test_an_assumption_for_one_region_is_not_taken_for_the_whole():
    result = projected(assumptions=table("assumption_for_one_region"))
    totals = {region.label: region.years[-1].tfr for region in result.regions}
    others = {region.label: region.years[-1].tfr for region in projected().regions}
    assert totals == pytest.approx(others | {"North": 1.0})
    north = table("regions").query("region == 'North' and year == 2024").assign(year=2026)
    assert "those of 'North'" in refusal(projected, rates=north).detail


def test_a_column_of_remarks_is_passed_over():
    assumed = pd.DataFrame({"year": [2026], "tfr": [1.5], "Comment": ["as agreed"]})
    assert project(assumptions=assumed).tfr[2026] == pytest.approx(1.5)


def test_known_births_in_another_unit_are_refused():
    error = refusal(project, total_births=[{"year": 2026, "births": 3.2}])
    assert error.pointers == ("/total_births/0",)


def test_death_rates_in_place_of_survival_are_refused():
    survival = [{"age": 0, "width": 50, "survival": 0.001}]
    assert refusal(project, last_year=2050, survival=survival).pointers == ("/survival",)


def test_survival_at_every_fifth_age_holds_for_those_between():
    def births(width):
        survival = [{"age": age, "width": width, "survival": 0.98} for age in range(0, 50, 5)]
        return project(last_year=2055, survival=survival).births[2055]

    assert births(1) == pytest.approx(births(5))
