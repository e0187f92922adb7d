"""Polynomials that vanish at both ends of childbearing (Brass 1960; Hoem et al. 1981).

    f(x) = u (end - x)² (a0 + a1 u + a2 u² + a3 u³), u = x - start, and 0 outside start to end

Brass's curve holds the ends at 15 and 50 (Kosmas 2005, section 4.2), and Hoem's estimates them
(section 9.1). The reproducing form has a polynomial of lower degree in each five-year group. Its
parameters are the seven groups' rates, which it keeps, and it is linear in them. The grids of
starts were set by judgement; see `starts`. Ages x and parameters broadcast as `base` describes.
"""

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves.base import Curve, Evaluation, Nested, Parameter, Reparametrisation, peak
from fertifit.core.curves.starts import from_grid
from fertifit.core.solver import DifferenceBound

COEFFICIENTS = tuple(Parameter(f"a{power}", f"Coefficient of u^{power}") for power in range(4))
START = Parameter("start", "First age of childbearing", 0, 25)
END = Parameter("end", "Last age of childbearing", 35, 80)
FORMULA = "u (end - x)² (a0 + a1 u + a2 u² + a3 u³) between start and end, where u = x - start"


def rate(
    x: Array, a0: Array, a1: Array, a2: Array, a3: Array, start: Array, end: Array
) -> Evaluation:
    """The polynomial and its derivatives."""
    u, left = np.maximum(x - start, 0), np.maximum(end - x, 0)
    envelope = u * left**2
    cubic = a0 + u * (a1 + u * (a2 + u * a3))
    return envelope * cubic, lambda: [
        envelope,
        envelope * u,
        envelope * u**2,
        envelope * u**3,
        -((u > 0) * left**2 * (cubic + u * (a1 + u * (2 * a2 + 3 * a3 * u)))),
        2 * u * left * cubic,
    ]


def _terms(x: Array) -> Array:
    """u (35 - u)² times 1, u and u², on a last axis."""
    u = np.clip(x - 15, 0, 35)[..., None]
    return u * (35 - u) ** 2 * u ** np.arange(3)


def _local_polynomials() -> Array:
    """(group, term, group's rate): the polynomial of each five-year group, from all seven rates.

    The two youngest groups share a quadratic factor that reproduces the first three. Every later
    group averages the linear factors that reproduce it with one neighbour or the other.
    """
    means = _terms(np.arange(15.5, 50)).reshape(7, 5, 3).mean(axis=1)
    weights = np.zeros((7, 3, 7))
    weights[:2, :, :3] = np.linalg.inv(means[:3])
    for group in range(2, 7):
        pairs = [slice(first, first + 2) for first in (group - 1, group) if first < 6]
        for pair in pairs:
            weights[group, :2, pair] += np.linalg.inv(means[pair, :2]) / len(pairs)
    return weights


LOCAL_POLYNOMIALS = _local_polynomials()


def reproducing_rate(x: Array, *group_rates: Array) -> Evaluation:
    """The reproducing form and its derivatives by the seven groups' rates."""
    group = np.clip((x - 15) // 5, 0, 6).astype(int)
    basis = np.moveaxis((_terms(x)[..., None] * LOCAL_POLYNOMIALS[group]).sum(axis=-2), -1, 0)
    terms = [rate * column for rate, column in zip(group_rates, basis, strict=True)]
    return np.sum(terms, axis=0), lambda: list(basis)


BRASS_POLYNOMIAL = Curve(
    "brass_polynomial",
    "Brass's polynomial",
    FORMULA,
    "Brass 1960; Kosmas 2005, section 4.2",
    (*COEFFICIENTS, START._replace(held_at=15), END._replace(held_at=50)),
    rate,
    from_grid(rate, [None] * 4 + [[15], [50]], keep=1),
    difference_bounds=(DifferenceBound(4, 5, 1),),
    special_estimators=("moments",),
    can_be_negative=True,
)

BRASS_REPRODUCING = Curve(
    "brass_reproducing",
    "Brass's polynomials, reproducing five-year groups",
    "in each five-year group from 15 to 49, u (35 - u)² times the line (below 25, the parabola) "
    "that keeps the totals of the group and its neighbours, where u = x - 15",
    "Brass 1960; Kosmas 2005, section 4.2",
    tuple(peak(f"f{age}", f"Mean rate at ages {age}-{age + 4}") for age in range(15, 50, 5)),
    reproducing_rate,
    from_grid(reproducing_rate, [None] * 7, keep=1),
    can_be_negative=True,
    has_corners=True,
    reproduces=True,
)

HOEM_POLYNOMIAL = Curve(
    "hoem_polynomial",
    "Hoem's six-parameter polynomial",
    FORMULA,
    "Hoem et al. 1981; Kosmas 2005, section 9.1",
    (*COEFFICIENTS, START, END),
    rate,
    from_grid(rate, [None] * 4 + [np.arange(11.1, 22), np.arange(38.1, 60, 1.5)], keep=4),
    nested=(Nested(BRASS_POLYNOMIAL, lambda fits, _: fits),),
    reparametrisation=Reparametrisation.through_values(
        rate, 4, lambda start, end: [start + (end - start) * part / 5 for part in range(1, 5)]
    ),
    difference_bounds=(DifferenceBound(4, 5, 1),),
    can_be_negative=True,
)
