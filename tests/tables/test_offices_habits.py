"""Habits of offices' downloads, each on the made-up schedule: units, codes, panels and titles."""

import pytest

from fertifit import to_csv
from tests.tables.imitations import HEADER, TITLE, row
from tests.tables.reading import (
    BASE,
    BIRTHS,
    GROUPS,
    PER_1000,
    WOMEN,
    blocks,
    case,
    codes,
    labels,
    lines,
    rates_of,
    read,
    refusal,
    set_aside,
    total_of,
    women_of,
)

OF_BIRTHS = "age,births\n" + lines("{group},{births}")


def births_of(schedule):
    return [each.births for each in schedule.rows]


@pytest.mark.parametrize(("name", "total"), [("spaces_in_labels", 1.68), ("bracketed_rate", 4.67)])
def test_the_total_of_a_case(name, total):
    answer = read(case(f"{name}.csv"))
    assert [total_of(schedule) for schedule in answer.schedules] == [pytest.approx(total)]
    assert not answer.warnings


@pytest.mark.parametrize(
    "title",
    [
        "Live births per one thousand females",
        "Ezer megfelelő korú nőre jutó élveszületés",
        "Lifandi fæddir af 1.000 konum",
        "Elävänä syntyneet tuhatta naista kohti",
        "Elussünnid 1000 vastavaealise naise kohta",
        "해당 연령 여자인구 1천명당 출생아 수",
    ],
)
def test_a_unit_in_words(title):
    answer = read(f"{title}\n{HEADER}{row(2020, PER_1000)}")
    assert (rates_of(answer.schedules[0]), answer.warnings) == (BASE, [])


def test_a_figure_for_15_to_49_below_the_peak_shows_rates_whatever_the_title():
    text = "Live births\n" + row("Year", GROUPS, "15-49") + row(2020, PER_1000, 50)
    assert rates_of(read(text).schedules[0]) == BASE
    text = "Live births\n" + row("Year", GROUPS, "15-49") + row(2020, PER_1000, sum(PER_1000))
    assert births_of(read(text).schedules[0]) == PER_1000


@pytest.mark.parametrize(
    "title",
    [
        "Multiple births per 1000 live births",
        "Fertility rates: births per 1000 men",
        "Infant deaths per 1000 births by age of mother",
    ],
)
def test_a_rate_that_is_not_per_woman_is_refused(title):
    assert title in refusal(f"{title}\n{HEADER}{row(2020, PER_1000)}").detail


def test_cumulated_fertility_is_not_taken_for_women():
    sums = [0.06, 0.3, 0.8, 1.4, 1.7, 1.76, 1.77]
    assert refusal(f"Cumulative fertility\n{HEADER}{row(2020, sums)}").pointers == ("/values",)


@pytest.mark.parametrize(("whole", "digits"), [(100, None), (1, 4)])
def test_shares_of_all_births_are_doubted(whole, digits):
    shares = [round(whole * births / sum(BIRTHS), digits) for births in BIRTHS]
    assert "rates_look_like_shares" in codes(read(f"Births\n{HEADER}{row(2020, shares)}"))


@pytest.mark.parametrize(
    ("titles", "year"),
    [
        ("Births by age of mother, 2019", 2019),
        ("Projection 2000-2030\nPeríodo:2019", 2019),
        ("Births in 2019\nPublished 2021", 2019),
        ("Births in 2019\n12 March 2021", 2019),
        ("Births 2017-2019", None),
        ("Births 2019/20", None),
        ("Births since 2013", None),
        ("Births to women born in 1960", None),
        ("Table 12612", None),
        ("© 2020", None),
    ],
)
def test_the_year_of_a_title(titles, year):
    answer = read(f"{titles}\n{OF_BIRTHS}")
    assert answer.schedules[0].year == year
    assert ("2019" in answer.reading.summary) == bool(year)


def test_labels_and_the_caller_come_before_the_year_of_a_title():
    assert read(f"Births in 2019\n{OF_BIRTHS}", year=2005).schedules[0].year == 2005
    periods = "Births, 2019\n" + HEADER + row("1950-1955", BIRTHS) + row("1955-1960", BIRTHS)
    assert [schedule.year for schedule in read(periods).schedules] == [1950, 1955]


@pytest.mark.parametrize("name", ["% change", "Change 2019-2020", "Ratio", "Index 2019=100"])
def test_a_comparison_of_years_is_no_schedule(name):
    across = TITLE + HEADER + row(2019, PER_1000) + row(2020, PER_1000) + row(name, [3] * 7)
    down = f"{TITLE}age,2019,2020,{name}\n" + lines("{group},{per_1000},{per_1000},1.{n}")
    for answer in (read(across), read(down)):
        assert labels(answer) == ["2019", "2020"]
        assert answer.reading.figures.used == 14


