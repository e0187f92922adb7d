"""`fertifit evaluate`."""

import re
from pathlib import Path
from typing import Any

import click

from fertifit.cli import flags as shared
from fertifit.cli.command import Command, Flags, run, validated
from fertifit.cli.flags import FILE, NamedNumber, option
from fertifit.cli.inputs import (
    load,
    refuse_reader_flags,
    request_from,
    saved_request,
    standard_schedule,
)
from fertifit.cli.output import Output, output_flags
from fertifit_schemas.evaluate import EvaluateRequest
from fertifit_schemas.fit_result import FitResult


@click.command(cls=Command, usual=("model", "values", "ages", "width"))
@click.argument("file", type=FILE, required=False)
@option("-m", "--model", help="A curve of `fertifit models`.")
@option(
    "-p",
    "--parameter",
    "values",
    type=NamedNumber(),
    multiple=True,
    help="A parameter's value. Repeat it for each.",
)
@option("--ages", metavar="FIRST-LAST", help="The ages to give rates for.  [default: 15-49]")
@option("--width", type=click.IntRange(1, 50), metavar="N", help="Single years in each age group.")
@option(
    "--age-definition",
    type=click.Choice(["completed", "reached"]),
    help="Age at last birthday (the default), or year minus year of birth.",
)
@shared.field_flags(EvaluateRequest, "knot_spacing", "standard")
@option("--standard-schedule", type=FILE, help="A table with your own standard schedule.")
@output_flags("rates")
@shared.reader_flags(without=("width", "age_definition", "as_population"))
def evaluate(file: Path | None, **flags: Any) -> None:
    """Give the rates of a curve with known parameters.

    FILE is a table to score the curve against, a saved JSON request, or a fit saved as JSON, whose
    curve is then used. Standard input is read if FILE is -, or if no model is named.

    \b
      fertifit evaluate -m hadwiger -p a=1 -p b=3.5 -p c=29 --width 5
      fertifit fit five_year.csv -f json | fertifit evaluate --ages 12-54
    """
    from fertifit.operations.evaluate import evaluate as evaluate_curve

    output = Output(flags, file)
    fields = _fields_in(file, flags)
    fields = shared.overridden(fields, EvaluateRequest, flags) | standard_schedule(flags)
    values = {name: {"value": value} for name, value in flags["values"]}
    fields["parameters"] = shared.merged(fields.get("parameters"), "name", values)
    if flags["ages"] or flags["width"]:
        if "schedule" in fields:
            raise click.UsageError("The table gives the ages. Leave out --ages, or the table.")
        fields["rows"] = _age_groups(flags["ages"] or "15-49", flags["width"] or 1)
    request = validated(EvaluateRequest, fields)
    output.deliver(run(evaluate_curve, request), schedule=request.schedule)


def _fields_in(file: Path | None, flags: Flags) -> Flags:
    if file is None and flags["model"]:
        refuse_reader_flags(flags)
        return {}
    data = load(file)
    saved = saved_request(data)
    if saved is None:
        # With a table, --width and --age-definition are options of the reader.
        for name in ("width", "age_definition"):
            flags[f"read__{name}"], flags[name] = flags[name], None
    elif "converged" in saved:
        refuse_reader_flags(flags)
        fit = validated(FitResult, saved)
        return {
            "model": fit.model,
            "parameters": [{"name": each.name, "value": each.value} for each in fit.parameters],
            "age_definition": fit.age_definition,
        }
    return request_from(file, flags, several=False, data=data)


def _age_groups(ages: str, width: int) -> list[Flags]:
    match = re.fullmatch(r"(\d{1,3})(?:(?:-|\.\.|:)(\d{1,3}))?", ages.strip())
    first, last = (int(match[1]), int(match[2] or match[1])) if match else (1, 0)
    if first > last:
        raise click.UsageError("Write --ages as first-last, such as 15-49.")
    if (last - first + 1) % width:
        raise click.UsageError(f"Ages {first}-{last} do not divide into groups of {width}.")
    return [{"age": age, "width": width} for age in range(first, last + 1, width)]
