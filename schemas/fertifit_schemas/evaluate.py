"""POST /evaluate."""

from pydantic import Field

from fertifit_schemas.common import (
    AboutTheWork,
    AgeDefinition,
    AgeGroup,
    Keys,
    ModelName,
    Notices,
    Number,
    Prepared,
    Request,
    Response,
    Schedule,
    Text,
)
from fertifit_schemas.fit_options import CurveOptions, Readings
from fertifit_schemas.fit_result import Component, Diagnostics, Estimate, Indicator, RateRow


class ParameterValue(Request):
    """The value of one parameter."""

    name: Text = Field(description="The parameter's name in `/models`.")
    value: Number = Field(description="The value to give it.")


class EvaluateRequest(CurveOptions, Readings):
    """A curve with known parameters, and the ages at which to read it."""

    model: ModelName = Field(description="The curve to evaluate, one of `/models`.")
    parameters: list[ParameterValue] = Field(
        max_length=200,
        description="The curve's own parameters, or `total`, `mode`, `mean` and `variance` where "
        "`/models` lists those as `alternative_parameters`.",
    )
    rows: list[AgeGroup] | None = Field(
        default=None,
        description="The age groups to give rates for; by default single ages 15 to 49.",
    )
    age_definition: AgeDefinition = Field(
        default="completed", description="The definition of the ages to give rates for."
    )
    schedule: Schedule | None = Field(
        default=None, description="In place of `rows`: observed rates to score the curve against."
    )


class EvaluateResponse(Response):
    """The curve's rates, in order of age."""

    model: str = Field(description="The curve that was evaluated.")
    keys: Keys = Field(default_factory=list)
    age_definition: AgeDefinition = Field(description="The definition of age in `rows`.")
    parameters: list[Estimate] = Field(
        description="The curve's own parameters, whichever form was sent."
    )
    derived_parameters: list[Estimate] = Field(
        description="The same curve in other terms, as in the answer of `/fit`."
    )
    rows: list[RateRow] = Field(description="The curve's mean rate in each age group.")
    indicators: list[Indicator] = Field(
        description="Total fertility, mean age and so on, over the ages that the rows span."
    )
    components: list[Component] | None = Field(
        description="The humps of a mixture, the earlier first. Null for other curves."
    )
    diagnostics: Diagnostics | None = Field(
        description="How closely the curve follows `schedule`. Null if none was sent."
    )
    prepared: Prepared = Field(default_factory=list)
    about: AboutTheWork = None
    warnings: Notices
