"""`add_up` counts every birth and every woman once."""

import pytest

from tests.tables.reading import (
    BIRTHS,
    WOMEN,
    blocks,
    case,
    codes,
    lines,
    read,
    refusal,
    set_aside,
    total_of,
    women_of,
)

OF_WOMEN = "gebiet,age,women", "{label},{group},{women}"
COUNTS = "{label},{group},{births},{women}"
# Each adds up to 12 times the base.
HIERARCHIES = {
    "first": {"Koko maa": 12, "Uusimaa": 7, "Lappi": 5},
    "last": {"Észak": 7, "Dél": 5, "Ország": 12},
    "in the middle": {"Alto": 7, "Farlandia": 12, "Sur": 5},
    "named": {"Total": 12, "North": 7, "South": 5},
    "nested": {"Riket": 12, "Nord": 7, "A": 1.5, "B": 5.5, "Syd": 5, "C": 2.2, "D": 2.8},
    "subtotals alone": {"A": 1.5, "B": 5.5, "Nord": 7, "C": 2.2, "D": 2.8, "Sud": 5},
    "level by level": {"Land": 12, "Nord": 7, "Süd": 5, "A": 1.5, "C": 2.2, "B": 5.5, "D": 2.8},
}


@pytest.mark.parametrize("kind", HIERARCHIES)
def test_a_sum_of_other_categories_is_not_added_to_them(kind):
    answer = read(blocks(*OF_WOMEN, HIERARCHIES[kind]), add_up=["gebiet"])
    assert women_of(answer.schedules[0]) == pytest.approx([12 * n for n in WOMEN])
    (notice,) = (w for w in answer.warnings if w.code == "total_not_added")
    assert notice.severity == ("note" if kind == "named" else "warning")
    assert "sum_of_others" in set_aside(answer)


def test_a_total_among_rounded_columns_is_found():
    rows = lines(
        "{group},{x},{births},{women}",
        x=[round(b + w, -2) for b, w in zip(BIRTHS, WOMEN, strict=True)],
    )
    answer = read("Women\nage,全国,東,西\n" + rows, add_up=["column"])
    assert women_of(answer.schedules[0])[0] == BIRTHS[0] + WOMEN[0]


@pytest.mark.parametrize("factors", [(1, 1), (1, 1, 1), (1, 2, 4), (2, 1, 1.5, 0.25)])
def test_categories_that_are_no_sums_are_all_added(factors):
    answer = read(blocks(*OF_WOMEN, dict(zip("ABCD", factors, strict=False))), add_up=["gebiet"])
    assert women_of(answer.schedules[0]) == [sum(factors) * n for n in WOMEN]
    assert codes(answer) == {"births_missing"}


def test_a_named_total_that_is_not_the_sum_is_refused():
    content = blocks(*OF_WOMEN, {"Total": 20, "North": 7, "South": 5})
    assert refusal(content, add_up=["gebiet"]).pointers == ("/add_up",)


def by_period(name, periods, parts, women="women"):
    rows = "".join(
        lines(f"{p},{{group}},{{x}},{{women}}", x=[b / parts for b in BIRTHS]) for p in periods
    )
    return f"{name},age,births,{women}\n{rows}"


MONTHS = "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre"


@pytest.mark.parametrize(
    ("name", "periods"),
    [
        ("Quartal", ["I", "II", "III", "IV"]),
        ("part", ["Q1", "Q2", "Q3", "Q4"]),
        ("fecha", MONTHS.split()),
        ("kuukausi", range(1, 13)),
        ("Tid", [f"2024M{month:02}" for month in range(1, 13)]),
        ("period", [f"2024-Q{quarter}" for quarter in range(1, 5)]),
        ("semestre", [1, 2]),
        ("unknown word", range(1, 13)),
    ],
)
def test_women_are_averaged_over_the_parts_of_a_year(name, periods):
    (schedule,) = read(by_period(name, periods, len(periods)), add_up=[name]).schedules
    assert women_of(schedule) == WOMEN
    assert total_of(schedule) == pytest.approx(1.77)


def test_financial_years_are_not_months():
    answer = read(by_period("year", ["2009-10", "2010-11", "2011-12"], 1))
    assert "part_of_year" not in codes(answer)


def test_the_monthly_case():
    assert "part_of_year" in codes(read(case("monthly.csv")))
    answer = read(case("monthly.csv"), add_up=["month"])
    assert total_of(answer.schedules[0]) == pytest.approx(1.77)
    assert [(w.code, w.severity) for w in answer.warnings] == [("women_not_added", "note")]


def test_half_a_year_of_births_has_half_a_year_of_women():
    answer = read(by_period("month", range(1, 7), 12), add_up=["month"])
    assert total_of(answer.schedules[0]) == pytest.approx(1.77)
    assert [(w.code, w.severity) for w in answer.warnings] == [("women_not_added", "warning")]


def test_woman_years_are_added_but_a_stock_headed_exposure_is_not():
    lived = blocks("quarter,age,births,woman-years", COUNTS, dict.fromkeys("1234", 0.25))
    for content in (lived, by_period("quarter", "1234", 4, "exposure")):
        assert women_of(read(content, add_up=["quarter"]).schedules[0]) == WOMEN


def test_the_women_of_another_table_are_averaged():
    women = blocks("quarter,age,women", OF_WOMEN[1], {"1": 0.97, "2": 0.99, "3": 1.01, "4": 1.03})
    answer = read("age,births\n" + lines("{group},{births}"), women, exposure_add_up=["quarter"])
    assert women_of(answer.schedules[0]) == WOMEN


def test_the_women_beside_every_birth_order_count_once():
    rows = (
        lines(f"{order},{{group}},{{x}},{{women}}", x=[b * share for b in BIRTHS])
        for order, share in ((1, 0.75), (2, 0.25))
    )
    answer = read("order,age,births,women\n" + "".join(rows), add_up=["order"])
    assert total_of(answer.schedules[0]) == pytest.approx(1.77)
