"""Fitting many small areas at once, and scoring the fits on Swedish counties."""

from collections import defaultdict

import numpy as np

from fertifit.operations.fit_batch import fit_batch
from fertifit_schemas.fit import FitBatchRequest
from tests.support.data import tidy
from tests.support.scores import rmse

PRIOR = {"model": "empirical_prior"}


def schedule_of(births, exposure, age_definition="completed", counts=True) -> dict:
    rows = [
        {"age": age, "births": b, "exposure": e} if counts else {"age": age, "rate": b / e}
        for age, (b, e) in enumerate(zip(births.tolist(), exposure.tolist(), strict=True), 15)
    ]
    return {"rows": rows, "age_definition": age_definition}


def fit_areas(schedules: list[dict], **options) -> tuple[np.ndarray, list[str]]:
    """(fitted, lower, upper) for each schedule, and the models used."""
    request = FitBatchRequest(schedules=schedules, **{"bootstrap": {"replicates": 0}} | options)
    fits = [item.fit for item in fit_batch(request).results]
    rows = [[(row.fitted, row.lower, row.upper) for row in fit.rows] for fit in fits]
    return np.moveaxis(np.array(rows, dtype=float), 2, 0), [fit.model for fit in fits]


def swedish_halves(years) -> dict[str, tuple[float, float]]:
    """RMSE against the other half's rates: as it is, and with that half's own noise taken out."""
    generator, errors, noise = np.random.default_rng(0), defaultdict(list), []
    for year in years:
        counties = [rows for key, rows in tidy("sweden_counties").items() if key[1] == year]
        births, exposure = (
            np.array([[row[name] for row in rows] for rows in counties])
            for name in ("births", "exposure")
        )
        half, women = generator.binomial(births.astype(int), 0.5), exposure / 2
        other = (births - half) / women
        noise.append(other / women)
        errors["raw rates"].append(half / women - other)
        given = [schedule_of(*county, "reached") for county in zip(half, women, strict=True)]
        nation = schedule_of(half.sum(axis=0), women.sum(axis=0), "reached")
        for name, options in {
            "hadwiger": {"model": "hadwiger"},
            "empirical_prior": PRIOR,
            "centred on the nation": PRIOR | {"standard_schedule": nation},
            "borrowing strength": PRIOR | {"borrow_strength": True},
        }.items():
            errors[name].append(fit_areas(given, **options)[0][0] - other)
    floor = np.concatenate(noise).mean()
    return {name: (rmse(e), np.sqrt(rmse(e) ** 2 - floor)) for name, e in errors.items()}
