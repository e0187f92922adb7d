"""`fertifit compare`."""

from pathlib import Path
from typing import Any

import click

from fertifit.cli import flags as shared
from fertifit.cli.command import Command, run, validated
from fertifit.cli.inputs import request_from
from fertifit.cli.output import Output, output_flags
from fertifit_schemas.compare import CompareRequest


@click.command(cls=Command, usual=("models", "criterion", "exposure"))
@click.argument("file", type=shared.FILE, required=False)
@shared.option(
    "-m",
    "--model",
    "--models",
    "models",
    multiple=True,
    metavar="NAMES",
    help="The curves to try: repeat the flag, or put commas between them.  [default: all]",
)
@shared.field_flags(CompareRequest, "estimator", "criterion", "cross_validation")
@shared.bootstrap_flags("0")
@shared.field_flags(CompareRequest, "confidence", "errors")
@output_flags("curves", "rates", "residuals")
@shared.reader_flags()
def compare(file: Path | None, **flags: Any) -> None:
    """Rank the curves on the schedule in FILE, and recommend one.

    FILE is a table or a saved JSON request. Without it, standard input is read.

    \b
      fertifit compare rates.csv --plot best.png
      fertifit compare regions.csv --select region=Coast --models gamma,beta
    """
    from fertifit.operations.compare import compare as compare_curves

    output = Output(flags, file)
    flags["models"] = tuple(n for names in flags["models"] for n in names.replace(",", " ").split())
    fields = shared.overridden(request_from(file, flags, several=False), CompareRequest, flags)
    output.deliver(run(compare_curves, validated(CompareRequest, fields)))
