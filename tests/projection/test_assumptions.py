import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.calls import refusal
from tests.projection.helpers import MIDPOINTS, column, moments, project, women
from tests.samples import base, codes

MODELS = ("pearson_1", "hadwiger", "gamma")


def alone(fields=None, **figures):
    assumptions = [{"year": 2030, "tfr": 2.0, **figures}]
    return project(women(first=10, last=69), assumptions=assumptions, **fields or {})


def rates_of(result):
    return result["years"][0]["rates"]


@pytest.mark.parametrize("shape", [{"variance": 31.901042}, {"modal_age": 15 + 35 / 3}])
def test_pearson_is_the_beta_density_with_those_figures(shape):
    expected = 2 * stats.beta(3, 5, loc=15, scale=35).pdf(MIDPOINTS)
    result = alone(mean_age=28.125, **shape)
    assert column(rates_of(result)) == pytest.approx(expected, rel=0.005)
    assert result["years"][0]["modal_age"] == pytest.approx(15 + 35 / 3, abs=0.01)
    assert result["warnings"] == []


@pytest.mark.parametrize(
    ("model", "law"),
    [
        ("gamma", stats.gamma(9, loc=15, scale=1.5)),
        ("hadwiger", stats.invgauss(1 / 40, scale=1140)),
    ],
)
def test_the_other_curves_are_their_densities(model, law):
    fields = {"model": model, "age_span": {"start": max(law.support()[0], 8), "end": 70}}
    result = alone(fields, mean_age=law.mean(), variance=law.var())
    assert column(result["years"][0]["rows"])[5:40] == pytest.approx(
        2 * law.pdf(MIDPOINTS), abs=2e-5
    )


@given(
    model=st.sampled_from(MODELS),
    mean=st.floats(25, 32),
    shape=st.sampled_from(["variance", "modal_age", None]),
    place=st.floats(0, 1),
    start=st.sampled_from([12, 14.5, 15]),
    definition=st.sampled_from(["completed", "reached"]),
)
def test_the_rates_meet_the_assumptions(model, mean, shape, place, start, definition):
    figures = {"variance": 18 + 18 * place, "modal_age": mean - 0.6 - place}
    fields = {
        "model": model,
        "age_span": {"start": start, "end": 55},
        "population_age_definition": definition,
    }
    result = alone(fields, mean_age=mean, **({shape: figures[shape]} if shape else {}))
    total, found_mean, variance = moments(rates_of(result), 0.5 * (definition == "completed"))
    assert (total, found_mean) == pytest.approx((2, mean), abs=1e-8)
    if shape:
        found = variance if shape == "variance" else result["years"][0]["modal_age"]
        assert found == pytest.approx(figures[shape], abs=1e-5)


@pytest.mark.parametrize("mean", [24, 29, 32.5, 34])
def test_a_mean_alone_derives_the_mode_and_says_so(mean):
    result = alone(mean_age=mean)
    (year,) = result["years"]
    assert "modal_age_derived" in codes(result)
    assert 25 < year["variance"] < 40
    again = alone(mean_age=mean, modal_age=year["modal_age"])
    assert column(rates_of(again)) == pytest.approx(column(rates_of(result)), abs=1e-3)


@pytest.mark.parametrize(("mean", "mode"), [(30, 31), (28, 28), (34, 30), (28, 12)])
def test_an_impossible_mode_is_refused_with_a_range_that_works(mean, mode):
    error = refusal(alone, mean_age=mean, modal_age=mode)
    assert error.pointers == ("/assumptions/0/modal_age", "/assumptions/0/mean_age")
    low, high = map(float, re.search(r"mode between ([\d.]+) and ([\d.]+),", error.detail).groups())
    for allowed in (low, (low + high) / 2, high):
        assert alone(mean_age=mean, modal_age=allowed)["years"][0]["mean_age"] == pytest.approx(
            mean
        )


def test_other_impossible_figures():
    assert "variance from 1 to" in refusal(alone, mean_age=28, variance=150).detail
    assert "from 17 to 48" in refusal(alone, mean_age=14).detail
    assert "`mean_age`" in refusal(alone).detail
    assert refusal(alone, {"model": "topals"}, mean_age=28).pointers == ("/model",)


def test_intervals_are_null_without_a_range():
    result = alone(mean_age=29)
    assert (result["years"][0]["lower"], result["intervals"]["covers"]) == (None, "nothing")
    result = alone(mean_age=29, tfr_lower=1.5, tfr_upper=2.2)
    (year,) = result["years"]
    assert (year["lower"], year["upper"]) == pytest.approx(
        (0.75 * year["births"], 1.1 * year["births"])
    )
    assert (result["intervals"]["covers"], result["intervals"]["confidence"]) == (
        "assumed_range",
        None,
    )


