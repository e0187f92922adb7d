"""Fitting curves to schedules, and choosing among them."""

from collections.abc import Sequence
from typing import Literal, cast

from fertifit.library.keywords import DEFAULT_BOOTSTRAP, Fields, Json, keywords_as_fields
from fertifit.operations.compare import compare as _compare
from fertifit.operations.fit import fit as _fit
from fertifit.operations.fit_batch import fit_batch as _fit_batch
from fertifit.operations.fit_marital_duration import fit_marital_duration as _fit_marital_duration
from fertifit_schemas.common import Schedule
from fertifit_schemas.compare import CompareRequest, CompareResponse
from fertifit_schemas.fit import FitBatchRequest, FitBatchResponse, FitRequest
from fertifit_schemas.fit_marital_duration import (
    FitMaritalDurationRequest,
    FitMaritalDurationResponse,
    MaritalRow,
)
from fertifit_schemas.fit_options import (
    Bootstrap,
    ErrorSource,
    EstimatorName,
    ParameterOption,
    Reproduction,
    SelectedAge,
    StandardWomen,
    WeightEntry,
)
from fertifit_schemas.fit_result import FitResult


@keywords_as_fields(FitRequest)
def fit(
    request: FitRequest | Fields = None,
    /,
    *,
    schedule: Schedule | Json | None = None,
    model: str | None = None,
    estimator: EstimatorName | None = None,
    parameters: Sequence[ParameterOption | Json] = (),
    bootstrap: Bootstrap | Json = DEFAULT_BOOTSTRAP,
    confidence: float = 0.95,
    errors: ErrorSource = "sampling",
    cumulative: bool = False,
    weight_matrix: Sequence[WeightEntry | Json] | None = None,
    smoothing: float | None = None,
    selected_ages: Sequence[SelectedAge | Json] | None = None,
    modal_age: float | None = None,
    standard: Literal["booth", "zaba"] | None = None,
    standard_schedule: Schedule | Json | None = None,
    knot_spacing: float | None = None,
    standard_population: Sequence[StandardWomen | Json] | None = None,
    reproduction: Reproduction | Json | None = None,
) -> FitResult:
    """Fit a curve to one schedule, with standard errors, intervals and diagnostics.

    Args:
        request: A whole request, as an object or a dict. Keywords override its fields.
        schedule: The observed fertility to fit. Required.
        model: A curve of `models()`. With `best_parametric`, the published formula that fits
            best. Without it, smoothed rates (`empirical_prior`).
        estimator: How to fit the curve; `models()` explains each way. By default `least_squares`,
            and `poisson` for smoothed rates.
        parameters: Starts, held values and bounds for single parameters. None is needed.
        bootstrap: The refits behind the intervals. With 0 replicates, they are asymptotic.
        confidence: The level of every interval, such as 0.95.
        errors: Whether intervals cover `sampling` noise alone, or the curve's `misfit` too.
        cumulative: Apply `least_squares` to cumulated rates.
        weight_matrix: A full matrix of weights, for `weighted_least_squares`.
        smoothing: The penalty's weight in `p_spline` or `topals`; by default from the data.
        selected_ages: The three exact ages at which `selected_points` matches cumulated fertility.
        modal_age: For `mean_and_mode` and `mode_and_peak`, in place of the observed mode.
        standard: The published standard of a relational curve or of `topals`.
        standard_schedule: Your own standard for a relational curve or `topals`, or the centre of
            `empirical_prior`.
        knot_spacing: Years between the knots of `p_spline` or `topals`.
        standard_population: Women by age, who weight Murphy and Nagnur's `net_error` and
            `gross_error`.
        reproduction: The share of girls and their survival. Adds gross and net reproduction rates
            to the indicators.

    Returns:
        The `parameters`, the fitted `rows`, `indicators` such as total fertility, `diagnostics` and
        `warnings`.

    Example:
        >>> import fertifit
        >>> rates = [0.012, 0.048, 0.101, 0.118, 0.061, 0.013, 0.001]
        >>> rows = [{"age": 15 + 5 * n, "width": 5, "rate": r} for n, r in enumerate(rates)]
        >>> result = fertifit.fit(schedule={"rows": rows}, model="hadwiger")
        >>> tfr = result.indicators[0]
        >>> tfr.name, round(tfr.observed, 2), result.converged
        ('tfr', 1.77, True)
    """
    return _fit(cast(FitRequest, request))


