"""Errors and intervals, against the textbook formulas and against simulation."""

import numpy as np
import pytest
from scipy.optimize import approx_fprime

from fertifit.core.curves import CURVES
from fertifit.core.fitting import fit_points, fit_schedules, make_spec, replicated_parameters
from fertifit.core.fitting.methods import optimised
from fertifit.core.fitting.uncertainty import linearise
from fertifit.core.inference import Resampling
from fertifit.core.solver import Settings
from tests.calls import column, counted, fit, single_ages, values
from tests.samples import base, codes
from tests.support import coverage
from tests.support.plain_curves import hadwiger
from tests.support.simulated import draw, true_rates

AGES = np.arange(15.5, 50)
HUMP = true_rates("hadwiger", (1, 3.6, 29))
COUNTS = counted(HUMP, 2000)
RATES = single_ages(column(COUNTS, "births") / 2000)


@pytest.mark.parametrize("schedule", [COUNTS, RATES])
def test_the_sandwich(schedule):
    result = fit(schedule, "hadwiger")
    jacobian = approx_fprime(values(result), lambda p: hadwiger(AGES, *p))
    bread = np.linalg.pinv(jacobian)
    leverage = np.diag(jacobian @ bread)
    noise = (column(result, "residual") / (1 - leverage)) ** 2
    if schedule is COUNTS:
        noise = column(result, "fitted") / 2000
        assert column(result, "observed_variance") == pytest.approx(
            column(result, "observed") / 2000
        )
    covariance = (bread * noise) @ bread.T
    assert [entry["value"] for entry in result["covariance"]] == pytest.approx(
        covariance.ravel(), rel=1e-4
    )
    assert values(result, field="standard_error") == pytest.approx(
        np.diag(covariance) ** 0.5, rel=1e-4
    )
    assert column(result, "fitted_variance") == pytest.approx(
        np.diag(jacobian @ covariance @ jacobian.T), rel=1e-4
    )


def test_hoem_and_berge():
    """The sandwich matches the simulated variance, and chi-square beats least squares."""
    batch = draw(true_rates("hadwiger_shifted", (1.9, 2.4, 20, 7.5)), 30_000, 1500, counts=True)
    simulated = {}
    for estimator in ("least_squares", "minimum_chi_square"):
        fits = fit_schedules(make_spec(CURVES["hadwiger_shifted"], estimator), batch)
        for estimates in (fits.derived, fits.rows):
            sandwich = (estimates.standard_error**2).mean(axis=0)
            assert sandwich == pytest.approx(estimates.value.var(axis=0), rel=0.13)
        simulated[estimator] = fits.derived.value.var(axis=0)
        assert (fits.rows.value.var(axis=0) < batch.rates.var(axis=0))[3:].all()
    assert (simulated["least_squares"] > 1.05 * simulated["minimum_chi_square"]).all()


@pytest.mark.parametrize("counts", [True, False])
@pytest.mark.parametrize(
    ("model", "women", "replicates", "runs"),
    [
        ("hadwiger", 200, 200, 400),
        ("peristera_kostaki_1", 2000, 0, 1000),
        ("peristera_kostaki_2", 50_000, 0, 500),
    ],
)
def test_intervals_cover(model, women, replicates, runs, counts):
    found = coverage.measure(model, women, counts, runs, replicates=replicates)
    chance = 2 * np.sqrt(0.95 * 0.05 / runs)
    for share in (found.parameters, found.rates):
        assert 0.93 <= share <= 0.97
    for share in (found.tfr, found.mean_age):
        assert 0.93 - chance <= share <= 0.97 + chance


def test_intervals_allow_for_the_bias_of_minimum_chi_square():
    found = coverage.measure("hadwiger", 2000, True, 200, estimator="minimum_chi_square")
    assert min(found.parameters, found.tfr, found.rates) > 0.9


