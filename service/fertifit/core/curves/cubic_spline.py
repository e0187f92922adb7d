"""Cubic splines with three knots, held or estimated (Hoem et al. 1981; Kosmas 2005, section 9.2).

    f(x) = a0 + a1 u + a2 u² + a3 u³ + Σ b(j) max(x - knot(j), 0)³, u = x - 15

The parameters are the four a, the three b and the three knots. f is linear in the first seven, so
starts come from a grid of knots, and the solver steps in the knots and f's values at seven ages.
Ages x and parameters broadcast as `base` describes.
"""

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves.base import Curve, Evaluation, Nested, Parameter, Reparametrisation
from fertifit.core.curves.starts import from_grid
from fertifit.core.solver import DifferenceBound

# As in Kosmas 2005, section 9.2.
FIXED_KNOTS = (20.0, 24.0, 29.0)
# Knots that meet would need infinite coefficients. A year apart, by judgement: one row's width.
KNOTS_APART = (DifferenceBound(7, 8, 1), DifferenceBound(8, 9, 1))
FORMULA = "a0 + a1 u + a2 u² + a3 u³ + Σ b(k) max(x - knot(k), 0)³, where u = x - 15"
CITATION = "Hoem et al. 1981; Kosmas 2005, section 9.2"
COEFFICIENTS = (
    *(Parameter(f"a{power}", f"Coefficient of u^{power}") for power in range(4)),
    *(Parameter(f"b{knot}", f"Change in the cubic term at knot {knot}") for knot in (1, 2, 3)),
)
KNOTS = tuple(Parameter(f"knot{knot}", f"Age of knot {knot}", 12, 50) for knot in (1, 2, 3))


def rate(x: Array, *parameters: Array) -> Evaluation:
    """The spline and its derivatives."""
    u = x - 15
    beyond = [np.maximum(x - knot, 0) for knot in parameters[7:]]
    basis = [np.ones_like(u), u, u * u, u * u * u, *(years * years * years for years in beyond)]
    terms = [weight * column for weight, column in zip(parameters, basis, strict=False)]
    return sum(terms[1:], terms[0]), lambda: [
        *basis,
        *(-3 * b * years**2 for b, years in zip(parameters[4:7], beyond, strict=True)),
    ]


def _sample_ages(first: Array, second: Array, third: Array) -> list[Array]:
    """Seven ages at which the values determine a spline with these knots."""
    youngest, oldest = np.minimum(first - 2, 15.5), np.maximum(third + 2, 49.5)
    return [youngest, (youngest + first) / 2, first, second, third, (third + oldest) / 2, oldest]


CUBIC_SPLINE_FIXED = Curve(
    "cubic_spline_fixed",
    "Cubic spline with fixed knots",
    FORMULA,
    CITATION,
    (*COEFFICIENTS, *(k._replace(held_at=age) for k, age in zip(KNOTS, FIXED_KNOTS, strict=True))),
    rate,
    from_grid(rate, [None] * 7 + [[knot] for knot in FIXED_KNOTS], keep=1),
    difference_bounds=KNOTS_APART,
    can_be_negative=True,
)

CUBIC_SPLINE = Curve(
    "cubic_spline",
    "Cubic spline with free knots",
    FORMULA,
    CITATION,
    (*COEFFICIENTS, *KNOTS),
    rate,
    from_grid(
        rate,
        [None] * 7 + [np.arange(17.0, 46, 1.5)] * 3,
        keep=5,
        allowed=lambda *point: point[7] < point[8] < point[9],
    ),
    nested=(Nested(CUBIC_SPLINE_FIXED, lambda fits, _: fits),),
    reparametrisation=Reparametrisation.through_values(rate, 7, _sample_ages),
    difference_bounds=KNOTS_APART,
    can_be_negative=True,
)
