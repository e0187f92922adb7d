"""What the tests of the HTTP layer share."""

import json
import time
from contextlib import contextmanager

from fastapi.testclient import TestClient

from fertifit.api.app import create_app
from fertifit.api.settings import Settings
from tests.samples import base

AS_JSON = {"Content-Type": "application/json"}
FIT = {"model": "hadwiger", "schedule": base(), "bootstrap": {"replicates": 0}}
# Within the default limits, and many minutes of work.
ENDLESS = {
    "model": "coale_trussell",
    "schedules": [base()] * 50,
    "bootstrap": {"replicates": 50_000},
}
# From RFC 9110, and RFC 6585 for 431.
PHRASES = {
    400: "Bad Request",
    401: "Unauthorized",
    404: "Not Found",
    405: "Method Not Allowed",
    406: "Not Acceptable",
    413: "Content Too Large",
    414: "URI Too Long",
    415: "Unsupported Media Type",
    422: "Unprocessable Content",
    431: "Request Header Fields Too Large",
    500: "Internal Server Error",
    503: "Service Unavailable",
    504: "Gateway Timeout",
}


@contextmanager
def client_with(**settings):
    with TestClient(create_app(Settings(**settings))) as client:
        yield client


def problem(response, status):
    assert response.status_code == status, response.text
    assert response.headers["content-type"] == "application/problem+json"
    body = response.json()
    assert body["status"] == status
    assert (body["type"], body["title"]) == ("about:blank", PHRASES[status])
    assert body["detail"].endswith(".")
    return body


def pointers(body):
    return [error["pointer"] for error in body["errors"]]


def metric(client, sample):
    lines = client.get("/metrics").text.splitlines()
    return sum(float(line.split()[-1]) for line in lines if line.startswith(sample))


def log_lines(server):
    return [json.loads(line) for line in server.log.read_text().splitlines()]


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "The condition never came true."
        time.sleep(0.02)
