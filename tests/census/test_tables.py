"""A census's table as offices lay it out, and the way of its result into other operations."""

import numpy as np
import pytest

import fertifit
from tests.census.helpers import CASES, codes, stable

AGES = [f"{age}-{age + 4}" for age in range(15, 50, 5)]
WOMEN = np.array([52_000, 44_000, 38_000, 30_000, 24_000, 20_000, 16_000])
BIRTHS = np.array([3900, 8100, 6900, 4700, 2600, 1000, 240])
MEANS = np.array([0.2, 1.17, 2.36, 3.47, 4.32, 4.86, 5.02])
CHILDREN, RATES = (MEANS * WOMEN).round().astype(int), BIRTHS / WOMEN
BY_INDICATOR = {"Women": WOMEN, "Births last year": BIRTHS, "Children ever born": CHILDREN}


def text(header, *columns, ages=AGES):
    mark = ";" if ";" in header else ","
    lines = (mark.join(map(str, row)) for row in zip(ages, *columns, strict=True))
    return "\n".join([header, *lines, ""]).encode()


def in_long_form(indicators):
    lines = (
        f"{a},{n},{v}" for n, own in indicators.items() for a, v in zip(AGES, own, strict=True)
    )
    return "\n".join(["age,indicator,value", *lines]).encode()


LAYOUTS = {
    "means": text("Age group,Women,ASFR,Average parity", WOMEN, RATES, MEANS),
    "means that do not say so": text("age,women,asfr,CEB", WOMEN, RATES, MEANS),
    "a bare parity": text("age,women,rate,parity", WOMEN, RATES, MEANS),
    "per 1,000": text(
        "age,women,births,children ever born per 1000 women", WOMEN, BIRTHS, 1000 * MEANS
    ),
    "children of three kinds": text(
        "Age,Women,Children born in the last 12 months,Children born alive,Children surviving",
        WOMEN, BIRTHS, CHILDREN, CHILDREN // 2,
    ),
    "by sex": text(
        "Age,Women,Children ever born,,,Births\n,,Total,Male,Female,",
        WOMEN, CHILDREN, CHILDREN // 2, CHILDREN // 2, BIRTHS,
    ),
    "sons and daughters": text(
        "Edad,Mujeres,Hijos nacidos vivos,Hijas nacidas vivas,Nacimientos último año",
        WOMEN, CHILDREN - CHILDREN // 2, CHILDREN // 2, BIRTHS,
    ),
    "all children, and daughters": text(
        "Edad,Mujeres,Hijos nacidos vivos,Hijas nacidas vivas,Nacimientos último año",
        WOMEN, CHILDREN, CHILDREN // 2, BIRTHS,
    ),
    "stillbirths and mothers": text(
        "Idade,Mulheres,Mulheres que tiveram filhos,Filhos tidos,Filhos tidos nascidos vivos,"
        "Filhos tidos nascidos mortos,Nascidos vivos nos últimos 12 meses",
        WOMEN, WOMEN // 2, CHILDREN + CHILDREN // 20, CHILDREN, CHILDREN // 20, BIRTHS,
    ),
    "a mean beside its count": text(
        "Age,Femmes,Enfants nés vivants,Naissances des 12 derniers mois,Parité moyenne",
        WOMEN, CHILDREN, BIRTHS, MEANS.round(1),
    ),
    "surviving births": text(
        "age,women,children ever born,births last year,births last year surviving",
        WOMEN, CHILDREN, BIRTHS, BIRTHS * 9 // 10,
    ),
    "French": text(
        "Âge;Femmes;Enfants nés vivants;Naissances des 12 derniers mois", WOMEN, CHILDREN, BIRTHS
    ),
    "Spanish": text(
        "Edad;Mujeres;Hijos nacidos vivos;Hijos nacidos vivos en el último año",
        WOMEN, CHILDREN, BIRTHS,
    ),
    "thousands": text(
        "age,women (thousands),births (thousands),children ever born (thousands)",
        WOMEN / 1000, BIRTHS / 1000, CHILDREN / 1000,
    ),
    "older women": text(
        "age,women,births,children ever born",
        [*WOMEN, 9000, 9000], [*BIRTHS, "", ""], [*CHILDREN, 45_000, 46_000],
        ages=[*AGES, "50-54", "55+"],
    ),
    "long": in_long_form(BY_INDICATOR),
    "across": text(",".join(["", *AGES]), *np.array([*BY_INDICATOR.values()]).T, ages=BY_INDICATOR),
}  # fmt: skip
PLAIN = text("age,women,births,children_ever_born", WOMEN, BIRTHS, CHILDREN)


