from dataclasses import replace

import numpy as np
import pytest

import fertifit
from tests.smoothing.helpers import country, true_rates

TRUTH = true_rates(3)
SINGLES = country(TRUTH, (100, 1000, 20_000))
GROUPS = replace(
    SINGLES,
    **{
        n: getattr(SINGLES, n).reshape(*TRUTH.shape[:2], 7, 5).sum(axis=-1)
        for n in ("births", "women")
    },
    ages=tuple(range(15, 50, 5)),
    widths=(5,) * 7,
)


def smoothed(given, **options):
    result = fertifit.smooth(given.schedules, **options)
    columns = result.to_frame("rates")[["observed", "fitted", "lower", "upper"]]
    return result, columns.to_numpy(float).T.reshape(4, *TRUTH.shape[:2], -1)


def in_groups(rates):
    return rates.reshape(*rates.shape[:-1], 7, 5).mean(axis=-1)


def test_single_ages_keep_each_groups_rate_and_cover_the_truth():
    (plain, groups), (result, singles) = smoothed(GROUPS), smoothed(GROUPS, rate_width=1)
    observed, fitted, lower, upper = singles
    assert result.tfr == pytest.approx(plain.tfr)
    assert in_groups(fitted) == pytest.approx(groups[1])
    assert np.isnan(observed).all()
    assert np.abs(fitted - TRUTH)[2].max() < 0.005
    assert ((lower <= TRUTH) & (upper >= TRUTH)).mean() > 0.9


@pytest.mark.parametrize("keep", [False, True])
def test_a_group_is_the_mean_of_its_ages_with_a_narrower_interval(keep):
    (_, singles), (_, groups) = (
        smoothed(SINGLES, rate_width=width, keep_area_births=keep) for width in (None, 5)
    )
    assert groups[:2] == pytest.approx(in_groups(singles[:2]))
    (lower, upper), truth = groups[2:], in_groups(TRUTH)
    assert (upper - lower < in_groups(singles[3] - singles[2])).mean() > 0.95
    assert ((lower <= truth) & (upper >= truth)).mean() > 0.9


def test_the_width_that_was_sent_changes_nothing():
    assert (smoothed(GROUPS, rate_width=5)[1] == smoothed(GROUPS)[1]).all()
