"""Write docs/reference/notices.md from the catalogue of notices.

python -m scripts.make_notices
"""

from pathlib import Path

from fertifit.core.notices import Code

PAGE = Path(__file__).parent.parent / "docs" / "reference" / "notices.md"
INTRODUCTION = """\
# Warnings and notes

Look up here the code of any warning or note. Every result has a list of them, `warnings`. Each item
has a `code`, a `message` with the details of your case, and a `severity`.

- A `warning` means that the figures may mislead. Its message says what to do.
- A `note` says how the work was done, and asks nothing of you.

A comparison of curves never recommends a fit with a warning that is marked *disqualifies*. Codes
keep their names, so programs can test for them; later versions may add new ones.
[The glossary](../methods/glossary.md) explains the terms. `python -m scripts.make_notices` writes
this page from the code.

| Code | Severity | Meaning |
|---|---|---|
"""


def _row(code: Code) -> str:
    entry = code.entry
    severity = f"{entry.severity}, disqualifies" if entry.objection else entry.severity
    routine = f" It is only a note when {entry.routine_when}." if entry.routine_when else ""
    return f"| `{code.text}` | {severity} | {entry.meaning}{routine} |\n"


def page() -> str:
    return INTRODUCTION + "".join(map(_row, sorted(Code, key=lambda code: code.text)))


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
