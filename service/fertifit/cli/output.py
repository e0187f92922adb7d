"""Hands a result over: as text, JSON, CSV, xlsx or HTML, with its chart, warnings and notes."""

import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

import click

from fertifit.cli.command import Flags, failure, line_width, say, tell
from fertifit.cli.flags import Decorator, given, option, together
from fertifit.cli.inputs import STANDARD_INPUT
from fertifit.cli.names import in_flags
from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.data import Result
from fertifit.operations.wording import explained
from fertifit.present.csv_text import write_csv
from fertifit.present.json_text import write_json
from fertifit.present.replacing import is_stream, replacing
from fertifit.present.reports import (
    Paragraph,
    as_text,
    blocks_of,
    notice_block,
    notice_blocks,
    notices_of,
)
from fertifit.present.tables import outline_of, table_of
from fertifit.present.workbooks import to_xlsx
from fertifit_schemas.chart_kinds import KINDS_TAKING
from fertifit_schemas.common import Notice

FORMATS = {".txt": "table", ".json": "json", ".csv": "csv", ".xlsx": "xlsx", ".html": "html"}
HEADING = "Output"
_WRITTEN = ("output", "plot", "save_layout")


def _destination(ctx: click.Context, param: click.Parameter, path: Path | None) -> Path | None:
    """Checked before the work starts, so that a long run is not lost to a slip of the pen."""
    if path is None or str(path) == "-":
        if path is not None and param.name != "output":
            raise click.BadParameter("Name a file.")
        return None
    if not path.parent.is_dir():
        raise click.BadParameter(f"There is no folder '{path.parent}'.")
    if not (is_stream(path) or os.access(path.resolve().parent, os.W_OK)):
        raise click.BadParameter(f"The folder of '{path}' is not writable. Choose another.")
    if param.name == "plot" and path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise click.BadParameter("End the file's name in .png, .svg or .pdf.")
    return path


def destination_flag(*names: str, help: str) -> Decorator:
    """A flag that names a file to write."""
    path = click.Path(dir_okay=False, writable=True, allow_dash=True, path_type=Path)
    return option(*names, help=help, type=path, callback=_destination, heading=HEADING)


def output_flags(*chart_kinds: str) -> Decorator:
    """The flags that `Output` reads. With the command's `chart_kinds`, --plot is among them."""
    flags: list[Decorator] = [
        destination_flag(
            "-o", "--output", help="Write to an .xlsx, .csv, .json, .html or .txt file."
        ),
        option(
            "-f",
            "--format",
            type=click.Choice(list(FORMATS.values())),
            help="By default a table to read. html is a full report, with charts and the method.",
            heading=HEADING,
        ),
        option(
            "--table",
            metavar="NAME",
            help="Which table the CSV holds, such as summary or warnings. xlsx holds them all.",
            heading=HEADING,
        ),
        option(
            "--excel-csv",
            is_flag=True,
            help="Mark the CSV as UTF-8, so that Excel opens it with its accents intact.",
            heading=HEADING,
        ),
    ]
    if chart_kinds:
        flags.append(
            destination_flag("--plot", help="Draw a chart into a .png, .svg or .pdf file.")
        )
        flags += _chart_flags(chart_kinds)
    quiet = "Print warnings and errors, but no notes or other messages."
    return together([*flags, option("-q", "--quiet", is_flag=True, help=quiet, heading=HEADING)])


def _chart_flags(kinds: Sequence[str]) -> list[Decorator]:
    """--plot-NAME for each field of a chart that applies to one of these kinds."""
    settings: dict[str, dict[str, Any]] = {
        "kind": {"type": click.Choice(kinds), "help": "The kind of chart to draw."},
        "title": {"help": "The chart's title. Empty for none."},
        "subtitle": {"help": "A line under the title."},
        "source": {"help": "A line under the chart that credits the data."},
        "unit": {
            "type": click.Choice(["per_woman", "per_1000"]),
            "help": "The unit in which rates by age are drawn.",
        },
        "highlight": {
            "multiple": True,
            "metavar": "NAME",
            "help": "An area or a line to show in colour among the rest. May be repeated.",
        },
        "indicator": {"metavar": "NAME", "help": "What to rank by or trace, such as mean_age."},
        "scenario": {"metavar": "NAME", "help": "The one variant to draw."},
        "width": {
            "type": click.IntRange(280, 3000),
            "metavar": "PIXELS",
            "help": "The chart's width.  [default: 800]",
        },
        "height": {
            "type": click.IntRange(200, 3000),
            "metavar": "PIXELS",
            "help": "The chart's height. By default it suits the chart.",
        },
    }
    takers = {**KINDS_TAKING, "scenario": ("births",)}
    return [
        option(f"--plot-{name}", f"plot__{name}", heading="The chart", **own)
        for name, own in settings.items()
        if (len(kinds) > 1 or name != "kind") and {*kinds} & {*takers.get(name, kinds)}
    ]


