"""What the figures are, in what unit and for whom; and the options that override each guess."""

import pytest

from fertifit.data import Given
from fertifit_schemas.common import Schedule
from fertifit_schemas.read_table import ReadOptions
from tests.samples import EXAMPLES
from tests.tables import samples
from tests.tables.reading import (
    BASE,
    PER_1000,
    codes,
    labels,
    lines,
    rates_of,
    read,
    refusal,
    set_aside,
    workbook,
)

PLAIN = "age,rate\n" + lines("{group},{rate}")
PANEL = "code,region,Jahr,age,rate\n" + "".join(
    lines(f"{place[0]},{place},{year},{{group}},{{rate}}")
    for place in ("North", "South")
    for year in (2019, 2020, 2021)
)


@pytest.mark.parametrize(
    ("name", "count"), [("rates", 1), ("five_year", 1), ("regions", 6), ("history", 25)]
)
def test_the_examples_can_be_posted_as_they_come(name, count):
    answer = read((EXAMPLES / f"{name}.csv").read_bytes())
    assert (len(answer.schedules), answer.warnings) == (count, [])
    for sent in answer.model_dump(mode="json")["schedules"]:
        assert 1.3 < Given.of(Schedule.model_validate(sent)).checked().total < 2.5


def test_the_reading_is_reported():
    reading = read("Rates per 1000\n\nAge;2020;Note\n" + lines("{group};{per_1000},0;")).reading
    assert (reading.delimiter, reading.decimal_mark, reading.header_row) == (
        "semicolon",
        "comma",
        3,
    )
    assert (reading.unit, reading.age_definition, reading.ages) == ("per_1000", "completed", "down")
    assert [column.role for column in reading.columns] == ["age", "values", "unused"]


def test_rates_per_1000_without_a_unit():
    text = "age,rate\n" + lines("{group},{per_1000}")
    assert rates_of(read(text).schedules[0]) == BASE
    assert codes(read(text)) == {"unit_guessed"}
    assert not read(text, unit="per_1000").warnings
    assert "schedule_not_usable" in codes(read(text, unit="per_woman"))


def test_a_unit_that_the_figures_contradict():
    answer = read("age,rate per 1000\n" + lines("{group},{rate}"))
    assert (rates_of(answer.schedules[0]), codes(answer)) == (BASE, {"unit_guessed"})


def test_columns_in_different_units_are_doubted():
    assert "implausible_level" in codes(read("age,A,B\n" + lines("{group},{rate},{per_1000}")))


def test_percentages_are_refused():
    shares = [round(100 * rate / sum(PER_1000), 1) for rate in PER_1000]
    assert "percentages" in refusal("age,f\n" + lines("{group},{x}", x=shares)).detail


def test_whole_numbers_without_a_header_are_doubted():
    text = lines("{group}\t{per_1000}")
    assert "values_guessed" in codes(read(text))
    assert read(text, values="births").schedules[0].rows[0].births == 12


@pytest.mark.parametrize(
    ("text", "pointer"),
    [
        ("region,year,rate\nNorth,2020,9.5\nSouth,2020,11.2\n", "/age_column"),
        ("age of father,rate\n" + lines("{group},{rate}"), "/age_column"),
        ("age,deaths\n" + lines("{group},{births}"), "/rate_column"),
        ("Mortality by age\nage,rate\n" + lines("{group},{rate}"), "/values"),
        (
            "age,births,women jan,women dec\n" + lines("{group},{births},{women},2{n}000"),
            "/exposure_column",
        ),
        ("age a,age b,rate\n" + samples.twice("{group},@,{rate}", "20-24", "25-29"), "/age_column"),
        (
            "age,rate,age,births\n" + "".join(f"{a},0.1,{a + 17},0.01\n" for a in range(15, 32)),
            "/age_column",
        ),
    ],
    ids=["crude", "fathers", "deaths", "mortality", "two exposures", "two ages", "unlike panels"],
)
def test_what_is_not_plainly_fertility_by_age_is_refused(text, pointer):
    assert refusal(text).pointers == (pointer,)


def test_cumulated_rates_are_doubted():
    running = [sum(PER_1000[: i + 1]) / 1000 for i in range(7)]
    assert "not_shaped_like_fertility" in codes(read("age,f\n" + lines("{group},{x}", x=running)))


def test_a_faulty_schedule_is_named_and_the_others_kept():
    answer = read(PANEL.replace("South,2020,20-24,0.048", "South,2020,20-24,-0.048"))
    assert len(answer.schedules) == 6
    assert "'South, 2020' at age 20" in answer.warnings[0].message


def test_a_misspelt_key_is_doubted():
    assert "few_ages" in codes(read(PANEL.replace("South,2020,15", "Suoth,2020,15")))


def test_a_remark_inside_a_block_does_not_split_it():
    block = lines("{group},{rate}").replace("30-34", "revised in 2023\n30-34")
    answer = read(f"age,rate\n2020\n{block}2021\n{block}")
    assert [(s.year, rates_of(s)) for s in answer.schedules] == [(2020, BASE), (2021, BASE)]


def test_a_second_table_is_announced():
    text = "age,2020\n" + lines("{group},{rate}") + "\nage,2021\n" + lines("{group},{rate}")
    answer = read(text)
    assert (labels(answer), set_aside(answer)) == (["2020"], {"other_table": "10-17"})
    assert "`header_row` to 10" in answer.warnings[0].message
    assert labels(read(text, header_row=10)) == ["2021"]


