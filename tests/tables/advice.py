"""Does what a message of the reader advises, as a user who knows only the message would."""

import re
from itertools import combinations
from typing import NamedTuple, get_args

from fertifit.core.errors import InputError
from fertifit_schemas.read_table import ReadOptions
from tests.tables.reading import read

FIELDS = ReadOptions.model_fields
USUAL_VALUES = {
    "encoding": ["cp1250", "cp1252", "iso8859-2"],
    "delimiter": ["comma", "semicolon", "tab", "space"],
    "width": [1, 5],
    "youngest_age": [10, 12],
    "oldest_age": [49, 54],
    "year": [2020],
}


class Said(NamedTuple):
    """The answer, or None for a refusal, and the warnings or the refusal in words."""

    answer: object
    messages: list[str]


def try_reading(content, options):
    try:
        answer = read(content, **options)
    except InputError as error:
        return Said(None, [error.detail])
    return Said(answer, [warning.message for warning in answer.warnings])


def options_named(message):
    return [
        name for name in dict.fromkeys(re.findall(r"`(\w+)(?:=TOTAL)?`", message)) if name in FIELDS
    ]


def values_to_try(option, message):
    """What the message offers for the option; if nothing, what the option's help offers."""
    offered = re.findall(r"(?<!\w)'(.+?)'(?!\w)", message)
    if told := re.search(rf"`{option}` to (\d+)", message):
        return [int(told[1])]
    if words := [w for part in get_args(FIELDS[option].annotation) for w in get_args(part)]:
        words = [word for word in words if isinstance(word, str)]
        if words:
            return [word for word in words if f"`{word}`" in message] or words
    if option == "select":
        terms = re.findall(r"[\w ]+=[^,.']+", message)
        return [[f"{key}={value}"] for key in offered for value in offered] + [terms]
    if option == "header_row":
        return range(6)
    if option in USUAL_VALUES:
        return USUAL_VALUES[option]
    names = offered or ["1", "2", "3", "4"]
    if FIELDS[option].default_factory is list:
        return [names, *(list(some) for n in (1, 2) for some in combinations(names, n))]
    return names


def remedies(content, options, message):
    """The values of the options named that give a reading without the message."""
    for option in options_named(message):
        for value in values_to_try(option, message):
            said = try_reading(content, options | {option: value})
            if said.answer and message not in said.messages:
                yield option, value
