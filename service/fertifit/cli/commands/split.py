"""`fertifit split`."""

from pathlib import Path
from typing import Any

import click

from fertifit.cli import flags as shared
from fertifit.cli.batches import as_batch, exit_if_failed, run_batch, tell_failures
from fertifit.cli.command import Command, run, validated
from fertifit.cli.inputs import request_from
from fertifit.cli.output import Output, Result, output_flags
from fertifit.core.notices import Code, Notice
from fertifit_schemas.split import SplitRequest, SplitResponse
from fertifit_schemas.split_batch import SplitBatchRequest, SplitBatchResponse


@click.command(cls=Command, usual=("method", "exposure"))
@click.argument("file", type=shared.FILE, required=False)
@shared.field_flags(
    SplitRequest,
    "method",
    "model",
    "output_age_definition",
    "open_first_group",
    "open_last_group",
    "confidence",
)
@shared.option(
    "--batch",
    is_flag=True,
    help="Answer in the form that numbers the schedules and keeps each failure.",
)
@output_flags("rates")
@shared.reader_flags()
def split(file: Path | None, **flags: Any) -> None:
    """Split the age groups of each schedule in FILE into single ages.

    FILE is a table or a saved JSON request. Without it, standard input is read. The exit status is
    3 if only some of the schedules could be split.

    \b
      fertifit split five_year.csv --output single_ages.csv
      fertifit split five_year.csv --method hfd --plot split.svg
    """
    from fertifit.operations.fit_batch import batch_warnings
    from fertifit.operations.split import split as split_groups
    from fertifit.operations.split_batch import split_items

    output = Output(flags, file)
    fields = shared.overridden(request_from(file, flags, several=True), SplitRequest, flags)
    if "schedules" not in fields and not flags["batch"]:
        request = validated(SplitRequest, fields)
        output.deliver(run(split_groups, request), schedule=request.schedule)
        return
    many = validated(SplitBatchRequest, as_batch(fields))
    items = run_batch(split_items, many, "Splitting", flags["quiet"])
    failed = tell_failures(items, many, "split")
    batch = SplitBatchResponse(results=items, warnings=batch_warnings(failed, len(items), "split"))
    splits = [item.split for item in items if item.split]
    forms: dict[str, Result] = {"chart": splits}
    if not flags["batch"]:
        # As released: a list of splits, and tables with no column `schedule`.
        listed = [item.split or item for item in items]
        forms |= {"json": _marked(splits, len(items)), "csv": listed, "xlsx": listed}
    output.deliver(batch, hint="For the rates, add --output single_ages.csv.", forms=forms)
    exit_if_failed(failed, len(items))


def _marked(splits: list[SplitResponse], total: int) -> list[SplitResponse]:
    """A list of splits has no place for a failure, so its first says that some are missing."""
    from fertifit.operations.wire.convert import warnings_of

    if not 0 < len(splits) < total:
        return splits
    first, *others = splits
    message = (
        f"{total - len(splits):,} of {total:,} schedules could not be split, and are not in this "
        "list. With --batch, each keeps its place and gives the reason."
    )
    missing = warnings_of([Notice(Code.SCHEDULES_FAILED, message)])
    return [first.model_copy(update={"warnings": [*first.warnings, *missing]}), *others]
