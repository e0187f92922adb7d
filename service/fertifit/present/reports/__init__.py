"""Results for people to read, the same on a terminal, in `summary()` and in a notebook.

A report is a list of blocks, paragraphs and tables, which `as_text` and `as_html` lay out. It knows
no way in: messages name fields and routes in backticks, for the caller's `reword` to translate.
"""

from fertifit.present.reports.blocks import Block, Paragraph, Table
from fertifit.present.reports.markup import as_html
from fertifit.present.reports.notices import notice_block, notice_blocks, notices_of
from fertifit.present.reports.plain_text import as_text, filled
from fertifit.present.reports.results import blocks_of
from fertifit.present.reports.wording import counted

__all__ = [
    "Block",
    "Paragraph",
    "Table",
    "as_html",
    "as_text",
    "blocks_of",
    "counted",
    "filled",
    "notice_block",
    "notice_blocks",
    "notices_of",
]
