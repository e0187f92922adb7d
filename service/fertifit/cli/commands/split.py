"""`fertifit split`."""

from pathlib import Path
from typing import Any

import click

from fertifit.cli import flags as shared
from fertifit.cli.batches import as_batch, exit_if_failed, run_batch, tell_failures, use_cores
from fertifit.cli.command import Command, run, validated
from fertifit.cli.inputs import request_from
from fertifit.cli.output import Output, output_flags
from fertifit_schemas.split import SplitRequest
from fertifit_schemas.split_batch import SplitBatchItem, SplitBatchRequest, SplitBatchResponse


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
@shared.batch_flag()
@shared.jobs_flag()
@output_flags("rates", "curves", "heat_map")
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
    use_cores(flags)
    items = run_batch(split_items, SplitBatchItem, many, "Splitting", flags["quiet"])
    failed = tell_failures(items, many, "split")
    batch = SplitBatchResponse(results=[], warnings=batch_warnings(failed, len(items), "split"))
    batch = batch.model_copy(update={"results": items})
    output.deliver(batch, hint="For the rates, add --output single_ages.csv.")
    exit_if_failed(failed, len(items))
