import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from fertifit.core.curves import CURVES
from tests.contract.recordings import examples, send
from tests.support.server import running_server

COMMITTED = json.loads(Path("openapi/openapi.json").read_bytes())
EXAMPLES = dict(examples(COMMITTED))
CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,"
    "response_headers_conformance,response_schema_conformance"
)


def test_the_committed_document_is_current(client):
    is_current = client.get("/openapi.json").json() == COMMITTED
    assert is_current, "openapi/openapi.json is stale. Run `make openapi`."


def test_operations_have_names_of_their_own():
    paths = ["/" + name.replace("_", "-").removeprefix("list-") for name in EXAMPLES]
    assert paths == list(COMMITTED["paths"])


@pytest.mark.parametrize("operation", EXAMPLES)
def test_every_example_works(client, operation):
    assert send(client, EXAMPLES[operation])["status"] == 200


def described_parts(node, pointer=""):
    """Every field and parameter of the document, wherever it stands, with its description."""
    children = node.items() if isinstance(node, dict) else enumerate(node)
    for key, child in children:
        if isinstance(child, dict | list) and key != "example":
            if pointer.endswith(("/properties", "/parameters")) and not _is_field_name(pointer):
                yield f"{pointer}/{key}", child.get("description", "")
            yield from described_parts(child, f"{pointer}/{key}")


def _is_field_name(pointer):
    return pointer.endswith("/properties/parameters")


def test_every_field_and_parameter_is_described_in_a_sentence():
    parts = dict(described_parts(COMMITTED))
    assert "/components/schemas/FitRequest/properties/schedule" in parts  # A bare $ref.
    assert "/paths//read-table/post/parameters/0" in parts
    wanting = [at for at, text in parts.items() if len(text.split()) < 3 or text[-1] != "."]
    assert wanting == []


def test_routes_in_descriptions_exist_and_stand_in_backticks():
    """The command line's help turns only those into commands."""
    for at, text in described_parts(COMMITTED):
        for opening, route in re.findall(r"(^|[\s`(])(/[a-z-]+)(?![\w/-])", text):
            assert (opening, route in COMMITTED["paths"]) == ("`", True), at


def test_requests_list_the_curves_and_answers_stay_open_to_new_ones(client):
    schemas = client.app.openapi()["components"]["schemas"]
    assert schemas["EvaluateRequest"]["properties"]["model"]["enum"] == list(CURVES)
    assert "enum" not in schemas["FitResult"]["properties"]["model"]
    assert "x-curve-name" not in json.dumps(schemas)


@pytest.mark.parametrize(("path", "option"), [("/fit-batch", "seed"), ("/split-batch", "method")])
def test_a_table_as_the_body_is_described_but_adds_no_argument_to_generated_methods(path, option):
    operation = COMMITTED["paths"][path]["post"]
    assert all(f"`{word}`" in operation["description"] for word in ("text/csv", "table", option))
    assert "parameters" not in operation
    assert list(operation["requestBody"]["content"]) == ["application/json"]


def test_schemathesis_finds_no_fault(tmp_path):
    with running_server(max_replicates=300) as server:
        command = [sys.executable, "-c", "from schemathesis.cli import schemathesis as s; s()"]
        options = ["--seed=1", "--max-examples=25", "--phases=examples,fuzzing", "--no-color"]
        options += [f"--checks={CHECKS}", "--suppress-health-check=all", "--request-timeout=120"]
        result = subprocess.run(
            [*command, "run", f"{server.url}/openapi.json", *options],
            cwd=tmp_path,
            capture_output=True,
            text=True,
        )
        assert result.returncode == 0, result.stdout[-6000:] + result.stderr
        assert server.log.read_text().count('"POST"') > 200
