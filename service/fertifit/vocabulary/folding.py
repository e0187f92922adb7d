"""Text without the differences of case, accents and punctuation that change no meaning."""

import re
import unicodedata
from functools import lru_cache

LONGEST_TEXT = 400
"""Characters of a cell that are searched for words. By judgement: a long title fits."""

# Letters that Unicode does not split into a base and an accent, and the many kinds of dash.
_LETTERS = str.maketrans(
    {"ø": "o", "æ": "ae", "ß": "ss", "ł": "l", "ı": "i", "đ": "d", "ð": "d", "’": "'", "ς": "σ"}
    | dict.fromkeys("‐‑‒–—−~", "-")
)


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """The text in lower case, without accents, and with single spaces."""
    letters = unicodedata.normalize("NFKD", text).lower().translate(_LETTERS)
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(unicodedata.normalize("NFC", bare).split())


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Folded words alone: `AgeGrp_Start` gives `age grp start`."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID\b)", " ", text[:LONGEST_TEXT])
    return " ".join(re.findall(r"[^\W\d_]+|\d+|[%‰]", fold(spaced)))
