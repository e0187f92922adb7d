"""GET /models."""

from pydantic import Field

from fertifit_schemas.common import Notices, Number, Response


class ParameterInfo(Response):
    """One parameter of a curve, with its default bounds."""

    name: str = Field(description="The parameter's name in requests and results.")
    meaning: str = Field(description="What it does to the curve.")
    lower: Number | None = Field(description="Its default lower bound. Null for none.")
    upper: Number | None = Field(description="Its default upper bound. Null for none.")
    held_at: Number | None = Field(
        description="The value at which it is fixed by default. Null if it is estimated."
    )


class ModelInfo(Response):
    """One curve."""

    name: str = Field(description="The name to send as `model`.")
    title: str = Field(description="The curve's full name.")
    formula: str = Field(description="The curve's equation, in plain text.")
    citation: str = Field(description="The publication that the curve comes from.")
    parameters: list[ParameterInfo] = Field(description="The curve's own parameters.")
    alternative_parameters: list[str] = Field(
        description="Other parameters by which `/evaluate` accepts the curve, such as its mean and "
        "variance."
    )
    estimators: list[str] = Field(description="The estimators that can fit this curve.")
    options: list[str] = Field(
        description="The options that apply to this curve in particular, such as `knot_spacing`."
    )
    components: int = Field(description="The number of humps: 2 for a mixture, else 1.")
    penalised: bool = Field(
        description="True for smoothed rates and penalised splines, which follow the data without "
        "a fixed formula."
    )
    can_be_negative: bool = Field(description="Whether the curve can give rates below 0.")


class EstimatorInfo(Response):
    """One estimator."""

    name: str = Field(description="The name to send as `estimator`.")
    description: str = Field(description="What it minimises or matches.")
    needs_counts: bool = Field(
        description="Whether it needs counts of births and women, not rates alone."
    )


class ModelsResponse(Response):
    """The curves that can be fitted, and the methods of fitting them."""

    models: list[ModelInfo] = Field(description="Every curve that can be fitted.")
    estimators: list[EstimatorInfo] = Field(description="Every way to fit a curve.")
    warnings: Notices
