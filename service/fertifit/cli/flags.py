"""Flags made from the fields of a request, so that the two cannot drift apart."""

import math
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, get_args

import click
from pydantic.fields import FieldInfo

from fertifit.cli.command import Flags, Option
from fertifit.data.shapes import shape_of, shapes_of
from fertifit.operations.operation import BESIDE, BESIDE_WOMEN, OF_POPULATION
from fertifit_schemas.common import Schedule

Function = Callable[..., Any]
Decorator = Callable[[Function], Function]
FILE = click.Path(exists=True, dir_okay=False, allow_dash=True, path_type=Path)
_FILE = "Reading: the file (each flag overrides a guess that `fertifit read` shows)"
_COLUMNS = "Reading: columns, by header or by number from 1"
_MEANING = "Reading: what the figures mean"
_JOINING = "Reading: adding up, new boundaries, and a second table of women"
_WOMEN = "Reading the women (most flags for reading take this prefix too)"
_USUAL = ("select", "sheet", "add_up", "year", "multiplier")
_SHORT = {"model": ["-m"], "models": ["-m", "--model"], "select": ["-s"]}
_OF_THE_FILE = ("sheet", "encoding", "delimiter", "decimal_mark", "header_row", "ages")

# --ages is taken: `fertifit evaluate` uses it for the ages to give rates at. So is --tfr, by the
# assumptions of a projection.
_RENAMED = {"ages": "ages_run", "tfr": "percent_of"}


class NamedNumber(click.ParamType):  # type: ignore[type-arg]  # Generic in later versions only.
    """NAME=NUMBER, or YEAR=NUMBER."""

    name = "pair"

    def __init__(self, key: type[str] | type[int] = str) -> None:
        self.key = key

    def get_metavar(self, param: click.Parameter, ctx: click.Context) -> str:
        """How --help shows the value."""
        return "YEAR=VALUE" if self.key is int else "NAME=VALUE"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        """The pair (name or year, number)."""
        key, _, number = str(value).partition("=")
        try:
            if key.strip() and math.isfinite(float(number)):
                return self.key(key.strip()), float(number)
        except ValueError:
            pass
        example = "2030=1.6" if self.key is int else "c=28.5"
        self.fail(f"Write it like {example}, with a decimal point.", param, ctx)


class AssumedNumber(NamedNumber):
    """YEAR=NUMBER, or SCENARIO:YEAR=NUMBER."""

    def get_metavar(self, param: click.Parameter, ctx: click.Context) -> str:
        """How --help shows the value."""
        return "[NAME:]YEAR=VALUE"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        """The pair ((scenario or None, year), number)."""
        scenario, _, rest = str(value).rpartition(":")
        year, number = super().convert(rest, param, ctx)
        return (scenario.strip() or None, year), number


def option(*names: str, **settings: Any) -> Decorator:
    """As `click.option`, with a `heading` for --help."""
    return click.option(*names, cls=Option, **settings)


def together(decorators: Iterable[Decorator]) -> Decorator:
    """Several decorators as one. Their flags keep this order in --help."""

    def decorate(function: Function) -> Function:
        for decorator in reversed(list(decorators)):
            function = decorator(function)
        return function

    return decorate


def field_flag(name: str, field: FieldInfo, has_default: bool = True, **settings: Any) -> Decorator:
    """A flag with the field's type and description. Left out, it overrides no saved request."""
    shape, text = shape_of(field.annotation), field.description or ""
    own = name.removeprefix(OF_POPULATION)
    flag = "--" + (name.removesuffix(own) + _RENAMED.get(own, own)).replace("_", "-")
    if choices := get_args(shape.kind):
        settings["type"] = click.Choice(choices)
        if sum(map(len, choices)) >= 24:
            settings["metavar"] = "NAME"
            text += f" One of: {', '.join(choices)}." * any(each not in text for each in choices)
    elif shape.kind is bool:
        # One that may be null has three values.
        has_opposite = shape.may_be_null or field.default is True
        flag, settings["is_flag"] = flag + f"/--no-{flag[2:]}" * has_opposite, True
    elif shape.kind is int and (lowest := _bound(field, "ge")) is not None:
        settings["type"] = click.IntRange(lowest, _bound(field, "le"))
        settings.setdefault("metavar", "INTEGER")
    else:
        settings["type"] = shape.kind
    if shape.is_list:
        text += " May be repeated."
    elif (
        has_default
        and not field.is_required()
        and field.default is not None
        and shape.kind is not bool
    ):
        text += f"  [default: {field.default}]"
    if name.endswith(("_column", "_columns", "select")):
        settings["metavar"] = "KEY=VALUE" if name.endswith("select") else "COLUMN"
    settings |= {"multiple": True} if shape.is_list else {"default": None}
    return option(*_SHORT.get(name, ()), flag, name, help=text, **settings)


def _bound(field: FieldInfo, name: str) -> int | None:
    return next((getattr(each, name) for each in field.metadata if hasattr(each, name)), None)


def table_flag(name: str, field: FieldInfo) -> Decorator:
    """A flag that names a file."""
    text, settings = (
        field.description or "",
        {"heading": _JOINING} if name in BESIDE | BESIDE_WOMEN else {},
    )
    if field.annotation and (kind := shape_of(field.annotation).kind) is not Schedule:
        text += f" A table with the columns {', '.join(shapes_of(kind))}."
    return option("--" + name.replace("_", "-"), type=FILE, help=text, **settings)


def _reader_heading(name: str) -> str:
    if name.startswith(OF_POPULATION):
        return _WOMEN
    if name.endswith(("_column", "_columns")):
        return _COLUMNS
    if name.startswith(("exposure", "add_up")):
        return _JOINING
    return _FILE if name in _OF_THE_FILE else _MEANING


def reader_flags(options: Mapping[str, FieldInfo]) -> list[Decorator]:
    """A flag for each of the reader's options. Of those for the women, --help lists the usual."""
    return [
        field_flag(
            name,
            field,
            heading=_reader_heading(name),
            hidden=name.startswith(OF_POPULATION)
            and name.removeprefix(OF_POPULATION) not in _USUAL,
        )
        for name, field in options.items()
    ]


def given(flags: Flags, prefix: str = "") -> Flags:
    """The flags that were used, of those whose names start with `prefix`, without it."""
    return {
        name.removeprefix(prefix): list(value) if isinstance(value, tuple) else value
        for name, value in flags.items()
        if name.startswith(prefix) and value not in (None, ())
    }


def merged(saved: Any, key: str | tuple[str, ...], changes: dict[Any, Flags]) -> list[Any]:
    """A saved list of objects, with `changes` laid over the ones of the same `key` or added."""
    items = list(saved) if isinstance(saved, list) else []
    for value, change in changes.items():
        named = {key: value} if isinstance(key, str) else dict(zip(key, value, strict=True))
        same = (
            n
            for n, item in enumerate(items)
            if isinstance(item, dict) and all(item.get(name) == named[name] for name in named)
        )
        if (place := next(same, None)) is None:
            items.append(named | change)
        else:
            items[place] = items[place] | change
    return items
