"""A reading is tested against demography and the file's own arithmetic."""

import pytest

from tests.tables.reading import (
    BASE,
    BIRTHS,
    GROUPS,
    PER_1000,
    WOMEN,
    codes,
    doubts,
    lines,
    rates_of,
    read,
    refusal,
    women_of,
)

BOYS = [births // 2 for births in BIRTHS]
GIRLS = [births - boys for births, boys in zip(BIRTHS, BOYS, strict=True)]
OF_WOMEN = "age,women\n" + lines("{group},{women}")


def assert_base(answer):
    (schedule,) = answer.schedules
    assert rates_of(schedule) == [pytest.approx(row, rel=1e-4) for row in BASE]
    assert doubts(answer) == set()


def times(factor, figures):
    return [round(factor * figure, 3) for figure in figures]


@pytest.mark.parametrize(
    ("header", "factor"),
    [
        ("woman-months", 12), ("PersonMonths", 12), ("Exposure (months)", 12), ("Frauenmonate", 12),
        ("months of exposure", 12), ("person-days", 365.25), ("woman-weeks", 365.25 / 7),
        ("Exposure\n,,months", 12), ("Exposure (woman-years)", 1),
    ],
)  # fmt: skip
def test_exposure_in_other_spans_of_time(header, factor):
    assert_base(
        read(f"age,births,{header}\n" + lines("{group},{births},{w}", w=times(factor, WOMEN)))
    )


@pytest.mark.parametrize(
    ("header", "years"),
    [
        ("births in the last 3 years", 3), ("births in past five years", 5), ("births_5yr", 5),
        ("births 36 months before survey", 3), ("Births in last 12 months", 1),
        ("3-year births", 3),
        ("births 2018-2020", 3), ("annual births 2018-2020", 1), ("births 2019/20", 1),
        ("births by 5-year age group", 1), ("Geburten der letzten 3 Jahre", 3),
    ],
)  # fmt: skip
def test_births_of_several_years(header, years):
    born = times(years, BIRTHS)
    assert_base(read(f"age,{header},women\n" + lines("{group},{b},{women}", b=born)))
    assert_base(read(f"age,{header}\n" + lines("{group},{b}", b=born), OF_WOMEN))


def pooled(factor):
    return "period,age,births,women\n" + lines(
        "2018-2020,{group},{b},{women}", b=times(factor, BIRTHS)
    )


def test_two_readings_of_a_period_are_offered_each_with_its_option():
    detail = refusal(pooled(3)).detail
    assert "is 1.77: set `exposure_multiplier` to 3" in detail
    assert "is 5.31: set `exposure_multiplier` to 1" in detail
    assert_base(read(pooled(3), exposure_multiplier=3))
    assert women_of(read(pooled(3), exposure_multiplier=1).schedules[0]) == WOMEN


def test_the_level_or_a_rate_settles_a_period():
    assert_base(read(pooled(1)))
    beside = read(pooled(3) + lines("2021,{group},{births},{women}"))
    assert [rates_of(schedule) for schedule in beside.schedules] == [BASE, BASE]
    with_rate = read(
        "age,births,women,rate\n" + lines("{group},{b},{women},{rate}", b=times(3, BIRTHS))
    )
    assert (women_of(with_rate.schedules[0]), doubts(with_rate)) == (times(3, WOMEN), set())


def test_two_readings_of_a_mark_are_offered_each_with_its_option():
    text = "age\tx\n" + lines("{group}\t{per_1000}.125")
    assert "`point` for the rate, or to `comma` for the count" in refusal(text).detail
    assert read(text, decimal_mark="point").schedules[0].rows[0].rate == 0.012125
    assert read(text, decimal_mark="comma").schedules[0].rows[0].births == 12_125


@pytest.mark.parametrize("has_total", [False, True])
@pytest.mark.parametrize(("boys", "girls"), [("Male", "Female"), ("M", "F"), ("1", "2")])
def test_births_by_sex_of_child_are_all_births(boys, girls, has_total):
    parts = {boys: BOYS, girls: GIRLS} | ({"Total": BIRTHS} if has_total else {})

    def table(header, women):
        return header + "".join(lines(f"{{group}},{s},{{b}}{women}", b=b) for s, b in parts.items())

    assert_base(read(table("age,sex,births,women\n", ",{women}")))
    assert_base(read(table("age,sex,births,women\n", ",{women}"), add_up=["sex"]))
    assert_base(read(table("age,sex,births\n", ""), OF_WOMEN))


def test_births_to_fathers_are_told_by_their_age():
    fathers = lines("{group},M,{b},{women}", b=[50, *BIRTHS[:-1]])
    assert_base(read("age,sex,births,population\n" + fathers + lines("{group},F,{births},{women}")))


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Male,Female,Women", "{boys},{girls},{women}"),
        ("Males,Females,Total,rate", "{boys},{girls},{births},{per_1000}"),
        ("women interviewed,births,exposure", "5120,{births},{women}"),
        ("women interviewed,births,person-years", "{n}000,{births},{women}"),
        ("a,b,c", "{women},{per_1000},{births}"),
        ("Value,Births", "{per_1000}.00001,{births}"),
    ],
)
def test_the_figures_outweigh_the_headers(header, cells):
    assert_base(read(f"age,{header}\n" + lines("{group}," + cells, boys=BOYS, girls=GIRLS)))


