"""The word lists are written so that they can match."""

import re

import pytest

from fertifit.vocabulary import fold, words
from fertifit.vocabulary.lexicon import LANGUAGES, any_of

# These have no name of their own in words.py: they are parts of `REACHED` and `COMPARISON`.
PARTS = {"age_noun", "age_link", "comparison_filler"}


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_list_is_of_a_concept_that_is_looked_for(language):
    assert {name for name in LANGUAGES[language] if not hasattr(words, name.upper())} <= PARTS


@pytest.mark.parametrize("language", LANGUAGES)
def test_words_are_written_as_folded_text_has_them(language):
    for entries in LANGUAGES[language].values():
        letters = [run for entry in entries for run in re.findall(r"[^\W\d_]+", entry)]
        assert letters == [fold(run) for run in letters]


def test_a_concept_without_words_is_an_error():
    with pytest.raises(LookupError, match="no words"):
        any_of("agee")
