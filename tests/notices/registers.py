"""A call that provokes each notice of a register's extract."""

import fertifit
from fertifit.core.notices import Code
from tests.registers.helpers import CASES as FILES
from tests.registers.helpers import counts

BIRCH = {"exposure": FILES / "district_without_births_women.csv"}
TOWNS = (
    counts([12, 48, 101, 118, 61, 13, 1], label="A"),
    counts([None] * 7, label="B", births_age_unknown=300),
)


def said(operation, *arguments, **keywords):
    return lambda: operation(*arguments, **keywords).warnings


ZEROS = said(fertifit.fit, FILES / "no_zero_rows.csv", exposure=FILES / "no_zero_rows_women.csv")
CASES = {
    Code.ABSENT_AS_ZERO: ZEROS,
    Code.HIDING_READ: ZEROS,
    Code.COUNTS_ESTIMATED: said(fertifit.fit, counts([12, 48, 101, 118, 61, 13, (1, 9)])),
    Code.RANGE_NOT_BELIEVED: said(fertifit.fit, counts([12, 48, (1, 9), 118, 61, 13, 1])),
    Code.AGES_SHARED_OUT: said(fertifit.fit, FILES / "age_not_stated.csv"),
    Code.SHAPE_BORROWED: said(fertifit.fit_batch, TOWNS),
    Code.AGE_HEAPING: said(fertifit.fit, FILES / "heaped_ages.csv"),
    Code.AREAS_CHANGE: said(fertifit.smooth, FILES / "merged_districts.csv"),
    Code.AREA_WITHOUT_BIRTHS: said(fertifit.smooth, FILES / "district_without_births.csv", **BIRCH),
    Code.AREAS_RECODED: said(
        fertifit.smooth, FILES / "merged_districts.csv", recode={"Birch": "Alder"}
    ),
}
