import numpy as np

from tests.calls import fit
from tests.split.helpers import hadwiger
from tests.support.small_areas import schedule_of

AGES = np.arange(15.5, 50)
TRUTH = hadwiger(AGES)
# A hump in the early forties and heaping at 30, which no training schedule has.
ODD = TRUTH * (1 + 0.2 * (AGES == 30.5)) + 0.04 * np.exp(-(((AGES - 42) / 2) ** 2))


def areas(truth, women, count, seed=0, **options):
    births = np.random.default_rng(seed).poisson(women * truth, (count, truth.shape[-1]))
    return [schedule_of(row, np.full(len(row), women), **options) for row in births]


def fit_one(schedule, model="empirical_prior", **options):
    return fit(schedule, model, **options)
