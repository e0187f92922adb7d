"""What offices really have: percentages, periods, another body's rates, known births, variants."""

import io
import json

import numpy as np
import pytest

import fertifit
from tests.calls import refusal
from tests.projection.helpers import (
    AGES,
    CASES,
    bell,
    column,
    count,
    history,
    project,
    schedule,
    women,
)
from tests.samples import base, codes, groups

WOMEN = CASES / "women.csv"
PERCENTS = (4, 14, 28, 33, 17, 3.5, 0.5)


def text(*lines):
    return io.StringIO("\n".join(lines) + "\n")


def by_age(header, template="{age},{percent}"):
    ages = (f"{age}-{age + 4}" for age in range(15, 50, 5))
    return [
        header,
        *(template.format(age=a, percent=p) for a, p in zip(ages, PERCENTS, strict=True)),
    ]


@pytest.mark.parametrize(
    ("given", "options"),
    [
        ({"rows": groups(PERCENTS), "unit": "percent", "tfr": 1.6}, {}),
        (CASES / "percent_with_total.csv", {}),
        (text(*by_age("age,share"), "TFR,1.6"), {}),
        (
            text(*by_age("age,Per cent of fertility,Total fertility rate", "{age},{percent}%,1.6")),
            {},
        ),
        (text(*by_age("age,pasfr")), {"unit": "percent", "tfr": 1.6}),
        (text(*by_age("age,value")), {"unit": "percent", "tfr": 1.6}),
    ],
)
def test_percentages_share_out_a_total(given, options):
    result = fertifit.project_births(WOMEN, base=given, **options)
    assert result.births == {2025: pytest.approx(16_000)}
    assert [row.rate for row in result.years[0].rates] == pytest.approx(
        np.multiply(PERCENTS, 0.0032)
    )
    assert [w.code for w in result.warnings if w.severity == "warning"] == []


def test_each_year_of_percentages_has_its_own_total():
    lines = (by_age("", f"{y},{{age}},{{percent}},{t}")[1:] for y, t in ((2020, 1.6), (2021, 1.5)))
    table = fertifit.read_table(text("year,age,pasfr,tfr", *(x for each in lines for x in each)))
    assert [5 * sum(r.rate for r in s.rows) for s in table.schedules] == pytest.approx([1.6, 1.5])


def test_percentages_that_lack_an_age_are_still_percentages_with_a_warning():
    header, _, *rest = by_age("age,percent,tfr", "{age},{percent},1.6")
    table = fertifit.read_table(text(header, *rest))
    assert 5 * sum(row.rate for row in table.schedules[0].rows) == pytest.approx(1.6)
    assert ("percents_rescaled", "warning") in {(n.code, n.severity) for n in table.warnings}


def test_a_broken_formula_among_assumptions_is_refused():
    variants = text("year,low,high", "2025,#REF!,1.8", "2030,1.3,1.9")
    error = refusal(fertifit.project_births, WOMEN, base=base(), assumptions=variants)
    assert "'#REF!' in row 2" in error.detail


@pytest.mark.parametrize(
    ("given", "pointer"),
    [
        ({"rows": groups(PERCENTS), "unit": "percent"}, "/base/tfr"),
        ({"rows": groups(), "tfr": 1.6}, "/base/unit"),
        ({"rows": groups(PERCENTS[:4]), "unit": "percent", "tfr": 1.6}, "/base/unit"),
    ],
)
def test_percentages_need_a_total_and_all_ages(given, pointer):
    assert pointer in refusal(project, women(), base=given).pointers


@pytest.mark.parametrize("header", ["age,pasfr", "age,rate"])
def test_a_file_of_percentages_without_a_total_says_what_to_set(header):
    assert "`percent`" in refusal(fertifit.read_table, text(*by_age(header))).detail


def test_five_year_periods_stand_at_their_middles():
    table = fertifit.read_table(CASES / "five_year_periods.csv")
    assert [(s.year, s.year_span) for s in table.schedules] == [
        (y, 5) for y in range(2005, 2021, 5)
    ]
    result = fertifit.project_births(WOMEN, history=table)
    assert [year.year for year in result.observed] == [2007, 2012, 2017, 2022]
    assert 1.6 < result.years[0].tfr < 1.77
    again = fertifit.read_table(table.to_csv().encode())
    assert [(s.year, s.year_span) for s in again.schedules] == [
        (y, 5) for y in range(2005, 2021, 5)
    ]


@pytest.mark.parametrize(
    ("label", "period"),
    [
        ("2015-2020", (2015, 5)),
        ("2015–19", (2015, 5)),
        ("2018 to 2020", (2018, 3)),
        ("2010-11", (2010, 1)),
    ],
)
def test_periods_are_read_as_offices_write_them(label, period):
    (found,) = fertifit.read_table(
        text(*by_age("period,age,births per 1000 women", f"{label},{{age}},{{percent}}"))
    ).schedules
    assert (found.year, found.year_span) == period


