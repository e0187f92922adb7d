"""Reads the labels of a row or a column as one sequence, which tells more than each alone.

Each function gives the usual spelling of those cells that only their company shows to be ages.
"""

import re
from collections import defaultdict
from itertools import pairwise

from fertifit.read.cells import age_in, is_figure, non_age_kind
from fertifit.read.formats import Cells
from fertifit.vocabulary import measure_in, words

Spellings = dict[str, str]
FEWEST = 5
"""Members that make a run. By judgement: 20 to 44 in groups is the shortest schedule."""
_LISTED = re.compile(r"(\d\d?)(?:[.):_] ?| ?[-–] ?(?=\d+\D+\d|\D)| )(.+)")
_ONE_NUMBER = re.compile(r"(\D{0,40})(\d{1,3})(\D{0,40}(?:(?<=\D)\d{4})?)")
_FOUR_DIGITS = re.compile(r"(\D*)([0-9][05])([0-9][49])(\D*|_.*)")


def spelt_out(cells: Cells) -> Spellings:
    """Of the distinct cells of a line, those that make a run."""
    return _without_list_numbers(cells) or _parted(cells) or _after_stems(cells)


def _without_list_numbers(cells: Cells) -> Spellings:
    """`15 a 19` for `2.15 a 19`: the numbers count on by one, and the ages rise with them."""
    listed = {
        int(match[1]): (label.first or 0, label.is_bare, match)
        for match in filter(None, map(_LISTED.fullmatch, cells))
        if (label := age_in(match[2]))
    }
    steps = [
        listed[number + 1][0] - age in ((1,) if is_bare else range(1, 21))
        for number, (age, is_bare, _) in listed.items()
        if number + 1 in listed
    ]
    is_run = sum(steps) >= max(FEWEST - 2, 0.7 * len(listed) - 1)
    return {match[0]: match[2] for *_, match in listed.values()} if is_run else {}


def _parted(cells: Cells) -> Spellings:
    """`asfr_15-19` for `asfr_1519`. Alone, `births_2024` is a year, so it takes three groups."""
    parted, firsts = {}, set()
    for match in filter(None, map(_FOUR_DIGITS.fullmatch, cells)):
        before, first, last, after = match.groups()
        if int(last) - int(first) == 4:
            firsts.add(int(first))
        elif first != "00" and last != "99":
            continue
        group = f"{first}+" if last == "99" else f"{first}-{last}"
        group = f"<{int(last) + 1}" if first == "00" and last != "04" else group
        parted[match[0]] = f"{before}{group}{after}"
    # Among many counts, 1519, 2024 and 2529 turn up by chance.
    are_counts = any(map(str.isdigit, parted)) and sum(map(str.isdigit, cells)) > 2 * len(parted)
    is_run = any({first + 5, first + 10} <= firsts for first in firsts)
    return parted if is_run and not are_counts else {}


def _after_stems(cells: Cells) -> Spellings:
    """`h aged 15` for `h15`, where one stem runs through the ages of childbearing."""
    runs: dict[tuple[str, str], dict[int, str]] = defaultdict(dict)
    for match in filter(None, map(_ONE_NUMBER.fullmatch, cells)):
        if not is_figure(match[0]):
            runs[match[1], match[3]][int(match[2])] = match[0]
    return {
        cell: f"{before} aged {age} {after}"
        for (before, after), run in runs.items()
        if _are_ages(sorted(run))
        and not words.CODE.found_in(before)
        and measure_in(before) != "other"
        for age, cell in run.items()
        if not age_in(cell)
    }


def _are_ages(numbers: list[int]) -> bool:
    """Numbers from 1 count things, as `V1` and `Region 1` do."""
    steps = [later - earlier for earlier, later in pairwise(numbers)]
    is_even = max(steps.count(1), steps.count(5)) >= max(FEWEST - 1, 0.7 * len(steps))
    return is_even and (10 <= numbers[0] <= 22 or numbers[0] == 0) and numbers[-1] >= 39


def run_on(cells: Cells) -> Spellings:
    """A label among ages, whose one number goes on from theirs, is a part of their run.

    At either end it is an open group: one in unknown words, as `50 ve üzeri` after `45-49`, or one
    that lost its sign when a program made a name of it, as `age_20` before `age_20_24`.
    """
    labels = list(map(age_in, cells))
    groups = [label for label in labels if label and not label.is_single]
    singles = [label for label in labels if label and label.is_single]
    # A few single ages beside groups are no part of their run.
    run = groups if len({label.first for label in singles}) < 3 else groups + singles
    ages = {
        age for a in run if a.first is not None and a.last for age in range(a.first, a.last + 1)
    }
    if len(run) < 3 or not ages:
        return {}
    first, last, spellings = min(ages), max(ages), {}
    for place, (cell, own) in enumerate(zip(cells, labels, strict=True)):
        match = None if own in run or non_age_kind(cell) else _ONE_NUMBER.fullmatch(cell)
        is_other = not own and (is_figure(cell) or measure_in(cell))
        if not match or is_other or not any(labels[max(place - 1, 0) : place + 2]):
            continue
        age, stem = int(match[2]), f"{own.rest} " if own else ""
        if age in (first - 1, first) and first >= 10:
            spellings[cell] = f"{stem}<{first}"
        elif age in (last, last + 1):
            spellings[cell] = f"{stem}{last + 1}+"
        elif first < age < last and age not in ages and not own:
            spellings[cell] = str(age)
    return spellings
