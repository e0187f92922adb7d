"""POST /compare."""

from typing import Literal

from pydantic import Field

from fertifit_schemas.common import (
    AboutTheWork,
    Confidence,
    Flag,
    ModelName,
    Notices,
    Number,
    Prepared,
    Request,
    Response,
    Schedule,
)
from fertifit_schemas.fit_options import Bootstrap, ErrorSource, EstimatorName
from fertifit_schemas.fit_result import FitResult


class CompareRequest(Request):
    """A schedule, and the curves to try on it."""

    schedule: Schedule = Field(
        description="The observed fertility by age, to which every curve is fitted."
    )
    models: list[ModelName] | None = Field(
        default=None,
        min_length=1,
        max_length=100,
        description="The curves to compare. By default, all that `/models` lists.",
    )
    estimator: EstimatorName = Field(
        default="least_squares",
        description="The method of fitting every curve; `/models` explains each.",
    )
    criterion: Literal["aicc", "aic", "bic", "cross_validation"] = Field(
        default="aicc",
        description="The score that ranks the curves. 'aic' is Akaike's information criterion, "
        "'aicc' the same corrected for few rows, and 'bic' the Bayesian criterion. "
        "'cross_validation' is the error of predicting each row from the other rows.",
    )
    cross_validation: Flag = Field(
        default=False,
        description="Also report each curve's cross-validation error when another criterion ranks "
        "the curves. This takes longer, since each curve is refitted once for each row.",
    )
    bootstrap: Bootstrap | None = Field(
        default=None,
        description="A bootstrap for every curve's intervals. By default there is none, and the "
        "intervals are asymptotic.",
    )
    confidence: Confidence = 0.95
    errors: ErrorSource = Field(
        default="auto",
        description="Whether intervals allow for each curve's misfit, as well as for sampling "
        "error. `auto` widens the intervals of the rates and of indicators such as total "
        "fertility. `sampling` widens nothing, as if the curve were the true one. `misfit` also "
        "widens standard errors and the parameters' intervals.",
    )


class RankedFit(FitResult):
    """A fit and its place among the others."""

    score: Number | None = Field(description="The value of the ranking criterion. Lower is better.")
    difference: Number | None = Field(
        description="`score` minus the score of the recommended curve."
    )
    tied: bool = Field(description="True if it fits practically as well as the recommended curve.")
    objection: str | None = Field(
        description="Why this fit cannot be recommended, such as negative rates. Null if it can be."
    )


class SkippedModel(Response):
    """A curve that could not be fitted."""

    model: str = Field(description="The curve's name in `/models`.")
    reason: str = Field(description="Why it could not be fitted.")


class EarlyHump(Response):
    """Whether fertility has a second, early hump (Chandola, Coleman and Hiorns 1999)."""

    detected: bool = Field(description="Whether the data show a separate hump of young mothers.")
    tested: bool | None = Field(
        default=None,
        description="False if the test could not be run, as on five-year groups. `detected` then "
        "means nothing.",
    )
    age: Number | None = Field(description="The modal age of the early hump.")
    share: Number | None = Field(description="The early hump's share of total fertility, 0 to 1.")
    model: str | None = Field(description="The mixture curve that `age` and `share` come from.")
    reason: str = Field(description="The evidence for or against an early hump, in words.")


class CompareResponse(Response):
    """The recommended curve, and the fit of every curve that was compared."""

    recommended: str | None = Field(
        description="The curve to use. Null if every fit has an `objection`; `reason` says why."
    )
    best_parametric: str | None = Field(
        default=None,
        description="The best of the published formulas that were compared, leaving aside smoothed "
        "rates and penalised splines. It may have an `objection`. Null if no formula was fitted.",
    )
    reason: str = Field(description="Why that curve is recommended, or why none is.")
    criterion: str = Field(
        description="The criterion that ranked the curves. `aic` replaces `aicc` where there are "
        "too few rows."
    )
    tied: list[str] = Field(description="Curves practically as good as the recommended one.")
    ranking: list[RankedFit] = Field(
        description="Every fit, the best first. Fits with an `objection` come last."
    )
    skipped: list[SkippedModel] = Field(description="The curves that could not be fitted.")
    early_hump: EarlyHump = Field(description="The test for a second hump, among young mothers.")
    prepared: Prepared = Field(default_factory=list)
    about: AboutTheWork = None
    warnings: Notices
