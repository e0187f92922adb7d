"""Marital fertility by age and duration of marriage (Page 1977).

`table` checks the caller's rows, `page` fits the model, and `summary` and `checks` read the fit.
"""

from fertifit.core.marital.checks import check_page_fit
from fertifit.core.marital.page import PageSpec, fit_page
from fertifit.core.marital.summary import (
    Estimates,
    exponentiated_estimates,
    implied_rates,
    page_diagnostics,
    wald_estimates,
)
from fertifit.core.marital.table import build_marital_table

__all__ = [
    "Estimates",
    "PageSpec",
    "build_marital_table",
    "check_page_fit",
    "exponentiated_estimates",
    "fit_page",
    "implied_rates",
    "page_diagnostics",
    "wald_estimates",
]
