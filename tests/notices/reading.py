"""A made-up file for each notice of the reader, and a result for each notice of an export."""

from collections.abc import Callable, Iterable
from functools import partial

import fertifit
from fertifit.core.notices import Code
from fertifit.operations.binding import Binding
from fertifit.operations.fit import fit
from fertifit.present.tables import outline_of
from fertifit.read import Source, only_series
from fertifit.tables import TableLimits
from tests.tables.reading import GROUPS, RATES, STARTS, blocks, lines, read, workbook
from tests.tables.test_kinds import FOLDER as KINDS

ROWS_OF_RATES = lines("{group},{rate}")
OF_RATES = "age,rate\n" + ROWS_OF_RATES
OF_BIRTHS = "age,births\n" + lines("{group},{births}")
OF_WOMEN = "age,women\n" + lines("{group},{women}")
COUNTS = lines("{group},{births},{women}")
BIRTHS_BY_AGE = "age,births", "{group},{births}"
SHEET = [["age", "rate"], *zip(GROUPS, RATES, strict=True)]


def _as_bound(text):
    binding = Binding(fit, TableLimits())
    binding.fields({}, Source(text.encode(), "rates.csv"))
    return binding.notices(summaries=True)


def reading(content, exposure=None, **options):
    return lambda: read(content, exposure, **options).warnings


def by(name, labels, header, template):
    """A long table with one block of rows for each label."""
    return f"{name},{header}\n" + "".join(lines(f"{label},{template}") for label in labels)


BY_QUARTER = by("quarter", "1234", "age,births,women", "{group},{births},{women}")


def exported(operation, **request):
    return [notice for part in outline_of(operation(**request)).parts for notice in part.notices]


def schedule(rates):
    rows = zip(STARTS, rates, strict=True)
    return {"rows": [{"age": age, "width": 5, "rate": rate} for age, rate in rows]}


