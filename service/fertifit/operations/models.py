"""GET /models."""

from fertifit.core.curves import CURVES, Curve
from fertifit.core.estimators import ESTIMATORS, estimators_for
from fertifit.core.fitting import method_for
from fertifit.data import Result, Table
from fertifit_schemas.models import ModelInfo, ModelsResponse


def models(*curves: Curve) -> Result:
    """These curves, or else all, with their parameters and the estimators that suit them."""
    described = Table.joined(ModelInfo, list(map(_described, curves or CURVES.values())))
    estimators = list(ESTIMATORS.values())
    return Result(Table.row(ModelsResponse, models=described, estimators=estimators, warnings=[]))


def _described(curve: Curve) -> Table:
    return Table.row(
        ModelInfo,
        name=curve.name,
        title=curve.title,
        formula=curve.formula,
        citation=curve.citation,
        parameters=curve.parameters,
        alternative_parameters=list(curve.alternatives[0].names) if curve.alternatives else [],
        estimators=estimators_for(curve),
        options=list(curve.options),
        components=2 if curve.mixture else 1,
        penalised=not method_for(curve).is_parametric,
        can_be_negative=curve.can_be_negative,
    )
