"""`fertifit complete-cohorts`."""

from pathlib import Path
from typing import Any

import click

from fertifit.cli import flags as shared
from fertifit.cli.command import Command, run, validated
from fertifit.cli.inputs import series_from
from fertifit.cli.output import Output, output_flags
from fertifit_schemas.common import Schedule
from fertifit_schemas.complete_cohorts import CompleteCohortsRequest


@click.command("complete-cohorts", cls=Command, usual=("first_cohort", "last_cohort", "method"))
@click.argument("file", type=shared.FILE, required=False)
@shared.field_flags(
    CompleteCohortsRequest,
    "method",
    "model",
    "cohort_rule",
    "first_cohort",
    "last_cohort",
    "confidence",
)
@output_flags("cohorts")
@shared.reader_flags()
def complete_cohorts(file: Path | None, **flags: Any) -> None:
    """Forecast the completed fertility of cohorts that are still bearing children.

    FILE is a table of schedules by year or by cohort, or a saved JSON request. Without it, standard
    input is read.

    \b
      fertifit complete-cohorts history.csv --plot cohorts.png
    """
    from fertifit.operations.complete_cohorts import complete_cohorts as complete
    from fertifit.read import time_field

    output = Output(flags, file)
    fields = series_from(file, flags)
    series = fields.pop("schedules", None)
    if isinstance(series, list) and series:
        first = vars(series[0]) if isinstance(series[0], Schedule) else series[0]
        first = first if isinstance(first, dict) else {}
        by = time_field(first.get("year"), first.get("cohort"))
        fields["cohorts" if by == "cohort" else "history"] = series
    fields = shared.overridden(fields, CompleteCohortsRequest, flags)
    output.deliver(run(complete, validated(CompleteCohortsRequest, fields)))
