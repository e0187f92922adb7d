"""A user's program on the simulated examples. It passes `mypy --strict`."""

from pathlib import Path

import numpy as np

import fertifit

EXAMPLES = Path(__file__).parent


def peak_age(fit: fertifit.Fit) -> int:
    ages = np.arange(15, 50)
    return int(ages[fit.predict(ages).argmax()])


def totals(table: Path) -> dict[str, float]:
    batch = fertifit.fit_batch(table, model="gamma", bootstrap=0)
    return {item.label or "": item.fit.tfr for item in batch.results if item.fit}


def main() -> None:
    rates = [0.012, 0.048, 0.101, 0.118, 0.061, 0.013, 0.001]
    fit = fertifit.fit(ages=range(15, 50, 5), rates=rates, width=5, model="hadwiger")
    held = fertifit.fit(
        EXAMPLES / "history.csv",
        select="year=2020",
        model="hadwiger",
        parameters={"c": {"fixed": fit.params["c"]}},
    )
    curve = fertifit.evaluate(model="hadwiger", parameters=held.parameters, ages=[20, 25])
    with open(EXAMPLES / "women.csv", "rb") as women:
        projection = fertifit.project_births(women, history=EXAMPLES / "history.csv", backtest=3)
    print(fit.summary(), peak_age(fit), round(curve.predict(30), 3), sep="\n")
    print(totals(EXAMPLES / "regions.csv"), round(projection.births[2030]), sep="\n")
    print(fit.to_csv(table="parameters").splitlines()[0], len(fit.plot().axes))


if __name__ == "__main__":
    main()
