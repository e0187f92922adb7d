"""Flags made from the fields of a request, so that the two cannot drift apart."""

import math
from collections.abc import Callable, Collection, Iterable
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import click
from pydantic import BaseModel

from fertifit.cli.command import Flags, Option
from fertifit_schemas.read_table import ReadOptions

Function = Callable[..., Any]
Decorator = Callable[[Function], Function]
FILE = click.Path(exists=True, dir_okay=False, allow_dash=True, path_type=Path)
_FILE = "Reading: the file (each flag overrides a guess that `fertifit read` shows)"
_COLUMNS = "Reading: columns, by header or by number from 1"
_MEANING = "Reading: what the figures mean"
_JOINING = "Reading: adding up, and a second table of women"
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


def _settings_for(annotation: Any) -> dict[str, Any]:
    origin, inner = get_origin(annotation), get_args(annotation)
    if origin is Literal:
        is_short = sum(map(len, inner)) < 24
        return {"type": click.Choice(inner), "metavar": None if is_short else "NAME"}
    if origin is list:
        return {"multiple": True}
    if inner:
        return _settings_for(inner[0])
    return {"is_flag": True} if annotation is bool else {"type": annotation}


def _field_flag(
    kind: type[BaseModel], name: str, flag: str, target: str, **settings: Any
) -> Decorator:
    field = kind.model_fields[name]
    settings = _settings_for(field.annotation) | settings
    text = field.description or ""
    choices = getattr(settings.get("type"), "choices", ())
    if settings.get("metavar") and not all(choice in text for choice in choices):
        text += f" One of: {', '.join(choices)}."
    if settings.get("multiple"):
        text += " May be repeated."
    elif field.default is not None and not settings.get("is_flag"):
        text += f"  [default: {field.default}]"
    if name.endswith(("_column", "_columns")):
        settings["metavar"] = "COLUMN"
    elif name.endswith("select"):
        settings["metavar"] = "KEY=VALUE"
    names = ["-m"] if name == "model" else ["-s"] if flag == "select" else []
    if not settings.get("multiple"):
        # So that a flag left out does not override a saved request.
        settings["default"] = None
    return option(*names, f"--{flag.replace('_', '-')}", target, help=text, **settings)


def field_flags(kind: type[BaseModel], *names: str) -> Decorator:
    """A flag for each of these fields of `kind`, with the field's type and description."""
    return together([_field_flag(kind, name, name, name) for name in names])


def _reader_heading(name: str) -> str:
    if name.endswith(("_column", "_columns")):
        return _COLUMNS
    if name.startswith(("exposure", "add_up")):
        return _JOINING
    return _FILE if name in _OF_THE_FILE else _MEANING


def reader_flags(*, without: Collection[str] = ("as_population",)) -> Decorator:
    """--exposure, and one flag for each of the reader's options but those in `without`."""
    women = "A second table, of the women who had the births in the first."
    flags = (
        _field_flag(ReadOptions, n, _RENAMED.get(n, n), f"read__{n}", heading=_reader_heading(n))
        for n in ReadOptions.model_fields
        if n not in without
    )
    return together([*flags, option("--exposure", type=FILE, help=women, heading=_JOINING)])


def population_flags() -> Decorator:
    """The reader's options again, for the table of women. --help lists the usual ones."""
    of_rates = (
        "rate_",
        "births_",
        "weight_",
        "standard_error_",
        "values",
        "unit",
        "tfr",
        "age_definition",
    )
    of_joins = ("exposure_sheet", "exposure_select", "exposure_add_up")
    return together(
        [
            _field_flag(
                ReadOptions,
                name,
                f"population_{_RENAMED.get(name, name)}",
                f"population__{name}",
                heading="Reading the women (every flag for reading takes this prefix too)",
                hidden=name not in ("select", "sheet", "add_up", "year", "multiplier"),
            )
            for name in ReadOptions.model_fields
            if not name.startswith((*of_rates, *of_joins, "as_population"))
        ]
    )


def bootstrap_flags(default: str) -> Decorator:
    """--bootstrap and --seed. `default` is the number of replicates that --help shows."""
    whole = click.IntRange(min=0)
    refits = f"Refits on resampled data; 0 turns it off.  [default: {default}]"
    return together(
        [
            option("--bootstrap", "replicates", type=whole, metavar="N", help=refits),
            option("--seed", type=whole, metavar="N", help="Seeds the bootstrap.  [default: 0]"),
        ]
    )


def batch_flag() -> Decorator:
    return option(
        "--batch", is_flag=True, help="Answer in the form for many schedules, even for one."
    )


def jobs_flag() -> Decorator:
    """--jobs, for `use_cores`."""
    text = "The most cores for a long run. The results are the same.  [default: all]"
    return option("-j", "--jobs", type=click.IntRange(min=1), metavar="N", help=text)


def given(flags: Flags, prefix: str = "") -> Flags:
    """The flags that were used, of those whose names start with `prefix`, without it."""
    return {
        name.removeprefix(prefix): list(value) if isinstance(value, tuple) else value
        for name, value in flags.items()
        if name.startswith(prefix) and value not in (None, ())
    }


def overridden(saved: Flags, kind: type[BaseModel], flags: Flags) -> Flags:
    """A saved request, with the fields that flags name put in its place. Files are left unread."""
    used = {name: value for name, value in given(flags).items() if not isinstance(value, Path)}
    fields = saved | {name: value for name, value in used.items() if name in kind.model_fields}
    if resampling := {name: used[name] for name in ("replicates", "seed") if name in used}:
        earlier = saved.get("bootstrap")
        fields["bootstrap"] = (earlier if isinstance(earlier, dict) else {}) | resampling
    return fields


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
