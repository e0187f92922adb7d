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
    value: Annotated[
        Number | None, Field(description="Its estimate, or the value at which it was fixed.")
    ]
    standard_error: Annotated[
        Number | None, Field(description="Its asymptotic (sandwich) standard error.")
    ]
    bootstrap_standard_error: Annotated[
        Number | None,
        Field(
            description="Its standard deviation over the bootstrap replicates. Null without a "
            "bootstrap."
        ),
    ]
    lower: Lower
    upper: Upper
    at_bound: Annotated[
        bool,
        Field(description="True for a parameter whose estimate is at its lower or upper bound."),
    ]
    fixed: Annotated[
        bool, Field(description="True if the value was held fixed, and not estimated.")
    ]


@dataclass(slots=True)
class Indicator(Estimate):
    """A summary measure, such as total fertility, over the ages that the rows span."""

    observed: Annotated[
        Number | None,
        Field(
            description="The same measure, computed from the observed rates. Null if ages with "
            "more than a trace of fertility are missing."
        ),
    ]
    observed_lower: Annotated[
        Number | None,
        Field(
            description="The lower end of the interval of `observed`, which assumes no curve. Null "
            "without counts or standard errors."
        ),
    ] = None
    observed_upper: Annotated[
        Number | None, Field(description="The upper end of the interval of `observed`.")
    ] = None


@dataclass(slots=True)
class FittedRow:
    """The observed and the fitted rate of one age group. Rates are per woman."""

    age: FirstAge
    width: Width
    observed: Annotated[
        Number,
        Field(description="The observed rate per woman, before any age heaping was removed."),
    ]
    fitted: Annotated[
        Number,
        Field(
            description="The smoothed or fitted rate: the curve's mean over the single ages of the "
            "group."
        ),
    ]
    residual: Annotated[Number, Field(description="Observed minus fitted.")]
    lower: Annotated[Number | None, Field(description="The lower end of the interval of `fitted`.")]
    upper: Annotated[Number | None, Field(description="The upper end of the interval of `fitted`.")]
    observed_variance: Annotated[
        Number | None, Field(description="The sampling variance of `observed`.")
    ]
    fitted_variance: Annotated[Number | None, Field(description="The variance of `fitted`.")]
    births: Annotated[Number | None, Field(description="The row's `births`, as sent.")] = None
    exposure: Annotated[Number | None, Field(description="The row's `exposure`, as sent.")] = None


@dataclass(slots=True)
class RateRow:
    """The rate per woman in one age group."""

    age: FirstAge
    width: Width
    rate: Annotated[Number, Field(description="The fertility rate, per woman.")]


@dataclass(slots=True)
class CovarianceEntry:
    """One entry of the parameters' asymptotic covariance matrix."""

    row: Annotated[str, Field(description="The name of one estimated parameter.")]
    column: Annotated[
        str,
        Field(description="The name of the other parameter. For a variance, the two are the same."),
    ]
    value: Annotated[Number | None, Field(description="The covariance of the two estimates.")]


class Diagnostics(Response):
    """How closely a curve follows a schedule."""

    sse: Number = Field(description="The sum of the squared residuals, without weights.")
    rmse: Number = Field(
        description="The root mean squared error: the square root of `sse` divided by the number "
        "of rows."
    )
    r_squared: Number | None = Field(
        description="R squared: the share of the observed rates' variation that the curve explains."
    )
    adjusted_r_squared: Number | None = Field(
        description="`r_squared`, adjusted for the effective number of parameters."
    )
    dissimilarity: Number | None = Field(
        description="Mitra and Romaniuk's index of dissimilarity, from 0 to 100: the per cent of "
        "fertility that would have to move to other ages for the fitted and observed age patterns "
        "to agree."
    )
    aic: Number | None = Field(
        description="Akaike's information criterion. Lower is better. Compare it only between fits "
        "by the same estimator to the same data."
    )
    aicc: Number | None = Field(
        description="`aic`, corrected for a small number of rows. Null if there are too few rows "
        "for the correction."
    )
    bic: Number | None = Field(
        description="The Bayesian information criterion, to be read like `aic`."
    )
    effective_parameters: Number = Field(
        description="The number of estimated parameters. For smoothed rates and penalised splines "
        "it is the effective number, which smoothing reduces."
    )
    degrees_of_freedom: Number = Field(
        description="The number of rows minus `effective_parameters`."
    )
    chi_square: Number | None = Field(
        default=None, description="Pearson's chi-square. Null without counts."
    )
    p_value: Number | None = Field(
        default=None,
        description="The probability of so large a `chi_square` if the curve were true and births "
        "were Poisson. With less than one degree of freedom it is null, as are `dispersion` and "
        "`adjusted_r_squared`.",
    )
    deviance: Number | None = Field(
        default=None, description="The Poisson deviance. Null without counts."
    )
    dispersion: Number | None = Field(
        default=None,
        description="`chi_square` per degree of freedom. It is near 1 if the residuals are only "
        "sampling error.",
    )
    net_error: Number | None = Field(
        default=None,
        description="Fitted minus observed births in the `standard_population`, in per cent of the "
        "fitted births. Null without a standard population.",
    )
    gross_error: Number | None = Field(
        default=None,
        description="As `net_error`, with the errors at each age added regardless of sign.",
    )
    smoothing: Number | None = Field(
        default=None, description="The weight of the roughness penalty of a penalised spline."
    )
    kappa: Number | None = Field(
        default=None,
        description="Pearson's criterion κ, from the estimator `four_moments`. A value below 0 "
        "indicates a type I curve.",
    )
    cross_validation: Number | None = Field(
        default=None,
        description="The root mean squared error of predicting each row from a fit to the other "
        "rows. Only `/compare` gives it, on request.",
    )