def test_the_girls_under_fifteen_are_not_all_over_ten():
    rows = (
        read("year,age,women\n2020,under 15,60000\n" + lines("2020,{group},{women}"))
        .populations[0]
        .rows
    )
    assert (rows[0].age, rows[0].width) == (0, 15)


def test_births_under_twenty_are_not_over_all_girls():
    columns = {"group": ["0-19", *GROUPS[1:]], "women": [84_000, *WOMEN[1:]]}
    first = (
        read("age,births,women\n" + lines("{group},{births},{women}", **columns))
        .schedules[0]
        .rows[0]
    )
    assert (first.age, first.width, first.exposure) == (15, 5, WOMEN[1])


@pytest.mark.parametrize(("old_women", "warns"), [(1500, False), (700, True)])
def test_the_old_confirm_the_code_of_women(old_women, warns):
    body = "".join(lines(f"{code},{{group}},{{women}}") for code in "12")
    answer = read(f"sex,age,population\n{body}1,80-84,1000\n2,80-84,{old_women}\n")
    assert ("women_not_identified" in doubts(answer)) == warns


@pytest.mark.parametrize(
    "text",
    [
        "age,rate\n" + lines("{group},{per_1000}"),
        "age,rate\n" + lines("{age},{rate}"),
        "age,rate\n" + lines("{group},{rate}", group=["Under 20", *GROUPS[1:-1], "45 and over"]),
        "age,rate\n" + lines("{group},{rate}") + "50-54,..\n",
        "age,rate,weighted cases\n" + lines("{group},{rate},{women}"),
        "age,rate\n" + lines("{group},{rate}") + "Chinese,1.71\n",
    ],
)
def test_a_guess_that_is_confirmed_is_no_warning(text):
    answer = read(text)
    assert (rates_of(answer.schedules[0]), doubts(answer)) == (BASE, set())
    assert codes(answer)


def test_a_guess_that_is_not_confirmed_is_a_warning():
    per_100 = "age,rate\n" + lines("{group},{r}", r=times(0.1, PER_1000))
    assert "unit_guessed" in doubts(read(per_100))
    lacking = "age,rate\n" + lines("{group},{r}", r=[*PER_1000[:5], "..", ".."])
    assert "figures_missing" in doubts(read(lacking))


def test_a_reading_whose_ages_cut_across_each_other_is_refused():
    text = "age,births\n" + lines("{a}-{b},{births}", a=range(15, 22), b=range(23, 30))
    assert "overlap each other" in refusal(text).detail


@pytest.mark.parametrize("row", ["Total", "30-34"])
def test_a_name_in_other_letters_does_not_part_a_row_from_its_total(row):
    text = f"area,age,births\nNorth,Total,{sum(BIRTHS)}\n" + lines("North,{group},{births}")
    (schedule,) = read(text.replace(f"North,{row}", f"NORTH,{row}")).schedules
    assert ([each.births for each in schedule.rows], schedule.births_age_unknown) == (BIRTHS, None)


def test_counts_at_all_ages_are_people_even_with_a_hump():
    students = "".join(f"{age},{9000 if 20 <= age < 30 else 400}\n" for age in range(0, 85, 5))
    assert read("age,value\n" + students).holds == "women"
