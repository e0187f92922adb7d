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
    """A curve with known parameters, and the ages at which to compute its rates."""

    model: ModelName = Field(description="The curve, such as `hadwiger`; `/models` lists them.")
    parameters: list[ParameterValue] = Field(
        max_length=200,
        description="The value of each of the curve's parameters. Some curves can instead be given "
        "by their `total`, `mode`, `mean` and `variance`; `/models` says which.",
    )
    rows: list[AgeGroup] | None = Field(
        default=None,
        description="The age groups to compute rates for. By default, single ages from 15 to 49.",
    )
    age_definition: AgeDefinition = Field(
        default="completed",
        description="How the ages are defined. `completed` is age at last birthday. `reached` is "
        "the calendar year minus the year of birth.",
    )
    schedule: Schedule | None = Field(
        default=None,
        description="Observed rates to compare the curve with. The curve's rates are then computed "
        "for the same age groups, so leave out `rows`.",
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
        description="Other ways to state the parameters, as `/fit` gives them."
    )
    rows: list[RateRow] = Field(description="The curve's mean rate in each age group.")
    indicators: list[Indicator] = Field(
        description="Total fertility, mean age and so on, over the ages that the rows span."
    )
    components: list[Component] | None = Field(
        description="The two humps of a mixture curve, the earlier first. Null for other curves."
    )
    diagnostics: Diagnostics | None = Field(
        description="How closely the curve follows `schedule`. Null if none was sent."
    )
    prepared: Prepared = Field(default_factory=list)
    about: AboutTheWork = None
    warnings: Notices
