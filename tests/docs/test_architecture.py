"""The operation that the architecture page adds works on every way in, with no other change."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PROGRAM = """
import fertifit
from click.testing import CliRunner
from fastapi.testclient import TestClient
from fertifit.api.app import create_app
from fertifit.cli import main

table = b"area,age,rate\\nA,15-24,0.02\\nA,25-44,0.09\\nB,15-24,0.1\\nB,25-44,0.05\\n"
print(fertifit.early_share(table, before=20).model_dump_json())
print(TestClient(create_app()).post("/early-share?before=20&format=json", content=table).text)
line = "early-share --before 20 --before 25 -f csv"
print(CliRunner().invoke(main, line, input=table).stdout, end="")
"""


def test_the_example_of_a_new_operation_works(tmp_path):
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    for package in ("service/fertifit", "schemas/fertifit_schemas"):
        shutil.copytree(ROOT / package, tmp_path / package)
    for path, code in re.findall(r"\*\* in `(\S+\.py)`.*?```py\n(.*?)```", page, re.DOTALL):
        (tmp_path / path).write_text(code, encoding="utf-8")
    (line,) = re.findall(r'^"early_share": .*', page, re.MULTILINE)
    listed = tmp_path / "service/fertifit/operations/__init__.py"
    listed.write_text(listed.read_text().replace("OPERATIONS = {", f"OPERATIONS = {{{line}"))
    paths = os.pathsep.join(str(tmp_path / folder) for folder in ("service", "schemas"))
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM],
        env=os.environ | {"PYTHONPATH": paths},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    lines = done.stdout.splitlines()
    answers, rows = lines[:2], csv.DictReader(lines[2:])
    for answer in answers:
        shares = [each["shares"][0]["share"] for each in json.loads(answer)["results"]]
        assert shares == pytest.approx([0.1 / 2, 0.5 / 2])
    assert [(row["area"], row["before"], round(float(row["share"]), 9)) for row in rows] == [
        ("A", "20", 0.05),
        ("A", "25", 0.1),
        ("B", "20", 0.25),
        ("B", "25", 0.5),
    ]
