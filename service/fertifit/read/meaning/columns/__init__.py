"""The stage that decides what each column holds."""

from fertifit.read.meaning.columns.roles import assign_roles
from fertifit.read.meaning.columns.tallies import without_tallies

__all__ = ["assign_roles", "without_tallies"]
