"""A call that provokes each notice of a schedule's rows, a fit, an evaluation and a comparison."""

from unittest.mock import patch

import numpy as np

import fertifit
from fertifit.core.fitting import search
from fertifit.core.fitting.methods import optimised
from fertifit.core.notices import Code
from fertifit.core.solver import Settings
from tests.calls import counted, single_ages
from tests.samples import BASE_RATES, base, groups
from tests.support.simulated import true_rates

AGES = np.arange(15.5, 50)
ONE_HUMP = true_rates("hadwiger", (1.0, 3.6, 29.0))
TWO_HUMPS = true_rates("peristera_kostaki_2", (0.09, 20.5, 3.0, 0.13, 32.0, 5.5))
LATE = true_rates("peristera_kostaki_1", (0.11, 32.0, 10.0, 6.0))
MARRIED = true_rates("coale_trussell", (1.8, 16.0, 1.0, 1.5))
TOWN = counted(ONE_HUMP, 2000)
SURVEY = {"rows": [row | {"standard_error": 0.005} for row in groups()]}


def fit(schedule, model="hadwiger", replicates=0, **options):
    bootstrap = {"replicates": replicates}
    return fertifit.fit(schedule=schedule, model=model, bootstrap=bootstrap, **options).warnings


def with_row(schedule, place, **fields):
    rows = list(schedule["rows"])
    rows[place] = rows[place] | fields
    return {"rows": rows}


def weighted():
    return {"rows": [row | {"weight": 1.0} for row in groups()]}


def stopped_early():
    one_step, none = Settings(iterations=1), Settings(iterations=0)
    with patch.multiple(search, Settings=lambda: one_step, CUSP=none):
        return fit(single_ages(TWO_HUMPS), "gamma")


def refits_stopped_early():
    with patch.object(optimised, "REFIT", Settings(tolerance=1e-12, iterations=1)):
        return fit(TOWN, replicates=100)


def evaluated_smoother():
    fitted = fertifit.fit(schedule=TOWN, model="topals", bootstrap={"replicates": 0})
    values = [{"name": p.name, "value": p.value} for p in fitted.parameters]
    return fertifit.evaluate(model="topals", parameters=values, schedule=TOWN).warnings


def compare(schedule, *models):
    return fertifit.compare(schedule=schedule, models=list(models)).warnings


def bounded(name, **bounds):
    return [{"name": name, **bounds}]


TWIN_PEAKS = 0.1 * (np.exp(-(((AGES - 21.5) / 2) ** 2)) + np.exp(-(((AGES - 41.5) / 2) ** 2)))

CASES = {
    Code.ROWS_LEFT_OUT: lambda: fit(with_row(base(), 6, rate=None)),
    Code.EXPOSURE_INTERPOLATED: lambda: fit(with_row(TOWN, 34, births=0, rate=0, exposure=None)),
    Code.RATES_LOOK_LIKE_SHARES: lambda: fit(single_ages(ONE_HUMP / ONE_HUMP.sum())),
    Code.IMPLAUSIBLE_LEVEL: lambda: fit(single_ages(6 * ONE_HUMP)),
    Code.RATES_END_IN_ZEROS: lambda: fit(single_ages(ONE_HUMP * (AGES < 33))),
    Code.WIDTHS_MISSING: lambda: fit({"rows": [row | {"width": 1} for row in groups()]}),
    Code.GAP_IN_AGES: lambda: fit({"rows": groups()[:2] + groups()[3:]}),
    Code.SURVEY_ERRORS: lambda: fit(SURVEY),
    Code.STANDARD_ERRORS_INTERPOLATED: lambda: fit(with_row(SURVEY, 3, standard_error=None)),
    Code.CURVE_MISFIT: lambda: fit(counted(TWO_HUMPS, 2000)),
    Code.MODEL_CHOSEN: lambda: fit(base(), None),
    Code.WEIGHTS_IGNORED: lambda: fit(weighted()),
    Code.NOT_CONVERGED: stopped_early,
    Code.NOT_MATCHED: lambda: fit(TOWN, estimator="moments", parameters=bounded("c", upper=25)),
    Code.COMPONENTS_NOT_IDENTIFIED: lambda: fit(TOWN, "peristera_kostaki_2"),
    Code.PARAMETERS_NOT_IDENTIFIED: lambda: fit(single_ages(ONE_HUMP[:12]), "cubic_spline_fixed"),
    Code.NEGATIVE_RATES: lambda: fit(single_ages(TWIN_PEAKS), "cubic_spline_fixed"),
    Code.PARAMETER_AT_BOUND: lambda: fit(single_ages(LATE), "gamma"),
    Code.PARAMETER_NEAR_BOUND: lambda: fit(TOWN, parameters=bounded("b", lower=3.55)),
    Code.RIVAL_OPTIMUM: lambda: fit(counted(MARRIED, 200, seed=0), "coale_trussell"),
    Code.CURVE_BEYOND_DATA_NOT_DETERMINED: lambda: fit(single_ages(ONE_HUMP[:16])),
    Code.FEW_BIRTHS: lambda: fit(counted(ONE_HUMP, 30)),
    Code.FEW_DEGREES_OF_FREEDOM: lambda: fit(base()),
    Code.NOISE_NOT_DETERMINED: lambda: fit(base(), "empirical_prior"),
    Code.BIASED_BY_SMALL_COUNTS: lambda: fit(
        counted(ONE_HUMP, 200), estimator="minimum_chi_square"
    ),
    Code.MODE_FROM_NOISY_RATES: lambda: fit(base(), "pearson_1", estimator="mode_and_peak"),
    Code.BOOTSTRAP_FAILURES: refits_stopped_early,
    Code.FEW_REPLICATES: lambda: fit(TOWN, replicates=10),
    Code.NOT_COMPUTABLE: lambda: fit(single_ages(ONE_HUMP[:8])),
    Code.DIAGNOSTICS_UNDEFINED: lambda: fit(base(), "hadwiger_mixture"),
    Code.PARAMETERS_NOT_COUNTED: evaluated_smoother,
    Code.SCHEDULES_FAILED: lambda: (
        fertifit.fit_batch(schedules=[base(), {"rows": []}], model="hadwiger").warnings
    ),
    Code.CRITERION_REPLACED: lambda: compare({"rows": groups(BASE_RATES[:4])}, "hadwiger"),
    Code.NO_SOUND_FIT: lambda: compare(TOWN, "peristera_kostaki_2"),
}
