"""One count of women, aged by the cohort change ratios of its history."""

import numpy as np
import pytest

from fertifit.operations.project_regions import project_regions
from fertifit_schemas.project_regions import ProjectRegionsRequest
from tests.projection.helpers import bell, column, project
from tests.support.areas import Country, sweden
from tests.support.women import ageing, between_counts, nations

AGES = np.arange(60)
YEARS = range(2005, 2021)
RATES = np.pad(bell(), (15, 10))
# Students arrive at 19 and 20, and leave again from 24 to 27.
STUDENTS = np.exp(0.2 * np.isin(AGES, (18, 19)) - 0.1 * np.isin(AGES, (23, 24, 25, 26)))
GROWING = np.full(60, 1.02)


def town(ratios=STUDENTS, size=20_000.0, waves=0.1):
    """The women by year, in cohorts of unlike sizes that change by the same ratios every year."""
    stayed = np.cumprod([1, *ratios[:-1]])
    return {y: size * stayed * (1 + waves * np.sin((y - AGES) / 4)) for y in range(1990, 2046)}


def rows(counts, first, last, width):
    return [(a, counts[a : a + width].sum()) for a in range(first, last + 1, width)]


def past(women, years=YEARS, width=1, **fields):
    return [
        {
            "year": year,
            "rows": [
                {"age": a, "width": width, "exposure": n, "births": n * RATES[a : a + width].mean()}
                for a, n in rows(women[year], 15, 49, width)
            ],
            **fields,
        }
        for year in years
    ]


def counted(women, first=0, width=1, years=(2020,)):
    return [
        {"year": year, "age": a, "width": width, "women": n}
        for year in years
        for a, n in rows(women[year], first, 49, width)
    ]


def aged(women, history=None, population=None, **fields):
    fields = {"history": history or past(women), "last_year": 2030} | fields
    return project(population or counted(women), **fields)


def births(result):
    return column(result["years"], "births")


def said(result, code="women_aged_forward"):
    return [(n["severity"], n["message"]) for n in result["warnings"] if n["code"] == code]


def truth(women, last=2030):
    return [women[year] @ RATES for year in range(2021, last + 1)]


def at_true_rates(result):
    return [column(year["rows"], "women") @ RATES[:50] for year in result["years"]]


@pytest.mark.parametrize("years", [YEARS, [2010, 2015, 2020], [2018, 2019, 2020]])
@pytest.mark.parametrize("of_history", [1, 5])
@pytest.mark.parametrize("of_count", [1, 5])
def test_a_university_town_keeps_its_students(years, of_history, of_count):
    women = town()
    given = past(women, years, of_history), counted(women, width=of_count)
    result, without = aged(women, *given), aged(women, *given, migration="none")
    error, before = (abs(births(each)[-1] / truth(women)[-1] - 1) for each in (result, without))
    assert error < before / 3
    assert said(result)[0][0] == said(without)[0][0] == "note"


def test_a_closed_population_is_aged_as_without_migration():
    women = town(np.ones(60))
    assert at_true_rates(aged(women)) == pytest.approx(truth(women))


def test_missing_cells_cost_little():
    women, generator = town(), np.random.default_rng(0)
    history = past(women)
    for schedule in history[:-1]:
        schedule["rows"] = [row for row in schedule["rows"] if generator.random() > 0.2]
    assert births(aged(women, history)) == pytest.approx(births(aged(women)), rel=0.01)


@pytest.mark.parametrize("years", [YEARS, [2018, 2019, 2020], [2019, 2020]])
@pytest.mark.parametrize("factor", [0.7, 0.95, 1.3])
def test_a_revision_or_a_new_boundary_is_not_migration(factor, years):
    women = town(np.ones(60))
    revised = {year: count * (factor if year < 2020 else 1) for year, count in women.items()}
    result = aged(women, past(revised, years))
    assert at_true_rates(result) == pytest.approx(truth(women))


def test_deaths_are_counted_once():
    women, survival = town(np.full(60, 0.99)), [{"age": 0, "width": 60, "survival": 0.99}]
    assert at_true_rates(aged(women, survival=survival)) == pytest.approx(truth(women))


