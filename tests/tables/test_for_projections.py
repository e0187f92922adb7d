"""What /read-table prepares for a projection: time series, and the women."""

import pytest

import fertifit
from tests.samples import groups


def table(header, keys, figure="{rate}"):
    rows = [f"{row['age']}-{row['age'] + 4},{figure.format(**row)}" for row in groups()]
    return "\n".join([header, *(f"{key},{row}" for key in keys for row in rows)]).encode()


def series_in(header, keys):
    found = fertifit.read_table(table(f"{header},age,rate", keys))
    for series in found.time_series:
        times = [getattr(found.schedules[member.index], series.by) for member in series.members]
        assert times == [member.time for member in series.members]
    return [
        (series.by, *(key.value for key in series.keys), [member.time for member in series.members])
        for series in found.time_series
    ]


def test_each_area_has_its_own_series():
    keys = ["North,2020", "North,2021", "South,2020", "South,2022"]
    expected = [("year", "North", [2020, 2021]), ("year", "South", [2020, 2022])]
    assert series_in("region,year", keys) == expected


def test_a_year_in_the_name_of_an_area_is_not_its_time():
    keys = [f"{area} 2020,{year}" for area in ("North", "South") for year in (2020, 2021)]
    expected = [("year", f"{area} 2020", [2020, 2021]) for area in ("North", "South")]
    assert series_in("region,year", keys) == expected


def test_birth_orders_are_series_of_their_own():
    found = fertifit.read_table(table("birth order,year,age,rate", ["1,2020", "1,2021", "2,2020"]))
    assert [(s.birth_order, len(s.members)) for s in found.time_series] == [(1, 2), (2, 1)]


def test_cohorts_make_a_series_and_schedules_without_a_time_make_none():
    assert series_in("cohort", [1960, 1961]) == [("cohort", [1960, 1961])]
    assert series_in("region", ["North", "South"]) == []


@pytest.mark.parametrize(
    ("header", "expected"), [("year,age,women", []), ("year,age,value", ["women_not_identified"])]
)
def test_a_population_is_read_without_warnings_about_fitting(client, header, expected):
    women = table(header, [2030, 2031], "5000")
    found = client.post("/read-table?as_population=true", content=women).json()
    assert (found["holds"], [w["code"] for w in found["warnings"]]) == ("women", expected)
    (population,) = found["populations"]
    assert [row["women"] for row in population["rows"]] == [5000] * 14
    assert len(fertifit.read_population(women)) == 14


@pytest.mark.parametrize(
    ("file", "more", "pointer"),
    [
        (table("year,age,rate", [2030]), {}, "/exposure_column"),
        (table("year,age,births", [2030], "500"), {}, "/exposure_column"),
        (table("region,age,women", ["North"], "5000"), {}, "/year_column"),
        (table("year,age,women", [2030], "5000"), {"exposure": b"age,women\n20,1\n"}, "/exposure"),
    ],
    ids=["rates", "births", "no years", "a second file"],
)
def test_what_is_no_population_is_refused(file, more, pointer):
    with pytest.raises(fertifit.InputError) as caught:
        fertifit.read_table(file, as_population=True, **more)
    assert caught.value.pointers == (pointer,)


def test_several_populations_are_listed_but_a_projection_takes_one():
    women = table("region,year,age,women", ["North,2030", "South,2030"], "5000")
    assert len(fertifit.read_table(women, as_population=True).populations) == 2
    with pytest.raises(fertifit.InputError, match=r"2 populations.* such as 'region=North'"):
        fertifit.read_population(women)
