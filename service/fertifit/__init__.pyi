"""`make openapi` writes this from the schemas."""
# ruff: noqa: E501, I001
# fmt: off

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict, Unpack

from fertifit.core.errors import InputError as InputError
from fertifit.library import results, shown
from fertifit.library.arguments.data import Data, Values
from fertifit.library.output import plot as plot, to_csv as to_csv
from fertifit.library.output import to_html as to_html, to_xlsx as to_xlsx
from fertifit_schemas.common import AgeGroup
from fertifit_schemas.common import FieldError
from fertifit_schemas.common import InputFile
from fertifit_schemas.common import Key
from fertifit_schemas.common import Notice
from fertifit_schemas.common import Option
from fertifit_schemas.common import PreparedCells
from fertifit_schemas.common import Schedule
from fertifit_schemas.compare import CompareRequest
from fertifit_schemas.compare import EarlyHump
from fertifit_schemas.compare import SkippedModel
from fertifit_schemas.complete_cohorts import CohortRow
from fertifit_schemas.complete_cohorts import CompleteCohortsRequest
from fertifit_schemas.evaluate import EvaluateRequest
from fertifit_schemas.fit import FitBatchRequest
from fertifit_schemas.fit import FitRequest
from fertifit_schemas.fit_census import CensusRow
from fertifit_schemas.fit_census import FitCensusRequest
from fertifit_schemas.fit_census import ParityRatio
from fertifit_schemas.fit_marital_duration import FitMaritalDurationRequest
from fertifit_schemas.fit_marital_duration import FittedMaritalRow
from fertifit_schemas.fit_marital_duration import ImpliedRate
from fertifit_schemas.fit_marital_duration import MaritalAgePattern
from fertifit_schemas.fit_marital_duration import MaritalControl
from fertifit_schemas.fit_marital_duration import MaritalDiagnostics
from fertifit_schemas.fit_marital_duration import MaritalEstimate
from fertifit_schemas.fit_marital_duration import MaritalLevel
from fertifit_schemas.fit_marital_duration import MaritalRow
from fertifit_schemas.fit_options import Bootstrap
from fertifit_schemas.fit_options import Reproduction
from fertifit_schemas.fit_options import SelectedAge
from fertifit_schemas.fit_options import StandardWomen
from fertifit_schemas.fit_options import WeightEntry
from fertifit_schemas.fit_result import BootstrapReport
from fertifit_schemas.fit_result import CovarianceEntry
from fertifit_schemas.fit_result import Diagnostics
from fertifit_schemas.fit_result import Estimate
from fertifit_schemas.fit_result import FittedRow
from fertifit_schemas.fit_result import Indicator
from fertifit_schemas.fit_result import RateRow
from fertifit_schemas.models import EstimatorInfo
from fertifit_schemas.models import ParameterInfo
from fertifit_schemas.project_births.request import AgeSpan
from fertifit_schemas.project_births.request import Assumption
from fertifit_schemas.project_births.request import BacktestOptions
from fertifit_schemas.project_births.request import CohortAssumption
from fertifit_schemas.project_births.request import ProjectBirthsRequest
from fertifit_schemas.project_births.request import Scenario
from fertifit_schemas.project_births.request import SurvivalRow
from fertifit_schemas.project_births.request import TotalBirths
from fertifit_schemas.project_births.request import TrajectoryOptions
from fertifit_schemas.project_births.response import BacktestYear
from fertifit_schemas.project_births.response import BirthsRow
from fertifit_schemas.project_births.response import Intervals
from fertifit_schemas.project_births.response import ObservedYear
from fertifit_schemas.project_births.response import ProjectedParameter
from fertifit_schemas.project_births.response import ProjectedRate
from fertifit_schemas.project_regions import ProjectRegionsRequest
from fertifit_schemas.project_regions import Region
from fertifit_schemas.project_regions import RegionGroup
from fertifit_schemas.read_table import ColumnReading
from fertifit_schemas.read_table import FiguresSetAside
from fertifit_schemas.read_table import Layout
from fertifit_schemas.read_table import PopulationRow
from fertifit_schemas.read_table import ReadOptions
from fertifit_schemas.read_table import ScheduleKeys
from fertifit_schemas.read_table import SeriesMember
from fertifit_schemas.read_table import SetAside
from fertifit_schemas.read_table import WomenRow
from fertifit_schemas.smooth import RecordToCheck
from fertifit_schemas.smooth import SmoothRequest
from fertifit_schemas.smooth import SmoothedRow
from fertifit_schemas.split import SplitRequest
from fertifit_schemas.split import SplitRow
from fertifit_schemas.split_batch import SplitBatchRequest

