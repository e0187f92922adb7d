"""Indicators, diagnostics and components, against hand calculation."""

import numpy as np
import pytest
from scipy import stats

from tests.calls import column, counted, fit, single_ages
from tests.samples import BASE_RATES, base, by_name, codes
from tests.support.plain_curves import hadwiger
from tests.support.simulated import true_rates

AGES = np.arange(15.5, 50)
HUMP = true_rates("peristera_kostaki_1", (0.13, 28.3, 7, 9))


def test_indicators():
    result = fit(counted(HUMP, 5000), "peristera_kostaki_1")
    for field, rates in (
        ("value", column(result, "fitted")),
        ("observed", column(result, "observed")),
    ):
        found, mean = by_name(result["indicators"], field), np.average(AGES, weights=rates)
        assert found["tfr"] == pytest.approx(rates.sum())
        assert found["mean_age"] == pytest.approx(mean)
        assert found["variance"] == pytest.approx(np.average((AGES - mean) ** 2, weights=rates))
    assert (found["modal_age"], found["modal_rate"]) == (AGES[rates.argmax()], rates.max())
    (c1, mu, *_), (_, _, mode, peak, _) = result["parameters"], result["indicators"]
    for field in ("value", "standard_error"):
        assert (mode[field], peak[field]) == pytest.approx((mu[field], c1[field]), rel=3e-3)
    assert mode["value"] == pytest.approx(mu["value"], abs=1e-3)


@pytest.mark.parametrize("estimator", ["least_squares", "poisson"])
def test_diagnostics(estimator):
    result = fit(counted(HUMP, 20_000), "peristera_kostaki_1", estimator=estimator)
    y, g = column(result, "observed"), column(result, "fitted")
    births, expected = (20_000 * y).round(), 20_000 * g
    sse, chi_square = ((y - g) ** 2).sum(), ((births - expected) ** 2 / expected).sum()
    r_squared, likelihood = 1 - sse / (35 * y.var()), stats.poisson.logpmf(births, expected).sum()
    misfit = -2 * likelihood if estimator == "poisson" else 35 * np.log(sse / 35)
    wanted = {
        "sse": sse,
        "rmse": np.sqrt(sse / 35),
        "r_squared": r_squared,
        "adjusted_r_squared": 1 - (1 - r_squared) * 34 / 31,
        "dissimilarity": np.maximum(100 * y / y.sum() - 100 * g / g.sum(), 0).sum(),
        "aic": misfit + 8,
        "aicc": misfit + 8 + 40 / 30,
        "bic": misfit + 4 * np.log(35),
        "chi_square": chi_square,
        "p_value": stats.chi2.sf(chi_square, 31),
        "deviance": 2 * (stats.poisson.logpmf(births, births).sum() - likelihood),
        "dispersion": chi_square / 31,
    }
    assert {name: result["diagnostics"][name] for name in wanted} == pytest.approx(wanted)
    assert column(result, "residual") == pytest.approx(y - g)
    assert not codes(result)


def test_components():
    early, late = hadwiger(AGES, 0.25, 5, 21.5), hadwiger(AGES, 0.75, 5, 32)
    result = fit(single_ages(early + late), "hadwiger_mixture")
    assert result["identified"]
    for component, rates, centre in zip(
        result["components"], (early, late), (21.5, 32), strict=True
    ):
        assert column(component, "rate") == pytest.approx(rates, abs=1e-9)
        assert component["tfr"] == pytest.approx(rates.sum())
        assert component["share"] == pytest.approx(rates.sum() / (early + late).sum())
        assert component["mean_age"] == pytest.approx(np.average(AGES, weights=rates))
        assert component["modal_age"] == pytest.approx(
            centre * (np.hypot(1, 0.03) - 0.03), abs=1e-3
        )


def test_reproduction_rates():
    alive = np.linspace(0.99, 0.93, 7)
    survival = [{"age": 15 + 5 * i, "width": 5, "probability": p} for i, p in enumerate(alive)]
    result = fit(base(), "gamma", 50, reproduction={"share_of_girls": 0.488, "survival": survival})
    tfr, *_, gross, net = result["indicators"]
    assert (gross["name"], net["name"]) == ("gross_reproduction_rate", "net_reproduction_rate")
    for field in ("value", "observed", "standard_error", "upper"):
        assert gross[field] == pytest.approx(0.488 * tfr[field])
    assert net["value"] == pytest.approx(0.488 * 5 * column(result, "fitted") @ alive)
    assert net["observed"] == pytest.approx(0.488 * 5 * alive @ BASE_RATES)


def test_net_and_gross_error():
    women = np.linspace(1200, 800, 35)
    standard = [{"age": 15 + i, "women": count} for i, count in enumerate(women)]
    result = fit(base(), "gompertz", cumulative=True, standard_population=standard)
    fitted, observed = (
        column(result, f) * women.reshape(7, 5).sum(axis=1) for f in ("fitted", "observed")
    )
    assert result["diagnostics"]["net_error"] == pytest.approx(
        100 * (1 - observed.sum() / fitted.sum())
    )
    assert result["diagnostics"]["gross_error"] == pytest.approx(
        100 * np.abs(fitted - observed).sum() / fitted.sum()
    )


def test_a_rival_optimum():
    """Slow marriage with much control can mimic quick marriage with little."""
    truth = true_rates("coale_trussell", (1.8, 16, 1, 1.5))
    noisy = (fit(counted(truth, 2000, seed), "coale_trussell") for seed in range(20))
    result = next(result for result in noisy if "rival_optimum" in codes(result))
    quick = by_name(result["parameters"])["k"] < 2.5
    bound = {"name": "k", "lower" if quick else "upper": 2.5}
    other = fit(single_ages(column(result, "observed")), "coale_trussell", parameters=[bound])
    assert other["diagnostics"]["sse"] < 1.07 * result["diagnostics"]["sse"]
    assert not by_name(other["parameters"], "at_bound")["k"]
    assert "rival_optimum" not in codes(fit(counted(truth, 1e6), "coale_trussell"))
