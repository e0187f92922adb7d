"""Every code of the catalogue reaches a caller, with its severity, and is in the manual."""

from importlib import import_module
from pathlib import Path

import pytest

from fertifit.core.notices import Code
from scripts import make_notices

AREAS = [
    import_module(f"tests.notices.{file.stem}")
    for file in sorted(Path(__file__).parent.glob("*.py"))
    if not file.stem.startswith(("test_", "_"))
]
CASES = {code: call for area in AREAS for code, call in area.CASES.items()}


@pytest.mark.parametrize("code", Code, ids=lambda code: code.text)
def test_a_call_provokes_the_code(code):
    assert code in CASES, "Add a call that provokes it to a file in tests/notices."
    raised = [notice for notice in CASES[code]() if notice.code == code.text]
    assert raised
    allowed = {code.entry.severity, *(["note"] if code.entry.routine_when else [])}
    for notice in raised:
        assert notice.severity in allowed
        assert notice.message.endswith(".")


def test_the_manual_lists_the_catalogue():
    page = make_notices.PAGE.read_text(encoding="utf-8")
    assert page == make_notices.page(), "Run `python -m scripts.make_notices`."
    assert all(f"`{code.text}`" in page for code in Code)
