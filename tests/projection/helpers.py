"""Simulated populations and histories, and the two operations on plain dictionaries."""

import json
from pathlib import Path

import numpy as np

from fertifit.core.projection import Population, read_women
from fertifit.operations.complete_cohorts import complete_cohorts
from fertifit.operations.project_births import project_births
from fertifit_schemas.complete_cohorts import CompleteCohortsRequest
from fertifit_schemas.project_births import PopulationRow, ProjectBirthsRequest

AGES = np.arange(15, 50)
MIDPOINTS = AGES + 0.5
CASES = Path(__file__).parents[1] / "tables" / "cases" / "meaning"


def _plain(response):
    # Unlike pydantic's own JSON, this fails on NaN.
    return json.loads(json.dumps(response.model_dump(), allow_nan=False))


def project(population, **fields):
    return _plain(project_births(ProjectBirthsRequest(population=population, **fields)))


def in_every_year(rows, date="mid_year", ageing=None):
    """The core's women, with the years between the counts filled in."""
    population = Population([PopulationRow(**r) for r in rows], date, None, ageing, every_year=True)
    return read_women(population, "completed", None)


def complete(**fields):
    return _plain(complete_cohorts(CompleteCohortsRequest(**fields)))


def count(age):
    """Uneven on purpose, so that a wrong age pattern gives wrong births."""
    return 1000.0 + 20 * age + 150 * (age % 7)


def women(years=(2030,), first=15, last=49, width=1, at=count):
    return [
        {"year": y, "age": a, "width": width, "women": sum(map(at, range(a, a + width)))}
        for y in years
        for a in range(first, last + 1, width)
    ]


def bell(tfr=1.7, mean=30.0, sd=5.3):
    heights = np.exp(-0.5 * ((MIDPOINTS - mean) / sd) ** 2)
    return tfr * heights / heights.sum()


def schedule(rates, width=1, **fields):
    means = np.reshape(rates, (-1, width)).mean(axis=1).tolist()
    rows = [{"age": 15 + width * i, "width": width, "rate": r} for i, r in enumerate(means)]
    return {"rows": rows, **fields}


def postponing(year):
    return bell(1.8 - 0.008 * (year - 2000), 28 + 0.1 * (year - 2000))


def history(years=range(2000, 2021), rates=postponing, width=1, **fields):
    return [schedule(rates(year), width, year=year, **fields) for year in years]


def column(rows, name="rate"):
    return np.array([row[name] for row in rows])


def moments(rows, offset=0.5):
    """Total, mean and variance, worked out from the rows alone."""
    centres = column(rows, "age") + (column(rows, "width") - 1) / 2 + offset
    mass = column(rows) * column(rows, "width")
    mean = np.average(centres, weights=mass)
    return mass.sum(), mean, np.average((centres - mean) ** 2, weights=mass)


def unlikeness(first, second):
    return 50 * np.abs(first / first.sum() - second / second.sum()).sum()
