"""A curve's printed parameters from a caller's values, in whichever form they come.

The values may be the printed parameters or one of the curve's `alternatives`, such as total, mode,
mean and variance. They are checked against each parameter's domain and against each other.
"""

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves.base import Curve, Parameter, applied
from fertifit.core.errors import InputError

# By judgement: beyond the parameters of any real schedule, and far from overflow.
LARGEST_PARAMETER = 1e9
# The relative error allowed between redundant values: that of rounding to three digits.
AGREEMENT = 0.005


def check_domain(parameter: Parameter, value: float, pointer: str) -> None:
    """Raise an InputError at `pointer` if the curve is not defined at this value."""
    least, most = parameter.domain
    least, most = max(least, -LARGEST_PARAMETER), min(most, LARGEST_PARAMETER)
    if not least <= value <= most:
        raise InputError(
            f"The curve is not defined there. Give `{parameter.name}` a value from {least:g} to "
            f"{most:g}.",
            pointer,
        )


def parameters_from(curve: Curve, given: dict[str, float]) -> Array:
    """The printed parameters, (1, k). Values beyond those needed must agree with them.

    Pointers are those of an /evaluate request, whose parameters are in the order of `given`.
    """
    place = {name: f"/parameters/{index}" for index, name in enumerate(given)}
    derived_names = curve.derived.names if curve.derived else ()
    known = {*curve.names, *derived_names, *dict(curve.constants)}
    if unknown := [f"{place[name]}/name" for name in given if name not in known]:
        raise InputError(f"`{curve.name}` has no such parameter. {_forms(curve)}", *unknown)
    values = {p.name: p.held_at for p in curve.parameters if p.held_at is not None} | given
    for parameter in curve.parameters:
        if parameter.name in given:
            check_domain(parameter, given[parameter.name], f"{place[parameter.name]}/value")
    if all(name in values for name in curve.names):
        printed = np.array([[values[name] for name in curve.names]], dtype=float)
    else:
        printed = _converted(curve, given)

    implied = dict(zip(curve.names, printed[0], strict=True)) | dict(curve.constants)
    if curve.derived:
        implied |= zip(derived_names, applied(curve.derived.convert, printed)[0], strict=True)
    for name, value in given.items():
        if not abs(value - implied[name]) <= AGREEMENT * max(abs(value), 1e-6):
            raise InputError(
                f"The other values make `{name}` {implied[name]:.6g}. Leave it out, or correct it.",
                f"{place[name]}/value",
            )
    # Only the order of a mixture's components is a mere convention.
    for bound in () if curve.mixture else curve.difference_bounds:
        if printed[0, bound.later] <= printed[0, bound.earlier]:
            earlier, later = curve.names[bound.earlier], curve.names[bound.later]
            raise InputError(f"Give `{later}` a value above that of `{earlier}`.", "/parameters")
    return printed


def _converted(curve: Curve, given: dict[str, float]) -> Array:
    for form in curve.alternatives:
        if all(name in given for name in form.names):
            printed = applied(form.convert, np.array([[given[name] for name in form.names]]))
            pairs = zip(curve.parameters, printed[0], strict=True)
            if not all(
                p.domain[0] <= v <= p.domain[1] and abs(v) <= LARGEST_PARAMETER for p, v in pairs
            ):
                raise InputError(
                    f"No `{curve.name}` curve has these values. The total and the variance must "
                    "be positive, and the mode on the steep side of the mean and not far from it.",
                    "/parameters",
                )
            return printed
    absent = ", ".join(
        p.name for p in curve.parameters if p.name not in given and p.held_at is None
    )
    raise InputError(f"Missing: {absent}. {_forms(curve)}", "/parameters")


def _forms(curve: Curve) -> str:
    forms = [curve.names, *(form.names for form in curve.alternatives)]
    return f"Give {'; or '.join(', '.join(names) for names in forms)}."
