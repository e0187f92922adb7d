"""Backtest of /project-births on countries left out of the tuning: python -m benchmarks.projections

Every forecast goes through the operation, from rates alone. Births are those of the real women of
the year forecast, or else of the nearest year that has any; for the UN series, of equal cohorts.
"""

import argparse

from tests.support.projection_countries import national, world
from tests.support.projections import figures, pooled, trials

COLUMNS = ("pattern", "frozen", "ratio", "births %", "frozen %", "ratio", "covered", "width %")


def show(label, results):
    values = figures(results)
    print(f"{label:34}{len(results):6}" + "".join(f"{v:10.3f}" for v in values), flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", action="store_true", help="other horizons, curves and UN data")
    full = parser.parse_args().full
    scored = national(tuned=False)
    print(f"{'':34}{'cases':>6}" + "".join(f"{column:>10}" for column in COLUMNS))
    ten_years = trials(scored, 10)
    for name, results in ten_years.items():
        show(name, results)
    show("All, 10 years", pooled(ten_years))
    if full:
        for horizon in (1, 5, 20):
            show(f"All, {horizon} years", pooled(trials(scored, horizon)))
        for model in ("hadwiger", "hadwiger_mixture"):
            show(f"Trend of {model}, 10 years", pooled(trials(scored, 10, model, step=5)))
        show("UN five-year groups, 10 years", pooled(trials(world(tuned=False), 10)))
    _, _, pattern, _, _, births, covered, _ = figures(pooled(ten_years))
    if not (pattern <= 0.65 and births <= 1 and 0.88 <= covered <= 0.98):
        raise SystemExit("Missed: a pattern ratio to 0.65, a births ratio to 1, coverage 88-98%.")


if __name__ == "__main__":
    main()