@pytest.mark.parametrize("label", ["=1+1", "<b>x</b>", "NA"])
def test_labels_stay_as_written(label):
    text = "region,age,rate\n" + samples.twice("@,{group},{rate}", label, "South")
    assert labels(read(text)) == [label, "South"]


@pytest.mark.parametrize(
    "text",
    [
        "Age reached during the year\n" + PLAIN,
        PLAIN.replace("age", "Âge atteint dans l'année"),
        "agedef,age,rate\n" + lines("REACH,{group},{rate}"),
        "year,age,cohort,rate\n" + "".join(f"2020,{a},{2020 - a},0.05\n" for a in range(20, 40)),
    ],
    ids=["title", "header", "key", "year minus cohort"],
)
def test_age_reached(text):
    assert [s.age_definition for s in read(text).schedules] == ["reached"]
    assert read(text, age_definition="completed").schedules[0].age_definition == "completed"


def test_everyday_words_are_not_taken_for_definitions():
    body = lines("Thousand Oaks,{group},{births},{women}")
    (schedule,) = read(f"Fertility reached a low\ntown,age,births,women\n{body}").schedules
    assert (schedule.age_definition, schedule.rows[0].exposure) == ("completed", 21000)


def test_codes_of_ages_are_not_taken_for_ages():
    body = "".join(f"{age - 14},{age},0.05\n" for age in range(15, 40))
    assert read("age code,age,rate\n" + body).schedules[0].rows[0].age == 15


def test_cohorts_across():
    answer = read("Cohort fertility\nage,1960,1961\n" + lines("{group},{rate},{rate}"))
    assert [(s.year, s.cohort) for s in answer.schedules] == [(None, 1960), (None, 1961)]


def test_lexis_triangles_are_added_if_they_are_counts_and_averaged_if_rates():
    body = "".join(f"2020,{a},{2020 - a - t},{40 + t},500\n" for a in range(20, 30) for t in (0, 1))
    row = read("year,age,cohort,births,exposure\n" + body).schedules[0].rows[0]
    assert (row.age, row.births, row.exposure) == (20, 81, 1000)
    of_rates = read("year,age,cohort,rate,x\n" + body).schedules[0].rows[0]
    assert (of_rates.age, of_rates.rate) == (20, pytest.approx(0.0405))


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        (["year=2020"], ["North, 2020", "South, 2020"]),
        (["JAHR=2020..2021", "region=south"], ["South, 2020", "South, 2021"]),
        (["year=2019", "year=2021", "region=N"], ["North, 2019", "North, 2021"]),
    ],
)
def test_selection(terms, expected):
    answer = read(PANEL, select=terms)
    assert labels(answer) == expected
    assert answer.reading.set_aside[0].count == 28


def test_every_reported_key_selects_its_schedule():
    for keys in read(PANEL).schedule_keys:
        terms = [f"{key.name}={key.value}" for key in keys.keys]
        assert labels(read(PANEL, select=terms)) == [keys.label]


def test_selection_of_ages():
    assert rates_of(read(PLAIN, select=["age=20..39"]).schedules[0]) == BASE[1:5]


def test_a_selection_that_fails_lists_the_choices():
    assert "'2019', '2020', '2021'" in refusal(PANEL, select=["year=1999"]).detail
    assert "'region'" in refusal(PANEL, select=["place=North"]).detail


def test_columns_by_name_and_number():
    text = "a|b|c|d|e|f\n" + lines("1999|{age}|5|{births}|{women}|{n}")
    options = {"age_column": "b", "width_column": "3", "births_column": "D", "cohort_column": "a"}
    answer = read(text, exposure_column="e", weight_column="f", **options)
    (schedule,) = answer.schedules
    assert (rates_of(schedule), schedule.cohort, schedule.rows[2].weight) == (BASE, 1999, 3)
    assert not answer.warnings


def test_choice_among_columns_of_values():
    text = "age,rate,North,South\n" + lines("{group},0.1,{rate},{rate}")
    assert "columns_unused" in codes(read(text))
    assert labels(read(text, value_columns=["North", "South"])) == ["North", "South"]
    assert labels(read(text, ignore_columns=["rate"])) == ["North", "South"]
    assert labels(read(PANEL, key_columns=["code", "Jahr"]))[0] == "N, 2019"


def test_a_selection_does_not_change_the_sheet():
    book = workbook(
        Rates=[["age", "year", "rate"], *([g, 2020, 0.1] for g in ("20-24", "25-29"))],
        Births=[["age", "year", "births"], *([g, 2019, 900] for g in ("20-24", "25-29"))],
    )
    assert refusal(book, select=["year=2019"]).pointers == ("/select",)
    assert labels(read(book, select=["year=2020"])) == ["2020"]


def test_sheets():
    answer = read(samples.WORKBOOK)
    assert answer.reading.sheet == "Fertility"
    assert "'Fertility' was chosen" in answer.reading.summary
    assert read(samples.WORKBOOK, sheet="4").holds == "births"


@pytest.mark.parametrize(
    "option",
    [
        {"sheet": "x"}, {"encoding": "nonsense"}, {"encoding": "utf-32"}, {"delimiter": "ab"},
        {"decimal_mark": "comma"}, {"header_row": 40}, {"age_column": "x"}, {"rate_column": "9"},
        {"select": ["2020"]}, {"add_up": ["x"]},
    ],
    ids=str,
)  # fmt: skip
def test_a_wrong_option_is_pointed_at(option):
    assert refusal(PLAIN, **option).pointers == (f"/{next(iter(option))}",)


def test_options_parse_from_text():
    assert ReadOptions.model_validate({"header_row": "3", "width": "5"}).header_row == 3
