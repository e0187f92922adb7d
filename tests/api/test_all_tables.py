"""`format=tables`: every table of a result in one answer."""

import csv
import io
import json
from pathlib import Path

import pytest

from fertifit.api.media_types import CSV, TABLES
from fertifit.operations import OPERATIONS, operation_named, route_of

EXAMPLES = Path(__file__).parents[2] / "examples"
READ_AS = {"number": float, "integer": int, "text": str, "boolean": "TRUE".__eq__, None: str}


@pytest.mark.parametrize("name", OPERATIONS)
def test_each_table_is_the_one_that_csv_gives(client, name):
    def post(accept):
        example = operation_named(name).example
        return client.post(route_of(name), json=example, headers={"Accept": accept})

    answer = post(TABLES).json()
    assert answer["about"]["operation"] == name
    assert answer["tables"][-1]["name"] == "warnings"
    for table in answer["tables"][:2]:
        rows = list(csv.DictReader(io.StringIO(post(f"{CSV}; table={table['name']}").text)))
        for column in table["columns"]:
            cells = (row[column["name"]] for row in rows)
            expected = [READ_AS[column["type"]](cell) if cell else None for cell in cells]
            assert [None if value == "" else value for value in column["values"]] == expected


def test_keys_lead_as_they_were_written_and_warnings_say_whom_they_concern(client):
    table = (EXAMPLES / "areas.csv").read_text().replace("Coast", "=Coast")
    answer = client.post("/project-regions?format=tables&last_year=2026", files={"history": table})
    assert answer.headers["content-type"] == TABLES
    first = answer.json()["tables"][0]["columns"][0]
    assert (first["name"], first["key"], first["values"][2]) == ("region", "region", "=Coast")
    said = {each["code"]: each for each in answer.json()["notices"]}
    assert said["record_to_check"]["concerns"] == "=Coast"


def test_two_columns_of_one_name_in_json_are_both_read(client):
    rows = [[age, 0.05, 0.1] for age in range(15, 50)]
    names = ["age", "rate", "rate"]
    as_json = json.dumps({"columns": names, "data": rows})
    as_csv = "\n".join(",".join(map(str, row)) for row in [names, *rows])
    from_json, from_csv = (client.post("/read-table", content=t).json() for t in (as_json, as_csv))
    assert from_json.get("detail") == from_csv.get("detail")
    assert from_json.get("schedules") == from_csv.get("schedules")