def test_the_variant_no_change_is_a_schedule():
    text = TITLE + row("Variant", GROUPS) + row("Medium", PER_1000) + row("No change", PER_1000)
    assert labels(read(text)) == ["Medium", "No change"]


def test_a_block_of_percentages_under_one_of_numbers():
    shares = [round(100 * births / sum(BIRTHS), 1) for births in BIRTHS]
    text = f"Births\n{HEADER}Number\n{row(2020, BIRTHS)}Per cent\n{row(2020, shares)}"
    assert list(map(births_of, read(text).schedules)) == [BIRTHS]


def test_births_among_other_indicators():
    text = (
        "Characteristic,2020\nBirths by age of mother,\n"
        + lines("{group},{births}")
        + "Mean age at childbirth1,30.3\nDeaths by age,\n0-14,10\n50 and over,7290\n"
    )
    assert list(map(births_of, read(text).schedules)) == [BIRTHS]


def test_total_fertility_per_1000_is_not_taken_for_a_year():
    text = "Vuosi,Ikä,Hedelmällisyysluku\n2020,Kokonaishedelmällisyysluku,1770\n"
    assert rates_of(read(text + lines("2020,{group},{per_1000}")).schedules[0]) == BASE


@pytest.mark.parametrize("gap", ["", ","])
def test_panels_side_by_side(gap):
    halves = [f"{age},{500 + 2 * age * age},{200 + age * age}" for age in range(60)]
    body = "".join(f"{halves[age]},{gap}{halves[age + 30]}\n" for age in range(30))
    answer = read(f"Population\nAge,Total,Women,{gap}Age,Total,Women\n{body}")
    assert list(map(women_of, answer.schedules)) == [[200 + age * age for age in range(60)]]
    assert answer.reading.figures.unaccounted == 0


def test_sexes_by_marital_status_in_an_unknown_language():
    text = "Population\nAge,Celibi,Coniugati,Vedovi,Total men,Nubili,Coniugate,Vedove,Total women\n"
    answer = read(text + lines("{group},7{n},8{n},9{n},{women}1,4{n},5{n},6{n},{women}"))
    assert list(map(women_of, answer.schedules)) == [WOMEN]
    assert {"men", "sex_not_stated"} <= set_aside(answer).keys()


def test_the_standard_codes_of_sex_are_followed_with_a_warning():
    text = blocks("sex,age,population", "{label},{group},{women}", {"0": 3, "1": 2, "2": 1})
    assert list(map(women_of, read(text).schedules)) == [WOMEN]
    assert "women_not_identified" in codes(read(text))
    assert "women_not_identified" not in codes(read(text, select=["sex=2"]))


def test_words_for_the_sexes_come_before_their_codes():
    factors = {"1,Women": 1, "2,Men": 2}
    text = blocks("sex code,sex,age,population", "{label},{group},{women}", factors)
    assert list(map(women_of, read(text).schedules)) == [WOMEN]


def test_ages_headed_by_the_initial_of_their_sex():
    header = row("Area", *([f"{sex}{age}" for age in range(60)] for sex in "MF"))
    (schedule,) = read(f"Population\n{header}{row('North', [111] * 60, [100] * 60)}").schedules
    assert [(each.age, each.exposure) for each in schedule.rows] == [(a, 100) for a in range(60)]


def test_blocks_of_boys_and_girls_can_be_added_up():
    half = lines("{group},{half}", half=[n / 2 for n in BIRTHS])
    text = f"Births\nage,2020\nBoys\n{half}Girls\n{half}"
    assert "births_by_sex" in codes(read(text))
    assert births_of(read(text, add_up=["section"]).schedules[0]) == BIRTHS


@pytest.mark.parametrize(("name", "definition"), [("births", "reached"), ("women", "completed")])
def test_the_year_of_birth_beside_each_age_is_no_key(name, definition):
    body = "".join(row(2020 - age, age, 100 + age) for age in range(15, 50))
    (schedule,) = read(f"year of birth,age,{name}\n{body}").schedules
    assert (len(schedule.rows), schedule.cohort, schedule.age_definition) == (35, None, definition)


def test_codes_beside_labels_and_people_in_ten_thousands():
    text = "人口 コード,人口,年齢 コード,年齢,男女計,男,女\n"
    (schedule,) = read(text + lines("001,人口【万人】,0100{n},{group}歳,60{n},30{n},300")).schedules
    assert women_of(schedule) == [3_000_000] * 7


def test_one_total_without_a_separator_does_not_make_decimals_of_the_others():
    births = [10 * n for n in BIRTHS]
    text = "age,births\n" + lines('{group},"{b:,}"', b=births) + f"All,{sum(births)}\n"
    assert births_of(read(text).schedules[0]) == births


