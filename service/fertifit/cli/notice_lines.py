"""A result's warnings and notes, as lines for a terminal."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from pydantic import BaseModel

from fertifit.cli.command import say
from fertifit.cli.names import in_flags
from fertifit_schemas.common import Notice
from fertifit_schemas.compare import CompareResponse


def line_of(notice: Notice, about: str = "", prefix: str = "read") -> str:
    """`Warning: ...` or `Note: ...`, with the schedule that it is `about` in brackets."""
    heading = notice.severity.capitalize() + (f" ({about})" if about else "")
    return f"{heading}: {in_flags(notice.message, prefix=prefix)}"


def lines_of(result: BaseModel | Sequence[BaseModel], with_notes: bool = True) -> list[str]:
    """The notes of a result, and then its warnings, which so end up nearest the prompt."""
    found = sorted(_notices_in(result), key=lambda pair: pair[0].severity == "warning")
    return [line_of(n, about) for n, about in found if with_notes or n.severity == "warning"]


def tell(notices: Iterable[Notice], quiet: bool, prefix: str = "read") -> None:
    """Print the notices, or only the warnings if `quiet`."""
    for notice in notices:
        if notice.severity == "warning" or not quiet:
            say(line_of(notice, prefix=prefix))


def _notices_in(result: BaseModel | Sequence[BaseModel]) -> Iterator[tuple[Notice, str]]:
    """Among many results, each kind of notice comes once, with a count and its first case."""
    from fertifit.tables import parts_in

    if isinstance(result, CompareResponse):
        # The ranking itself says what is wrong with the curves that lost.
        best = result.ranking[0]
        yield from ((notice, "") for notice in result.warnings)
        yield from ((n, best.model) for n in best.warnings if n not in result.warnings)
        return
    parts = [part for part in parts_in(result) if not part.failed]
    cases = defaultdict(list)
    for number, part in enumerate(parts):
        name = next((part.keys[k] for k in ("label", "scenario", "cohort") if part.keys.get(k)), "")
        for notice in part.notices:
            kind = notice.severity, notice.code if name else notice.message
            cases[kind].append((number, name, notice))
    for found in cases.values():
        count = len({number for number, _, _ in found})
        for number, name, notice in found:
            if number == found[0][0]:
                more = f"{count:,} like this one, for " if count > 1 else ""
                yield notice, f"{more}{name}" if name and len(parts) > 1 else ""
