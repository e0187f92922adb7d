"""Running R, with the package of clients/r."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "clients" / "r"


def run(*command, code=None, cwd=None, **variables):
    """What it printed. Without R the test is skipped, except in CI."""
    if not shutil.which("Rscript") and not os.environ.get("FERTIFIT_NEEDS_PROGRAMS"):
        pytest.skip("R is not installed")
    settings = os.environ | {"LC_ALL": "C.UTF-8"} | {n: str(v) for n, v in variables.items()}
    done = subprocess.run(
        command, input=code, cwd=cwd, env=settings, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def installed(library):
    run("R", "CMD", "INSTALL", "--no-byte-compile", "--no-test-load", "-l", library, PACKAGE)
    return library
