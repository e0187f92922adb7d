"""The made-up files in kinds/, each of which stands for a kind of misreading."""

import json
from pathlib import Path

import pytest

import fertifit
from tests.calls import refusal
from tests.tables.reading import doubts, read

FOLDER = Path(__file__).parent / "kinds"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
FIELDS = {
    "rates_per_woman": "rate",
    "births": "births",
    "women": "exposure",
    "exposure": "exposure",
}


def case(start):
    (path,) = FOLDER.glob(f"{start}*")
    return path


def births_by_year(women, **options):
    result = fertifit.project_births(case(women), base=case("base"), **options)
    return {year.year: year.births for year in result.years}


@pytest.mark.parametrize("name", EXPECTED)
def test_the_reading_is_the_expected_one_and_has_no_warning(name):
    answer, expected = read(case(name).read_bytes()), EXPECTED[name]
    assert (len(answer.schedules), doubts(answer)) == (expected["n_schedules"], set())
    wanted = set(expected["schedule"].split(", ")) if expected["schedule"] else set()
    schedule = next(s for s in answer.schedules if wanted <= set((s.label or "").split(", ")))
    assert [row.age for row in schedule.rows] == expected["ages"]
    assert [row.width for row in schedule.rows] == expected["widths"]
    assert schedule.year == expected.get("year", schedule.year)
    for measure in FIELDS.keys() & expected.keys():
        figures = [getattr(row, FIELDS[measure]) for row in schedule.rows]
        assert figures == pytest.approx(expected[measure], rel=1e-12)


def test_girls_born_are_not_the_women():
    rows = read(case("02").read_bytes()).schedules[0].rows
    assert (rows[0].births, {row.exposure for row in rows}) == (1210, {None})


@pytest.mark.parametrize(("name", "years"), [("08", [2020, 2021]), ("09", [2022, 2023, 2024])])
def test_a_population_has_one_row_for_each_year_and_age(name, years):
    rows = read(case(name).read_bytes()).populations[0].rows
    assert [(row.year, row.age) for row in rows] == [
        (y, a) for y in years for a in range(15, 50, 5)
    ]


@pytest.mark.parametrize(
    ("name", "total"), [("14", 5), ("15", 1.77), ("16", 1.77), ("23", 1.77), ("25", 5)]
)
def test_total_fertility(name, total):
    result = fertifit.fit(case(name))
    (found,) = (each.observed for each in result.indicators if each.name == "tfr")
    assert found == pytest.approx(total, abs=0.002)
    assert doubts(read(case(name).read_bytes())) == set()
    assert "rates_look_like_shares" not in {notice.code for notice in result.warnings}


@pytest.mark.parametrize(
    ("name", "births"),
    [
        ("17", {2024: 18_585}),
        ("18", {2023: 17_700, 2024: 21_240, 2025: 21_240}),
        ("21", {2024: 17_700}),
    ],
)
def test_births_from_these_women(name, births):
    assert births_by_year(name) == pytest.approx(births, rel=1e-3)


@pytest.mark.parametrize(("name", "key"), [("17", "column"), ("18", "remark")])
def test_counts_of_the_same_women_are_not_added_up(name, key):
    assert "cannot be added up" in refusal(births_by_year, name, population_add_up=[key]).detail


@pytest.mark.parametrize("spelling", ["20{}-{}", "20{}-20{}", "20{}/{}"])
def test_a_year_from_july_to_june_is_one_year(spelling):
    text = case("19").read_text()
    for year in range(8, 23):
        text = text.replace(
            f"20{year:02}-{year + 1:02},", spelling.format(f"{year:02}", f"{year + 1:02}") + ","
        )
    answer = read(text)
    assert [(s.year, s.year_span) for s in answer.schedules] == [(y, 1) for y in range(2008, 2023)]
    assert (answer.schedules[0].rows[0].exposure, answer.warnings) == (9000, [])


def test_a_projection_from_the_files_of_the_uns_r_packages():
    result = fertifit.project_births(
        case("20_women"), history=case("20_per"), assumptions=case("20_totals")
    )
    # 812,345 women in each group of five, and 4.6 births a woman.
    assert (result.years[0].year, result.years[0].births) == (2020, pytest.approx(747_357, 1e-3))
    assert result.years[-1].tfr == pytest.approx(4.2)
    assert "totals_assumed" in {notice.code for notice in result.warnings}


def test_percentages_without_any_total_are_refused():
    error = refusal(fertifit.project_births, case("20_women"), history=case("20_per"))
    assert "percentages" in error.detail


def test_flagged_years_are_kept():
    answer = read(case("22").read_bytes())
    totals = [sum(row.rate for row in schedule.rows) for schedule in answer.schedules]
    assert (totals, answer.warnings) == (pytest.approx([1.77] * 3, abs=1e-4), [])


def test_conditional_rates_are_refused():
    assert "per woman of one parity" in refusal(read, case("24").read_bytes()).detail


@pytest.mark.parametrize("width", [None, 5])
def test_a_width_leaves_single_ages_alone(width):
    north, south = read(case("10").read_bytes(), width=width).schedules
    assert [[row.width for row in each.rows] for each in (north, south)] == [[1] * 35, [5] * 7]
