import numpy as np
import pytest

from fertifit.operations.fit_batch import fit_batch
from fertifit_schemas.fit import FitBatchRequest
from tests.prior.helpers import AGES, ODD, TRUTH, areas
from tests.samples import base, groups
from tests.split.helpers import hadwiger
from tests.support.scores import covered, rmse
from tests.support.small_areas import PRIOR, fit_areas

BORROW = PRIOR | {"borrow_strength": True}


@pytest.mark.parametrize("counts", [True, False])
def test_areas_that_are_alike_learn_their_shape_from_each_other(counts):
    batch = areas(ODD, 150, 40, counts=counts)
    alone = fit_areas(batch, **PRIOR)[0][0]
    fitted, lower, upper = fit_areas(batch, **BORROW)[0]
    assert rmse([fitted - ODD]) < 0.6 * rmse([alone - ODD])
    assert covered(ODD, lower, upper).mean() > 0.9


def test_areas_that_differ_stay_apart():
    truth = hadwiger(AGES, c=np.linspace(24, 33, 30)[:, None])
    batch = areas(truth, 300, 30)
    fitted, lower, upper = fit_areas(batch, **BORROW)[0]
    assert rmse([fitted - truth]) < rmse([fit_areas(batch, **PRIOR)[0][0] - truth])
    assert covered(truth, lower, upper).mean() > 0.9


def test_an_area_does_not_borrow_from_itself():
    """Beside an area with one birth, there is next to nothing to learn."""
    batch = [*areas(TRUTH, 200, 1), {"rows": [r | {"exposure": 1} for r in groups()]}]
    results = [
        fit_batch(FitBatchRequest(schedules=batch, bootstrap={"replicates": 0}, **options)).results
        for options in (PRIOR, BORROW)
    ]
    alone, pooled = (np.mean([r.upper - r.lower for r in found[0].fit.rows]) for found in results)
    assert pooled > 0.95 * alone


def test_the_order_of_the_batch_does_not_matter():
    batch = areas(TRUTH, 200, 6)
    forth, back = (fit_areas(order, **BORROW)[0][0] for order in (batch, batch[::-1]))
    assert forth == pytest.approx(back[::-1], rel=1e-9)


def test_a_batch_of_any_layouts_with_faulty_and_repeated_schedules():
    empty, short = {"rows": groups((0,) * 7)}, {"rows": groups()[1:4]}
    batch = [base(), base(), empty, *areas(TRUTH, 1e12, 1), short, *areas(ODD, 20, 2)]
    request = FitBatchRequest(
        schedules=batch, standard_schedule=base(), bootstrap={"replicates": 0}, **BORROW
    )
    results = fit_batch(request).results
    assert [item.fit is None for item in results] == [False, False, True, False, True, False, False]
    assert results[0] == results[1]
    assert [row.fitted for row in results[3].fit.rows] == pytest.approx(TRUTH, abs=1e-5)
