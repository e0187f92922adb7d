"""From a grid to a table: its ages, header, body, titles and columns."""

from fertifit.read.structure.age_axis import names_ages
from fertifit.read.structure.columns import Column
from fertifit.read.structure.table_structure import MOST_TEXTS, TableStructure, possible_structures

__all__ = ["MOST_TEXTS", "Column", "TableStructure", "names_ages", "possible_structures"]
