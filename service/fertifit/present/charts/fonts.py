"""Finds, among the installed fonts, those that have a text's letters."""

import logging
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.font_manager import FontProperties, findfont, findSystemFonts, fontManager, get_font
from matplotlib.text import Text

# The last comes with matplotlib.
FACES = ("Arial", "Liberation Sans", "Helvetica", "DejaVu Sans")
# Many fonts have the Chinese characters, each in the forms of its own country.
_PREFERRED = ("DejaVu Sans", "Noto Sans CJK SC", "Microsoft YaHei")
# Fonts for other scripts seldom come in bold, and regular serves as well.
logging.getLogger("matplotlib.font_manager").addFilter(
    lambda record: "Failed to find font weight" not in record.getMessage()
)


def face() -> str:
    """The font of our charts on this machine."""
    return next(filter(set(fontManager.get_font_names()).__contains__, FACES))


def add_fonts(text: Text) -> set[str]:
    """Give the text further fonts for the letters that its own lack. Returns those that none has.

    The font with most of them is taken first, since letters join up only within one font.
    """
    if (words := text.get_text()).isascii():
        return set()
    own, weight = text.get_fontfamily(), text.get_fontweight()
    lacking = {letter for letter in words if unicodedata.category(letter) not in ("Cc", "Cf")}
    for family in own:
        lacking = _without(lacking, family, weight)
    added = []
    while lacking:
        best, left = "", lacking
        for family in _installed():
            if len(rest := _without(lacking, family, weight)) < len(left):
                best, left = family, rest
            if not left:
                break
        if not best:
            break
        added.append(best)
        lacking = left
    text.set_fontfamily([own[0], *added, *own[1:]])
    return lacking


def _without(letters: Iterable[str], family: str, weight: str | int) -> set[str]:
    known = _letters_in(findfont(FontProperties(family=[family], weight=weight)))
    return {letter for letter in letters if letter not in known}


@cache
def _letters_in(font: str) -> str:
    """As one string, which takes a thirtieth of the memory of a set."""
    return "".join(map(chr, get_font(font).get_charmap()))


@cache
def _installed() -> list[str]:
    """The families to fall back on, those nearest to our own in look first."""
    # Matplotlib lists the fonts once, on its first use, and would miss any installed since.
    for file in sorted(set(findSystemFonts()) - {font.fname for font in fontManager.ttflist}):
        with suppress(OSError, RuntimeError):
            fontManager.addfont(file)
    # Its own are for formulas, and a font of "last resort" has a box for every letter.
    names = {
        font.name
        for font in fontManager.ttflist
        if font.name in FACES or not Path(font.fname).is_relative_to(matplotlib.get_data_path())
        if "Resort" not in font.name
    }
    others = sorted(names.difference(_PREFERRED), key=lambda name: ("Sans" not in name, name))
    return [*(name for name in _PREFERRED if name in names), *others]
