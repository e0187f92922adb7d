"""What `fit` and `split` share for many schedules: progress, failures and the exit status."""

import sys
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

import click

from fertifit.cli.command import Flags, explained, run, say
from fertifit.cli.names import in_flags
from fertifit.core.errors import Fault
from fertifit_schemas.fit import BatchItem, FitBatchRequest
from fertifit_schemas.split_batch import SplitBatchItem, SplitBatchRequest

Batch = TypeVar("Batch", FitBatchRequest, SplitBatchRequest)
Item = TypeVar("Item", BatchItem, SplitBatchItem)
SOME_FAILED = 3
MOST_FAILURES_TOLD = 10


def as_batch(fields: Flags) -> Flags:
    """The fields of a request, with a lone `schedule` as a batch of one."""
    if "schedule" not in fields or "schedules" in fields:
        return fields
    others = {name: value for name, value in fields.items() if name != "schedule"}
    return others | {"schedules": [fields["schedule"]]}


def run_batch(
    items: Callable[[Batch], Iterable[tuple[int, Item]]], request: Batch, doing: str, quiet: bool
) -> list[Item]:
    """The items in the order of the schedules, with a progress bar on a terminal."""
    total, hidden = len(request.schedules), quiet or not sys.stderr.isatty()

    def gather(request: Batch) -> dict[int, Item]:
        with click.progressbar(
            items(request), total, label=doing, file=sys.stderr, show_pos=True, hidden=hidden
        ) as bar:
            return dict(bar)

    found = run(gather, request)
    return [found[place] for place in range(total)]


def tell_failures(items: Sequence[Item], request: Batch, done: str) -> int:
    """Say why the first few schedules were not `done`, and give the count of all."""
    failures = [(n, item, item.error) for n, item in enumerate(items, 1) if item.error]
    for number, item, problem in failures[:MOST_FAILURES_TOLD]:
        faults = (Fault(error.pointer, error.detail) for error in problem.errors)
        reason = in_flags(explained(faults, request))
        is_named = item.label and reason.startswith(item.label)
        say(f"Not {done}: {reason if is_named else f'{item.label or number}: {reason}'}")
    if len(failures) > MOST_FAILURES_TOLD:
        say(f"And {len(failures) - MOST_FAILURES_TOLD:,} more; --table warnings lists them all.")
    return len(failures)


def exit_if_failed(failed: int, total: int) -> None:
    """With the status 3 if some schedules have results, and 1 if none has."""
    if failed:
        sys.exit(SOME_FAILED if failed < total else 1)
