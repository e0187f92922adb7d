import gzip
import json

import pytest

from fertifit.api.route_classes.work_route import SMALL_BODY
from tests.api.helpers import AS_JSON, FIT, client_with, problem

LIMIT = 4 * SMALL_BODY
BODY = json.dumps(FIT).encode()


@pytest.fixture(scope="module")
def post():
    with client_with(max_body_bytes=LIMIT) as client:
        yield lambda body, coding, path="/fit": client.post(
            path, content=body, headers=AS_JSON | {"Content-Encoding": coding}
        )


@pytest.mark.parametrize("length", [0, SMALL_BODY, SMALL_BODY + 1, LIMIT])
def test_a_gzipped_body_gets_the_same_answer(post, length):
    answer = post(gzip.compress(BODY.ljust(length)), "GZIP")
    assert (answer.status_code, answer.text) == (200, post(BODY, "identity").text)


def test_a_file_may_be_gzipped_on_the_way(post):
    table = b"age,rate\n20-24,0.05\n25-29,0.1\n30-34,0.09\n"
    assert post(gzip.compress(table), "gzip", "/read-table").json()["holds"] == "rates"


def test_the_limit_holds_for_the_unpacked_body(post):
    problem(post(gzip.compress(BODY.ljust(LIMIT + 1)), "gzip"), 413)


@pytest.mark.parametrize("body", [BODY, gzip.compress(BODY)[:-4], b""], ids=range(3))
def test_a_body_that_is_not_whole_gzip(post, body):
    assert "gzip" in problem(post(body, "gzip"), 400)["detail"]


@pytest.mark.parametrize("coding", ["br", "deflate", "zstd", "gzip, gzip"])
def test_other_codings_get_415(post, coding):
    answer = post(BODY, coding)
    problem(answer, 415)
    assert answer.headers["accept-encoding"] == "gzip"
