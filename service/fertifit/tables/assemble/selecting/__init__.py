"""Which figures are kept: `select`, `add_up`, and the leaving out of men and totals."""

from fertifit.tables.assemble.selecting.men import UNMARKED, doubt_women
from fertifit.tables.assemble.selecting.selection import Selection, select

__all__ = ["UNMARKED", "Selection", "doubt_women", "select"]
