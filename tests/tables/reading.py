"""Made-up tables, and short ways to read them."""

import io
from pathlib import Path

import openpyxl

from fertifit_schemas.read_table import ReadOptions
from tests import calls
from tests.samples import BASE_RATES
from tests.support.reader import read_table

STARTS = [15, 20, 25, 30, 35, 40, 45]
GROUPS = [f"{age}-{age + 4}" for age in STARTS]
PER_1000 = [12, 48, 101, 118, 61, 13, 1]
RATES = list(BASE_RATES)
WOMEN = [21000, 22000, 24000, 25000, 23000, 26000, 27000]
BIRTHS = [rate * women // 1000 for rate, women in zip(PER_1000, WOMEN, strict=True)]
BASE = [(age, 5, rate) for age, rate in zip(STARTS, RATES, strict=True)]


def lines(template, **columns):
    """The template once for each age group, filled from the base schedule and `columns`."""
    columns = {
        "group": GROUPS,
        "age": STARTS,
        "last": [age + 4 for age in STARTS],
        "end": [age + 5 for age in STARTS],
        "rate": RATES,
        "comma": [str(rate).replace(".", ",") for rate in RATES],
        "per_1000": PER_1000,
        "births": BIRTHS,
        "women": WOMEN,
        "n": range(1, 8),
        "i": range(7),
    } | columns
    rows = zip(*columns.values(), strict=True)
    return "".join(template.format(**dict(zip(columns, row, strict=True))) + "\n" for row in rows)


def blocks(header, template, factors):
    """A long table with a block for each `label`, whose figures are the base's times its factor."""
    base = {"rate": RATES, "per_1000": PER_1000, "births": BIRTHS, "women": WOMEN}
    return f"{header}\n" + "".join(
        lines(
            template.replace("{label}", label),
            **{name: [round(x * factor, 6) for x in figures] for name, figures in base.items()},
        )
        for label, factor in factors.items()
    )


def case(name):
    """A file of cases/meaning."""
    return (Path(__file__).parent / "cases" / "meaning" / name).read_bytes()


def women_of(schedule):
    return [row.exposure for row in schedule.rows]


def total_of(schedule):
    return sum(width * rate for _, width, rate in rates_of(schedule))


def _bytes(content):
    return content.encode() if isinstance(content, str) else content


def read(content, exposure=None, **options):
    return read_table(_bytes(content), ReadOptions(**options), exposure=_bytes(exposure))


def refusal(content, exposure=None, **options):
    return calls.refusal(read, content, exposure, **options)


def rates_of(schedule):
    return [
        (row.age, row.width, row.births / row.exposure if row.rate is None else row.rate)
        for row in schedule.rows
    ]


def groups_of(schedule):
    return [(row.age, row.width) for row in schedule.rows]


def labels(answer):
    return [schedule.label for schedule in answer.schedules]


def codes(answer):
    return {warning.code for warning in answer.warnings}


def set_aside(answer):
    return {entry.code: entry.rows for entry in answer.reading.set_aside}


def workbook(merge=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
        for cells in merge:
            sheet.merge_cells(cells)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def doubts(answer):
    """The codes of the warnings, but for those that a table of counts cannot be fitted alone."""
    warned = {notice.code for notice in answer.warnings if notice.severity == "warning"}
    return warned - {"exposure_missing", "births_missing"}


def across(*cells):
    return ",".join(map(str, cells)) + "\n"
