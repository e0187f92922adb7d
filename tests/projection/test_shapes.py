"""Answers in the caller's shape: other age groups, per cent by age, periods and parameters."""

import io

import numpy as np
import pandas as pd
import pytest

import fertifit
from tests.calls import refusal
from tests.projection.helpers import bell, column, history, postponing, project, schedule, women
from tests.samples import EXAMPLES

YEARS = range(2021, 2041)
WOMEN = women(YEARS)
COUNTED = {"rows": [{"age": 15 + n, "rate": r, "exposure": 500} for n, r in enumerate(bell())]}
TIMED = [{"year": 2030, "tfr": 1.5, "mean_age": 31.5}]
SOURCES = {
    "history": lambda width: {"history": history(width=width), "assumptions": TIMED},
    "base": lambda width: {"base": COUNTED if width == 1 else schedule(bell(), width)},
    "rates": lambda width: {"rates": [schedule(bell(), width, year=2020)]},
}


@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
@pytest.mark.parametrize(("given", "wanted"), [(1, 5), (5, 1)])
def test_the_width_of_the_rates_changes_no_other_figure(source, given, wanted):
    plain, shaped = (
        project(WOMEN, **source(given), rate_width=width)["years"][-1] for width in (None, wanted)
    )
    assert {row["width"] for row in shaped["rates"]} == {wanted}
    for name in ("births", "lower", "upper", "tfr", "mean_age"):
        assert shaped[name] == pytest.approx(plain[name])
    singles, groups = (
        column(each["rates"]) for each in (plain, shaped)[:: 1 if given == 1 else -1]
    )
    assert singles.reshape(-1, 5).mean(axis=1) == pytest.approx(groups)
    assert column(shaped["rates"], "percent") == pytest.approx(
        100 * wanted * column(shaped["rates"]) / shaped["tfr"]
    )
    for row in shaped["rates"] if plain["rates"][3]["lower"] else ():
        assert row["lower"] <= row["rate"] <= row["upper"]


def test_single_ages_from_groups_are_those_of_split():
    split = fertifit.split(schedule(postponing(2020), 5))
    (year,) = project(women([2020]), history=history(width=5), rate_width=1)["years"]
    assert column(year["rates"]) == pytest.approx(split.to_frame("rates").rate)


def test_end_groups_are_whole_and_keep_the_total():
    rows = [{"age": age, "rate": 0.04} for age in range(13, 52)]
    (year,) = project(None, base={"year": 2020, "rows": rows}, last_year=2021, rate_width=5)[
        "years"
    ]
    assert column(year["rates"], "age").tolist() == list(range(10, 55, 5))
    assert column(year["rates"])[[0, 1, -1]] == pytest.approx([0.016, 0.04, 0.016])
    assert "1 for single ages" in str(refusal(fertifit.project_births, base=COUNTED, rate_width=3))


@pytest.mark.parametrize("assumed", [None, TIMED])
def test_a_periods_interval_is_that_of_the_sums_of_whole_futures(assumed):
    given = {"population": WOMEN, "history": history(), "assumptions": assumed}
    drawn = fertifit.project_births(**given, trajectories=2500).to_frame("trajectories")
    result = project(**given, period_years=5)
    sums, periods = drawn.births.to_numpy().reshape(-1, 4, 5).sum(axis=2), result["periods"]
    assert column(periods, "year").tolist() == [2021, 2026, 2031, 2036]
    births = column(periods, "births")
    assert births == pytest.approx(column(result["years"], "births").reshape(4, 5).sum(axis=1))
    lower, upper = np.quantile(sums, [0.025, 0.975], axis=0)
    width = column(periods, "upper") - column(periods, "lower")
    assert width == pytest.approx(upper - lower, rel=0.1)
    years = column(result["years"], "upper") - column(result["years"], "lower")
    assert (width < years.reshape(4, 5).sum(axis=1)).all()


def test_women_of_every_fifth_year_give_the_births_of_the_periods_between():
    def stocks(years):
        """Each cohort keeps its size, so the years between are known."""
        sizes = [(y, age, 1000 + 100 * np.sin((y - age) / 4)) for y in years for age in range(60)]
        return pd.DataFrame(sizes, columns=["year", "age", "women"])

    given = {"history": history(), "population_date": "january_1", "period_years": 5}
    every, fifth = (
        fertifit.project_births(stocks(range(2025, 2036, step)), **given).to_frame("periods")
        for step in (1, 5)
    )
    assert fifth.year.tolist() == [2025, 2030]
    assert fifth.births.to_numpy() == pytest.approx(every.births)


