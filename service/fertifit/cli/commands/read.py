"""`fertifit read`."""

from pathlib import Path
from typing import Any

import click

from fertifit.cli import flags as shared
from fertifit.cli.command import Command, refused
from fertifit.cli.inputs import load, unreadable
from fertifit.cli.output import Output, destination_flag, output_flags
from fertifit.core.errors import InputError
from fertifit.data import Result
from fertifit.operations.about import read_with_about
from fertifit.operations.operation import BESIDE
from fertifit.operations.wording import checked
from fertifit.present.replacing import replacing
from fertifit_schemas.read_table import ReadOptions

MOST_LISTED = 20


@click.command(cls=Command, usual=("sheet", "exposure", "everything", "save_layout"))
@click.argument("file", type=shared.FILE, required=False)
@shared.option("--all", "everything", is_flag=True, help="List every schedule and column.")
@output_flags()
@destination_flag("--save-layout", help="Write how FILE was read to a small file, for --layout.")
@shared.together(shared.reader_flags(ReadOptions.model_fields))
@shared.together(shared.table_flag(name, field) for name, field in BESIDE.items())
def read(file: Path | None, everything: bool, **flags: Any) -> None:
    """Show how FILE is read: its columns, unit, schedules, and the rows set aside.

    As CSV, the result is the file in long form, with rates per woman.

    \b
      fertifit read download.xlsx
      fertifit read download.xlsx --sheet Table_10 --select year=2020
      fertifit read 2024.csv --save-layout ours.json
      fertifit read 2025.csv --layout ours.json
    """
    output = Output(flags, file)
    try:
        options = checked(
            ReadOptions, shared.given({n: flags[n] for n in ReadOptions.model_fields})
        )
    except InputError as error:
        raise refused(error) from None
    source = load(file)
    beside = {name: load(flags[name]) for name in BESIDE if flags[name]}
    try:
        found = read_with_about(source, options, beside)
    except InputError as error:
        raise unreadable(error, source) from None
    if (path := flags["save_layout"]) and found.layout:
        with replacing(path, Result.of(found)) as saved:
            saved.write(found.layout.model_dump_json(indent=2).encode() + b"\n")
    # A lone schedule is shown whole.
    most = max(MOST_LISTED, len(found.schedules[0].rows) if len(found.schedules) == 1 else 0)
    readings = filter(None, (found.reading, found.exposure_reading))
    longest = max(len(found.schedules), *(len(reading.columns) for reading in readings))
    if everything or longest <= most:
        output.deliver(Result.of(found))
    else:
        output.deliver(Result.of(found), hint="--all lists the rows left out.", most_rows=most)
