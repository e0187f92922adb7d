import json
import shutil

import pytest
from click.testing import CliRunner

from fertifit.cli import main
from tests.samples import EXAMPLES


@pytest.fixture(autouse=True)
def among_the_examples(tmp_path, monkeypatch):
    for file in (*EXAMPLES.glob("*.csv"), *EXAMPLES.glob("*.json")):
        shutil.copy(file, tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")


@pytest.fixture
def run():
    """Runs a command line. An exception that the command does not handle fails the test."""

    def invoke(line, stdin=None, status=0):
        result = CliRunner().invoke(main, line, input=stdin, catch_exceptions=False)
        assert result.exit_code == status, result.output
        result.said = " ".join(result.stderr.split())
        return result

    return invoke


@pytest.fixture
def answer(run):
    return lambda line, stdin=None: json.loads(run(f"{line} --format json", stdin).stdout)
