"""A check yields a code, the schedules that it applies to, and its words."""

from collections.abc import Callable, Iterator

import numpy as np

from fertifit.core.arrays import Mask
from fertifit.core.notices import Code, Notice

Doubt = tuple[Code, Mask | np.bool_, str | Callable[[int], str]]


def collect(doubts: Iterator[Doubt], notices: list[list[Notice]]) -> None:
    for code, applies, words in doubts:
        for index in np.nonzero(applies)[0].tolist():
            notices[index].append(Notice(code, words if isinstance(words, str) else words(index)))
