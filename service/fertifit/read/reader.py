"""The reader's entry points."""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.read.ageless import with_given_ages
from fertifit.read.assemble import (
    UNMARKED,
    Sheet,
    check_schedules,
    date_of_women,
    join_women,
    make_schedules,
    one_count_a_year,
    over_the_same_years,
    require_years,
    selects_ages,
    with_absent_rows,
)
from fertifit.read.cells import are_dates
from fertifit.read.formats import Grid, Sheets, open_file
from fertifit.read.meaning import Lookup, Recoding, lookup_of
from fertifit.read.names import sentences
from fertifit.read.pipeline import read_again, read_sheet
from fertifit.read.records import records_in
from fertifit.read.response import response_of
from fertifit.read.saved_layouts import changed_layout, layout_in, require_layout, with_layout
from fertifit.read.sheet_choice import choose_sheet, rank_for_fertility, rank_for_women
from fertifit.tables import TableLimits, TableTooLargeError
from fertifit.vocabulary import plain
from fertifit_schemas.read_table import ReadOptions, ReadTableResponse

DEFAULT_LIMITS = TableLimits()

_OPTIONS_OF_WOMEN = ("sheet", "select", "add_up", "multiplier")
_OF_BOTH = {"age_definition", *(f"exposure_{name}" for name in _OPTIONS_OF_WOMEN)}
_OPTION_OF_BIRTHS = re.compile(f"`(?:{'|'.join(set(ReadOptions.model_fields) - _OF_BOTH)})`")


@contextmanager
def _uncollected() -> Iterator[None]:
    """Reading makes millions of objects and few cycles; the collector would rescan them all."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


# A figure may be as large as a double can be. The checks refuse it once it is in a schedule.
@np.errstate(over="ignore", invalid="ignore")
@_uncollected()
def read_table(
    data: bytes | Grid,
    options: ReadOptions | None = None,
    *,
    exposure: bytes | Grid | None = None,
    recode: bytes | Grid | None = None,
    layout: bytes | Grid | None = None,
    limits: TableLimits = DEFAULT_LIMITS,
) -> ReadTableResponse:
    """Read the fertility schedules in a file, and say how they were read.

    Args:
        data: The file's content, in any format that the reader knows, or the cells of a frame.
        options: Overrides of the reader's guesses.
        exposure: A second file, with the women who had the births in `data`.
        recode: A table from old areas to new ones, for the births and the women alike.
        layout: The `layout` of an earlier answer, as JSON. A file that differs from it is refused.
        limits: How large the files may be.

    Raises:
        InputError: If the file cannot be read. Its pointer names the option that would mend it.
        TableTooLargeError: If a file is beyond the limits.
    """
    options, saved = options or ReadOptions(), None if layout is None else layout_in(layout)
    options = with_layout(options, saved) if saved else options
    if recode is not None:
        options = Recoding.model_construct(**vars(options), lookup=_lookup_in(recode, limits))
    try:
        answer = _read(data, options, exposure, limits)
    except InputError as error:
        if saved and type(error) is InputError and not error.pointers[0].endswith("select"):
            raise changed_layout(error.detail) from None
        raise
    if saved and answer.layout:
        require_layout(saved, answer.layout)
    return answer


def _read(
    data: bytes | Grid, options: ReadOptions, exposure: bytes | Grid | None, limits: TableLimits
) -> ReadTableResponse:
    sheets = sheets_of_women = open_file(data, options, limits)
    if options.as_population:
        if exposure is not None:
            raise InputError("A population is one table. Leave out `exposure=FILE`.", "/exposure")
        assembled = make_schedules(_sheet_of_women(sheets, options, limits), "women", options)
        require_years(assembled)
        return response_of(assembled, sheets, sheets_of_women, options)
    sheet = _sheet_of_fertility(data, sheets, options, limits)
    if exposure is not None or options.exposure_sheet is not None:
        sheet = _as_births(sheet, options, limits)
        women, sheets_of_women = _read_women(exposure, sheets, options, limits)
        yearly = one_count_a_year(women)
        said = None if replace(sheet, women=women).is_of_census else date_of_women(women)
        date = "mid_year" if yearly else options.exposure_date or said or "mid_year"
        sheet = join_women(sheet, yearly or women, date, options)
    elif options.exposure_select or options.exposure_add_up:
        raise InputError("There is no table of women. Send one as `exposure=FILE`.", "/exposure")
    elif sheet.holds == "births_and_exposure":
        sheet = _with_own_stocks(sheet, options)
    sheet = with_absent_rows(sheet, selects_ages(options))
    assembled = make_schedules(sheet, sheet.holds, options)
    assembled = check_schedules(over_the_same_years(assembled, options))
    return response_of(assembled, sheets, sheets_of_women, options)


def _sheet_of_fertility(
    data: bytes | Grid, sheets: Sheets, options: ReadOptions, limits: TableLimits
) -> Sheet:
    try:
        return choose_sheet(sheets, options, rank_for_fertility, limits)
    except InputError as error:
        lacks_ages = error.pointers[0] in ("", "/age_column", "/delimiter")
        if not (lacks_ages and (grid := with_given_ages(data, options, limits))):
            raise
    return read_sheet(grid, options, limits.rows)


def _lookup_in(recode: bytes | Grid, limits: TableLimits) -> Lookup:
    try:
        return lookup_of(records_in(recode, ("from", "to", "share"), limits).rows)
    except InputError as error:
        raise type(error)(f"In `recode`: {error.detail}", "/recode") from None


def _with_own_stocks(sheet: Sheet, options: ReadOptions) -> Sheet:
    """Head counts beside the births are joined to them as a second table's would be."""
    counted = [one for one in sheet.series if one.figures.get("births") or one.unaged]
    if any(are_dates(key.labels) for key in sheet.keys) and (yearly := one_count_a_year(sheet)):
        joined = join_women(replace(sheet, series=counted), yearly, "mid_year", options)
        return replace(joined, women=None)
    date = options.exposure_date or (
        None if sheet.has("rate") or sheet.is_of_census else date_of_women(sheet)
    )
    if date is None or date == "mid_year":
        return sheet
    # A year needs the stock of the next or the last, which a selection may have left out.
    names = {"year", *(plain(key.name) for key in sheet.keys if key.role == "year")}
    terms = [term for term in options.select if plain(term.partition("=")[0]) not in names]
    women = sheet
    if terms != options.select:
        women = read_again(sheet, options.model_copy(update={"select": terms}), None)
    joined = join_women(replace(sheet, series=counted), women, date, options)
    lived = dict(zip(counted, joined.series, strict=False))
    return replace(joined, series=[lived.get(one, one) for one in sheet.series], women=None)


