"""Samples of the benchmarks, on countries that had no part in the tuning."""

import numpy as np
import pytest

from tests.projection.helpers import column, project, women
from tests.support import canada_births, cohorts, projections
from tests.support.projection_countries import national, other_five_years, world

pytestmark = pytest.mark.usefixtures("real_data")
SINCE = range(2008, 2014)


@pytest.mark.parametrize("year", canada_births.PUBLISHED)
def test_mitra_and_romaniuks_table_6(year):
    assert canada_births.ratios(year) == pytest.approx([1] * 5, abs=0.02)


def test_ten_years_ahead_beats_a_frozen_schedule():
    found = projections.pooled(projections.trials(national(tuned=False), [10], step=5))
    ours, frozen, *_ = projections.mean(found, "dissimilarities")
    assert ours <= 0.55 * frozen
    ours, frozen, *_ = projections.mean(found, "births_errors")
    assert ours <= frozen
    assert 0.9 <= projections.mean(found, "births_covered") <= 0.98


def test_the_level_is_no_worse_than_frozen_in_any_period():
    countries = world(tuned=False)
    found = projections.pooled(projections.trials(countries, [10], step=12, years_sent=15))
    # Few of these start from under 1.5 since 2008, so that period takes all its origins.
    low = {c: s for c, s in countries.items() if 5 * min(column(s[y]).sum() for y in SINCE) < 1.5}
    found_low = projections.pooled(projections.trials(low, [10], first_origin=SINCE[0]))
    for period, is_in in projections.PERIODS.items():
        chosen = list(filter(is_in, found_low if "under 1.5" in period else found))
        ours, frozen, *_ = projections.mean(chosen, "tfr_errors")
        assert ours <= frozen, period
    assert projections.mean(found, "tfr_covered") >= 0.9


def test_under_one_and_a_half_no_decade_is_much_worse_than_frozen():
    found = projections.pooled(projections.trials(national(tuned=False), [10], step=3))
    decades = projections.low_by_decade(found, least=5)
    assert len(decades) == 3
    assert max(map(projections.against_frozen, decades.values())) <= 1.05


def test_from_high_fertility_the_upper_end_is_near_the_last_total_and_holds():
    found = projections.pooled(projections.trials(other_five_years(), [20], step=2))
    high = [trial for trial in found if trial.level > 4.5]
    assert projections.upper_end(high) < 1.15
    assert projections.mean(high, "tfr_covered") >= 0.9


@pytest.mark.parametrize("width", [1, 5])
def test_with_the_total_known_next_years_births_are_covered(width):
    assert projections.covered_given_the_total(1, 5, width, step=3)[0] >= 0.9


def test_the_default_completes_cohorts_best():
    cases = list(cohorts.period_cases(30))[::15]
    errors = [cohorts.score(cases, method=method)[0] for method in cohorts.METHODS]
    assert np.argmin(errors) == 0


def test_fifty_years_stay_plausible_from_calm_and_from_crisis():
    for series in national(tuned=False).values():
        for origin in (1992, max(series)):
            past = [{"year": y, "rows": series[y]} for y in series if origin - 20 < y <= origin]
            (year,) = project(women((origin + 50,), 12, 55), history=past)["years"]
            assert 0.6 < year["tfr"] < 2.5
            assert 22 < year["mean_age"] < 35
            assert 15 < year["variance"] < 50
            assert column(year["rates"])[-6:].sum() < 0.005
