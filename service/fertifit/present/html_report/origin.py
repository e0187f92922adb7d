"""What was done to the data, and where a result came from."""

from collections.abc import Iterator

from fertifit.data import Result
from fertifit.present.html_report.notices import names_of
from fertifit.present.reports.blocks import Block, Paragraph, table, terms
from fertifit.present.reports.wording import fixed
from fertifit.present.tables import Outline, Rows, table_names
from fertifit_schemas.common import About

LONGEST_OPTION = 2000
_TREATMENTS = {
    "zero": "Absent, taken as no births",
    "range": "Hidden, estimated within the range",
    "missing": "Absent or hidden, taken as missing",
    "age_unknown": "Births of unknown age shared out",
    "total_only": "Total shared out by the age pattern of other areas",
    "heaped": "Age heaping taken out",
}


def reading_blocks(about: About | None) -> Iterator[Block]:
    """How each file was read."""
    for each in about.inputs if about else ():
        if each.reading:
            yield Paragraph(f"{each.name} ({each.argument}):", each.reading)


def prepared_blocks(result: Result) -> Iterator[Block]:
    """The table `prepared`."""
    if not (prepared := getattr(result, "prepared", None)):
        return
    parts = Rows.of(result.as_table()["prepared"].items).parts()
    numbered = [
        part._replace(keys=part.keys | {"schedule": each.index + 1})
        for part, each in zip(parts, prepared, strict=True)
    ]
    yield Paragraph("Counts that were filled in or moved (the table 'prepared')", kind="title")
    yield table(
        ("Schedule", "What was done", "Ages", "Cells", "Births"),
        (
            (name, _TREATMENTS[each.treatment], each.ages, str(each.cells), fixed(each.births, 1))
            for name, each in zip(names_of(numbered), prepared, strict=True)
        ),
        left=(0, 1, 2),
    )


def about_blocks(about: About | None, outline: Outline) -> Iterator[Block]:
    """The field `about`, and where to find the figures that a report leaves out."""
    if about is None:
        yield Paragraph("This result has no record of the version, options and files behind it.")
    else:
        yield Paragraph(
            f"Made by fertifit {about.version}, with the operation '{about.operation}'."
        )
        for each in about.inputs:
            yield Paragraph(f"Input '{each.argument}'", kind="title")
            yield terms([("Name", each.name), ("SHA-256", each.sha256 or "None: not a file")])
        if not about.inputs:
            yield Paragraph("No file was read. The data that were sent are not recorded here.")
        if about.options:
            yield Paragraph("Options, including defaults", kind="title")
            yield terms((each.name, _shortened(each.value)) for each in about.options)
    yield Paragraph(
        "This report gives the main figures, rounded. The Excel workbook of the same result has "
        f"every figure and warning, in the sheets {', '.join(table_names(outline))} and about."
    )


def _shortened(value: str) -> str:
    if len(value) <= LONGEST_OPTION:
        return value
    return f"{value[:LONGEST_OPTION]} ... (the rest is in the workbook's sheet 'about')"
