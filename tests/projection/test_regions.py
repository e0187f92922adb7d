import io
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from click.testing import CliRunner

import fertifit
from fertifit.cli import main
from tests.calls import refusal
from tests.projection.helpers import bell, count, schedule, women
from tests.samples import EXAMPLES
from tests.smoothing.helpers import codes, country, true_rates

SIZES = (100, 1000, 20_000)
TRUTH = true_rates(3)
PAST = country(TRUTH, SIZES)
STOCKS, HISTORIES = EXAMPLES / "area_stocks.csv", EXAMPLES / "areas.csv"
WHOLES = {
    "extrapolated": {},
    "assumed": {"assumptions": [{"year": 2020, "tfr": 1.3, "mean_age": 32}]},
    "a range": {"assumptions": [{"year": 2020, "tfr": 1.3, "tfr_lower": 1.1, "tfr_upper": 1.5}]},
    "rates": {"rates": [schedule(bell(1.5, 31), 5, year=2020)]},
    "births": {"total_births": [{"year": 2012, "births": 30_000}]},
    "aged": {"last_year": 2060},
}


def regions(years=(2012, 2020), past=PAST, width=1):
    return [
        {
            "label": f"Region {n}",
            "history": past.schedules_of(n),
            "population": women(
                years, 0, 49, width, lambda age, n=n: SIZES[n] * count(age + n) / 2000
            ),
        }
        for n in range(3)
    ]


def births_of(projected):
    return np.array([[row.births for row in year.rows] for year in projected.years])


@pytest.mark.parametrize("whole", WHOLES.values(), ids=WHOLES)
@pytest.mark.parametrize("width", [1, 5])
def test_births_add_up_by_year_and_age_to_the_projection_of_the_whole(whole, width):
    given = regions(width=width)
    result = fertifit.project_regions(given, **whole)
    assert sum(map(births_of, result.regions)) == pytest.approx(births_of(result.total), rel=1e-11)
    summed = type(PAST)(PAST.births.sum(0)[None], PAST.women.sum(0)[None], PAST.years)
    population = pd.concat(pd.DataFrame(region["population"]) for region in given)
    rows = population.groupby(["year", "age", "width"], as_index=False).sum().to_dict("records")
    alone = fertifit.project_births(population=rows, history=summed.schedules, **whole)
    assert births_of(result.total) == pytest.approx(births_of(alone))
    for region in result.regions:
        last = region.years[-1]
        assert last.lower < last.births < last.upper
        assert last.tfr_lower < last.tfr < last.tfr_upper
        assert last.rates[3].lower < last.rates[3].rate < last.rates[3].upper


def test_a_region_keeps_its_own_level_and_timing_which_fade_slowly():
    result = fertifit.project_regions(regions((2012, 2061)))
    middle, large = (np.array([(y.tfr, y.mean_age) for y in r.years]) for r in result.regions[1:])
    first, last = np.log(middle[:, 0] / large[:, 0])
    assert first == pytest.approx(np.log(1.6 / 1.7), abs=0.02)
    assert last / first == pytest.approx(0.6, abs=0.15)
    assert middle[0, 1] - large[0, 1] == pytest.approx(-0.5, abs=0.15)


def test_smaller_regions_and_later_years_are_less_sure():
    result = fertifit.project_regions(regions(), **WHOLES["rates"])
    widths = np.array([[year.upper / year.lower for year in each.years] for each in result.regions])
    assert (np.diff(widths, axis=0) < 0).all()
    assert (np.diff(widths[:2], axis=1) > 0).all()
    assert result.intervals.covers == "regional_error"


def test_a_faulty_last_year_does_not_set_a_regions_level():
    births = PAST.births.copy()
    births[1, -1] *= 0.5
    faulty, sound = (
        fertifit.project_regions(regions(past=past), **WHOLES["rates"])
        for past in (type(PAST)(births, PAST.women, PAST.years), PAST)
    )
    assert faulty.regions[1].years[-1].births == pytest.approx(
        sound.regions[1].years[-1].births, rel=0.02
    )
    assert codes(faulty.regions[1]) == {"record_to_check"}


