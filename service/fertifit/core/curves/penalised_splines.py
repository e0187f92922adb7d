"""P-splines and TOPALS: splines in the log rate, with a penalty on their roughness.

    ln f(x) = offset(x) + Σ c(j) B(j, x) from age 10 to 56, and f = 0 outside
    penalty = weight |D c|², where D takes differences of neighbouring coefficients

A P-spline (Eilers and Marx 1996) has no offset, cubic B-splines and second differences. Fitted to
grouped counts, it is the composite link model (Rizzi, Gampe and Eilers 2015). TOPALS (de Beer 2011)
has the log of a standard schedule as offset, linear B-splines and first differences (Gonzaga and
Schmertmann 2016).

Shapes: the basis is (k, ages) and D is (k - order, k). Ages x and parameters broadcast as `base`
describes.

The default knot spacings and the range of ages were set by judgement, and are released. The
constants of the start only have to put it near the optimum.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np
import scipy

from fertifit.core.arrays import Array
from fertifit.core.curves.base import Curve, CurveOptions, Evaluation, Parameter, Penalty
from fertifit.core.curves.standards import chosen_standard
from fertifit.core.errors import InputError
from fertifit.core.schedule import ScheduleBatch

# The basis does not depend on the data, so the coefficients alone reproduce a fit.
FIRST_AGE, LAST_AGE = 10, 56


def _log_spline(
    options: CurveOptions, spacing: float, degree: int, offset: Callable[[Array], Array]
) -> Curve:
    """exp(offset + spline), penalising first differences at degree 1 and second at degree 3."""
    chosen = options.knot_spacing or options.constants.get("knot_spacing", spacing)
    if not 2 <= chosen <= 10:
        raise InputError("Give a `knot_spacing` from 2 to 10 years.", "/parameters")
    count = int(np.ceil((LAST_AGE - FIRST_AGE) / chosen)) + degree
    knots = FIRST_AGE + chosen * np.arange(-degree, count + 1)
    centres = knots[:count] + chosen * (degree + 1) / 2
    differences = np.diff(np.eye(count), min(degree, 2), axis=0)
    # Built on first use: scipy.interpolate is slow to load, and most fits do not need it.
    spline_of = cache(lambda: scipy.interpolate.BSpline(knots, np.eye(count), degree))

    def basis_at(ages: Array) -> Array:
        return np.asarray(spline_of()(ages))

    def rate(x: Array, *coefficients: Array) -> Evaluation:
        basis = np.swapaxes(basis_at(np.clip(x, FIRST_AGE, LAST_AGE)), -1, -2)
        spline = (np.stack(coefficients, axis=-1) @ basis)[:, 0]
        f = np.where((x >= FIRST_AGE) & (x <= LAST_AGE), np.exp(offset(x) + spline), 0.0)
        return f, lambda: f[:, None] * basis

    def penalty(batch: ScheduleBatch) -> Penalty:
        # The start is a lightly penalised regression of the log rates, weighted by the rates.
        ages = batch.groups.centres
        highest = batch.rates.max(axis=1, keepdims=True)
        weights = np.maximum(batch.rates / highest, 1e-3)
        basis = basis_at(np.clip(ages, FIRST_AGE, LAST_AGE)).T
        weighted = basis * weights[:, None]
        normal = weighted @ basis.T + 0.03 * differences.T @ differences + 1e-9 * np.eye(count)
        logs = np.log(weights * highest) - offset(ages)
        start = np.linalg.solve(normal, weighted @ logs[..., None])[..., 0]
        root = np.broadcast_to(differences, (len(batch), *differences.shape))
        return Penalty(root, np.zeros_like(start), start, options.smoothing)

    parameters = tuple(
        Parameter(f"c{index}", f"Coefficient of the spline centred on age {centre:g}")
        for index, centre in enumerate(centres, 1)
    )
    constants = () if chosen == spacing else (("knot_spacing", chosen),)
    return Curve("", "", "", "", parameters, rate, penalty=penalty, constants=constants)


def _p_spline(options: CurveOptions) -> Curve:
    return replace(
        _log_spline(options, 2.5, 3, np.zeros_like),
        name="p_spline",
        title="P-spline (composite link)",
        formula="exp(Σ c(j) B(j, x)) from age 10 to 56, with cubic B-splines B every 2.5 years "
        "and a penalty on the second differences of c",
        citation="Eilers and Marx 1996; Rizzi, Gampe and Eilers 2015",
        options=("knot_spacing", "smoothing"),
        variant=_p_spline,
    )


def _topals(options: CurveOptions) -> Curve:
    standard = chosen_standard(options, "zaba")
    # An age at which the standard has no births must still be able to get some.
    logs = np.log(np.maximum(standard.yearly_shares(), 1e-6))
    # The standard ends at 50. By judgement, its log falls by a further 4 up to the last age.
    ages, logs = np.append(np.arange(10.5, 50), LAST_AGE), np.append(logs, logs[-1] - 4)
    spline = _log_spline(options, 5, 1, lambda x: np.interp(x, ages, logs))
    return replace(
        spline,
        name="topals",
        title="Penalised TOPALS",
        formula="standard(x) exp(c(x)) from age 10 to 56, with c linear between knots every 5 "
        "years and a penalty on its first differences; Zaba's standard by default",
        citation="de Beer 2011; Gonzaga and Schmertmann 2016",
        has_corners=True,
        options=("standard", "standard_schedule", "knot_spacing", "smoothing"),
        variant=_topals,
        constants=spline.constants + standard.constants,
    )


P_SPLINE = _p_spline(CurveOptions())
TOPALS = _topals(CurveOptions())
