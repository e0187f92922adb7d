"""The words that the reader knows, by language, and what a text says in them."""

from fertifit.tables.vocabulary import words
from fertifit.tables.vocabulary.folding import LONGEST_TEXT, fold, plain
from fertifit.tables.vocabulary.phrases import (
    Measure,
    age_definitions_in,
    birth_order_in,
    measure_in,
    unit_in,
)

__all__ = [
    "LONGEST_TEXT",
    "Measure",
    "age_definitions_in",
    "birth_order_in",
    "fold",
    "measure_in",
    "plain",
    "unit_in",
    "words",
]
