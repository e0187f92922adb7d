"""From the core's arrays to the tables of fits."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves import Curve
from fertifit.core.fitting import Fits, indicator_names
from fertifit.core.inference import Estimates
from fertifit.core.notices import Notice
from fertifit.core.schedule import OLDEST_AGE, AgeGroups
from fertifit.data import Schedules, Table, warnings_of
from fertifit.data.schedules import AGE, BIRTHS, EXPOSURE
from fertifit_schemas.fit_result import (
    BootstrapReport,
    Component,
    CovarianceEntry,
    Diagnostics,
    Estimate,
    FitResult,
    FittedRow,
    Indicator,
    RateRow,
)

# What a result repeats of its schedule.
HEADING = ("label", "year", "cohort", "birth_order", "keys")
_UNKNOWN = dict.fromkeys(Estimates._fields, np.nan) | {"at_bound": False, "fixed": False}


def by_age(kind: Any, groups: AgeGroups, **figures: Any) -> Table:
    """A row for each age group. The figures are (..., groups), and the first has the full shape."""
    shape = np.shape(next(iter(figures.values())))
    return Table.of(kind, shape, age=groups.ages, width=groups.widths, **figures)


def by_name(kind: Any, names: Sequence[str], value: Array, **others: Any) -> Table:
    """Estimates or indicators, from arrays of (schedules, names). What is not given is unknown."""
    return Table.of(kind, value.shape, **{**_UNKNOWN, "name": names, "value": value, **others})


def as_observed(observed: Estimates) -> dict[str, Array]:
    """The fields of an `Indicator` that come from the data alone."""
    bounds = {"observed_lower": observed.lower, "observed_upper": observed.upper}
    return {"observed": observed.value, **bounds}


def parameters_of(curve: Curve, value: Array, **others: Any) -> Table:
    """The curve's parameters, and after them its constants, which are known and held."""
    constants = dict(curve.constants)
    of_constants: dict[str, Any] = {**_UNKNOWN, "value": list(constants.values()), "fixed": True}
    shape = len(value), len(constants)
    columns = {
        name: np.hstack(
            [np.broadcast_to(own, value.shape), np.broadcast_to(of_constants[name], shape)]
        )
        for name, own in {"value": value, **others}.items()
    }
    return by_name(Estimate, [*curve.names, *constants], **columns)


def derived_names(curve: Curve) -> tuple[str, ...]:
    return curve.derived.names if curve.derived else ()


def components_of(parts: Sequence[tuple[Array, Array]], groups: AgeGroups) -> Table | None:
    if not parts:
        return None
    summary, rates = (np.stack(each, axis=1) for each in zip(*parts, strict=True))
    total = summary[..., 0]
    with np.errstate(all="ignore"):
        share = total / total.sum(axis=1, keepdims=True)
    return Table.of(
        Component,
        total.shape,
        tfr=total,
        share=share,
        mean_age=summary[..., 1],
        modal_age=summary[..., 2],
        rows=by_age(RateRow, groups, rate=rates),
    )


def diagnostics_of(figures: Mapping[str, Array]) -> Table:
    return Table.of(Diagnostics, len(figures["sse"]), **figures)


def fits_table(fits: Fits, given: Schedules, notices: Sequence[Sequence[Notice]]) -> Table:
    """A row for each of the schedules. Their `notices` come before those of the fits."""
    spec, batch, rows = fits.points.spec, fits.points.batch, fits.rows
    curve, groups, resampling, count = spec.curve, batch.groups, spec.resampling, len(batch)
    observed, (births, exposure) = batch.as_stated.rates, _counts(given, groups)
    report = None
    if resampling.replicates:
        report = Table.of(
            BootstrapReport,
            count,
            method=fits.bootstrap_method,
            replicates=resampling.replicates,
            failed=fits.failed_replicates,
            seed=resampling.seed,
        )
    return Table.of(
        FitResult,
        count,
        **given.columns(*HEADING),
        age_definition=groups.age_definition,
        model=curve.name,
        estimator=spec.estimator.name,
        converged=fits.points.converged,
        identified=fits.identified,
        confidence=resampling.confidence,
        parameters=parameters_of(
            curve, **fits.parameters._asdict(), at_bound=fits.at_bound, fixed=spec.constraints.held
        ),
        derived_parameters=by_name(Estimate, derived_names(curve), **fits.derived._asdict()),
        indicators=by_name(
            Indicator,
            indicator_names(groups, spec.extras),
            **fits.indicators._asdict(),
            **as_observed(fits.observed_indicators),
        ),
        rows=by_age(
            FittedRow,
            groups,
            observed=observed,
            fitted=rows.value,
            residual=observed - rows.value,
            lower=rows.lower,
            upper=rows.upper,
            observed_variance=fits.observed_variances,
            fitted_variance=rows.standard_error**2,
            births=births,
            exposure=exposure,
        ),
        diagnostics=diagnostics_of(fits.diagnostics),
        components=components_of(fits.components, groups),
        covariance=_covariance(fits),
        bootstrap=report,
        warnings=[warnings_of([*a, *b]) for a, b in zip(notices, fits.notices, strict=True)],
    )


def _counts(given: Schedules, groups: AgeGroups) -> tuple[Array, Array]:
    """The births and the exposure that were sent for each of the groups."""
    rows = np.concatenate([s.rows if s.stated_rows is None else s.stated_rows for s in given])
    places = np.zeros((len(given), OLDEST_AGE + 1), dtype=int)
    places[given.owners, rows[:, AGE].astype(int)] = np.arange(len(rows))
    places = places[:, groups.ages]
    return rows[places, BIRTHS], rows[places, EXPOSURE]


def _covariance(fits: Fits) -> Table | None:
    spec = fits.points.spec
    free = np.flatnonzero(~spec.constraints.held)
    if fits.covariance is None or not len(free):
        return None
    names, among_free = np.array(spec.curve.names)[free], fits.covariance[:, free[:, None], free]
    return Table.of(
        CovarianceEntry, among_free.shape, row=names[:, None], column=names, value=among_free
    )


def curve_fields(result: Any) -> dict[str, Any]:
    """The fields of `evaluate` for a result's curve. Its parameters include any standard."""
    values = [{"name": each.name, "value": each.value} for each in result.parameters]
    return {"model": result.model, "parameters": values, "age_definition": result.age_definition}
