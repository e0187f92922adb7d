"""Which figures are kept: `select`, `add_up`, and the leaving out of men and totals."""

from fertifit.read.assemble.selecting.men import UNMARKED, doubt_women
from fertifit.read.assemble.selecting.selection import Selection, select, selects_ages
from fertifit.read.assemble.selecting.stocks import parts_in_year

__all__ = ["UNMARKED", "Selection", "doubt_women", "parts_in_year", "select", "selects_ages"]
