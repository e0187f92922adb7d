"""How to fit: the options of /fit and /fit-batch."""

from typing import Literal

from pydantic import Field

from fertifit_schemas.common import (
    AgeGroup,
    Confidence,
    Flag,
    Integer,
    ModelChoice,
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
ErrorSource = Literal["auto", "sampling", "misfit"]


class ParameterOption(Request):
    """A start, a held value or new bounds for one parameter."""

    name: Text = Field(description="The parameter's name in `/models`.")
    start: Number | None = Field(
        default=None, description="A starting value, tried beside the usual ones."
    )
    fixed: Number | None = Field(default=None, description="The value to hold.")
    lower: Number | None = Field(
        default=None, description="A lower bound, in place of the default one."
    )
    upper: Number | None = Field(
        default=None, description="An upper bound, in place of the default one."
    )
    free: Flag = Field(
        default=False,
        description="Estimate a parameter that is held by default. A start or a bound does too.",
    )


class Bootstrap(Request):
    """Refits on resampled data."""

    replicates: Integer = Field(
        default=200,
        ge=0,
        le=100_000,
        description="The number of refits; 0 turns the bootstrap off.",
    )
    seed: Integer = Field(
        default=0, ge=0, description="Seeds the resampling. The same seed gives the same answer."
    )


class WeightEntry(Request):
    """One entry of a symmetric weight matrix. Entries left out are 0; one triangle is enough."""

    row_age: Integer = Field(
        description="The `age` of the schedule's row that indexes the matrix's row."
    )
    column_age: Integer = Field(
        description="The `age` of the schedule's row that indexes its column."
    )
    value: Number = Field(description="The weight on the product of those two rows' residuals.")


class SelectedAge(Request):
    """An exact age at which one of the rows ends."""

    age: Number = Field(description="An exact age, such as 25 for the end of the group 20-24.")


class StandardWomen(AgeGroup):
    """The women of one age group in a standard population."""

    women: Number = Field(ge=0, le=1e12, description="The number of women in the group.")


class Survival(AgeGroup):
    """A newborn girl's chance of being alive at an age: nLx / (n l0) of a life table."""

    probability: Number = Field(
        ge=0, le=1, description="The chance of being alive in the age group, 0 to 1."
    )


class Reproduction(Request):
    """What reproduction rates need."""

    share_of_girls: Number = Field(
        gt=0, lt=1, description="The share of girls among all births; about 0.488."
    )
    survival: list[Survival] | None = Field(
        default=None, description="Girls' survival by age group. Adds the net reproduction rate."
    )


class Readings(Request):
    """Further figures to read off a curve."""

    standard_population: list[StandardWomen] | None = Field(
        default=None,
        description="Women by age, who weight Murphy and Nagnur's `net_error` and `gross_error`.",
    )
    reproduction: Reproduction | None = Field(
        default=None,
        description="The share of girls and their survival. Adds gross and net reproduction rates "
        "to the indicators.",
    )


class CurveOptions(Request):
    """Options that shape some curves."""

    standard: Literal["booth", "zaba"] | None = Field(
        default=None, description="The published standard of a relational curve or of `topals`."
    )
    standard_schedule: Schedule | None = Field(
        default=None,
        description="Your own standard for a relational curve or `topals`, or the centre of "
        "`empirical_prior`.",
    )
    knot_spacing: Number | None = Field(
        default=None, ge=2, le=10, description="Years between the knots of `p_spline` or `topals`."
    )


class FitOptions(CurveOptions, Readings):
    """Everything about a fit but its data."""

    model: ModelChoice | None = Field(
        default=None,
        description="A curve of `/models`, or `best_parametric` for the published formula that "
        "fits best, one for a whole batch. Without it, smoothed rates (`empirical_prior`).",
    )
    estimator: EstimatorName | None = Field(
        default=None,
        description="How to fit the curve; `/models` explains each way. By default "
        "`least_squares`, and `poisson` for smoothed rates. Any other than `poisson`, without a "
        "`model`, takes the curve that fits best by that estimator.",
    )
    parameters: list[ParameterOption] = Field(
        default_factory=list,
        max_length=200,
        description="Starts, held values and bounds for single parameters. None is needed.",
    )
    bootstrap: Bootstrap = Field(
        default_factory=Bootstrap,
        description="The refits behind the intervals. With 0 replicates, they are asymptotic.",
    )
    confidence: Confidence = 0.95
    errors: ErrorSource = Field(
        default="auto",
        description="What allows for a named curve's misfit. `auto`: the intervals of indicators "
        "and rates. `sampling`: nothing, as if the curve were true. `misfit`: standard errors and "
        "the parameters' intervals too.",
    )
    cumulative: Flag = Field(default=False, description="Apply `least_squares` to cumulated rates.")
    weight_matrix: list[WeightEntry] | None = Field(
        default=None,
        max_length=15_000,
        description="A full matrix of weights, for `weighted_least_squares`.",
    )
    smoothing: Number | None = Field(
        default=None,
        ge=1e-30,
        le=1e30,
        description="The penalty's weight in `p_spline` or `topals`; by default from the data.",
    )
    selected_ages: list[SelectedAge] | None = Field(
        default=None,
        min_length=3,
        max_length=3,
        description="The three exact ages at which `selected_points` matches cumulated fertility.",
    )
    modal_age: Number | None = Field(
        default=None,
        ge=10,
        le=60,
        description="For `mean_and_mode` and `mode_and_peak`, in place of the observed mode.",
    )
