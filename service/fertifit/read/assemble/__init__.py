"""From labelled figures to schedules and populations, and the checks on them."""

from fertifit.read.assemble.absent import with_absent_rows
from fertifit.read.assemble.age_definitions import define_ages
from fertifit.read.assemble.checking import (
    Ledger,
    check_schedules,
    doubt_omissions,
    figures_explained,
    ledger_of,
)
from fertifit.read.assemble.gathering import gather, share_women
from fertifit.read.assemble.head_counts import date_of_women, one_count_a_year
from fertifit.read.assemble.join import join_women
from fertifit.read.assemble.populations import only_population, populations_of, require_years
from fertifit.read.assemble.schedules import Assembled, make_schedules
from fertifit.read.assemble.selecting import UNMARKED, doubt_women, select, selects_ages
from fertifit.read.assemble.series import Series
from fertifit.read.assemble.sheet import Sheet
from fertifit.read.assemble.time_series import time_field, time_series_in
from fertifit.read.assemble.years_covered import over_the_same_years

__all__ = [
    "UNMARKED",
    "Assembled",
    "Ledger",
    "Series",
    "Sheet",
    "check_schedules",
    "date_of_women",
    "define_ages",
    "doubt_omissions",
    "doubt_women",
    "figures_explained",
    "gather",
    "join_women",
    "ledger_of",
    "make_schedules",
    "one_count_a_year",
    "only_population",
    "over_the_same_years",
    "populations_of",
    "require_years",
    "select",
    "selects_ages",
    "share_women",
    "time_field",
    "time_series_in",
    "with_absent_rows",
]
