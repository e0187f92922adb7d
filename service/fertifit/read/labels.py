"""Finds the year in labels, where a name or a code may hold the same digits."""

import re
from collections import defaultdict
from collections.abc import Sequence

# A word of its own, unlike that of `EU27_2020`. It may follow its heading, and open a period.
_TIME = re.compile(r"(?i)(?:\b(?:year|cohort)\W*)?\b(\d+)(?: ?[-–] ?\d{2,4}|/\d{2,4})?\b")
_MARKS = ",/|;"


def without_times(labels: Sequence[str], times: Sequence[int | None]) -> list[str]:
    """Each label without the word that gives its own year or cohort, if it has one.

    That is the word without which the label is the same at other times: so `Sweden 2020` beside
    `Sweden 2021` loses its year, and `1980 Västerås` keeps its code in 1980 too. Where that leaves
    a choice, it is the last field between commas that holds the time, if every label has one.
    """
    pairs = list(zip(labels, times, strict=True))
    readings = [_readings(label, time) for label, time in pairs]
    have_fields = all(fields for fields, _ in readings)
    choices = [
        [*fields, label, *words] if have_fields else [label, *fields, *words]
        for label, (fields, words) in zip(labels, readings, strict=True)
    ]
    seen = defaultdict(set)
    for names, time in zip(choices, times, strict=True):
        for name in names:
            seen[name].add(time)
    return [max(names, key=lambda name: len(seen[name])) for names in choices]


def _readings(label: str, time: int | None) -> tuple[list[str], list[str]]:
    """What is left without each field, and each other word, that is the time; the last first."""
    fields: list[str] = []
    words: list[str] = []
    for found in _TIME.finditer(label):
        if found[1] == str(time):
            before, after = label[: found.start()].rstrip(), label[found.end() :].lstrip()
            is_field = before[-1:] in _MARKS and after[:1] in _MARKS
            rest = before[:-1].rstrip() + after if is_field else f"{before} {after}"
            (fields if is_field else words).insert(0, rest.replace("( )", "").strip(f" {_MARKS}"))
    return fields, words