__version__: str
__all__ = ['Cohorts', 'Comparison', 'Curve', 'Fit', 'Fits', 'InputError', 'MaritalFit', 'Models', 'Projection', 'Regions', 'Smoothing', 'Split', 'Splits', 'Table', '__version__', 'compare', 'complete_cohorts', 'evaluate', 'fit', 'fit_batch', 'fit_census', 'fit_marital_duration', 'models', 'plot', 'project_births', 'project_regions', 'read_population', 'read_table', 'smooth', 'split', 'split_batch', 'to_csv', 'to_html', 'to_xlsx']

_Json: TypeAlias = Mapping[str, Any]
_One: TypeAlias = Schedule | _Json | Data
_Many: TypeAlias = Sequence[_One] | _One

class _Reading0(TypedDict, total=False):
    sheet: str | None
    encoding: str | None
    delimiter: str | None
    decimal_mark: Literal['point', 'comma'] | None
    header_row: int | None
    ages: Values | Literal["down", "across"] | None
    age_column: str | None
    width_column: str | None
    year_column: str | None
    cohort_column: str | None
    birth_order_column: str | None
    rate_column: str | None
    births_column: str | None
    exposure_column: str | None
    weight_column: str | None
    standard_error_column: str | None
    children_ever_born_column: str | None
    mean_parity_column: str | None
    parity_unknown_column: str | None
    value_columns: str | Sequence[str] | None
    key_columns: str | Sequence[str] | None
    ignore_columns: str | Sequence[str] | None
    values: Literal['rates', 'births', 'women'] | None
    unit: Literal['per_woman', 'per_100', 'per_1000', 'per_10000', 'per_100000', 'percent'] | None
    tfr: float | None
    multiplier: float | None
    age_definition: Literal['completed', 'reached'] | None
    width: int | Values | None
    youngest_age: int | None
    oldest_age: int | None
    dash: Literal['zero', 'missing'] | None
    absent: Literal['zero', 'suppressed', 'missing'] | None
    suppressed_below: int | None
    keep_heaping: bool | None
    exposure_date: Literal['mid_year', 'january_1', 'december_31'] | None
    year: int | None
    select: str | Sequence[str] | _Json | None
    add_up: str | Sequence[str] | None
    exposure_sheet: str | None
    exposure_select: str | Sequence[str] | _Json | None
    exposure_multiplier: float | None
    exposure_add_up: str | Sequence[str] | None
    rates: Values | None
    births: Values | None
    standard_errors: Values | None
    weights: Values | None
    exposure: Values | Data | None

class Fit(results.Fit):
    label: str | None
    year: int | None
    cohort: int | None
    birth_order: int | None
    keys: list[Key]
    age_definition: Literal['completed', 'reached']
    model: str
    estimator: str
    converged: bool
    identified: bool
    confidence: float
    parameters: list[Estimate]
    derived_parameters: list[Estimate]
    indicators: list[Indicator]
    rows: list[FittedRow]
    diagnostics: Diagnostics
    components: list[_Component] | None
    covariance: list[CovarianceEntry] | None
    bootstrap: BootstrapReport | None
    prepared: list[PreparedCells]
    about: _About | None
    warnings: list[Notice]

class _Component(shown.Part):
    tfr: float
    share: float | None
    mean_age: float | None
    modal_age: float | None
    rows: list[RateRow]

class _About(shown.Part):
    version: str
    operation: str
    options: list[Option]
    inputs: list[InputFile]

class Fits(results.Fits):
    results: list[_BatchItem]
    prepared: list[PreparedCells]
    about: _About | None
    warnings: list[Notice]

class _BatchItem(shown.Part):
    label: str | None
    keys: list[Key]
    fit: Fit | None
    error: _Problem | None

class _Problem(shown.Part):
    type: str
    title: str
    status: int
    detail: str
    errors: list[FieldError]

class _Reading1(TypedDict, total=False):
    sheet: str | None
    encoding: str | None
    delimiter: str | None
    decimal_mark: Literal['point', 'comma'] | None
    header_row: int | None
    ages: Values | Literal["down", "across"] | None
    age_column: str | None
    width_column: str | None
    year_column: str | None
    cohort_column: str | None
    birth_order_column: str | None
    rate_column: str | None
    births_column: str | None
    exposure_column: str | None
    weight_column: str | None
    standard_error_column: str | None
    children_ever_born_column: str | None
    mean_parity_column: str | None
    parity_unknown_column: str | None
    value_columns: str | Sequence[str] | None
    key_columns: str | Sequence[str] | None
    ignore_columns: str | Sequence[str] | None
    values: Literal['rates', 'births', 'women'] | None
    unit: Literal['per_woman', 'per_100', 'per_1000', 'per_10000', 'per_100000', 'percent'] | None
    tfr: float | None
    multiplier: float | None
    width: int | Values | None
    youngest_age: int | None
    oldest_age: int | None
    dash: Literal['zero', 'missing'] | None
    absent: Literal['zero', 'suppressed', 'missing'] | None
    suppressed_below: int | None
    keep_heaping: bool | None
    exposure_date: Literal['mid_year', 'january_1', 'december_31'] | None
    year: int | None
    select: str | Sequence[str] | _Json | None
    add_up: str | Sequence[str] | None
    exposure_sheet: str | None
    exposure_select: str | Sequence[str] | _Json | None
    exposure_multiplier: float | None
    exposure_add_up: str | Sequence[str] | None
    rates: Values | None
    births: Values | None
    standard_errors: Values | None
    weights: Values | None
    exposure: Values | Data | None

