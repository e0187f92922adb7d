"""GET /models."""

from fertifit.core.curves import CURVES, Curve
from fertifit.core.estimators import ESTIMATORS, estimators_for
from fertifit.core.fitting import method_for
from fertifit.operations.wire.convert import number_or_null
from fertifit_schemas.models import EstimatorInfo, ModelInfo, ModelsResponse, ParameterInfo


def models() -> ModelsResponse:
    """List every curve with its parameters, bounds and the estimators that suit it."""
    return ModelsResponse(
        models=[_described(curve) for curve in CURVES.values()],
        estimators=[
            EstimatorInfo(name=e.name, description=e.description, needs_counts=e.needs_counts)
            for e in ESTIMATORS.values()
        ],
        warnings=[],
    )


def _described(curve: Curve) -> ModelInfo:
    return ModelInfo(
        name=curve.name,
        title=curve.title,
        formula=curve.formula,
        citation=curve.citation,
        parameters=[
            ParameterInfo(
                name=parameter.name,
                meaning=parameter.meaning,
                lower=number_or_null(parameter.lower),
                upper=number_or_null(parameter.upper),
                held_at=parameter.held_at,
            )
            for parameter in curve.parameters
        ],
        alternative_parameters=list(curve.alternatives[0].names) if curve.alternatives else [],
        estimators=estimators_for(curve),
        options=list(curve.options),
        components=2 if curve.mixture else 1,
        penalised=not method_for(curve).is_parametric,
        can_be_negative=curve.can_be_negative,
    )