class Component(Response):
    """One of the two humps of a mixture curve, over the ages that the rows span."""

    tfr: Number = Field(description="The component's total fertility, in children per woman.")
    share: Number | None = Field(description="Its share of total fertility, 0 to 1.")
    mean_age: Number | None = Field(description="Its mean age at childbearing.")
    modal_age: Number | None = Field(description="The exact age at which it peaks.")
    rows: list[RateRow] = Field(description="Its rates by age group.")


class BootstrapReport(Response):
    """How the bootstrap replicates were drawn."""

    method: str = Field(
        description="`poisson`: births were redrawn. `normal`: rates were redrawn with their "
        "standard errors. `wild`: the residuals were given random signs. `posterior`: smoothed "
        "rates were drawn from their posterior distribution."
    )
    replicates: int = Field(description="The number of replicates drawn.")
    failed: int = Field(
        description="The number of replicates whose fit did not converge. They were left out."
    )
    seed: int = Field(description="The seed that repeats these replicates.")


class FitResult(Response):
    """The smoothed rates of a schedule, or a curve fitted to it."""

    label: Label
    year: ScheduleYear
    cohort: ScheduleCohort
    birth_order: ScheduleOrder
    keys: Keys = Field(default_factory=list)
    age_definition: AgeDefinition = Field(
        description="The definition of age in `rows`, as in the schedule."
    )
    model: str = Field(
        description="The curve that was fitted. `empirical_prior` stands for smoothed rates."
    )
    estimator: str = Field(description="The estimator that fitted it.")
    converged: bool = Field(
        description="True if the search for the best parameters reached an optimum. If false, do "
        "not rely on the fit."
    )
    identified: bool = Field(description="Whether the data determine every parameter.")
    confidence: Number = Field(description="The confidence level of every interval, such as 0.95.")
    parameters: list[Estimate] = Field(
        description="The curve's parameters. From their names and values, `/evaluate` gives the "
        "curve's rates at any ages."
    )
    derived_parameters: list[Estimate] = Field(
        description="Other ways to state the parameters, where the curve has them: its `total`, "
        "`mode`, `mean` and `variance` over all ages, or Pearson's `y0`, `a1` and `a2`."
    )
    indicators: list[Indicator] = Field(
        description="Total fertility (`tfr`), `mean_age`, `modal_age`, the peak rate "
        "(`modal_rate`), the `variance` of age and any reproduction rates, over the ages that the "
        "rows span."
    )
    rows: list[FittedRow] = Field(description="The observed and fitted rates, in order of age.")
    diagnostics: Diagnostics = Field(description="Measures of the curve's fit to the rows.")
    components: list[Component] | None = Field(
        description="The two humps of a mixture curve, the earlier first. Null for other curves."
    )
    covariance: list[CovarianceEntry] | None = Field(
        description="The asymptotic covariances of the estimated parameters. Null for smoothed "
        "rates and penalised splines."
    )
    bootstrap: BootstrapReport | None = Field(
        description="How the bootstrap replicates were drawn. Null without a bootstrap."
    )
    prepared: Prepared = Field(default_factory=list)
    about: AboutTheWork = None
    warnings: Notices