def test_a_range_adds_up_and_only_whole_periods_are_given():
    ranged = [{"year": 2020, "tfr": 1.5, "tfr_lower": 1.2, "tfr_upper": 1.8}]
    result = project(WOMEN, base=schedule(bell()), assumptions=ranged, period_years=6)
    assert column(result["periods"], "year").tolist() == [2021, 2027, 2033]
    assert column(result["periods"], "lower") == pytest.approx(
        0.8 * column(result["periods"], "births")
    )
    assert project(WOMEN, base=schedule(bell()), period_years=5)["periods"][0]["lower"] is None
    assert "less than one period" in refusal(project, WOMEN, base=COUNTED, period_years=25).detail


def test_the_regions_periods_add_up_to_the_wholes():
    result = fertifit.project_regions(
        EXAMPLES / "area_stocks.csv", history=EXAMPLES / "areas.csv", last_year=2034, period_years=5
    )
    periods, whole = result.to_frame("periods"), result.to_frame("total_periods")
    assert periods.groupby("year").births.sum().to_numpy() == pytest.approx(whole.births)
    assert ((periods.lower < periods.births) & (periods.births < periods.upper)).all()
    rates = result.to_frame("period_rates").eval("total = rate * width")
    totals = rates.groupby(["region", "year"], sort=False).total.sum()
    assert totals.to_numpy() == pytest.approx(periods.tfr)


def hadwiger(ages, a, b, c):
    """As Chandola, Coleman and Hiorns (1999) print it."""
    return a * b / c * (c / ages) ** 1.5 * np.exp(-(b**2) * (c / ages + ages / c - 2))


PATHS = {
    "long": "year,name,value\n2025,a,1\n2025,b,3.5\n2025,c,29\n2035,a,0.8\n2035,c,31",
    "wide": "Year;a;b;c\n2025;1;3,5;29\n2035;0,8;;31",
    "years across": "parameter,2025,2035\na,1,0.8\nb,3.5,3.5\nc,29,31",
}


@pytest.mark.parametrize("table", PATHS.values(), ids=PATHS)
def test_assumed_parameters_are_interpolated_and_give_the_curve(table):
    result = fertifit.project_births(
        model="hadwiger", parameters=io.BytesIO(table.encode()), last_year=2040
    )
    rates = result.to_frame("rates").query("year == 2030")
    assert rates.rate.to_numpy() == pytest.approx(hadwiger(rates.age + 0.5, 0.9, 3.5, 30))
    shown = result.to_frame("parameters").pivot(index="year", columns="name", values="value")
    assert shown.loc[[2030, 2040]].to_numpy().ravel() == pytest.approx([0.9, 3.5, 30, 0.8, 3.5, 31])


@pytest.mark.parametrize(("source", "within"), [("base", 1e-6), ("history", 0.01)])
def test_the_projected_parameters_go_back_in_as_the_assumption(source, within):
    past = pd.read_csv(EXAMPLES / ("rates.csv" if source == "base" else "history.csv"))
    given = {"population": EXAMPLES / "women.csv", "model": "gamma"}
    first = fertifit.project_births(
        **given, **{source: past}, assumptions=EXAMPLES / "variants.csv", bootstrap=0
    )
    table = io.BytesIO(first.to_frame("parameters").to_csv(index=False).encode())
    before, after = (
        r.to_frame("years") for r in (first, fertifit.project_births(**given, parameters=table))
    )
    assert after.scenario.tolist() == before.scenario.tolist()
    assert after.tfr.to_numpy() == pytest.approx(before.tfr, rel=1e-5)
    assert after.mean_age.to_numpy() == pytest.approx(before.mean_age, abs=0.001)
    assert after.births.to_numpy() == pytest.approx(before.births, rel=within)


def test_parameters_follow_an_assumed_total_and_need_a_model():
    given = [{"year": 2021, "name": n, "value": v} for n, v in {"a": 1, "b": 3.5, "c": 29}.items()]
    half = [{"year": 2021, "tfr": hadwiger(np.arange(15.5, 50), 0.5, 3.5, 29).sum()}]
    year = project(WOMEN, model="hadwiger", parameters=given, assumptions=half)["years"][0]
    assert column(year["parameters"], "value") == pytest.approx([0.5, 3.5, 29], rel=1e-5)
    assert project(WOMEN, history=history())["years"][0]["parameters"] == []
    assert "Name the `model`" in refusal(project, WOMEN, parameters=given).detail
    assert "In 2021" in refusal(project, WOMEN, model="hadwiger", parameters=given[:2]).detail
    given[0]["value"] = 1000
    assert "per woman" in refusal(project, WOMEN, model="hadwiger", parameters=given).detail
