"""Clients generated from the OpenAPI document, run against a live server."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.samples import by_name, groups

GENERATORS = Path("build/generators/bin").absolute()
R_PACKAGES = "for (p in c('jsonlite', 'R6', 'httr', 'base64enc', 'stringr')) loadNamespace(p)"
# A command that succeeds where the language's tools are installed.
PROBES = {
    "python": "true",
    "typescript": "npm --version",
    "r": f'java -version && Rscript -e "{R_PACKAGES}"',
    "java": 'javac -version && ls "${ANNOTATIONS_JAR:-/usr/share/java/jakarta-annotation-api.jar}"',
}


@pytest.mark.parametrize("language", PROBES)
def test_a_generated_client_gets_the_services_own_numbers(language, request, client, tmp_path):
    if not shutil.which("openapi-generator-cli", path=GENERATORS):
        pytest.skip("Run `make generators` first")
    if subprocess.run(PROBES[language], shell=True, capture_output=True).returncode:
        pytest.skip(f"The tools for {language} are not installed")
    result = subprocess.run(
        ["examples/clients/run.sh", language, request.getfixturevalue("live_server").url, tmp_path],
        env=os.environ | {"PATH": f"{GENERATORS}{os.pathsep}{os.environ['PATH']}"},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stderr[-4000:]
    printed = dict(line.strip().split(": ") for line in result.stdout.splitlines())

    schedule = {"rows": groups([0.021, 0.067, 0.104, 0.096, 0.047, 0.011, 0.0007])}
    fit = client.post("/fit", json={"schedule": schedule, "model": "hadwiger"}).json()
    parameters = [{"name": p["name"], "value": p["value"]} for p in fit["parameters"]]
    curve = {"model": "hadwiger", "parameters": parameters, "rows": [{"age": 30}]}
    (at_30,) = client.post("/evaluate", json=curve).json()["rows"]
    verdict = client.post("/compare", json={"schedule": schedule}).json()
    assert float(printed["tfr"]) == pytest.approx(by_name(fit["indicators"])["tfr"], rel=1e-12)
    assert float(printed["rate at 30"]) == pytest.approx(at_30["rate"], rel=1e-12)
    assert printed["recommended"] == verdict["recommended"]
    assert printed["default"] == "empirical_prior"
    assert printed["best formula"] == verdict["best_parametric"]
    assert float(printed["births"]) == pytest.approx(100_000 * 0.3467, rel=1e-12)
    assert printed["keys"] == "North North"
    assert printed["error"] == "422 /schedule/rows/2/rate"
