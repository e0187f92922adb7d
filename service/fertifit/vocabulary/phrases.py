"""What a header, a label or a title says: its measure, unit, definition of age or birth order."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

from fertifit.vocabulary import words
from fertifit.vocabulary.folding import LONGEST_TEXT, fold, plain
from fertifit.vocabulary.lexicon import Words
from fertifit_schemas.common import AgeDefinition
from fertifit_schemas.read_table import FileUnit

Measure = Literal[
    "rate",
    "births",
    "exposure",
    "weight",
    "children_ever_born",
    "mean_parity",
    "parity_unknown",
    "other",
]

# One group for each of _UNITS, in that order.
_PER = re.compile(
    rf"\b{words.PER}(?: {words.PER_EACH})? (?:(100 ?000)|(10 ?000)|({words.PER_THOUSAND})|"
    rf"({words.PER_HUNDRED})|({words.PER_WOMAN}))\b"
)
_SLASH = re.compile(r"(?<=[^\W\d]) ?/ ?(?=1[ ,.]?000 ?[^\W\d])")  # births/1000 women
_PER_PEOPLE = re.compile(rf"{_PER.pattern}(?: \w+){{0,2}} {words.PEOPLE}\b")
_PER_OTHERS = re.compile(
    rf"{_PER.pattern}(?: \w+)? (?:{words.BIRTHS.pattern.pattern}|{words.MALE.pattern.pattern})"
)
# ('000), (1,000) and ×1000, which only their punctuation tells from a code.
_THOUSANDS_MARK = re.compile(
    r"[(\[] ?(?:1[ .,']?)?000'?s?(?: person\w*| women)? ?[)\]]|(?<!\d)['‘`]000(?!\d)|"
    r"[×*] ?1[ .,']?000(?!\d)|[(\[]thousands?[)\]]"
)
_TIME = rf"(?:({words.MONTHS})|({words.WEEKS})|({words.DAYS}))"
_IN_A_YEAR = (12, 365.25 / 7, 365.25)
_LIVED = re.compile(
    rf"\b(?:{words.LIVED_BY}(?: in| en)? ?{_TIME}|(?<!\d ){_TIME} {words.LIVED_OF})\b"
)
_NUMBERS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_SPAN = re.compile(
    rf"(?<!\d )\b([1-9]\d?|{'|'.join(_NUMBERS)}) (?:\w+ )??(?:({words.MONTHS})|{words.LABEL_YEARS})"
    r"\b(?! (?:age|old|group|interval))"
)
_UNITS: tuple[FileUnit, ...] = ("per_100000", "per_10000", "per_1000", "per_100", "per_woman")


def unit_in(text: str) -> FileUnit | None:
    """The unit of rates that the text names; None if it names none, or several."""
    said = plain(_SLASH.sub(" per ", text[:LONGEST_TEXT]))
    found = {(match.lastindex or 1) - 1 for match in _PER.finditer(said)}
    if words.PER_MILLE.found_in(said):
        found.add(_UNITS.index("per_1000"))
    return _UNITS[found.pop()] if len(found) == 1 else None


def scale_in(text: str) -> float:
    """1,000 if the text says that counts are in thousands, and so on; otherwise 1."""
    is_marked = _THOUSANDS_MARK.search(fold(text)) and (
        measure_in(text) in ("births", "exposure") or plain(text) == "000"
    )
    is_said = is_marked or words.THOUSANDS.found_in(text)
    factor = 10_000.0 if words.TEN_THOUSANDS.found_in(text) else 1000.0 if is_said else 1.0
    return 1.0 if factor > 1 and unit_in(text) else factor


def years_lived_in(text: str) -> float:
    """The years in one unit of the exposure that the text names: 1/12 for `woman-months`."""
    found = _LIVED.search(plain(text))
    return 1 / _IN_A_YEAR[((found.lastindex or 1) - 1) % 3] if found else 1.0


def years_of_births_in(text: str) -> float | None:
    """The years in `the last 3 years`, `three-year` or `the 36 months before`."""
    if not (found := _SPAN.search(plain(text))):
        return None
    number = float(found[1]) if found[1].isdecimal() else _NUMBERS.index(found[1]) + 1
    years = number / 12 if found[2] else number
    # More than ten years are an age.
    return years if years <= 10 else None


def is_per_population(text: str) -> bool:
    """Whether the text gives a unit such as `per 1,000 inhabitants`, and does not name women."""
    return bool(_PER_PEOPLE.search(plain(text))) and not words.FEMALE.found_in(text)


def is_not_per_woman(text: str) -> bool:
    """Whether the text gives a unit such as `per 1,000 live births` or `per 1,000 men`."""
    return bool(_PER_OTHERS.search(plain(text))) and not words.FEMALE.found_in(text)


def is_only_fertility(text: str) -> bool:
    """Whether it speaks of fertility but of no rate, as the variant `Low fertility` does."""
    rest = words.FERTILITY.pattern.sub("", plain(text))
    is_named = words.FERTILITY.found_in(text) and "asfr" not in plain(text)
    return is_named and bool(rest) and not measure_in(rest) and not unit_in(text)


def is_of_errors(text: str) -> bool:
    """Whether the text names a standard error, a confidence limit or their like."""
    return words.STANDARD_ERROR.found_in(text) or words.ERROR_BOUNDS.found_in(text)


def is_standard_error(text: str) -> bool:
    """Whether the text names a standard error, and not a relative one."""
    return words.STANDARD_ERROR.found_in(text) and not words.ERROR_BOUNDS.found_in(text)


def is_total(label: str) -> bool:
    """Whether the label is a total, in words or in the code of Eurostat or SDMX."""
    return words.TOTAL.found_in(label) or label in ("T", "_T")


def names_whole(label: str, beside: Iterable[str] = ()) -> bool:
    """Whether the label is a word for a total or for the whole country, and nothing else.

    `beside` are its column's header and other labels.
    """
    is_country = words.WHOLE_COUNTRY.is_all_of(label)
    is_country = is_country and not any(map(words.CITIZENSHIP.found_in, beside))
    return is_country or words.TOTAL.is_all_of(label)


def names_men(text: str) -> bool:
    """Whether the text speaks of men, alone or together with women."""
    is_male = words.MALE.found_in(text) and "isle of man" not in plain(text)
    return is_male or words.BOTH_SEXES.found_in(text)


def names_women_alone(text: str) -> bool:
    """Whether the text speaks of women, and not of men too."""
    return words.FEMALE.found_in(text) and not names_men(text)


# Several stages ask this of the same headers and labels.
@lru_cache(maxsize=4096)
def measure_in(text: str) -> Measure | None:
    """What a header or label says its figures are."""
    if words.OTHER_EVENTS.found_in(text) or words.OTHER_FIGURES.found_in(text):
        return "other"
    if is_of_errors(text) or is_not_per_woman(text) or words.COMPARISON.is_all_of(text):
        return "other"
    if of_parity := _parity_in(text):
        return of_parity
    if words.RATE.found_in(text) or unit_in(text):
        return "rate"
    if words.BIRTHS.found_in(text):
        return "births"
    if words.EXPOSURE.found_in(text) or _LIVED.search(plain(text)):
        return "exposure"
    return "weight" if words.WEIGHT.found_in(text) else None


def _parity_in(text: str) -> Measure | None:
    """None for a text that speaks of recent births as well, as a census table's title does."""
    rest = words.PARITY.pattern.sub("", plain(text))
    if words.SURVIVAL.found_in(text) and words.CHILDREN.found_in(text):
        return "other"
    if rest == plain(text) or any(
        w.found_in(rest) for w in (words.BIRTHS, words.RATE, words.RECALL)
    ):
        return None
    if words.UNKNOWN.found_in(rest) or words.STATED.found_in(rest):
        return "parity_unknown"
    if words.MEAN.found_in(rest) or (unit_in(text) and words.EVER_BORN.found_in(text)):
        return "mean_parity"
    return "children_ever_born" if words.EVER_BORN.found_in(text) else None


def age_definitions_in(text: str) -> set[AgeDefinition]:
    """The definitions of age that the text mentions."""
    kinds: dict[AgeDefinition, Words] = {"reached": words.REACHED, "completed": words.COMPLETED}
    return {kind for kind, concept in kinds.items() if concept.found_in(text)}


def birth_order_in(text: str, *, bare: bool) -> int | None:
    """The order in `ASFR2`, `B5p` or `first births`; with `bare`, also in `2` or `5+`."""
    said = plain(text)
    if match := re.fullmatch(
        r"(?:asfr|b|f|births|rate|order|birth order) ([1-9])(?: p| plus)?", said
    ):
        return int(match[1])
    if bare and len(numbers := re.findall(r"\b[1-9]\d?\b", said)) == 1:
        return int(numbers[0])
    ordinals = ("first|1 st", "second|2 nd", "third|3 rd", "fourth|4 th", "fifth|5 th", "sixth")
    for order, ordinal in enumerate(ordinals, start=1):
        if re.match(rf"({ordinal})\b" + ("" if bare else " (birth|child|order)"), said):
            return order
    return None
