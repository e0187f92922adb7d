"""`fertifit read`."""

from pathlib import Path
from typing import Any

import click

from fertifit.cli import flags as shared
from fertifit.cli.command import Command
from fertifit.cli.inputs import load, table_in
from fertifit.cli.output import Output, output_flags

MOST_LISTED = 20


@click.command(cls=Command, usual=("read__sheet", "exposure", "everything"))
@click.argument("file", type=shared.FILE, required=False)
@shared.option("--all", "everything", is_flag=True, help="List every schedule and column.")
@output_flags()
@shared.reader_flags(without=())
def read(file: Path | None, everything: bool, **flags: Any) -> None:
    """Show how FILE is read: its columns, unit, schedules, and the rows set aside.

    As CSV, the result is the file in long form, with rates per woman.

    \b
      fertifit read download.xlsx
      fertifit read download.xlsx --sheet Table_10 --select year=2020
    """
    output = Output(flags, file)
    found = table_in(load(file), file, flags)
    # A lone schedule is shown whole.
    most = max(MOST_LISTED, len(found.schedules[0].rows) if len(found.schedules) == 1 else 0)
    readings = filter(None, (found.reading, found.exposure_reading))
    longest = max(len(found.schedules), *(len(reading.columns) for reading in readings))
    if everything or longest <= most:
        output.deliver(found)
    else:
        output.deliver(found, hint="--all lists the rows left out.", most_rows=most)
