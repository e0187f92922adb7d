"""From a plan and a stack of schedules to fits, with their uncertainty and doubts."""

from fertifit.core.fitting.checks import collect, negative_rates, undefined_figures
from fertifit.core.fitting.diagnostics import diagnose, dissimilarity
from fertifit.core.fitting.extra_indicators import ByAge, ExtraIndicators
from fertifit.core.fitting.fit import failure, fit_schedules
from fertifit.core.fitting.humps import SINGLE_HUMPS, find_humps
from fertifit.core.fitting.indicators import (
    components,
    curve_indicators,
    derived_parameters,
    indicator_names,
    observed_indicators,
)
from fertifit.core.fitting.local import linearised
from fertifit.core.fitting.point import PointFits, fit_points
from fertifit.core.fitting.result import Estimates, Fits
from fertifit.core.fitting.sandwich import EXACTLY_FITTED, pseudo_inverse
from fertifit.core.fitting.search import Search, Searches, minimise
from fertifit.core.fitting.spec import FitSpec, Resampling, check_fittable, make_spec

__all__ = [
    "EXACTLY_FITTED",
    "SINGLE_HUMPS",
    "ByAge",
    "Estimates",
    "ExtraIndicators",
    "FitSpec",
    "Fits",
    "PointFits",
    "Resampling",
    "Search",
    "Searches",
    "check_fittable",
    "collect",
    "components",
    "curve_indicators",
    "derived_parameters",
    "diagnose",
    "dissimilarity",
    "failure",
    "find_humps",
    "fit_points",
    "fit_schedules",
    "indicator_names",
    "linearised",
    "make_spec",
    "minimise",
    "negative_rates",
    "observed_indicators",
    "pseudo_inverse",
    "undefined_figures",
]
