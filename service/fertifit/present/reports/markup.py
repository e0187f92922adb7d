"""Blocks as HTML, for a notebook and for the report in `html_report`.

Text and background keep the page's own colours, so that light and dark themes both work.
"""

import re
from collections.abc import Iterable
from html import escape

from fertifit.present.reports.blocks import Block, Cells, Paragraph, Reword, Table, unchanged

_NAME = re.compile(r"(?<![\w;])`([^`]+)`")
_BAR = "margin:0.4em 0;padding-left:0.6em;border-left:3px solid"
_STYLES = {
    "prose": "margin:0.6em 0",
    "title": "margin:0.8em 0 0.2em;font-weight:bold",
    "item": "margin:0.2em 0",
    "note": f"{_BAR} #8888",
    "warning": f"{_BAR} #e69f00",
}
# Jupyter centres a table and gives its columns one width, unless told otherwise.
_TABLE = "margin:0.6em 0;width:auto;table-layout:auto;font-variant-numeric:tabular-nums"


def as_html(
    blocks: Iterable[Block], reword: Reword = unchanged, most_rows: int | None = None
) -> str:
    """The report as one element, with all text escaped. The arguments are those of `as_text`."""
    elements = (
        _paragraph(block, reword) if isinstance(block, Paragraph) else _table(block, most_rows)
        for block in blocks
    )
    # The classes keep MathJax from taking a label's dollar signs for a formula.
    return "\n".join(['<div class="fertifit tex2jax_ignore mathjax_ignore">', *elements, "</div>"])


def _paragraph(paragraph: Paragraph, reword: Reword) -> str:
    # Only a message names options. The rest, and whatever a message quotes, is the caller's text.
    message = _NAME.sub(r"<code>\1</code>", escape(reword(paragraph.message)))
    text = " ".join(filter(None, (escape(paragraph.text), message)))
    return f'<p style="{_STYLES[paragraph.kind]}">{text}</p>'


def _table(table: Table, most_rows: int | None) -> str:
    def row(cells: Cells, tag: str = "td") -> str:
        sides = ("left" if n in table.left else "right" for n in range(len(cells)))
        written = (
            f'<{tag} style="text-align:{side};padding:0.25em 0.6em">{escape(cell)}</{tag}>'
            for cell, side in zip(cells, sides, strict=True)
        )
        return f"<tr>{''.join(written)}</tr>"

    head, tail, remark = table.cut(most_rows)
    gap = f'<tr><td colspan="{len(table.headers)}" style="text-align:center">{remark}</td></tr>'
    body = "\n".join([*map(row, head), *([gap] if remark else []), *map(row, tail)])
    headers = f"<thead>{row(table.headers, 'th')}</thead>" if table.headers else ""
    return f'<table style="{_TABLE}">{headers}<tbody>\n{body}\n</tbody></table>'
