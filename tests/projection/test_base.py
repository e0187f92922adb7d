import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import poisson

from fertifit.core.curves import CURVES
from fertifit.operations.fit import fit
from fertifit_schemas.fit import FitRequest
from tests.calls import refusal
from tests.projection.helpers import (
    AGES,
    bell,
    column,
    count,
    moments,
    project,
    schedule,
    unlikeness,
    women,
)
from tests.samples import BASE_RATES, base, codes, groups


def test_a_path_of_total_fertility_scales_the_pattern():
    path = [{"year": 2040, "tfr": 1.2}, {"year": 2030, "tfr": 2.0}]
    result = project(women((2030, 2035, 2040, 2060), width=5), base=base(), assumptions=path)
    for year, tfr in zip(result["years"], (2.0, 1.6, 1.2, 1.2), strict=True):
        assert column(year["rows"]) == pytest.approx(np.array(BASE_RATES) * tfr / 1.77)
        assert (year["tfr"], year["lower"], year["upper"]) == (pytest.approx(tfr), None, None)
    assert result["warnings"] == []


def test_years_before_the_first_assumption():
    population, path = women((2020, 2025, 2030), width=5), [{"year": 2030, "tfr": 1.57}]
    dated = project(population, base=base(year=2020), assumptions=path)
    assert column(dated["years"], "tfr") == pytest.approx([1.77, 1.67, 1.57])
    undated = project(population, base=base(), assumptions=path)
    assert column(undated["years"], "tfr") == pytest.approx([1.57] * 3)
    assert (codes(dated), codes(undated)) == ({"assumptions_bridged"}, {"assumptions_start_late"})


@given(
    tfr=st.floats(0.5, 8),
    mean=st.floats(23, 36),
    variance=st.none() | st.floats(15, 50),
    width=st.sampled_from([1, 5]),
    definition=st.sampled_from(["completed", "reached"]),
)
def test_the_rates_meet_what_is_assumed(tfr, mean, variance, width, definition):
    assumed = {"year": 2030, "tfr": tfr, "mean_age": mean, "variance": variance}
    rates = schedule(bell(), width, age_definition=definition)
    (year,) = project(women(), base=rates, assumptions=[assumed])["years"]
    found = moments(year["rates"], 0.5 * (definition == "completed"))
    assert found == pytest.approx((tfr, mean, variance or found[2]), abs=1e-6)
    assert found == pytest.approx((year["tfr"], year["mean_age"], year["variance"]))


def test_a_bell_moves_like_a_shift_and_keeps_its_level():
    assumed = [{"year": 2030, "mean_age": moments(schedule(bell(mean=32))["rows"])[1]}]
    (year,) = project(women(), base=schedule(bell(mean=29)), assumptions=assumed)["years"]
    assert column(year["rows"]) == pytest.approx(bell(mean=32), rel=1e-6)


@pytest.mark.parametrize("mean", [None, 30.5])
@pytest.mark.parametrize("width", [1, 5])
def test_an_assumed_mode_becomes_the_peak(mean, width):
    assumed = [{"year": 2030, "modal_age": 31.5, "mean_age": mean}]
    (year,) = project(women(), base=schedule(bell(), width), assumptions=assumed)["years"]
    assert year["modal_age"] == pytest.approx(31.5, abs=0.05)
    assert max(year["rates"], key=lambda row: row["rate"])["age"] == (31 if width == 1 else 30)
    assert moments(year["rates"])[:2] == pytest.approx((1.7, mean or year["mean_age"]))


def test_a_mean_beyond_the_births_is_refused():
    error = refusal(project, women(), base=base(), assumptions=[{"year": 2030, "mean_age": 50}])
    assert error.pointers == ("/assumptions/0/mean_age",)
    assert "between ages 17.5 and 47.5" in error.detail


@pytest.mark.parametrize("model", CURVES)
def test_any_model_graduates_the_base_as_fit_does(model):
    rates = schedule(bell() + bell(0.15, 21, 2))
    options = {"model": model, "bootstrap": {"replicates": 0}}
    fitted = [max(row.fitted, 0) for row in fit(FitRequest(schedule=rates, **options)).rows]
    (year,) = project(women(), base=rates, model=model, bootstrap={"replicates": 20})["years"]
    assert column(year["rows"]) == pytest.approx(fitted, abs=1e-9)
    assert year["lower"] <= year["births"] <= year["upper"]


