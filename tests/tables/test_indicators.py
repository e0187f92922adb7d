"""Variants, other indicators, standard errors and limits beside the rates."""

import re

import pytest

import fertifit
from fertifit.core.errors import InputError
from fertifit_schemas.read_table import ReadOptions
from tests.support.reader import read_population
from tests.tables.reading import (
    BASE,
    GROUPS,
    RATES,
    blocks,
    case,
    codes,
    labels,
    lines,
    rates_of,
    read,
    total_of,
)

LONG = "{label},{group},{rate}"
ERRORS = [0.002, 0.004, 0.006, 0.007, 0.005, 0.003, 0.001]


def test_scenarios_are_schedules():
    answer = read(case("rates_by_scenario.csv"))
    assert [total_of(schedule) for schedule in answer.schedules] == pytest.approx([1.77, 1.416])
    assert (labels(answer), codes(answer)) == (["Reference", "Low fertility"], set())


@pytest.mark.parametrize(
    "names",
    [
        ("Medium", "High fertility", "Low fertility"),
        ("Central", "Fécondité haute", "Immigration forte"),
        ("Basis", "Hohe Geburtenrate", "Alterung"),
        ("Principal", "Low fertility", "Zero migration"),
    ],
)
@pytest.mark.parametrize("column", ["rate", "women"])
def test_a_word_in_one_variant_does_not_drop_the_others(names, column):
    factors = dict(zip(names, (1, 1.2, 0.8), strict=True))
    answer = read(blocks("series,age,value", f"{{label}},{{group}},{{{column}}}", factors))
    assert (labels(answer), answer.holds) == (list(names), column.replace("rate", "rates"))


@pytest.mark.parametrize("column", ["rate", "women"])
def test_variants_in_columns_are_all_read(column):
    answer = read("age,Reference,Low fertility\n" + lines(f"{{group}},{{{column}}},{{{column}}}"))
    assert (labels(answer), answer.holds) == (
        ["Reference", "Low fertility"],
        column.replace("rate", "rates"),
    )


def test_a_projection_asks_which_women_and_its_suggestion_works():
    content = case("women_by_variant.csv")
    with pytest.raises(InputError, match="2 populations") as caught:
        read_population(content)
    terms = re.findall(r"'([^']+=[^']+)'", caught.value.detail)
    assert [row.women for row in read_population(content, ReadOptions(select=terms))] == [
        50_000
    ] * 7


def test_another_indicator_is_left_out_and_an_unknown_one_with_a_warning():
    header = "indicator,age,value"
    known = read(blocks(header, LONG, {"Fertility rate": 1, "Abortion rate": 0.5}))
    unknown = read(blocks(header, LONG, {"Fertility rate": 1, "Nuptiality": 0.5}))
    assert [[rates_of(s) for s in answer.schedules] for answer in (known, unknown)] == [[BASE]] * 2
    assert (codes(known), codes(unknown)) == (set(), {"figures_left_out"})


@pytest.mark.parametrize(
    ("top", "is_doubted"),
    [
        ("age,births per 1000 population", True),
        ("Geburten je 1 000 Einwohner\nAlter,2020", True),
        ("edad,nacimientos por cada mil habitantes", True),
        ("age,births per 1000 female population", False),
        ("âge,naissances pour 1 000 femmes", False),
    ],
)
def test_rates_per_head_of_population_are_doubted(top, is_doubted):
    assert (
        "rates_per_population" in codes(read(f"{top}\n" + lines("{group},{per_1000}")))
    ) == is_doubted


def test_a_slash_gives_a_unit():
    answer = read("age,births/1000 women\n" + lines("{group},{per_1000}"))
    assert (rates_of(answer.schedules[0]), codes(answer)) == (BASE, set())


def test_the_case_of_rates_per_1000_population():
    assert codes(read(case("per_1000_population.csv"))) == {"rates_per_population"}


def errors_of(schedule):
    return [row.standard_error for row in schedule.rows]


def with_errors(template, scale=1):
    return lines(template, se=[round(scale * error, 6) for error in ERRORS])


NAMES = [
    "se",
    "SE",
    "Std. Error",
    "se_asfr",
    "s.e.",
    "Standardfehler",
    "Erreur type",
    "error estándar",
    "Erro padrão",
]
WITH_ERRORS = {
    name: f"age,asfr,{name}\n" + with_errors("{group},{rate},{se}") for name in NAMES
} | {
    "unnamed rates": "age,estimate,SE\n" + with_errors("{group},{rate},{se}"),
    "per 1,000": "age,rate per 1000,se\n" + with_errors("{group},{per_1000},{se}", 1000),
    "beside counts": "age,births,women,rate,se\n"
    + with_errors("{group},{births},{women},{rate},{se}"),
    "long": "measure,age,value\n"
    + lines("ASFR per 1000,{group},{per_1000}")
    + with_errors("Standard error,{group},{se}", 1000),
    "long, of a named column": "statistic,age,asfr\n"
    + lines("Estimate,{group},{rate}")
    + with_errors("SE,{group},{se}"),
    "long, beside births": "indicator,age,value\n"
    + lines("Births,{group},{births}")
    + lines("Rate,{group},{rate}")
    + with_errors("SE,{group},{se}"),
    "across": f"year,what,{','.join(GROUPS)}\n2020,Tasa,{','.join(map(str, RATES))}\n"
    f"2020,Error estándar,{','.join(map(str, ERRORS))}\n",
}