class Curve(results.Curve):
    model: str
    keys: list[Key]
    age_definition: Literal['completed', 'reached']
    parameters: list[Estimate]
    derived_parameters: list[Estimate]
    rows: list[RateRow]
    indicators: list[Indicator]
    components: list[_Component] | None
    diagnostics: Diagnostics | None
    prepared: list[PreparedCells]
    about: _About | None
    warnings: list[Notice]

class Comparison(results.Comparison):
    recommended: str | None
    best_parametric: str | None
    reason: str
    criterion: str
    tied: list[str]
    ranking: list[Ranked]
    skipped: list[SkippedModel]
    early_hump: EarlyHump
    prepared: list[PreparedCells]
    about: _About | None
    warnings: list[Notice]

class Ranked(results.Ranked, Fit):
    label: str | None
    year: int | None
    cohort: int | None
    birth_order: int | None
    keys: list[Key]
    age_definition: Literal['completed', 'reached']
    model: str
    estimator: str
    converged: bool
    identified: bool
    confidence: float
    parameters: list[Estimate]
    derived_parameters: list[Estimate]
    indicators: list[Indicator]
    rows: list[FittedRow]
    diagnostics: Diagnostics
    components: list[_Component] | None
    covariance: list[CovarianceEntry] | None
    bootstrap: BootstrapReport | None
    prepared: list[PreparedCells]
    about: _About | None
    warnings: list[Notice]
    score: float | None
    difference: float | None
    tied: bool
    objection: str | None

class Split(results.Split):
    label: str | None
    year: int | None
    cohort: int | None
    birth_order: int | None
    keys: list[Key]
    age_definition: Literal['completed', 'reached']
    method: str
    model: str | None
    confidence: float
    tfr: float
    mean_age: float
    rows: list[SplitRow]
    prepared: list[PreparedCells]
    about: _About | None
    warnings: list[Notice]

class Splits(results.Splits):
    results: list[_SplitBatchItem]
    prepared: list[PreparedCells]
    about: _About | None
    warnings: list[Notice]

class _SplitBatchItem(shown.Part):
    label: str | None
    keys: list[Key]
    split: Split | None
    error: _Problem | None

class Smoothing(results.Smoothing):
    results: list[_Smoothed]
    to_check: list[RecordToCheck]
    areas: int
    confidence: float
    prepared: list[PreparedCells]
    about: _About | None
    warnings: list[Notice]

class _Smoothed(shown.Part):
    label: str | None
    keys: list[Key]
    year: int
    birth_order: int | None
    age_definition: Literal['completed', 'reached']
    rows: list[SmoothedRow]
    indicators: list[Indicator]
    confidence: float | None
    warnings: list[Notice]

class _Reading2(TypedDict, total=False):
    sheet: str | None
    encoding: str | None
    delimiter: str | None
    decimal_mark: Literal['point', 'comma'] | None
    header_row: int | None
    ages: Literal['down', 'across'] | None
    age_column: str | None
    width_column: str | None
    year_column: str | None
    cohort_column: str | None
    birth_order_column: str | None
    rate_column: str | None
    births_column: str | None
    exposure_column: str | None
    weight_column: str | None
    standard_error_column: str | None
    children_ever_born_column: str | None
    mean_parity_column: str | None
    parity_unknown_column: str | None
    value_columns: str | Sequence[str] | None
    key_columns: str | Sequence[str] | None
    ignore_columns: str | Sequence[str] | None
    values: Literal['rates', 'births', 'women'] | None
    unit: Literal['per_woman', 'per_100', 'per_1000', 'per_10000', 'per_100000', 'percent'] | None
    tfr: float | None
    multiplier: float | None
    age_definition: Literal['completed', 'reached'] | None
    width: int | None
    youngest_age: int | None
    oldest_age: int | None
    dash: Literal['zero', 'missing'] | None
    absent: Literal['zero', 'suppressed', 'missing'] | None
    suppressed_below: int | None
    keep_heaping: bool | None
    exposure_date: Literal['mid_year', 'january_1', 'december_31'] | None
    year: int | None
    select: str | Sequence[str] | _Json | None
    add_up: str | Sequence[str] | None
    exposure_sheet: str | None
    exposure_select: str | Sequence[str] | _Json | None
    exposure_multiplier: float | None
    exposure_add_up: str | Sequence[str] | None
    population_sheet: str | None
    population_encoding: str | None
    population_delimiter: str | None
    population_decimal_mark: Literal['point', 'comma'] | None
    population_header_row: int | None
    population_ages: Literal['down', 'across'] | None
    population_age_column: str | None
    population_width_column: str | None
    population_year_column: str | None
    population_cohort_column: str | None
    population_birth_order_column: str | None
    population_exposure_column: str | None
    population_value_columns: str | Sequence[str] | None
    population_key_columns: str | Sequence[str] | None
    population_ignore_columns: str | Sequence[str] | None
    population_multiplier: float | None
    population_width: int | None
    population_youngest_age: int | None
    population_oldest_age: int | None
    population_dash: Literal['zero', 'missing'] | None
    population_year: int | None
    population_select: str | Sequence[str] | _Json | None
    population_add_up: str | Sequence[str] | None
    exposure: Data | None

