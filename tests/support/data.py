"""Real schedules for benchmarks and tests, from the folder that FERTIFIT_DATA names.

The folder holds tidy/, published/ and best_known_fits.jsonl.

Each file of tidy/ is UTF-8 CSV, with a row for each age. Its columns are `population`, `year`,
`age` (the first of the group), `width`, and those in brackets below. Rates are per woman. Write the
open ages `12-` and `55+` as 12 and 55, and leave out rows without a figure.

national_rates.csv (rate)
    The Human Fertility Database's asfrRR, with its country codes.
national_births_exposure.csv (births, exposure)
    Its birthsRR and exposRR.
national_cohort_rates.csv (rate, complete_15_49)
    Its asfrVH, with `cohort` for `year`. `complete_15_49` is 1 if those ages are all there.
germany_birth_order.csv (order, rate, births, exposure)
    Its files by birth order for DEUTE, DEUTW and DEUTNP. The orders are `1` to `4`, and `5+`.
hfc_single_ages.csv (rate)
    Eight more populations, from the Human Fertility Collection and Database, at ages 15 to 49.
paper_populations.csv (source, rate)
    The populations and years of docs/methods/published-results.md, by name. The source is `HFD`,
    `HFD_age_reached` or `Eurostat`.
world_annual.csv (rate)
    The UN's World Population Prospects 2024: five-year groups from 10 to 54, 1970 to 2023, by
    country name.
world_five_year.csv (rate)
    The same, for every fifth year from 1953.
census_parities.csv (rate, mean_parity)
    Malawi 2008 (Moultrie et al. 2013) and Bangladesh 1974 (United Nations 1983), by age at the
    census.
sweden_counties.csv (births, exposure)
    Statistics Sweden: counties, 1969 to 2015, by age reached from 15 to 48.
sweden_counties_women_dec31.csv (women)
    The same counties' women aged 12 to 55 on 31 December, without `width`.
korea_regions.csv (births, exposure)
    KOSIS: regions, 2011 to 2023, in five-year groups.
nz_regions.csv (births, exposure)
    Stats NZ: regions, 1997 to 2016, in five-year groups from 15 to 49.
greenland_municipalities.csv (births, exposure)
    Statistics Greenland: municipalities, 2011 to 2020, at ages 15 to 49.
us_counties.csv (births, exposure)
    CDC WONDER natality: counties, 2006 to 2010, from 15 to 44.
swiss_towns.csv (births, exposure)
    Switzerland's Federal Statistical Office: three towns, 2021 to 2023.

`python -m scripts.learn_prior` needs national_rates, national_cohort_rates, germany_birth_order and
world_five_year.

published/ holds offices' files as they were downloaded, under the names that
tests/tables/test_real_files.py uses. The benchmarks need only Eurostat's demo_frate, as
eurostat_demo_frate.tsv, and the UN's 2017 rates by age, as un_wpp2017_asfr.csv.

best_known_fits.jsonl has a schedule on each line, with the least sum of squares that a slow search
found for each curve: {"label", "rows", "best": {model: {"sse", "parameters"}}}.
tests/support/optimum.py has such a search.
"""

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
