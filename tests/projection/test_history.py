import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fertifit.core.projection.forecast.trend import Dynamics, filter_trend
from fertifit.core.schedule import AgeGroups, women_implied
from tests.calls import refusal
from tests.projection.helpers import (
    AGES,
    bell,
    column,
    count,
    history,
    moments,
    postponing,
    project,
    schedule,
    unlikeness,
    women,
)
from tests.samples import codes


def test_the_filter_is_the_gaussian_conditional_mean():
    dynamics, times = Dynamics(0.3, 0.8, 0.2), np.arange(8)
    values = np.array([np.nan, 1.0, 1.4, np.nan, 2.5, 2.4, 3.3, 3.1])
    slopes = dynamics.slope_sd**2 * dynamics.persistence ** np.abs(times[:, None] - times)
    summed = np.tri(8, k=-1)
    levels = 1e7 + summed @ slopes @ summed.T + dynamics.level_shock_sd**2 * summed @ summed.T
    seen = ~np.isnan(values)
    weights = np.linalg.solve(levels[seen][:, seen] + 0.1 * np.eye(6), values[seen])
    trend = filter_trend(values, np.array(0.1), dynamics)
    assert trend.level == pytest.approx(levels[-1, seen] @ weights, abs=1e-5)
    assert trend.slope == pytest.approx((summed @ slopes)[seen, -1] @ weights, abs=1e-5)