class Projection(results.Projection):
    source: str
    keys: list[Key]
    population_keys: list[Key]
    scenario: str | None
    main_is_requested: bool
    model: str | None
    age_definition: Literal['completed', 'reached']
    years: list[_ProjectedYear]
    periods: list[_ProjectedPeriod]
    intervals: Intervals
    scenarios: list[_ScenarioResult]
    label: str | None
    backtest: _Backtest | None
    observed: list[ObservedYear]
    trajectories: list[_Trajectory]
    prepared: list[PreparedCells]
    about: _About | None
    warnings: list[Notice]

class _ProjectedYear(shown.Part):
    year: int
    births: float | None
    lower: float | None
    upper: float | None
    girls: float | None
    boys: float | None
    tfr: float
    tfr_lower: float | None
    tfr_upper: float | None
    mean_age: float | None
    modal_age: float | None
    variance: float | None
    rows: list[BirthsRow]
    rates: list[ProjectedRate]
    parameters: list[ProjectedParameter]

class _ProjectedPeriod(shown.Part):
    year: int
    year_span: int
    births: float | None
    lower: float | None
    upper: float | None
    girls: float | None
    boys: float | None
    tfr: float
    rates: list[RateRow]

class _ScenarioResult(shown.Part):
    name: str
    years: list[_ProjectedYear]
    periods: list[_ProjectedPeriod]
    intervals: Intervals
    warnings: list[Notice]

class _Backtest(shown.Part):
    origin: int
    women: str
    years: list[BacktestYear]
    births_error: float | None
    frozen_births_error: float | None
    dissimilarity: float | None
    frozen_dissimilarity: float | None
    coverage: float

class _Trajectory(shown.Part):
    number: int
    years: list[_TrajectoryYear]

class _TrajectoryYear(shown.Part):
    year: int
    tfr: float
    births: float | None
    rates: list[RateRow]

class Regions(results.Regions):
    regions: list[_ProjectedRegion]
    total: _ProjectedTotal
    intervals: Intervals
    age_definition: Literal['completed', 'reached']
    scenario: str | None
    scenarios: list[_RegionalScenario]
    observed: list[ObservedYear]
    prepared: list[PreparedCells]
    about: _About | None
    warnings: list[Notice]

class _ProjectedRegion(shown.Part):
    label: str | None
    keys: list[Key]
    years: list[_ProjectedYear]
    periods: list[_ProjectedPeriod]
    warnings: list[Notice]

class _ProjectedTotal(shown.Part):
    years: list[_ProjectedYear]
    periods: list[_ProjectedPeriod]
    intervals: Intervals
    label: str | None

class _RegionalScenario(shown.Part):
    name: str
    regions: list[_ProjectedRegion]
    total: _ProjectedTotal
    intervals: Intervals
    warnings: list[Notice]

class _Reading3(TypedDict, total=False):
    sheet: str | None
    encoding: str | None
    delimiter: str | None
    decimal_mark: Literal['point', 'comma'] | None
    header_row: int | None
    ages: Literal['down', 'across'] | None
    age_column: str | None
    width_column: str | None
    year_column: str | None
    cohort_column: str | None
    birth_order_column: str | None
    rate_column: str | None
    births_column: str | None
    exposure_column: str | None
    weight_column: str | None
    standard_error_column: str | None
    children_ever_born_column: str | None
    mean_parity_column: str | None
    parity_unknown_column: str | None
    value_columns: str | Sequence[str] | None
    key_columns: str | Sequence[str] | None
    ignore_columns: str | Sequence[str] | None
    values: Literal['rates', 'births', 'women'] | None
    unit: Literal['per_woman', 'per_100', 'per_1000', 'per_10000', 'per_100000', 'percent'] | None
    tfr: float | None
    multiplier: float | None
    age_definition: Literal['completed', 'reached'] | None
    width: int | None
    youngest_age: int | None
    oldest_age: int | None
    dash: Literal['zero', 'missing'] | None
    absent: Literal['zero', 'suppressed', 'missing'] | None
    suppressed_below: int | None
    keep_heaping: bool | None
    exposure_date: Literal['mid_year', 'january_1', 'december_31'] | None
    year: int | None
    select: str | Sequence[str] | _Json | None
    add_up: str | Sequence[str] | None
    exposure_sheet: str | None
    exposure_select: str | Sequence[str] | _Json | None
    exposure_multiplier: float | None
    exposure_add_up: str | Sequence[str] | None
    exposure: Data | None

