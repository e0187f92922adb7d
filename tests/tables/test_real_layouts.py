"""Offices' own files in hard layouts, against the check values that come with them."""

import pytest

from tests.support.reader import read_table
from tests.tables.reading import codes, refusal

UN_DATA = "un_world_fertility_data_2012.xls"
# File, schedules, how the label starts, year, ages, rows, and total fertility or births.
CHECKS = [
    ("un_wpp2017_asfr.csv", 3133, "WORLD, 1950-1955", None, (15, 49), 7, 4.9555),
    # Of its 1,073 rows, 22 give total fertility alone.
    (UN_DATA, 1073 - 22, "Afghanistan", 1973, (15, 49), 7, 8.21),
    ("abs_state_fertility.csv", 9, "Australia,", 2017, (15, 49), 7, 1.7485),
    ("ons_2014_table_2a.csv", 77, "2014", 2014, (15, 49), 6, 695_233),
    ("nchs_table_brth.xlsx", 359, "All races", 1950, (20, 24), 1, 5 * 0.1966),
]


@pytest.mark.parametrize("check", CHECKS, ids=lambda check: check[0])
def test_check_value(real_data, check):
    name, count, label, year, (first, last), groups, total = check
    answer = read_table((real_data / "published" / name).read_bytes())
    assert len(answer.schedules) == count
    (schedule,) = (
        s for s in answer.schedules if s.label.startswith(label) and year in (None, s.year)
    )
    rows = [row for row in schedule.rows if first <= row.age <= last]
    figures = [row.births if row.rate is None else row.rate * row.width for row in rows]
    assert (len(rows), sum(figures)) == (groups, pytest.approx(total, rel=1e-9))
    assert not codes(answer) & {"figures_left_out", "implausible_ages", "schedule_not_usable"}


def test_options_that_lose_most_schedules_are_refused(real_data):
    content = (real_data / "published" / UN_DATA).read_bytes()
    error = refusal(content, sheet="1", age_column="Note on age", key_columns=["Country", "4"])
    assert "Most of the table" in error.detail
