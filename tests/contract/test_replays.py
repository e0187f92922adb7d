import json

import pytest

from tests.contract.recordings import FOLDER, departures, examples, send

RECORDED = {file.stem: json.loads(file.read_bytes()) for file in sorted(FOLDER.glob("*.json"))}
ANSWER = {"tfr": 1.5, "rows": [{"age": 20}], "warnings": [{"code": "a", "message": "Old."}]}


@pytest.mark.parametrize("name", RECORDED)
def test_a_recorded_request_gets_its_recorded_answer(client, name):
    changes = list(departures(RECORDED[name]["response"], send(client, RECORDED[name])))
    assert changes[:10] == [], "If callers are meant to see this change, run `make record`."


def test_every_route_has_a_recording_that_succeeds(client):
    for name, _ in examples(client.app.openapi()):
        assert RECORDED[name]["response"]["status"] == 200


@pytest.mark.parametrize(
    "change",
    [
        {"added": 1},
        {"tfr": 1.5 + 1e-9},
        {"rows": [{"age": 20, "added": 1}]},
        {"warnings": [{"code": "b", "message": ""}, {"code": "a", "message": "New."}]},
    ],
)
def test_harmless_changes_pass(change):
    assert list(departures(ANSWER, ANSWER | change)) == []


@pytest.mark.parametrize(
    "change",
    [
        {"tfr": 1.5001},
        {"tfr": None},
        {"tfr": "1.5"},
        {"rows": []},
        {"rows": [{"first_age": 20}]},
        {"rows": [{"age": 20.0}]},
        {"warnings": []},
    ],
)
def test_breaking_changes_fail(change):
    assert len(list(departures(ANSWER, ANSWER | change))) == 1