@pytest.mark.parametrize(
    ("region", "age", "columns"),
    [
        ("Islands", "45-49", ["rate"]),
        ("Capital", "45-49", ["rate"]),
        ("Islands", "15-19", ["rate"]),
        (None, None, ["births", "women"]),
    ],
)
def test_regions_start_from_their_only_year_however_odd_its_age_pattern(region, age, columns):
    past = pd.read_csv(HISTORIES).query("year == 2024").copy()
    # So many that chance explains none of the unevenness.
    past[["births", "women"]] *= 30
    past.loc[(past.region == region) & (past.age == age), "births"] = 0
    past["rate"] = past.births / past.women
    result = fertifit.project_regions(
        pd.read_csv(STOCKS).assign(women=lambda table: 30 * table.women),
        history=past[["region", "year", "age", *columns]],
        last_year=2025,
    )
    first = result.to_frame("years").set_index("region")
    for name, own in past.groupby("region"):
        mean_age = np.average(np.arange(17.5, 50, 5), weights=own.rate)
        assert first.tfr[name] == pytest.approx(5 * own.rate.sum(), rel=0.01)
        assert first.mean_age[name] == pytest.approx(mean_age, abs=0.1)


def test_rates_alone_are_weighted_by_the_women():
    given = regions()
    for region, rates in zip(given, TRUTH, strict=True):
        region["history"] = [schedule(line, year=2000 + n) for n, line in enumerate(rates)]
    (*_, last) = fertifit.project_regions(given).observed
    assert last.tfr == pytest.approx(np.average(TRUTH[:, -1].sum(axis=1), weights=SIZES), rel=0.002)


def test_a_lone_region_is_the_whole():
    result = fertifit.project_regions(regions()[:1])
    assert births_of(result.regions[0]) == pytest.approx(births_of(result.total))
    assert result.regions[0].years[0].upper == pytest.approx(result.total.years[0].upper)


def changed(place, **fields):
    given = regions()
    given[place] |= fields
    return given


@pytest.mark.parametrize(
    ("given", "fields", "pointer"),
    [
        (changed(1, population=women([2012])), {}, "/regions/1/population"),
        (changed(1, population=regions()[1]["population"] * 2), {}, "/regions/1/population"),
        (changed(2, history=[schedule(bell())]), {}, "/regions/2/history/0/year"),
        (changed(2, history=[schedule(bell(), year=1990)]), {}, "/regions/2/history"),
        (
            [each | {"population": women(first=30)} for each in regions()],
            {},
            "/regions/0/population",
        ),
        (regions(), {"last_year": 2005}, "/last_year"),
    ],
)
def test_faults_are_pointed_at(given, fields, pointer):
    assert pointer in refusal(fertifit.project_regions, given, **fields).pointers


def test_two_tables_are_matched_by_their_keys_under_each_scenario():
    stocks = pd.read_csv(STOCKS).rename(columns={"region": "area"}).iloc[::-1]
    variants = io.StringIO("year,low,medium\n2030,1.2,1.5\n")
    result = fertifit.project_regions(
        stocks, history=HISTORIES, last_year=2030, assumptions=variants
    )
    years, total = result.to_frame("years"), result.to_frame("total_years")
    summed = years.groupby(["scenario", "year"])["births"].sum()
    assert summed.to_dict() == pytest.approx(
        total.set_index(["scenario", "year"])["births"].to_dict()
    )
    assert total.groupby("scenario")["tfr"].last().to_dict() == pytest.approx(
        {"low": 1.2, "medium": 1.5}
    )
    means = years[years["scenario"] == "low"].groupby("area")["mean_age"].first()
    assert means.idxmax() == "Capital"
    assert result.scenario == "medium"


def test_the_command_writes_a_workbook_and_a_chart(tmp_path):
    book, chart = tmp_path / "regions.xlsx", tmp_path / "regions.svg"
    arguments = [STOCKS, "--history", HISTORIES, "--last-year", 2027, "--tfr", "low:2027=1.3"]
    arguments += ["-o", book, "--plot", chart]
    run = CliRunner().invoke(
        main, ["project-regions", *map(str, arguments)], catch_exceptions=False
    )
    assert run.exit_code == 0, run.output
    sheets = openpyxl.load_workbook(book)
    assert (sheets["overview"].max_row, sheets["total_years"].max_row) == (1 + 4 * 3, 1 + 3)
    assert ">Observed<" in Path(chart).read_text()


def test_a_region_far_from_the_whole_is_named_in_a_warning():
    result = fertifit.project_regions(
        regions(past=country(TRUTH * [[[1]], [[0.02]], [[1]]], SIZES))
    )
    (warning,) = (notice for notice in result.warnings if notice.code == "unusual_fertility")
    assert "'Region 1'" in warning.message
    assert result.regions[1].years[0].tfr == pytest.approx(result.total.years[0].tfr / 10, rel=0.1)
    assert "unusual_fertility" not in codes(fertifit.project_regions(regions()))