class Cohorts(results.Cohorts):
    keys: list[Key]
    method: str
    model: str | None
    age_definition: Literal['completed', 'reached']
    cohorts: list[_CompletedCohort]
    intervals: Intervals
    prepared: list[PreparedCells]
    about: _About | None
    warnings: list[Notice]

class _CompletedCohort(shown.Part):
    cohort: int
    cohort_span: int
    birth_order: int | None
    completed_fertility: float | None
    lower: float | None
    upper: float | None
    observed_fertility: float
    last_observed_age: int
    mean_age: float | None
    confidence: float | None
    label: str | None
    rows: list[CohortRow]
    warnings: list[Notice]

class Census(results.Census):
    method: Literal['pf_ratio', 'relational_gompertz']
    results: list[_CensusResult]
    prepared: list[PreparedCells]
    about: _About | None
    warnings: list[Notice]

class _CensusResult(shown.Part):
    label: str | None
    keys: list[Key]
    year: int | None
    tfr_observed: float | None
    tfr: float | None
    tfr_lower: float | None
    tfr_upper: float | None
    adjustment: float | None
    mean_age: float | None
    alpha: float | None
    beta: float | None
    confidence: float
    rows: list[CensusRow]
    ratios: list[ParityRatio]
    schedule: Schedule | None
    error: _Problem | None
    warnings: list[Notice]

class MaritalFit(results.MaritalFit):
    converged: bool
    levels: list[MaritalLevel]
    age_pattern: list[MaritalAgePattern]
    control: list[MaritalControl]
    allowance: MaritalEstimate | None
    rows: list[FittedMaritalRow]
    implied_rates: list[ImpliedRate]
    diagnostics: MaritalDiagnostics
    about: _About | None
    warnings: list[Notice]

class _Reading4(TypedDict, total=False):
    sheet: str | None
    encoding: str | None
    delimiter: str | None
    decimal_mark: Literal['point', 'comma'] | None
    header_row: int | None
    ages: Literal['down', 'across'] | None
    age_column: str | None
    width_column: str | None
    year_column: str | None
    cohort_column: str | None
    birth_order_column: str | None
    rate_column: str | None
    births_column: str | None
    exposure_column: str | None
    weight_column: str | None
    standard_error_column: str | None
    children_ever_born_column: str | None
    mean_parity_column: str | None
    parity_unknown_column: str | None
    value_columns: str | Sequence[str] | None
    key_columns: str | Sequence[str] | None
    ignore_columns: str | Sequence[str] | None
    values: Literal['rates', 'births', 'women'] | None
    unit: Literal['per_woman', 'per_100', 'per_1000', 'per_10000', 'per_100000', 'percent'] | None
    tfr: float | None
    multiplier: float | None
    age_definition: Literal['completed', 'reached'] | None
    width: int | None
    youngest_age: int | None
    oldest_age: int | None
    dash: Literal['zero', 'missing'] | None
    absent: Literal['zero', 'suppressed', 'missing'] | None
    suppressed_below: int | None
    keep_heaping: bool | None
    exposure_date: Literal['mid_year', 'january_1', 'december_31'] | None
    year: int | None
    select: str | Sequence[str] | _Json | None
    add_up: str | Sequence[str] | None
    as_population: bool | None
    exposure_sheet: str | None
    exposure_select: str | Sequence[str] | _Json | None
    exposure_multiplier: float | None
    exposure_add_up: str | Sequence[str] | None

class Table(results.Table):
    holds: Literal['rates', 'births_and_exposure', 'births', 'women']
    schedules: list[Schedule]
    schedule_keys: list[ScheduleKeys]
    blank_schedules: list[_BlankSchedule]
    time_series: list[_TimeSeries]
    populations: list[_PopulationTable]
    reading: _Reading
    exposure_reading: _Reading | None
    layout: Layout | None
    about: _About | None
    warnings: list[Notice]

class _BlankSchedule(shown.Part):
    index: int
    schedule: Schedule

class _TimeSeries(shown.Part):
    by: Literal['year', 'cohort']
    birth_order: int | None
    keys: list[Key]
    members: list[SeriesMember]

