"""The service's names in the command line's terms: fields as flags, and routes as commands.

A message puts the names of options and routes in backticks. Each is looked up in a table, and
whatever the table lacks stays as it is. A bare `exposure` is the field of a row, and has no flag;
`exposure=FILE` is the second file, of women. Likewise `tfr=TOTAL` is the reader's option.

The flags of a chart are declared as `plot__<field>`, and count in messages about the chart alone.
"""

import re

import click

from fertifit.operations import OPERATIONS, command_of, route_of

COMMAND_OF = {route_of(name): command_of(name) for name in OPERATIONS} | {
    "/read-table": "read",
    "/models": "models",
    # The field of /read-table's answer that lists the rows left out.
    "set_aside": "read",
}
_BACKTICKED = re.compile(r"`([^`]+)`")


def in_flags(message: str, ctx: click.Context | None = None, prefix: str = "") -> str:
    """The message with this command's flags for its fields, and commands for its routes."""
    names = _flags_by_field(ctx or click.get_current_context(), prefix)
    for field, value in (("exposure", "FILE"), ("tfr", "TOTAL")):
        if flag := names.pop(field, None):
            names[f"{field}={value}"] = f"{flag} {value}"
    names |= {name: f"`fertifit {command}`" for name, command in COMMAND_OF.items()}
    return _BACKTICKED.sub(lambda name: names.get(name[1], name[0]), message)


def flag_at(pointer: str) -> str | None:
    """The flag that sets the field at a JSON Pointer, if there is one."""
    flags, steps = _flags_by_field(click.get_current_context(), ""), pointer.split("/")[1:]
    if steps[:1] == ["bootstrap"] or len(steps) == 1:
        return flags.get(steps[-1], flags.get(steps[0]))
    return None


def _flags_by_field(ctx: click.Context, prefix: str) -> dict[str, str]:
    options = [option for option in ctx.command.params if isinstance(option, click.Option)]
    own = {option.name or "": max(option.opts, key=len) for option in options}
    return own | {name.removeprefix(prefix): own[name] for name in own if name.startswith(prefix)}
