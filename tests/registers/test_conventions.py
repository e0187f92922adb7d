"""However an office writes its zeros and its small counts, what is read holds the true counts."""

import io

import numpy as np
import pandas as pd
import pytest

import fertifit
from tests.registers.helpers import RATES
from tests.tables.reading import GROUPS, read

ABSENT = None
YEARS = range(2000, 2020)
TRUE = np.random.default_rng(0).poisson(150 * RATES, (len(YEARS), len(GROUPS)))
WOMEN = "year,age,women\n" + "".join(f"{y},{group},150\n" for y in YEARS for group in GROUPS)


def written(zero, small, counts=TRUE):
    """`small` stands for 1 to 4, and `int` leaves those as they are."""
    cells = (
        (year, group, zero if n == 0 else n if n > 4 or small is int else small)
        for year, own in zip(YEARS, counts, strict=True)
        for group, n in zip(GROUPS, own, strict=True)
    )
    return "year,age,births\n" + "".join(f"{y},{g},{n}\n" for y, g, n in cells if n is not ABSENT)


def ends_of(row):
    return (row.births_lower, row.births_upper) if row.births is None else (row.births, row.births)


def ends_in(births, **options):
    """The least and the most of each count, by year and age."""
    return {
        (each.year, row.age): ends_of(row)
        for each in read(births, WOMEN, **options).schedules
        for row in each.rows
    }


def expected(of_zero, of_small):
    return {
        (year, age): of_zero if n == 0 else (n, n) if n > 4 or of_small is int else of_small
        for year, own in zip(YEARS, TRUE.tolist(), strict=True)
        for age, n in zip(range(15, 50, 5), own, strict=True)
    }


@pytest.mark.parametrize(
    ("zero", "small"),
    [
        *((zero, small) for zero in (0, ABSENT, "", "-", "NA") for small in (int, "1-4")),
        *((0, small) for small in ("x", "<5", ABSENT, "", "-")),
        *(("-", small) for small in ("x", "<5")),
    ],
)
def test_zeros_are_told_from_small_counts_where_the_table_shows_how(zero, small):
    assert ends_in(written(zero, small)) == expected((0, 0), int if small is int else (1, 4))


@pytest.mark.parametrize("zero", [ABSENT, "", "x"])
@pytest.mark.parametrize("small", [ABSENT, "", "x", "<5"])
def test_otherwise_both_have_the_whole_range(zero, small):
    """Had only the zeros that range, they would be estimated at 1 or 2 births each."""
    assert ends_in(written(zero, small)) == expected((0, 4), (0, 4))


@pytest.mark.parametrize(("zero", "small"), [(ABSENT, "x"), (ABSENT, ""), ("", "<5")])
def test_the_caller_may_say_that_zeros_are_left_out(zero, small):
    assert ends_in(written(zero, small), absent="zero") == expected((0, 0), (1, 4))


def test_saying_so_changes_no_table_that_leaves_nothing_out():
    assert ends_in(written("x", "x"), absent="zero") == expected((0, 4), (0, 4))


@pytest.mark.parametrize(("zero", "small"), [(0, "x"), (0, "1-4"), (0, ""), ("", int), ("", "1-4")])
def test_a_lost_row_is_missing_where_zeros_and_small_counts_both_have_their_way(zero, small):
    lost = f"2003,20-24,{TRUE[3, 1]}\n"
    assert lost in written(zero, small)
    ends = ends_in(written(zero, small).replace(lost, ""))
    assert ends_in(written(zero, small)).keys() - ends.keys() == {(2003, 20)}


@pytest.mark.parametrize(
    ("small", "options"),
    [(int, {}), ("1-4", {}), (int, {"absent": "zero"}), ("x", {"absent": "zero"})],
)
@pytest.mark.parametrize("years", [2, 10])
def test_a_pivot_tables_empty_cells_and_dropped_rows_are_all_zeros(small, options, years):
    """Its years run across. The twenty schedules become so many years of several towns."""

    def by_town(text):
        table = pd.read_csv(io.StringIO(text), dtype={"births": str})
        return table.assign(
            town=(table.year // years).map("T{}".format), year=2000 + table.year % years
        )

    pivot = by_town(written(ABSENT, small)).pivot(
        index=["town", "age"], columns="year", values="births"
    )
    found = read(f"Births\n{pivot.to_csv()}", by_town(WOMEN).to_csv(index=False), **options)
    ends = {
        (int(each.keys[0].value[1:]) * years + each.year - 2000, row.age): ends_of(row)
        for each in found.schedules
        for row in each.rows
    }
    assert ends == expected((0, 0), int if small is int else (1, 4))


@pytest.mark.parametrize("zero", [0, ABSENT, "x"])
def test_an_empty_year_is_missing_where_no_other_cell_is_empty(zero):
    kept = [line for line in written(zero, "x").splitlines() if not line.startswith("2003")]
    text = "\n".join([*kept, *(f"2003,{group}," for group in GROUPS[1:])])
    assert {year for year, _ in ends_in(text)} == set(YEARS) - {2003}


def test_an_empty_cell_is_missing_where_zeros_are_left_out():
    text = written(ABSENT, int).replace(f"2003,20-24,{TRUE[3, 1]}\n", "2003,20-24,\n")
    assert expected((0, 0), int).keys() - ends_in(text).keys() == {(2003, 20)}


def test_the_caller_may_say_that_empty_cells_are_unknown():
    shown = {cell: ends for cell, ends in expected((0, 0), int).items() if ends != (0, 0)}
    assert ends_in(written("", int), absent="missing") == shown


@pytest.mark.parametrize("zero", [0, ABSENT, "", "-"])
@pytest.mark.parametrize("small", [int, "1-4", "x", ""])
def test_a_saved_layout_keeps_the_reading(zero, small):
    births, women = written(zero, small).encode(), WOMEN.encode()
    first = fertifit.read_table(births, exposure=women)
    again = fertifit.read_table(births, exposure=women, layout=first.layout)
    assert again.model_dump()["schedules"] == first.model_dump()["schedules"]


def test_an_empty_year_among_a_pivot_tables_zeros_is_missing():
    counts = TRUE * (np.array(YEARS) != 2003)[:, None]
    assert {year for year, _ in ends_in(written("", int, counts))} == set(YEARS) - {2003}
