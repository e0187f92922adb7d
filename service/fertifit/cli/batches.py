"""What the commands share for many schedules: cores, progress, failures and the exit status."""

import sys
from collections.abc import Callable, Iterable
from tempfile import SpooledTemporaryFile
from typing import TYPE_CHECKING, TypeVar

import click

from fertifit.cli.command import Flags, explained, run, say
from fertifit.cli.names import in_flags
from fertifit.core.errors import Fault
from fertifit_schemas.fit import BatchItem, FitBatchRequest
from fertifit_schemas.split_batch import SplitBatchItem, SplitBatchRequest

if TYPE_CHECKING:
    from fertifit.read import StoredItems

Batch = TypeVar("Batch", FitBatchRequest, SplitBatchRequest)
Item = TypeVar("Item", BatchItem, SplitBatchItem)
SOME_FAILED = 3
MOST_FAILURES_TOLD = 10
# The bytes of results that need no file: some 300 fits.
MOST_IN_MEMORY = 4 * 1024 * 1024


def as_batch(fields: Flags) -> Flags:
    """The fields of a request, with a lone `schedule` as a batch of one."""
    if "schedule" not in fields or "schedules" in fields:
        return fields
    others = {name: value for name, value in fields.items() if name != "schedule"}
    return others | {"schedules": [fields["schedule"]]}


def use_cores(flags: Flags) -> None:
    """For the rest of the command, as --jobs allows."""
    from fertifit.operations.cores import on_cores

    click.get_current_context().with_resource(on_cores(flags["jobs"]))


def run_batch(
    items: Callable[[Batch], Iterable[tuple[int, Item]]],
    kind: type[Item],
    request: Batch,
    doing: str,
    quiet: bool,
) -> "StoredItems[Item]":
    """The items in the order of the schedules, with a progress bar on a terminal.

    They wait in a nameless temporary file, which goes when the command ends.
    """
    from fertifit.read import StoredItems

    total, hidden = len(request.schedules), quiet or not sys.stderr.isatty()
    file = SpooledTemporaryFile(MOST_IN_MEMORY)  # noqa: SIM115  # The command's context closes it.
    stored = StoredItems(kind, total, click.get_current_context().with_resource(file))

    def gather(request: Batch) -> None:
        with click.progressbar(
            items(request), total, label=doing, file=sys.stderr, show_pos=True, hidden=hidden
        ) as bar:
            for place, item in bar:
                stored.put(place, item)

    run(gather, request)
    return stored


def tell_failures(items: "StoredItems[Item]", request: Batch, done: str) -> int:
    """Say why the first few schedules were not `done`, and give the count of all."""
    failures = [place for place, part in enumerate(items.parts) if part.failed]
    for place in failures[:MOST_FAILURES_TOLD]:
        item = items[place]
        faults = (Fault(error.pointer, error.detail) for error in item.error.errors)
        reason = in_flags(explained(faults, request))
        is_named = item.label and reason.startswith(item.label)
        say(f"Not {done}: {reason if is_named else f'{item.label or place + 1}: {reason}'}")
    if len(failures) > MOST_FAILURES_TOLD:
        say(f"And {len(failures) - MOST_FAILURES_TOLD:,} more; --table warnings lists them all.")
    return len(failures)


def exit_if_failed(failed: int, total: int) -> None:
    """With the status 3 if some schedules have results, and 1 if none has."""
    if failed:
        sys.exit(SOME_FAILED if failed < total else 1)
