"""A fault in a form points at the part or the option that its sender wrote."""

import pytest

from tests.api.helpers import pointers, problem
from tests.samples import EXAMPLES

HISTORY = {"history": (EXAMPLES / "areas.csv").read_text()}


@pytest.mark.parametrize(
    ("rows", "pointer"),
    [("Coast,2030,35", "/assumptions/0/tfr"), ("Coast,2030,1.5\nCoast,2030,1.9", "/assumptions")],
)
def test_a_regions_own_assumption_is_a_row_of_the_assumptions(client, rows, pointer):
    files = HISTORY | {"assumptions": f"region,year,tfr\n{rows}"}
    refusal = problem(client.post("/project-regions?last_year=2030", files=files), 422)
    assert set(pointers(refusal)) == {pointer}


def test_the_remedy_for_a_query_says_nothing_of_quotes(client):
    refusal = problem(client.post("/project-regions?last_year=2030.5", files=HISTORY), 422)
    assert refusal["errors"] == [{"pointer": "/last_year", "detail": "Give a whole number here."}]
