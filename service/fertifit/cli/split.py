"""`fertifit split`."""

import sys
from pathlib import Path
from typing import Any

import click

from fertifit.cli import flags as shared
from fertifit.cli.command import Command, run, validated
from fertifit.cli.inputs import request_from
from fertifit.cli.output import Output, output_flags
from fertifit_schemas.split import SplitRequest


@click.command(cls=Command)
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
@output_flags("rates")
@shared.reader_flags()
def split(file: Path | None, **flags: Any) -> None:
    """Split the age groups of each schedule in FILE into single ages.

    FILE is a table or a saved JSON request. Without it, standard input is read.

    \b
      fertifit split five_year.csv --output single_ages.csv
      fertifit split five_year.csv --method hfd --plot split.svg
    """
    from fertifit.operations.split import split as split_groups

    output = Output(flags, file)
    fields = shared.overridden(request_from(file, flags, several=True), SplitRequest, flags)
    if not isinstance(schedules := fields.get("schedules"), list) or not schedules:
        request = validated(SplitRequest, fields)
        output.deliver(run(split_groups, request), schedule=request.schedule)
        return
    del fields["schedules"]
    hidden = flags["quiet"] or not sys.stderr.isatty()
    with click.progressbar(schedules, label="Splitting", file=sys.stderr, hidden=hidden) as bar:
        results = [
            run(split_groups, validated(SplitRequest, fields | {"schedule": s})) for s in bar
        ]
    output.deliver(results)
