"""The fitting routes as functions of plain JSON, with the bootstrap off unless asked for."""

import numpy as np
import pytest

import fertifit
from tests.samples import by_name


def fit(schedule, model=None, replicates=0, **options):
    request = {"schedule": schedule, "model": model, "bootstrap": {"replicates": replicates}}
    # As within a batch or a ranking, where only the whole has `about`.
    return fertifit.fit(request | options).model_dump() | {"about": None}


def compare(schedule, **options):
    return fertifit.compare({"schedule": schedule, **options}).model_dump()


def evaluate(model, values, **options):
    parameters = [{"name": name, "value": value} for name, value in values.items()]
    return fertifit.evaluate({"model": model, "parameters": parameters, **options}).model_dump()


def refusal(call, *arguments, **options):
    with pytest.raises(fertifit.InputError) as caught:
        call(*arguments, **options)
    return caught.value


def column(result, field="rate"):
    return np.array([row[field] for row in result["rows"]], dtype=float)


def values(result, group="parameters", field="value"):
    return np.array(list(by_name(result[group], field).values()), dtype=float)


def single_ages(rates, first=15):
    return {"rows": [{"age": first + i, "rate": float(rate)} for i, rate in enumerate(rates)]}


def counted(rates, women, seed=0, first=15):
    """Poisson births at single ages."""
    births = np.random.default_rng(seed).poisson(np.asarray(rates) * women).tolist()
    return {
        "rows": [{"age": first + i, "births": b, "exposure": women} for i, b in enumerate(births)]
    }
