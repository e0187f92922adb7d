"""Every curve on offer. The routes, the catalogue and the conformance tests all read this."""

from difflib import get_close_matches

from fertifit.core.curves import (
    beta,
    coale_trussell,
    cubic_spline,
    empirical_prior,
    gamma,
    gompertz,
    hadwiger,
    penalised_splines,
    peristera_kostaki,
    polynomials,
    quadratic_spline,
    relational,
    skew_normal,
)
from fertifit.core.curves.base import Curve
from fertifit.core.errors import InputError

CURVES: dict[str, Curve] = {
    curve.name: curve
    for curve in (
        hadwiger.HADWIGER,
        hadwiger.HADWIGER_SHIFTED,
        gamma.GAMMA,
        beta.BETA,
        coale_trussell.COALE_TRUSSELL,
        quadratic_spline.QUADRATIC_SPLINE,
        peristera_kostaki.MODEL_1,
        peristera_kostaki.MODEL_2,
        peristera_kostaki.MODEL_2_ADJUSTED,
        hadwiger.HADWIGER_MIXTURE,
        beta.PEARSON_1,
        coale_trussell.COALE_TRUSSELL_ADJUSTED,
        gompertz.GOMPERTZ,
        gompertz.MAKEHAM,
        relational.RELATIONAL_GOMPERTZ,
        relational.RELATIONAL_LOGIT,
        polynomials.BRASS_POLYNOMIAL,
        polynomials.BRASS_REPRODUCING,
        polynomials.HOEM_POLYNOMIAL,
        cubic_spline.CUBIC_SPLINE,
        cubic_spline.CUBIC_SPLINE_FIXED,
        skew_normal.SKEW_NORMAL,
        skew_normal.FLEXIBLE_SKEW_NORMAL,
        penalised_splines.P_SPLINE,
        penalised_splines.TOPALS,
        empirical_prior.EMPIRICAL_PRIOR,
    )
}


def curve_named(name: str, pointer: str = "/model") -> Curve:
    if name in CURVES:
        return CURVES[name]
    guess = "".join(
        f" Did you mean `{near}`?" for near in get_close_matches(name.lower(), CURVES, 1)
    )
    raise InputError(f"There is no such model.{guess} Choose from: {', '.join(CURVES)}.", pointer)