class _PopulationTable(shown.Part):
    label: str | None
    keys: list[Key]
    rows: list[WomenRow]

class _Reading(shown.Part):
    summary: str
    format: str
    sheet: str | None
    sheets: list[str]
    encoding: str | None
    delimiter: str | None
    decimal_mark: Literal['point', 'comma']
    header_row: int | None
    ages: Literal['down', 'across']
    columns: list[ColumnReading]
    unit: Literal['per_woman', 'per_100', 'per_1000', 'per_10000', 'per_100000', 'percent'] | None
    age_definition: Literal['completed', 'reached'] | None
    age_is_assumed: bool
    women_counted: Literal['mid_year', 'january_1', 'december_31'] | None
    set_aside: list[SetAside]
    figures: _FigureCounts | None

class _FigureCounts(shown.Part):
    found: int
    used: int
    labels: int
    set_aside: list[FiguresSetAside]
    unaccounted: int

class Models(results.Models):
    models: list[_ModelInfo]
    estimators: list[EstimatorInfo]
    warnings: list[Notice]

class _ModelInfo(shown.Part):
    name: str
    title: str
    formula: str
    citation: str
    parameters: list[ParameterInfo]
    alternative_parameters: list[str]
    estimators: list[str]
    options: list[str]
    components: int
    penalised: bool
    can_be_negative: bool

def fit(
    request: FitRequest | Data | Values | _Many | None = ...,
    rates: Values | None = ...,
    /,
    *,
    standard_population: Sequence[StandardWomen | _Json] | Values | Data | _Json | None = ...,
    reproduction: Reproduction | _Json | float | None = ...,
    standard: Literal['booth', 'zaba'] | None = ...,
    standard_schedule: _One | None = ...,
    knot_spacing: float | None = ...,
    model: str | None = ...,
    estimator: Literal['least_squares', 'weighted_least_squares', 'minimum_chi_square', 'poisson', 'moments', 'four_moments', 'mean_and_mode', 'mode_and_peak', 'selected_points', 'coale_trussell_matching'] | None = ...,
    parameters: Sequence[Any] | _Json | None = ...,
    bootstrap: Bootstrap | _Json | int | None = ...,
    confidence: float | None = ...,
    errors: Literal['auto', 'sampling', 'misfit'] | None = ...,
    cumulative: bool | None = ...,
    weight_matrix: Sequence[WeightEntry | _Json] | Values | Data | _Json | None = ...,
    smoothing: float | None = ...,
    selected_ages: Sequence[SelectedAge | _Json] | Values | Data | _Json | None = ...,
    modal_age: float | None = ...,
    schedule: _One | None = ...,
    recode: Data | None = ...,
    layout: Data | None = ...,
    **table: Unpack[_Reading0],
) -> Fit:
    """Smooth one population's fertility rates by age, or fit a curve to them."""

def fit_batch(
    request: FitBatchRequest | Data | Values | _Many | None = ...,
    rates: Values | None = ...,
    /,
    *,
    standard_population: Sequence[StandardWomen | _Json] | Values | Data | _Json | None = ...,
    reproduction: Reproduction | _Json | float | None = ...,
    standard: Literal['booth', 'zaba'] | None = ...,
    standard_schedule: _One | None = ...,
    knot_spacing: float | None = ...,
    model: str | None = ...,
    estimator: Literal['least_squares', 'weighted_least_squares', 'minimum_chi_square', 'poisson', 'moments', 'four_moments', 'mean_and_mode', 'mode_and_peak', 'selected_points', 'coale_trussell_matching'] | None = ...,
    parameters: Sequence[Any] | _Json | None = ...,
    bootstrap: Bootstrap | _Json | int | None = ...,
    confidence: float | None = ...,
    errors: Literal['auto', 'sampling', 'misfit'] | None = ...,
    cumulative: bool | None = ...,
    weight_matrix: Sequence[WeightEntry | _Json] | Values | Data | _Json | None = ...,
    smoothing: float | None = ...,
    selected_ages: Sequence[SelectedAge | _Json] | Values | Data | _Json | None = ...,
    modal_age: float | None = ...,
    schedules: _Many | None = ...,
    borrow_strength: bool | None = ...,
    recode: Data | None = ...,
    layout: Data | None = ...,
    jobs: int | None = ...,
    **table: Unpack[_Reading0],
) -> Fits:
    """Smooth many schedules, or fit a curve to each, with the options of `fertifit.fit`."""

