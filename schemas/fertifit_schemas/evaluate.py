"""POST /evaluate."""

from pydantic import Field

from fertifit_schemas.common import (
    AgeDefinition,
    AgeGroup,
    ModelName,
    Notice,
    Number,
    Request,
    Response,
    Schedule,
    Text,
)
from fertifit_schemas.fit_options import CurveOptions, Readings
from fertifit_schemas.fit_result import Component, Diagnostics, Estimate, Indicator, RateRow


class ParameterValue(Request):
    """The value of one parameter."""

    name: Text
    value: Number


class EvaluateRequest(CurveOptions, Readings):
    """A curve with known parameters, and the ages at which to read it."""

    model: ModelName
    parameters: list[ParameterValue] = Field(
        max_length=200,
        description="The curve's own, or `total`, `mode`, `mean` and `variance` where GET /models "
        "lists those as `alternative_parameters`.",
    )
    rows: list[AgeGroup] | None = Field(default=None, description="Default: single ages 15 to 49.")
    age_definition: AgeDefinition = Field(default="completed", description="Of `rows`.")
    schedule: Schedule | None = Field(
        default=None, description="In place of `rows`: observed rates to score the curve against."
    )


class EvaluateResponse(Response):
    """The curve's rates, in order of age."""

    model: str
    age_definition: AgeDefinition
    parameters: list[Estimate] = Field(description="The curve's own, whichever form was sent.")
    derived_parameters: list[Estimate]
    rows: list[RateRow]
    indicators: list[Indicator]
    components: list[Component] | None
    diagnostics: Diagnostics | None = Field(description="When a schedule was given.")
    warnings: list[Notice]
