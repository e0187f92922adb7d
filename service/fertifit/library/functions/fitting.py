"""Fitting curves to schedules, and choosing among them."""

from collections.abc import Sequence
from typing import Literal, Unpack, cast

from fertifit.library.arguments.data import Values
from fertifit.library.arguments.forms import Many, One, Rows, Starts
from fertifit.library.errors import Json
from fertifit.library.functions.keywords import DEFAULT_BOOTSTRAP, Reading, operation
from fertifit.library.results import Comparison, Fit, Fits, MaritalFit
from fertifit.operations.compare import compare as _compare
from fertifit.operations.fit import fit as _fit
from fertifit.operations.fit_batch import fit_batch as _fit_batch
from fertifit.operations.fit_marital_duration import fit_marital_duration as _fit_marital_duration
from fertifit_schemas.compare import CompareRequest
from fertifit_schemas.fit import FitBatchRequest, FitRequest
from fertifit_schemas.fit_marital_duration import (
    FitMaritalDurationRequest,
    MaritalRow,
)
from fertifit_schemas.fit_options import (
    Bootstrap,
    ErrorSource,
    EstimatorName,
    Reproduction,
    SelectedAge,
    StandardWomen,
    WeightEntry,
)


@operation(FitRequest, "schedule")
def fit(
    request: FitRequest | One | Values | None = None,
    rates: Values | None = None,
    /,
    *,
    schedule: One | None = None,
    model: str | None = None,
    estimator: EstimatorName | None = None,
    parameters: Starts = (),
    bootstrap: Bootstrap | Json | int = DEFAULT_BOOTSTRAP,
    confidence: float = 0.95,
    errors: ErrorSource = "auto",
    cumulative: bool = False,
    weight_matrix: Rows[WeightEntry] | None = None,
    smoothing: float | None = None,
    selected_ages: Rows[SelectedAge] | Values | None = None,
    modal_age: float | None = None,
    standard: Literal["booth", "zaba"] | None = None,
    standard_schedule: One | None = None,
    knot_spacing: float | None = None,
    standard_population: Rows[StandardWomen] | None = None,
    reproduction: Reproduction | Json | None = None,
    **table: Unpack[Reading],
) -> Fit:
    """Fit a curve to one schedule, with standard errors, intervals and diagnostics.

    Args:
        request: The data: a frame, a path, an open file, a schedule, or the ages of `rates`. Or a
            whole request, as an object or a dict, whose fields the keywords override.
        rates: The rates at those ages.
        schedule: The data, in any of those forms, if they are not the first argument.
        model: A curve of `models()`. With `best_parametric`, the published formula that fits
            best. Without it, smoothed rates (`empirical_prior`).
        estimator: How to fit the curve; `models()` explains each way. By default `least_squares`,
            and `poisson` for smoothed rates.
        parameters: None is needed. By name, a start such as `{"c": 29}`, or settings such as
            `{"c": {"fixed": 29}, "a": {"upper": 2}}`. Another fit's `parameters` are starts.
        bootstrap: The number of refits behind the intervals. With 0, they are asymptotic.
        confidence: The level of every interval, such as 0.95.
        errors: What allows for a named curve's misfit: the intervals of indicators and rates
            (`auto`), nothing (`sampling`), or all errors and intervals (`misfit`).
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
        table: The options of `read_table`, such as `select`, `unit` and `age_definition`. In place
            of a table, the arrays `ages` with `rates` or with `births` and `exposure`, and any
            `width`, `standard_errors` or `weights`.

    Returns:
        The fit, with `summary()`, `params`, `tfr`, `mean_age`, `predict`, `to_frame` and `plot`.

    Example:
        >>> import fertifit
        >>> rates = [0.012, 0.048, 0.101, 0.118, 0.061, 0.013, 0.001]
        >>> result = fertifit.fit(ages=range(15, 50, 5), rates=rates, width=5, model="gamma")
        >>> round(result.tfr, 1), result.converged
        (1.8, True)
    """
    return Fit.of(_fit(cast(FitRequest, request)))


