"""The example notebook runs, and the typed example passes a strict checker."""

import subprocess
import sys

import nbformat
import pytest
from nbclient import NotebookClient

from tests.samples import EXAMPLES


# The notebook's own warnings are checked below. These are those of Jupyter's machinery.
@pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::ResourceWarning")
def test_the_notebook_shows_tables_and_each_chart_once():
    notebook = nbformat.read(EXAMPLES / "frames.ipynb", as_version=4)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": EXAMPLES}}).execute()
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        shown = [kind for output in cell.outputs for kind in output.get("data", ())]
        assert shown.count("image/png") == (".plot(" in cell.source), cell.source
        assert [output for output in cell.outputs if output.get("name") == "stderr"] == []
        if cell.source.endswith(("\nfits", "\ncurve")):
            assert "<table" in cell.outputs[0].data["text/html"]


def test_the_typed_program_runs():
    subprocess.run([sys.executable, EXAMPLES / "typed_program.py"], check=True, capture_output=True)


def test_a_strict_checker_passes_the_typed_program_and_finds_a_slip(tmp_path):
    pytest.importorskip("mypy")
    program = (EXAMPLES / "typed_program.py").read_text()
    (tmp_path / "right.py").write_text(program)
    slips = program.replace("bootstrap=0", "bootstrp=0").replace("item.fit.tfr", "item.fit.params")
    (tmp_path / "wrong.py").write_text(slips)
    command = [sys.executable, "-m", "mypy", "--strict", "right.py", "wrong.py"]
    lines = subprocess.run(
        command, cwd=tmp_path, capture_output=True, text=True
    ).stdout.splitlines()
    assert [line.partition(":")[0] for line in lines if ": error:" in line] == ["wrong.py"] * 2, (
        lines
    )
