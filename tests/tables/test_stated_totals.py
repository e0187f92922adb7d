"""A file's own totals, and its counts beside its rates, settle the reading or raise a warning."""

import pytest

from tests.tables.reading import (
    BIRTHS,
    GROUPS,
    PER_1000,
    RATES,
    WOMEN,
    codes,
    lines,
    rates_of,
    read,
    total_of,
    women_of,
)

PER_10000 = [10 * rate for rate in PER_1000]
ACROSS = ",".join(GROUPS)


def across(figures):
    return ",".join(map(str, figures))


SETTLED = {
    "row, per 10,000": "Alter;2020\n"
    + lines("{group};{x}", x=PER_10000)
    + "Zusammengefasste Geburtenziffer;1,77\n",
    "row, per 100": "edad,2020\n"
    + lines("{group},{x}", x=[r / 10 for r in PER_1000])
    + "Tasa global de fecundidad,1.77\n",
    "row with ages": "age,2020\n" + lines("{group},{per_1000}") + "TFR (15-49),1.8\n",
    "row called total": "wiek,2020\n" + lines("{group},{per_1000}") + "Ogółem,1.77\n",
    "under a title of births": "Births\nage,2020\n" + lines("{group},{per_1000}") + "TFR,1.8\n",
    "column": f"Year,{ACROSS},TFR\n2020,{across(PER_10000)},1.77\n2021,{across(PER_10000)},1.77\n",
    "first column": f"Ano,Taxa de fecundidade total,{ACROSS}\n2020,1.77,{across(PER_1000)}\n",
    "column beside ages": "age,asfr,tfr\n" + lines("{group},{x},1.77", x=PER_10000),
    "indicator": "indicator,age,value\n"
    + lines("Fertility rate,{group},{x}", x=PER_10000)
    + "Total fertility rate,All ages,1.77\n",
    "sums over the group": "年齢,2020\n合計特殊出生率,1.77\n"
    + lines("{group},{x}", x=[r / 200 for r in PER_1000]),
}


@pytest.mark.parametrize("kind", SETTLED)
def test_total_fertility_settles_the_measure_the_unit_and_the_widths(kind):
    answer = read(SETTLED[kind])
    assert [rate for _, _, rate in rates_of(answer.schedules[0])] == pytest.approx(RATES)
    assert {w.code for w in answer.warnings if w.severity == "warning"} == set()


def test_an_all_ages_column_tells_rates_from_births():
    header = f"Year,All ages,{ACROSS}\n"
    rates = read(header + f"2020,49,{across(PER_1000)}\n")
    assert (rates.holds, "values_guessed" in codes(rates)) == ("rates", False)
    assert read(header + f"2020,{sum(PER_1000)},{across(PER_1000)}\n").holds == "births"


DISAGREEING = {
    "mistyped rate": (
        "age,rate\n" + lines("{group},{rate}").replace("0.118", "0.181") + "TFR,1.77\n",
        {},
    ),
    "wrong unit in the header": (
        "age,rate per 1000\n" + lines("{group},{x}", x=PER_10000) + "TFR,1.77\n",
        {},
    ),
    "wrong unit given": (SETTLED["column"], {"unit": "per_100000"}),
    "per 1,000": ("age,rate\n" + lines("{group},{per_1000}") + "Total fertility rate,2400\n", {}),
    "births": ("age,births\n" + lines("{group},{births}") + f"Total,{2 * sum(BIRTHS)}\n", {}),
    "women": ("age,women\n" + lines("{group},{women}") + "Total,100000\n", {}),
}


@pytest.mark.parametrize("kind", DISAGREEING)
def test_a_total_that_disagrees_is_a_warning(kind):
    content, options = DISAGREEING[kind]
    assert "total_disagrees" in codes(read(content, **options))


AGREEING = {
    "unknown age": "age,births\n"
    + lines("{group},{births}")
    + f"Not stated,2000\nTotal,{sum(BIRTHS) + 2000}\n",
    "women of other ages": "age,women\n" + lines("{group},{women}") + "All ages,400000\n",
    "general fertility rate": "age,births per 1000 women\n"
    + lines("{group},{per_1000}")
    + "All ages,49\n",
    "per 1,000": "age,births per 1000 women\n" + lines("{group},{per_1000}") + "TFR,1770\n",
    "only some ages": "age,rate\n15-19,0.012\n20-24,0.048\n25-29,0.101\nTFR,1.77\n",
}


@pytest.mark.parametrize("kind", AGREEING)
def test_a_total_that_can_be_explained_is_no_warning(kind):
    assert "total_disagrees" not in codes(read(AGREEING[kind]))


def test_only_the_totals_of_the_selection_are_checked():
    content = "age,2020,2021\n" + lines("{group},{rate},{rate}") + "TFR,1.77,2.5\n"
    assert "total_disagrees" in codes(read(content))
    assert codes(read(content, select=["year=2020"])) == set()


def test_rates_are_set_against_births_and_women():
    header = "age,births,women,rate per 1000\n"
    assert codes(read(header + lines("{group},{births},{women},{per_1000}"))) == set()
    both_sexes = lines("{group},{births},{x},{per_1000}", x=[2 * n for n in WOMEN])
    assert "rates_disagree" in codes(read(header + both_sexes))


def test_rates_and_births_show_that_women_are_in_thousands():
    rows = lines("{group},{births},{x},{per_1000}", x=[n / 1000 for n in WOMEN])
    answer = read("age,births,women,rate per 1000\n" + rows)
    assert (women_of(answer.schedules[0]), codes(answer)) == (WOMEN, {"scaled_by_check"})


def test_insee_rates_per_10000(real_data):
    answer = read((real_data / "published" / "insee_projection_assumptions.xls").read_bytes())
    assert (len(answer.schedules), answer.reading.unit, answer.schedules[0].year) == (
        58,
        "per_10000",
        2013,
    )
    assert total_of(answer.schedules[0]) == pytest.approx(1.9889)
    assert codes(answer) == {"other_sheets"}
