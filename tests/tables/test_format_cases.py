"""The files in cases/formats, each read with no options."""

from pathlib import Path

import pytest

from fertifit.core.errors import InputError
from tests.tables.reading import codes, labels, rates_of, read

CASES = Path(__file__).parent / "cases" / "formats"


def case(name):
    return (CASES / name).read_bytes()


def total_fertility(schedule):
    return sum(width * rate for _, width, rate in rates_of(schedule))


def test_the_value_named_by_elimination_is_not_added_to_its_parts():
    answer = read(case("elimination.px"), add_up=["region"])
    assert [s.rows[0].exposure for s in answer.schedules] == [450_369] * 2


@pytest.mark.parametrize("name", ["unit_1000_persons.px", "unit_multiplier.json"])
def test_women_in_thousands(name):
    assert [s.rows[0].exposure for s in read(case(name)).schedules] == [150_100] * 2


@pytest.mark.parametrize("name", ["units_by_content.px", "two_units.json"])
def test_each_content_has_its_own_unit(name):
    first = read(case(name)).schedules[0]
    assert (first.year, first.rows[0].births, first.rows[0].exposure) == (2020, 916, 150_100)
    assert 1.638 <= total_fertility(first) < 1.639


@pytest.mark.parametrize("name", ["age_defined_in_notex.px", "age_defined_in_note.json"])
def test_a_note_defines_the_age(name):
    assert [s.age_definition for s in read(case(name)).schedules] == ["reached"] * 2


@pytest.mark.parametrize(
    ("name", "years"),
    [
        ("time_as_range.px", [2019, 2020, 2021]),
        ("keyword_with_underscore.px", [2020, 2021]),
        ("collection.json", [2020, 2021]),
        ("latin1_with_en_dashes.px", [2020, 2021] * 2),
    ],
)
def test_schedules_by_year(name, years):
    answer = read(case(name))
    assert [s.year for s in answer.schedules] == years
    assert {row.width for s in answer.schedules for row in s.rows} == {5}
    assert total_fertility(answer.schedules[0]) == pytest.approx(1.6385)
    assert not answer.warnings


@pytest.mark.parametrize(
    ("name", "warnings"),
    [("far_cell_in_other_sheet.xlsx", {"sheet_too_large"}), ("workbook_in.zip", set())],
)
def test_workbooks(name, warnings):
    answer = read(case(name))
    assert total_fertility(answer.schedules[0]) == pytest.approx(1.6385)
    assert codes(answer) == warnings


@pytest.mark.parametrize(
    ("name", "places"),
    [
        ("hungarian_cp1250.csv", ["Győr-Moson-Sopron", "Békés"]),
        ("polish_latin2.csv", ["Łódzkie", "Śląskie"]),
    ],
)
def test_central_european_names(name, places):
    assert labels(read(case(name))) == places


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("sparse_cut_short.px", "no closing ';'"),
        ("pxweb_codes_as_ages.json", "the codes 0 to 34, not ages"),
        ("formulas_without_values.xlsx", "never computed.*Open the workbook.*and save it"),
    ],
)
def test_refusals(name, cause):
    with pytest.raises(InputError, match=cause):
        read(case(name))