def total(*arguments, **options):
    (only,) = fertifit.fit_census(*arguments, **options).tfr
    return pytest.approx(only, rel=1e-4)


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_layout_gives_the_same_parities(name):
    result = fertifit.fit_census(LAYOUTS[name])
    assert [row.mean_parity for row in result.results[0].ratios] == pytest.approx(MEANS)
    assert result.tfr[0] == total(PLAIN)
    assert not [notice for notice in result.warnings if notice.severity == "warning"]


@pytest.mark.parametrize(
    ("header", "figures"),
    [
        *((header, WOMEN / 2) for header in ("parity not stated", "not stated", "Sem declaração")),
        ("women not reporting CEB", WOMEN / 2),
        ("women with stated parity", WOMEN),
        ("parity not stated (%)", [100 / 3] * 7),
    ],
)
def test_the_parities_are_those_of_the_women_who_stated_them(header, figures):
    columns = 1.5 * WOMEN, 1.5 * BIRTHS, CHILDREN, figures
    table = text(f"age,women,births,children ever born,{header}", *columns)
    (own,) = fertifit.fit_census(table).results
    assert [row.mean_parity for row in own.ratios] == pytest.approx(MEANS)


def test_the_parities_may_come_with_the_women():
    women = text("Census of 1 January 2020\nage,women,children ever born", WOMEN, CHILDREN)
    result = fertifit.fit_census(text("age at census,births", BIRTHS), exposure=women)
    assert result.tfr[0] == total(PLAIN)
    assert not result.warnings