def test_five_year_cohorts_are_completed():
    first, *_, last = fertifit.complete_cohorts(CASES / "five_year_cohorts.csv").cohorts
    assert (first.cohort, first.cohort_span, last.cohort) == (1965, 5, 1985)
    assert first.completed_fertility == pytest.approx(4.67)
    # The youngest have had 0.8 of the rates of the oldest.
    assert last.lower < 0.8 * 4.67 < last.upper


def test_a_year_of_nulls_is_left_out_with_a_warning():
    result = project(**json.loads((CASES / "year_of_nulls.json").read_bytes()))
    assert result["years"][0]["births"] == pytest.approx(17_700)
    (said,) = (w for w in result["warnings"] if w["code"] == "schedules_left_out")
    assert (said["severity"], said["message"][:7]) == ("warning", "In 2022")


def test_future_rates_are_used_as_given_and_interpolated():
    early, late = bell(1.5, 30), bell(1.9, 32)
    given = [schedule(early, year=2030), schedule(late, year=2040)]
    result = project(women([2030, 2032, 2040, 2050]), rates=given)
    for year, rates in zip(
        result["years"], (early, 0.8 * early + 0.2 * late, late, late), strict=True
    ):
        assert column(year["rates"]) == pytest.approx(rates)
        assert year["births"] == pytest.approx(rates @ count(AGES))
    assert (result["source"], result["model"], result["warnings"]) == ("rates", None, [])


def test_future_rates_set_out_from_the_history_and_yield_to_assumptions():
    last, future = column(history()[-1]["rows"]), bell(1.9, 32)
    fields = {"history": history(), "rates": [schedule(future, year=2030)]}
    (year,) = project(women([2025]), **fields)["years"]
    assert column(year["rates"]) == pytest.approx((last + future) / 2)
    (year,) = project(women(), **fields, assumptions=[{"year": 2030, "tfr": 0.95}])["years"]
    assert column(year["rates"]) == pytest.approx(future / 2)


def test_known_births_are_met_and_later_years_go_on_from_them():
    population = women(range(2021, 2031))
    free = project(population, history=history())["years"]
    known = [{"year": 2022, "births": 0.9 * free[1]["births"]}]
    years = project(population, history=history(), total_births=known)["years"]
    assert column(years, "births") / column(free, "births") == pytest.approx([0.95] + [0.9] * 9)
    assert [years[1][end] for end in ("lower", "upper")] == pytest.approx([known[0]["births"]] * 2)
    assert years[2]["upper"] / years[2]["lower"] < free[2]["upper"] / free[2]["lower"]


def test_known_births_give_way_to_a_later_assumption_in_every_scenario():
    rows = [{"scenario": name, "year": 2030, "tfr": tfr} for name, tfr in (("a", 1.3), ("b", 1.9))]
    known = [{"year": 2021, "births": 3000}]
    result = project(women([2021, 2030]), history=history(), assumptions=rows, total_births=known)
    for scenario, row in zip(result["scenarios"], rows, strict=True):
        first, last = scenario["years"]
        assert (first["births"], last["tfr"]) == pytest.approx((3000, row["tfr"]))


def test_known_births_and_a_mean_age_are_enough():
    fields = {"assumptions": [{"year": 2030, "mean_age": 31}]}
    (year,) = project(women(), **fields, total_births=[{"year": 2030, "births": 2500}])["years"]
    assert (year["births"], year["mean_age"]) == pytest.approx((2500, 31))


def test_known_births_are_met_where_the_mothers_are_born_in_the_projection():
    known = [{"year": 2030, "births": 2000}, {"year": 2070, "births": 4000}]
    years = project(women([2030], 0, 49), base=base(), last_year=2070, total_births=known)["years"]
    assert [years[0]["births"], years[-1]["births"]] == pytest.approx([2000, 4000])
    assert column(years[-1]["rows"], "births").sum() == pytest.approx(4000)


@pytest.mark.parametrize(
    ("population", "fields", "pointer"),
    [
        (women(), {"total_births": [{"year": 2031, "births": 5}]}, "/total_births/0"),
        (women(at=lambda _: 0), {"total_births": [{"year": 2030, "births": 5}]}, "/total_births/0"),
        (None, {"last_year": 2030, "total_births": [{"year": 2030, "births": 5}]}, "/total_births"),
        (women(), {"rates": [base(), base(year=2030)]}, "/rates/0/year"),
        (women(), {"rates": [base(year=2030, age_definition="reached")]}, "/rates"),
        (
            women(),
            {
                "assumptions": [{"scenario": "a", "year": 2030, "tfr": 1}],
                "scenarios": [{"name": "a"}],
            },
            "/scenarios/0/name",
        ),
        (
            women(),
            {
                "assumptions": [
                    {"scenario": "a", "year": 2030, "tfr": 1},
                    {"scenario": "b", "year": 2030},
                ]
            },
            "/assumptions/1",
        ),
    ],
)
def test_faults_are_pointed_at(population, fields, pointer):
    assert pointer in refusal(project, population, base=base(year=2020), **fields).pointers


