"""Checks on a finished reading: the account of its figures, and their plausibility."""

from fertifit.tables.assemble.checking.checks import check_schedules
from fertifit.tables.assemble.checking.ledger import Ledger, ledger_of
from fertifit.tables.assemble.checking.omissions import doubt_omissions
from fertifit.tables.assemble.checking.plausibility import figures_explained

__all__ = ["Ledger", "check_schedules", "doubt_omissions", "figures_explained", "ledger_of"]