def test_districts_are_merged_with_their_children():
    twice = (np.tile(own // 2, 2) for own in (WOMEN, BIRTHS, CHILDREN))
    header = "age,district,women,births,children ever born"
    table = text(header, np.repeat(["A", "B"], 7), *twice, ages=2 * AGES)
    assert fertifit.fit_census(table, recode={"A": "C", "B": "C"}).tfr[0] == total(PLAIN)
    assert fertifit.fit_census(table, add_up="district").tfr[0] == total(PLAIN)


def test_the_months_of_a_header_set_the_recall():
    header = "age,women,births in the last 24 months,children ever born"
    (own,) = fertifit.fit_census(text(header, WOMEN, 2 * BIRTHS, CHILDREN)).tfr
    unsaid = text("age,women,births,children ever born", WOMEN, 2 * BIRTHS, CHILDREN)
    assert own == pytest.approx(fertifit.fit_census(unsaid, recall_months=24).tfr[0], rel=0.001)
    assert own < 0.95 * fertifit.fit_census(PLAIN).tfr[0]


@pytest.mark.parametrize(
    "header",
    ["Children alive", "Hijos actualmente vivos", "Enfants vivants", "Mean CEB per mother"],
)
def test_other_children_do_not_pass_for_all_those_ever_born(header):
    table = text(f"age,women,births last year,{header}", WOMEN, BIRTHS, MEANS * WOMEN)
    with pytest.raises(fertifit.InputError, match="children_ever_born_column"):
        fertifit.fit_census(table)


def test_rival_columns_are_settled_by_the_option_that_the_warning_names():
    header = "age,women,births,children ever born (raw),children ever born (edited)"
    table = text(header, WOMEN, BIRTHS, CHILDREN // 2, CHILDREN)
    assert "children_ever_born_column" in fertifit.read_table(table).warnings[0].message
    assert fertifit.fit_census(table, children_ever_born_column="5").tfr[0] == total(PLAIN)


def test_a_multiplier_of_the_women_keeps_their_mean_parity():
    table = text("age,women,births,CEB", WOMEN / 1000, BIRTHS, CHILDREN / 1000)
    assert fertifit.fit_census(table, exposure_multiplier=1000).tfr[0] == total(PLAIN)


def test_late_births_of_a_high_order_stay_births():
    table = text("age,women,first child born,sixth child born", WOMEN, BIRTHS, range(7))
    rows = (row for each in fertifit.read_table(table).schedules for row in each.rows)
    assert {row.children_ever_born for row in rows} == {None}


def test_births_under_the_word_children_stay_births():
    (schedule,) = fertifit.read_table(text("age,women,children", WOMEN, BIRTHS)).schedules
    assert [(row.births, row.children_ever_born) for row in schedule.rows][1] == (8100, None)


@pytest.mark.parametrize(
    ("header", "definition"),
    [
        ("age at interview", "reached"),
        ("Age at the time of the census (completed years)", "reached"),
        ("age in completed years at the 2011 census", "reached"),
        ("Edad de la mujer al momento del censo", "reached"),
        ("Âge au recensement", "reached"),
        ("Age (Census 2011)", "completed"),
        ("Age of mother at birth", "completed"),
    ],
)
def test_age_at_a_census_shifts_births_and_not_women(header, definition):
    table = text(f"{header},year,women,births", [2020] * 7, WOMEN, BIRTHS)
    assert fertifit.read_table(table).schedules[0].age_definition == definition
    assert fertifit.read_table(table, as_population=True).reading.age_definition == "completed"


def test_a_fit_shifts_the_ages_and_points_to_the_parities():
    fit = fertifit.fit(CASES / "census_age.csv")
    assert fit.mean_age == pytest.approx(28.19, abs=0.01)
    (notice,) = (notice for notice in fit.warnings if notice.code == "parities_unused")
    assert (notice.severity, "/fit-census" in notice.message) == ("warning", True)
    assert "parities_unused" not in codes(fertifit.fit_census(CASES / "census_age.csv"))


def test_the_result_goes_on_as_any_schedule_does(tmp_path):
    result = fertifit.fit_census("examples/census.csv")
    result.to_csv(tmp_path / "adjusted.csv")
    schedules = [each.schedule for each in result.results]
    for table in (result, tmp_path / "adjusted.csv", result.to_frame(), schedules):
        splits = fertifit.split_batch(schedules=table)
        assert splits.tfr == pytest.approx(result.tfr)
        assert [each.keys for each in splits.results] == [each.keys for each in result.results]
        assert codes(splits) == (set() if table is schedules else {"fertility_falling"})
    falling = [own.label for own in result.results if "fertility_falling" in codes(own)]
    (warning,) = (n for n in fertifit.split_batch(result).warnings if n.severity == "warning")
    assert [own.label for own in result.results if own.label in warning.message] == falling
    # So it stays through a further step, and where the messages were dropped.
    for table in (
        fertifit.split_batch(result).to_frame(),
        result.to_frame().drop(columns="warning_messages"),
    ):
        for own in result.results:
            chosen = fertifit.read_table(table, select=f"district={own.keys[0].value}")
            assert ("fertility_falling" in codes(chosen)) == (own.label in falling)
    women = [{"year": 2024, "age": 15, "width": 35, "women": 35_000}]
    projected = fertifit.project_births(population=women, base=result, select="district=Lakeside")
    assert projected.births[2024] == pytest.approx(1000 * result.tfr[2], rel=0.01)
    assert "fertility_falling" not in codes(projected)


def test_the_answers_schedule_is_a_request(client):
    (own,) = client.post("/fit-census", json={"schedules": [stable()]}).json()["results"]
    split = client.post("/split", json={"schedule": own["schedule"]}).json()
    assert split["tfr"] == pytest.approx(own["tfr"])
    chart = client.post("/chart", json={"curves": [own]}).text
    assert "P/F ratios" in chart
    assert f"Adjustment, {own['adjustment']:.2f}" in chart


@pytest.mark.parametrize("kind", ["ratios", "curves", "ranked"])
def test_charts_name_the_districts(kind):
    figure = fertifit.fit_census("examples/census.csv").plot(kind=kind)
    texts = " ".join(each.get_text() for each in figure.findobj(lambda a: hasattr(a, "get_text")))
    assert all(name in texts for name in ("Capital", "Islands"))
