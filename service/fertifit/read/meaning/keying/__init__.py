"""The labels that tell schedules apart, and the years, cohorts and birth orders among them."""

from fertifit.read.meaning.keying.groups import settle_groups
from fertifit.read.meaning.keying.keys import Keyed, find_keys
from fertifit.read.meaning.keying.labels import merge_spellings
from fertifit.read.meaning.keying.times import TIME_ROLES
from fertifit.read.meaning.keying.title_years import year_in_titles

__all__ = ["TIME_ROLES", "Keyed", "find_keys", "merge_spellings", "settle_groups", "year_in_titles"]
