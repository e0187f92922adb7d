"""Which method carries out a fit."""

from fertifit.core.curves import Curve
from fertifit.core.fitting.methods.base import FitMethod
from fertifit.core.fitting.methods.closed_form import ClosedForm
from fertifit.core.fitting.methods.optimised import Optimised
from fertifit.core.fitting.methods.penalised import Penalised
from fertifit.core.fitting.methods.posterior import Posterior
from fertifit.core.fitting.spec import FitSpec
from fertifit.core.schedule import AgeGroups


def method_for(curve: Curve) -> FitMethod:
    """The method that a curve calls for, unless its estimator has a formula."""
    if curve.prior is not None:
        return Posterior(curve.prior)
    if curve.penalty is not None:
        return Penalised(curve.penalty)
    return Optimised()


def choose_method(spec: FitSpec, groups: AgeGroups) -> FitMethod:
    """The method for a specification on these age groups."""
    formula = spec.estimator.formula(spec, groups)
    return method_for(spec.curve) if formula is None else ClosedForm(formula)
