"""The women of the years between two counts."""

import numpy as np
import pytest

from fertifit.core.errors import InputError
from fertifit.core.projection import Ageing
from fertifit.core.projection.women.cohorts import by_single_age
from fertifit.core.schedule import AgeGroups
from tests.projection.helpers import count, in_every_year, women


def closed(years, width=1):
    """A population without deaths or migration, whose cohorts differ in size."""
    return [
        row for y in years for row in women([y], 0, 59, width, lambda a, y=y: count(a - y + 2050))
    ]


@pytest.mark.parametrize("width", [1, 5])
@pytest.mark.parametrize(
    ("date", "first", "last"),
    [("mid_year", 2025, 2035), ("january_1", 2025, 2034), ("december_31", 2026, 2035)],
)
def test_the_years_are_consecutive(date, first, last, width):
    filled = in_every_year(closed([2025, 2030, 2035], width), date)
    assert filled.years.tolist() == list(range(first, last + 1))
    assert "2026-2029" in filled.notices[0].message
    assert {groups.widths[0] for groups in filled.groupings} == {width}


@pytest.mark.parametrize("date", ["mid_year", "january_1", "december_31"])
def test_a_closed_population_is_recovered(date):
    filled = in_every_year(closed([2025, 2030, 2037]), date)
    yearly = in_every_year(closed(range(2025, 2038)), date)
    assert filled.exposure[:, :60] == pytest.approx(yearly.exposure[:, :60])
    assert all(notice.code.text != "women_interpolated" for notice in yearly.notices)


def test_the_last_count_is_then_aged():
    filled = in_every_year(closed([2025, 2030]), ageing=Ageing(2033, (), 1.05))
    assert filled.years.tolist() == list(range(2025, 2034))


def test_counts_with_no_cohort_in_common_are_joined_at_the_same_age():
    filled = in_every_year(women([2000], at=lambda _: 100) + women([2100], at=lambda _: 200))
    assert filled.exposure[50, 15:50] == pytest.approx(150)
    with pytest.raises(InputError, match="Check each `year`"):
        in_every_year(women([25, 2030]))


@pytest.mark.parametrize("seed", range(20))
def test_groups_keep_their_women_at_single_ages(seed):
    generator = np.random.default_rng(seed)
    widths = generator.integers(1, 11, generator.integers(1, 12))
    groups = AgeGroups(tuple((widths.cumsum() - widths).tolist()), tuple(widths.tolist()))
    means = generator.lognormal(5, 3, len(widths)) * (generator.random(len(widths)) > 0.2)
    singles = by_single_age(groups, means)[groups.single_years]
    assert (singles >= 0).all()
    assert groups.row_means(singles) == pytest.approx(means)
