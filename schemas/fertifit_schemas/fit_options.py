"""How to fit: the options of /fit and /fit-batch."""

from typing import Literal

from pydantic import Field

from fertifit_schemas.common import (
    AgeGroup,
    Flag,
    Integer,
    ModelName,
    Number,
    Request,
    Schedule,
    Text,
)

EstimatorName = Literal[
    "least_squares",
    "weighted_least_squares",
    "minimum_chi_square",
    "poisson",
    "moments",
    "four_moments",
    "mean_and_mode",
    "mode_and_peak",
    "selected_points",
    "coale_trussell_matching",
]
ErrorSource = Literal["sampling", "misfit"]


class ParameterOption(Request):
    """A start, a held value or new bounds for one parameter."""

    name: Text
    start: Number | None = Field(default=None, description="Tried beside the usual starts.")
    fixed: Number | None = Field(default=None, description="The value to hold.")
    lower: Number | None = None
    upper: Number | None = None
    free: Flag = Field(
        default=False,
        description="Estimate a parameter that is held by default. A start or a bound does too.",
    )


class Bootstrap(Request):
    """Refits on resampled data."""

    replicates: Integer = Field(default=200, ge=0, le=100_000, description="0 turns it off.")
    seed: Integer = Field(default=0, ge=0)


class WeightEntry(Request):
    """One entry of a symmetric weight matrix. Entries left out are 0; one triangle is enough."""

    row_age: Integer
    column_age: Integer
    value: Number


class SelectedAge(Request):
    """An exact age at which one of the rows ends."""

    age: Number


class StandardWomen(AgeGroup):
    """The women of one age group in a standard population."""

    women: Number = Field(ge=0, le=1e12)


class Survival(AgeGroup):
    """A newborn girl's chance of being alive at an age: nLx / (n l0) of a life table."""

    probability: Number = Field(ge=0, le=1)


class Reproduction(Request):
    """What reproduction rates need."""

    share_of_girls: Number = Field(gt=0, lt=1, description="Of all births; about 0.488.")
    survival: list[Survival] | None = Field(default=None, description="For the net rate.")


class Readings(Request):
    """Further figures to read off a curve."""

    standard_population: list[StandardWomen] | None = Field(
        default=None, description="Adds Murphy and Nagnur's `net_error` and `gross_error`."
    )
    reproduction: Reproduction | None = Field(
        default=None, description="Adds gross and net reproduction rates to the indicators."
    )


class CurveOptions(Request):
    """Options that shape some curves."""

    standard: Literal["booth", "zaba"] | None = Field(
        default=None, description="The published standard of a relational curve or of `topals`."
    )
    standard_schedule: Schedule | None = Field(
        default=None,
        description="Your own standard for those curves, or the centre of `empirical_prior`.",
    )
    knot_spacing: Number | None = Field(
        default=None, ge=2, le=10, description="Years between the knots of `p_spline` or `topals`."
    )


class FitOptions(CurveOptions, Readings):
    """Everything about a fit but its data."""

    model: ModelName | None = Field(
        default=None, description="A curve of GET /models. Without it, the one /compare recommends."
    )
    estimator: EstimatorName = "least_squares"
    parameters: list[ParameterOption] = Field(default_factory=list, max_length=200)
    bootstrap: Bootstrap = Field(default_factory=Bootstrap)
    confidence: Number = Field(default=0.95, ge=0.5, le=0.9999, description="Of every interval.")
    errors: ErrorSource = Field(
        default="sampling",
        description="With counts, `sampling` covers Poisson noise alone; `misfit` takes the noise "
        "from the residuals, as is always done with rates only.",
    )
    cumulative: Flag = Field(default=False, description="Apply `least_squares` to cumulated rates.")
    weight_matrix: list[WeightEntry] | None = Field(
        default=None, max_length=15_000, description="For `weighted_least_squares`."
    )
    smoothing: Number | None = Field(
        default=None,
        ge=1e-30,
        le=1e30,
        description="The penalty's weight in `p_spline` or `topals`; by default from the data.",
    )
    selected_ages: list[SelectedAge] | None = Field(
        default=None, min_length=3, max_length=3, description="For `selected_points`."
    )
    modal_age: Number | None = Field(
        default=None,
        ge=10,
        le=60,
        description="For `mean_and_mode` and `mode_and_peak`, in place of the observed mode.",
    )
