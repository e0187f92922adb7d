"""GET /models."""

from pydantic import Field

from fertifit_schemas.common import Notices, Number, Response


class ParameterInfo(Response):
    """A parameter and its default bounds; null is no bound."""

    name: str = Field(description="The name by which requests and results know it.")
    meaning: str = Field(description="What it does to the curve.")
    lower: Number | None = Field(description="Its default lower bound. Null for none.")
    upper: Number | None = Field(description="Its default upper bound. Null for none.")
    held_at: Number | None = Field(description="Its value, if it is held unless freed.")


class ModelInfo(Response):
    """One curve."""

    name: str = Field(description="The name to send as `model`.")
    title: str = Field(description="The curve's name for people.")
    formula: str = Field(description="The curve's equation, in plain text.")
    citation: str = Field(description="The publication that the curve comes from.")
    parameters: list[ParameterInfo] = Field(description="The curve's own parameters.")
    alternative_parameters: list[str] = Field(
        description="A second set of parameters that `/evaluate` accepts."
    )
    estimators: list[str] = Field(description="The estimators that can fit this curve.")
    options: list[str] = Field(description="The request fields that shape this curve.")
    components: int = Field(description="The number of humps: 2 for a mixture, else 1.")
    penalised: bool = Field(description="Whether a penalty or a prior smooths the fit.")
    can_be_negative: bool = Field(description="Whether the curve can give rates below 0.")


class EstimatorInfo(Response):
    """One estimator."""

    name: str = Field(description="The name to send as `estimator`.")
    description: str = Field(description="What it minimises or matches.")
    needs_counts: bool = Field(
        description="Whether it needs counts of births and women, not rates alone."
    )


class ModelsResponse(Response):
    """Everything that can be fitted, and how."""

    models: list[ModelInfo] = Field(description="Every curve on offer.")
    estimators: list[EstimatorInfo] = Field(description="Every way to fit a curve.")
    warnings: Notices
