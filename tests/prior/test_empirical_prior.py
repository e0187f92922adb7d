import numpy as np
import pytest
from hypothesis import assume, given, settings

from fertifit.core.errors import InputError
from fertifit.operations.evaluate import evaluate
from fertifit_schemas.evaluate import EvaluateRequest
from tests.calls import column
from tests.prior.helpers import AGES, ODD, TRUTH, areas, fit_one
from tests.samples import BASE_RATES, base, by_name, groups
from tests.split.helpers import any_groups
from tests.support.scores import covered, rmse
from tests.support.small_areas import PRIOR, fit_areas, schedule_of


@pytest.mark.parametrize("counts", [True, False])
def test_small_areas_come_nearer_the_truth_and_their_intervals_cover_it(counts):
    (fitted, lower, upper), _ = fit_areas(areas(TRUTH, 200, 60, counts=counts), **PRIOR)
    assert rmse([fitted - TRUTH]) < 0.45 * np.sqrt(TRUTH.mean() / 200)
    # From the mid-forties Hadwiger's curve is many times as high as any schedule of this timing.
    assert 0.9 <= covered(TRUTH, lower, upper)[:, AGES < 43].mean() <= 0.98


@pytest.mark.parametrize("women", [1e6, 1e13])
@pytest.mark.parametrize("truth", [ODD, np.full(35, 0.05), TRUTH[::-1]])
def test_with_much_data_it_follows_an_unusual_shape(truth, women):
    result = fit_one(schedule_of(truth * women, np.full(35, women)))
    assert result["converged"]
    assert column(result, "fitted") == pytest.approx(truth, abs=3e-4)


def test_smooth_rates_alone_are_followed_however_unusual():
    truth = TRUTH + 0.04 * np.exp(-(((AGES - 42) / 2.5) ** 2))
    result = fit_one(schedule_of(truth, np.ones(35), counts=False))
    assert column(result, "fitted") == pytest.approx(truth, abs=0.002)


def test_a_village_keeps_its_births_and_gets_wide_intervals():
    (village,) = areas(0.75 * TRUTH, 30, 1)
    result = fit_one(village, bootstrap={"replicates": 100})
    births = sum(row["births"] for row in village["rows"])
    assert 30 * column(result, "fitted").sum() == pytest.approx(births, rel=0.002)
    width = (
        by_name(result["indicators"], "upper")["tfr"]
        - by_name(result["indicators"], "lower")["tfr"]
    )
    assert width == pytest.approx(2 * 1.96 * np.sqrt(births) / 30, rel=0.3)


def test_the_level_of_rates_alone_does_not_change_the_shape():
    tiny = fit_one({"rows": groups([rate / 1000 for rate in BASE_RATES])})
    assert 1000 * column(tiny, "fitted") == pytest.approx(
        column(fit_one(base()), "fitted"), rel=1e-4
    )


@pytest.mark.parametrize("options", [{}, {"standard_schedule": base()}])
def test_the_parameters_alone_reproduce_the_fit(options):
    schedule = areas(TRUTH, 500, 1, age_definition="reached")[0]
    result = fit_one(schedule, **options)
    parameters = [{"name": p["name"], "value": p["value"]} for p in result["parameters"]]
    again = evaluate(EvaluateRequest(**PRIOR, parameters=parameters, age_definition="reached"))
    assert [row.rate for row in again.rows] == pytest.approx(column(result, "fitted"), abs=1e-12)


@pytest.mark.parametrize("counts", [True, False])
def test_a_result_does_not_depend_on_the_rest_of_the_batch(counts):
    batch = areas(TRUTH, 100, 18, counts=counts) + areas(ODD, 10**6, 2, counts=counts)
    together = fit_areas(batch, **PRIOR)[0]
    for place in (0, 17, 19):
        alone = fit_areas([batch[place]], **PRIOR)[0]
        assert together[:, place] == pytest.approx(alone[:, 0], rel=1e-9)


def test_a_centre_helps_a_small_area_and_yields_to_a_large_one():
    small, nation = areas(ODD, 100, 20), areas(ODD, 10**6, 1)[0]
    plain, centred = (fit_areas(small, **PRIOR, standard_schedule=s)[0][0] for s in (None, nation))
    assert rmse([centred - ODD]) < 0.6 * rmse([plain - ODD])
    large = fit_areas(areas(TRUTH, 10**5, 3), **PRIOR, standard_schedule=nation)[0][0]
    assert rmse([large - TRUTH]) < np.sqrt(TRUTH.mean() / 10**5)


def test_an_empty_centre_is_refused():
    with pytest.raises(InputError, match="standard") as caught:
        fit_one(base(), standard_schedule={"rows": groups((0,) * 7)})
    assert caught.value.pointers == ("/standard_schedule/rows",)


@settings(max_examples=60)
@given(rows=any_groups())
def test_any_schedule_gets_finite_rates_or_a_refusal_of_its_rows(rows):
    assume(len(rows) >= 4)
    try:
        fitted = column(fit_one({"rows": rows}), "fitted")
    except InputError as error:
        assume(not error.pointers[0].startswith("/schedule"))
        raise
    assert (np.isfinite(fitted) & (fitted >= 0)).all()
