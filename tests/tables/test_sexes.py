"""A population is women only if something says so, and men are set aside wherever they stand."""

import re

import pytest

from fertifit.core.errors import InputError
from fertifit_schemas.read_table import ReadOptions
from tests.support.reader import read_population
from tests.tables.reading import (
    BASE,
    GROUPS,
    WOMEN,
    blocks,
    case,
    codes,
    labels,
    lines,
    rates_of,
    read,
    set_aside,
    women_of,
    workbook,
)

OF_BIRTHS = "age,births\n" + lines("{group},{births}")
MEN = [round(1.05 * n) for n in WOMEN]
BOTH = [m + w for m, w in zip(MEN, WOMEN, strict=True)]
SEXES = [
    ("sex", "t", "m", "f"),
    ("group", "T", "M", "F"),
    ("sexo", "Total", "H", "M"),
    ("Geslacht", "Totaal", "M", "V"),
    ("sexe", "Ensemble", "H", "F"),
    ("пол", "Всего", "М", "Ж"),
    ("nem", "Összesen", "Férfi", "Nő"),
    ("cinsiyet", "Toplam", "Erkek", "Kadın"),
    ("구분", "계", "남자", "여자"),
    ("区分", "男女計", "男性", "女性"),
    (
        "series",
        "Resident population of both sexes",
        "Resident population of males only",
        "Resident population of females only",
    ),
]


def assert_women(answer):
    assert [women_of(schedule) for schedule in answer.schedules] == [WOMEN]
    assert "women_not_identified" not in codes(answer)


@pytest.mark.parametrize(("name", "both", "men", "women"), SEXES)
def test_categories_of_men_and_totals_are_set_aside(name, both, men, women):
    content = blocks(
        f"{name},age,value", "{label},{group},{women}", {both: 2.05, men: 1.05, women: 1}
    )
    assert_women(read(content))
    assert "men" in set_aside(read(content))
    assert_women(read(OF_BIRTHS, content))


@pytest.mark.parametrize(
    "labels", [sexes[1:] for sexes in SEXES if sexes[0] not in ("sexo", "Geslacht")]
)
def test_columns_of_men_and_totals_are_set_aside(labels):
    rows = lines("{group},{both},{men},{women}", both=BOTH, men=MEN)
    assert_women(read(OF_BIRTHS, f"age,{','.join(labels)}\n{rows}"))


@pytest.mark.parametrize(
    "headings",
    [
        ("Bevölkerung insgesamt", "Männliche Bevölkerung", "Weibliche Bevölkerung"),
        ("Ambos sexos", "Hombres", "Mujeres"),
        ("Hela befolkningen", "Män", "Kvinnor"),
    ],
)
def test_blocks_of_men_and_totals_are_set_aside(headings):
    parts = (
        f"{heading},\n" + lines("{group},{x}", x=figures)
        for heading, figures in zip(headings, (BOTH, MEN, WOMEN), strict=True)
    )
    assert_women(read("age,2020\n" + "".join(parts)))


@pytest.mark.parametrize(
    "names", [("Persons", "Males", "Females"), ("Totale", "Maschi", "Femmine")]
)
@pytest.mark.parametrize("is_in_title", [False, True])
def test_the_sheet_of_women_is_chosen(names, is_in_title):
    sheets = {
        f"T{number}" if is_in_title else name: [
            [f"Population: {name}" if is_in_title else "Population"],
            ["age", 2020],
            *zip(GROUPS, figures, strict=True),
        ]
        for number, (name, figures) in enumerate(zip(names, (BOTH, MEN, WOMEN), strict=True))
    }
    for answer in (read(workbook(**sheets)), read(OF_BIRTHS, workbook(**sheets))):
        assert_women(answer)
        assert "other_sheets" not in codes(answer)


@pytest.mark.parametrize(
    "top",
    [
        "age,population",
        "age,2020",
        "Einwohner nach Alter und Geschlecht\nAlter,2020",
        "Men and women\nage,2020",
        "Population masculine\nâge,2020",
        "年齢,人口",
    ],
)
def test_a_population_that_nothing_marks_as_female_is_doubted(top):
    content = f"{top}\n" + lines("{group},{women}")
    for answer in (
        read(content),
        read(OF_BIRTHS, content),
        read(content, as_population=True, year=2020),
    ):
        assert "women_not_identified" in codes(answer)


def test_a_population_beside_births_is_doubted_until_it_is_named():
    rows = lines("{group},{births},{women}")
    assert codes(read("age,births,population\n" + rows)) == {"women_not_identified"}
    assert codes(read("age,births,population\n" + rows, exposure_column="population")) == set()
    for name in ("female population", "exposure", "mujeres"):
        assert codes(read(f"age,births,{name}\n{rows}")) == set()


def test_births_of_both_sexes_meet_the_women_in_a_long_table():
    births = blocks(
        "indicator,sex,age,value",
        "Births,{label},{group},{births}",
        {"Total": 1, "Male": 0.5, "Female": 0.5},
    )
    people = blocks(
        "", "Population,{label},{group},{women}", {"Total": 2.05, "Male": 1.05, "Female": 1}
    )
    answer = read(births + people.lstrip())
    assert ([rates_of(schedule) for schedule in answer.schedules], codes(answer)) == ([BASE], set())


def test_sexes_as_m_and_f():
    assert [row.women for row in read_population(case("sex_as_m_and_f.csv"))] == [50_000] * 7


@pytest.mark.parametrize(
    ("top", "column", "holds"),
    [
        ("Fertility rates\nage,Female", "per_1000", "rates"),
        ("Naissances pour 1 000 femmes\nâge,Femmes", "per_1000", "rates"),
        ("Alter,Frauen", "rate", "rates"),
        ("Nacimientos\nedad,Mujeres", "births", "births"),
        ("Fertility survey\nage,Women", "women", "women"),
    ],
)
def test_a_header_of_women_does_not_make_rates_or_births_into_women(top, column, holds):
    assert read(f"{top}\n" + lines(f"{{group}},{{{column}}}")).holds == holds


def test_singstat_gives_its_block_of_women(real_data):
    answer = read((real_data / "published" / "singstat_population.xlsx").read_bytes())
    first = answer.schedules[0]
    assert (answer.reading.sheet, first.label) == ("T2", "Total Female Residents, 2021")
    assert sum(row.exposure for row in first.rows if 15 <= row.age < 50) == 969_020
    assert all("Female" in label for label in labels(answer))


@pytest.mark.parametrize(
    ("women", "option"),
    [
        (
            blocks("sex,age,population", "{label},{group},{women}", {"1": 1.05, "2": 1}),
            "exposure_select",
        ),
        (
            workbook(
                A=[["age", "women"], *zip(GROUPS, WOMEN, strict=True)],
                B=[["age", "women"], *zip(GROUPS, MEN, strict=True)],
            ),
            "exposure_sheet",
        ),
        ("age,women\n" + lines("{age},{women}"), "exposure_sheet"),
    ],
    ids=["sex", "sheets", "widths"],
)
def test_messages_about_the_table_of_women_name_its_own_options(women, option):
    try:
        message = " ".join(warning.message for warning in read(OF_BIRTHS, women).warnings)
    except InputError as error:
        message = error.detail
    named = set(re.findall(r"`(\w+)`", message)) & set(ReadOptions.model_fields)
    assert option in named
    assert all(name.startswith("exposure_") for name in named)
