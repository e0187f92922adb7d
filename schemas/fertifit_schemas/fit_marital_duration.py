"""POST /fit-marital-duration."""

from typing import Literal

from pydantic import Field

from fertifit_schemas.common import (
    AboutTheWork,
    Confidence,
    FirstAge,
    Integer,
    Lower,
    Notices,
    Number,
    Request,
    Response,
    Upper,
    Width,
)


class MaritalRow(Request):
    """Married women of one age and one duration of marriage: a rate, or births with exposure."""

    age: Integer = Field(
        ge=10, le=60, description="The first age of the group, in completed years."
    )
    width: Integer = Field(
        default=1, ge=1, le=50, description="The number of single ages in the group."
    )
    duration: Integer = Field(ge=0, le=50, description="Completed years since marriage.")
    duration_width: Integer = Field(
        default=1, ge=1, le=50, description="The number of single years of duration in the group."
    )
    year: Integer | None = Field(
        default=None, description="The calendar year. Give it in every row, or in none."
    )
    rate: Number | None = Field(
        default=None,
        ge=0,
        le=1e15,
        description="The fertility rate of these married women, in `unit`.",
    )
    births: Number | None = Field(
        default=None, ge=0, le=1e15, description="Births to these married women."
    )
    exposure: Number | None = Field(
        default=None,
        ge=0,
        le=1e15,
        description="Woman-years lived in marriage at this age and duration.",
    )


class FitMaritalDurationRequest(Request):
    """A table of marital fertility, for rate = level × pattern × exp(control × (duration - 2))."""

    rows: list[MaritalRow] = Field(
        min_length=1,
        max_length=50_000,
        description="The married women's fertility: one row for each age, duration of marriage and "
        "year.",
    )
    unit: Literal["per_woman", "per_1000"] = Field(
        default="per_woman", description="The unit of the rates in the table."
    )
    age_pattern: Literal["estimated", "natural"] = Field(
        default="estimated",
        description="Whether the age pattern is `estimated` from the table, or fixed at Coale and "
        "Trussell's schedule of `natural` fertility.",
    )
    control: Literal["by_cohort", "common"] | None = Field(
        default=None,
        description="The control parameter says how fast fertility falls with duration of "
        "marriage. `by_cohort` estimates one for each marriage cohort, and `common` one for all. "
        "By default `by_cohort` if the table has several years, and otherwise `common`.",
    )
    cohort_width: Integer = Field(
        default=1,
        ge=1,
        le=50,
        description="The number of consecutive marriage cohorts that share one control parameter. "
        "Raise it if single cohorts have too few data.",
    )
    allowance: Number | None = Field(
        default=None,
        ge=-5,
        le=5,
        description="The amount added to the log rate in the first year of marriage, to allow for "
        "births conceived before marriage. By default it is estimated. Page (1977) used 0.3.",
    )
    reference_duration: Integer = Field(
        default=2,
        ge=0,
        le=50,
        description="The duration of marriage, in years, to which the estimated levels refer.",
    )
    confidence: Confidence = 0.95


class MaritalEstimate(Response):
    """A parameter's estimate. All its fields are null if the table does not determine it."""

    value: Number | None = Field(description="The estimate of the parameter.")
    standard_error: Number | None = Field(description="Its asymptotic standard error.")
    lower: Lower
    upper: Upper


class MaritalLevel(MaritalEstimate):
    """The level of one year, as a multiple of the age pattern."""

    year: int | None = Field(description="The calendar year. Null if the table has no years.")


class MaritalAgePattern(MaritalEstimate):
    """The pattern at one age. It equals natural fertility in the group nearest age 22."""

    age: FirstAge
    width: Width


class MaritalControl(MaritalEstimate):
    """The change in the log rate per year of marriage. More negative means more control."""

    marriage_cohort: int | None = Field(
        description="The year of marriage: the calendar year minus the duration. Null if one "
        "parameter serves all cohorts."
    )


class FittedMaritalRow(Response):
    """The observed and the fitted rate of one row of the table, per married woman."""

    year: int | None = Field(description="The calendar year. Null if the table has no years.")
    age: FirstAge
    width: Width
    duration: int = Field(description="Completed years since marriage; the first of the group.")
    duration_width: int = Field(description="The number of single years of duration in the group.")
    observed: Number = Field(description="The observed rate per married woman.")
    fitted: Number = Field(description="The model's rate per married woman.")
    residual: Number = Field(description="Observed minus fitted.")


class ImpliedRate(Response):
    """Marital fertility at one age, over all durations, weighted by exposure."""

    year: int | None = Field(description="The calendar year. Null if the table has no years.")
    age: FirstAge
    width: Width
    observed: Number = Field(description="The mean of the observed rates over durations.")
    fitted: Number = Field(description="The mean of the model's rates over durations.")


class MaritalDiagnostics(Response):
    """How closely the model follows the table."""

    sse: Number = Field(description="The sum of the squared residuals, without weights.")
    r_squared: Number | None = Field(
        description="R squared: the share of the observed rates' variation that the model explains."
    )
    degrees_of_freedom: int = Field(
        description="The number of rows minus the number of parameters that they determine."
    )
    deviance: Number | None = Field(description="The Poisson deviance. Null without counts.")
    dispersion: Number | None = Field(
        description="The residuals' variance divided by the Poisson variance. It is near 1 if they "
        "are only sampling error. Null without counts."
    )


class FitMaritalDurationResponse(Response):
    """The fit of Page's model of marital fertility."""

    converged: bool = Field(description="Whether the Poisson regression reached its optimum.")
    levels: list[MaritalLevel] = Field(description="The level of marital fertility in each year.")
    age_pattern: list[MaritalAgePattern] = Field(description="The age pattern, by age group.")
    control: list[MaritalControl] = Field(
        description="The control parameter of each marriage cohort, or the common one."
    )
    allowance: MaritalEstimate | None = Field(
        description="The addition to the log rate at duration 0. Null unless some rows hold "
        "duration 0 alone."
    )
    rows: list[FittedMaritalRow] = Field(
        description="Each row of the table beside its fitted rate."
    )
    implied_rates: list[ImpliedRate] = Field(
        description="Marital fertility by year and age, over all durations."
    )
    diagnostics: MaritalDiagnostics = Field(description="Measures of the model's fit to the table.")
    about: AboutTheWork = None
    warnings: Notices
