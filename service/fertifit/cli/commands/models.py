"""`fertifit models`."""

from typing import Any

import click

from fertifit.cli.command import Command
from fertifit.cli.output import Output, output_flags
from fertifit.core.curves import curve_named
from fertifit.operations.models import models as catalogue

HINT = "Choose with --model and --estimator. For a curve's formula: fertifit models NAME"


@click.command(cls=Command)
@click.argument("name", required=False)
@output_flags()
def models(name: str | None, **flags: Any) -> None:
    """List the curves and the estimators, or describe the curve NAME.

    \b
      fertifit models
      fertifit models hadwiger
    """
    output = Output(flags)
    if name is None:
        output.deliver(catalogue(), hint=HINT)
    else:
        output.deliver(catalogue(curve_named(name)))
