"""The fertility curves: one module a family. `base` says what a curve is; `registry` lists them."""

from fertifit.core.curves.base import (
    Columns,
    Curve,
    CurveOptions,
    Parameter,
    Penalty,
    applied,
    joined,
)
from fertifit.core.curves.beta import BETA, EXPONENT_SHIFT, PEARSON_1, from_mean_and_sd
from fertifit.core.curves.coale_trussell import natural_fertility
from fertifit.core.curves.empirical_prior import EMPIRICAL_PRIOR
from fertifit.core.curves.gamma import GAMMA
from fertifit.core.curves.given import LARGEST_PARAMETER, check_domain, parameters_from
from fertifit.core.curves.hadwiger import HADWIGER, HADWIGER_MIXTURE
from fertifit.core.curves.penalised_splines import P_SPLINE
from fertifit.core.curves.peristera_kostaki import MODEL_1, MODEL_2
from fertifit.core.curves.registry import CURVES, curve_named

__all__ = [
    "BETA",
    "CURVES",
    "EMPIRICAL_PRIOR",
    "EXPONENT_SHIFT",
    "GAMMA",
    "HADWIGER",
    "HADWIGER_MIXTURE",
    "LARGEST_PARAMETER",
    "MODEL_1",
    "MODEL_2",
    "PEARSON_1",
    "P_SPLINE",
    "Columns",
    "Curve",
    "CurveOptions",
    "Parameter",
    "Penalty",
    "applied",
    "check_domain",
    "curve_named",
    "from_mean_and_sd",
    "joined",
    "natural_fertility",
    "parameters_from",
]
