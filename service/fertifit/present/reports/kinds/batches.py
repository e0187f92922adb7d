"""Many fits or splits, a line each."""

from collections.abc import Iterator, Mapping, Sequence

from fertifit.present.reports.blocks import Block, Paragraph, Table, table
from fertifit.present.reports.kinds.fits import indicator_of, method_of
from fertifit.present.reports.wording import (
    MISSING,
    counted,
    fixed,
    intervals_of,
    is_smoothed,
    model_name,
    name_of,
)
from fertifit_schemas.common import Notice
from fertifit_schemas.fit import BatchItem, FitBatchResponse
from fertifit_schemas.fit_result import FitResult
from fertifit_schemas.split import SplitResponse
from fertifit_schemas.split_batch import SplitBatchItem, SplitBatchResponse

Items = Sequence[BatchItem | SplitBatchItem]
Figures = dict[str, str]
WARNINGS = "Warnings"


def fit_batch_report(batch: FitBatchResponse) -> Iterator[Block]:
    """Many fits of one curve, with the count of each one's warnings but not of its notes."""
    lines = [_of_fit(item.fit) if item.fit else {WARNINGS: "not fitted"} for item in batch.results]
    if first := next((item.fit for item in batch.results if item.fit), None):
        count = (
            f"{sum(len(line) > 1 for line in lines):,} of {counted(len(batch.results), 'schedule')}"
        )
        heading = f"{model_name(first.model)}, fitted by {first.estimator} to {count}."
        if is_smoothed(first.model):
            totals = (indicator_of(item.fit, "tfr") for item in batch.results if item.fit)
            heading += f" {intervals_of(totals, first.confidence)}"
        yield Paragraph(heading)
    yield _lines(batch.results, lines)


def split_batch_report(batch: SplitBatchResponse) -> Iterator[Block]:
    """Many splits, likewise."""
    if splits := [item.split for item in batch.results if item.split]:
        count = f"{len(splits):,} of {counted(len(batch.results), 'schedule')}"
        yield Paragraph(f"Split {count} into single ages by {method_of(splits)}.")
    lines = [_of_split(i.split) if i.split else {WARNINGS: "not split"} for i in batch.results]
    yield _lines(batch.results, lines)


def _of_fit(fit: FitResult) -> Figures:
    tfr, age = indicator_of(fit, "tfr"), indicator_of(fit, "mean_age")
    # Smoothed rates follow the data, so they show their interval, and a curve its misfit.
    smoothed = is_smoothed(fit.model)
    has_interval = smoothed and tfr.lower is not None and tfr.upper is not None
    return {
        "Obs. TFR": fixed(tfr.observed, 3),
        "TFR": fixed(tfr.value, 3),
        "Interval": f"{fixed(tfr.lower, 3)}-{fixed(tfr.upper, 3)}" if has_interval else MISSING,
        "Obs. age": fixed(age.observed, 2),
        "Mean age": fixed(age.value, 2),
        "RMSE": MISSING if smoothed else fixed(fit.diagnostics.rmse, 5),
        WARNINGS: _count(fit.warnings) if fit.converged else "not converged",
    }


def _of_split(split: SplitResponse) -> Figures:
    return {
        "TFR": fixed(split.tfr, 3),
        "Mean age": fixed(split.mean_age, 2),
        "Ages": f"{split.rows[0].age}-{split.rows[-1].age}",
        WARNINGS: _count(split.warnings),
    }


def _count(notices: Sequence[Notice]) -> str:
    return str(sum(notice.severity == "warning" for notice in notices) or "")


def _lines(items: Items, lines: Sequence[Figures]) -> Table:
    fullest: Figures = max(lines, key=len, default={})
    names, headers = _names(items), list(fullest)
    rows = (
        (*(column[place] for column in names.values()), *(line.get(h, "") for h in headers))
        for place, line in enumerate(lines)
    )
    return table((*names, *headers), rows, left=range(len(names)))


def _names(items: Items) -> Mapping[str, Sequence[str]]:
    """Those of the caller's keys that it takes to tell the schedules apart, or else the labels."""
    keys = [{key.name: key.value for key in item.keys} for item in items]
    names = dict.fromkeys(name for own in keys for name in own)
    columns: dict[str, list[str]] = {}
    told_apart = 1
    for name in names:
        values = [own.get(name, "") for own in keys]
        if (count := len(set(zip(*columns.values(), values, strict=True)))) > told_apart:
            columns[name], told_apart = values, count
    if columns and told_apart == len(items):
        return columns
    return {"Schedule": [name_of(item) or f"Schedule {n}" for n, item in enumerate(items, 1)]}
