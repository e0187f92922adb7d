"""From a table's columns to labelled figures: roles, ages, measures, keys and units."""

from fertifit.read.meaning.ages import read_ages
from fertifit.read.meaning.column_roles import (
    COUNTS,
    EVER_BORN,
    MEASURES,
    OF_PARITY,
    ColumnRoles,
)
from fertifit.read.meaning.columns import assign_roles, without_tallies
from fertifit.read.meaning.errors import errors_under_rates
from fertifit.read.meaning.figures import read_figures
from fertifit.read.meaning.hiding import Hiding, hiding_in, in_counted_series
from fertifit.read.meaning.keying import (
    TIME_ROLES,
    Keyed,
    find_keys,
    merge_spellings,
    settle_groups,
    year_in_titles,
)
from fertifit.read.meaning.keying.recoding import Lookup, Recoding, lookup_of, recoded, spelling
from fertifit.read.meaning.melting import melt
from fertifit.read.meaning.observations import (
    HUGE,
    MOST_LABELS,
    Dimension,
    Observations,
    are_twins,
    combined,
    count_of,
)
from fertifit.read.meaning.quantities import WOMEN, NoTotalError, find_totals, settle_measures
from fertifit.read.meaning.quantities.unaged import with_lone_totals
from fertifit.read.meaning.results import earlier_warnings
from fertifit.read.meaning.sexes import is_sex, women_among
from fertifit.read.meaning.shapes import is_level
from fertifit.read.meaning.spans import Span
from fertifit.read.meaning.units import convert_rates

__all__ = [
    "COUNTS",
    "EVER_BORN",
    "HUGE",
    "MEASURES",
    "MOST_LABELS",
    "OF_PARITY",
    "TIME_ROLES",
    "WOMEN",
    "ColumnRoles",
    "Dimension",
    "Hiding",
    "Keyed",
    "Lookup",
    "NoTotalError",
    "Observations",
    "Recoding",
    "Span",
    "are_twins",
    "assign_roles",
    "combined",
    "convert_rates",
    "count_of",
    "earlier_warnings",
    "errors_under_rates",
    "find_keys",
    "find_totals",
    "hiding_in",
    "in_counted_series",
    "is_level",
    "is_sex",
    "lookup_of",
    "melt",
    "merge_spellings",
    "read_ages",
    "read_figures",
    "recoded",
    "settle_groups",
    "settle_measures",
    "spelling",
    "with_lone_totals",
    "without_tallies",
    "women_among",
    "year_in_titles",
]