@pytest.mark.parametrize("width", [1, 5])
@pytest.mark.parametrize("size", [200, 5000])
def test_the_number_of_women_is_read_from_the_noise(width, size):
    groups = AgeGroups(tuple(range(15, 50, width)), (width,) * (35 // width))
    expected = groups.row_means(bell()) * size * width
    draws = np.random.default_rng(0).poisson(expected, (30, 10, len(groups))) / (size * width)
    found = [women_implied(np.arange(10), groups, rates) for rates in draws]
    assert np.median(found) == pytest.approx(size, rel=0.25)


@pytest.mark.parametrize("width", [1, 5])
@pytest.mark.parametrize("model", [None, "hadwiger"])
def test_a_history_that_stands_still_stays(width, model):
    still = history(rates=lambda _: bell(1.3, 27), width=width)
    for year in project(women((2021, 2070)), history=still, model=model)["years"]:
        assert column(year["rates"]) == pytest.approx(column(still[0]["rows"]), abs=1e-5)


@pytest.mark.parametrize("model", [None, "hadwiger", "peristera_kostaki_1"])
@pytest.mark.parametrize(("width", "step"), [(1, 1), (5, 1), (5, 5)])
def test_trends_go_on_without_a_jump_and_die_out(model, width, step):
    past = history(range(2000, 2021, step), width=width)
    result = project(women(range(2020, 2071)), history=past, model=model)
    years, last = result["years"], column(past[-1]["rows"])
    means, totals = column(years, "mean_age"), column(years, "tfr")
    assert column(years[0]["rates"]) == pytest.approx(last)
    assert 0.03 < means[1] - means[0] < 0.2
    assert 0 < totals[0] - totals[1] < 0.016
    assert means[0] + 0.5 < means[50] < 34
    assert abs(means[50] - means[49]) < 0.03
    assert 1.4 < totals[50] < totals[0]
    truth = column(schedule(postponing(2030), width)["rows"])
    assert unlikeness(column(years[10]["rates"]), truth) < 0.6 * unlikeness(last, truth)
    said = {"years_within_history", "long_horizon", "long_run_level"}
    assert codes(result) == said | ({"groups_split"} if width > 1 else set())


def test_a_fall_from_a_high_level_lasts_but_does_not_overshoot():
    falling = history(rates=lambda year: bell(6 * 0.98 ** (year - 2000), 29, 7))
    totals = column(project(women((2030, 2070)), history=falling)["years"], "tfr")
    assert 2.8 < totals[0] < 3.6
    assert 1.6 < totals[1] < 2.6


def test_intervals_widen_with_the_horizon_and_the_confidence():
    population = women((2021, 2025, 2030, 2070))
    result = project(population, history=history())
    widths = (column(result["years"], "upper") / column(result["years"], "lower")).tolist()
    assert widths == sorted(widths)
    assert 1.2 < widths[2] < 2
    assert result["intervals"]["covers"] == "forecast_error"
    narrow = project(population, history=history(), confidence=0.8)["years"][2]
    assert 1 < narrow["upper"] / narrow["lower"] < widths[2]


def test_assumptions_override_only_what_they_name():
    def year(**figures):
        assumptions = [{"year": 2030, **figures}] if figures else None
        return project(women(), history=history(), assumptions=assumptions)["years"][0]

    free, level, timing = year(), year(tfr=2.0), year(mean_age=33.0)
    assert column(level["rates"]) == pytest.approx(column(free["rates"]) * 2 / free["tfr"])
    assert moments(timing["rates"])[:2] == pytest.approx((free["tfr"], 33))
    assert 1 < level["upper"] / level["lower"] < 1.15 < timing["upper"] / timing["lower"]
    assert year(modal_age=32.0)["modal_age"] == pytest.approx(32, abs=0.01)
    assert year(variance=25.0)["mean_age"] == pytest.approx(free["mean_age"])


def test_a_distant_assumption_is_approached_from_the_last_year():
    result = project(
        women((2021, 2030)), history=history(), assumptions=[{"year": 2040, "tfr": 1.84}]
    )
    assert column(result["years"], "tfr") == pytest.approx([1.65, 1.74])
    assert result["intervals"]["covers"] == "pattern_error"


def noisy(generator, size, years, counts, width=1):
    def rows():
        births = generator.poisson(size * bell()).reshape(-1, width).sum(axis=1).tolist()
        for age, born in zip(AGES[::width].tolist(), births, strict=True):
            figures = {"births": born, "exposure": size * width}
            yield {"age": age, "width": width} | (
                figures if counts else {"rate": born / size / width}
            )

    return [{"year": year, "rows": list(rows())} for year in years]


@pytest.mark.parametrize("counts", [True, False])
def test_noise_is_not_taken_for_a_trend(counts):
    generator, errors = np.random.default_rng(1), []
    for _ in range(15):
        past = noisy(generator, 60, range(2010, 2021), counts)
        result = project(women(), history=past)
        frozen = column(past[-1]["rows"], "births") / 60 if counts else column(past[-1]["rows"])
        both = (column(result["years"][0]["rates"]), frozen)
        errors.append([(unlikeness(r, bell()), abs(r.sum() - 1.7)) for r in both])
        assert "noisy_history" in codes(result)
    ours, frozen = np.mean(errors, axis=0)
    assert (ours < 0.6 * frozen).all()


@given(
    seed=st.integers(0, 1000),
    size=st.sampled_from([5, 30, 1000, 10**7]),
    years=st.sets(st.integers(1990, 2020), min_size=1, max_size=8),
    counts=st.booleans(),
    width=st.sampled_from([1, 5]),
)
def test_any_ragged_history_gives_a_plausible_half_century(seed, size, years, counts, width):
    past = noisy(np.random.default_rng(seed), size, years, counts, width)
    for year in project(women((2021, 2070)), history=past)["years"]:
        assert 0 < year["lower"] < year["births"] < year["upper"]
        assert 0.3 < year["tfr"] < 4.5
        assert 22 < year["mean_age"] < 38


def test_groups_definitions_and_missing_rows_may_vary():
    past = history(range(2000, 2010), width=5) + history(range(2010, 2021))
    past[12]["age_definition"] = "reached"
    del past[-1]["rows"][15]
    result = project(women(), history=past[::-1])
    assert {"ages_converted", "rates_interpolated"} <= codes(result)
    clean = project(women(), history=history())["years"][0]
    assert result["years"][0]["births"] == pytest.approx(clean["births"], rel=0.01)


def test_birth_orders_are_added_and_one_order_keeps_its_level():
    def order(number, share):
        return history(rates=lambda year: share * postponing(year), birth_order=number)

    whole = project(women(), history=history())["years"][0]["births"]
    parts = project(women(), history=order(1, 0.5) + order(2, 0.35) + order(3, 0.15))
    assert parts["years"][0]["births"] == pytest.approx(whole)
    third = project(women(), history=order(3, 0.15))
    assert third["years"][0]["births"] == pytest.approx(0.15 * whole, rel=0.02)
    assert "birth_orders_incomplete" in codes(third)


@pytest.mark.parametrize("model", [None, "hadwiger"])
def test_the_backtest_is_a_forecast_that_never_saw_the_years_held_out(model):
    past = history()
    past[-1] = schedule(bell(2.5, 25), year=2020)
    for item in past:
        for row in item["rows"]:
            row["exposure"] = count(row["age"])
    test = project(women(), history=past, model=model, backtest={"years": 5})["backtest"]
    blind = project(women(range(2016, 2021)), history=past[:-5], model=model)["years"]
    assert (test["origin"], test["women"], test["coverage"]) == (2015, "exposure", 0.8)
    assert column(test["years"], "tfr") == pytest.approx(column(blind, "tfr"))
    last, actual = test["years"][-1], bell(2.5, 25) @ count(AGES)
    assert last["births_error"] == pytest.approx(100 * (blind[-1]["births"] / actual - 1))
    assert last["frozen_births_error"] == pytest.approx(
        100 * (postponing(2015) @ count(AGES) / actual - 1)
    )
    assert last["dissimilarity"] == pytest.approx(
        unlikeness(column(blind[-1]["rates"]), bell(2.5, 25))
    )


def test_a_year_without_births_is_survived_in_a_tiny_population():
    def counted(year, births):
        rows = [
            {"age": age, "width": 5, "births": births * (age in (25, 30)), "exposure": 10}
            for age in range(15, 50, 5)
        ]
        return {"year": year, "rows": rows}

    past = [counted(year, int(year < 2020)) for year in range(2010, 2021)]
    result = project(women(), history=past, backtest={"years": 2})
    assert result["backtest"]["years"][-1]["births_error"] is None
    assert "backtest_without_births" in codes(result)
    assert "schedules_left_out" not in codes(result)


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ({"history": []}, "/history"),
        ({"history": [schedule(bell())]}, "/history/0/year"),
        ({"history": history((2019, 2020, 2019))}, "/history/2/year"),
        ({"history": history(rates=lambda _: 0 * bell())}, "/history"),
        ({"history": [*history((2020,)), schedule(bell(), year=202)]}, "/history"),
        ({"history": history(), "backtest": {"years": 21}}, "/backtest/years"),
        ({"history": history(width=5), "model": "cubic_spline"}, "/history"),
    ],
)
def test_faults_are_pointed_at(fields, pointer):
    assert pointer in refusal(project, women(), **fields).pointers


def test_a_trend_that_strays_from_the_usual_forecast_gets_a_warning_or_is_refused():
    def swinging(step):
        return history(range(2016, 2021), lambda year: bell(mean=29 + step * (year - 2020)))

    assert "trends_disagree" in codes(project(women(), history=swinging(-0.8), model="hadwiger"))
    assert refusal(project, women(), history=swinging(-2.5), model="hadwiger").pointers == (
        "/model",
    )