def test_graduating_groups_gives_single_ages():
    result = project(women(), base=schedule(bell(), 5), model="peristera_kostaki_1")
    assert unlikeness(column(result["years"][0]["rows"]), bell()) < 0.01


@pytest.mark.parametrize("model", [None, "peristera_kostaki_1"])
def test_the_error_of_a_counted_base_is_poisson(model):
    rows = [
        {"age": int(a), "births": 500 * r, "exposure": 500}
        for a, r in zip(AGES, bell(), strict=True)
    ]
    options = {"model": model, "estimator": "poisson"} if model else {}
    fields = {"base": {"rows": rows}, "bootstrap": {"replicates": 2000}, **options}
    result = project(women(), **fields)
    (year,) = result["years"]
    # That of the rates, and that of the births which they give.
    deviation = np.sqrt(count(AGES) ** 2 @ bell() / 500 + year["births"])
    assert year["upper"] - year["lower"] == pytest.approx(2 * 1.96 * deviation, rel=0.08)
    assert result["intervals"]["covers"] == "base_error"
    assert project(women(), **fields) == result
    (pinned,) = project(women(), **fields, assumptions=[{"year": 2030, "tfr": 1.7}])["years"]
    # With the total assumed, little but chance is left.
    chance = 2 * 1.96 * np.sqrt(pinned["births"])
    assert chance < pinned["upper"] - pinned["lower"] < 1.1 * chance


def test_a_gap_in_the_base_is_filled_and_reported():
    result = project(women(width=5), base={"rows": groups()[:2] + groups()[3:]})
    rates = column(result["years"][0]["rows"])
    assert np.delete(rates, 2) == pytest.approx(np.delete(BASE_RATES, 2))
    assert 0.048 < rates[2] < 0.118
    assert "rates_interpolated" in codes(result)


def test_a_base_that_stops_early_is_refused_for_women_beyond_it():
    base = {"rows": groups()[:3]}
    assert "aged 30-44 would have no births" in refusal(project, women(), base=base).detail
    assert "ages_cut_short" in codes(project(women(last=29), base=base))
    assert "ages_cut_short" not in codes(project(women(), base=base | {"open_last_group": True}))


def test_girls_and_boys():
    (year,) = project(women(), base=base(), sex_ratio=1.1)["years"]
    assert year["boys"] / year["girls"] == pytest.approx(1.1)
    assert year["boys"] + year["girls"] == pytest.approx(year["births"])


def test_scenarios_inherit_what_they_do_not_name():
    shared = [{"year": 2030, "tfr": 1.6, "mean_age": 31}]
    scenarios = [
        {"name": "low", "assumptions": [{"year": 2030, "tfr": 1.2}]},
        {"name": "medium"},
        {"name": "late", "assumptions": [{"year": 2030, "mean_age": 33}]},
    ]
    result = project(women(), base=base(), assumptions=shared, scenarios=scenarios)
    found = {s["name"]: moments(s["years"][0]["rates"])[:2] for s in result["scenarios"]}
    assert found == {
        "low": pytest.approx((1.2, 31)),
        "medium": pytest.approx((1.6, 31)),
        "late": pytest.approx((1.6, 33)),
    }
    assert result["scenarios"][1]["years"] == result["years"]


YEAR = {"year": 2030}


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ({"base": None}, "/assumptions"),
        ({"history": [base(year=2020)]}, "/history"),
        ({"base": {"rows": groups([0.0] * 7)}}, "/base/rows"),
        ({"base": {"rows": groups([0.1, -0.1])}}, "/base/rows/1/rate"),
        ({"model": "hadwinger"}, "/model"),
        ({"model": "cubic_spline"}, "/base/rows"),
        ({"estimator": "poisson"}, "/estimator"),
        ({"backtest": {}}, "/backtest"),
        ({"age_span": {"start": 17}}, "/age_span"),
        ({"bootstrap": {"replicates": 5000}}, "/bootstrap/replicates"),
        ({"assumptions": [YEAR]}, "/assumptions/0"),
        ({"assumptions": [YEAR | {"tfr": 1}, YEAR | {"tfr": 2}]}, "/assumptions/1/tfr"),
        ({"assumptions": [YEAR | {"modal_age": 30, "variance": 30}]}, "/assumptions/0/variance"),
        ({"assumptions": [YEAR | {"tfr": 1, "tfr_lower": 0.8}]}, "/assumptions/0/tfr_upper"),
        ({"scenarios": [{"name": "a"}, {"name": "a"}]}, "/scenarios/1/name"),
        ({"scenarios": [{"name": "a", "assumptions": [YEAR]}]}, "/scenarios/0/assumptions/0"),
    ],
)
def test_faults_are_pointed_at(fields, pointer):
    assert pointer in refusal(project, women(), **{"base": base(), **fields}).pointers


