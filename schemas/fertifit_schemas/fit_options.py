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
    """A starting value, a fixed value or new bounds for one parameter of a curve."""

    name: Text = Field(description="The parameter's name, as `/models` lists it.")
    start: Number | None = Field(
        default=None,
        description="A starting value for the search, tried as well as the automatic ones.",
    )
    fixed: Number | None = Field(
        default=None, description="Hold the parameter at this value, and do not estimate it."
    )
    lower: Number | None = Field(
        default=None, description="A lower bound, in place of the default one."
    )
    upper: Number | None = Field(
        default=None, description="An upper bound, in place of the default one."
    )
    free: Flag = Field(
        default=False,
        description="Estimate a parameter that the curve holds fixed by default. Giving it a "
        "starting value or a bound has the same effect.",
    )


class Bootstrap(Request):
    """The bootstrap, which finds intervals by refitting to randomly redrawn data."""

    replicates: Integer = Field(
        default=200,
        ge=0,
        le=100_000,
        description="The number of bootstrap replicates: random redraws from which intervals are "
        "computed. More give steadier intervals and take longer. 0 turns the bootstrap off, and a "
        "fit then has asymptotic intervals.",
    )
    seed: Integer = Field(
        default=0,
        ge=0,
        description="The seed of the random numbers. The same seed gives the same result.",
    )


class WeightEntry(Request):
    """One entry of a symmetric weight matrix. Entries left out are 0; one triangle is enough."""

    row_age: Integer = Field(description="The matrix row, named by the first age of its age group.")
    column_age: Integer = Field(
        description="The matrix column, named by the first age of its age group."
    )
    value: Number = Field(
        description="The weight on the product of those two age groups' residuals."
    )


class SelectedAge(Request):
    """An exact age at which one of the rows ends."""

    age: Number = Field(description="An exact age, such as 25 for the end of the group 20-24.")


class StandardWomen(AgeGroup):
    """The women of one age group in a standard population."""

    women: Number = Field(ge=0, le=1e12, description="The number of women in the group.")


class Survival(AgeGroup):
    """The chance that a newborn girl is alive at an age: nLx / (n l0) of a life table."""

    probability: Number = Field(
        ge=0, le=1, description="The chance of being alive in the age group, 0 to 1."
    )


class Reproduction(Request):
    """The inputs of the gross and net reproduction rates."""

    share_of_girls: Number = Field(
        gt=0,
        lt=1,
        description="The share of girls among all births, usually about 0.488. It gives the gross "
        "reproduction rate.",
    )
    survival: list[Survival] | None = Field(
        default=None,
        description="Girls' survival from birth to each age group. It adds the net reproduction "
        "rate.",
    )


class Readings(Request):
    """Further figures to read off a curve."""

    standard_population: list[StandardWomen] | None = Field(
        default=None,
        description="A standard population of women by age. It adds Murphy and Nagnur's net and "
        "gross error to the diagnostics: the curve's error in the births that these women would "
        "have.",
    )
    reproduction: Reproduction | None = Field(
        default=None,
        description="The share of girls among births, and optionally their survival. These add the "
        "gross and net reproduction rates to the indicators.",
    )


class CurveOptions(Request):
    """Options that shape some curves."""

    standard: Literal["booth", "zaba"] | None = Field(
        default=None,
        description="The published standard schedule that `relational_gompertz`, "
        "`relational_logit` or `topals` starts from. By default `booth`, and `zaba` for `topals`.",
    )
    standard_schedule: Schedule | None = Field(
        default=None,
        description="A standard schedule of your own, such as the nation's. Smoothed rates are "
        "drawn towards its age pattern, which helps a small area. A relational curve or `topals` "
        "uses it in place of the published standard.",
    )
    knot_spacing: Number | None = Field(
        default=None,
        ge=2,
        le=10,
        description="The years of age between the knots of the spline in `p_spline` (by default "
        "2.5) or `topals` (by default 5). Closer knots let the curve follow finer detail.",
    )


class FitOptions(CurveOptions, Readings):
    """Everything about a fit but its data."""

    model: ModelChoice | None = Field(
        default=None,
        description="The curve to fit, such as `hadwiger`; `/models` lists them. `best_parametric` "
        "chooses the published formula that fits best, and uses one formula for all schedules. By "
        "default the rates are smoothed without a formula (`empirical_prior`).",
    )
    estimator: EstimatorName | None = Field(
        default=None,
        description="The method of fitting; `/models` explains each. By default `poisson` for "
        "smoothed rates, and `least_squares` for any other curve. If you choose an estimator other "
        "than `poisson` and name no `model`, you get the curve that fits best by that estimator, "
        "and not smoothed rates.",
    )
    parameters: list[ParameterOption] = Field(
        default_factory=list,
        max_length=200,
        description="Starting values, fixed values or bounds for some of the curve's parameters. A "
        "fit needs none of these.",
    )
    bootstrap: Bootstrap = Field(
        default_factory=Bootstrap,
        description="The bootstrap from which the intervals are computed, by default with 200 "
        "replicates. With 0 replicates, the intervals are asymptotic.",
    )
    confidence: Confidence = 0.95
    errors: ErrorSource = Field(
        default="auto",
        description="Whether intervals allow for the misfit of a named curve, as well as for "
        "sampling error. `auto` widens the intervals of the rates and of indicators such as total "
        "fertility. `sampling` widens nothing, as if the curve were the true one. `misfit` also "
        "widens standard errors and the parameters' intervals. The estimates do not change.",
    )
    cumulative: Flag = Field(
        default=False,
        description="Fit by `least_squares` to cumulated fertility, and not to the rates, as "
        "studies of the Gompertz curve do.",
    )
    weight_matrix: list[WeightEntry] | None = Field(
        default=None,
        max_length=15_000,
        description="A full matrix of weights for the estimator `weighted_least_squares`, for "
        "errors that are correlated between ages.",
    )
    smoothing: Number | None = Field(
        default=None,
        ge=1e-30,
        le=1e30,
        description="The weight of the roughness penalty in `p_spline` or `topals`. A larger "
        "weight gives a smoother curve. By default it is estimated from the data.",
    )
    selected_ages: list[SelectedAge] | None = Field(
        default=None,
        min_length=3,
        max_length=3,
        description="The three exact ages at which the estimator `selected_points` matches "
        "cumulated fertility. By default, the ends of the age groups nearest to 25, 35 and 45.",
    )
    modal_age: Number | None = Field(
        default=None,
        ge=10,
        le=60,
        description="The modal age for the estimators `mean_and_mode` and `mode_and_peak` to "
        "match. By default it is read from the highest observed rates, which chance can move.",
    )
