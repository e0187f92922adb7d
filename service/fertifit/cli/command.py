"""What the commands share: grouped help, and failures told in plain words."""

import re
import shutil
import textwrap
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import click
from pydantic import BaseModel

from fertifit.cli.text import ages_of, printable
from fertifit.core.errors import InputError

Request = TypeVar("Request", bound=BaseModel)
Answer = TypeVar("Answer")
Flags = dict[str, Any]
_ROUTE = re.compile(
    r"`?(?:GET |POST )?(?<![\w/])"
    r"/(fit|compare|evaluate|split|models|project-births|complete-cohorts)(?:-batch)?\b`?"
)


class Option(click.Option):
    """An option that knows its heading in --help."""

    def __init__(self, *args: Any, heading: str = "Options", **settings: Any) -> None:
        super().__init__(*args, **settings)
        self.heading = heading


class Command(click.Command):
    """A command that runs an operation in this process."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections = defaultdict(list)
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                heading = getattr(parameter, "heading", "Options")
                sections[heading].append((record[0], in_flags(record[1], ctx)))
        for heading, records in sections.items():
            with formatter.section(heading):
                formatter.write_dl(records, col_max=24)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise failure(error.detail) from None
        except MemoryError:
            raise failure("There is not enough memory. Use --select to take less.") from None
        except BrokenPipeError:
            raise  # Click ends quietly when a reader such as `head` has had enough.
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise failure(f"{place}{error.strerror or error}.") from None


def _flag_names(ctx: click.Context, prefix: str) -> dict[str, str]:
    """By field. Options of a reader are named `<prefix>__<field>`, and win inside its messages."""
    options = {
        p.name or "": max(p.opts, key=len) for p in ctx.command.params if p.opts[0][0] == "-"
    }
    return options | {
        name.removeprefix(f"{prefix}__"): flag
        for name, flag in options.items()
        if name.startswith(f"{prefix}__") and (prefix != "read" or name[6:] not in options)
    }


def in_flags(message: str, ctx: click.Context | None = None, prefix: str = "read") -> str:
    """The service speaks of fields and routes; here they are flags and commands."""
    flags = _flag_names(ctx or click.get_current_context(), prefix)
    flags["set_aside"] = "`fertifit read`"
    # `exposure` is a field of a row, except where a file is sent "as `exposure`".
    field = r"(?<!column )(?:(?<=\bas )|(?!`exposure`))`(\w+)`"
    message = message.replace("`exposure=FILE`", "`exposure`")
    message = re.sub(field, lambda name: flags.get(name[1], name[0]), message)
    return _ROUTE.sub(r"`fertifit \1`", message)


def wrapped(text: str, indent: str = "  ") -> str:
    width = min(shutil.get_terminal_size().columns, 100) - 1
    return textwrap.fill(
        printable(text),
        max(width, 40),
        subsequent_indent=indent,
        break_on_hyphens=False,
        break_long_words=False,
    )


def say(message: str) -> None:
    """Messages go to standard error, so that standard output holds the result alone."""
    click.echo(wrapped(message), err=True)


def failure(message: str, prefix: str = "read") -> click.ClickException:
    lines = f"Error: {in_flags(message, prefix=prefix)}".splitlines()
    return click.ClickException("\n".join(map(wrapped, lines)).removeprefix("Error: "))


def validated(kind: type[Request], fields: Mapping[str, Any], prefix: str = "read") -> Request:
    from fertifit.library import checked

    try:
        return checked(kind, fields)
    except InputError as error:
        faults = (line.partition(": ") for line in error.detail.splitlines())
        lines = (f"{_flag_at(pointer, prefix) or pointer}: {fault}" for pointer, _, fault in faults)
        raise failure("\n".join(lines), prefix) from None


def run(operation: Callable[[Request], Answer], request: Request) -> Answer:
    """A refusal names the flag, or the schedule and the ages, in place of a JSON pointer."""
    try:
        return operation(request)
    except InputError as error:
        raise failure(located(error, request)) from None


def located(error: InputError, request: BaseModel) -> str:
    places = (_flag_at(pointer) or _row_at(pointer, request) for pointer in error.pointers[:6])
    named = "; ".join(dict.fromkeys(filter(None, places)))
    return f"{named}: {error.detail}" if named else error.detail


def _flag_at(pointer: str, prefix: str = "read") -> str | None:
    ctx = click.get_current_context()
    flags, steps = _flag_names(ctx, prefix), pointer.split("/")[1:]
    if steps[:1] == ["bootstrap"] or len(steps) == 1:
        return flags.get(steps[-1], flags.get(steps[0]))
    return None


def _row_at(pointer: str, request: BaseModel) -> str:
    node: Any = request
    names = []
    for step in pointer.split("/")[1:]:
        if isinstance(node, list):
            node = node[int(step)] if step.isdecimal() and int(step) < len(node) else None
        else:
            node = getattr(node, step, None)
        names += [getattr(node, field, None) for field in ("label", "name")]
        if not getattr(node, "label", None):
            names.append(getattr(node, "year", None) or getattr(node, "cohort", None))
        if hasattr(node, "age") and hasattr(node, "width"):
            names.append(f"age {ages_of(node)}")
    return ", ".join(str(name) for name in names if name)
