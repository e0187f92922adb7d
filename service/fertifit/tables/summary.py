"""Tells the caller how a table was read."""

from fertifit.tables.grid import quoted
from fertifit.tables.series import Series
from fertifit.tables.sheet import Sheet
from fertifit.tables.units import WOMEN
from fertifit_schemas.read_table import ColumnReading, Holds, Reading

_CONTENTS = {
    "rates": "rates",
    "births_and_exposure": "births and women",
    "births": "births",
    "women": "women",
}
_AGES = {"completed": "in completed years", "reached": "the age reached in the year"}


def reading_of(sheet: Sheet, sheets: list[str], holds: Holds, series: list[Series]) -> Reading:
    definitions = {one.age_definition for one in series}
    definition = definitions.pop() if len(definitions) == 1 else None
    count = f"{len(series):,} schedule{'s' * (len(series) != 1)}"
    by = f", by {quoted([key.name for key in sheet.keys])}" if sheet.keys else ""
    sentences = [f"Read {count} of {_CONTENTS[holds]}{by}."]
    if sheet.unit not in (None, "per_woman") and sheet.unit:
        sentences.append(
            f"The rates were per {WOMEN[sheet.unit]:,.0f} women and are now per woman."
        )
    age = _AGES[definition] if definition else "defined by each schedule"
    if sheet.log.age_is_assumed:
        age = "taken as completed years where the file does not define it"
    sentences.append(f"Age is {age}.")
    return Reading(
        summary=" ".join([*sentences, *sheet.log.findings]),
        format=sheet.grid.format,
        sheet=sheet.name or None,
        sheets=[name for name in sheets if name],
        encoding=sheet.grid.encoding,
        delimiter=sheet.grid.delimiter,
        decimal_mark=sheet.decimal_mark,
        header_row=sheet.outline.header[-1] + 1 if sheet.outline.header else None,
        ages=sheet.outline.axis.direction,
        columns=[
            ColumnReading(number=c.position + 1, name=c.name[:200], role=c.role or "unused")
            for c in sheet.columns
        ],
        unit=sheet.unit,
        age_definition=definition,
        set_aside=sheet.log.rows_set_aside(),
    )
