"""GET /models."""

from pydantic import Field

from fertifit_schemas.common import Notice, Number, Response


class ParameterInfo(Response):
    """A parameter and its default bounds; null is no bound."""

    name: str
    meaning: str
    lower: Number | None
    upper: Number | None
    held_at: Number | None = Field(description="Its value, if it is held unless freed.")


class ModelInfo(Response):
    """One curve."""

    name: str
    title: str
    formula: str
    citation: str
    parameters: list[ParameterInfo]
    alternative_parameters: list[str] = Field(description="A second set that /evaluate accepts.")
    estimators: list[str]
    options: list[str] = Field(description="The request fields that shape this curve.")
    components: int = Field(description="2 for a mixture.")
    penalised: bool
    can_be_negative: bool


class EstimatorInfo(Response):
    """One estimator."""

    name: str
    description: str
    needs_counts: bool


class ModelsResponse(Response):
    """Everything that can be fitted, and how."""

    models: list[ModelInfo]
    estimators: list[EstimatorInfo]
    warnings: list[Notice]