def test_no_fertility_gives_null_timing():
    result = alone(tfr=0, mean_age=29)
    assert (result["years"][0]["births"], result["years"][0]["mean_age"]) == (0, None)
    assert "no_fertility" in codes(result)


def test_scenarios_alone_answer_with_the_medium_one():
    scenarios = [
        {"name": name, "assumptions": [{"year": 2030, "tfr": tfr, "mean_age": 30}]}
        for name, tfr in (("low", 1.2), ("medium", 1.6), ("high", 2.0))
    ]
    result = project(women(), scenarios=scenarios)
    assert result["years"][0]["tfr"] == pytest.approx(1.6)
    assert "years_from_scenario" in codes(result)


def cohorts(size=2.0, first_mean=28.0, last_mean=31.0, **fields):
    ends = ((1990, first_mean), (2020, last_mean))
    return [{"cohort": c, "completed_fertility": size, "mean_age": m, **fields} for c, m in ends]


@pytest.mark.parametrize(("translation", "tfr"), [("ryder", 1.8), ("rigid_shift", 1.818182)])
@pytest.mark.parametrize("pattern", [{}, {"base": base()}])
def test_ryder_translation(translation, tfr, pattern):
    fields = {"cohort_assumptions": cohorts(), "translation": translation, **pattern}
    during, after = project(women((2029, 2070)), **fields)["years"]
    # The cohort of 2000 has a mean age of 29, and reaches it in 2029.
    assert moments(during["rates"])[:2] == pytest.approx((tfr, 29))
    assert moments(after["rates"])[:2] == pytest.approx((2, 31))


def test_the_translation_agrees_with_adding_up_shifted_cohorts():
    born = 2035 - MIDPOINTS
    simulated = (2 - 0.01 * (born - 1980)) * stats.norm(27 + 0.1 * (born - 1980), 4).pdf(MIDPOINTS)
    assumed = [
        {"cohort": 1980, "completed_fertility": 2, "mean_age": 27},
        {"cohort": 2030, "completed_fertility": 1.5, "mean_age": 32},
    ]
    (year,) = project(women((2035,)), cohort_assumptions=assumed, translation="rigid_shift")[
        "years"
    ]
    assert year["tfr"] == pytest.approx(simulated.sum(), abs=0.001)
    assert year["mean_age"] == pytest.approx(np.average(MIDPOINTS, weights=simulated), abs=0.1)


def test_birth_orders_are_translated_one_by_one():
    orders = cohorts(0.9, 26, 32, birth_order=1) + cohorts(0.7, 31, 31, birth_order=2)
    result = project(women((2028,)), cohort_assumptions=orders)
    mean = (0.72 * 28 + 0.7 * 31) / 1.42
    assert moments(rates_of(result))[:2] == pytest.approx((0.9 * 0.8 + 0.7, mean))
    assert "birth_orders_incomplete" in codes(result)


def test_birth_orders_may_share_a_mean_age():
    sizes = [
        {"cohort": 1990, "birth_order": order, "completed_fertility": size}
        for order, size in ((1, 0.9), (2, 0.7), (3, 0.4))
    ]
    result = project(women((2029,)), cohort_assumptions=sizes + cohorts(None))
    assert moments(rates_of(result))[:2] == pytest.approx((1.8, 29))


def test_a_range_of_family_size_is_translated_too():
    ranged = cohorts(completed_fertility_lower=1.5, completed_fertility_upper=2.5)
    (year,) = project(women((2029,)), cohort_assumptions=ranged)["years"]
    assert (year["tfr_lower"], year["tfr_upper"]) == pytest.approx((1.35, 2.25))


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"cohort_assumptions": cohorts() + cohorts(birth_order=1)}, "by `birth_order`"),
        ({"cohort_assumptions": cohorts(2, None, None)}, "`mean_age`"),
        ({"cohort_assumptions": cohorts(2, 15, 45)}, "too fast to convert"),
        ({"cohort_assumptions": cohorts() * 2}, "twice"),
        ({"cohort_assumptions": cohorts(), "assumptions": [{"year": 2030, "tfr": 1}]}, "already"),
    ],
)
def test_faulty_cohort_assumptions(fields, words):
    assert words in refusal(project, women(), **fields).detail
