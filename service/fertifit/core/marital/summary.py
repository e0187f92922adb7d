"""Intervals, implied rates and goodness of fit for Page's model.

An interval is Wald's, θ ± z se. For the levels and the age pattern, which are fitted as logarithms,
it is exp(θ ± z se), and the standard error is exp(θ) se by the delta method.

The implied rate of a year and age is Σ_d w m / Σ_d w over its durations d, where w is the exposure,
or else the width of the duration group.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from fertifit.core.arrays import Array, Indices
from fertifit.core.marital.page import PageFit, Terms
from fertifit.core.marital.table import MaritalTable


class Estimates(NamedTuple):
    """A block of parameters, each array as (parameters,). Not finite where it is not known."""

    value: Array
    standard_error: Array
    lower: Array
    upper: Array


class ImpliedRates(NamedTuple):
    """Marital fertility at all durations, with one entry for each year and age, in that order.

    `first_cell` is the first cell of the table that has the entry's year and age.
    """

    first_cell: Indices
    observed: Array
    fitted: Array


class PageDiagnostics(NamedTuple):
    """Goodness of fit. `r_squared` is NaN if all rates are equal; the last two, without counts."""

    sse: float
    r_squared: float
    deviance: float
    dispersion: float


def wald_estimates(terms: Terms, confidence: float) -> Estimates:
    """The parameters with their intervals, on the scale on which they were fitted."""
    margin = ndtri((1 + confidence) / 2) * terms.error
    return Estimates(terms.value, terms.error, terms.value - margin, terms.value + margin)


def exponentiated_estimates(log_terms: Terms, confidence: float) -> Estimates:
    """The exponentials of parameters that were fitted as logarithms, with their intervals."""
    logs = wald_estimates(log_terms, confidence)
    with np.errstate(over="ignore"):
        value, lower, upper = np.exp([logs.value, logs.lower, logs.upper])
    return Estimates(value, value * logs.standard_error, lower, upper)


def implied_rates(table: MaritalTable, fit: PageFit) -> ImpliedRates:
    """The observed and the fitted rates, averaged over durations."""
    year = np.searchsorted(fit.years, table.year)
    keys = year * len(table.ages) + table.age
    _, first_cell, group = np.unique(keys, return_index=True, return_inverse=True)
    weights = table.duration_width.astype(float) if table.exposure is None else table.exposure
    observed, fitted = (
        np.bincount(group, weights * rates) / np.bincount(group, weights)
        for rates in (table.rates, fit.fitted)
    )
    return ImpliedRates(first_cell, observed, fitted)


def page_diagnostics(table: MaritalTable, fit: PageFit) -> PageDiagnostics:
    """The unweighted sum of squares and R² of the rates, and the Poisson measures of counts."""
    sse = float(((table.rates - fit.fitted) ** 2).sum())
    about_mean = float(table.rates.var() * len(table.rates))
    r_squared = 1 - sse / about_mean if np.ptp(table.rates) > 1e-12 else np.nan
    if table.exposure is None:
        return PageDiagnostics(sse, r_squared, np.nan, np.nan)
    return PageDiagnostics(sse, r_squared, fit.deviance, fit.dispersion)
