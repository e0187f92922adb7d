"""Runs every `bash`, `python` and `r` block of the README and the docs against a live server.

A page's blocks run in order, in a copy of the project. Its Python blocks share their names;
each of the others is a program of its own.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from fertifit.operations import OPERATIONS
from scripts.make_r_package import RENAMED

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"^( *)```(bash|python|r)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FIRST_RELEASE, LATEST_RELEASE = "ffb0891", "b9e7f46"
OPTIONAL_TOOLS = ("bash", "curl", "jq", "Rscript")
RUNNER = """
import json, subprocess, sys, textwrap
names = {"__name__": "__main__"}
for line, language, code in json.load(sys.stdin):
    print(f"--- the block at line {line}", file=sys.stderr, flush=True)
    if language == "python":
        exec(compile("\\n" * line + textwrap.dedent(code), "the page", "exec"), names)
    elif language == "r":
        subprocess.run(["Rscript", "-"], input=textwrap.dedent(code).encode(), check=True)
    else:
        subprocess.run(["bash", "-euo", "pipefail", "-c", textwrap.dedent(code)], check=True)
"""


def blocks_of(text):
    return [(text.count("\n", 0, m.start()) + 1, m[2], m[3]) for m in BLOCK.finditer(text)]


def faults_of(text, server, folder, r_library=""):
    """curl succeeds on an error too, so an error that the page does not show is a fault."""
    blocks = blocks_of(re.sub(r"http://(127\.0\.0\.1|localhost):8000", server.url, text))
    shell = " ".join(f"bash {code}" for _, language, code in blocks if language == "bash")
    shell += " Rscript " * any(language == "r" for _, language, _ in blocks)
    for tool in OPTIONAL_TOOLS:
        if re.search(rf"\b{tool} ", shell) and not shutil.which(tool):
            pytest.skip(f"{tool} is not installed")
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "build", "__pycache__"))
    logged = len(server.log.read_text())
    result = subprocess.run(
        [sys.executable, "-c", RUNNER],
        input=json.dumps(blocks),
        cwd=folder,
        env=os.environ
        | {
            "FERTIFIT_URL": server.url,
            "R_LIBS": str(r_library),
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        },
        capture_output=True,
        text=True,
        timeout=600,
    )
    faults = [result.stderr[-3000:]] if result.returncode else []
    errors = re.findall(r'"status": ([45]\d\d)', server.log.read_text()[logged:])
    shown = re.findall(r'"status": ?([45]\d\d)', text)
    hidden = {status for status in errors if errors.count(status) > shown.count(status)}
    return faults + [f"A request got {status}, which the page does not show." for status in hidden]


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if blocks_of(page.read_text(encoding="utf-8"))],
    ids=lambda page: page.relative_to(ROOT).as_posix(),
)
def test_the_examples_of_a_page_run(page, live_server, tmp_path, request):
    text = page.read_text(encoding="utf-8")
    library = request.getfixturevalue("r_library") if "library(fertifit)" in text else ""
    faults = faults_of(text, live_server, tmp_path / "project", library)
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize(
    "guide", [p for p in PAGES if p.parent.name == "guides"], ids=lambda guide: guide.stem
)
def test_a_guide_does_its_job_from_r_in_one_call(guide):
    (code,) = (code for _, kind, code in blocks_of(guide.read_text("utf-8")) if kind == "r")
    called = re.findall(r"([\w.]+) ?\(", code)
    operations = {"read_table", *(RENAMED.get(name, name) for name in OPERATIONS)}
    assert sum(name in operations for name in called) == 1
    assert not re.search(r"apply|\b(for|while|Map|fertifit_\w+)\b", code)


def in_history(*arguments):
    command = ["git", "-C", ROOT, *arguments]
    shown = shutil.which("git") and subprocess.run(command, capture_output=True, encoding="utf-8")
    if not shown or shown.returncode:
        pytest.skip("The project's history is not here")
    return shown.stdout


def test_the_r_examples_of_the_latest_release_run_after_the_one_line_upgrade(
    live_server, tmp_path, r_library
):
    pages = in_history("grep", "-l", "```r", LATEST_RELEASE, "docs").split()
    blocks = [code for _, kind, code in blocks_of(in_history("show", *pages)) if kind == "r"]
    code = "".join(blocks).replace('source("examples/fertifit.R")', "library(fertifit)")
    assert all(f"fertifit_{name}(" in code for name in ("table", "read", "call"))
    faults = faults_of(f"```r\n{code}```", live_server, tmp_path / "project", r_library)
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_of_the_first_release_still_run(page, live_server, tmp_path):
    text = in_history("show", f"{FIRST_RELEASE}:{page}")
    assert blocks_of(text)
    faults = faults_of(text, live_server, tmp_path / "project")
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize(
    "text",
    [
        "```python\n1 / 0\n```",
        "```r\nstop('broken')\nprint(1)\n```",
        "```bash\nfalse | cat\ntrue\n```",
        "```bash\ncurl -s http://127.0.0.1:8000/none; sleep 1\n```",
    ],
)
def test_a_broken_example_is_noticed(text, live_server, tmp_path):
    assert len(faults_of(text, live_server, tmp_path / "project")) == 1
