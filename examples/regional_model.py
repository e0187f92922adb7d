"""A small cohort-component model of women by region, which takes its rates from fertifit.

    fertifit project-regions --history examples/nationalities.csv \
        --assumptions examples/targets.csv --last-year 2049 --rate-width 1 \
        --table rates --output rates.csv
    python examples/regional_model.py rates.csv examples/nationality_stocks.csv > projected.csv

It writes the women and their births by variant, region, nationality, year and age. fertifit takes
that table back as `population`. The stock is of the middle of its year. Deaths and migration are
simulated, and a girl has her mother's nationality. It needs the standard library only.
"""

import csv
import math
import sys
from collections import defaultdict

KEYS = ("region", "nationality")
GIRLS_PER_BIRTH = 1 / 2.05


def change(age, nationality):
    """The women a year later for each one of this age: survival, and some immigration."""
    arrivals = 0.06 * math.exp(-(((age - 24) / 6) ** 2)) if nationality == "foreign" else 0
    return math.exp(-0.0002 - 0.00001 * math.exp(0.105 * age)) + arrivals


def rows_of(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def main(rates_file, stock_file):
    # By variant and population, then by year, then by age.
    rates = defaultdict(lambda: defaultdict(dict))
    for row in rows_of(rates_file):
        whose = row["scenario"], *(row[key] for key in KEYS)
        rates[whose][int(row["year"])][int(row["age"])] = float(row["rate"])
    stocks = defaultdict(dict)
    for row in rows_of(stock_file):
        stocks[tuple(row[key] for key in KEYS)][int(row["age"])] = float(row["women"])

    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["scenario", *KEYS, "year", "age", "women", "births"])
    for (scenario, region, nationality), by_year in rates.items():
        women = stocks[region, nationality]
        for year, by_age in by_year.items():
            births = {age: count * by_age.get(age, 0) for age, count in women.items()}
            table.writerows(
                [scenario, region, nationality, year, age, women[age], births[age]] for age in women
            )
            older = {age: women[age - 1] * change(age - 1, nationality) for age in women if age}
            women = {0: GIRLS_PER_BIRTH * sum(births.values())} | older


if __name__ == "__main__":
    main(*sys.argv[1:])