@pytest.mark.parametrize(
    "table",
    [
        ("scenario,year,tfr", "low,2025,1.2", "medium,2025,1.5", "high,2025,1.8"),
        ("Year;Variant;Total fertility rate", "2025;low;1,2", "2025;medium;1,5", "2025;high;1,8"),
        ("year,low,medium,high", "2023-2027,1.2,1.5,1.8"),
    ],
)
def test_variants_come_from_a_table_and_every_row_names_its_own(table):
    result = fertifit.project_births(WOMEN, base=CASES / "base.csv", assumptions=text(*table))
    assert (result.scenario, result.births) == ("medium", {2025: pytest.approx(15_000)})
    years = result.to_frame("years")
    assert dict(zip(years["scenario"], years["births"], strict=True)) == pytest.approx(
        {"low": 12_000, "medium": 15_000, "high": 18_000}
    )
    for name in ("births_by_age", "rates", "intervals"):
        assert set(result.to_frame(name)["scenario"]) == {"low", "medium", "high"}


def test_a_file_of_rates_by_scenario_gives_one_projection_each():
    result = fertifit.project_births(WOMEN, rates=CASES / "rates_by_scenario.csv")
    births = {each.name: each.years[0].births for each in result.scenarios}
    assert births == pytest.approx({"Reference": 17_700, "Low fertility": 14_160})
    assert (result.scenario, result.source) == ("Reference", "rates")


def test_an_unrequested_main_projection_is_kept_but_not_drawn():
    scenarios = [
        {"name": n, "assumptions": [{"year": 2030, "tfr": t}]} for n, t in (("a", 1), ("b", 2))
    ]

    def legend(**fields):
        result = fertifit.project_births(women(), history=history(), scenarios=scenarios, **fields)
        assert 1.5 < result.tfr[2030] < 1.8
        return [text.get_text() for text in result.plot().legends[0].get_texts()]

    assert legend()[:3] == ["Observed", "a", "b"]
    assert legend(long_run_tfr=1.7)[:4] == ["Observed", "Main projection", "a", "b"]


def regions(*names, women=False):
    header = "region,year,age," + ("women" if women else "rate")
    figures = {"North": (50_000, 0.05), "South": (5_000, 0.04)}
    rows = (
        f"{name},2025,{age}-{age + 4},{figures[name][not women] * (1 if women else share / 14):.5g}"
        for name in names
        for age, share in zip(range(15, 50, 5), PERCENTS, strict=True)
    )
    return text(header, *rows)


def test_rates_and_women_find_each_other_by_their_keys():
    both, south = ("North", "South"), {"select": "region=South"}
    for options in (south, {"population_select": "region=South"}):
        result = fertifit.project_births(regions(*both, women=True), base=regions(*both), **options)
        assert result.births[2025] == pytest.approx(5_000 * 0.04 / 14 * 100, rel=1e-4)
        assert "keys_differ" not in [w.code for w in result.warnings]


def test_another_regions_women_bring_a_warning_and_both_are_named():
    both = ("North", "South")
    result = fertifit.project_births(
        regions(*both, women=True),
        base=regions(*both),
        select="region=North",
        population_select="region=South",
    )
    (warning,) = (w for w in result.warnings if w.code == "keys_differ")
    assert warning.severity == "warning"
    assert "Rates of North, women of South" in result.summary()
    assert "Rates of North, women of South" in result.plot().get_suptitle()
    (row,) = result.to_frame("years").to_dict("records")
    assert (row["region"], row["women_region"]) == ("North", "South")


def test_without_keys_for_the_women_their_number_is_checked():
    def said(size):
        rows = [row | {"exposure": 5.0 * size} for row in groups()]
        named = {"rows": rows, "year": 2029, "keys": [{"name": "region", "value": "North"}]}
        return codes(project(women(width=5, at=lambda _: 1000.0), base=named))

    assert ["keys_differ" in said(size) for size in (1100, 20_000)] == [False, True]


@pytest.mark.parametrize(("mean_age", "is_warned"), [(31.5, False), (35, True)])
def test_rates_at_the_oldest_ages_do_not_grow_manyfold_in_silence(mean_age, is_warned):
    result = project(women(), base=base(), assumptions=[{"year": 2030, "mean_age": mean_age}])
    assert (result["years"][0]["rates"][-1]["rate"] > 0.004) == is_warned
    assert ("late_rates_inflated" in codes(result)) == is_warned
