"""Reading offices' files: schedules of fertility, and women by year and age."""

from typing import Literal, cast

from fertifit import read as tables
from fertifit.library.arguments.data import Data, source_of
from fertifit.library.context import Context, files_among
from fertifit.library.errors import Fields
from fertifit.library.functions.keywords import Names, Selection, reader
from fertifit.library.results import Table
from fertifit_schemas.common import AgeDefinition
from fertifit_schemas.project_births import PopulationRow
from fertifit_schemas.read_table import FileUnit, ReadOptions


@reader
def read_table(
    file: Data,
    options: ReadOptions | Fields = None,
    /,
    *,
    exposure: Data | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal_mark: Literal["point", "comma"] | None = None,
    header_row: int | None = None,
    ages: Literal["down", "across"] | None = None,
    age_column: str | None = None,
    width_column: str | None = None,
    year_column: str | None = None,
    cohort_column: str | None = None,
    birth_order_column: str | None = None,
    rate_column: str | None = None,
    births_column: str | None = None,
    exposure_column: str | None = None,
    weight_column: str | None = None,
    standard_error_column: str | None = None,
    value_columns: Names = (),
    key_columns: Names = (),
    ignore_columns: Names = (),
    values: Literal["rates", "births", "women"] | None = None,
    unit: FileUnit | None = None,
    tfr: float | None = None,
    multiplier: float | None = None,
    age_definition: AgeDefinition | None = None,
    width: int | None = None,
    youngest_age: int | None = None,
    oldest_age: int | None = None,
    dash: Literal["zero", "missing"] | None = None,
    year: int | None = None,
    select: Selection = (),
    add_up: Names = (),
    as_population: bool = False,
    exposure_sheet: str | None = None,
    exposure_select: Selection = (),
    exposure_add_up: Names = (),
) -> Table:
    """Find the schedules in an office's file, and say how it was read.

    No option is needed: each overrides a guess. Name a column by its header, or by its number
    from 1, as text.

    Args:
        file: A path, the file's bytes, an open file, or a pandas or polars frame.
        options: The options as an object or a dict. Keywords override its fields.
        exposure: A second table, with the women who had the births in the first.
        sheet: A sheet of a workbook or a file of a zip: name, or number.
        encoding: The encoding of a text file, such as `utf-8` or `cp1250`.
        delimiter: What parts the cells: `comma`, `semicolon`, `tab`, `space`, or any one character.
        decimal_mark: The decimal mark. The other of the two is then read as a thousands separator.
        header_row: The last row of the header, from 1; 0 if there is none.
        ages: Whether ages run down a column or across the header.
        age_column: The column of mothers' ages.
        width_column: The column of group widths.
        year_column: The column of calendar years.
        cohort_column: The column of mothers' years of birth.
        birth_order_column: The column of birth orders.
        rate_column: The column of fertility rates.
        births_column: The column of births.
        exposure_column: The column of women, or of woman-years.
        weight_column: The column of fitting weights.
        standard_error_column: The column of the rates' standard errors, in the rates' unit.
        value_columns: Columns that each hold a schedule of their own.
        key_columns: All the columns that tell one schedule from another.
        ignore_columns: Columns to pass over.
        values: What the figures are.
        unit: The unit of the file's rates. With `percent`, each is its group's share of total
            fertility.
        tfr: The total fertility that `percent` shares out, if the file does not state it.
        multiplier: What the file's counts of births and women are multiplied by, such as 1000 if
            they are in thousands. It takes the place of any scale that the file states.
        age_definition: `completed`: age at last birthday. `reached`: year minus year of birth.
        width: The width of groups labelled by first age only.
        youngest_age: The first age of a group such as `under 20`.
        oldest_age: The last age of a group such as `45+`.
        dash: What a dash in place of a figure means.
        year: The year of a table that has no years in it.
        select: Keep only `key=value`, such as `year=2000`, `year=2000..2010` or `age=15..49`.
            Values of one key are alternatives; different keys must all match.
        add_up: Keys to add the counts over, such as marital status.
        as_population: Read the file as the women of a projection, as `read_population` does, but
            answer with all its `populations`, the `reading` and the `warnings`.
        exposure_sheet: The sheet of women: in the exposure file, or else in this one.
        exposure_select: As `select`, for the table of women.
        exposure_add_up: As `add_up`, for the table of women.

    Returns:
        The `schedules`, with rates per woman, the `reading` that says what was guessed, and
        `warnings`.

    Example:
        >>> import fertifit
        >>> table = fertifit.read_table("examples/history.csv", select=["year=2010..2012"])
        >>> [schedule.year for schedule in table.schedules]
        [2010, 2011, 2012]
    """
    source, given = source_of(file), cast(ReadOptions, options)
    table = source.read(given, None if exposure is None else source_of(exposure))
    # Its own report says how it was read.
    readings = {"file": (source.name, "")}
    context = Context(
        given.model_dump(exclude_defaults=True),
        readings,
        origin=source.origin(table),
        files=files_among([file, exposure]),
    )
    return Table.of(table)._completed(context)


@reader
def read_population(
    file: Data,
    options: ReadOptions | Fields = None,
    /,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal_mark: Literal["point", "comma"] | None = None,
    header_row: int | None = None,
    ages: Literal["down", "across"] | None = None,
    age_column: str | None = None,
    width_column: str | None = None,
    year_column: str | None = None,
    cohort_column: str | None = None,
    birth_order_column: str | None = None,
    rate_column: str | None = None,
    births_column: str | None = None,
    exposure_column: str | None = None,
    weight_column: str | None = None,
    standard_error_column: str | None = None,
    value_columns: Names = (),
    key_columns: Names = (),
    ignore_columns: Names = (),
    values: Literal["rates", "births", "women"] | None = None,
    unit: FileUnit | None = None,
    tfr: float | None = None,
    multiplier: float | None = None,
    age_definition: AgeDefinition | None = None,
    width: int | None = None,
    youngest_age: int | None = None,
    oldest_age: int | None = None,
    dash: Literal["zero", "missing"] | None = None,
    year: int | None = None,
    select: Selection = (),
    add_up: Names = (),
    exposure_sheet: str | None = None,
    exposure_select: Selection = (),
    exposure_add_up: Names = (),
) -> list[PopulationRow]:
    """Read a file of women by year and age, as the `population` of `project_births`.

    The file must hold one population; `select` or `add_up` make one of several.

    Args:
        file: A path, the file's bytes, an open file, or a pandas or polars frame.
        options: The options as an object or a dict. Keywords override its fields.
        sheet, encoding, delimiter, decimal_mark, header_row, ages, age_column, width_column,
            year_column, cohort_column, birth_order_column, rate_column, births_column,
            exposure_column, weight_column, standard_error_column, value_columns, key_columns,
            ignore_columns, values, unit, tfr, multiplier, age_definition, width, youngest_age,
            oldest_age, dash, year, select, add_up, exposure_sheet, exposure_select,
            exposure_add_up: As in
            `read_table`.

    Returns:
        One row for each year and age group.

    Example:
        >>> import fertifit
        >>> fertifit.read_population(b"year,age,women\\n2030,15-49,35000\\n")
        [PopulationRow(year=2030, age=15, women=35000.0, width=35)]
    """
    as_women = cast(ReadOptions, options).model_copy(update={"as_population": True})
    return tables.population_rows(tables.only_population(source_of(file).read(as_women)).rows)