@operation(FitBatchRequest, "schedules")
def fit_batch(
    request: FitBatchRequest | Many | Json | Values | None = None,
    rates: Values | None = None,
    /,
    *,
    schedules: Many | None = None,
    model: str | None = None,
    estimator: EstimatorName | None = None,
    parameters: Starts = (),
    bootstrap: Bootstrap | Json | int = DEFAULT_BOOTSTRAP,
    confidence: float = 0.95,
    errors: ErrorSource = "auto",
    cumulative: bool = False,
    weight_matrix: Rows[WeightEntry] | None = None,
    smoothing: float | None = None,
    selected_ages: Rows[SelectedAge] | Values | None = None,
    modal_age: float | None = None,
    standard: Literal["booth", "zaba"] | None = None,
    standard_schedule: One | None = None,
    knot_spacing: float | None = None,
    standard_population: Rows[StandardWomen] | None = None,
    reproduction: Reproduction | Json | None = None,
    borrow_strength: bool = False,
    jobs: int | None = None,
    **table: Unpack[Reading],
) -> Fits:
    """Fit many schedules with the same options, far faster than one at a time.

    Args:
        request: The data: a frame, a path, an open file, schedules, or the ages of `rates`. Or a
            whole request, as an object or a dict, whose fields the keywords override.
        rates: A row of rates at those ages for each schedule.
        schedules: The data, if they are not the first argument. Their age groups may differ.
        borrow_strength: With `empirical_prior`: learn from the whole batch what its areas have in
            common. Each result then depends on the other schedules.
        jobs: The most cores for a long run; by default all. The results are the same.
        model, estimator, parameters, bootstrap, confidence, errors, cumulative, weight_matrix,
            smoothing, selected_ages, modal_age, standard, standard_schedule, knot_spacing,
            standard_population, reproduction, table: As in `fit`.

    Returns:
        `results`, in the order given. Each has a `fit`, or the `error` that stopped that schedule
        alone. `to_frame("summary")` has a row for each, and `to_frame("rates")` their rates.

    Example:
        >>> import fertifit
        >>> batch = fertifit.fit_batch("examples/regions.csv", model="gamma", estimator="poisson")
        >>> [item.fit.label for item in batch.results[:2]]
        ['Capital', 'Coast']
    """
    return Fits.of(_fit_batch(cast(FitBatchRequest, request)))


@operation(CompareRequest, "schedule")
def compare(
    request: CompareRequest | One | Values | None = None,
    rates: Values | None = None,
    /,
    *,
    schedule: One | None = None,
    models: str | Sequence[str] | None = None,
    estimator: EstimatorName = "least_squares",
    criterion: Literal["aicc", "aic", "bic", "cross_validation"] = "aicc",
    cross_validation: bool = False,
    bootstrap: Bootstrap | Json | int | None = None,
    confidence: float = 0.95,
    errors: ErrorSource = "auto",
    **table: Unpack[Reading],
) -> Comparison:
    """Fit several curves to one schedule, rank them, and recommend one.

    Args:
        request, rates, schedule, table: The data, as in `fit`.
        models: The curves to try; by default all of `models()`.
        estimator: How to fit every curve; `models()` explains each way.
        criterion: What ranks the curves: `aicc`, `aic`, `bic` or `cross_validation`.
        cross_validation: Report the cross-validation error, even where another criterion ranks.
        bootstrap: Refits of every curve, for its intervals. Off unless given.
        confidence: The level of every interval, such as 0.95.
        errors: What allows for each curve's misfit, as in `fit`.

    Returns:
        The `recommended` curve with its `reason`, the `best_parametric` one, every fit in
        `ranking`, and the test for an `early_hump`.

    Example:
        >>> import fertifit
        >>> models = ["gamma", "peristera_kostaki_2"]
        >>> fertifit.compare("examples/rates.csv", models=models).recommended
        'peristera_kostaki_2'
    """
    return Comparison.of(_compare(cast(CompareRequest, request)))


@operation(FitMaritalDurationRequest, "rows")
def fit_marital_duration(
    request: FitMaritalDurationRequest | Rows[MaritalRow] | None = None,
    /,
    *,
    rows: Rows[MaritalRow] | None = None,
    unit: Literal["per_woman", "per_1000"] = "per_woman",
    age_pattern: Literal["estimated", "natural"] = "estimated",
    control: Literal["by_cohort", "common"] | None = None,
    cohort_width: int = 1,
    allowance: float | None = None,
    reference_duration: int = 2,
    confidence: float = 0.95,
) -> MaritalFit:
    """Fit Page's model to marital fertility by age and duration of marriage.

    Args:
        request: The `rows`, or a whole request, whose fields the keywords override.
        rows: One for each age, duration of marriage and year: a list, or a frame or a file with
            the columns `age`, `duration`, and `rate` or `births` and `exposure`.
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
    return MaritalFit.of(_fit_marital_duration(cast(FitMaritalDurationRequest, request)))
