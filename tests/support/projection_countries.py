"""Which countries tune the projection constants, and which score them.

Countries alternate in alphabetical order. The parts of Germany and of the United Kingdom go with
their wholes, and a country in both databases is on the same side in both. Other
databases only score: the constants that ship come from these two alone.
"""

import csv

from tests.support.data import between, data_folder, tidy
from tests.support.reader import read_table

TUNED = ("BGR", "CZE", "DNK", "FRATNP", "ISL", "JPN", "NOR", "SWE", "USA")
EUROSTAT_ONLY = ("BE", "EL", "IE", "LI", "LT", "MT", "PL")
TUNED_UN_NAMES = {
    "Bulgaria",
    "Czechia",
    "Denmark",
    "France",
    "Iceland",
    "Japan",
    "Norway",
    "Sweden",
}
SCORED_UN_NAMES = {
    "Canada",
    "China, Taiwan Province of China",
    "Italy",
    "Russian Federation",
    "Spain",
    "United Kingdom",
}


def by_population(name: str) -> dict[str, dict[int, list[dict]]]:
    series: dict[str, dict[int, list[dict]]] = {}
    for (population, time), rows in sorted(tidy(name).items()):
        series.setdefault(population, {})[time] = rows
    return series


def national(tuned: bool, name: str = "national_rates") -> dict[str, dict[int, list[dict]]]:
    """Human Fertility Database series, by single ages and years."""
    return {code: s for code, s in by_population(name).items() if (code in TUNED) == tuned}


def world(tuned: bool, name: str = "world_annual") -> dict[str, dict[int, list[dict]]]:
    """United Nations series by five-year groups: of every year, or as `world_five_year`."""
    countries = list(by_population("world_five_year"))
    tuning = (set(countries[::2]) | TUNED_UN_NAMES) - SCORED_UN_NAMES
    return {c: s for c, s in by_population(name).items() if (c in tuning) == tuned}


def other_single_ages() -> dict[str, dict[int, list[dict]]]:
    """The countries of Eurostat and the Human Fertility Collection that `national` lacks."""
    series = by_population("hfc_single_ages")
    table = read_table((data_folder() / "published" / "eurostat_demo_frate.tsv").read_bytes())
    for schedule in table.schedules:
        code = schedule.label.split(",")[0]
        rows = [{"age": r.age, "width": 1, "rate": r.rate} for r in schedule.rows if r.width == 1]
        if code in EUROSTAT_ONLY and len(rows := between(rows)) == 35:
            series.setdefault(code, {})[schedule.year] = rows
    return series


def other_five_years() -> dict[str, dict[int, list[dict]]]:
    """The countries that only the UN's 2017 revision has, at the middle of five-year periods."""
    known = {
        *by_population("world_five_year"),
        "Germany",
        "Netherlands",
        "United States of America",
    }
    series: dict[str, dict[int, list[dict]]] = {}
    with open(data_folder() / "published" / "un_wpp2017_asfr.csv", encoding="utf-8") as file:
        for index, _, name, _, code, period, *rates in csv.reader(file):
            # Codes from 900 are regions.
            if index.isdigit() and int(code) < 900 and name not in known:
                series.setdefault(name, {})[int(period[:4]) + 2] = [
                    {"age": 15 + 5 * place, "width": 5, "rate": float(rate) / 1000}
                    for place, rate in enumerate(rates)
                ]
    return series
