"""From a specification and a batch of schedules to fits, with their uncertainty and notices.

`make_spec` checks what a caller asks for, and `fit_schedules` carries it out.
"""

from fertifit.core.fitting.checks import stops_short
from fertifit.core.fitting.diagnostics import dissimilarity
from fertifit.core.fitting.evaluation import evaluate_curve
from fertifit.core.fitting.extra_indicators import ByAge, ExtraIndicators
from fertifit.core.fitting.fit import failure, fit_points, fit_schedules
from fertifit.core.fitting.humps import LATEST_EARLY_MODE, LEAST_SHARE, SINGLE_HUMPS, find_humps
from fertifit.core.fitting.indicators import indicator_names
from fertifit.core.fitting.methods import FEWEST_ROWS, PointFits, method_for
from fertifit.core.fitting.result import Fits
from fertifit.core.fitting.search import Search, Searches, minimise
from fertifit.core.fitting.spec import FitSpec
from fertifit.core.fitting.uncertainty import replicated_parameters
from fertifit.core.fitting.validation import check_fittable, make_spec, schedule_notices

__all__ = [
    "FEWEST_ROWS",
    "LATEST_EARLY_MODE",
    "LEAST_SHARE",
    "SINGLE_HUMPS",
    "ByAge",
    "ExtraIndicators",
    "FitSpec",
    "Fits",
    "PointFits",
    "Search",
    "Searches",
    "check_fittable",
    "dissimilarity",
    "evaluate_curve",
    "failure",
    "find_humps",
    "fit_points",
    "fit_schedules",
    "indicator_names",
    "make_spec",
    "method_for",
    "minimise",
    "replicated_parameters",
    "schedule_notices",
    "stops_short",
]
