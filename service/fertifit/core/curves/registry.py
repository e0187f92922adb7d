"""Every curve on offer. The routes, the catalogue and the conformance tests all read this."""

from collections.abc import Sequence
from difflib import get_close_matches

from fertifit.core.curves.base import Curve
from fertifit.core.curves.beta import BETA, PEARSON_1
from fertifit.core.curves.coale_trussell import COALE_TRUSSELL, COALE_TRUSSELL_ADJUSTED
from fertifit.core.curves.cubic_spline import CUBIC_SPLINE, CUBIC_SPLINE_FIXED
from fertifit.core.curves.empirical_prior import EMPIRICAL_PRIOR
from fertifit.core.curves.gamma import GAMMA
from fertifit.core.curves.gompertz import GOMPERTZ, MAKEHAM
from fertifit.core.curves.hadwiger import HADWIGER, HADWIGER_MIXTURE, HADWIGER_SHIFTED
from fertifit.core.curves.penalised_splines import P_SPLINE, TOPALS
from fertifit.core.curves.peristera_kostaki import MODEL_1, MODEL_2, MODEL_2_ADJUSTED
from fertifit.core.curves.polynomials import BRASS_POLYNOMIAL, BRASS_REPRODUCING, HOEM_POLYNOMIAL
from fertifit.core.curves.quadratic_spline import QUADRATIC_SPLINE
from fertifit.core.curves.relational import RELATIONAL_GOMPERTZ, RELATIONAL_LOGIT
from fertifit.core.curves.skew_normal import FLEXIBLE_SKEW_NORMAL, SKEW_NORMAL
from fertifit.core.errors import InputError

CURVES: dict[str, Curve] = {
    curve.name: curve
    for curve in (
        HADWIGER,
        HADWIGER_SHIFTED,
        GAMMA,
        BETA,
        COALE_TRUSSELL,
        QUADRATIC_SPLINE,
        MODEL_1,
        MODEL_2,
        MODEL_2_ADJUSTED,
        HADWIGER_MIXTURE,
        PEARSON_1,
        COALE_TRUSSELL_ADJUSTED,
        GOMPERTZ,
        MAKEHAM,
        RELATIONAL_GOMPERTZ,
        RELATIONAL_LOGIT,
        BRASS_POLYNOMIAL,
        BRASS_REPRODUCING,
        HOEM_POLYNOMIAL,
        CUBIC_SPLINE,
        CUBIC_SPLINE_FIXED,
        SKEW_NORMAL,
        FLEXIBLE_SKEW_NORMAL,
        P_SPLINE,
        TOPALS,
        EMPIRICAL_PRIOR,
    )
}


def curve_named(name: str, pointer: str = "/model", also: Sequence[str] = ()) -> Curve:
    """The curve of that name, or an InputError at `pointer` that suggests the nearest name."""
    if name in CURVES:
        return CURVES[name]
    names = [*CURVES, *also]
    guess = "".join(
        f" Did you mean `{near}`?" for near in get_close_matches(name.lower(), names, 1)
    )
    raise InputError(f"There is no such model.{guess} Choose from: {', '.join(names)}.", pointer)
