"""Which report each kind of result gets."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from fertifit.data import Result
from fertifit.present.reports.blocks import Block, Table, table
from fertifit.present.reports.kinds.areas import regions_report, smoothing_report
from fertifit.present.reports.kinds.batches import fit_batch_report, split_batch_report
from fertifit.present.reports.kinds.catalogue import catalogue_report
from fertifit.present.reports.kinds.comparisons import comparison_report
from fertifit.present.reports.kinds.fits import curve_report, fit_report, split_report
from fertifit.present.reports.kinds.marital import marital_report
from fertifit.present.reports.kinds.projections import cohorts_report, projection_report
from fertifit.present.reports.kinds.readings import reading_report
from fertifit.present.reports.wording import figure
from fertifit.present.tables import outline_of, table_of

_REPORTS: Mapping[str, Callable[[Any], Iterable[Block]]] = {
    "FitResult": fit_report,
    "RankedFit": fit_report,
    "FitBatchResponse": fit_batch_report,
    "CompareResponse": comparison_report,
    "EvaluateResponse": curve_report,
    "SplitResponse": split_report,
    "SplitBatchResponse": split_batch_report,
    "ProjectBirthsResponse": projection_report,
    "CompleteCohortsResponse": cohorts_report,
    "SmoothResponse": smoothing_report,
    "ProjectRegionsResponse": regions_report,
    "ReadTableResponse": reading_report,
    "FitMaritalDurationResponse": marital_report,
    "ModelsResponse": catalogue_report,
}


def blocks_of(result: Result) -> list[Block]:
    """The report of a result, with the summary first and no notices."""
    report = _REPORTS.get(result.schema.__name__, _main_table)
    return [block for block in report(result) if not isinstance(block, Table) or block.rows]


def _main_table(result: Result) -> Iterable[Block]:
    """For a kind of result that has no report of its own."""
    tidy = table_of(outline_of(result), warned=False)
    rows = (
        [figure(c) if c is None or type(c) is float else str(c) for c in r] for r in tidy.rows()
    )
    yield table(list(tidy.columns), rows)
