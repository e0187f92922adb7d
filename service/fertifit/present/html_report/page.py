"""Puts the sections of a report together."""

from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources import files
from typing import Any

from fertifit.data import Result
from fertifit.data.keys import named, shared_parts
from fertifit.present.html_report.figures import charts_of
from fertifit.present.html_report.method import method_blocks, title_of
from fertifit.present.html_report.notices import Notices
from fertifit.present.html_report.origin import about_blocks, prepared_blocks, reading_blocks
from fertifit.present.reports import Block, Paragraph, Table, as_html, blocks_of
from fertifit.present.tables import Outline, outline_of
from fertifit_schemas.common import About, Notice

# A browser holds the file to this even if some text should ever get through unescaped.
POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'"
# About eight printed pages.
MOST_ROWS = 300
# The charts come before the first table that is longer than this.
SHORT_TABLE = 12


def to_html(
    result: Result, read: Sequence[Notice] = (), about: About | None = None, schedule: Any = None
) -> str:
    """The whole report.

    Args:
        result: Of any operation, or one fit or split within it.
        read: The reader's notices. They join the result's own, unless they are among them.
        about: For a part of an answer, which has none, that of the whole.
        schedule: The observed rates, for the chart of a result that does not repeat them.
    """
    about = getattr(result, "about", None) or about
    outline = outline_of(result)
    notices = Notices(result, outline, read, about)
    inputs = [each.name for each in about.inputs] if about else []
    # Backticks mark our own names in a message, unless the caller's names have some too.
    is_verbatim = any("`" in text for text in (*inputs, *_callers_words(outline)))

    def written(blocks: Sequence[Block]) -> str:
        if is_verbatim:
            blocks = [_verbatim(block) for block in blocks]
        blocks = [*blocks, *_on_long_tables(blocks)]
        return as_html(blocks, most_rows=MOST_ROWS) if blocks else ""

    main = blocks_of(result)
    place = _place_of_charts(main)
    charts, left_out = charts_of(result, schedule)
    done = [*reading_blocks(about), *notices.notes(), *prepared_blocks(result)]
    if not (done or hasattr(result, "reading")):
        done = [Paragraph("No change to the data was recorded.")]
    sections = {
        "Warnings": written(notices.warnings()),
        "Main figures": written(main[:place])
        + "".join(f"<figure>{chart}</figure>\n" for chart in charts)
        + written([*left_out, *main[place:]]),
        "What was done to the data": written(done),
        "Method": written(method_blocks(result, outline, about)),
        "Warnings about the other curves": written(notices.of_other_curves()),
        "Where this result came from": written(list(about_blocks(about, outline))),
    }
    title = ": ".join(filter(None, [title_of(result, about), _subject(result, outline)]))
    return _page(title, ", ".join(dict.fromkeys(inputs)), sections)


def _page(title: str, inputs: str, sections: dict[str, str]) -> str:
    style = files(__package__).joinpath("style.css").read_text(encoding="utf-8")
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(title)}</title>\n<style>\n{style}</style>\n</head>\n<body>",
        f"<h1>{escape(title)}</h1>",
        *[f'<p class="inputs">From {escape(inputs)}</p>'] * bool(inputs),
        *(
            f"<section>\n<h2>{name}</h2>\n{own}\n</section>"
            for name, own in sections.items()
            if own
        ),
        "</body>\n</html>\n",
    ]
    return "\n".join(lines)


def _subject(result: Result, outline: Outline) -> str:
    """Whose figures they all are, if one name says that."""
    names = [
        str(part.keys.get("label") or named(part.own))
        for part in outline.parts
        if part.own or "label" in part.keys
    ]
    return getattr(result, "label", None) or shared_parts(names or [""])


def _callers_words(outline: Outline) -> Iterator[str]:
    for part in outline.parts:
        yield from map(str, part.keys.values())
        yield from (key.name + key.value for key in part.own)


def _verbatim(block: Block) -> Block:
    if isinstance(block, Table):
        return block
    return Paragraph(block.worded(), kind=block.kind)


def _place_of_charts(blocks: Sequence[Block]) -> int:
    """Before the first long table and its title, so that no one need scroll to find them."""
    for place, block in enumerate(blocks):
        if isinstance(block, Table) and len(block.rows) > SHORT_TABLE:
            before = blocks[place - 1]
            return place - (place > 0 and isinstance(before, Paragraph) and before.kind == "title")
    return len(blocks)


def _on_long_tables(blocks: Sequence[Block]) -> list[Block]:
    is_cut = any(isinstance(block, Table) and block.cut(MOST_ROWS)[2] for block in blocks)
    remark = (
        f"A table of more than {MOST_ROWS} rows is shown by its first and last rows. The Excel "
        "workbook of this result has every row."
    )
    return [Paragraph(remark)] * is_cut
