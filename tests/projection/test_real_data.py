"""Samples of the benchmarks, on countries that had no part in the tuning."""

import numpy as np
import pytest

from tests.projection.helpers import column, project, women
from tests.support import canada_births, cohorts, projections
from tests.support.projection_countries import national

pytestmark = pytest.mark.usefixtures("real_data")


@pytest.mark.parametrize("year", canada_births.PUBLISHED)
def test_mitra_and_romaniuks_table_6(year):
    assert canada_births.ratios(year) == pytest.approx([1] * 5, abs=0.02)


def test_ten_years_ahead_beats_a_frozen_schedule():
    results = projections.pooled(projections.trials(national(tuned=False), 10, step=5))
    _, _, pattern, _, _, births, covered, _ = projections.figures(results)
    assert pattern <= 0.65
    assert births <= 1
    assert 0.88 <= covered <= 0.98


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
