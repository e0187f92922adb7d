"""Guesses the code page of text that is not in Unicode.

chardet scores each code page by pairs of bytes. A table has too few words for that alone, so code
pages are first compared by their oddities: words that no one language could have written.
`python -m benchmarks.code_pages` counts the mistakes.
"""

import codecs
import re
import unicodedata
from functools import cache
from itertools import pairwise

import chardet

from fertifit.tables.formats.measuring import pieces
from fertifit.tables.limits import MEGABYTE

WESTERN = "cp1252"
# Among equals the first wins, so each family has its commonest member first.
_LATIN = (WESTERN, "cp1250", "iso8859-2", "cp1257", "iso8859-13", "cp1254", "cp850", "mac-roman")
_OTHER_SCRIPTS = (
    "cp1251", "koi8-r", "cp866", "cp1253", "iso8859-7", "cp1255", "cp1256", "cp874",
    "cp932", "euc_jis_2004", "cp949", "gb18030", "big5hkscs",
)  # fmt: skip
# The letters beyond ASCII of each language that these code pages serve.
_ALPHABETS = {
    "Albanian": "çë", "Catalan": "àçèéíïòóúü", "Croatian, Slovene": "čćđšž",
    "Czech": "áčďéěíňóřšťúůýž", "Danish, Norwegian": "æøåé", "Dutch": "âéëïöúû",
    "Estonian": "äõöüšž", "Faroese, Icelandic": "áæðéíóöøúýþ", "Finnish, Swedish": "åäöé",
    "French": "àâçèéêëîïôœùûüÿ", "German": "äöüß", "Hungarian": "áéíóöőúüű", "Italian": "àèéìòù",
    "Latvian": "āčēģīķļņšūž", "Lithuanian": "ąčęėįšųūž", "Polish": "ąćęłńóśźż",
    "Portuguese": "àáâãçéêíóôõúºª", "Romanian": "ăâîşţ", "Slovak": "áäčďéíĺľňóôŕšťúýž",
    "Spanish": "áéíñóúüºª", "Turkish": "âçğıİöşü",
}  # fmt: skip
_PUNCTUATION = frozenset("\xa0\xad–—‘’“”„«»…·•°´‰×€©®§")
_ONLY_BETWEEN_WORDS = re.compile(r"[^\W\d][“”„«»…•°‰×€©®§][^\W\d]")
_WESTERN_LEAD = 1.1
"""Western text is by far the commonest. By judgement, after trying 1 to 3 on the benchmark: a
greater lead takes more and more Central European and Baltic tables for Western."""
_SAMPLE_BYTES = 4000
"""By judgement: several hundred words, which decide the matter."""


def guess_code_page(data: bytes) -> str:
    """The likeliest code page in which all of `data` can be read."""
    first = re.search(rb"[\x80-\xff]", data)
    start = max(first.start() - 50, 0) if first else 0
    # Figures say nothing of the encoding, and would drown the few words that do.
    phrases = dict.fromkeys(re.findall(rb'[^\t\r\n,;"0-9]+', data[start : start + MEGABYTE]))
    foreign = [phrase for phrase in phrases if not phrase.isascii()]
    sample = b" ".join(foreign)[:_SAMPLE_BYTES]
    texts = {name: sample.decode(name, "replace") for name in _LATIN + _OTHER_SCRIPTS}
    found = chardet.detect_all(
        sample, ignore_threshold=True, compat_names=False, include_encodings=texts
    )
    scores = {str(guess["encoding"]): guess["confidence"] for guess in found}
    scores[WESTERN] = scores.get(WESTERN, 0) * _WESTERN_LEAD
    ranked = sorted(texts, key=lambda name: (_oddities(texts[name]), -scores.get(name, 0)))
    return next((name for name in ranked if decodes(data, name)), "latin-1")


def decodes(data: bytes, name: str) -> bool:
    """Whether all the bytes have a meaning in this encoding. The text is never held whole."""
    try:
        b"0000".decode(name, "ignore")  # Refuses codecs such as `zlib`.
        decoder = codecs.getincrementaldecoder(name)()
        for piece in pieces(data):
            decoder.decode(piece)
        decoder.decode(b"", final=True)
    except (ValueError, LookupError):
        return False
    return True


def _oddities(text: str) -> float:
    """The share of the words that look misread."""
    words = [word for word in re.findall(r"[^ -@\[-`{-~]+", text) if not word.isascii()]
    return sum(map(_is_odd, words)) / max(len(words), 1)


def _is_odd(word: str) -> bool:
    """Whether it mixes scripts or alphabets, or has a sign or an accented capital inside."""
    letters = [letter for letter in word if letter not in _PUNCTUATION]
    scripts = set(map(_script, letters))
    if len(scripts) > 1 or "" in scripts or _ONLY_BETWEEN_WORDS.search(word):
        return True
    has_small_letters = any(letter.islower() and letter != "ß" for letter in word)
    if has_small_letters and any(
        before.isalpha() and after.isupper() and not after.isascii()
        for before, after in pairwise(word)
    ):
        return True
    if scripts != {"LATIN"}:
        return False
    accented = {c if c == "İ" else c.lower() for c in letters if not c.isascii()}
    has_run = re.search(r"[^\0-\x7f]{4}", "".join(letters)) is not None
    return has_run or not any(accented <= set(alphabet) for alphabet in _ALPHABETS.values())


@cache
def _script(letter: str) -> str:
    """The first word of a letter's name in Unicode, such as GREEK; empty for a sign."""
    if unicodedata.east_asian_width(letter) in "WF":
        return "CJK"
    if unicodedata.category(letter)[0] not in "LM":
        return ""
    return "LATIN" if letter in "ºª" else unicodedata.name(letter, "").partition(" ")[0]
