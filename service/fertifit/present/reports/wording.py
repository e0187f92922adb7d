"""Figures and the phrases that several reports share."""

import math
from collections.abc import Iterable
from typing import Any

from fertifit.core.curves import EMPIRICAL_PRIOR
from fertifit.core.schedule import group_name
from fertifit.data.keys import named

MISSING = "-"
NO_BREAK = "\xa0"


def figure(value: float | None, digits: int = 5) -> str:
    """To significant digits, with thousands written out."""
    if value is None:
        return MISSING
    if 10 ** (digits - 1) <= abs(value) < 1e12:
        return f"{value:,.0f}"
    return f"{value:#.{digits}g}" if value else "0"


def fixed(value: float | None, decimals: int) -> str:
    """To a number of decimals, with commas between thousands."""
    return MISSING if value is None else f"{value:z,.{decimals}f}"


def rate_decimals(rates: Iterable[float]) -> int:
    """Five, or more for rates as small as those of a high birth order."""
    peak = max(map(abs, rates), default=0)
    return min(max(5, 3 - math.floor(math.log10(peak))), 10) if peak else 5


def ages_of(row: Any) -> str:
    """A row's age group, such as `20-24`."""
    return group_name(row.age, getattr(row, "width", 1))


def basis_of_rates(age_definition: str) -> str:
    """The sentence that gives the unit and the definition of age."""
    age = "completed age" if age_definition == "completed" else "age reached"
    return f"Rates are per woman, by {age}."


def counted(count: int, noun: str) -> str:
    """Such as `1 row` or `1,200 rows`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def percent(share: float) -> str:
    """0.95 as `95%`."""
    return f"{100 * share:g}%"


def intervals_of(estimates: Iterable[Any], confidence: float, method: str = "") -> str:
    """The sentence that gives the level of the intervals, or says that there are none."""
    if all(each.lower is None for each in estimates):
        return "No intervals could be estimated."
    return f"Intervals are {percent(confidence)}{method}."


def is_smoothed(model: str) -> bool:
    """Whether this is the default, whose parameters are only its log rates."""
    return model == EMPIRICAL_PRIOR.name


def model_name(model: str) -> str:
    """What a report calls a curve: its name for `model`, which smoothed rates get in brackets."""
    return f"{EMPIRICAL_PRIOR.title} ({model})" if is_smoothed(model) else model


def name_of(result: Any) -> str:
    """A schedule's label, or else the values of its keys."""
    return getattr(result, "label", None) or named(result.keys)


def heading(result: Any, text: str) -> str:
    """The text, after the name of the result's schedule if it has one."""
    return f"{name}: {text}" if (name := name_of(result)) else text