def test_a_small_area_is_shrunk():
    def gain(size):
        women = town(GROWING, size)
        return births(aged(women))[-1] / births(aged(women, migration="none"))[-1] - 1

    assert 0 < gain(1) < gain(20) < gain(20_000)
    assert gain(1) < gain(20_000) / 2


def test_growth_does_not_go_on_for_ever():
    women, assumed = town(np.full(60, 1.04)), [{"year": 2021, "tfr": 2.05}]
    fields = {"last_year": 2400, "assumptions": assumed}
    ratio = births(aged(women, **fields)) / births(aged(women, migration="none", **fields))
    assert 1 < ratio[-1] < 1.5


@pytest.mark.parametrize("migration", ["history", "none"])
def test_girls_who_were_not_counted_follow_the_past_births(migration):
    """A closed population whose fertility halved ten years before the count."""
    level = {year: 1.2 if year < 2010 else 0.6 for year in range(1990, 2046)}
    women = {1990: np.full(60, 10_000.0)}
    for year in range(1991, 2046):
        women[year] = np.append(0, women[year - 1][:-1])
        women[year][0] = level[year] * women[year] @ RATES / 2.05
    history = past(women, range(2000, 2021))
    for schedule in history:
        for row in schedule["rows"]:
            row["births"] *= level[schedule["year"]]
    result = aged(women, history, counted(women, first=15), last_year=2035, migration=migration)
    found = column(result["years"][-1]["rows"], "women")
    assert found[1:] == pytest.approx(women[2035][16:50], rel=0.02)
    assert said(result, "girls_not_counted")[0][0] == "note"


def rates_alone(history, **columns):
    return [
        each
        | {
            "rows": [
                {"age": r["age"], "rate": r["births"] / r["exposure"], **columns}
                for r in each["rows"]
            ]
        }
        for each in history
    ]


def surveyed(history):
    return [s | {"rows": [r | {"standard_error": 0.002} for r in s["rows"]]} for s in history]


@pytest.mark.parametrize(
    "fields",
    [
        {"history": rates_alone(past(town()))},
        {"history": surveyed(past(town()))},
        {"history": past(town(), [2020])},
        {"history": past(town(size=500))},
        {
            "history": past(town(), keys=[{"name": "region", "value": "North"}]),
            "population_keys": [{"name": "region", "value": "South"}],
        },
    ],
)
def test_with_nothing_to_go_by_there_is_a_warning(fields):
    result, without = aged(town(), **fields), aged(town(), migration="none", **fields)
    assert result["years"] == without["years"]
    assert (said(result)[0][0], said(without)[0][0]) == ("warning", "note")


def test_intervals_widen_only_after_the_last_count():
    women = town()
    fields = {
        "population": counted(women, years=(2021, 2022)),
        "assumptions": [{"year": 2021, "tfr": 1.7}],
    }
    widths = [
        np.log(column(years, "upper") / column(years, "lower"))
        for years in (aged(women, migration=m, **fields)["years"] for m in ("history", "none"))
    ]
    assert widths[0][:2] == pytest.approx(widths[1][:2])
    assert (np.diff(widths[0][1:] - widths[1][1:]) > 0).all()


def test_trajectories_agree_with_the_intervals():
    fields = {"assumptions": [{"year": 2021, "tfr": 1.7}], "trajectories": {"count": 1000}}
    result = aged(town(), past(town(), width=5), last_year=2060, **fields)
    drawn = np.array([births(each) for each in result["trajectories"]])
    inside = (column(result["years"], "lower") < drawn) & (drawn < column(result["years"], "upper"))
    assert 0.93 < inside[:, [4, 19, 39]].mean() < 0.97
    assert drawn[:, -1].std() > 0.05 * drawn[:, -1].mean()


def regions(given, **fields):
    return project_regions(ProjectRegionsRequest(regions=given, **fields)).model_dump()


def by_age(part, name):
    return np.array([column(year["rows"], name) for year in part["years"]])


