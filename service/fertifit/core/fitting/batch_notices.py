"""One notice, judged for all the schedules of a batch at once."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Mask
from fertifit.core.notices import Code, Notice


class Check(NamedTuple):
    """A code, the schedules that it applies to, and its message or a function of their index."""

    code: Code
    applies: Mask | np.bool_
    message: str | Callable[[int], str]
    routine: bool = False


def collect(checks: Iterable[Check], notices: list[list[Notice]]) -> None:
    """Add each check to the notices of the schedules that it applies to."""
    for code, applies, message, routine in checks:
        for index in np.nonzero(applies)[0].tolist():
            words = message if isinstance(message, str) else message(index)
            notices[index].append(Notice(code, words, routine))
