"""From bytes to text, and from delimited or aligned text to cells."""

from fertifit.read.formats.text.decoding import decode, encoding_of, start_of
from fertifit.read.formats.text.delimited import delimiter_of, text_grid

__all__ = ["decode", "delimiter_of", "encoding_of", "start_of", "text_grid"]
