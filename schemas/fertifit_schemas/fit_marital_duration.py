"""POST /fit-marital-duration."""

from typing import Literal

from pydantic import Field

from fertifit_schemas.common import Integer, Notice, Number, Request, Response


class MaritalRow(Request):
    """Married women of one age and one duration of marriage: a rate, or births with exposure."""

    age: Integer = Field(ge=10, le=60, description="Completed years; the first of the group.")
    width: Integer = Field(default=1, ge=1, le=50)
    duration: Integer = Field(ge=0, le=50, description="Completed years since marriage.")
    duration_width: Integer = Field(default=1, ge=1, le=50)
    year: Integer | None = Field(default=None, description="In every row, or in none.")
    rate: Number | None = Field(default=None, ge=0, le=1e15)
    births: Number | None = Field(default=None, ge=0, le=1e15)
    exposure: Number | None = Field(default=None, ge=0, le=1e15)


class FitMaritalDurationRequest(Request):
    """A table of marital fertility, for rate = level × pattern × exp(control × (duration - 2))."""

    rows: list[MaritalRow] = Field(min_length=1, max_length=50_000)
    unit: Literal["per_woman", "per_1000"] = Field(default="per_woman", description="Of `rate`.")
    age_pattern: Literal["estimated", "natural"] = Field(
        default="estimated", description="`natural` holds it at Coale and Trussell's n(a)."
    )
    control: Literal["by_cohort", "common"] | None = Field(
        default=None, description="Default: by marriage cohort if there are several years."
    )
    cohort_width: Integer = Field(
        default=1, ge=1, le=50, description="Years of marriage that share one control parameter."
    )
    allowance: Number | None = Field(
        default=None,
        ge=-5,
        le=5,
        description="Added to the log rate at duration 0. Default: estimated. Page used 0.3.",
    )
    reference_duration: Integer = Field(
        default=2, ge=0, le=50, description="The duration at which the levels hold."
    )
    confidence: Number = Field(default=0.95, ge=0.5, le=0.9999)


class MaritalEstimate(Response):
    """A parameter with its asymptotic error. All four are null if the table does not tell it."""

    value: Number | None
    standard_error: Number | None
    lower: Number | None
    upper: Number | None


class MaritalLevel(MaritalEstimate):
    """The level of one year, as a multiple of the age pattern."""

    year: int | None


class MaritalAgePattern(MaritalEstimate):
    """The pattern at one age. It equals natural fertility in the group nearest age 22."""

    age: int
    width: int


class MaritalControl(MaritalEstimate):
    """The yearly change in the log rate with duration; more negative is more control."""

    marriage_cohort: int | None = Field(description="Year less duration; null if common to all.")


class FittedMaritalRow(Response):
    """One cell of the table beside the model, per woman."""

    year: int | None
    age: int
    width: int
    duration: int
    duration_width: int
    observed: Number
    fitted: Number
    residual: Number


class ImpliedRate(Response):
    """Marital fertility at one age, over all durations, weighted by exposure."""

    year: int | None
    age: int
    width: int
    observed: Number
    fitted: Number


class MaritalDiagnostics(Response):
    """How closely the model follows the table."""

    sse: Number
    r_squared: Number | None
    degrees_of_freedom: int
    deviance: Number | None = Field(description="Needs counts.")
    dispersion: Number | None = Field(description="Needs counts.")


class FitMaritalDurationResponse(Response):
    """Page's model, fitted."""

    converged: bool
    levels: list[MaritalLevel]
    age_pattern: list[MaritalAgePattern]
    control: list[MaritalControl]
    allowance: MaritalEstimate | None = Field(description="Null without rows at duration 0 alone.")
    rows: list[FittedMaritalRow]
    implied_rates: list[ImpliedRate]
    diagnostics: MaritalDiagnostics
    warnings: list[Notice]