@keywords_as_fields(FitBatchRequest)
def fit_batch(
    request: FitBatchRequest | Fields = None,
    /,
    *,
    schedules: Sequence[Schedule | Json] | None = None,
    model: str | None = None,
    estimator: EstimatorName | None = None,
    parameters: Sequence[ParameterOption | Json] = (),
    bootstrap: Bootstrap | Json = DEFAULT_BOOTSTRAP,
    confidence: float = 0.95,
    errors: ErrorSource = "sampling",
    cumulative: bool = False,
    weight_matrix: Sequence[WeightEntry | Json] | None = None,
    smoothing: float | None = None,
    selected_ages: Sequence[SelectedAge | Json] | None = None,
    modal_age: float | None = None,
    standard: Literal["booth", "zaba"] | None = None,
    standard_schedule: Schedule | Json | None = None,
    knot_spacing: float | None = None,
    standard_population: Sequence[StandardWomen | Json] | None = None,
    reproduction: Reproduction | Json | None = None,
    borrow_strength: bool = False,
) -> FitBatchResponse:
    """Fit many schedules with the same options, far faster than one at a time.

    Args:
        request: A whole request, as an object or a dict. Keywords override its fields.
        schedules: The schedules to fit. Their age groups may differ. Required.
        borrow_strength: With `empirical_prior`: learn from the whole batch what its areas have in
            common. Each result then depends on the other schedules.
        model, estimator, parameters, bootstrap, confidence, errors, cumulative, weight_matrix,
            smoothing, selected_ages, modal_age, standard, standard_schedule, knot_spacing,
            standard_population, reproduction: As in `fit`.

    Returns:
        `results`, in the order given. Each has a `fit`, or the `error` that stopped that schedule
        alone.

    Example:
        >>> import fertifit
        >>> regions = fertifit.read_table("examples/regions.csv").schedules
        >>> batch = fertifit.fit_batch(schedules=regions, model="gamma", estimator="poisson")
        >>> [item.fit.label for item in batch.results[:2]]
        ['Capital', 'Coast']
    """
    return _fit_batch(cast(FitBatchRequest, request))


@keywords_as_fields(CompareRequest)
def compare(
    request: CompareRequest | Fields = None,
    /,
    *,
    schedule: Schedule | Json | None = None,
    models: Sequence[str] | None = None,
    estimator: EstimatorName = "least_squares",
    criterion: Literal["aicc", "aic", "bic", "cross_validation"] = "aicc",
    cross_validation: bool = False,
    bootstrap: Bootstrap | Json | None = None,
    confidence: float = 0.95,
    errors: ErrorSource = "sampling",
) -> CompareResponse:
    """Fit several curves to one schedule, rank them, and recommend one.

    Args:
        request: A whole request, as an object or a dict. Keywords override its fields.
        schedule: The observed fertility to fit every curve to. Required.
        models: The curves to try; by default all of `models()`.
        estimator: How to fit every curve; `models()` explains each way.
        criterion: What ranks the curves: `aicc`, `aic`, `bic` or `cross_validation`.
        cross_validation: Report the cross-validation error, even where another criterion ranks.
        bootstrap: Refits of every curve, for its intervals. Off unless given.
        confidence: The level of every interval, such as 0.95.
        errors: Whether intervals cover `sampling` noise alone, or each curve's `misfit` too.

    Returns:
        The `recommended` curve with its `reason`, the `best_parametric` one, every fit in
        `ranking`, and the test for an `early_hump`.

    Example:
        >>> import fertifit
        >>> (schedule,) = fertifit.read_table("examples/rates.csv").schedules
        >>> models = ["gamma", "peristera_kostaki_2"]
        >>> fertifit.compare(schedule=schedule, models=models).recommended
        'peristera_kostaki_2'
    """
    return _compare(cast(CompareRequest, request))


@keywords_as_fields(FitMaritalDurationRequest)
def fit_marital_duration(
    request: FitMaritalDurationRequest | Fields = None,
    /,
    *,
    rows: Sequence[MaritalRow | Json] | None = None,
    unit: Literal["per_woman", "per_1000"] = "per_woman",
    age_pattern: Literal["estimated", "natural"] = "estimated",
    control: Literal["by_cohort", "common"] | None = None,
    cohort_width: int = 1,
    allowance: float | None = None,
    reference_duration: int = 2,
    confidence: float = 0.95,
) -> FitMaritalDurationResponse:
    """Fit Page's model to marital fertility by age and duration of marriage.

    Args:
        request: A whole request, as an object or a dict. Keywords override its fields.
        rows: One row for each age, duration of marriage and year. Required.
        unit: The unit of each row's `rate`.
        age_pattern: Whether the age pattern is `estimated`, or held at Coale and Trussell's
            `natural` fertility n(a).
        control: One control parameter for each marriage cohort, or one for all. By default
            `by_cohort` if there are several years.
        cohort_width: Years of marriage that share one control parameter.
        allowance: Added to the log rate at duration 0. Default: estimated. Page used 0.3.
        reference_duration: The duration at which the levels hold.
        confidence: The level of every interval, such as 0.95.

    Returns:
        The `levels`, `age_pattern` and `control` parameters, the fitted `rows`, and `implied_rates`
        by age.

    Example:
        >>> import fertifit
        >>> from math import exp
        >>> rows = [
        ...     {"age": age, "width": 5, "duration": years, "rate": level * exp(-0.08 * years)}
        ...     for age, level in [(20, 0.46), (25, 0.43), (30, 0.39)]
        ...     for years in range(1, 8)
        ... ]
        >>> round(fertifit.fit_marital_duration(rows=rows).control[0].value, 3)
        -0.08
    """
    return _fit_marital_duration(cast(FitMaritalDurationRequest, request))
