"""The reader's entry points."""

from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.operations.convert import warnings_of
from fertifit.tables.files import Sheets, open_file
from fertifit.tables.grid import quoted
from fertifit.tables.join import join_women
from fertifit.tables.limits import TableLimits, TableTooLargeError
from fertifit.tables.periods import doubt_pooled_births
from fertifit.tables.schedules import Found, contents_of, keys_of, populations_of, schedules_of
from fertifit.tables.sheet import Sheet
from fertifit.tables.sheet_choice import choose_sheet, rank_for_fertility, rank_for_women
from fertifit.tables.summary import reading_of
from fertifit_schemas.read_table import (
    Holds,
    ReadOptions,
    ReadTableResponse,
    ScheduleKeys,
    WomenRow,
)

DEFAULT_LIMITS = TableLimits()
_OPTIONS_OF_WOMEN = ("sheet", "select", "add_up")


def read_table(
    data: bytes,
    options: ReadOptions | None = None,
    *,
    exposure: bytes | None = None,
    limits: TableLimits = DEFAULT_LIMITS,
) -> ReadTableResponse:
    """Read the fertility schedules in a file, and say how they were read.

    `exposure` is a second file with the women who had the births in `data`. Raises InputError,
    whose pointer names the option that would mend it.
    """
    options = options or ReadOptions()
    sheets = open_file(data, options, limits)
    is_joined = exposure is not None or options.exposure_sheet is not None
    sheet = choose_sheet(sheets, options, rank_for_fertility, limits)
    # Whole numbers that nothing explains are births, if women are sent to go with them.
    if is_joined and sheet.log.has_warned(Code.VALUES_GUESSED):
        sheet = choose_sheet(
            sheets,
            options.model_copy(update={"values": "births", "sheet": sheet.name or None}),
            rank_for_fertility,
            limits,
        )
    women, women_sheets = None, sheets
    if is_joined:
        if not sheet.has("births") and not sheet.has("rate"):
            raise InputError(
                "The first table holds women. Send the births first, and the women as `exposure`.",
                "/exposure",
            )
        women, women_sheets = _read_women(exposure, sheets, options, limits)
        join_women(sheet, women)
    elif options.exposure_select or options.exposure_add_up:
        raise InputError("There is no table of women. Send one as `exposure`.", "/exposure")

    holds = contents_of(sheet)
    found = schedules_of(sheet, holds, options, is_joined)
    _say_what_is_lacking(sheet, holds, found)
    if holds == "births_and_exposure":
        doubt_pooled_births(sheet, women or sheet)
    notices = sheet.log.notices + [
        notice._replace(message=f"In the table of women: {notice.message}")
        for notice in (women.log.notices if women else [])
    ]
    return ReadTableResponse(
        holds=holds,
        schedules=[schedule for _, schedule in found],
        schedule_keys=[
            ScheduleKeys(label=schedule.label, keys=keys_of(series, sheet.keys, sheet))
            for series, schedule in found
        ],
        populations=populations_of(sheet, found) if holds == "women" else [],
        reading=reading_of(sheet, list(sheets), holds, [series for series, _ in found]),
        exposure_reading=reading_of(women, list(women_sheets), "women", women.series)
        if women
        else None,
        warnings=warnings_of(notices),
    )


def read_population(
    data: bytes, options: ReadOptions | None = None, *, limits: TableLimits = DEFAULT_LIMITS
) -> list[WomenRow]:
    """Read the women of one population by year and age, as `/project-births` takes them.

    `read_table` with `values="women"` gives the same rows with the warnings and the reading.
    """
    options = options or ReadOptions()
    sheet = _sheet_of_women(open_file(data, options, limits), options, limits)
    found = schedules_of(sheet, "women", options, is_joined=False)
    if any(schedule.year is None for _, schedule in found):
        raise InputError(
            "The women are not given by single calendar years. Name the column in `year_column`, "
            "or set `year` if the table is for one year.",
            "/year_column",
        )
    populations = populations_of(sheet, found)
    if len(populations) > 1:
        keys = [key for key in sheet.keys if key.role != "year" and len(key.present()) > 1]
        raise InputError(
            f"The file holds {len(populations):,} populations, which differ in "
            f"{quoted([key.name for key in keys])}. Choose one with `select`, such as "
            f"'{keys[0].name}={keys[0].present()[0][:60]}', or add them up with `add_up`.",
            "/select",
        )
    return populations[0].rows


def _sheet_of_women(sheets: Sheets, options: ReadOptions, limits: TableLimits) -> Sheet:
    """Figures that the file calls births or rates are never taken for women."""
    sheet = choose_sheet(sheets, options, rank_for_women, limits)
    is_guessed = sheet.log.has_warned(Code.VALUES_GUESSED)
    if not sheet.has("exposure") and not is_guessed:
        raise InputError(
            f"The table holds {contents_of(sheet)}, not women. Send the number of women by age; "
            "if it is there, head its column 'women'.",
            "/exposure_column",
        )
    if not is_guessed:
        return sheet
    as_women = options.model_copy(update={"values": "women", "sheet": sheet.name or None})
    return choose_sheet(sheets, as_women, rank_for_women, limits)


def _read_women(
    exposure: bytes | None, own_sheets: Sheets, options: ReadOptions, limits: TableLimits
) -> tuple[Sheet, Sheets]:
    given = {name: getattr(options, f"exposure_{name}") for name in _OPTIONS_OF_WOMEN}
    theirs = ReadOptions(age_definition=options.age_definition, **given)
    try:
        sheets = own_sheets if exposure is None else open_file(exposure, theirs, limits)
        return _sheet_of_women(sheets, theirs, limits), sheets
    except InputError as error:
        option = error.pointers[0].lstrip("/")
        pointer = f"/exposure_{option}" if option in _OPTIONS_OF_WOMEN else "/exposure"
        kind = TableTooLargeError if isinstance(error, TableTooLargeError) else InputError
        raise kind(f"In the table of women: {error.detail}", pointer) from None


def _say_what_is_lacking(sheet: Sheet, holds: Holds, found: Found) -> None:
    if holds == "births":
        sheet.log.warn(
            Code.EXPOSURE_MISSING,
            "The table has births but no women, so exposure is missing and nothing can be fitted "
            "yet. Add a column `exposure` with the women (or woman-years) of each age, or send "
            "them in a second file as `exposure`, or name their sheet in `exposure_sheet`.",
        )
    elif holds == "women":
        has_years = all(schedule.year is not None for _, schedule in found)
        sheet.log.warn(
            Code.BIRTHS_MISSING,
            "The table has women but neither births nor rates, so nothing can be fitted. Send it "
            "as `exposure` with a table of births, or use it as the population of a projection"
            + ("." if has_years else ", for which it needs a column of years, or `year`."),
        )
