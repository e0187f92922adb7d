"""Real schedules for benchmarks and tests, from the folder that FERTIFIT_DATA names."""

import csv
import json
import os
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import Any

KEY_COLUMNS = ("population", "year", "cohort", "order", "source")
VALUE_COLUMNS = ("rate", "births", "exposure", "women")


def data_folder() -> Path:
    if not os.environ.get("FERTIFIT_DATA"):
        raise SystemExit("Set FERTIFIT_DATA to the folder that holds tidy/ and published/.")
    return Path(os.environ["FERTIFIT_DATA"])


@cache
def tidy(name: str) -> dict[tuple[Any, ...], list[dict[str, Any]]]:
    """The rows of each schedule in tidy/<name>.csv, by key, such as ("SWE", 1996)."""
    schedules = defaultdict(list)
    with open(data_folder() / "tidy" / f"{name}.csv", encoding="utf-8", newline="") as file:
        for line in csv.DictReader(file):
            key = tuple(
                int(line[column]) if column in ("year", "cohort") else line[column]
                for column in KEY_COLUMNS
                if column in line
            )
            values = {column: float(line[column]) for column in VALUE_COLUMNS if column in line}
            row = {"age": int(line["age"]), "width": int(line.get("width", 1)), **values}
            schedules[key].append(row)
    return dict(schedules)


def between(rows: list[dict[str, Any]], first: int = 15, last: int = 49) -> list[dict[str, Any]]:
    return [row for row in rows if first <= row["age"] <= last]


def best_known_fits() -> list[dict[str, Any]]:
    lines = (data_folder() / "best_known_fits.jsonl").read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]
