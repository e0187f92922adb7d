"""Which report each kind of result gets."""

from collections.abc import Iterable
from importlib import import_module

from fertifit.data import Result
from fertifit.present.reports.blocks import Block, Table, table
from fertifit.present.reports.wording import figure
from fertifit.present.tables import outline_of, table_of

# By the name of a schema, a module of `kinds` and its function. Only that one is loaded.
_REPORTS = {
    "FitResult": ("fits", "fit_report"),
    "RankedFit": ("fits", "fit_report"),
    "FitBatchResponse": ("batches", "fit_batch_report"),
    "CompareResponse": ("comparisons", "comparison_report"),
    "EvaluateResponse": ("fits", "curve_report"),
    "SplitResponse": ("fits", "split_report"),
    "SplitBatchResponse": ("batches", "split_batch_report"),
    "ProjectBirthsResponse": ("projections", "projection_report"),
    "CompleteCohortsResponse": ("projections", "cohorts_report"),
    "SmoothResponse": ("areas", "smoothing_report"),
    "ProjectRegionsResponse": ("areas", "regions_report"),
    "ReadTableResponse": ("readings", "reading_report"),
    "FitCensusResponse": ("censuses", "census_report"),
    "FitMaritalDurationResponse": ("marital", "marital_report"),
    "ModelsResponse": ("catalogue", "catalogue_report"),
}


def blocks_of(result: Result) -> list[Block]:
    """The report of a result, with the summary first and no notices."""
    report = _main_table
    if own := _REPORTS.get(result.schema.__name__):
        report = getattr(import_module(f"{__package__}.kinds.{own[0]}"), own[1])
    return [block for block in report(result) if not isinstance(block, Table) or block.rows]


def _main_table(result: Result) -> Iterable[Block]:
    """For a kind of result that has no report of its own."""
    tidy = table_of(outline_of(result), warned=False)
    rows = (
        [figure(c) if c is None or type(c) is float else str(c) for c in r] for r in tidy.rows()
    )
    yield table(list(tidy.columns), rows)
