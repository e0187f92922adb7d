"""Checks on a finished reading: the account of its figures, and their plausibility."""

from fertifit.read.assemble.checking.checks import check_schedules
from fertifit.read.assemble.checking.ledger import Ledger, ledger_of
from fertifit.read.assemble.checking.omissions import doubt_omissions
from fertifit.read.assemble.checking.plausibility import figures_explained

__all__ = ["Ledger", "check_schedules", "doubt_omissions", "figures_explained", "ledger_of"]