def test_the_bootstrap_is_on_by_default_and_seeded(client):
    def call(**options):
        return client.post("/fit", json={"schedule": COUNTS, "model": "hadwiger", **options}).json()

    assert call()["bootstrap"] == {"method": "poisson", "replicates": 200, "failed": 0, "seed": 0}
    assert call() == call()
    assert values(call(bootstrap={"seed": 1}), field="lower")[0] != values(call(), field="lower")[0]


@pytest.mark.parametrize("schedule", [COUNTS, RATES])
def test_bootstrap_and_sandwich_agree(schedule):
    result = fit(schedule, "hadwiger", 3000)
    for group in ("parameters", "derived_parameters", "indicators"):
        asymptotic = values(result, group, "standard_error")
        assert values(result, group, "bootstrap_standard_error") == pytest.approx(
            asymptotic, rel=0.06
        )


def test_replicates_are_real_refits_with_their_components_in_order():
    curve = CURVES["peristera_kostaki_2"]
    batch = draw(HUMP, 1000, 1, counts=True)
    points = fit_points(make_spec(curve, resampling=Resampling(200)), batch)
    with np.errstate(all="ignore"):
        linear = linearise(points)
        (drawn,) = replicated_parameters(points, points.spec.resampling)
    rates = np.random.default_rng(0).poisson(1000 * linear.fitted[0], (200, 35)) / 1000
    kept = np.isfinite(drawn).all(axis=1)
    assert kept.mean() > 0.9
    assert (drawn[kept, 1] <= drawn[kept, 4]).all()
    fitted, jacobian = curve.row_jacobian(batch.groups, drawn[kept])
    residuals = rates[kept] - fitted
    cosines = np.vecdot(jacobian, residuals[:, None]) / np.linalg.norm(jacobian, axis=2)
    inside = ~points.spec.constraints.on_bound(drawn[kept])
    assert np.abs(cosines / np.linalg.norm(residuals, axis=1)[:, None])[inside].max() < 0.02


def test_failed_replicates_are_counted(monkeypatch):
    monkeypatch.setattr(optimised, "REFIT", Settings(tolerance=1e-5, iterations=0))
    result = fit(COUNTS, "hadwiger", 100)
    assert 1 < result["bootstrap"]["failed"] < 100
    assert "bootstrap_failures" in codes(result)


@pytest.mark.parametrize("replicates", [0, 400])
def test_confidence_sets_the_width(replicates):
    narrow, wide = (
        fit(COUNTS, "hadwiger", replicates, confidence=c, errors="sampling") for c in (0.8, 0.99)
    )
    assert (column(wide, "upper") > column(narrow, "upper")).all()
    assert (column(wide, "lower") < column(narrow, "lower")).all()
    narrow, wide = (fit(COUNTS, "hadwiger", replicates, confidence=c) for c in (0.8, 0.99))
    assert (column(wide, "upper") > column(narrow, "upper")).all()


def test_misfit_is_reported_and_can_be_allowed_for():
    large = counted(true_rates("peristera_kostaki_2", (0.04, 20, 3, 0.11, 30, 7)), 400_000)
    plain, allowed = (fit(large, "hadwiger", 200, errors=e) for e in ("sampling", "misfit"))
    assert "curve_misfit" in codes(plain) & codes(allowed)
    for field in ("standard_error", "bootstrap_standard_error"):
        assert (values(allowed, field=field) > 10 * values(plain, field=field)).all()
    assert "curve_misfit" not in codes(fit(counted(HUMP, 400_000), "hadwiger"))


def test_doubtful_intervals_carry_a_warning():
    assert "few_degrees_of_freedom" in codes(fit(base(), "gamma"))
    assert "few_replicates" in codes(fit(COUNTS, "hadwiger", 10))
    for women, biased in ((200, True), (50_000, False)):
        result = fit(counted(HUMP, women), "hadwiger", estimator="minimum_chi_square")
        assert ("biased_by_small_counts" in codes(result)) == biased
