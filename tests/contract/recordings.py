"""Recorded requests and their answers. `make record` records those that lack one.

A route without a recording gets one from its example. To add a case, write a file with `method`,
`path` and `request`. To record one anew, name it: `make record ARGS=fit`. Before a corrected answer
is recorded over a released one, copy that to recorded/superseded: it is no longer replayed, but
must still load.
"""

import json
import sys
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent / "recorded"
# Written for people, so free to be reworded; and the version, which every release changes.
PROSE = {
    "citation", "description", "detail", "formula", "meaning", "message", "objection", "reason",
    "summary", "title", "reading", "version",
}  # fmt: skip
# Lists whose items callers look up by name or code, so that new items break nobody.
KEYED = ("derived_parameters", "estimators", "indicators", "models", "options", "warnings")
# Other processors round differently, and the solver's stopping rule magnifies that.
TOLERANCE = {"rel": 1e-5, "abs": 1e-9}
# The bootstrap stops its refits early, and refitting in full moves its figures by up to 6e-4.
# The bounds of a rate in the tails move by more than that share of themselves, so a rate's bounds
# are held to this share of the curve's peak.
BOOTSTRAP_TOLERANCE = 1e-3
BOOTSTRAP_FIGURES = ("bootstrap_standard_error", "lower", "upper")


def send(client, recording):
    request, headers = recording.get("request"), recording.get("headers")
    body = {"content" if isinstance(request, str) else "json": request}
    response = client.request(recording["method"], recording["path"], headers=headers, **body)
    kind = response.headers["content-type"]
    answer = {"status": response.status_code, "content_type": kind}
    if "json" in kind:
        answer["body"] = response.json()
    elif "csv" in kind:
        answer["columns"] = dict.fromkeys(response.text.splitlines()[0].split(","))
    return answer


def departures(recorded, now, pointer="", bootstrapped=None):
    """Where `now` would break a caller who relies on `recorded`.

    `bootstrapped` is the fit that `recorded` is part of, if its intervals come from a bootstrap.
    """
    name = pointer.rpartition("/")[2]
    if type(recorded) is not type(now):
        yield f"{pointer}: {recorded!r:.60} became {now!r:.60}"
    elif isinstance(recorded, dict):
        if "bootstrap" in recorded:
            bootstrapped = recorded if recorded["bootstrap"] else None
        for key, value in recorded.items():
            if key in now:
                yield from departures(value, now[key], f"{pointer}/{key}", bootstrapped)
            else:
                yield f"{pointer}/{key} is gone"
    elif isinstance(recorded, list):
        if name in KEYED:
            yield from departures(_by_key(recorded), _by_key(now), pointer, bootstrapped)
        elif len(recorded) != len(now):
            yield f"{pointer}: {len(recorded)} items became {len(now)}"
        else:
            for index, pair in enumerate(zip(recorded, now, strict=True)):
                yield from departures(*pair, f"{pointer}/{index}", bootstrapped)
    elif name not in PROSE:
        tolerance = _tolerance(pointer, bootstrapped)
        expected = pytest.approx(recorded, **tolerance) if type(recorded) is float else recorded
        if now != expected:
            yield f"{pointer}: {recorded!r} became {now!r}"


def _tolerance(pointer, bootstrapped):
    if not bootstrapped or pointer.rpartition("/")[2] not in BOOTSTRAP_FIGURES:
        return TOLERANCE
    if "/rows/" in pointer:
        return {"abs": BOOTSTRAP_TOLERANCE * max(row["fitted"] for row in bootstrapped["rows"])}
    return TOLERANCE | {"rel": BOOTSTRAP_TOLERANCE}


def _by_key(items):
    return {i.get("name", i.get("code")) if type(i) is dict else i: i for i in items}


def examples(document):
    """Each operation's id, and the request that its example makes."""
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            recording = {"method": method.upper(), "path": path}
            for kind, body in operation.get("requestBody", {}).get("content", {}).items():
                recording |= {"headers": {"Content-Type": kind}, "request": body["example"]}
            yield operation["operationId"], recording


def record(again):
    from fastapi.testclient import TestClient

    from fertifit.api.app import create_app

    app = create_app()
    recordings = dict(examples(app.openapi()))
    recordings |= {file.stem: json.loads(file.read_bytes()) for file in FOLDER.glob("*.json")}
    with TestClient(app) as client:
        for name, recording in sorted(recordings.items()):
            if "response" in recording and name not in again:
                continue
            answer = send(client, recording)
            changes = list(departures(recording.get("response", {}), answer))
            print(
                f"{name}: status {answer['status']}, {len(changes)} departures",
                *changes[:3],
                sep="\n    ",
            )
            text = json.dumps(recording | {"response": answer}, indent=1)
            (FOLDER / f"{name}.json").write_text(text + "\n")


if __name__ == "__main__":
    record(sys.argv[1:])
