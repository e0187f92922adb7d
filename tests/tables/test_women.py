"""Births joined to women, and women for a projection."""

from dataclasses import astuple

import pytest

from fertifit.core.errors import InputError
from fertifit_schemas.read_table import ReadOptions
from tests.samples import EXAMPLES
from tests.support.reader import read_population
from tests.tables import samples
from tests.tables.reading import (
    BASE,
    BIRTHS,
    GROUPS,
    STARTS,
    WOMEN,
    codes,
    labels,
    lines,
    rates_of,
    read,
    refusal,
)

BORN = "region,year,age,births\n" + samples.twice("North,@,{group},{births}")


def population(*keys):
    """Single ages 0 to 100 that add up to the base schedule's women."""
    per_age = {
        start + i: women / 5 for start, women in zip(STARTS, WOMEN, strict=True) for i in range(5)
    }
    return "".join(
        f"{key},{age},{per_age.get(age, 4000):g}\n" for key in keys for age in range(101)
    )


def test_births_alone_are_shown_with_the_remedy():
    answer = read(BORN)
    assert answer.holds == "births"
    assert [row.births for row in answer.schedules[0].rows] == BIRTHS
    (warning,) = answer.warnings
    assert warning.code == "exposure_missing"
    assert "second file with `exposure=FILE`" in warning.message


@pytest.mark.parametrize(
    "women",
    [
        "Gebiet,Jahr,Alter,Frauen\n" + population("South,2020", "north,2021", "north,2020"),
        "age,2020,2021\n" + lines("{group},{women},{women}"),
        "sex,year,age,value\n" + population("Males,2020", "Females,2020", "Females,2021"),
        "sex,year,age,pop\n" + population("M,2020", "F,2020", "F,2021"),
    ],
    ids=["single ages and other headers", "years across", "both sexes", "sexes as letters"],
)
def test_join(women):
    answer = read(BORN, women)
    assert [(s.year, rates_of(s)) for s in answer.schedules] == [(2020, BASE), (2021, BASE)]
    assert answer.holds == "births_and_exposure"
    assert answer.exposure_reading is not None


def test_an_open_group_gets_only_women_of_childbearing_age():
    born = "age,births\n" + lines("{group},{births}", group=["<20", *GROUPS[1:-1], "45+"])
    assert rates_of(read(born, "year,age,women\n" + population(2020)).schedules[0]) == BASE
    women = "age,women\n" + lines("{group},{women}", group=[*GROUPS[:-1], "45+"])
    assert rates_of(read(born, women).schedules[0]) == BASE
    with_grandmothers = read(born, women.replace("27000", "190000")).schedules[0]
    assert rates_of(with_grandmothers) == [*BASE[:-1], (45, 5, BIRTHS[-1] / WOMEN[-2])]


def test_years_without_women_are_reported():
    answer = read(BORN, "year,age,women\n" + population(2020))
    assert (labels(answer), codes(answer)) == (["North, 2020"], {"births_without_women"})


def test_women_in_another_sheet():
    answer = read(samples.WORKBOOK, sheet="Births", exposure_sheet="Women")
    assert rates_of(answer.schedules[0]) == BASE


def test_several_sets_of_women():
    women = "marital status,year,age,women\n" + population("single,2020", "married,2020")
    assert refusal(BORN, women).pointers == ("/exposure_select",)
    chosen = read(BORN, women, exposure_select=["marital status=single"])
    added = read(BORN, women, exposure_add_up=["marital status"])
    assert [answer.schedules[0].rows[0].exposure for answer in (chosen, added)] == [21000, 42000]


@pytest.mark.parametrize(
    ("women", "cause"),
    [
        ("year,age,women\n" + population(1990), "same keys"),
        (BORN, "holds births, not women"),
        ("age,women\n15-29,67000\n30-49,101000\n", "finer age groups"),
    ],
    ids=["other years", "births twice", "coarse groups"],
)
def test_women_that_do_not_fit(women, cause):
    error = refusal(BORN, women)
    assert cause in error.detail
    assert error.pointers == ("/exposure",)


def test_the_codes_of_the_sexes_are_added_with_their_names():
    text = "sex,sex code,age,births\n" + samples.twice("@,{group},{births}", "Male,M", "Female,F")
    assert [n.code for n in read(text).warnings].count("births_by_sex") == 1
    assert "births_by_sex" not in codes(read(text, add_up=["sex"]))


def test_a_total_serves_for_a_year_whose_parts_are_missing():
    text = "year,sex,age,births\n"
    for year, part in ((2020, "{births}"), (2021, "..")):
        text += "".join(lines(f"{year},{sex},{{group}},{part}") for sex in ("Boys", "Girls"))
        text += lines(f"{year},Both sexes,{{group}},{{twice}}", twice=[2 * n for n in BIRTHS])
    found = read(text, add_up=["sex"]).schedules
    assert [each.rows[0].births for each in found] == [2 * BIRTHS[0]] * 2


def test_boys_and_girls_are_added_on_request():
    text = "sex,age,births\n" + samples.twice("@,{group},{births}", "Males", "Females")
    assert "births_by_sex" in codes(read(text))
    assert read(text, add_up=["sex"]).schedules[0].rows[0].births == 2 * BIRTHS[0]
    assert "twice" in refusal(text + lines("Total,{group},{births}"), add_up=["sex"]).detail


def test_population():
    data = (EXAMPLES / "women.csv").read_bytes()
    cells = [line.split(",") for line in data.decode().splitlines()[1:]]
    rows = read_population(data)
    assert list(map(astuple, rows)) == [(int(y), int(a), 1, int(n)) for y, a, n, _ in cells]
    assert read(data).populations[0].rows == rows


def test_population_of_both_sexes_in_thousands():
    text = "Population (thousands)\n,2030,\nAge,Males,Females\n" + lines(
        "{group},30,{k}", k=[w // 1000 for w in WOMEN]
    ).replace(",30,", ",30.5,")
    assert [(row.year, row.women) for row in read_population(text.encode())] == [
        (2030, w) for w in WOMEN
    ]


def test_population_needs_one_place_and_a_year():
    places = ("region,year,age,women\n" + population("North,2030", "South,2030")).encode()
    with pytest.raises(InputError, match="region=North"):
        read_population(places)
    assert len(read_population(places, ReadOptions(select=["region=North"]))) == 101
    undated = ("age,women\n" + lines("{group},{women}")).encode()
    with pytest.raises(InputError, match="`year`"):
        read_population(undated)
    assert read_population(undated, ReadOptions(year=2030))[0].year == 2030
