import pytest

from tests.calls import refusal
from tests.tables.reading import lines, read

COUNTRIES = ["Republic of Korea", "Sweden", "Côte d'Ivoire", "Dem. People's Republic of Korea"]


def table(*keys, header="country,year"):
    return f"{header},age,rate\n" + "".join(lines(f"{key},{{group}},{{rate}}") for key in keys)


UNEVEN = table("North,2021", "North,2019", "North,2020", "South,2018", "South,2020")


@pytest.mark.parametrize(
    ("terms", "labels", "lacking"),
    [
        (["year=latest"], ["North, 2021"], "South"),
        (["year=Earliest"], ["South, 2018"], "North"),
        (["year=latest", "country=South"], ["South, 2020"], None),
        (["country=North", "year=latest", "year=earliest"], ["North, 2019", "North, 2021"], None),
        (["country=North", "year=2019", "year=latest"], ["North, 2019", "North, 2021"], None),
    ],
)
def test_the_latest_is_one_year_among_what_the_other_keys_leave(terms, labels, lacking):
    answer = read(UNEVEN, select=terms)
    assert sorted(schedule.label for schedule in answer.schedules) == labels
    said = [notice.message for notice in answer.warnings]
    assert len(said) == bool(lacking)
    assert all(f"no figures for '{lacking}'" in message for message in said)


@pytest.mark.parametrize("unfinished", [",{women}", "0,{women}", "{births},"])
def test_a_year_that_is_listed_before_its_figures_are_in_is_not_the_latest(unfinished):
    text = "year,age,births,women\n" + lines("2023,{group},{births},{women}")
    answer = read(text + lines("2024,{group}," + unfinished), select=["year=latest"])
    assert [schedule.year for schedule in answer.schedules] == [2023]
    assert "The latest 'year' with figures is 2023." in answer.reading.summary


@pytest.mark.parametrize(
    ("header", "times", "term", "label"),
    [
        ("cohort", ["1970", "1960"], "cohort=latest", "1970"),
        ("TIME_PERIOD", ["2020", "2021"], "year=latest", "2021"),
        ("period", ["2015-2020", "2010-2015"], "period=latest", "2015-2020"),
        ("period", ["2015-2020", "2010-2015"], "year=earliest", "2010-2015"),
        ("variant", ["latest", "2021 edition"], "variant=latest", "latest"),
    ],
)
def test_the_latest_is_found_under_any_header(header, times, term, label):
    (schedule,) = read(table(*times, header=header), select=[term]).schedules
    assert [key.value for key in schedule.keys] == [label]


@pytest.mark.parametrize(
    ("term", "words"),
    [
        ("country=Korea", "Did you mean 'Republic of Korea' or 'Dem. People's Republic of Korea'?"),
        ("country=Korrea", "Did you mean 'Republic of Korea' or"),
        ("country=Sweeden", "Did you mean 'Sweden'?"),
        ("country=Kingdom of Sweden", "Did you mean 'Sweden'?"),
        ("country=ivoire", "Did you mean 'Côte d'Ivoire'?"),
        ("country=Moon", "never 'Moon'. It takes 'Republic of Korea'"),
        ("country=2020", "That is a value of 'year'."),
        ("country=latest", "has no year with figures"),
        ("contry=Sweden", "There is no key 'contry'. Did you mean 'country'?"),
        ("ages=15..49", "Did you mean 'age'?"),
        ("year=lastest", "Did you mean 'latest'"),
        ("year=2021", "never '2021'. It takes '2020'."),
    ],
)
def test_a_near_miss_is_suggested_and_never_taken(term, words):
    assert words in refusal(read, table(*(f"{c},2020" for c in COUNTRIES)), select=[term]).detail


def test_a_long_run_of_years_is_told_by_its_ends():
    text = table(*map(str, range(2000, 2020)), header="year")
    assert "from '2000' to '2019'" in refusal(read, text, select=["year=2030"]).detail
