"""How often a default fit through a running server reaches the best optimum known.

python -m benchmarks.optimum [fresh schedules from each file]

A fit has reached it if its sum of squares is within 0.1% of the best, or below it. The schedules of
best_known_fits.jsonl helped to design the starts. The fresh ones did not: scipy gets 8 random
starts on each, or 40 for a curve of five parameters or more.
"""

import random
import sys
import warnings
from collections import defaultdict
from collections.abc import Iterator

import httpx
import numpy as np

from tests.support.data import best_known_fits, between, tidy
from tests.support.optimum import Rows, random_starts, scipy_search
from tests.support.plain_curves import PLAIN
from tests.support.server import running_server

WITHIN = 1.001
FILES = (
    "national_rates",
    "germany_birth_order",
    "sweden_counties",
    "world_five_year",
    "us_counties",
)


def listed_fits() -> Iterator[tuple[str, Rows, str, float]]:
    for line in best_known_fits():
        for model, best in line["best"].items():
            yield line["label"], line["rows"], model, best["sse"]


def fresh_fits(from_each_file: int) -> Iterator[tuple[str, Rows, str, float]]:
    for name in FILES:
        schedules = tidy(name)
        for seed, key in enumerate(random.Random(2).sample(sorted(schedules), from_each_file)):
            rows = [
                {
                    "age": r["age"],
                    "width": r["width"],
                    "rate": r["rate"] if "rate" in r else r["births"] / r["exposure"],
                }
                for r in between(schedules[key])
            ]
            for model, plain in PLAIN.items():
                if len(plain.table) < min(len(rows), 6 if len(rows) < 10 else 8):
                    yield (
                        str(key),
                        rows,
                        model,
                        scipy_search(model, rows, random_starts(model, rows, seed)),
                    )


def score(client: httpx.Client, title: str, fits: Iterator[tuple[str, Rows, str, float]]) -> None:
    tallies, misses = defaultdict(list), []
    for label, rows, model, best in fits:
        response = client.post("/fit", json={"schedule": {"rows": rows}, "model": model})
        assert response.status_code == 200, (label, model, response.text)
        assert "NaN" not in response.text, (label, model)
        result = response.json()
        ratio = result["diagnostics"]["sse"] / best
        single = scipy_search(model, rows, PLAIN[model].central_start[None]) / best
        tallies[model].append(
            (ratio <= WITHIN, ratio < 1 / WITHIN, result["converged"], single <= WITHIN)
        )
        if ratio > WITHIN:
            misses.append(f"  missed {label}, {model}, by {ratio - 1:.1%}")
    tallies["all"] = [tally for model in PLAIN for tally in tallies[model]]
    print(f"\n{title:30}  fits  reached  beaten  converged  scipy, one start")
    for model, tally in tallies.items():
        reached, beaten, converged, single = np.sum(tally, axis=0)
        print(f"{model:30}{len(tally):6}{reached:9}{beaten:8}{converged:11}{single:18}")
    print("\n".join(misses), flush=True)


def main(from_each_file: int = 10) -> None:
    warnings.simplefilter("ignore")
    with (
        running_server() as server,
        httpx.Client(base_url=server.url, timeout=120, trust_env=False) as client,
    ):
        score(client, "Best known fits", listed_fits())
        score(client, "Fresh, by a slow scipy search", fresh_fits(from_each_file))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
