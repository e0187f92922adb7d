"""Labels that are read as a sequence: of ages, of years, and of dates within a year."""

import math

import pytest

from fertifit.read import only_population
from fertifit.read.cells import periods_in
from tests import calls
from tests.tables.reading import (
    BASE,
    GROUPS,
    RATES,
    WOMEN,
    across,
    doubts,
    labels,
    lines,
    rates_of,
    read,
)

AGES = range(15, 50)
SINGLE = [(age, 1, round(0.13 * math.exp(-(((age - 30) / 7.5) ** 2)), 5)) for age in AGES]
SINGLE_RATES = [rate for *_, rate in SINGLE]


def both_ways(ages, rates):
    """The schedules of a table with the ages down, and of one with them across."""
    down = "edad,tasa\n" + "".join(across(f'"{a}"', r) for a, r in zip(ages, rates, strict=True))
    answers = read(down), read(across("zona", *(f'"{a}"' for a in ages)) + across("N", *rates))
    assert [doubts(answer) for answer in answers] == [set(), set()]
    return [rates_of(schedule) for answer in answers for schedule in answer.schedules]


@pytest.mark.parametrize(
    "form",
    [
        "{n}. {group}", "{n}) {group}", "{n}.{group}", "0{n} {group}", "{n}_{group}",
        "0{n}-{group}", "{n}.De {age} a {last} años", "g{age}", "[{age}.0, {end}.0)",
        "[{age},{end})",
    ],
)  # fmt: skip
def test_groups(form):
    assert both_ways(lines(form).splitlines(), RATES) == [BASE, BASE]


@pytest.mark.parametrize(
    "form", ["h{a}", "Deu{a}", "{a}_w", "{a} tahun", "e{a}_2020", "{n}. {a}", "{n}.{a}"]
)
def test_single_ages(form):
    assert both_ways([form.format(a=a, n=a - 14) for a in AGES], SINGLE_RATES) == [SINGLE, SINGLE]


@pytest.mark.parametrize(
    ("first", "last"),
    [
        ("Kurang dari 20", "45 ve üzeri"), ("19 и менее", "45 un vairāk"), ("0 - 19", "45-99"),
        ("[-Inf,20)", "[45,Inf)"), ("(-inf, 19]", "(44, inf]"), ("20", "45"),
    ],
)  # fmt: skip
def test_open_ends(first, last):
    assert both_ways([first, *GROUPS[1:-1], last], RATES) == [BASE, BASE]


def test_an_option_names_a_column_as_the_file_does():
    text = across("Year", "Zem 20", *GROUPS[1:]) + across(2020, *RATES)
    assert rates_of(read(text, ignore_columns=["Zem 20"]).schedules[0]) == BASE[1:]


@pytest.mark.parametrize("header", ["age", "k"])
def test_numbered_regions_are_no_ages(header):
    regions = [f"R{number}" for number in range(10, 50)]
    text = across(header, *regions) + "".join(across(a, *[r] * 40) for a, _, r in SINGLE)
    assert labels(read(text)) == regions


def test_the_hump_tells_ages_from_the_codes_of_areas():
    body = "".join(across(area, *SINGLE_RATES) for area in range(10, 50))
    answer = read(across("area", *(f"h{age}" for age in AGES)) + body)
    assert [rates_of(schedule) for schedule in answer.schedules] == [SINGLE] * 40


@pytest.mark.parametrize("flag", ["ip", "bdep", "i", "m", "e@C"])
def test_flags(flag):
    answer = read("age,2021,2022\n" + lines("{group},{rate},{rate} " + flag))
    assert [rates_of(schedule) for schedule in answer.schedules] == [BASE, BASE]


@pytest.mark.parametrize(
    "text",
    [
        "age,2021,2022,2023\n" + lines("{group},{rate},{rate} prov,{rate}"),
        "age,rate\n" + "".join(across(a, r) for a, _, r in SINGLE[:-1]) + "49,see note\n",
    ],
)
def test_a_member_that_cannot_be_read_is_named(text):
    assert "unreadable_cells" in doubts(read(text))


