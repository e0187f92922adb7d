"""What a command has read, kept so that a saved result can say where it came from."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click
from click.core import ParameterSource

from fertifit.cli.command import say, tell
from fertifit.cli.names import in_flags
from fertifit.core.notices import Code
from fertifit_schemas.common import Notice

if TYPE_CHECKING:
    from fertifit.present.reports import Block
    from fertifit.read import Provenance

STANDARD_INPUT = Path("-")
_LOADED, _READINGS = "fertifit.loaded", "fertifit.readings"


@dataclass(frozen=True)
class _Reading:
    name: str
    notices: Sequence[Notice]
    prefix: str


def name_of(path: Path | None, *, short: bool = False) -> str:
    """What messages call this input. A saved result has the `short` name, without its folders."""
    if path is None or path == STANDARD_INPUT:
        return "standard input"
    return click.format_filename(path, shorten=short)


def loaded() -> list[Path]:
    """The inputs so far, in order, for `load` to add to."""
    paths: list[Path] = click.get_current_context().meta.setdefault(_LOADED, [])
    return paths


def _readings() -> list[_Reading]:
    readings: list[_Reading] = click.get_current_context().meta.setdefault(_READINGS, [])
    return readings


def record(path: Path | None, notices: Sequence[Notice], quiet: bool, prefix: str = "read") -> None:
    """Print the reader's notices now, since they may explain a failure, and keep them."""
    _readings().append(_Reading(name_of(path, short=True), notices, prefix))
    for notice in notices:
        if notice.code != Code.TABLE_READ.text:
            tell([(notice, "")], quiet, prefix)
        elif not quiet:
            say(f"{name_of(path)}: {in_flags(notice.message, prefix=prefix)}")


def reader_notices() -> list[Notice]:
    """All that were recorded. If several tables were read, each message names its own."""
    several = len(_readings()) > 1
    return [
        notice.model_copy(update={"message": f"{each.name}: " * several + notice.message})
        for each in _readings()
        for notice in each.notices
    ]


def reader_blocks() -> "list[Block]":
    """The same for a saved report, each in the flags that apply to its table."""
    from fertifit.present.reports import Paragraph, notice_block

    return [
        Paragraph(
            notice_block(notice, each.name).worded(partial(in_flags, prefix=each.prefix)),
            kind=notice.severity,
        )
        for each in _readings()
        for notice in each.notices
    ]


def provenance(unrecorded: Sequence[str]) -> "Provenance":
    """The inputs, the command and its flags but for those `unrecorded`, and the notices."""
    from fertifit.read import Provenance

    ctx = click.get_current_context()
    options: dict[str, object] = {"command": f"fertifit {ctx.info_name}"}
    for flag in ctx.command.params:
        name = flag.name or ""
        is_given = ctx.get_parameter_source(name) == ParameterSource.COMMANDLINE
        if isinstance(flag, click.Option) and is_given and name not in unrecorded:
            values = ctx.params[name] if flag.multiple or flag.nargs > 1 else [ctx.params[name]]
            options[max(flag.opts, key=len)] = list(map(_as_typed, values))
    source = ", ".join(name_of(path, short=True) for path in loaded())
    return Provenance(source or "The command line", options, reader_notices())


def _as_typed(value: object) -> object:
    if isinstance(value, tuple):
        name, number = value
        # An assumption is named by its scenario, if any, and its year.
        name = ":".join(map(str, filter(None, name))) if isinstance(name, tuple) else name
        return f"{name}={number}"
    return name_of(value, short=True) if isinstance(value, Path) else value
