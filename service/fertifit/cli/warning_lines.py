"""A result's warnings, as lines for a terminal."""

from collections import defaultdict
from collections.abc import Sequence

from pydantic import BaseModel

from fertifit.cli.command import in_flags
from fertifit_schemas.compare import CompareResponse


def warnings_in(result: BaseModel | Sequence[BaseModel]) -> list[str]:
    """Among many results, each kind of warning is told once, with a count and its first case."""
    from fertifit.tables import parts_in

    if isinstance(result, CompareResponse):
        # The ranking itself says what is wrong with the curves that lost.
        best = result.ranking[0]
        messages = [notice.message for notice in result.warnings]
        own = [f"{best.model}: {n.message}" for n in best.warnings if n.message not in messages]
        return [f"Warning: {in_flags(message)}" for message in messages + own]
    parts = [part for part in parts_in(result) if not part.failed]
    cases = defaultdict(list)
    for number, part in enumerate(parts):
        name = next((part.keys[k] for k in ("label", "scenario", "cohort") if part.keys.get(k)), "")
        for notice in part.notices:
            cases[notice.code if name else notice.message].append((number, name, notice.message))
    lines = []
    for found in cases.values():
        count = len({number for number, _, _ in found})
        for number, name, message in found:
            if number == found[0][0]:
                more = f"{count:,} like this one, for " if count > 1 else ""
                about = f" ({more}{name})" if name and len(parts) > 1 else ""
                lines.append(f"Warning{about}: {in_flags(message)}")
    return lines
