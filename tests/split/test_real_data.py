import numpy as np

from scripts.learn_prior import country_of
from tests.calls import column
from tests.split.helpers import assert_sound, run
from tests.support.data import between, tidy
from tests.support.left_out import prior_without
from tests.support.scores import covered, rates_of, rmse
from tests.support.splitting import split_each


def test_a_country_left_out_of_training(real_data):
    british = [between(r) for k, r in tidy("national_rates").items() if country_of(k[0]) == "GBR"]
    truth = rates_of(british[::3])
    with prior_without("GBR"):
        rates, lower, upper = split_each(truth)
    assert rmse([rates - truth]) <= 0.0024
    assert 0.9 <= covered(truth, lower, upper).mean() <= 0.98


def test_the_most_extreme_schedules_of_the_world(real_data):
    schedules = list(tidy("world_five_year").values())
    rates = rates_of(schedules)
    shares = rates / rates.sum(axis=1, keepdims=True)
    ranked = np.argsort(np.hstack([rates, shares]), axis=0)
    for place in np.unique(ranked[[0, 1, 2, -3, -2, -1]]):
        result = run(schedules[place])
        assert_sound(schedules[place], result)
        assert column(result).max() < 1.5 * rates[place].max()
