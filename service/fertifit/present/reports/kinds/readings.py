"""How a file was read."""

import textwrap
from collections.abc import Iterator

from fertifit.data import listed
from fertifit.present.reports.blocks import Block, Paragraph, table, terms
from fertifit.present.reports.wording import ages_of, counted, figure
from fertifit.present.tables import OVERVIEW, outline_of
from fertifit_schemas.read_table import Reading, ReadTableResponse


def _reading(reading: Reading) -> Iterator[Block]:
    yield Paragraph("", reading.summary)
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
    yield terms((name, str(value)) for name, value in facts.items() if value)
    columns = ((str(c.number), c.role, c.name) for c in reading.columns)
    yield table(("Column", "Read as", "Header"), columns, left=(0, 1, 2))
    for aside in reading.set_aside:
        examples = f" Such as: {'; '.join(aside.examples)}" if aside.examples else ""
        rows = textwrap.shorten(aside.rows, 60, placeholder=" ...")
        yield Paragraph(
            f"Set aside, {counted(aside.count, 'row')} ({rows}):", aside.reason + examples, "item"
        )


def _cell(value: float | None) -> str:
    return "" if value is None else f"{value:,.10g}"


def reading_report(found: ReadTableResponse) -> Iterator[Block]:
    """The guesses, the columns, what was set aside, and a line for each schedule."""
    yield from _reading(found.reading)
    if found.exposure_reading:
        yield Paragraph("The table of women:", kind="title")
        yield from _reading(found.exposure_reading)
    names = list(dict.fromkeys(key.name for each in found.schedule_keys for key in each.keys))
    (extents,) = outline_of(found).tables[OVERVIEW]
    rows = (
        (
            *({k.name: k.value for k in own.keys}.get(n, "") for n in names),
            f"{first}-{last}",
            str(count),
            figure(tfr),
        )
        for own, first, last, count, tfr in zip(
            found.schedule_keys, *map(listed, extents.columns.values()), strict=True
        )
    )
    yield table((*names, "Ages", "Rows", "TFR"), rows, left=range(len(names) + 1))
    if len(found.schedule_keys) == 1:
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
