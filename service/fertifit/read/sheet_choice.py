"""Picks the table to read from a workbook or a zip, by reading each and comparing them."""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain

from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.read.assemble import Sheet
from fertifit.read.formats import Grid, Sheets
from fertifit.read.names import position_of, quoted, sentences
from fertifit.read.pipeline import read_sheet
from fertifit.read.report import Report
from fertifit.tables import TableLimits, TableTooLargeError, TooManyRowsError
from fertifit.vocabulary import words
from fertifit_schemas.read_table import ReadOptions

Rank = Callable[[Sheet], int]
"""How well a sheet serves the purpose; higher is better."""


def rank_for_fertility(sheet: Sheet) -> int:
    """Figures that can be fitted come first, then births alone, then women, then people."""
    if sheet.has("rate") or (sheet.has("births") and sheet.has("exposure")):
        return 3
    return 2 if sheet.has("births") else 0 if sheet.doubt_of_women else 1


def rank_for_women(sheet: Sheet) -> int:
    """Women alone come first, then women beside births, then people who may not be women."""
    return sheet.has("exposure") * (1 if sheet.doubt_of_women else 3 if sheet.has("births") else 4)


def choose_sheet(sheets: Sheets, options: ReadOptions, rank: Rank, limits: TableLimits) -> Sheet:
    """The sheet that `sheet` names, or else the best, with a warning if others are as good."""
    if not sheets:
        raise InputError("The file holds no table. Send a table of fertility by age of mother.")
    if options.sheet or len(sheets) == 1:
        name = _named(options.sheet, list(sheets)) if options.sheet else next(iter(sheets))
        return _read(sheets[name](), options, limits.rows)

    _check_together(sum(loader.cells for loader in sheets.values()), limits)
    # A selection that the right sheet lacks must be an error, and not lead to another sheet.
    unselected = options.model_copy(update={"select": [], "add_up": []})
    read: list[Sheet] = []
    failed: dict[str, InputError] = {}
    too_large: dict[str, InputError] = {}
    cells = 0
    of_fertility = set()
    for name, load in sheets.items():
        try:
            grid = load()
            cells += len(grid.rows) * grid.width
            if cells > limits.cells:
                break
            top = (cell for row in grid.rows[:10] for cell in row[:30])
            if any(map(words.FERTILITY.found_in, (name, *top))):
                of_fertility.add(name)
            read.append(_read(grid, unselected, limits.rows if options == unselected else None))
        except TooManyRowsError:
            raise
        except TableTooLargeError as error:
            detail = f"In sheet '{name[:60]}': {error.detail}"
            too_large[name] = TableTooLargeError(detail, "/sheet")
        except InputError as error:
            # A sheet that has ages but cannot be read may well be the one that was meant.
            if error.pointers[0] not in ("/age_column", "/delimiter"):
                failed[name] = InputError(f"In sheet '{name}': {error.detail}", *error.pointers)
    _check_together(cells, limits)
    if not read:
        no_ages = InputError(
            f"No sheet holds figures by age of mother; there are {quoted(list(sheets), 30)}. If "
            "one does, name it in `sheet`, and its ages in `age_column`.",
            "/sheet",
        )
        raise next(chain(too_large.values(), failed.values()), no_ages)
    best = max(read, key=lambda sheet: _merit(sheet, rank))
    others = [sheet.name for sheet in read if sheet is not best and rank(sheet) == rank(best)]
    others += [name for name in failed if name in of_fertility]
    if options != unselected:
        best = _read(sheets[best.name](), options, limits.rows)
    choice = f"Of {len(sheets)} sheets, '{best.name}' was chosen by its content."
    best = replace(best, report=Report(findings=(choice,)) + best.report)
    if others:
        best = best.noting(
            Code.OTHER_SHEETS,
            f"Only '{best.name}' was read, though there are such figures by age in "
            f"{quoted(others)} too. Set `sheet` to read another.",
        )
    if too_large:
        best = best.noting(
            Code.SHEET_TOO_LARGE,
            f"'{best.name}' was read, but not {quoted(list(too_large))}, which would exceed the "
            "size limits. If the table is there, copy it to a file of its own.",
        )
    return best


def _read(grid: Grid, options: ReadOptions, most_rows: int | None) -> Sheet:
    """Read a grid. If that fails, a defect of the file is the likeliest cause."""
    try:
        return read_sheet(grid, options, most_rows)
    except InputError as error:
        if grid.defect is None or isinstance(error, TableTooLargeError):
            raise
        raise InputError(f"{grid.defect} As it is now: {sentences(error.detail)[0]}") from None


def _check_together(cells: int, limits: TableLimits) -> None:
    if cells > limits.cells:
        raise TableTooLargeError(
            f"Together the sheets span more than {limits.cells:,} cells, which is the limit. Name "
            "one in `sheet`.",
            "/sheet",
        )


def _merit(sheet: Sheet, rank: Rank) -> tuple[int, bool, bool]:
    """A guess costs one rank. Among equals, rates under a title that says so win."""
    is_guessed = sheet.values_are_guessed or sheet.roles.are_guessed
    is_titled = any(map(words.RATE.found_in, [sheet.name, *sheet.structure.rows.titles[:10]]))
    return rank(sheet) - is_guessed, not is_guessed, is_titled and sheet.has("rate")


def _named(name: str, names: list[str]) -> str:
    if names == [""]:
        raise InputError("The file is one table and has no sheets. Leave out `sheet`.", "/sheet")
    if (position := position_of(name, names)) is not None:
        return names[position]
    raise InputError(f"There is no such sheet. There are {quoted(names, 30)}.", "/sheet")
