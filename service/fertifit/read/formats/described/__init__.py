"""Formats that name their own dimensions: PC-Axis, JSON-stat and other JSON."""

from fertifit.read.formats.described.json_tables import json_sheets
from fertifit.read.formats.described.pc_axis import is_pc_axis, pc_axis_grid

__all__ = ["is_pc_axis", "json_sheets", "pc_axis_grid"]
