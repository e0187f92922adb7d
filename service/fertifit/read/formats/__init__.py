"""From the bytes of a file to a grid of cells for each of its tables."""

from fertifit.read.formats.archives import gunzip
from fertifit.read.formats.columns import grid_of_columns, plain_value, value_text
from fertifit.read.formats.files import open_file
from fertifit.read.formats.grid import Cells, Grid, Sheets, Unit, tidied
from fertifit.read.formats.text.delimited import DELIMITERS

__all__ = [
    "DELIMITERS",
    "Cells",
    "Grid",
    "Sheets",
    "Unit",
    "grid_of_columns",
    "gunzip",
    "open_file",
    "plain_value",
    "tidied",
    "value_text",
]
