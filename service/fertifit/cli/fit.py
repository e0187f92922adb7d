"""`fertifit fit`."""

import sys
from collections import defaultdict
from functools import partial
from pathlib import Path
from typing import Any

import click

from fertifit.cli import flags as shared
from fertifit.cli.command import Command, Flags, explained, run, say, validated
from fertifit.cli.flags import FILE, NamedNumber, option
from fertifit.cli.inputs import request_from, standard_schedule
from fertifit.cli.names import in_flags
from fertifit.cli.output import Output, output_flags
from fertifit.core.errors import Fault
from fertifit_schemas.fit import FitBatchRequest, FitBatchResponse, FitRequest

SOME_FAILED = 3
MOST_FAILURES_TOLD = 10
PAIRS = {"type": NamedNumber(), "multiple": True}


@click.command(cls=Command)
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
@option("--batch", is_flag=True, help="Answer in the form for many schedules, even for one.")
@output_flags("rates", "residuals", "curves", "parameters")
@shared.reader_flags()
def fit(file: Path | None, **flags: Any) -> None:
    """Smooth the rates of each schedule in FILE, or fit a curve to them.

    FILE is a table of rates, or of births and women, or a saved JSON request. Without it,
    standard input is read. The exit status is 3 if only some of the schedules could be fitted.

    \b
      fertifit fit births.csv --exposure women.csv
      fertifit fit rates.csv --model hadwiger --plot fit.png
      fertifit fit asfrRR.txt --model best_parametric --output fits.xlsx
    """
    from fertifit.operations.fit import fit as fit_one

    output = Output(flags, file)
    saved = request_from(file, flags, several=True)
    fields = shared.overridden(saved, FitBatchRequest, flags) | _compound_fields(flags, saved)
    if "schedules" not in fields and not (flags["batch"] or flags["borrow_strength"]):
        output.deliver(run(fit_one, validated(FitRequest, fields)))
        return
    if "schedule" in fields and "schedules" not in fields:
        fields["schedules"] = [fields.pop("schedule")]
    request = validated(FitBatchRequest, fields)
    hidden = flags["quiet"] or not sys.stderr.isatty()
    batch = run(partial(_fit_with_progress, hidden=hidden), request)
    failed = _tell_failures(batch, request)
    output.deliver(batch, hint="For every figure and fitted rate, add --output results.xlsx.")
    if failed:
        sys.exit(SOME_FAILED if failed < len(batch.results) else 1)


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


def _fit_with_progress(request: FitBatchRequest, hidden: bool) -> FitBatchResponse:
    from fertifit.operations.fit_batch import batch_items, batch_warnings

    total = len(request.schedules)
    with click.progressbar(
        batch_items(request), total, label="Fitting", file=sys.stderr, show_pos=True, hidden=hidden
    ) as bar:
        items = dict(bar)
    results = [items[place] for place in range(total)]
    failed = sum(item.error is not None for item in results)
    return FitBatchResponse(results=results, warnings=batch_warnings(failed, total))


def _tell_failures(batch: FitBatchResponse, request: FitBatchRequest) -> int:
    failures = [(n, item, item.error) for n, item in enumerate(batch.results, 1) if item.error]
    for number, item, problem in failures[:MOST_FAILURES_TOLD]:
        faults = (Fault(error.pointer, error.detail) for error in problem.errors)
        reason = in_flags(explained(faults, request))
        is_named = item.label and reason.startswith(item.label)
        say(f"Not fitted: {reason if is_named else f'{item.label or number}: {reason}'}")
    if len(failures) > MOST_FAILURES_TOLD:
        say(f"And {len(failures) - MOST_FAILURES_TOLD:,} more; --table warnings lists them all.")
    return len(failures)
