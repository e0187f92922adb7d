"""What `import fertifit` offers.

An operation takes a request object, a dict in the form of the route's JSON, or keyword fields,
which override either. It raises InputError, whose `pointers` name the fields at fault.
"""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from fertifit import charts, tables
from fertifit.charts import Result
from fertifit.core.errors import InputError
from fertifit.core.schedule import group_name
from fertifit.operations.compare import compare as _compare
from fertifit.operations.complete_cohorts import complete_cohorts as _complete_cohorts
from fertifit.operations.evaluate import evaluate as _evaluate
from fertifit.operations.fit import fit as _fit
from fertifit.operations.fit_batch import fit_batch as _fit_batch
from fertifit.operations.fit_marital_duration import fit_marital_duration as _fit_marital_duration
from fertifit.operations.models import models
from fertifit.operations.project_births import project_births as _project_births
from fertifit.operations.split import split as _split
from fertifit.operations.wording import invalid
from fertifit.tables import to_csv, to_xlsx
from fertifit_schemas.chart import ChartKind, ChartRequest
from fertifit_schemas.common import Schedule
from fertifit_schemas.compare import CompareRequest, CompareResponse
from fertifit_schemas.complete_cohorts import CompleteCohortsRequest, CompleteCohortsResponse
from fertifit_schemas.evaluate import EvaluateRequest, EvaluateResponse
from fertifit_schemas.fit import FitBatchRequest, FitBatchResponse, FitRequest
from fertifit_schemas.fit_marital_duration import (
    FitMaritalDurationRequest,
    FitMaritalDurationResponse,
)
from fertifit_schemas.fit_result import FitResult
from fertifit_schemas.project_births import (
    PopulationRow,
    ProjectBirthsRequest,
    ProjectBirthsResponse,
)
from fertifit_schemas.read_table import ReadOptions, ReadTableResponse, WomenRow
from fertifit_schemas.split import SplitRequest, SplitResponse

__all__ = ["InputError", "models", "to_csv", "to_xlsx"]

Model = TypeVar("Model", bound=BaseModel)
Fields = Mapping[str, Any] | None
File = bytes | str | PathLike[str]


def checked(kind: type[Model], request: Model | Fields, fields: Fields = None) -> Model:
    """A request of this kind, or an InputError in the words that the service would use."""
    if request is not None and not isinstance(request, kind | Mapping):
        raise InputError(
            f"Give a {kind.__name__}, a dict or keyword fields, not a {type(request).__name__}. "
            f"The fields are: {', '.join(kind.model_fields)}."
        )
    try:
        return kind.model_validate({**dict(request or {}), **(fields or {})})
    except ValidationError as error:
        raise _refusal(kind, error) from None


def _refusal(kind: type[BaseModel], error: ValidationError) -> InputError:
    faults = invalid(kind, error.errors()).errors
    details = [f"{fault.pointer}: {fault.detail}" for fault in faults]
    return InputError("\n".join(details), *(fault.pointer for fault in faults))


def fit(request: FitRequest | Fields = None, /, **fields: Any) -> FitResult:
    """Fit a curve to `schedule`, with standard errors, intervals and diagnostics.

    `model` names the curve; without it, the one that `compare` recommends is used. Further fields
    include `estimator`, `parameters` (starts, bounds, held values), `bootstrap` and `confidence`.
    """
    return _fit(checked(FitRequest, request, fields))


def fit_batch(request: FitBatchRequest | Fields = None, /, **fields: Any) -> FitBatchResponse:
    """Fit many `schedules` with the options of `fit`, far faster than one at a time.

    Each item of `results` has a `fit`, or the `error` that stopped that schedule alone.
    """
    return _fit_batch(checked(FitBatchRequest, request, fields))


def evaluate(request: EvaluateRequest | Fields = None, /, **fields: Any) -> EvaluateResponse:
    """Read the curve `model` with known `parameters` at `rows`, or score it on a `schedule`."""
    return _evaluate(checked(EvaluateRequest, request, fields))


def compare(request: CompareRequest | Fields = None, /, **fields: Any) -> CompareResponse:
    """Fit `models` (by default all) to `schedule`, rank them by `criterion`, and recommend one."""
    return _compare(checked(CompareRequest, request, fields))


def split(request: SplitRequest | Fields = None, /, **fields: Any) -> SplitResponse:
    """Split the age groups of `schedule` into single ages, keeping each group's mean."""
    return _split(checked(SplitRequest, request, fields))


def project_births(
    request: ProjectBirthsRequest | Fields = None, /, **fields: Any
) -> ProjectBirthsResponse:
    """Project the births to `population`, by year and age of mother.

    Fertility comes from `base`, `history`, `assumptions` or `cohort_assumptions`.
    """
    return _project_births(checked(ProjectBirthsRequest, request, fields))


def complete_cohorts(
    request: CompleteCohortsRequest | Fields = None, /, **fields: Any
) -> CompleteCohortsResponse:
    """Forecast completed fertility from a period `history` or from unfinished `cohorts`."""
    return _complete_cohorts(checked(CompleteCohortsRequest, request, fields))


def fit_marital_duration(
    request: FitMaritalDurationRequest | Fields = None, /, **fields: Any
) -> FitMaritalDurationResponse:
    """Fit Page's model to `rows` of marital fertility by age and duration of marriage."""
    return _fit_marital_duration(checked(FitMaritalDurationRequest, request, fields))


def read_table(
    file: File,
    options: ReadOptions | Fields = None,
    /,
    *,
    exposure: File | None = None,
    **fields: Any,
) -> ReadTableResponse:
    """Read the `schedules` in an office's file, given as a path or as bytes.

    `exposure` is a second file, with the women who had the births in the first. The answer's
    `reading` says what was guessed; fields such as `unit`, `sheet` and `select` override it.
    """
    women = None if exposure is None else _bytes_of(exposure)
    return tables.read_table(_bytes_of(file), checked(ReadOptions, options, fields), exposure=women)


def read_population(
    file: File, options: ReadOptions | Fields = None, /, **fields: Any
) -> list[PopulationRow]:
    """Read a file of women by year and age, as the `population` of `project_births`."""
    rows = tables.read_population(_bytes_of(file), checked(ReadOptions, options, fields))
    return [_population_row(row) for row in rows]


def plot(
    result: Result,
    path: str | PathLike[str],
    *,
    kind: ChartKind | None = None,
    schedule: Schedule | Fields = None,
    title: str | None = None,
    width: int = 800,
    height: int | None = None,
) -> None:
    """Draw a result, or a list of fits, into a .png, .svg or .pdf file.

    `schedule` adds observed points to a split or an evaluated curve. Sizes are in CSS pixels.
    """
    try:
        charts.save(
            result, path, kind=kind, schedule=schedule, title=title, width=width, height=height
        )
    except ValidationError as error:
        raise _refusal(ChartRequest, error) from None


def _bytes_of(file: File) -> bytes:
    return file if isinstance(file, bytes) else Path(file).read_bytes()


def _population_row(row: WomenRow) -> PopulationRow:
    try:
        return PopulationRow(row.year, row.age, row.women, row.width)
    except ValidationError:
        raise InputError(
            f"In {row.year} the women aged {group_name(row.age, row.width)} number {row.women:g}, "
            "which no population has. Correct the figure."
        ) from None
