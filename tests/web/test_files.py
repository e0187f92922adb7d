import re

import pytest

import fertifit
from fertifit.web import FILES, STATIC
from fertifit_schemas.read_table import ReadOptions


def test_every_file_is_served_under_the_content_policy(client):
    assert {file for file in STATIC.rglob("*") if file.is_file()} == set(FILES.values())
    for name, file in FILES.items():
        answer = client.get(f"/static/{name}")
        assert answer.content == file.read_bytes()
        assert "default-src 'self'" in answer.headers["content-security-policy"]
    assert client.get("/static/main.js").headers["content-type"].startswith("text/javascript")


@pytest.mark.parametrize("name", ["nothing.js", "views", "%2e%2e/__init__.py"])
def test_nothing_else_is_served(client, name):
    assert client.get(f"/static/{name}").status_code == 404


def test_every_override_of_the_reader_has_a_field():
    script = FILES["reading.js"].read_text(encoding="utf-8")
    named = set(re.findall(r'(?:own|ofWomen|among)\("(\w+)"', script))
    roles = re.search(r"ROLES = `(.*?)`", script, re.DOTALL)[1].split()
    # The page sets `as_population` itself, for the file of women.
    overrides = set(ReadOptions.model_fields) - {"as_population"}
    assert overrides <= named | {f"{role}_column" for role in roles}


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("early_hump", 1),
        ("five_year", 1),
        ("series", 30),
        ("regions", 6),
        ("women", 21),
        ("areas", 40),
        ("area_women", 4),
    ],
)
def test_each_example_is_labelled_simulated_and_is_read(name, count):
    file = FILES[f"examples/{name}.csv"]
    assert file.read_text().startswith("Simulated")
    assert len(fertifit.read_table(file).schedules) == count
