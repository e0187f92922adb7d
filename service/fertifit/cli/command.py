"""What the commands share: grouped help, and failures told in plain words."""

import shutil
import signal
import sys
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

import click
from pydantic import BaseModel

from fertifit.cli.names import flag_at, in_flags
from fertifit.core.errors import InputError
from fertifit.operations.wording import explained, row_at
from fertifit.present.reports import filled, notice_block
from fertifit_schemas.common import Notice

Flags = dict[str, Any]
USUAL, OTHERS, INTERVALS = "Usual options", "More options", "Intervals"
_USUAL_EVERYWHERE = ("select", "output", "plot")
_OF_INTERVALS = ("bootstrap", "seed", "confidence", "errors")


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
        for heading, listed in sorted(sections.items(), key=lambda s: s[0].startswith("Reading")):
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
            raise failure("\n".join(explained(error.faults))) from None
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
    return filled(text, line_width())


def say(message: str) -> None:
    """Messages go to standard error, so that standard output holds the result alone."""
    click.echo(wrapped(message), err=True)


def tell(notices: Iterable[tuple[Notice, str]], quiet: bool) -> None:
    """Print the notices, each with what it is about, or only the warnings if `quiet`."""
    for notice, about in notices:
        if notice.severity == "warning" or not quiet:
            say(notice_block(notice, about).worded(in_flags))


def failure(message: str, prefix: str = "") -> click.ClickException:
    """The exception that ends a command with this message and the exit status 1."""
    lines = f"Error: {in_flags(message, prefix=prefix)}".splitlines()
    return click.ClickException("\n".join(map(wrapped, lines)).removeprefix("Error: "))


def refused(error: InputError, request: BaseModel | None = None) -> click.ClickException:
    """The failure that names each flag at fault or, in a `request`, its schedule and its ages."""
    return failure("\n".join(explained(error.faults, partial(place_of, request=request))))


def place_of(pointer: str, request: BaseModel | None) -> str:
    """Before there is a request, a fault in a saved one is known by its place in the JSON."""
    return flag_at(pointer) or (row_at(pointer, request) if request else pointer)
