"""From the bytes of a file to a grid of cells for each of its tables."""

from fertifit.read.formats.archives import gunzip
from fertifit.read.formats.coded import Cells, CodedColumn, CodedRows, Numbering, narrowed
from fertifit.read.formats.columns import grid_of_columns, plain_value, value_text
from fertifit.read.formats.files import open_file
from fertifit.read.formats.grid import Grid, Sheets, Unit

__all__ = [
    "Cells",
    "CodedColumn",
    "CodedRows",
    "Grid",
    "Numbering",
    "Sheets",
    "Unit",
    "grid_of_columns",
    "gunzip",
    "narrowed",
    "open_file",
    "plain_value",
    "value_text",
]