def test_counts_that_look_like_run_together_ages_stay_counts():
    women = [1099, 1519, 2024, 2529, *range(1100, 1131)]
    text = "age,women\n" + "".join(map(row, range(15, 50), women))
    assert women_of(read(text).schedules[0]) == women


def test_underscores_between_the_words_of_an_age():
    text = "age,rate\n" + lines("{age}_to_{last},{rate}").replace("45_to_49", "45_and_over")
    assert rates_of(read(text).schedules[0]) == BASE


def test_open_groups_stay_open_through_an_export():
    text = "age,rate\n" + lines("{group},{rate}").replace("15-19", "under 20")
    (schedule,) = read(to_csv(read(text))).schedules
    assert (schedule.open_first_group, schedule.open_last_group) == (True, False)


def test_a_block_of_women_does_not_vouch_for_the_others():
    body = lines("{group},{women}")
    text = f"Population\nage,2020\nResidents\n{body}Foreign women\n{body}"
    assert "women_not_identified" in codes(read(text))
    assert "women_not_identified" not in codes(read(text.replace("Population", "Women")))


def test_quoted_labels_with_spaces():
    text = '"age","births last 12 months","women"\n'
    answer = read(text + lines('"{age} to {last} years","{births}","{women}"'))
    assert rates_of(answer.schedules[0]) == BASE


def test_the_lower_half_of_a_label_may_have_become_a_decimal():
    text = TITLE + row("Year", "Under", GROUPS[1:]) + row("", "20.0", [""] * 6)
    assert rates_of(read(text + row(2020, PER_1000)).schedules[0]) == BASE


def test_an_open_group_that_has_lost_its_number_is_missed():
    text = TITLE + row("Year", "Under", GROUPS[1:]) + row(2020, [18.5, *PER_1000[1:]])
    assert "figures_left_out" in codes(read(text))


def test_groups_that_have_lost_their_dash():
    assert rates_of(read("age,rate\n" + lines("{age} {last} years,{rate}")).schedules[0]) == BASE


@pytest.mark.parametrize("note", [" 1", "1", " 1,2", "¹", "*"])
def test_broken_labels_with_footnotes(note):
    header = row("Year", "Under", GROUPS[1:-1], "45 and")
    header += row("", f'"20{note}"', [""] * 5, f'"over{note}"')
    assert rates_of(read(TITLE + header + row(2020, PER_1000)).schedules[0]) == BASE


def test_an_unknown_column_where_the_schedule_stops_short_is_missed():
    figures = [*PER_1000[:5], 13.5]
    text = TITLE + row("Year", GROUPS[:5], "Older mothers") + row(2020, figures)
    assert "figures_left_out" in codes(read(text))
    text = TITLE + row("Year", GROUPS, "Xyz") + row(2020, PER_1000, 0.85)
    assert "figures_left_out" not in codes(read(text))


def test_chinese_labels_that_run_on_after_the_age():
    text = "指标,2015年\n" + lines("{group}岁育龄妇女的生育率(‰),{per_1000}")
    assert rates_of(read(text.replace("45-49岁", "45岁及以上")).schedules[0]) == BASE


def test_births_to_old_mothers_are_not_women():
    births = [50, 352, 826, 1577, 1385, 600, 500]
    (schedule,) = read("Births\nage,value\n" + lines("{group},{b}", b=births)).schedules
    assert births_of(schedule) == births


def test_figures_in_thousands_are_counts():
    text = 'age,"2020 (x 1,000)"\n' + lines("{group},{b}", b=[n / 100 for n in BIRTHS])
    assert births_of(read(text).schedules[0]) == [10 * n for n in BIRTHS]


def test_triangles_whose_counts_look_like_years():
    rows = (
        f"2023,{age},{2023 - age},{1990 + age}\n2023,,{2022 - age},1995\n" for age in range(15, 50)
    )
    (schedule,) = read("year,age,year of birth,births\n" + "".join(rows)).schedules
    assert births_of(schedule) == [3985 + age for age in range(15, 50)]


def test_dates_under_no_header_give_the_year():
    text = "Population\n;;male;female\n" + lines("31.12.2019;{group};{women}1;{women}")
    assert [schedule.year for schedule in read(text).schedules] == [2019]


def test_an_order_of_display_is_no_birth_order():
    text = "age,rate,CharacteristicOrder\n" + lines("{group},{rate},0")
    assert labels(read(text)) == [None]


def test_a_long_run_of_footnote_marks_is_no_trouble():
    """Searching it for the marks at its end must not try every way of dividing it."""
    name = "North" + "²" * 3000 + "x"
    answer = read("region,age,rate\n" + lines(name + ",{group},{rate}"))
    assert rates_of(answer.schedules[0]) == BASE


def test_single_letters_name_areas():
    text = "area,age,rate\n" + "".join(lines(name + ",{group},{rate}") for name in "ABC")
    assert labels(read(text)) == ["A", "B", "C"]
