"""`fertifit read`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from fertifit.cli import flags as shared
from fertifit.cli.command import Command, wrapped
from fertifit.cli.inputs import load, table_in
from fertifit.cli.names import in_flags
from fertifit.cli.output import Output, output_flags
from fertifit.cli.text import ages_of, counted, figure, table
from fertifit_schemas.common import Row, Schedule
from fertifit_schemas.read_table import Reading, ReadTableResponse

MOST_LISTED = 20


@click.command(cls=Command)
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
    most = None if everything else MOST_LISTED
    output.deliver(table_in(load(file), file, flags), lambda found: _report(found, most))


def _rest(count: int, most: int | None, noun: str) -> str:
    hidden = count - (most or count)
    return f"\n... and {counted(hidden, f'more {noun}')}; --all lists them." if hidden > 0 else ""


def _reading(reading: Reading, most: int | None) -> Iterator[str]:
    yield wrapped(in_flags(reading.summary), "")
    facts = {
        "Format": reading.format,
        "Sheet": reading.sheet,
        "All sheets": ", ".join(reading.sheets) if len(reading.sheets) > 1 else None,
        "Encoding": reading.encoding,
        "Delimiter": reading.delimiter,
        "Decimal mark": reading.decimal_mark,
        "Header row": reading.header_row,
        "Ages run": reading.ages,
        "Unit": reading.unit,
        "Age definition": reading.age_definition,
    }
    yield "\n".join(wrapped(f"{k:16}{value}", " " * 16) for k, value in facts.items() if value)
    columns = ((str(c.number), c.role, c.name) for c in reading.columns[:most])
    listed = table(("Column", "Read as", "Header"), columns, left=(0, 1, 2))
    yield listed + _rest(len(reading.columns), most, "column")
    for aside in reading.set_aside:
        rows = aside.rows if most is None or len(aside.rows) < 60 else aside.rows[:60] + "..."
        examples = f" Such as: {'; '.join(aside.examples)}" if aside.examples else ""
        count = counted(aside.count, "row")
        yield wrapped(f"Set aside, {count} ({rows}): {in_flags(aside.reason)}{examples}")


def _rate(row: Row) -> float | None:
    if row.rate is None and row.births is not None and row.exposure:
        return row.births / row.exposure
    return row.rate


def _cell(value: float | None) -> str:
    return "" if value is None else f"{value:,.10g}"


def _overview(schedule: Schedule) -> tuple[str, str, str]:
    rates = [rate * row.width for row in schedule.rows if (rate := _rate(row)) is not None]
    first = min(row.age for row in schedule.rows)
    last = max(row.age + row.width - 1 for row in schedule.rows)
    return f"{first}-{last}", str(len(schedule.rows)), figure(sum(rates) if rates else None)


def _report(found: ReadTableResponse, most: int | None) -> Iterator[str]:
    yield from _reading(found.reading, most)
    if found.exposure_reading:
        yield "The table of women:"
        yield from _reading(found.exposure_reading, most)
    names = list(dict.fromkeys(key.name for each in found.schedule_keys for key in each.keys))
    rows = (
        (*({k.name: k.value for k in keys.keys}.get(n, "") for n in names), *_overview(schedule))
        for keys, schedule in zip(found.schedule_keys[:most], found.schedules, strict=False)
    )
    listed = table((*names, "Ages", "Rows", "TFR"), rows, left=range(len(names) + 1))
    yield listed + _rest(len(found.schedules), most, "schedule")
    if len(found.schedules) == 1:
        yield table(
            ("Age", "Rate", "Std. error", "Births", "Women", "Weight"),
            (
                (
                    ages_of(row),
                    *map(_cell, (row.rate, row.standard_error, row.births, row.exposure)),
                    _cell(row.weight),
                )
                for row in found.schedules[0].rows
            ),
        )
