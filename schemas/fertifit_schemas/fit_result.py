"""What a fit reports."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from fertifit_schemas.common import (
    AboutTheWork,
    AgeDefinition,
    FirstAge,
    Keys,
    Label,
    Lower,
    Notices,
    Number,
    Prepared,
    Response,
    ScheduleCohort,
    ScheduleOrder,
    ScheduleYear,
    Upper,
    Width,
)


@dataclass(slots=True)
class Estimate:
    """An estimated quantity. What cannot be computed is null, and a warning says why."""

    name: Annotated[str, Field(description="The quantity's name, such as `c` or `tfr`.")]
    value: Annotated[Number | None, Field(description="Its estimated or held value.")]
    standard_error: Annotated[
        Number | None, Field(description="Its asymptotic (sandwich) standard error.")
    ]
    bootstrap_standard_error: Annotated[
        Number | None,
        Field(description="Its standard deviation over the replicates. Null without a bootstrap."),
    ]
    lower: Lower
    upper: Upper
    at_bound: Annotated[
        bool, Field(description="Whether it is a parameter that ended on one of its bounds.")
    ]
    fixed: Annotated[bool, Field(description="Whether it was held, not estimated.")]


@dataclass(slots=True)
class Indicator(Estimate):
    """A summary of the curve over the ages that the rows span."""

    observed: Annotated[
        Number | None,
        Field(
            description="The same, from the observed rates. Null if ages that matter are missing."
        ),
    ]
    observed_lower: Annotated[
        Number | None,
        Field(
            description="The lower bound of `observed`, from the data with no curve assumed. Null "
            "without counts or standard errors."
        ),
    ] = None
    observed_upper: Annotated[Number | None, Field(description="Its upper bound.")] = None


@dataclass(slots=True)
class FittedRow:
    """One row of the schedule beside the curve. Rates are per woman."""

    age: FirstAge
    width: Width
    observed: Annotated[
        Number, Field(description="The observed rate per woman, with any age heaping.")
    ]
    fitted: Annotated[
        Number, Field(description="The curve's mean over the single ages of the group.")
    ]
    residual: Annotated[Number, Field(description="Observed minus fitted.")]
    lower: Annotated[Number | None, Field(description="The lower end of the interval of `fitted`.")]
    upper: Annotated[Number | None, Field(description="The upper end of the interval of `fitted`.")]
    observed_variance: Annotated[
        Number | None, Field(description="The variance of `observed`: that before graduation.")
    ]
    fitted_variance: Annotated[
        Number | None, Field(description="The variance of `fitted`: that after graduation.")
    ]
    births: Annotated[Number | None, Field(description="The row's `births`, as sent.")] = None
    exposure: Annotated[Number | None, Field(description="The row's `exposure`, as sent.")] = None


@dataclass(slots=True)
class RateRow:
    """A curve's rate per woman in one age group."""

    age: FirstAge
    width: Width
    rate: Annotated[Number, Field(description="Births a year per woman.")]


@dataclass(slots=True)
class CovarianceEntry:
    """One entry of the parameters' asymptotic covariance matrix."""

    row: Annotated[str, Field(description="The name of one free parameter.")]
    column: Annotated[str, Field(description="The name of the other; the same one for a variance.")]
    value: Annotated[Number | None, Field(description="The covariance of the two estimates.")]


