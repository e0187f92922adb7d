import json
from copy import deepcopy
from dataclasses import replace

import pytest

from fertifit.core.fitting.methods import optimised
from tests.contract.recordings import FOLDER, departures, examples, send

RECORDED = {file.stem: json.loads(file.read_bytes()) for file in sorted(FOLDER.glob("*.json"))}
BOOTSTRAPPED = ("fit", "fit_with_counts")
# Recorded answers that were wrong, and what they are instead.
CORRECTED: dict[str, list[str]] = {}
ANSWER = {"tfr": 1.5, "rows": [{"age": 20}], "warnings": [{"code": "a", "message": "Old."}]}


@pytest.mark.parametrize("name", RECORDED)
def test_a_recorded_request_gets_its_recorded_answer(client, name):
    changes = list(departures(RECORDED[name]["response"], send(client, RECORDED[name])))
    advice = "If callers are meant to see this change, list it in CORRECTED or record it anew."
    assert changes[:10] == CORRECTED.get(name, []), advice


def test_every_route_has_a_recording_that_succeeds(client):
    for name, _ in examples(client.app.openapi()):
        assert name in RECORDED, "Run `make record`."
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


@pytest.mark.parametrize("name", BOOTSTRAPPED)
def test_a_more_accurate_refit_passes(client, monkeypatch, name):
    usual = send(client, RECORDED[name])
    monkeypatch.setattr(optimised, "REFIT", replace(optimised.REFIT, tolerance=1e-13))
    accurate = send(client, RECORDED[name])
    assert accurate != usual
    assert list(departures(RECORDED[name]["response"], accurate)) == []


@pytest.mark.parametrize("name", BOOTSTRAPPED)
def test_intervals_at_a_slightly_different_confidence_fail(client, name):
    recording = deepcopy(RECORDED[name])
    recording["request"]["confidence"] = recording["response"]["body"]["confidence"] - 0.005
    changes = " ".join(departures(recording["response"], send(client, recording)))
    assert "/parameters/" in changes
    assert "/rows/" in changes


@pytest.mark.parametrize(
    ("name", "path", "passes", "fails"),
    [
        ("fit", ("parameters", 0, "lower"), 5e-4, 2e-3),
        ("fit", ("indicators", 0, "bootstrap_standard_error"), 5e-4, 2e-3),
        ("fit", ("rows", 2, "upper"), 5e-4, 2e-3),
        ("fit", ("parameters", 0, "value"), 5e-6, 2e-5),
        ("fit", ("parameters", 0, "standard_error"), 5e-6, 2e-5),
        ("fit_batch", ("results", 0, "fit", "parameters", 0, "lower"), 5e-6, 2e-5),
        ("split", ("rows", 12, "upper"), 5e-6, 2e-5),
    ],
)
def test_only_the_figures_of_a_bootstrap_get_the_wider_tolerance(name, path, passes, fails):
    recorded = RECORDED[name]["response"]["body"]
    for share, count in ((passes, 0), (fails, 1)):
        now = item = deepcopy(recorded)
        for key in path[:-1]:
            item = item[key]
        item[path[-1]] *= 1 + share
        assert len(list(departures(recorded, now))) == count
