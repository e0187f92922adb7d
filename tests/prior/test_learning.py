import json
from importlib.resources import files

import numpy as np
import pytest
from scipy.stats import multivariate_normal

from fertifit.core.prior import GaussianMixture, rates_at, store, update
from fertifit.core.prior.grid import AGES, kernel
from fertifit.core.prior.posterior import LEVEL_VARIANCE
from fertifit.core.schedule import AgeGroups
from scripts.learn_prior import country_of, learn_without
from tests.split.helpers import hadwiger
from tests.support.left_out import prior_without
from tests.support.small_areas import swedish_halves


def test_the_shipped_file_is_small_and_gives_credit():
    text = files("fertifit.core.prior").joinpath(store.FILE_NAME).read_text(encoding="utf-8")
    credit = " ".join(json.loads(text)["credit"])
    assert len(text) < 100_000
    assert "Human Fertility Database" in credit
    assert "United Nations" in credit


def test_the_kinds_are_weighed_as_normal_theory_says():
    """With many births, log rates are normal with variance 1 / births."""
    groups, inside = AgeGroups.single_ages(20, 39), slice(10, 30)
    means = np.log([hadwiger(AGES, c=c) for c in (28.45, 28.6)])
    spread = 0.01**2 * kernel(4)
    prior = GaussianMixture(np.array([0.3, 0.7]), means, np.array([spread, 2 * spread]))
    rates = rates_at(groups, np.log(hadwiger(AGES)))
    densities = [
        multivariate_normal(
            mean[inside], (c + LEVEL_VARIANCE)[inside, inside] + np.diag(1e-5 / rates)
        )
        for mean, c in zip(prior.means, prior.covariances, strict=True)
    ]
    expected = prior.weights * [density.pdf(np.log(rates)) for density in densities]
    belief = update(prior, groups, rates[None], np.full((1, 20), 1e5))
    assert belief.weights[0] == pytest.approx(expected / expected.sum(), abs=0.005)


def test_the_parts_of_a_country_count_as_that_country():
    assert {country_of(name) for name in ("DEUTE", "DEUTW", "DEUTNP")} == {"DEU"}
    assert {country_of(name) for name in ("GBR_NIR", "GBRTENW", "United Kingdom")} == {"GBR"}


def test_the_script_rebuilds_the_shipped_figures(real_data):
    rebuilt, shipped = learn_without(), store.learned_shapes()
    assert rebuilt.weights == pytest.approx(shipped.weights, abs=2e-4)
    np.testing.assert_allclose(rebuilt.means, shipped.means, atol=1e-3)
    np.testing.assert_allclose(rebuilt.covariances, shipped.covariances, atol=2e-3)


def test_half_of_a_countys_births_predict_the_other_half(real_data):
    with prior_without("SWE"):
        errors = {name: found[0] for name, found in swedish_halves([1975, 2010]).items()}
    assert errors["empirical_prior"] < 0.8 * errors["raw rates"]
    assert errors["borrowing strength"] < errors["empirical_prior"]