class Diagnostics(Response):
    """How closely a curve follows a schedule."""

    sse: Number = Field(description="Unweighted sum of squared residuals.")
    rmse: Number = Field(description="The root of `sse` over the number of rows.")
    r_squared: Number | None = Field(
        description="1 minus `sse` over the observed rates' sum of squares about their mean."
    )
    adjusted_r_squared: Number | None = Field(
        description="`r_squared`, adjusted for the effective number of parameters."
    )
    dissimilarity: Number | None = Field(description="Mitra and Romaniuk's index, 0 to 100.")
    aic: Number | None = Field(
        description="Akaike's information criterion. Lower is better; compare it only under one "
        "estimator."
    )
    aicc: Number | None = Field(
        description="`aic`, corrected for few rows. Null if there are too few for that."
    )
    bic: Number | None = Field(
        description="The Bayesian information criterion, to be read like `aic`."
    )
    effective_parameters: Number = Field(
        description="The number of free parameters, or fewer under a penalty."
    )
    degrees_of_freedom: Number = Field(description="Rows minus effective parameters.")
    chi_square: Number | None = Field(
        default=None, description="Pearson's chi-square. Null without counts."
    )
    p_value: Number | None = Field(
        default=None,
        description="The chance of so large a `chi_square` from Poisson noise alone. Null with "
        "less than one degree of freedom, as are `dispersion` and `adjusted_r_squared`.",
    )
    deviance: Number | None = Field(
        default=None, description="The Poisson deviance. Null without counts."
    )
    dispersion: Number | None = Field(
        default=None, description="`chi_square` per degree of freedom; 1 is pure sampling noise."
    )
    net_error: Number | None = Field(
        default=None, description="Fitted less observed births, in per cent of the fitted."
    )
    gross_error: Number | None = Field(
        default=None,
        description="As `net_error`, with the errors at each age added regardless of sign.",
    )
    smoothing: Number | None = Field(default=None, description="The weight of the penalty.")
    kappa: Number | None = Field(default=None, description="Pearson's criterion; type I below 0.")
    cross_validation: Number | None = Field(
        default=None,
        description="Root mean squared error at ages left out in turn; see `/compare`.",
    )


class Component(Response):
    """One hump of a mixture, over the ages that the rows span. The earlier one comes first."""

    tfr: Number = Field(description="The component's total fertility, in children per woman.")
    share: Number | None = Field(description="Its share of total fertility, 0 to 1.")
    mean_age: Number | None = Field(description="Its mean age at childbearing.")
    modal_age: Number | None = Field(description="The exact age at which it peaks.")
    rows: list[RateRow] = Field(description="Its rates by age group.")


class BootstrapReport(Response):
    """What became of the replicates."""

    method: str = Field(
        description="Refits on `poisson`, `normal` (from standard errors) or `wild` resamples, or "
        "draws from the `posterior`."
    )
    replicates: int = Field(description="The number of replicates drawn.")
    failed: int = Field(description="Refits that did not converge, and were left out.")
    seed: int = Field(description="The seed that repeats these replicates.")


class FitResult(Response):
    """A curve fitted to a schedule."""

    label: Label
    year: ScheduleYear
    cohort: ScheduleCohort
    birth_order: ScheduleOrder
    keys: Keys = Field(default_factory=list)
    age_definition: AgeDefinition = Field(
        description="The definition of age in `rows`, as in the schedule."
    )
    model: str = Field(description="The curve that was fitted.")
    estimator: str = Field(description="The estimator that fitted it.")
    converged: bool = Field(
        description="Whether the search reached an optimum. If not, do not rely on the fit."
    )
    identified: bool = Field(description="Whether the data determine every parameter.")
    confidence: Number = Field(description="The level of every interval, such as 0.95.")
    parameters: list[Estimate] = Field(
        description="The curve's parameters. Send their names and values to `/evaluate` to get "
        "the curve."
    )
    derived_parameters: list[Estimate] = Field(
        description="Other forms: `total`, `mode`, `mean` and `variance` of the whole curve, or "
        "Pearson's `y0`, `a1` and `a2`."
    )
    indicators: list[Indicator] = Field(
        description="`tfr`, `mean_age`, `modal_age`, `modal_rate`, `variance` and any "
        "reproduction rates, over the ages that the rows span."
    )
    rows: list[FittedRow] = Field(description="The observed and fitted rates, in order of age.")
    diagnostics: Diagnostics = Field(description="Measures of the curve's fit to the rows.")
    components: list[Component] | None = Field(
        description="The humps of a mixture, the earlier first. Null for other curves."
    )
    covariance: list[CovarianceEntry] | None = Field(
        description="The asymptotic covariance of the free parameters. Null for penalised curves."
    )
    bootstrap: BootstrapReport | None = Field(
        description="How the replicates were drawn. Null if there were none."
    )
    prepared: Prepared = Field(default_factory=list)
    about: AboutTheWork = None
    warnings: Notices
