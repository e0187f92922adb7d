"""Made-up schedules that many tests share."""

import json
from pathlib import Path

EXAMPLES = Path(__file__).parents[1] / "examples"
BASE_RATES = (0.012, 0.048, 0.101, 0.118, 0.061, 0.013, 0.001)


def groups(rates=BASE_RATES, first=15, width=5):
    return [{"age": first + width * i, "width": width, "rate": r} for i, r in enumerate(rates)]


def base(**fields):
    """Seven five-year groups with a total fertility of 1.77."""
    return {"rows": groups(), **fields}


def example_request(name):
    return json.loads((EXAMPLES / f"{name}.json").read_text(encoding="utf-8"))


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def by_name(estimates, field="value"):
    return {estimate["name"]: estimate[field] for estimate in estimates}
