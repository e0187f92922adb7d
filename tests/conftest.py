import os

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def real_data():
    """The folder of real data. A test that asks for it is skipped where there is none."""
    if not os.environ.get("FERTIFIT_DATA"):
        pytest.skip("FERTIFIT_DATA is not set")
    from tests.support.data import data_folder

    return data_folder()


@pytest.fixture(scope="session")
def client():
    from fastapi.testclient import TestClient

    from fertifit.api.app import create_app

    with TestClient(create_app()) as test_client:
        yield test_client


@pytest.fixture(scope="session")
def live_server():
    """A real server with the default settings; `live_server.url` is its address."""
    from tests.support.server import running_server

    with running_server() as server:
        yield server


@pytest.fixture(scope="session")
def r_library(tmp_path_factory):
    """A folder for R_LIBS, in which the R package is installed."""
    from tests.support.r import installed

    return installed(tmp_path_factory.mktemp("r_library"))
