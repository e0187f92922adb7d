"""The one list of operations. Routes, commands, Python's functions and limits follow from it.

The operation `a_b` is `a_b` in the module of that name. Its route is /a-b, its command `a-b`, and
its function `fertifit.a_b`. One that ends in `_batch` shares the command of the one without.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fertifit.operations.operation import Operation

OPERATIONS = {
    "fit": "Smooth fertility rates by age, or fit a curve to them",
    "fit_batch": "Smooth many schedules, or fit a curve to each",
    "evaluate": "Compute the rates of a curve with known parameters",
    "compare": "Compare how well curves fit a schedule, and recommend one",
    "split": "Split age groups into single ages",
    "split_batch": "Split many schedules into single ages",
    "smooth": "Smooth areas' rates over several years, and list doubtful records",
    "project_births": "Project fertility rates and births",
    "project_regions": "Project regions' births so that they add up to their total",
    "complete_cohorts": "Forecast the completed fertility of cohorts",
    "fit_census": "Adjust a census's recent births, using the children ever born",
    "fit_marital_duration": "Fit marital fertility by age and duration of marriage",
}


def operation_named(name: str) -> "Operation":
    """It is loaded on first use, so that one command does not wait for the code of the others."""
    operation: Operation = getattr(import_module(f"{__name__}.{name}"), name)
    return operation


def route_of(name: str) -> str:
    return "/" + name.replace("_", "-")


def command_of(name: str) -> str:
    return name.removesuffix("_batch").replace("_", "-")
