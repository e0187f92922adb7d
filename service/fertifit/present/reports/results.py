"""Which report each kind of result gets."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from pydantic import BaseModel

from fertifit.present.reports.blocks import Block, Table
from fertifit.present.reports.kinds.areas import regions_report, smoothing_report
from fertifit.present.reports.kinds.batches import fit_batch_report, split_batch_report
from fertifit.present.reports.kinds.catalogue import catalogue_report
from fertifit.present.reports.kinds.comparisons import comparison_report
from fertifit.present.reports.kinds.fits import curve_report, fit_report, split_report
from fertifit.present.reports.kinds.marital import marital_report
from fertifit.present.reports.kinds.projections import cohorts_report, projection_report
from fertifit.present.reports.kinds.readings import reading_report
from fertifit_schemas.compare import CompareResponse
from fertifit_schemas.complete_cohorts import CompleteCohortsResponse
from fertifit_schemas.evaluate import EvaluateResponse
from fertifit_schemas.fit import FitBatchResponse
from fertifit_schemas.fit_marital_duration import FitMaritalDurationResponse
from fertifit_schemas.fit_result import FitResult
from fertifit_schemas.models import ModelsResponse
from fertifit_schemas.project_births import ProjectBirthsResponse
from fertifit_schemas.project_regions import ProjectRegionsResponse
from fertifit_schemas.read_table import ReadTableResponse
from fertifit_schemas.smooth import SmoothResponse
from fertifit_schemas.split import SplitResponse
from fertifit_schemas.split_batch import SplitBatchResponse

_REPORTS: Mapping[type[BaseModel], Callable[[Any], Iterable[Block]]] = {
    FitResult: fit_report,
    FitBatchResponse: fit_batch_report,
    CompareResponse: comparison_report,
    EvaluateResponse: curve_report,
    SplitResponse: split_report,
    SplitBatchResponse: split_batch_report,
    ProjectBirthsResponse: projection_report,
    CompleteCohortsResponse: cohorts_report,
    SmoothResponse: smoothing_report,
    ProjectRegionsResponse: regions_report,
    ReadTableResponse: reading_report,
    FitMaritalDurationResponse: marital_report,
    ModelsResponse: catalogue_report,
}


def blocks_of(result: BaseModel) -> list[Block]:
    """The report of a result, with the summary first and no notices."""
    for kind, report in _REPORTS.items():
        if isinstance(result, kind):
            return [block for block in report(result) if not isinstance(block, Table) or block.rows]
    raise TypeError(f"There is no report of a {type(result).__name__}.")