def _as_births(sheet: Sheet, options: ReadOptions, limits: TableLimits) -> Sheet:
    """Figures that nothing explains are births, since women were sent to go with them."""
    if sheet.values_are_guessed or any(n.code == Code.BIRTHS_BY_SEX for n in sheet.report.notices):
        update = {"values": "births"} if sheet.values_are_guessed else {}
        sheet = read_again(sheet, options.model_copy(update=update), limits.rows, has_women=True)
    if sheet.holds == "women":
        raise InputError(
            "The first table holds women. Send the births first, and the women as `exposure=FILE`.",
            "/exposure",
        )
    return sheet


def _sheet_of_women(sheets: Sheets, options: ReadOptions, limits: TableLimits) -> Sheet:
    """Figures that nothing explains are women; those that the file calls births or rates never."""
    sheet = choose_sheet(sheets, options, rank_for_women, limits)
    if sheet.values_are_guessed:
        as_women = options.model_copy(update={"values": "women"})
        # The caller did not say that they are women, so the doubt of the first reading stands.
        doubt = sheet.doubt_of_women if sheet.has("exposure") else UNMARKED
        return read_again(sheet, as_women, limits.rows).reporting(doubt)
    if not sheet.has("exposure"):
        raise InputError(
            f"The table holds {sheet.holds}, not women. Send the number of women by age; "
            "if it is there, head its column 'women'.",
            "/exposure_column",
        )
    return sheet


def _read_women(
    exposure: bytes | Grid | None, own_sheets: Sheets, options: ReadOptions, limits: TableLimits
) -> tuple[Sheet, Sheets]:
    """The table of women and the sheets of its file. Errors point to the `exposure_` options."""
    given = {name: getattr(options, f"exposure_{name}") for name in _OPTIONS_OF_WOMEN}
    theirs = ReadOptions(age_definition=options.age_definition, **given)
    if isinstance(options, Recoding):
        theirs = Recoding.model_construct(**vars(theirs), lookup=options.lookup)
    try:
        sheets = own_sheets if exposure is None else open_file(exposure, theirs, limits)
        women = _sheet_of_women(sheets, theirs, replace(limits, rows=None))
    except InputError as error:
        option = error.pointers[0].lstrip("/")
        pointer = f"/exposure_{option}" if option in _OPTIONS_OF_WOMEN else "/exposure"
        kind = TableTooLargeError if isinstance(error, TableTooLargeError) else InputError
        raise kind(f"In the table of women: {_for_women(error.detail)}", pointer) from None
    notices = tuple(n._replace(message=_for_women(n.message)) for n in women.report.notices)
    return replace(women, report=replace(women.report, notices=notices)), sheets


def _for_women(message: str) -> str:
    """The message with the `exposure_` options, and without advice that cannot reach the women."""
    message = re.sub(rf"`({'|'.join(_OPTIONS_OF_WOMEN)})`", r"`exposure_\1`", message)
    said = sentences(message)
    kept = [sentence for sentence in said if not _OPTION_OF_BIRTHS.search(sentence)]
    if kept == said:
        return message
    finding = [] if said[0] in kept else [said[0].replace("`", "")]
    advice = (
        "Any correction must be made in the file, since the only options for this table are "
        "`exposure_sheet`, `exposure_select`, `exposure_add_up` and `exposure_multiplier`."
    )
    return " ".join([*finding, *kept, advice])