CASES: dict[Code, Callable[[], Iterable]] = {
    Code.ENCODING_GUESSED: reading(f"Zürich\n{OF_RATES}".encode("cp1252")),
    Code.FIGURES_LEFT_OUT: reading("year,jaunākas,20-24,25-29,30-34\n2020,0.01,0.05,0.1,0.1\n"),
    Code.IMPLAUSIBLE_AGES: reading(OF_RATES + "60-64,0.05\n"),
    Code.FORMULAS_NOT_COMPUTED: reading(workbook(Data=[*SHEET, ["Total", "=SUM(B2:B8)"]])),
    Code.SHEET_TOO_LARGE: reading(workbook(Data=SHEET, Notes=[[]] * 999 + [[None] * 4999 + [1]])),
    Code.LATEST_NOT_SHARED: lambda: (
        read(
            "area,year,age,rate\n"
            + lines("A,2020,{group},{rate}")
            + lines("B,2021,{group},{rate}"),
            select=["year=latest"],
        ).warnings
    ),
    Code.OTHER_SHEETS: lambda: read(workbook(North=SHEET, South=SHEET)).warnings,
    Code.OTHER_TABLE: reading(f"{OF_RATES}\n{OF_WOMEN}"),
    Code.HEADER_LONGER_THAN_ROWS: reading("age,rate,note\n" + ROWS_OF_RATES),
    Code.ROW_NOT_READ: reading(OF_RATES.replace("25-29,", "25-29;")),
    Code.ROWS_REPEATED: reading(OF_RATES + "20-24,0.048\n"),
    Code.LABELS_NOT_AGES: reading(OF_RATES.replace("15-19", "l5-l9")),
    Code.AGE_WAS_DATE: reading("age,rate\nOct-14,0.001\n" + ROWS_OF_RATES),
    Code.WIDTHS_INFERRED: reading("age,rate\n" + lines("{age},{rate}")),
    Code.OPEN_GROUPS_CLOSED: reading(OF_RATES.replace("45-49", "45+")),
    Code.OVERLAPPING_AGES: reading(OF_RATES + "18-22,0.03\n"),
    Code.AGE_DEFINITION_UNCLEAR: reading("By age reached or completed age\n" + OF_RATES),
    Code.MIXED_DECIMAL_MARKS: reading(OF_RATES.replace(",", ";").replace("0.101", "0,101")),
    Code.DECIMAL_MARK_GUESSED: reading("age;women\n20-24;22.000\n25-29;24.000\n30-34;25.000\n"),
    Code.UNREADABLE_CELLS: reading(OF_RATES.replace("0.101", "O.1O1")),
    Code.DASH_AS_ZERO: reading(OF_RATES.replace("0.001", "-")),
    Code.FIGURES_MISSING: reading(OF_RATES.replace("0.101", "..")),
    Code.VALUES_GUESSED: reading("age,North\n" + lines("{group},{births}")),
    Code.COLUMNS_GUESSED: reading("age,left,right\n" + COUNTS),
    Code.COLUMNS_UNUSED: reading("age,rate,deaths\n" + lines("{group},{rate},{births}")),
    Code.UNIT_GUESSED: reading("age,rate\n" + lines("{group},{per_1000}")),
    Code.PUBLISHER_KNOWN: reading("unit,age,sex,geo,2020\n" + lines("NR,{group},F,XX,{women}")),
    Code.TOTALS_ASSUMED: lambda: (
        fertifit.project_births(
            KINDS / "20_women.txt",
            history=KINDS / "20_per_cent_by_age.txt",
            assumptions=KINDS / "20_totals_across.txt",
        ).warnings
    ),
    Code.TABLE_READ: lambda: _as_bound(OF_RATES),
    Code.SERIES_JOINED: lambda: only_series(
        read(by("region,year", ["North,2020", "South,2021"], "age,rate", "{group},{rate}"))
    )[1],
    Code.NOT_SHAPED_LIKE_FERTILITY: reading("age,rate\n" + lines("{group},0.05{n}")),
    Code.WOMEN_NOT_IDENTIFIED: reading(by("sex", ("1", "2"), "age,population", "{group},{women}")),
    Code.ERRORS_UNUSED: reading("age,rate,lower,upper\n" + lines("{group},{rate},0.0001,0.2")),
    Code.RATES_PER_POPULATION: reading(
        "age,births per 1000 population\n" + lines("{group},{per_1000}")
    ),
    Code.TOTAL_DISAGREES: reading(OF_RATES + "TFR,2.5\n"),
    Code.RATES_DISAGREE: reading("age,births,women,rate\n" + lines("{group},{births},9000,{rate}")),
    Code.SCALED_BY_CHECK: reading(OF_RATES + "TFR,0.354\n"),
    Code.TOTAL_NOT_ADDED: reading(
        blocks("area,age,women", "{label},{group},{women}", {"A": 1, "B": 2.5, "C": 3.5}),
        add_up=["area"],
    ),
    Code.WOMEN_NOT_ADDED: reading(BY_QUARTER, add_up=["quarter"]),
    Code.PART_OF_YEAR: reading(BY_QUARTER),
    Code.OPEN_GROUP_WIDENED: reading(OF_RATES.replace("45-49", "45+"), oldest_age=54),
    Code.BIRTHS_BY_SEX: reading(by("sex", ("Male", "Female"), *BIRTHS_BY_AGE)),
    Code.BIRTHS_ADDED: reading("age,boys,girls,women\n" + lines("{group},{births},{n}9,{women}")),
    Code.BIRTHS_NOT_USED: reading("age,rate,births\n" + lines("{group},{rate},{per_1000}.5")),
    Code.BIRTHS_WITHOUT_WOMEN: reading(OF_BIRTHS, OF_WOMEN.replace("45-49,27000\n", "")),
    Code.BIRTHS_OF_SEVERAL_YEARS: reading("age,births 2020-2022,women\n" + COUNTS),
    Code.AGE_DEFINITIONS_DIFFER: reading(OF_BIRTHS.replace("age", "age reached"), OF_WOMEN),
    Code.STOCKS_AVERAGED: reading(OF_BIRTHS, "Women on 1 January\n" + OF_WOMEN),
    Code.WOMEN_SHARED: reading(by("year", (2020, 2021), *BIRTHS_BY_AGE), OF_WOMEN),
    Code.EXPOSURE_MISSING: reading(OF_BIRTHS),
    Code.BIRTHS_MISSING: reading(OF_WOMEN),
    Code.FEW_AGES: reading(by("region", ["East"], "age,rate", "{group},{rate}") + "Est,20-24,0.1"),
    Code.SCHEDULE_NOT_USABLE: reading(OF_RATES.replace("0.101", "-0.101")),
    Code.NOT_FITTED: partial(
        exported, fertifit.fit_batch, schedules=[schedule([0] * 7)], model="hadwiger"
    ),
    Code.SKIPPED: partial(
        exported, fertifit.compare, schedule=schedule(RATES), models=["gamma", "cubic_spline"]
    ),
}
