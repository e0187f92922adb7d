"""The command of an operation. Its flags follow from the request, and its files are bound to it."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from inspect import getdoc
from pathlib import Path
from typing import Any

import click
from pydantic import BaseModel

from fertifit.cli import inputs
from fertifit.cli.command import Command, Flags, place_of, refused, say
from fertifit.cli.compound import compounds_of
from fertifit.cli.fields import fields_of
from fertifit.cli.flags import (
    FILE,
    Decorator,
    field_flag,
    option,
    reader_flags,
    table_flag,
    together,
)
from fertifit.cli.names import in_flags
from fertifit.cli.output import Output, output_flags
from fertifit.cli.usage import USAGE, Usage
from fertifit.core.errors import Fault, InputError
from fertifit.data import Result, shapes_of
from fertifit.operations import OPERATIONS, command_of, operation_named
from fertifit.operations.binding import Binding
from fertifit.operations.cores import on_cores
from fertifit.operations.operation import Operation
from fertifit.operations.progress import progress_to
from fertifit.operations.wording import checked, explained

SOME_FAILED = 3
MOST_FAILURES_TOLD = 10
STEPS = 100
_OF_A_FILE = "FILE is a table or a saved JSON request. Without it, standard input is read."


def command_for(name: str) -> click.Command:
    """An operation that has a batch takes any number of schedules, and so has the batch's flags."""
    one, usage = operation_named(name), USAGE.get(name, Usage())
    many = operation_named(f"{name}_batch") if f"{name}_batch" in OPERATIONS else one

    def run(file: Path | None, **flags: Any) -> None:
        _run(one, many, usage, file, flags)

    flags = [click.argument("file", type=FILE, required=False), *_flags(many)]
    if many is not one:
        text = "Give the output that many schedules get, even if the file holds only one."
        flags.append(option("--batch", is_flag=True, help=text))
    if many.spreads:
        text = "How many processor cores to use. This changes no result.  [default: all]"
        flags.append(option("-j", "--jobs", type=click.IntRange(min=1), metavar="N", help=text))
    own = shapes_of(many.request)
    reading = reader_flags({n: field for n, field in many.reading.items() if n not in own})
    text = usage.help or f"{getdoc(one.function)}\n\n{_OF_A_FILE}"
    declare = click.command(command_of(name), cls=Command, help=text, usual=usage.usual)
    return declare(together([*flags, output_flags(*usage.charts), *reading])(run))


def _flags(operation: Operation) -> Iterator[Decorator]:
    shapes, compounds = shapes_of(operation.request), compounds_of(operation)
    for name, field in operation.request.model_fields.items():
        if name in compounds:
            yield from compounds[name].flags
        elif not shapes[name].is_object:
            yield field_flag(name, field)
    for name, field in operation.numbers.items():
        # An object that is null by default is off, whatever its own fields' defaults are.
        is_off = name in shapes and shapes[name].default is None
        yield field_flag(name, field, metavar="N", has_default=not is_off)
    for name, field in operation.tables.items():
        has_flag = name != operation.main or name == "population"
        if has_flag and (name not in compounds or compounds[name].may_be_a_file):
            yield table_flag(name, field)


def _run(one: Operation, many: Operation, usage: Usage, file: Path | None, flags: Flags) -> None:
    output, binding = Output(flags, file), Binding(many, usage.limits)
    with inputs.told(binding, output.quiet) as notices:
        fields, is_batch = fields_of(binding, file, flags)
        operation = many if is_batch or flags.get("batch") or flags.get("borrow_strength") else one
        if operation is not many and isinstance(schedules := fields.get(many.main), list):
            fields[one.main] = fields.pop(many.main)[0] if schedules else None
        request = checked(operation.request, fields)
    try:
        with _at_length(operation, flags):
            result = operation(request, binding.origin_of(request))
    except InputError as error:
        raise refused(error, request) from None
    failed = _tell_failures(result, request, one.name)
    hint = usage.hint if operation is many else ""
    # A split and a curve do not repeat the observed rates, which their charts show.
    observed = (
        None
        if hasattr(result, "converged") or hasattr(result, "ranking")
        else getattr(request, "schedule", None)
    )
    output.deliver(result, notices, hint, usage.most_rows, schedule=observed)
    if failed:
        sys.exit(SOME_FAILED if failed < len(result.results) else 1)


@contextmanager
def _at_length(operation: Operation, flags: Flags) -> Iterator[None]:
    """Long work gets the cores that --jobs allows, and a progress bar on a terminal."""
    if not operation.spreads:
        yield
        return
    hidden = flags["quiet"] or not sys.stderr.isatty()
    with (
        on_cores(flags["jobs"]),
        click.progressbar(length=STEPS, label="Working", file=sys.stderr, hidden=hidden) as bar,
        progress_to(lambda share: bar.update(int(STEPS * share) - bar.pos)),
    ):
        yield
        bar.update(STEPS - bar.pos)


def _tell_failures(batch: Result, request: BaseModel, name: str) -> int:
    """Say why the first few schedules have no result, and give the count of all."""
    items = batch.as_table().columns.get("results")
    may_fail = items is not None and "error" in items.table.columns
    failures = [
        (n, item) for n, item in enumerate(batch.results if may_fail else (), 1) if item.error
    ]
    for number, item in failures[:MOST_FAILURES_TOLD]:
        faults = [Fault(error.pointer, error.detail) for error in item.error.errors]
        reason = in_flags("\n".join(explained(faults, lambda at: place_of(at, request))))
        is_named = item.label and reason.startswith(item.label)
        about = "" if is_named else f"{item.label or number}: "
        say(f"Not {'fitted' if name.startswith('fit') else name}: {about}{reason}")
    if len(failures) > MOST_FAILURES_TOLD:
        say(f"And {len(failures) - MOST_FAILURES_TOLD:,} more; --table warnings lists them all.")
    return len(failures)
