"""Blocks as plain text: ASCII rules, and no figure ever cut short."""

import textwrap
import unicodedata
from collections.abc import Iterable

from tabulate import tabulate

from fertifit.present.reports.blocks import Block, Paragraph, Reword, Table, unchanged
from fertifit.present.reports.wording import NO_BREAK

_LISTED = ("item", "note", "warning")


def as_text(
    blocks: Iterable[Block],
    width: int = 79,
    reword: Reword = unchanged,
    most_rows: int | None = None,
) -> str:
    """The report, with no line break at its end.

    Args:
        blocks: From `blocks_of` and `notice_blocks`.
        width: That of paragraphs. A table is as wide as it must be.
        reword: Puts each message in the caller's own terms.
        most_rows: A longer table keeps its head and tail, and says how many rows are left out.
    """
    pieces, previous = [], ""
    for block in blocks:
        if isinstance(block, Paragraph):
            kind: str = block.kind
            text = filled(block.worded(reword), width, "  " if kind in _LISTED else "")
        else:
            kind = "table"
            text = _table(block, most_rows) if block.headers else _terms(block, width)
        is_joined = previous == "title" or (kind in _LISTED and previous in _LISTED)
        pieces += ["\n" if is_joined and (kind == "item") == (previous == "item") else "\n\n", text]
        previous = kind
    return "".join(pieces[1:])


def filled(text: str, width: int, indent: str = "  ") -> str:
    """The text, safe to print and filled to the width; `indent` is for its later lines."""
    lines = textwrap.fill(
        _printable(text),
        width,
        subsequent_indent=indent,
        break_on_hyphens=False,
        break_long_words=False,
    )
    return lines.replace(NO_BREAK, " ")


def _printable(text: str) -> str:
    """A label must not move the cursor or change the terminal's colours."""
    composed = unicodedata.normalize("NFC", text)
    return "".join(" " if unicodedata.category(c) in ("Cc", "Zl", "Zp") else c for c in composed)


def _table(table: Table, most_rows: int | None) -> str:
    head, tail, remark = table.cut(most_rows)
    # As a row, the headers get no padding, which leaves room for another column.
    text = tabulate(
        [[_printable(cell) for cell in row] for row in (table.headers, *head, *tail)],
        disable_numparse=True,
        colalign=["left" if n in table.left else "right" for n in range(len(table.headers))],
    )
    rule, headers, *lines, _ = (line.rstrip() for line in text.split("\n"))
    if remark:
        lines.insert(len(head), remark)
    return "\n".join([headers, rule, *lines])


def _terms(table: Table, width: int) -> str:
    start = max(len(term) for term, _ in table.rows) + 4
    lines = (f"  {term}".ljust(start) + meaning for term, meaning in table.rows)
    return "\n".join(filled(line, width, " " * start) for line in lines)
