"""A small cohort-component projection that asks fertifit for its births.

    python examples/cohort_component.py http://127.0.0.1:8000

The population, its mortality and its fertility are simulated. Each year the women are aged and
thinned by survival, the service turns the two 1 January stocks into births, and the girls among
those become the next stock's youngest age. It needs the standard library only.
"""

import argparse
import json
import math
import urllib.error
import urllib.request

FIRST_YEAR, LAST_YEAR, OLDEST = 2025, 2050, 100
BASE_RATES = (0.012, 0.048, 0.101, 0.118, 0.061, 0.013, 0.001)
FERTILITY = {
    "base": {
        "year": FIRST_YEAR - 1,
        "rows": [{"age": 15 + 5 * i, "width": 5, "rate": r} for i, r in enumerate(BASE_RATES)],
    },
    "model": "peristera_kostaki_1",
    "bootstrap": {"replicates": 0},
    "assumptions": [{"year": 2040, "tfr": 1.6, "mean_age": 31.5}],
}
NEWBORN_SURVIVAL = 0.997


def survival(age):
    """The chance that a woman of this age on 1 January is alive a year later."""
    return math.exp(-0.0002 - 0.00001 * math.exp(0.105 * age))


def project_year(server, year, opening, closing):
    request = FERTILITY | {
        "population_date": "january_1",
        "population": [
            {"year": date, "age": age, "women": women}
            for date, stock in ((year, opening), (year + 1, closing))
            for age, women in enumerate(stock)
        ],
    }
    call = urllib.request.Request(
        f"{server.rstrip('/')}/project-births",
        json.dumps(request).encode(),
        {"Content-Type": "application/json"},
    )
    try:
        with urllib.request.urlopen(call, timeout=60) as response:
            return json.load(response)["years"][0]
    except urllib.error.HTTPError as error:
        raise SystemExit(f"The service refused {year}: {error.read().decode()}") from None
    except urllib.error.URLError as error:
        raise SystemExit(
            f"No service at {server} ({error.reason}). Run `fertifit serve`."
        ) from None


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("server", nargs="?", default="http://127.0.0.1:8000")
    server = parser.parse_args().server

    women, alive = [], 1.0
    for age in range(OLDEST + 1):
        women.append(alive * 6000 * (1 + 0.2 * math.exp(-(((age - 40) / 15) ** 2))))
        alive *= survival(age)

    print("year      women   births    tfr  mean age")
    for year in range(FIRST_YEAR, LAST_YEAR + 1):
        survivors = [count * survival(age) for age, count in enumerate(women)]
        closing = [0.0, *survivors[:-2], survivors[-2] + survivors[-1]]
        result = project_year(server, year, women, closing)
        closing[0] = result["girls"] * NEWBORN_SURVIVAL
        if year % 5 == 0:
            figures = f"{result['births']:8.0f} {result['tfr']:6.2f} {result['mean_age']:9.1f}"
            print(f"{year} {sum(women):10.0f} {figures}")
        women = closing


if __name__ == "__main__":
    main()