def _is_read_from(source: Path, file: Path) -> bool:
    """Under any name: by a link, in other capitals, or as standard input."""
    with suppress(OSError):
        read = os.fstat(sys.stdin.fileno()) if source == STANDARD_INPUT else source.stat()
        return os.path.samestat(read, file.stat())
    return False


class Output:
    """Where a command's result goes. Made first, so that conflicting flags stop the run early."""

    def __init__(self, flags: Flags, *sources: Path | None) -> None:
        self.path: Path | None = flags["output"]
        self.plot: Path | None = flags.get("plot")
        self.table, self.quiet, self.chart = flags["table"], flags["quiet"], given(flags, "plot__")
        implied = FORMATS.get(self.path.suffix.lower()) if self.path else None
        if self.path and not (flags["format"] or implied):
            raise click.UsageError(f"End --output in {', '.join(FORMATS)}, or give --format.")
        self.excel: bool = flags["excel_csv"]
        self.format = flags["format"] or implied or ("csv" if self.table or self.excel else "table")
        if self.excel and self.format != "csv":
            raise click.UsageError(
                "--excel-csv is for a CSV. End --output in .csv, or leave it out."
            )
        if self.table and self.format != "csv":
            raise click.UsageError("--table chooses the table of a CSV. Use --format csv.")
        if self.chart and not self.plot:
            flag = f"--plot-{next(iter(self.chart))}"
            raise click.UsageError(f"{flag} goes with --plot. Name a file for the chart.")
        self.written = {n: path for n in _WRITTEN if (path := flags.get(n))}
        if len({path.resolve() for path in self.written.values()}) < len(self.written):
            named = " and ".join(f"--{name.replace('_', '-')}" for name in self.written)
            raise click.UsageError(f"{named} name the same file. Give each its own.")
        if self.format == "xlsx" and not self.path and sys.stdout.isatty():
            raise click.UsageError("A workbook needs a file. Give --output results.xlsx.")
        others = (value for name, value in flags.items() if name not in _WRITTEN)
        read = [path for path in (*sources, *others) if isinstance(path, Path)]
        read += [STANDARD_INPUT] * (None in sources)
        for written in self.written.values():
            if written.is_file() and any(_is_read_from(path, written) for path in read):
                raise click.UsageError(f"'{written}' is an input. Write to another file.")

    def deliver(
        self,
        result: Result,
        read: Sequence[Notice] = (),
        hint: str = "",
        most_rows: int | None = None,
        **chart: Any,
    ) -> None:
        """Write the result, and then tell its notices.

        Args:
            result: The operation's answer.
            read: The reader's notices, which a saved result keeps.
            hint: Ends the table to read.
            most_rows: Cuts the table to read.
            **chart: Further fields of the chart.
        """
        on_screen = self.format == "table" and not self.path
        if on_screen:
            click.echo(self._report(result, read, hint, most_rows), nl=False)
        else:
            with replacing(self.path, result) if self.path else click.open_file("-", "wb") as file:
                if self.format == "table":
                    report = self._report(result, read, hint, most_rows)
                    file.write(report.replace("\n", os.linesep).encode())
                elif self.format == "html":
                    from fertifit.present.html_report import to_html

                    file.write(to_html(result, read, schedule=chart.get("schedule")).encode())
                else:
                    self._write(file, result, read)
                file.flush()
        notices = notices_of(result)
        if on_screen and any(not self.quiet or n.severity == "warning" for n, _ in notices):
            click.echo(err=True)
        tell(notices, self.quiet)
        if self.plot:
            self._draw(result, self.plot, chart)
        if not self.quiet:
            for written in self.written.values():
                say(f"Wrote {written}.")

    def _report(
        self, result: Result, read: Sequence[Notice], hint: str, most_rows: int | None
    ) -> str:
        blocks = [*blocks_of(result), *([Paragraph(hint)] if hint else [])]
        if self.path:
            # A saved report keeps its warnings and notes; on a terminal they surround it anyway.
            blocks += [*map(notice_block, read), *notice_blocks(result)]
        return as_text(blocks, line_width(), in_flags, most_rows) + "\n"

    def _write(self, file: IO[bytes], result: Result, read: Sequence[Notice]) -> None:
        if self.format == "xlsx":
            file.write(to_xlsx(result, read))
            return
        # Without the summary of the reading, a sound file still gives a result with no notices.
        doubts = [notice for notice in read if notice.code != Code.TABLE_READ.text]
        result = result.with_warnings([*result.warnings, *doubts])
        if self.format == "csv":
            write_csv(file, table_of(outline_of(result), self.table), excel=self.excel)
        else:
            write_json(file, result, indent=2)
            file.write(b"\n")

    def _draw(self, result: Result, path: Path, chart: Flags) -> None:
        from fertifit.library.output import plot
        from fertifit.present.charts import ChartWarning

        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                plot(result, path, **self.chart, **chart)
        except InputError as error:
            reasons = "\n".join(explained(error.faults))
            raise failure(f"The chart was not drawn. {reasons}", "plot__") from None
        for warning in caught:
            if warning.category is ChartWarning:
                say(f"Warning: {warning.message}")
