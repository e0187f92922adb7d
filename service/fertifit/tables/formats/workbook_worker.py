"""A script: a workbook on standard input, its sheets as JSON on standard output.

It imports nothing of the package, so that it starts at once. Its arguments are the most cells
and the most bytes of memory. A sheet that would pass the limit on cells comes out as null.
"""

import contextlib
import io
import json
import sys

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum


def main(most_cells: int, most_memory: int) -> None:
    """Convert the workbook, with the visible sheets first."""
    with contextlib.suppress(ImportError, OSError, ValueError):
        import resource  # Windows has none.

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (most_memory, most_memory))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    listed = [s for s in workbook.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
    sheets, cells = {}, 0
    for entry in sorted(listed, key=lambda entry: entry.visible != SheetVisibleEnum.Visible):
        sheet = workbook.get_sheet_by_name(entry.name)
        last_row, last_column = sheet.end or (0, 0)
        size = (last_row + 1) * (last_column + 1)
        fits = cells + size <= most_cells
        cells += size * fits
        sheets[entry.name] = sheet.to_python(skip_empty_area=False) if fits else None
    # Dates come out as 2024-10-14.
    sys.stdout.write(json.dumps(sheets, default=lambda cell: str(cell).removesuffix(" 00:00:00")))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
