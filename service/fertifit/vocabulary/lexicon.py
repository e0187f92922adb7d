"""Turns the word lists of languages.toml into patterns."""

import re
import tomllib
from functools import cached_property
from importlib.resources import files
from typing import Any, Self

from fertifit.vocabulary.folding import plain


def _listed(name: str) -> dict[str, Any]:
    return tomllib.loads(files("fertifit.vocabulary").joinpath(name).read_text(encoding="utf-8"))


LANGUAGES: dict[str, dict[str, list[str]]] = _listed("languages.toml")
PUBLISHERS: list[dict[str, Any]] = _listed("publishers.toml")["layouts"]
# What `*` stands for. The bound keeps a search linear in the length of the text.
_ANY_LETTERS = r"[^\W\d]{0,30}"


def any_of(*concepts: str) -> str:
    """A regular expression, as one group, for any word of the concepts in any language."""
    entries = [
        entry
        for concept in concepts
        for language in LANGUAGES.values()
        for entry in language.get(concept, ())
    ]
    if not entries:
        raise LookupError(f"languages.toml has no words for {concepts}")
    return f"(?:{'|'.join(entries).replace('*', _ANY_LETTERS)})"


class Words:
    """A pattern that is matched as whole words of `plain` text."""

    def __init__(self, pattern: str) -> None:
        self._source = pattern

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        """Compiled on first use, since a plain table needs few of them."""
        return re.compile(rf"(?<!\w)(?:{self._source})(?!\w)")

    @classmethod
    def of(cls, *concepts: str) -> Self:
        """The words of the concepts, in all languages."""
        return cls(any_of(*concepts))

    def found_in(self, text: str) -> bool:
        """Whether the text has one of the words."""
        return self.pattern.search(plain(text)) is not None

    def is_all_of(self, text: str) -> bool:
        """Whether the text is one of the words, and nothing else."""
        return self.pattern.fullmatch(plain(text)) is not None
