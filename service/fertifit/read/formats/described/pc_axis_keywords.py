"""The syntax of a PC-Axis file before its data: `KEYWORD[language]("variable","value")=...;`."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.read.formats.grid import cell_text
from fertifit.read.formats.measuring import METADATA
from fertifit.tables import TableLimits

KEYWORD = re.compile(
    r"[\s;]*+([A-Za-z][\w.-]{0,99}+)\s*+(?:\[\s*([\w-]{1,20})\s*\]\s*+)?"
    r'(?:\(((?:"[^"]*+"|[^"()=;]){0,999}+)\)\s*+)?='
)
_CONTENT = re.compile(r'((?:"[^"]*+"|[^";]++)*+);')
# Strings with no comma between them are one string, wrapped.
_STRING = re.compile(r'"[^"]*+"(?:\s*\n\s*"[^"]*+")*+')
_WRAP = re.compile(r'"\s*\n\s*"')
_CELLS_AN_ENTRY = 20
"""An entry takes as long to parse as about this many cells. By judgement."""

Subject = tuple[str, ...]
"""What an entry is about: nothing, a variable, or a variable and one of its values."""


@dataclass(frozen=True)
class Keywords:
    """The entries of a file, seen in one language.

    Attributes:
        entries: By keyword in capitals and by language, the text of the entry on each subject.
        language: In lower case. The file's default language is ''.
        data_start: Where the figures start in the file's text.
    """

    entries: Mapping[tuple[str, str], Mapping[Subject, str]]
    language: str
    data_start: int

    @classmethod
    def of(cls, text: str, limits: TableLimits) -> Self:
        """Parse the text up to `DATA=`."""
        entries: dict[tuple[str, str], dict[Subject, str]] = defaultdict(dict)
        position, count, default = 0, 0, ""
        while key := KEYWORD.match(text, position):
            keyword = key[1].upper().replace("_", "-")
            if keyword == "DATA":
                return cls(dict(entries), "", key.end())
            if (content := _CONTENT.match(text, key.end())) is None:
                break
            checkpoint()
            limits.check_cells(_CELLS_AN_ENTRY * ((count := count + 1) - METADATA))
            if keyword == "LANGUAGE":
                default = content[1].strip().strip('"').lower()
            language = (key[2] or "").lower()
            subject = tuple(strings_in(key[3] or ""))
            entries[keyword, "" if language == default else language][subject] = content[1]
            position = content.end()
        line = text.count("\n", 0, position) + 1
        raise InputError(f"The PC-Axis file is broken after line {line}. Download it again.")

    def text(self, keyword: str, *subject: str) -> str:
        """An entry as it is written; empty if there is none."""
        return self.entries.get((keyword, self.language), {}).get(subject, "")

    def strings(self, keyword: str, *subject: str) -> list[str]:
        """The strings of an entry."""
        return strings_in(self.text(keyword, *subject))

    def each(self, keyword: str) -> Iterator[tuple[Subject, str]]:
        """Every entry of a keyword, with its strings joined."""
        for subject, text in self.entries.get((keyword, self.language), {}).items():
            yield subject, " ".join(strings_in(text))

    @property
    def variables(self) -> list[str]:
        """The variables in the order of the data: those of the rows, then those of the columns."""
        return self.strings("STUB") + self.strings("HEADING")


def strings_in(text: str) -> list[str]:
    """The quoted strings in the text of an entry."""
    return [cell_text(_WRAP.sub("", string)[1:-1]) for string in _STRING.findall(text)]
