"""Files past the limits, sent to a server whose memory is capped."""

import sys

import httpx
import pytest

from fertifit.api.settings import Settings
from tests.api.helpers import problem
from tests.support.oversized import OVERSIZED
from tests.support.server import running_server

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the cap needs Linux")
CAUSES = ("limit", "more values", "over 2,000 files", "more than 16,384", "The file is empty")


@pytest.fixture(scope="module")
def capped():
    import resource

    with running_server() as server:
        # The cap counts what is reserved, so it is set 380 MB above that: a server uses 120 MB.
        cap = server.processes()[0].memory_info().data + 380_000_000
        resource.prlimit(server.process.pid, resource.RLIMIT_DATA, (cap, cap))
        yield server


@pytest.mark.parametrize("make", OVERSIZED.values(), ids=OVERSIZED)
def test_a_file_past_a_limit_is_refused_within_the_cap(capped, make):
    body = make(Settings().max_cells)
    answer = httpx.post(f"{capped.url}/read-table", content=body, timeout=120)
    assert any(cause in problem(answer, 422)["detail"] for cause in CAUSES), answer.text
    assert capped.peak_megabytes() < 500
