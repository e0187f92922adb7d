"""Hard layouts, the choice among possible ages, and the options that mend a reading."""

import pytest

from tests.tables.imitations import DOWN, HEADER, IMITATIONS, TITLE, row, rows
from tests.tables.reading import (
    BASE,
    BIRTHS,
    GROUPS,
    PER_1000,
    codes,
    groups_of,
    labels,
    lines,
    rates_of,
    read,
    refusal,
)

# What the imitations give cause for: open groups, codes for ages, and `..` for sub-groups.
DUE = {"open_groups_closed", "widths_inferred", "figures_missing"}


@pytest.mark.parametrize(("text", "expected"), IMITATIONS.values(), ids=IMITATIONS)
def test_an_imitation_reads_as_its_schedule(text, expected):
    answer = read(text)
    assert labels(answer) == expected
    assert [rates_of(schedule) for schedule in answer.schedules] == [BASE] * len(expected)
    assert codes(answer) <= DUE


def test_a_year_with_a_remark_is_a_series_of_its_own():
    answer = read(TITLE + HEADER + rows(["2020", "2021", "2021 (new base)", "2022 (new base)"]))
    series = [[member.time for member in each.members] for each in answer.time_series]
    assert series == [[2020, 2021], [2021, 2022]]


def test_the_column_of_plain_years_is_the_time():
    text = row("Period", "Year", GROUPS) + rows(["Around 1970,1973", "Around 1985,1984"])
    assert [schedule.year for schedule in read(TITLE + text).schedules] == [1973, 1984]


def test_counts_near_2000_are_not_years_with_footnotes():
    births = [1990, 2010, 20051, 2004, 1999, 1800, 1700]
    (schedule,) = read("age,births\n" + lines("{group},{b}", b=births)).schedules
    assert [each.births for each in schedule.rows] == births


def test_a_bracketed_age_group_is_no_figure():
    (schedule,) = read("age;rate\n" + lines("[{age},{last}];{comma}")).schedules
    assert rates_of(schedule) == BASE


def test_a_label_that_recurs_by_mistake_is_still_refused():
    text = HEADER + rows(["North", "South", "East"]) + row("South", [n + 1 for n in PER_1000])
    assert "different figures" in refusal(TITLE + text).detail


def test_a_table_of_fathers_under_the_same_header_is_not_a_block():
    text = "".join(f"Age of {parent},rate\n{DOWN}" for parent in ("mother", "father"))
    answer = read(TITLE + text)
    assert len(answer.schedules) == 1
    assert "other_table" in codes(answer)


def test_ages_that_give_no_schedules_yield_to_those_that_do():
    areas = [f"Area {letter},{age}" for letter, age in zip("ABCDE", range(26, 31), strict=True)]
    answer = read(TITLE + row("Area", "Age at the peak", GROUPS) + rows(areas))
    assert answer.reading.ages == "across"
    assert [rates_of(schedule) for schedule in answer.schedules] == [BASE] * 5


@pytest.mark.parametrize("label", ["{age}", "A{age}", "{age} years", "Y{age}"])
@pytest.mark.parametrize("width", [1, 5])
def test_width_applies_to_any_label_of_one_age(label, width):
    (schedule,) = read("age,rate\n" + lines(label + ",{rate}"), width=width).schedules
    assert groups_of(schedule) == [(age, width) for age, _, _ in BASE]


def test_ages_that_step_by_five_outweigh_a_column_of_widths():
    text = "age,width,rate\n" + lines("{age},1,{rate}")
    assert (rates_of(read(text).schedules[0]), codes(read(text))) == (BASE, {"widths_inferred"})
    answer = read(text, width=5)
    assert (rates_of(answer.schedules[0]), codes(answer)) == (BASE, set())


def test_a_number_in_age_column_is_a_place():
    text = "births,age\n" + lines("{b},{group}", b=[2, *BIRTHS[1:]])
    assert read(text, age_column="2").reading.columns[1].role == "age"
