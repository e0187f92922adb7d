"""Working requests with one value made extreme. Unlike random ones, they reach the operations."""

import copy
import json
import random

import pytest

from fertifit.api.document import EXAMPLES
from fertifit.api.messages.query import AnswerOptions, work_options
from fertifit.operations import operation_named
from fertifit_schemas.fit import FitBatchRequest
from fertifit_schemas.split_batch import SplitBatchRequest
from tests.api.helpers import client_with

EXTREMES = (None, 0, 1, -1, 5e-324, 1e-200, 0.5, 49, 120, 9999, 2**31 - 1, 1e15, 1e308, "", [], {})


def places(value):
    """Each container in `value`, with each of its keys."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


def mutated(request, chance):
    request = copy.deepcopy(request)
    container, key = chance.choice(list(places(request)))
    container[key] = chance.choice(EXTREMES)
    return request


@pytest.fixture(scope="module")
def client():
    with client_with(max_replicates=300) as client:
        yield client


@pytest.mark.parametrize("operation", sorted(EXAMPLES.keys() - {"read_table"}))
def test_no_extreme_value_breaks_a_route(client, operation):
    chance = random.Random(0)
    for _ in range(25):
        request = mutated(EXAMPLES[operation], chance)
        response = client.post("/" + operation.replace("_", "-"), json=request)
        assert response.status_code in (200, 422), json.dumps(request)


@pytest.mark.parametrize("model", [FitBatchRequest, SplitBatchRequest])
def test_no_extreme_option_of_a_table_breaks_a_route(client, model):
    """schemathesis never sends these, since the document does not declare them."""
    path = "/fit-batch" if model is FitBatchRequest else "/split-batch"
    for name in (
        work_options(operation_named(path[1:].replace("-", "_"))) | AnswerOptions.model_fields
    ):
        for value in ("", "0", "2", "1e-200", "1e999", "9" * 30, "\0", "topals"):
            response = client.post(path, params={name: value}, content=EXAMPLES["read_table"])
            assert response.status_code in (200, 422), (name, value)
