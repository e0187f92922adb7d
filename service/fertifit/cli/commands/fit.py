"""`fertifit fit`."""

from collections import defaultdict
from pathlib import Path
from typing import Any

import click

from fertifit.cli import flags as shared
from fertifit.cli.batches import as_batch, exit_if_failed, run_batch, tell_failures, use_cores
from fertifit.cli.command import Command, Flags, run, validated
from fertifit.cli.flags import FILE, NamedNumber, option
from fertifit.cli.inputs import request_from, standard_schedule
from fertifit.cli.output import Output, output_flags
from fertifit_schemas.fit import BatchItem, FitBatchRequest, FitBatchResponse, FitRequest

PAIRS = {"type": NamedNumber(), "multiple": True}


@click.command(cls=Command, usual=("model", "exposure"))
@click.argument("file", type=FILE, required=False)
@shared.field_flags(FitRequest, "model", "estimator")
@shared.bootstrap_flags("200")
@shared.field_flags(FitRequest, "confidence", "errors")
@option("--fix", "parameter__fixed", help="Hold a parameter at a value.", **PAIRS)
@option("--start", "parameter__start", help="A start to try beside the usual ones.", **PAIRS)
@option("--lower", "parameter__lower", help="A parameter's lower bound.", **PAIRS)
@option("--upper", "parameter__upper", help="A parameter's upper bound.", **PAIRS)
@option("--free", multiple=True, metavar="NAME", help="Estimate a parameter that is usually held.")
@shared.field_flags(FitRequest, "cumulative", "smoothing", "knot_spacing", "modal_age", "standard")
@option("--standard-schedule", type=FILE, help="A table with your own standard schedule.")
@option("--selected-ages", type=float, nargs=3, help="The three ages of selected_points.")
@option("--share-of-girls", type=float, help="Girls per birth. Adds the gross reproduction rate.")
@shared.field_flags(FitBatchRequest, "borrow_strength")
@shared.batch_flag()
@shared.jobs_flag()
@output_flags("rates", "residuals", "curves", "parameters", "ranked", "heat_map")
@shared.reader_flags()
def fit(file: Path | None, **flags: Any) -> None:
    """Smooth the rates of each schedule in FILE, or fit a curve to them.

    FILE is a table of rates, or of births and women, or a saved JSON request. Without it,
    standard input is read. The exit status is 3 if only some of the schedules could be fitted.

    \b
      fertifit fit births.csv --exposure women.csv
      fertifit fit rates.csv --select year=latest -m hadwiger --plot fit.png
      fertifit fit asfrRR.txt --model best_parametric --output fits.xlsx
    """
    from fertifit.operations.fit import fit as fit_one
    from fertifit.operations.fit_batch import batch_items, batch_warnings

    output = Output(flags, file)
    saved = request_from(file, flags, several=True)
    fields = shared.overridden(saved, FitBatchRequest, flags) | _compound_fields(flags, saved)
    if "schedules" not in fields and not (flags["batch"] or flags["borrow_strength"]):
        output.deliver(run(fit_one, validated(FitRequest, fields)))
        return
    request = validated(FitBatchRequest, as_batch(fields))
    use_cores(flags)
    items = run_batch(batch_items, BatchItem, request, "Fitting", flags["quiet"])
    failed = tell_failures(items, request, "fitted")
    batch = FitBatchResponse(results=[], warnings=batch_warnings(failed, len(items)))
    batch = batch.model_copy(update={"results": items})
    output.deliver(batch, hint="For every figure and fitted rate, add --output results.xlsx.")
    exit_if_failed(failed, len(items))


def _compound_fields(flags: Flags, saved: Flags) -> Flags:
    fields = standard_schedule(flags)
    options: dict[str, Flags] = defaultdict(dict)
    for setting, pairs in shared.given(flags, "parameter__").items():
        for name, value in pairs:
            options[name][setting] = value
    for name in flags["free"]:
        options[name]["free"] = True
    if options:
        fields["parameters"] = shared.merged(saved.get("parameters"), "name", options)
    if flags["selected_ages"]:
        fields["selected_ages"] = [{"age": age} for age in flags["selected_ages"]]
    if flags["share_of_girls"] is not None:
        fields["reproduction"] = {"share_of_girls": flags["share_of_girls"]}
    return fields
