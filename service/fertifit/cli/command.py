"""What the commands share: grouped help, and failures told in plain words."""

import shutil
import signal
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, TypeVar

import click
from pydantic import BaseModel, ValidationError

from fertifit.cli.names import flag_at, in_flags
from fertifit.core.errors import Fault, InputError
from fertifit_schemas.common import Notice

Request = TypeVar("Request", bound=BaseModel)
Answer = TypeVar("Answer")
Flags = dict[str, Any]
MOST_PLACES_NAMED = 6
USUAL, OTHERS, INTERVALS = "Usual options", "More options", "Intervals"
_USUAL_EVERYWHERE = ("read__select", "output", "plot")
_OF_INTERVALS = ("replicates", "seed", "confidence", "errors")


class Option(click.Option):
    """An option that knows its heading in --help."""

    def __init__(self, *args: Any, heading: str = OTHERS, **settings: Any) -> None:
        super().__init__(*args, **settings)
        self.heading = heading


class Command(click.Command):
    """A command that runs an operation in this process. The `usual` flags lead its --help."""

    def __init__(self, *args: Any, usual: Sequence[str] = (), **settings: Any) -> None:
        super().__init__(*args, **settings)
        self.usual = (*usual, *_USUAL_EVERYWHERE)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """List the options under their headings, with flags for the fields that they mention."""
        options = {
            each.name: each for each in self.get_params(ctx) if isinstance(each, click.Option)
        }
        sections = {USUAL: [options.pop(name) for name in self.usual if name in options]}
        for name, option in options.items():
            heading = INTERVALS if name in _OF_INTERVALS else getattr(option, "heading", USUAL)
            sections.setdefault(heading, []).append(option)
        for heading, listed in sections.items():
            if records := [record for each in listed if (record := each.get_help_record(ctx))]:
                with formatter.section(heading):
                    worded = [(flag, in_flags(text, ctx)) for flag, text in records]
                    formatter.write_dl(worded, col_max=24)

    def invoke(self, ctx: click.Context) -> Any:
        """Run the command, and turn what a user can mend into a message without a traceback."""
        # SIGTERM unwinds as Ctrl-C does, so that workers end and no half-written file is left.
        before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise failure(explained(error.faults)) from None
        except MemoryError:
            raise failure("There is not enough memory. Use --select to take less.") from None
        except BrokenPipeError:
            raise  # Click ends quietly when a reader such as `head` has had enough.
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise failure(f"{place}{error.strerror or error}.") from None
        finally:
            signal.signal(signal.SIGTERM, before)


def line_width() -> int:
    """The width to which text is filled."""
    return max(min(shutil.get_terminal_size().columns, 100) - 1, 40)


def wrapped(text: str) -> str:
    """The text, safe to print and filled to the terminal's width."""
    from fertifit.present.reports import filled

    return filled(text, line_width())


def say(message: str) -> None:
    """Messages go to standard error, so that standard output holds the result alone."""
    click.echo(wrapped(message), err=True)


def tell(notices: Iterable[tuple[Notice, str]], quiet: bool, prefix: str = "read") -> None:
    """Print the notices, each with what it is about, or only the warnings if `quiet`."""
    from fertifit.present.reports import notice_block

    for notice, about in notices:
        if notice.severity == "warning" or not quiet:
            say(notice_block(notice, about).worded(partial(in_flags, prefix=prefix)))


def failure(message: str, prefix: str = "read") -> click.ClickException:
    """The exception that ends a command with this message and the exit status 1."""
    lines = f"Error: {in_flags(message, prefix=prefix)}".splitlines()
    return click.ClickException("\n".join(map(wrapped, lines)).removeprefix("Error: "))


def validated(kind: type[Request], fields: Mapping[str, Any], prefix: str = "read") -> Request:
    """The request. Each fault gets a line, with its flag or else its place in the saved JSON."""
    from fertifit.operations.wire.wording import refusal

    try:
        return kind.model_validate(fields)
    except ValidationError as error:
        faults = refusal(kind, error).faults
        lines = (f"{flag_at(at, prefix) or at}: {remedy}" for at, remedy in faults)
        raise failure("\n".join(lines), prefix) from None


def run(operation: Callable[[Request], Answer], request: Request) -> Answer:
    """A refusal names the flag, or the schedule and the ages, in place of a JSON pointer."""
    try:
        return operation(request)
    except InputError as error:
        raise failure(explained(error.faults, request)) from None


def explained(faults: Iterable[Fault], request: BaseModel | None = None) -> str:
    """A line for each remedy. With the `request`, it opens with the flags or rows at fault."""
    from fertifit.operations.wire.wording import row_at

    pointers = defaultdict(list)
    for pointer, remedy in faults:
        pointers[remedy].append(pointer)
    lines = []
    for remedy, some in pointers.items():
        places = [flag_at(p) or row_at(p, request) for p in some[:MOST_PLACES_NAMED] if request]
        named = "; ".join(dict.fromkeys(filter(None, places)))
        lines.append(f"{named}: {remedy}" if named else remedy)
    return "\n".join(lines)
