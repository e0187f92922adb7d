"""From a grid to a table: its ages, header, body, titles and columns."""

from fertifit.tables.structure.age_axis import names_ages
from fertifit.tables.structure.columns import Column
from fertifit.tables.structure.table_structure import (
    MOST_TEXTS,
    TableStructure,
    find_structure,
    possible_structures,
)

__all__ = [
    "MOST_TEXTS",
    "Column",
    "TableStructure",
    "find_structure",
    "names_ages",
    "possible_structures",
]