@pytest.mark.parametrize("seed", range(12))
def test_regions_add_up_to_the_whole(seed):
    generator = np.random.default_rng(seed)
    width, first = generator.choice([1, 5]).item(), generator.choice([0, 15]).item()
    given = []
    for place in range(4):
        women = town(np.exp(generator.normal(0, 0.03, 60)), 10 ** generator.uniform(1, 4))
        history = past(women, [y for y in YEARS if y == 2020 or generator.random() > 0.2], width)
        for row in (row for schedule in history for row in schedule["rows"]):
            row["births"] = generator.poisson(row["births"])
        history = surveyed(history) if place == seed else history
        given.append({"history": history, "population": counted(women, first, width)})
    result = regions(
        given,
        last_year=2075,
        population_date=generator.choice(["mid_year", "january_1", "december_31"]).item(),
        survival=[{"age": 0, "width": 60, "survival": 0.998}] if seed % 2 else None,
    )
    for name in ("women", "births"):
        summed = sum(by_age(region, name) for region in result["regions"])
        assert summed == pytest.approx(by_age(result["total"], name), rel=1e-9)
    for year in (year for region in result["regions"] for year in region["years"]):
        assert 0 < year["lower"] < year["births"] < year["upper"] < np.inf


def country():
    """What the town gains, the countryside loses."""
    whole, city = town(np.ones(60), 100_000), town()
    return {"Town": city, "Farms": {y: whole[y] - city[y] for y in whole}, "Total": whole}


def labelled(places, names):
    return [
        {"label": name, "history": past(places[name]), "population": counted(places[name])}
        for name in names
    ]


def test_the_rest_of_a_total_is_aged_as_if_it_were_listed():
    places = country()
    places["Village"] = town(GROWING, 1000)
    places["Total"] = {y: count + places["Village"][y] for y, count in places["Total"].items()}
    listed = regions(labelled(places, ["Town", "Village", "Farms"]), last_year=2050)
    beside = regions(labelled(places, ["Town", "Village", "Total"]), last_year=2050)
    assert births(beside["total"]) == pytest.approx(births(listed["total"]))
    assert births(beside["regions"][0]) == pytest.approx(births(listed["regions"][0]), rel=1e-4)


def test_a_boundary_between_regions_moves_no_future_women():
    places = country()
    given = labelled(places, ["Town", "Farms"])
    moved = {y: places["Town"][y] * 0.2 * (y < 2017) for y in YEARS}
    for region, sign in zip(given, (-1, 1), strict=True):
        region["history"] = past({y: places[region["label"]][y] + sign * moved[y] for y in YEARS})
    result = regions(given, last_year=2030)
    assert at_true_rates(result["total"]) == pytest.approx(truth(places["Total"]))
    assert births(result["regions"][0]) == pytest.approx(truth(places["Town"]), rel=0.025)


def test_a_region_with_no_women_left_gets_none():
    given = labelled(country(), ["Town", "Farms"])
    given[0]["population"] = [row | {"women": 0} for row in given[0]["population"]]
    result = regions(given, last_year=2060)
    assert births(result["regions"][0]).tolist() == [0] * 40
    assert births(result["regions"][1]) == pytest.approx(births(result["total"]))


def test_a_region_without_past_women_follows_the_whole_with_a_warning():
    given = labelled(country(), ["Town", "Farms"])
    given[0]["history"] = rates_alone(given[0]["history"])
    (note, _), (warning, message) = said(regions(given, last_year=2030))
    assert (note, warning) == ("note", "warning")
    assert "'Town'" in message


@pytest.mark.usefixtures("real_data")
def test_real_regions_have_less_error_and_are_covered():
    for places, origin in ((sweden(), 2000), (Country.named("korea_regions"), 2013)):
        score = ageing(places, [origin], 10, true_rates=True)
        assert score.births[0] <= 0.85 * score.births[1]
        assert score.covered[0] >= 0.9


@pytest.mark.usefixtures("real_data")
def test_real_women_between_counts_beat_interpolation_at_the_same_age():
    ours, usual = between_counts(nations())
    assert ours < usual / 2
