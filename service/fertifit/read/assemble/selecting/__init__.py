"""Which figures are kept: `select`, `add_up`, and the leaving out of men and totals."""

from fertifit.read.assemble.selecting.men import UNMARKED, doubt_women
from fertifit.read.assemble.selecting.selection import Selection, select, selects_ages

__all__ = ["UNMARKED", "Selection", "doubt_women", "select", "selects_ages"]
