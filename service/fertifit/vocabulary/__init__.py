"""The words of offices' tables, by language, and what a text says in them."""

from fertifit.vocabulary import words
from fertifit.vocabulary.folding import LONGEST_TEXT, fold, plain
from fertifit.vocabulary.lexicon import PUBLISHERS
from fertifit.vocabulary.phrases import (
    Measure,
    age_definitions_in,
    birth_order_in,
    is_not_per_woman,
    is_of_errors,
    is_only_fertility,
    is_per_population,
    is_standard_error,
    is_total,
    measure_in,
    names_men,
    names_whole,
    names_women_alone,
    scale_in,
    unit_in,
    years_lived_in,
    years_of_births_in,
)

__all__ = [
    "LONGEST_TEXT",
    "PUBLISHERS",
    "Measure",
    "age_definitions_in",
    "birth_order_in",
    "fold",
    "is_not_per_woman",
    "is_of_errors",
    "is_only_fertility",
    "is_per_population",
    "is_standard_error",
    "is_total",
    "measure_in",
    "names_men",
    "names_whole",
    "names_women_alone",
    "plain",
    "scale_in",
    "unit_in",
    "words",
    "years_lived_in",
    "years_of_births_in",
]