def evaluate(
    request: EvaluateRequest | Data | Values | _Many | None = ...,
    rates: Values | None = ...,
    /,
    *,
    standard_population: Sequence[StandardWomen | _Json] | Values | Data | _Json | None = ...,
    reproduction: Reproduction | _Json | float | None = ...,
    standard: Literal['booth', 'zaba'] | None = ...,
    standard_schedule: _One | None = ...,
    knot_spacing: float | None = ...,
    model: str | None = ...,
    parameters: Sequence[Any] | _Json | None = ...,
    rows: Sequence[AgeGroup | _Json] | Values | Data | _Json | None = ...,
    age_definition: Literal['completed', 'reached'] | None = ...,
    schedule: _One | None = ...,
    recode: Data | None = ...,
    layout: Data | None = ...,
    **table: Unpack[_Reading1],
) -> Curve:
    """Compute the rates of a curve whose parameters you know."""

def compare(
    request: CompareRequest | Data | Values | _Many | None = ...,
    rates: Values | None = ...,
    /,
    *,
    schedule: _One | None = ...,
    models: str | Sequence[str] | None = ...,
    estimator: Literal['least_squares', 'weighted_least_squares', 'minimum_chi_square', 'poisson', 'moments', 'four_moments', 'mean_and_mode', 'mode_and_peak', 'selected_points', 'coale_trussell_matching'] | None = ...,
    criterion: Literal['aicc', 'aic', 'bic', 'cross_validation'] | None = ...,
    cross_validation: bool | None = ...,
    bootstrap: Bootstrap | _Json | int | None = ...,
    confidence: float | None = ...,
    errors: Literal['auto', 'sampling', 'misfit'] | None = ...,
    recode: Data | None = ...,
    layout: Data | None = ...,
    **table: Unpack[_Reading0],
) -> Comparison:
    """Fit several curves to one schedule, rank them, and recommend one."""

def split(
    request: SplitRequest | Data | Values | _Many | None = ...,
    rates: Values | None = ...,
    /,
    *,
    method: Literal['learned', 'hfd', 'p_spline', 'curve'] | None = ...,
    model: str | None = ...,
    output_age_definition: Literal['completed', 'reached'] | None = ...,
    open_first_group: bool | None = ...,
    open_last_group: bool | None = ...,
    confidence: float | None = ...,
    schedule: _One | None = ...,
    recode: Data | None = ...,
    layout: Data | None = ...,
    **table: Unpack[_Reading0],
) -> Split:
    """Split the rates of age groups into rates by single age, with intervals."""

def split_batch(
    request: SplitBatchRequest | Data | Values | _Many | None = ...,
    rates: Values | None = ...,
    /,
    *,
    method: Literal['learned', 'hfd', 'p_spline', 'curve'] | None = ...,
    model: str | None = ...,
    output_age_definition: Literal['completed', 'reached'] | None = ...,
    open_first_group: bool | None = ...,
    open_last_group: bool | None = ...,
    confidence: float | None = ...,
    schedules: _Many | None = ...,
    recode: Data | None = ...,
    layout: Data | None = ...,
    jobs: int | None = ...,
    **table: Unpack[_Reading0],
) -> Splits:
    """Split the age groups of many schedules into single ages, with the options of `fertifit.split`."""

def smooth(
    request: SmoothRequest | Data | Values | _Many | None = ...,
    rates: Values | None = ...,
    /,
    *,
    schedules: _Many | None = ...,
    keep_births: bool | None = ...,
    keep_area_births: bool | None = ...,
    rate_width: int | None = ...,
    confidence: float | None = ...,
    recode: Data | None = ...,
    layout: Data | None = ...,
    jobs: int | None = ...,
    **table: Unpack[_Reading0],
) -> Smoothing:
    """Smooth the rates of one or many areas over several years, and list doubtful records."""

def project_births(
    request: ProjectBirthsRequest | Data | Values | _Many | None = ...,
    /,
    *,
    population: Sequence[PopulationRow | _Json] | Values | Data | _Json | None = ...,
    population_keys: Sequence[Key | _Json] | None = ...,
    last_year: int | None = ...,
    survival: Sequence[SurvivalRow | _Json] | Values | Data | _Json | None = ...,
    migration: Literal['history', 'none'] | None = ...,
    population_date: Literal['mid_year', 'january_1', 'december_31'] | None = ...,
    population_age_definition: Literal['completed', 'reached'] | None = ...,
    base: _One | None = ...,
    history: _Many | None = ...,
    assumptions: Sequence[Assumption | _Json] | Values | Data | _Json | None = ...,
    rates: _Many | None = ...,
    total_births: Sequence[TotalBirths | _Json] | Values | Data | _Json | None = ...,
    long_run_tfr: float | None = ...,
    cohort_assumptions: Sequence[CohortAssumption | _Json] | Values | Data | _Json | None = ...,
    parameters: Sequence[Any] | _Json | None = ...,
    scenarios: Sequence[Scenario | _Json] | None = ...,
    model: str | None = ...,
    estimator: Literal['least_squares', 'weighted_least_squares', 'minimum_chi_square', 'poisson', 'moments', 'four_moments', 'mean_and_mode', 'mode_and_peak', 'selected_points', 'coale_trussell_matching'] | None = ...,
    age_span: AgeSpan | _Json | float | None = ...,
    translation: Literal['ryder', 'rigid_shift'] | None = ...,
    rate_width: int | None = ...,
    period_years: int | None = ...,
    sex_ratio: float | None = ...,
    confidence: float | None = ...,
    bootstrap: Bootstrap | _Json | int | None = ...,
    backtest: BacktestOptions | _Json | int | None = ...,
    trajectories: TrajectoryOptions | _Json | int | None = ...,
    recode: Data | None = ...,
    layout: Data | None = ...,
    population_layout: Data | None = ...,
    **table: Unpack[_Reading2],
) -> Projection:
    """Project one population's fertility rates and births, by year and age of mother."""

