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
_TOTALS = "Total fertility in a year. Repeat it for a path; put a name first for a scenario."
_KNOWN = "The births of a year, which the rates are scaled to meet. May be repeated."
_AGES = "The ages to give rates for, in groups of --width years.  [default: 15-49]"

COMPOUNDS = {
    "ParameterOption": Compound(
        [
            option("--fix", "parameter__fixed", help="Hold a parameter at a value.", **_PAIRS),
            option(
                "--start",
                "parameter__start",
                help="A start to try beside the usual ones.",
                **_PAIRS,
            ),
            option("--lower", "parameter__lower", help="A parameter's lower bound.", **_PAIRS),
            option("--upper", "parameter__upper", help="A parameter's upper bound.", **_PAIRS),
            option(
                "--free",
                multiple=True,
                metavar="NAME",
                help="Estimate a parameter that is usually held.",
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
                help="A parameter's value. Repeat it for each.",
                **_PAIRS,
            )
        ],
        _parameters,
    ),
    "AgeGroup": Compound(
        [option("--ages", "age_range", metavar="FIRST-LAST", help=_AGES)], _age_groups
    ),
    "SelectedAge": Compound(
        [option("--selected-ages", type=float, nargs=3, help="The three ages of selected_points.")],
        lambda flags, _: (
            flags["selected_ages"] and [{"age": age} for age in flags["selected_ages"]]
        ),
    ),
    "Reproduction": Compound(
        [
            option(
                "--share-of-girls",
                type=float,
                help="Girls per birth. Adds the gross reproduction rate.",
            )
        ],
        lambda flags, _: given({"share_of_girls": flags["share_of_girls"]}) or None,
    ),
    "AgeSpan": Compound(
        [
            option(
                "--age-span",
                type=float,
                nargs=2,
                help="Start and end of a curve built from assumptions.",
            )
        ],
        lambda flags, _: (
            flags["age_span"] and dict(zip(("start", "end"), flags["age_span"], strict=True))
        ),
    ),
    "Assumption": Compound(
        [
            option("--tfr", "path__tfr", help=_TOTALS, **_PATH),
            option("--mean-age", "path__mean_age", help="Mean age at childbearing.", **_PATH),
            option("--modal-age", "path__modal_age", help="Modal age in a year.", **_PATH),
            option("--variance", "path__variance", help="Variance of age in a year.", **_PATH),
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
