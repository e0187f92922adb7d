"""A survey's standard errors, and open age groups, in projections and cohorts."""

import numpy as np
import pytest

from fertifit.core.curves import HADWIGER
from fertifit.core.fitting import make_spec
from fertifit.core.projection import fit_each
from fertifit.data import Given
from fertifit_schemas.common import Schedule
from tests.projection.helpers import (
    MIDPOINTS,
    bell,
    column,
    complete,
    history,
    project,
    schedule,
    women,
)
from tests.samples import codes
from tests.support.plain_curves import hadwiger
from tests.support.surveys import surveyed

TRUTH = schedule(hadwiger(MIDPOINTS, 2.4, 3.0, 28.5), 5)["rows"]
TOTAL = 5 * column(TRUTH).sum()
SURVEY = [row | {"standard_error": (row["rate"] / 1000) ** 0.5} for row in TRUTH]
MARGIN = 1.96 * 5 * np.linalg.norm(column(SURVEY, "standard_error"))
WOMEN = women(width=5, at=lambda age: 1e6 - 1e4 * age)


def half_width(year, prefix="tfr_"):
    return (year[f"{prefix}upper"] - year[f"{prefix}lower"]) / 2


def share_of(rows, share, **fields):
    """The part of a survey that is of one birth order."""
    return [
        row
        | {"rate": share * row["rate"], "standard_error": share**0.5 * row["standard_error"]}
        | fields
        for row in rows
    ]


@pytest.mark.parametrize("counts", [{}, {"exposure": 1e6}])
def test_a_raw_base_has_the_errors_of_a_sum(counts):
    base = {"rows": [row | counts for row in SURVEY]}
    result = project(WOMEN, base=base, bootstrap={"replicates": 2000})
    (year,) = result["years"]
    assert result["intervals"]["covers"] == "base_error"
    assert half_width(year) == pytest.approx(MARGIN, rel=0.05)
    of_births = 1.96 * np.linalg.norm(column(SURVEY, "standard_error") * column(WOMEN, "women"))
    assert half_width(year, "") == pytest.approx(of_births, rel=0.05)


@pytest.mark.parametrize("model", [None, "hadwiger", "empirical_prior"])
def test_a_base_covers_the_population_under_a_design_effect(model):
    generator, hits = np.random.default_rng(1), []
    for seed in range(300):
        base = {"rows": surveyed(generator, TRUTH, 2000)}
        bootstrap = {"replicates": 200, "seed": seed}
        (year,) = project(WOMEN, base=base, model=model, bootstrap=bootstrap)["years"]
        hits.append(year["tfr_lower"] <= TOTAL <= year["tfr_upper"])
    assert 0.92 <= np.mean(hits) <= 0.98


def test_a_surveyed_year_of_a_history_is_not_known_exactly():
    (year,) = project(WOMEN, history=[{"year": 2030, "rows": SURVEY}])["years"]
    assert half_width(year) == pytest.approx(MARGIN, rel=0.01)


def test_a_history_of_surveys_covers_the_next_year():
    generator, hits = np.random.default_rng(2), []
    for _ in range(200):
        # A level that wanders by 2.5% a year, as a typical country's does.
        levels = np.exp(np.cumsum(generator.normal(0, 0.025, 6)))
        surveys = [
            {"year": year, "rows": surveyed(generator, share_of(SURVEY, level), 1000)}
            for year, level in zip(range(2025, 2030), levels, strict=False)
        ]
        (year,) = project(WOMEN, history=surveys)["years"]
        hits.append(year["tfr_lower"] <= levels[-1] * TOTAL <= year["tfr_upper"])
    assert 0.92 <= np.mean(hits) <= 0.98


@pytest.mark.parametrize("last", [{}, {"standard_error": None}])
def test_birth_orders_add_their_variances(last):
    parts = (share_of(SURVEY, 0.5), share_of(SURVEY, 0.3), share_of(SURVEY, 0.2, **last))
    orders = [{"year": 2030, "birth_order": i + 1, "rows": rows} for i, rows in enumerate(parts)]
    result = project(WOMEN, history=orders)
    assert half_width(result["years"][0]) == pytest.approx(MARGIN, rel=0.01)
    assert ("standard_errors_interpolated" in codes(result)) == bool(last)


def test_years_with_and_without_errors_are_each_fitted_by_their_own():
    rows = schedule(bell(), 5)["rows"]
    even, uneven = ([row | {"weight": 1} for row in rows] for _ in range(2))
    uneven = [row | {"standard_error": row["rate"] / 10} for row in uneven]
    schedules = [Given.of(Schedule(rows=given)).checked() for given in (uneven, even, uneven)]
    spec = make_spec(HADWIGER, "weighted_least_squares")
    alone = np.vstack([fit_each(spec, [one]) for one in schedules])
    assert fit_each(spec, schedules) == pytest.approx(alone, rel=1e-6)


def test_a_finished_cohort_has_the_error_of_its_survey():
    (cohort,) = complete(cohorts=[{"cohort": 1970, "rows": SURVEY}])["cohorts"]
    assert half_width(cohort, "") == pytest.approx(MARGIN, rel=1e-3)


def test_so_has_a_cohort_followed_through_surveys():
    surveys = [{"year": year, "rows": SURVEY} for year in range(1980, 2021, 5)]
    for rule in ({}, {"cohort_rule": "two_years"}):
        (cohort,) = complete(history=surveys, first_cohort=1968, last_cohort=1968, **rule)[
            "cohorts"
        ]
        assert half_width(cohort, "") == pytest.approx(MARGIN, rel=1e-3)


@pytest.mark.parametrize(("rows", "severity"), [(5, "warning"), (7, "note")])
def test_open_groups_stay_closed_and_say_so(rows, severity):
    closed = [given | {"rows": given["rows"][:rows]} for given in history(width=5)]
    opened = [given | {"open_last_group": True} for given in closed]
    mothers = [row for row in WOMEN if row["age"] < 15 + 5 * rows]
    for call, figures in (
        (lambda given: project(mothers, base=given[-1]), "years"),
        (lambda given: project(mothers, history=given), "years"),
        (lambda given: complete(history=given), "cohorts"),
    ):
        plain, result = call(closed), call(opened)
        assert result[figures] == plain[figures]
        added = [
            (w["code"], w["severity"]) for w in result["warnings"] if w not in plain["warnings"]
        ]
        assert added == [("open_groups_not_spread", severity)]