def project_regions(
    request: ProjectRegionsRequest | Data | Values | _Many | None = ...,
    /,
    *,
    regions: Sequence[Region | _Json] | None = ...,
    groups: Sequence[RegionGroup | _Json] | None = ...,
    last_year: int | None = ...,
    survival: Sequence[SurvivalRow | _Json] | Values | Data | _Json | None = ...,
    migration: Literal['history', 'none'] | None = ...,
    population_date: Literal['mid_year', 'january_1', 'december_31'] | None = ...,
    population_age_definition: Literal['completed', 'reached'] | None = ...,
    assumptions: Sequence[Assumption | _Json] | Values | Data | _Json | None = ...,
    rates: _Many | None = ...,
    total_births: Sequence[TotalBirths | _Json] | Values | Data | _Json | None = ...,
    long_run_tfr: float | None = ...,
    scenarios: Sequence[Scenario | _Json] | None = ...,
    rate_width: int | None = ...,
    period_years: int | None = ...,
    sex_ratio: float | None = ...,
    confidence: float | None = ...,
    population: Data | None = ...,
    history: Data | None = ...,
    recode: Data | None = ...,
    layout: Data | None = ...,
    population_layout: Data | None = ...,
    **table: Unpack[_Reading2],
) -> Regions:
    """Project the rates and births of regions, so that they add up to their total."""

def complete_cohorts(
    request: CompleteCohortsRequest | Data | Values | _Many | None = ...,
    /,
    *,
    history: _Many | None = ...,
    cohorts: _Many | None = ...,
    method: Literal['damped_trend', 'five_year_extrapolation', 'frozen_rates', 'gompertz', 'curve'] | None = ...,
    model: str | None = ...,
    cohort_rule: Literal['diagonal', 'two_years'] | None = ...,
    first_cohort: int | None = ...,
    last_cohort: int | None = ...,
    confidence: float | None = ...,
    recode: Data | None = ...,
    layout: Data | None = ...,
    **table: Unpack[_Reading3],
) -> Cohorts:
    """Forecast the completed fertility of cohorts that are still of childbearing age."""

def fit_census(
    request: FitCensusRequest | Data | Values | _Many | None = ...,
    rates: Values | None = ...,
    /,
    *,
    schedules: _Many | None = ...,
    method: Literal['pf_ratio', 'relational_gompertz'] | None = ...,
    parity_ages: int | Sequence[int] | None = ...,
    rate_ages: int | Sequence[int] | None = ...,
    recall_months: int | None = ...,
    borrow_strength: bool | None = ...,
    confidence: float | None = ...,
    recode: Data | None = ...,
    layout: Data | None = ...,
    **table: Unpack[_Reading0],
) -> Census:
    """Adjust the recent births that a census reports, using the children ever born."""

def fit_marital_duration(
    request: FitMaritalDurationRequest | Data | Values | _Many | None = ...,
    /,
    *,
    rows: Sequence[MaritalRow | _Json] | Values | Data | _Json | None = ...,
    unit: Literal['per_woman', 'per_1000'] | None = ...,
    age_pattern: Literal['estimated', 'natural'] | None = ...,
    control: Literal['by_cohort', 'common'] | None = ...,
    cohort_width: int | None = ...,
    allowance: float | None = ...,
    reference_duration: int | None = ...,
    confidence: float | None = ...,
) -> MaritalFit:
    """Fit Page's model of marital fertility by age and duration of marriage."""

def read_table(
    file: Data,
    options: ReadOptions | _Json | None = ...,
    /,
    exposure: Data | None = ...,
    recode: Data | None = ...,
    **table: Unpack[_Reading4],
) -> Table:
    """Find the fertility schedules in a file, and report how it was read."""

def read_population(
    file: Data,
    options: ReadOptions | _Json | None = ...,
    /,
    **table: Unpack[_Reading4],
) -> list[PopulationRow]:
    """Read a file of women by year and age, as the `population` of `project_births`."""

def models(
) -> Models:
    """List every curve with its parameters and bounds, and every estimator."""
