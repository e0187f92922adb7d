"""Flags for the fields that are neither one value nor a file, by the class of their objects."""

import re
from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

import click

from fertifit.cli.command import Flags
from fertifit.cli.flags import AssumedNumber, Decorator, NamedNumber, given, merged, option
from fertifit.data import shapes_of
from fertifit.operations.operation import Operation


class Compound(NamedTuple):
    """Some flags, and what gives the field from them and from its value so far; None leaves it.

    Unless the field `may_be_a_file` too, they take the place of its flag for a table.
    """

    flags: list[Decorator]
    value: Callable[[Flags, Any], Any]
    may_be_a_file: bool = False


def _pairs(flags: Flags, prefix: str) -> dict[Any, Flags]:
    """For each name in the flags with this prefix, the value that each of them gives it."""
    found: dict[Any, Flags] = defaultdict(dict)
    for setting, pairs in given(flags, prefix).items():
        for name, value in pairs:
            found[name][setting] = value
    return found


def _parameters(flags: Flags, earlier: Any) -> Any:
    settings = _pairs(flags, "parameter__")
    for name in flags.get("free", ()):
        settings[name]["free"] = True
    return merged(earlier, "name", settings)


def _age_groups(flags: Flags, _: Any) -> Any:
    ages, width = flags["age_range"], flags["width"] or 1
    if flags["has_table"] and ages:
        raise click.UsageError("The table gives the ages. Leave out --ages, or the table.")
    if flags["has_table"] or not (ages or flags["width"]):
        return None
    match = re.fullmatch(r"(\d{1,3})(?:(?:-|\.\.|:)(\d{1,3}))?", (ages or "15-49").strip())
    first, last = (int(match[1]), int(match[2] or match[1])) if match else (1, 0)
    if first > last:
        raise click.UsageError("Write --ages as first-last, such as 15-49.")
    if width < 1 or (last - first + 1) % width:
        raise click.UsageError(f"Ages {first}-{last} do not divide into groups of {width}.")
    return [{"age": age, "width": width} for age in range(first, last + 1, width)]


_PAIRS: Flags = {"type": NamedNumber(), "multiple": True}
_PATH: Flags = {"type": AssumedNumber(int), "multiple": True}
_TOTALS = (
    "Your assumed total fertility in a year, such as 2040=1.6. Repeat it for more years; those "
    "between are interpolated. Put a name first to make a variant, as in low:2040=1.3."
)
_MEAN = "Your assumed mean age at childbearing in a year, written like --tfr."
_MODE = "Your assumed age of highest fertility in a year, written like --tfr."
_VARIANCE = (
    "Your assumed variance of age at childbearing in a year, written like --tfr. Give this or "
    "--modal-age, but not both."
)
_KNOWN = (
    "The total births of a year for which they are already known, such as 2025=41200. That year's "
    "rates are scaled to give them, and later years continue from that level. May be repeated."
)
_AGES = (
    "The ages to compute rates for. They are single ages, unless --width sets the width of "
    "groups.  [default: 15-49]"
)
_FIX = "Hold a parameter of the curve at a value, such as c=28.5. May be repeated."
_START = "A starting value for a parameter, tried as well as the automatic ones. None is needed."
_LOWER = "A lower bound for a parameter, in place of its default one."
_UPPER = "An upper bound for a parameter, in place of its default one."
_SELECTED = (
    "The three exact ages at which the estimator `selected_points` matches cumulated fertility. "
    "By default, the ends of the age groups nearest to 25, 35 and 45."
)
_GIRLS = "The share of girls among births, such as 0.488. It adds the gross reproduction rate."
_SPAN = (
    "The two exact ages at which childbearing starts and ends, for a curve that is built from "
    "assumptions or parameters alone. By default 15 and 50."
)

COMPOUNDS = {
    "ParameterOption": Compound(
        [
            option("--fix", "parameter__fixed", help=_FIX, **_PAIRS),
            option("--start", "parameter__start", help=_START, **_PAIRS),
            option("--lower", "parameter__lower", help=_LOWER, **_PAIRS),
            option("--upper", "parameter__upper", help=_UPPER, **_PAIRS),
            option(
                "--free",
                multiple=True,
                metavar="NAME",
                help="Estimate a parameter that the curve holds fixed by default.",
            ),
        ],
        _parameters,
    ),
    "ParameterValue": Compound(
        [
            option(
                "-p",
                "--parameter",
                "parameter__value",
                help="A parameter's value, such as c=28.5. Repeat it for each parameter.",
                **_PAIRS,
            )
        ],
        _parameters,
    ),
    "AgeGroup": Compound(
        [option("--ages", "age_range", metavar="FIRST-LAST", help=_AGES)], _age_groups
    ),
    "SelectedAge": Compound(
        [option("--selected-ages", type=float, nargs=3, help=_SELECTED)],
        lambda flags, _: (
            flags["selected_ages"] and [{"age": age} for age in flags["selected_ages"]]
        ),
    ),
    "Reproduction": Compound(
        [option("--share-of-girls", type=float, help=_GIRLS)],
        lambda flags, _: given({"share_of_girls": flags["share_of_girls"]}) or None,
    ),
    "AgeSpan": Compound(
        [option("--age-span", type=float, nargs=2, help=_SPAN)],
        lambda flags, _: (
            flags["age_span"] and dict(zip(("start", "end"), flags["age_span"], strict=True))
        ),
    ),
    "Assumption": Compound(
        [
            option("--tfr", "path__tfr", help=_TOTALS, **_PATH),
            option("--mean-age", "path__mean_age", help=_MEAN, **_PATH),
            option("--modal-age", "path__modal_age", help=_MODE, **_PATH),
            option("--variance", "path__variance", help=_VARIANCE, **_PATH),
        ],
        lambda flags, earlier: (
            merged(earlier, ("scenario", "year"), _pairs(flags, "path__")) or None
        ),
        may_be_a_file=True,
    ),
    "TotalBirths": Compound(
        [
            option(
                "--total-births", "known__births", type=NamedNumber(int), multiple=True, help=_KNOWN
            )
        ],
        lambda flags, earlier: merged(earlier, "year", _pairs(flags, "known__")) or None,
    ),
}


def compounds_of(operation: Operation) -> dict[str, Compound]:
    """By the name of each of its fields that has such flags."""
    shapes = shapes_of(operation.request)
    kinds = {name: field.kind.__name__ for name, field in shapes.items() if field.is_object}
    return {name: COMPOUNDS[kind] for name, kind in kinds.items() if kind in COMPOUNDS}
