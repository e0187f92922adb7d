"""A result's warnings and notes, with each kind once."""

from collections import defaultdict
from collections.abc import Iterator

from fertifit.data import Result
from fertifit.present.reports.blocks import Block, Paragraph
from fertifit.present.tables import outline_of
from fertifit_schemas.common import Notice


def notice_block(notice: Notice, about: str = "") -> Paragraph:
    """`Warning: ...` or `Note: ...`, with the schedule that it is `about` in brackets."""
    heading = notice.severity.capitalize() + (f" ({about}):" if about else ":")
    return Paragraph(heading, notice.message, notice.severity)


def notice_blocks(result: Result) -> list[Block]:
    """A paragraph for each of `notices_of`."""
    return [notice_block(notice, about) for notice, about in notices_of(result)]


def notices_of(result: Result, *, failures: bool = False) -> list[tuple[Notice, str]]:
    """The notes and then the warnings, which so end up nearest the prompt.

    Each comes with what it is about, if that is not the whole result. Among many schedules each
    kind of notice comes once, as in `Capital, and 5 more like it`. A batch's report lists the
    schedules that failed by itself, so they are left out unless `failures` are asked for.
    """
    return sorted(_notices_in(result, failures), key=lambda pair: pair[0].severity == "warning")


def _notices_in(result: Result, failures: bool) -> Iterator[tuple[Notice, str]]:
    if hasattr(result, "ranking"):
        # The ranking itself says what is wrong with the curves that lost.
        best = result.ranking[0]
        yield from ((notice, "") for notice in result.warnings)
        yield from ((n, best.model) for n in best.warnings if n not in result.warnings)
        return
    parts = [part for part in outline_of(result).parts if failures or not part.failed]
    # A notice about all the cohorts names each one that it concerns.
    summed = {notice.code for notice in result.warnings} if hasattr(result, "cohorts") else ()
    cases = defaultdict(list)
    for number, part in enumerate(parts):
        name = part.name
        for notice in (n for n in part.notices if not (name and n.code in summed)):
            kind = notice.severity, notice.code if name else notice.message
            cases[kind].append((number, name, notice))
    for found in cases.values():
        count = len({number for number, _, _ in found})
        for number, name, notice in found:
            if number == found[0][0]:
                more = f", and {count - 1:,} more like it" if count > 1 else ""
                yield notice, f"{name}{more}" if name and len(parts) > 1 else ""
