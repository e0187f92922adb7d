"""Reads the field in which PC-Axis and JSON-stat give the unit of their figures."""

import re

from fertifit.read.formats.grid import Unit
from fertifit.vocabulary import fold, unit_in, words

# The field holds a unit and nothing else, so a bare number or numeral in it is a multiplier:
# `1 000 personer`, `x1000`, `'000`, `Persons (1,000)`, `tis. osob`.
_POWER_OF_TEN = re.compile(
    r"(?:^|[(\[,] ?|\b(?:in|i|en|em|x) ?|[×*] ?)(?:1|'|(?=000))(0{0,2}(?:[ .,']?000)+|00)(?!\d)"
)
_NUMERALS = {
    100: re.compile(r"\bhundreds?\b"),
    1000: re.compile(
        r"\b(?:thousands?|thous|tausend|tusen|tusinde?r?|tuhat|tuhan\w+|tukst\w*|tis|tisic\w*|"
        r"tisoc\w*|tisuc\w*|tys|ezer|mii|mil|miles|mila|mille|duizend|тыс\w*|хил\w*)\b"
    ),
    1_000_000: re.compile(r"\b(?:mill?i[oõ]\w+|millon\w*|milj\w+|milhoes|mio|mln|млн)\b"),
}


def declared_unit(text: str, power: int | None = None) -> Unit:
    """The unit that a field names. `power` is a multiplier given apart, as a power of ten."""
    if power is not None and -5 <= power <= -2 and not unit_in(text):
        return Unit(f"per {10**-power}")
    if power is not None and 0 < power < 10:
        return Unit(text, 10.0**power)
    said = fold(text)
    if unit_in(text) or "/" in said:
        return Unit(text)
    if zeros := _POWER_OF_TEN.search(said):
        return Unit(text, 10.0 ** min(zeros[1].count("0"), 9))
    named = [number for number, numeral in _NUMERALS.items() if numeral.search(said)]
    return Unit(text, max(named, default=1000 if words.THOUSANDS.found_in(text) else 1))
