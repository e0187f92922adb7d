"""A curve with known parameters: its rates and indicators, and its score against a schedule."""

from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves import Curve
from fertifit.core.errors import InputError
from fertifit.core.estimators import SquaredError
from fertifit.core.fitting import indicators
from fertifit.core.fitting.batch_notices import collect
from fertifit.core.fitting.checks import negative_rates, undefined_figures
from fertifit.core.fitting.diagnostics import diagnose
from fertifit.core.fitting.extra_indicators import ExtraIndicators
from fertifit.core.fitting.methods import method_for
from fertifit.core.fitting.observed import observed_indicators
from fertifit.core.inference import Estimates, normal_estimates
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import AgeGroups, ScheduleBatch


class EvaluatedCurve(NamedTuple):
    """As the fields of `Fits`, for a batch of one and without uncertainty."""

    derived: Array
    indicators: Array
    observed_indicators: Estimates
    rates: Array
    components: list[tuple[Array, Array]]
    diagnostics: dict[str, Array] | None
    notices: list[Notice]


def evaluate_curve(
    curve: Curve,
    parameters: Array,
    groups: AgeGroups,
    observed: ScheduleBatch | None,
    extras: ExtraIndicators,
) -> EvaluatedCurve:
    """`parameters` is (1, k), and `observed` one schedule on `groups`, if there is any."""
    notices: list[Notice] = []
    with np.errstate(all="ignore"):
        summary, rates = indicators.curve_indicators(curve, groups, parameters, extras)
        yearly = curve.at(groups.span.midpoints, parameters)
        if not (np.abs(yearly) < 1e30).all():
            raise InputError("The curve overflows at these ages. Check the values.", "/parameters")
        unknown = normal_estimates(summary * np.nan, summary * np.nan, 0.95)
        of_rows = observed_indicators(observed.as_stated, extras) if observed else unknown
        derived = indicators.derived_parameters(curve, parameters)
        parts = indicators.components(curve, groups, parameters)
        diagnostics = _score(curve, observed, rates, extras, notices) if observed else None
    collect(negative_rates(groups.span, yearly), [notices])
    if not (np.isfinite(summary).all() and np.isfinite(derived).all()):
        message = "Some figures are null: the curve has no births or no peak at these ages."
        notices.append(Notice(Code.NOT_COMPUTABLE, f"{message} Check the parameters and the ages."))
    if yearly.max() > 1:
        message = f"The curve reaches {yearly.max():.3g} births per woman a year."
        notices.append(Notice(Code.IMPLAUSIBLE_LEVEL, f"{message} Give its level per woman."))
    return EvaluatedCurve(derived, summary, of_rows, rates, parts, diagnostics, notices)


def _score(
    curve: Curve, batch: ScheduleBatch, rates: Array, extras: ExtraIndicators, notices: list[Notice]
) -> dict[str, Array]:
    """As if the curve had been fitted, so that a fit's parameters give the fit's own figures."""
    estimated = sum(parameter.held_at is None for parameter in curve.parameters)
    if not method_for(curve).is_parametric:
        estimated = 0
        message = (
            "This curve's effective number of parameters is known only when it is fitted, so AIC, "
            "AICc and BIC count no parameters here. Compare curves with `/compare`."
        )
        notices.append(Notice(Code.PARAMETERS_NOT_COUNTED, message))
    scorer = SquaredError(batch.groups, batch.rates)
    figures = diagnose(batch, rates, np.array([estimated], float), scorer)
    figures |= extras.errors(batch.groups, batch.rates, rates)
    collect(undefined_figures(figures), [notices])
    return figures
