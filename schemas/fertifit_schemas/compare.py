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

    schedule: Schedule = Field(description="The observed fertility to fit every curve to.")
    models: list[ModelName] | None = Field(
        default=None,
        min_length=1,
        max_length=100,
        description="The curves to try; by default all of `/models`.",
    )
    estimator: EstimatorName = Field(
        default="least_squares", description="How to fit every curve; `/models` explains each way."
    )
    criterion: Literal["aicc", "aic", "bic", "cross_validation"] = Field(
        default="aicc",
        description="What ranks the curves: `aicc`, `aic`, `bic` or `cross_validation`.",
    )
    cross_validation: Flag = Field(
        default=False,
        description="Report the cross-validation error, even where another criterion ranks.",
    )
    bootstrap: Bootstrap | None = Field(
        default=None, description="Refits of every curve, for its intervals. Off unless given."
    )
    confidence: Confidence = 0.95
    errors: ErrorSource = Field(
        default="auto",
        description="What allows for each curve's misfit: the intervals of indicators and rates "
        "(`auto`), nothing (`sampling`), or all errors and intervals (`misfit`).",
    )


class RankedFit(FitResult):
    """A fit and its place among the others."""

    score: Number | None = Field(description="The criterion; lower is better.")
    difference: Number | None = Field(description="`score` less that of the recommended curve.")
    tied: bool = Field(description="Whether the data cannot tell it from the recommended curve.")
    objection: str | None = Field(description="Why it cannot be recommended, if it cannot.")


class SkippedModel(Response):
    """A curve that could not be fitted."""

    model: str = Field(description="The curve's name in `/models`.")
    reason: str = Field(description="Why it could not be fitted.")


class EarlyHump(Response):
    """Whether fertility has a second, early hump (Chandola, Coleman and Hiorns 1999)."""

    detected: bool = Field(description="Whether the data show a separate hump of young mothers.")
    tested: bool | None = Field(
        default=None,
        description="False where the rows do not allow the test, so that `detected` says nothing.",
    )
    age: Number | None = Field(description="The modal age of the early component.")
    share: Number | None = Field(description="Its share of total fertility, 0 to 1.")
    model: str | None = Field(description="The mixture that `age` and `share` come from.")
    reason: str = Field(description="The evidence for the verdict, in words.")


class CompareResponse(Response):
    """The verdict, and the fits behind it."""

    recommended: str | None = Field(
        description="The curve to use. Null if no fit is sound; `reason` says why."
    )
    best_parametric: str | None = Field(
        default=None,
        description="The best of the published formulas compared, which `model: best_parametric` "
        "takes. It may have an `objection`; null if no formula was fitted.",
    )
    reason: str = Field(description="Why that curve is recommended, or why none is.")
    criterion: str = Field(
        description="The criterion that ranked: `aic` where there are too few rows for `aicc`."
    )
    tied: list[str] = Field(description="Curves practically as good as the recommended one.")
    ranking: list[RankedFit] = Field(description="Best first; fits with an objection come last.")
    skipped: list[SkippedModel] = Field(description="The curves that could not be fitted.")
    early_hump: EarlyHump = Field(description="The test for a second hump, among young mothers.")
    prepared: Prepared = Field(default_factory=list)
    about: AboutTheWork = None
    warnings: Notices
