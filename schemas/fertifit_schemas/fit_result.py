"""What a fit reports."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from fertifit_schemas.common import AgeDefinition, Notice, Number, Response


@dataclass(slots=True)
class Estimate:
    """An estimated quantity. What cannot be computed is null, and a warning says why."""

    name: str
    value: Number | None
    standard_error: Annotated[Number | None, Field(description="Asymptotic (sandwich).")]
    bootstrap_standard_error: Number | None
    lower: Number | None
    upper: Number | None
    at_bound: bool
    fixed: Annotated[bool, Field(description="Held, not estimated.")]


@dataclass(slots=True)
class Indicator(Estimate):
    """A summary of the curve over the ages that the rows span."""

    observed: Annotated[Number | None, Field(description="The same, from the rows as given.")]


@dataclass(slots=True)
class FittedRow:
    """One row of the schedule beside the curve. Rates are per woman."""

    age: int
    width: int
    observed: Number
    fitted: Number
    residual: Annotated[Number, Field(description="Observed minus fitted.")]
    lower: Number | None
    upper: Number | None
    observed_variance: Annotated[Number | None, Field(description="Before graduation.")]
    fitted_variance: Annotated[Number | None, Field(description="After graduation.")]


@dataclass(slots=True)
class RateRow:
    """A curve's rate per woman in one age group."""

    age: int
    width: int
    rate: Number


@dataclass(slots=True)
class CovarianceEntry:
    """One entry of the parameters' asymptotic covariance matrix."""

    row: str
    column: str
    value: Number | None


class Diagnostics(Response):
    """How closely a curve follows a schedule."""

    sse: Number = Field(description="Unweighted sum of squared residuals.")
    rmse: Number = Field(description="The root of `sse` over the number of rows.")
    r_squared: Number | None
    adjusted_r_squared: Number | None
    dissimilarity: Number | None = Field(description="Mitra and Romaniuk's index, 0 to 100.")
    aic: Number | None
    aicc: Number | None
    bic: Number | None
    effective_parameters: Number = Field(description="Fewer than listed, under a penalty.")
    degrees_of_freedom: Number = Field(description="Rows minus effective parameters.")
    chi_square: Number | None = Field(default=None, description="Pearson's; needs counts.")
    p_value: Number | None = Field(default=None, description="Of `chi_square`.")
    deviance: Number | None = Field(default=None, description="Poisson; needs counts.")
    dispersion: Number | None = Field(
        default=None, description="`chi_square` per degree of freedom; 1 is pure sampling noise."
    )
    net_error: Number | None = Field(
        default=None, description="Fitted less observed births, in per cent of the fitted."
    )
    gross_error: Number | None = Field(
        default=None, description="The same, with errors added regardless of sign."
    )
    smoothing: Number | None = Field(default=None, description="The weight of the penalty.")
    kappa: Number | None = Field(default=None, description="Pearson's criterion; type I below 0.")
    cross_validation: Number | None = Field(
        default=None, description="Root mean squared error at ages left out in turn; see /compare."
    )


class Component(Response):
    """One hump of a mixture, over the ages that the rows span. The earlier one comes first."""

    tfr: Number
    share: Number | None = Field(description="Of total fertility, 0 to 1.")
    mean_age: Number | None
    modal_age: Number | None
    rows: list[RateRow]


class BootstrapReport(Response):
    """What became of the replicates."""

    method: str = Field(
        description="Refits on `poisson` or `wild` resamples, or draws from the `posterior`."
    )
    replicates: int
    failed: int = Field(description="Refits that did not converge, and were left out.")
    seed: int


class FitResult(Response):
    """A curve fitted to a schedule."""

    label: str | None
    year: int | None
    cohort: int | None
    birth_order: int | None
    age_definition: AgeDefinition
    model: str
    estimator: str
    converged: bool
    identified: bool = Field(description="Whether the data determine every parameter.")
    confidence: Number
    parameters: list[Estimate] = Field(description="Send these to /evaluate to get the curve.")
    derived_parameters: list[Estimate] = Field(
        description="Other forms: `total`, `mode`, `mean` and `variance` of the whole curve, or "
        "Pearson's `y0`, `a1` and `a2`."
    )
    indicators: list[Indicator]
    rows: list[FittedRow]
    diagnostics: Diagnostics
    components: list[Component] | None = Field(description="For mixtures.")
    covariance: list[CovarianceEntry] | None = Field(description="Null for penalised curves.")
    bootstrap: BootstrapReport | None
    warnings: list[Notice]