def test_the_size_of_the_answer_is_bounded():
    scenarios = [{"name": str(number)} for number in range(20)]
    population = women(range(2000, 2200), width=35)
    assert refusal(project, population, base=base(), scenarios=scenarios).pointers == (
        "/scenarios",
    )
    assert refusal(project, women(range(501), width=35), base=base()).pointers == ("/population",)


def test_the_mode_of_a_base_with_a_shoulder_can_be_moved_onto_it():
    shouldered = schedule(bell(1.0, 33, 3.5) + bell(0.45, 23, 3.5))
    assumed = [{"year": 2030, "modal_age": 28.5}]
    (year,) = project(women(), base=shouldered, assumptions=assumed)["years"]
    assert max(year["rates"], key=lambda row: row["rate"])["age"] == 28


def test_a_graduation_that_moves_the_base_says_so():
    leaning_late = schedule(bell(0.4, 21, 2.5) + bell(1.5, 31, 4.5))
    moved, kept = (
        project(women(), base=leaning_late, model="hadwiger", estimator=estimator)["warnings"]
        for estimator in ("least_squares", "moments")
    )
    assert [n["code"] for n in moved] == [n["code"] for n in kept] == ["graduation_moves_base"]
    assert "total fertility goes from 1.900" in moved[0]["message"]
    assert "total fertility" not in kept[0]["message"]


def test_women_aged_15_to_49_suffice_where_childbearing_starts_early():
    early = schedule(bell(5, 27, 7), 5)
    early["rows"].append({"age": 10, "width": 5, "rate": 0.03})
    assert "ages_without_women" in codes(project(women(), base=early))


@pytest.mark.parametrize("fields", [{}, {"last_year": 2026}])
def test_years_before_the_base_get_no_births(fields):
    result = project(women(range(2020, 2027)), base=schedule(bell(), year=2024), **fields)
    assert column(result["years"], "year").tolist() == [2024, 2025, 2026]
    assert codes(result) == {"years_before_base"}


def test_a_base_of_several_years_serves_all_of_them():
    result = project(women(range(2019, 2022)), base=schedule(bell(), year=2020, year_span=5))
    assert column(result["years"], "year").tolist() == [2020, 2021]


def test_an_earlier_count_is_aged_through_the_years_before_the_base():
    base = schedule(bell(), year=2024)
    result = project(women([2020], first=0), base=base, last_year=2025)
    assert column(result["years"], "year").tolist() == [2024, 2025]
    assert "/base/year" in refusal(project, women([2020]), base=base).pointers


def test_births_from_a_base_vary_by_chance_under_an_assumed_total():
    rows = [
        {"age": int(a), "births": 1e6 * r, "exposure": 1e6}
        for a, r in zip(AGES, bell(), strict=True)
    ]
    result = project(
        women([2030, 2031]),
        base={"rows": rows},
        assumptions=[{"year": 2030, "tfr": 1.5}],
        total_births=[{"year": 2030, "births": 3000}],
        trajectories={"count": 2000},
    )
    known, year = result["years"]
    assert (known["lower"], known["upper"]) == pytest.approx((3000, 3000))
    drawn = [each["years"][1]["births"] for each in result["trajectories"]]
    assert np.quantile(drawn, [0.025, 0.975]) == pytest.approx(
        [year["lower"], year["upper"]], rel=0.005
    )
    (alone,) = project(women(), base={"rows": rows}, assumptions=[{"year": 2030, "tfr": 1.5}])[
        "years"
    ]
    expected = poisson.interval(0.95, alone["births"])
    assert (alone["lower"], alone["upper"]) == pytest.approx(expected, abs=3)
