"""Births in Canada projected by Mitra and Romaniuk's methods, over the actual births."""

import numpy as np

from fertifit.operations.project_births import project_births
from fertifit_schemas.project_births import ProjectBirthsRequest
from tests.support.data import between, tidy

METHODS = ("4M", "2M 15-50", "2M 17-50", "1M 15-50", "1M 17-50")
# The modal ages of the paper's Table 1, which it smoothed by hand, and its Table 6.
PUBLISHED = {
    1926: (28.0, (1.001, 0.986, 0.999, 1.005, 1.000)),
    1931: (27.7, (1.001, 1.001, 1.000, 1.010, 0.998)),
    1941: (27.1, (0.998, 0.997, 0.998, 1.000, 0.996)),
    1951: (25.3, (0.998, 0.997, 0.997, 0.984, 0.996)),
    1961: (24.0, (1.003, 1.005, 1.001, 1.013, 1.002)),
    1969: (23.8, (1.008, 1.006, 1.011, 1.018, 1.009)),
}


def ratios(year):
    rows = between(tidy("national_births_exposure")["CAN", year])
    population = [{"year": year, "age": row["age"], "women": row["exposure"]} for row in rows]
    ages = np.array([row["age"] + 0.5 for row in rows])
    rates = np.array([row["births"] / row["exposure"] for row in rows])
    mean = np.average(ages, weights=rates)
    figures = {"year": year, "tfr": rates.sum(), "mean_age": mean}
    shapes = (
        {"variance": np.average((ages - mean) ** 2, weights=rates)},
        {"modal_age": PUBLISHED[year][0]},
    )
    sources = [{"base": {"rows": rows}, "model": "pearson_1", "estimator": "four_moments"}]
    sources += [
        {"assumptions": [figures | shape], "age_span": {"start": start, "end": 50}}
        for shape in shapes
        for start in (15, 17)
    ]
    requests = (ProjectBirthsRequest(population=population, **source) for source in sources)
    actual = sum(row["births"] for row in rows)
    return [project_births(request).years[0].births / actual for request in requests]