def test_a_count_beside_a_year_is_no_year_with_a_footnote():
    births = [3560, 29262, 35565, 19609, 8569, 2423, 224]
    answer = read("year,age,births\n" + lines("1970,{group},{b}", b=births))
    assert [row.births for row in answer.schedules[0].rows] == births


@pytest.mark.parametrize(
    "periods",
    [
        {"2008-2009": (2008, 1), "2009-2010": (2009, 1)},
        {"2008-2009": (2008, 2), "2010-2011": (2010, 2)},
        {"1999-00": (1999, 1), "2000-01": (2000, 1), "2001-02": (2001, 1)},
        {"July 2008 - June 2009": (2008, 1)},
        {"2015-2020": (2015, 5), "2020-2022": (2020, 3), "2001-03": (2001, 3)},
        {"2001-03": (2001, 1), "2001-04": (2001, 1)},
        {"2022 DHS": (2022, 1), "2015-16 DHS": (2015, 1), "2024.06": (2024, 1)},
    ],
)
def test_periods(periods):
    assert periods_in(periods) == periods


def test_a_survey_is_selected_by_its_name_or_its_year():
    text = "Survey,age,asfr\n" + "".join(
        lines(s + ",{group},{rate}") for s in ("2022 DHS", "2015-16 DHS")
    )
    assert labels(read(text, select=["year=2015"])) == ["2015-16 DHS"]
    assert read(text, select=["Survey=2022 DHS"]).schedules[0].year == 2022


@pytest.mark.parametrize(
    ("dates", "women"),
    [
        (["2020-01-01", "2020-07-01", "2020-10-01"], {2020: 1100}),
        (["01.01.2020", "31.12.2020"], {2020: 1050}),
        (["1 de enero de 2020", "1 de abril de 2020", "1 de julio de 2020"], {2020: 1200}),
        (["2020Q1", "2020Q2", "2020Q3", "2020Q4"], {2020: 1150}),
        (["2023.12", "2024.12"], {2023: 1000, 2024: 1100}),
        (["2020", "2021-", "2021+", "2022"], {2020: 1050, 2021: 1250, 2022: 1300}),
    ],
)
def test_a_year_has_one_count_of_women(dates, women):
    counts = range(1000, 1000 + 100 * len(dates), 100)
    down = "".join(lines(f"{{group}},{d},{n}") for d, n in zip(dates, counts, strict=True))
    wide = across("age", *dates) + lines(across("{group}", *counts)[:-1])
    for text in ("age,date,women\n" + down, "Women\n" + wide):
        (population,) = read(text, as_population=True).populations
        assert {row.year: row.women for row in population.rows if row.age == 30} == women


def test_births_between_two_counts_are_over_their_mean():
    stocks = {"a": [0.9 * n for n in WOMEN], "b": [1.1 * n for n in WOMEN]}
    women = "year,age,women 1 January,women 31 December\n" + lines("2020,{group},{a},{b}", **stocks)
    both = women.replace("age,", "age,births,", 1).splitlines(keepends=True)[0]
    both += lines("2020,{group},{births},{a},{b}", **stocks)
    for answer in (read(both), read("year,age,births\n" + lines("2020,{group},{births}"), women)):
        assert [rates_of(schedule) for schedule in answer.schedules] == [BASE]


@pytest.mark.parametrize(
    ("key", "factor", "advises"), [("variant", 2, False), ("kind", 1.02, False), ("kind", 2, True)]
)
def test_adding_up_is_advised_only_for_what_may_be_parts(key, factor, advises):
    text = f"{key},year,age,women\n" + lines("one,2020,{group},{women}")
    text += lines("other,2020,{group},{w}", w=[factor * n for n in WOMEN])
    assert ("`add_up`" in calls.refusal(only_population, read(text)).detail) == advises


def test_an_open_end_may_stand_anywhere():
    text = "edad,tasa\n" + lines(
        "{g},{r}", g=[*GROUPS[1:], "MENORES 20 AÑO"], r=[*RATES[1:], RATES[0]]
    )
    assert rates_of(read(text).schedules[0]) == BASE


def test_a_column_of_triangles_is_no_key():
    body = "".join(lines("{group}," + side + ",{births}") for side in ("Lower", "Upper"))
    (schedule,) = read("age,triangle,births\n" + body).schedules
    assert schedule.rows[0].births == 2 * 252