@pytest.mark.parametrize("kind", WITH_ERRORS)
def test_standard_errors_are_read_in_the_unit_of_their_rates(kind):
    answer = read(WITH_ERRORS[kind])
    (schedule,) = answer.schedules
    assert (rates_of(schedule), errors_of(schedule), codes(answer)) == (BASE, ERRORS, set())


@pytest.mark.parametrize(
    ("header", "template"),
    [
        ("age,Urban,SE,Rural,SE", "{group},{rate},{se},{rate},0.01"),
        ("age,asfr_2010,asfr_2020,se_2020,se_2010", "{group},{rate},{rate},0.01,{se}"),
        (",Urban,,Rural,\nage,Rate,SE,Rate,SE", "{group},{rate},{se},{rate},0.01"),
    ],
)
def test_each_schedule_gets_its_own_errors(header, template):
    answer = read(f"{header}\n" + with_errors(template))
    assert [errors_of(schedule) for schedule in answer.schedules] == [ERRORS, [0.01] * 7]


def test_the_column_of_errors_can_be_named():
    content = ("age,asfr,noise\n" + with_errors("{group},{rate},{se}")).encode()
    assert (
        errors_of(fertifit.read_table(content, standard_error_column="noise").schedules[0])
        == ERRORS
    )


def test_sweden_and_upper_austria_are_places():
    for names in (["NO", "SE"], ["EE", "LV", "CI"], ["Lower Saxony", "Upper Austria", "Vienna"]):
        wide = f"age,{','.join(names)}\n" + lines("{group}" + ",{rate}" * len(names))
        for content in (wide, blocks("x,age,rate", LONG, dict.fromkeys(names, 1))):
            assert (labels(read(content)), codes(read(content))) == (names, set())


@pytest.mark.parametrize(
    "names",
    [
        ("lower", "upper"),
        ("asfr_lci", "asfr_uci"),
        ("Límite inferior", "Límite superior"),
        ("RSE", "CV"),
        ("Relative standard error", "SE (%)"),
    ],
)
@pytest.mark.parametrize("rates", ["asfr", "estimate"])
def test_limits_are_neither_schedules_nor_dropped_in_silence(rates, names):
    wide = f"age,{rates},{','.join(names)}\n" + lines("{group},{rate},{rate},{rate}")
    long = blocks("x,age,value", LONG, {rates: 1, names[0]: 0.8, names[1]: 1.2})
    for answer in map(read, (wide, long)):
        assert [rates_of(schedule) for schedule in answer.schedules] == [BASE]
        assert (errors_of(answer.schedules[0]), codes(answer)) == ([None] * 7, {"errors_unused"})


def test_standard_errors_in_another_unit_than_their_rates_are_refused():
    text = "age,births,women,rate per 1000,se\n" + lines(
        "{group},{births},{women},{per_1000},0.0021"
    )
    with pytest.raises(fertifit.InputError, match="hundred times smaller"):
        fertifit.fit(text.encode())
    assert fertifit.fit(text.replace("0.0021", "2.1").encode()).tfr > 0


@pytest.mark.parametrize(
    ("header", "cell", "unit"),
    [("se", 0.0045, None), ("se", 4.5, "per_1000"), ("standard error per 1000", 4.5, None)],
)
def test_standard_errors_beside_counts_are_those_of_their_rates(header, cell, unit):
    births = f"age,births,{header}\n" + lines(f"{{group}},{{births}},{cell}")
    both = f"age,births,women,{header}\n" + lines(f"{{group}},{{births}},{{women}},{cell}")
    for tables in ([both], [births, "age,women\n" + lines("{group},{women}")]):
        answer = read(*tables, unit=unit)
        assert (errors_of(answer.schedules[0]), codes(answer)) == ([0.0045] * 7, set())


def test_the_errors_of_a_survey_set_the_interval_of_its_total():
    """4.67 ± 1.96 × 5 × the root of the summed squared errors is 4.0 to 5.3."""
    (schedule,) = read(case("survey_with_errors.csv")).schedules
    total = next(i for i in fertifit.fit(schedule=schedule).indicators if i.name == "tfr")
    assert (total.lower, total.upper) == pytest.approx((4.0, 5.3), abs=0.15)
