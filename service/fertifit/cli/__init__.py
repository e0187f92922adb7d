"""The `fertifit` command. Each subcommand loads on demand, so that --help starts fast."""

import gc
import io
import sys
from importlib import import_module

import click

from fertifit.operations import OPERATIONS, command_of

COMMANDS = {
    command_of(name): f"{summary}."
    for name, summary in OPERATIONS.items()
    if not name.endswith("_batch")
} | {
    "read": "Show how a file is read, to check it before other commands.",
    "models": "List the curves and the estimators.",
    "serve": "Start the REST service and its web page.",
}


class LazyGroup(click.Group):
    """Makes the command of an operation, or finds any other in `commands`, when it is called."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        """The names, in the order of COMMANDS."""
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        """Its modules are imported only now."""
        if cmd_name not in COMMANDS:
            return None
        name = cmd_name.replace("-", "_")
        if name in OPERATIONS:
            from fertifit.cli.commands.operation import command_for

            return command_for(name)
        command: click.Command = getattr(import_module(f"fertifit.cli.commands.{name}"), name)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """List the commands in --help without importing any."""
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))


@click.group(
    cls=LazyGroup,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="Start with: fertifit fit rates.csv --plot fit.png",
)
@click.version_option(package_name="fertifit", message="fertifit %(version)s")
def main() -> None:
    """Smooth age-specific fertility rates, fit curves to them, and project births.

    `fertifit COMMAND --help` describes a command and its options.
    """
    # A large table is millions of objects and few cycles; the usual thresholds would rescan them.
    gc.set_threshold(200_000, 20, 20)
    for stream in (sys.stdout, sys.stderr):
        # A Windows code page lacks most letters, and a label must not end the run.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
