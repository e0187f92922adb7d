"""What every curve must do. A curve is tested here as soon as it is in the registry."""

from functools import cache

import numpy as np
import pytest

from fertifit.core.curves import CURVES
from fertifit.core.estimators import estimators_for
from fertifit.core.fitting.parameter_choices import default_constraints
from fertifit.core.schedule import AgeGroups
from tests.calls import column, compare, counted, evaluate, fit, single_ages, values
from tests.samples import base, by_name
from tests.support.plain_curves import PLAIN
from tests.support.simulated import SINGLE_AGES, true_rates

every_curve = pytest.mark.parametrize("name", CURVES)
SMOOTHERS = [name for name, curve in CURVES.items() if curve.penalty or curve.prior]
ONE_HUMP = true_rates("beta", (1.8, 4.5, 8.0, 13.2, 56.0))
ABRUPT_START = true_rates("beta", (1.8, 2.3, 4.5, 16.2, 52.0))
TWO_HUMPS = true_rates("hadwiger_mixture", (1.0, 0.25, 5.0, 21.5, 5.0, 32.0))


def pattern(name):
    return TWO_HUMPS if CURVES[name].mixture else ONE_HUMP


@cache
def typical(name):
    """Realistic parameters, from the curve's own fit to a schedule that identifies them all."""
    fits = (fit(single_ages(rates), name) for rates in (pattern(name), ABRUPT_START))
    return values(next(result for result in fits if result["identified"]))


def groups_for(name):
    """Five-year groups, or narrower ones where there are too many parameters for seven rows."""
    free = (~default_constraints(CURVES[name]).held).sum()
    width = 5 if free < 6 else 3 if free < 10 else 2
    ages = tuple(range(15, 50, width))
    return AgeGroups(ages, (width,) * len(ages))


def schedule_on(groups, rates):
    rows = zip(groups.ages, groups.widths, rates.tolist(), strict=True)
    return {"rows": [{"age": age, "width": width, "rate": rate} for age, width, rate in rows]}


@every_curve
@pytest.mark.parametrize("seed", range(4))
def test_jacobian_matches_finite_differences(name, seed):
    curve, generator = CURVES[name], np.random.default_rng(seed)
    point = typical(name) * generator.uniform(0.92, 1.08, len(curve.names))
    ages = np.sort(generator.uniform(11, 55, 60))
    _, (jacobian,) = curve.with_jacobian(ages, point[None])
    steps = np.diag(1e-6 * np.maximum(np.abs(point), 1e-6 if curve.can_be_negative else 0.1))
    numeric = (curve.at(ages, point + steps) - curve.at(ages, point - steps)) / 2
    numeric /= steps.diagonal()[:, None]
    assert (np.abs(jacobian - numeric) <= 1e-5 * np.abs(numeric).max(axis=1, keepdims=True)).all()


@pytest.mark.parametrize("name", [name for name in CURVES if name not in SMOOTHERS])
@pytest.mark.parametrize("grouped", [False, True])
def test_recovers_known_parameters(name, grouped):
    groups = groups_for(name) if grouped else SINGLE_AGES
    truth = typical(name)
    rates = true_rates(name, truth, groups)
    # A schedule cannot hold the negative rates that some curves give in their tails.
    kept = np.flatnonzero(rates >= 0)
    result = fit(schedule_on(groups.select(kept), rates[kept]), name)
    assert result["converged"]
    assert values(result) == pytest.approx(truth, rel=1e-4)


@pytest.mark.parametrize("name", SMOOTHERS)
@pytest.mark.parametrize("width", [1, 5])
def test_a_smoother_recovers_a_known_curve(name, width):
    """A penalty pulls on the parameters, so it is the rates that must come back."""
    groups = AgeGroups(tuple(range(15, 50, width)), (width,) * (35 // width))
    truth = true_rates(name, typical(name))
    result = fit(schedule_on(groups, groups.row_means(truth)), name)
    yearly = column(evaluate(name, by_name(result["parameters"])), "rate")
    assert np.abs(yearly - truth).max() < (0.01 if width == 1 else 0.07) * truth.max()
    assert 2 < result["diagnostics"]["effective_parameters"] <= len(groups)


@every_curve
@pytest.mark.parametrize("age_definition", ["completed", "reached"])
def test_evaluate_reproduces_a_fit(name, age_definition):
    schedule = counted(pattern(name), 4000) | {"age_definition": age_definition}
    result = fit(schedule, name)
    again = evaluate(name, by_name(result["parameters"]), schedule=schedule)
    assert column(again, "rate") == pytest.approx(column(result, "fitted"), abs=1e-9)
    assert values(again, "indicators") == pytest.approx(values(result, "indicators"), abs=1e-9)
    assert again["diagnostics"]["sse"] == pytest.approx(result["diagnostics"]["sse"])


@pytest.mark.parametrize(
    ("name", "estimator"), [(name, e) for name in CURVES for e in estimators_for(CURVES[name])]
)
def test_works_with_every_estimator_listed_and_the_bootstrap(name, estimator):
    result = fit(counted(pattern(name), 100_000), name, 40, estimator=estimator)
    assert result["converged"]
    assert result["bootstrap"]["failed"] <= 4
    assert result["diagnostics"]["r_squared"] > 0.9
    tfr = result["indicators"][0]
    assert tfr["lower"] < tfr["value"] < tfr["upper"]
    assert tfr["bootstrap_standard_error"] == pytest.approx(tfr["standard_error"], rel=0.5)


@every_curve
def test_the_level_of_the_rates_does_not_change_the_shape(name):
    if CURVES[name].prior:
        return pytest.skip("a prior knows that rare births have other shapes")
    rates = column(fit(counted(pattern(name), 4000), "hadwiger"), "observed")
    whole, small = (column(fit(single_ages(rates * s), name), "fitted") for s in (1, 0.001))
    assert small * 1000 == pytest.approx(whole, abs=1e-5)


@pytest.mark.parametrize("name", [name for name in CURVES if CURVES[name].nested])
@pytest.mark.parametrize("seed", range(3))
def test_never_fits_worse_than_a_curve_nested_in_it(name, seed):
    schedule = counted(ONE_HUMP, 150, seed)
    for simpler, _ in CURVES[name].nested:
        if simpler.name in CURVES:
            own, other = (fit(schedule, n)["diagnostics"]["sse"] for n in (name, simpler.name))
            assert own <= other * (1 + 1e-9)


def test_compare_accounts_for_every_curve():
    result = compare(base())
    assert {entry["model"] for entry in result["ranking"] + result["skipped"]} == set(CURVES)


@pytest.mark.parametrize("name", PLAIN)
@pytest.mark.parametrize("seed", range(5))
def test_matches_an_independent_formula(name, seed):
    plain = PLAIN[name]
    point = np.random.default_rng(seed).uniform(*plain.start_range)
    ages = np.arange(10.25, 60, 0.5)
    assert CURVES[name].at(ages, point[None])[0] == pytest.approx(
        plain.rate(ages, *point), abs=1e-9
    )
