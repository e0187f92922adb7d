import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fertifit.read.assemble.age_groups import finest
from fertifit.read.cells import age_in
from fertifit.read.meaning import Span
from tests.tables.reading import (
    BASE,
    GROUPS,
    RATES,
    codes,
    groups_of,
    lines,
    rates_of,
    read,
    refusal,
    set_aside,
    workbook,
)

LABELS = {
    (15, 19): "15-19|15 to 19|15–19|Y15-19|15 bis 19|15 - 19 years|De 15 a 19 años|15 à 19 ans|"
    "15 bis unter 20 Jahre|Y15T19|15 t/m 19 jaar|15-19 år|15..19|15_19|[15,20)|(14,19]|15 19|"
    "asfr1519|From 15 to 19 years|15-19 [note 3]|15-19¹|'15-19|15 ans à 19 ans|１５～１９歳",
    (15, 15): "15|15.0|Y15|15 years|15 Jahre|15-Jährige|15 ans|ALT015|age 15|X15|Y15: 15 years",
    (None, 14): "<15|< 15|Under 15 years|unter 15 Jahre|Y_LT15|Moins de 15 ans|14 and under|≤14|"
    "-14|14-|Menos de 15 años|Jonger dan 15 jaar|fino a 14 anni|14 ans ou moins|-14 år",
    (50, None): "50+|50 and over|Y_GE50|50 Jahre und älter|50 ans ou plus|50 y más años|>=50|>49|"
    "50 anni e oltre|50 jaar of ouder|50+ år|50-|50 år og over|50 i więcej|50 years or older",
}


@pytest.mark.parametrize(
    ("text", "ends"), [(text, ends) for ends, texts in LABELS.items() for text in texts.split("|")]
)
def test_label(text, ends):
    assert age_in(text)[:2] == ends


@pytest.mark.parametrize(
    "text", ["Total", "2020", "0.15", "19 Melilla", "2019-2020", "2024-01-15", "19-15", "Table 15"]
)
def test_not_a_label(text):
    assert age_in(text) is None


@pytest.mark.parametrize(
    ("low", "high"), [("<15", "50 and over"), ("Under 15", "50+"), ("14-", "Y_GE50")]
)
def test_open_groups_are_closed_and_the_rest_reported(low, high):
    body = lines("{group},{rate}")
    answer = read(f"age,rate\n{low},0.001\n{body}{high},0.0001\nNot stated,0.002\nTotal,1.77\n")
    assert rates_of(answer.schedules[0]) == [(10, 5, 0.001), *BASE, (50, 5, 0.0001)]
    assert codes(answer) == {"open_groups_closed"}
    assert set_aside(answer) == {"unknown_age": "11", "total": "12"}


@pytest.mark.parametrize(
    ("low", "high", "severity"),
    [
        (12, 55, "note"),
        (14, 50, "note"),
        (19, 40, "note"),
        (22, 50, "warning"),
        (14, 35, "warning"),
    ],
)
def test_closing_open_groups_is_routine_only_where_births_are_few(low, high, severity):
    body = "".join(f"{age},0.05\n" for age in range(low + 1, high))
    answer = read(f"age,rate\n{low}-,0.001\n{body}{high}+,0.001\n")
    assert [w.severity for w in answer.warnings if w.code == "open_groups_closed"] == [severity]


def test_open_groups_beside_single_ages():
    body = "".join(f"{age},0.05\n" for age in range(13, 45))
    groups = groups_of(read(f"age,rate\n12-,0\n{body}45+,0.001\n").schedules[0])
    assert (groups[0], groups[-1]) == ((12, 1), (45, 5))


def test_open_ends_can_be_set():
    text = "age,rate\n" + lines("{group},{rate}", group=["<20", *GROUPS[1:-1], "45+"])
    assert rates_of(read(text).schedules[0]) == BASE
    groups = groups_of(read(text, youngest_age=12, oldest_age=54).schedules[0])
    assert (groups[0], groups[-1]) == ((12, 8), (45, 10))
    assert refusal(text, oldest_age=40).pointers == ("/oldest_age",)


@pytest.mark.parametrize(
    "date",
    [
        "Oct-14",
        "14-Oct",
        "14. Okt",
        "10/14/2024",
        datetime.date(2024, 10, 14),
        datetime.date(2014, 10, 1),
    ],
)
def test_a_group_turned_into_a_date(date):
    if isinstance(date, str):
        answer = read(f"age,rate\n{date},0.001\n" + lines("{group},{rate}"))
    else:
        answer = read(
            workbook(A=[["age", "rate"], [date, 0.001], *zip(GROUPS, RATES, strict=True)])
        )
    assert rates_of(answer.schedules[0]) == [(10, 5, 0.001), *BASE]
    assert codes(answer) == {"age_was_date"}


def test_unequal_groups_keep_their_widths():
    answer = read("age,rate\n15-17,0.01\n18-19,0.03\n20-29,0.1\n30-39,0.08\n40-49,0.004\n")
    assert groups_of(answer.schedules[0]) == [(15, 3), (18, 2), (20, 10), (30, 10), (40, 10)]


def test_first_ages_are_groups_unless_told_otherwise():
    text = "age,rate\n" + lines("{age},{rate}")
    assert "widths_inferred" in codes(read(text))
    assert {width for _, width in groups_of(read(text, width=1).schedules[0])} == {1}


def test_a_group_stands_in_for_incomplete_single_ages():
    singles = "".join(f"{age},0.1\n" for age in (20, 21, 22, 23, 24, 25, 26, 28, 29))
    answer = read("age,rate\n15-49,0.05\n" + lines("{group},{rate}") + singles)
    assert groups_of(answer.schedules[0])[:7] == [
        (15, 5),
        *((a, 1) for a in range(20, 25)),
        (25, 5),
    ]
    assert set_aside(answer) == {"overlapping": "2, 4, 15-18"}


def test_a_group_that_cuts_across_others_is_reported():
    answer = read("age,rate\n" + lines("{group},{rate}") + "18-22,0.03\n")
    assert rates_of(answer.schedules[0]) == BASE
    assert codes(answer) == {"overlapping_ages"}


def test_an_age_given_twice():
    text = "age,rate\n" + lines("{group},{rate}")
    assert "Rows 3 and 9 both give age 20-24" in refusal(text + "20-24,0.05\n").detail
    assert codes(read(text + "20-24,0.048\n")) == {"rows_repeated"}


def test_a_mistyped_age_is_reported():
    answer = read("age,rate\n" + lines("{group},{rate}").replace("15-19", "l5-l9"))
    assert rates_of(answer.schedules[0]) == BASE[1:]
    assert "labels_not_ages" in codes(answer)


@given(st.sets(st.tuples(st.integers(10, 50), st.integers(1, 10)), min_size=1, max_size=8))
def test_the_finest_set_is_the_best_of_all_subsets(groups):
    spans = [Span(first, first + width) for first, width in groups]

    def merit(subset):
        ages = [age for span in subset for age in range(*span)]
        return (len(ages), len(subset)) if len(set(ages)) == len(ages) else (-1, 0)

    subsets = ([s for i, s in enumerate(spans) if n >> i & 1] for n in range(2 ** len(spans)))
    assert merit(finest(tuple(spans))) == max(map(merit, subsets))
