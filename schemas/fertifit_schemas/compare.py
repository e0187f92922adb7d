"""POST /compare."""

from typing import Literal

from pydantic import Field

from fertifit_schemas.common import Flag, ModelName, Notice, Number, Request, Response, Schedule
from fertifit_schemas.fit_options import Bootstrap, ErrorSource, EstimatorName
from fertifit_schemas.fit_result import FitResult


class CompareRequest(Request):
    """A schedule, and the curves to try on it."""

    schedule: Schedule
    models: list[ModelName] | None = Field(
        default=None, min_length=1, max_length=100, description="Default: every curve."
    )
    estimator: EstimatorName = "least_squares"
    criterion: Literal["aicc", "aic", "bic", "cross_validation"] = "aicc"
    cross_validation: Flag = Field(
        default=False, description="Report it, even where another criterion ranks."
    )
    bootstrap: Bootstrap | None = Field(default=None, description="Off unless given.")
    confidence: Number = Field(default=0.95, ge=0.5, le=0.9999)
    errors: ErrorSource = Field(default="sampling", description="As in /fit.")


class RankedFit(FitResult):
    """A fit and its place among the others."""

    score: Number | None = Field(description="The criterion; lower is better.")
    difference: Number | None = Field(description="`score` less that of the recommended curve.")
    tied: bool = Field(description="Whether the data cannot tell it from the recommended curve.")
    objection: str | None = Field(description="Why it cannot be recommended, if it cannot.")


class SkippedModel(Response):
    """A curve that could not be fitted."""

    model: str
    reason: str


class EarlyHump(Response):
    """Whether fertility has a second, early hump (Chandola, Coleman and Hiorns 1999)."""

    detected: bool
    age: Number | None = Field(description="The modal age of the early component.")
    share: Number | None = Field(description="Its share of total fertility, 0 to 1.")
    model: str | None = Field(description="The mixture that `age` and `share` come from.")
    reason: str


class CompareResponse(Response):
    """The verdict, and the fits behind it."""

    recommended: str | None = Field(description="Null if no fit is sound; `reason` says why.")
    reason: str
    criterion: str
    tied: list[str] = Field(description="Curves practically as good as the recommended one.")
    ranking: list[RankedFit] = Field(description="Best first; fits with an objection come last.")
    skipped: list[SkippedModel]
    early_hump: EarlyHump
    warnings: list[Notice]
