"""The types of the arguments that take data in several forms. requests.py converts them."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

from fertifit.library.arguments.data import Data
from fertifit.library.errors import Json
from fertifit_schemas.common import Schedule
from fertifit_schemas.evaluate import ParameterValue
from fertifit_schemas.fit_options import ParameterOption
from fertifit_schemas.fit_result import Estimate

_Row = TypeVar("_Row")

One = Schedule | Json | Data
"""A schedule, as an object or a dict, or a table that holds one."""
Many = Sequence[One] | Schedule | Data
"""Schedules, or a table of them."""
Rows = Sequence[_Row | Json] | Data | Json
"""Objects or dicts, or a table or a dict of columns that are named as their fields."""
Parameters = Sequence[ParameterValue | Json] | Sequence[Estimate] | Mapping[str, float]
Starts = Sequence[ParameterOption | Json] | Sequence[Estimate] | Mapping[str, float | Json]
