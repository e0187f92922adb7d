"""Which rows are regions, which are their total, and whose women they are."""

import io

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import fertifit
from fertifit.cli import main
from tests.calls import refusal
from tests.gaps.helpers import (
    BIRTHS,
    CASES,
    NORTH,
    births_of,
    noted,
    projected,
    table,
    totals_of,
    warned,
)
from tests.projection.helpers import history, women
from tests.support.gaps import with_total

SOUND, WOMEN = table("regions"), table("women")
NATION, NATION_WOMEN = table("nation_among_regions"), table("nation_among_regions_women")


def as_rates(given):
    return given.assign(rate=given.births / given.women).drop(columns=["births", "women"])


@pytest.mark.parametrize("name", ["Total", "Hela riket", "Freedonia"])
@pytest.mark.parametrize("form", [lambda given: given, as_rates], ids=["counts", "rates"])
def test_a_total_is_the_whole_and_no_region(name, form):
    result = projected(*(each.replace("Total", name) for each in (form(NATION), NATION_WOMEN)))
    assert births_of(result) == pytest.approx(BIRTHS)
    births = {region.label: region.years[0].births for region in result.regions}
    assert births == pytest.approx({"North": 11_328, "South": 16_992, "East": 7080}, rel=0.005)
    assert "0.99% are in none of the regions" in noted(result)["whole_among_regions"]


def test_a_total_beside_all_its_regions_changes_nothing():
    found, expected = projected(with_total(SOUND, "X"), with_total(WOMEN, "X")), projected()
    for name in ("years", "total_years"):
        figures = (each.to_frame(name).select_dtypes("number") for each in (found, expected))
        pd.testing.assert_frame_equal(*figures)


def test_a_total_that_was_rounded_by_itself_is_known():
    past, future = (with_total(each, "X") for each in (SOUND, WOMEN))
    for each in (past, future):
        each.loc[each.region == "X", "women"] += np.resize([3, -2], (each.region == "X").sum())
    result = projected(past, future)
    assert (births_of(result), len(result.regions)) == (pytest.approx(BIRTHS, rel=1e-4), 4)


def test_the_regions_stand_in_for_years_that_their_total_lacks():
    past, future = (with_total(each).query("region != 'South'") for each in (SOUND, WOMEN))
    result = projected(past.query("region != 'Total' or year < 2023"), future)
    assert (result.observed[-1].year, result.observed[-1].births) == (2024, None)
    assert births_of(result) == pytest.approx(BIRTHS)


def test_regions_do_not_take_up_the_births_of_a_large_one_that_is_not_listed():
    result = projected(*(with_total(each).query("region != 'South'") for each in (SOUND, WOMEN)))
    assert births_of(result) == pytest.approx(BIRTHS)
    assert result.regions[0].years[0].tfr == pytest.approx(NORTH, rel=0.005)


@pytest.mark.parametrize("tables", [(with_total(SOUND), WOMEN), (SOUND, with_total(WOMEN))])
def test_a_total_in_one_table_alone_is_left_out(tables):
    result = projected(*tables)
    assert (births_of(result), len(result.regions)) == (pytest.approx(BIRTHS), 4)


def test_a_place_whose_name_holds_a_word_for_total_is_a_region():
    result = projected(*(each.replace("Isle", "All Saints") for each in (SOUND, WOMEN)))
    assert len(result.regions) == 4


@pytest.mark.parametrize("nation", [False, True])
def test_a_region_beside_its_districts_is_refused(nation):
    def nested(given):
        coast = with_total(given[given.region.isin(["East", "Isle"])], "Coast")
        rest = with_total(given) if nation else given
        return pd.concat([coast, rest[~rest.region.isin(["East", "Isle"])]])

    assert "'Coast'" in refusal(projected, nested(SOUND), nested(WOMEN)).detail


@pytest.mark.parametrize("name", ["Total", "Freedonia"])
def test_a_total_is_smoothed_apart(name):
    result = fertifit.smooth(NATION.replace("Total", name))
    parts = fertifit.smooth(NATION.query("region != 'Total'"))
    assert [each.rows for each in result.results[:30]] == [each.rows for each in parts.results]
    assert totals_of(result)[name].to_numpy() == pytest.approx(1.77, rel=1e-3)
    assert name in noted(result)["whole_among_regions"]


def test_totals_over_each_of_two_keys_are_smoothed_apart():
    groups = pd.concat(
        SOUND.assign(group=name, births=SOUND.births * births, women=SOUND.women * share)
        for name, births, share in (("Born here", 0.5, 0.7), ("Abroad", 0.5, 0.3))
    )
    every = with_total(pd.concat([groups, SOUND.assign(group="All")]))
    found, parts = fertifit.smooth(every), fertifit.smooth(groups)
    assert found.tfr[:80] == pytest.approx(parts.tfr)


def regions(*labels):
    return [{"label": label, "history": history(), "population": women()} for label in labels]


def test_a_region_sent_twice_is_refused():
    error = refusal(fertifit.project_regions, regions("North", "South", "north"))
    assert error.pointers == ("/regions/0", "/regions/2")


def test_a_region_sent_under_two_names_is_refused():
    def twice(given):
        uneven = given.assign(women=given.women + given.age.str[:2].astype(int))
        return pd.concat([uneven, uneven.query("region == 'East'").assign(region="Orient")])

    assert "'East' and 'Orient'" in refusal(projected, twice(SOUND), twice(WOMEN)).detail


def test_a_misspelt_region_is_refused_with_both_spellings():
    detail = refusal(projected, women=table("women_one_region_misspelt")).detail
    assert "'North Region' has women but no history, and 'North' has a history but no" in detail


@pytest.mark.parametrize("lacking", ["history", "women"])
def test_a_region_in_one_table_is_refused_whatever_else_is_selected(lacking):
    tables = {"history": SOUND, "women": WOMEN}
    tables[lacking] = tables[lacking].query("region != 'Isle'")
    selections = {"select": "year=2015..2024", "population_select": "year=2025"}
    assert "'Isle'" in refusal(projected, **tables, **selections).detail


@pytest.mark.parametrize("option", ["select", "population_select"])
def test_a_region_may_be_selected_away_in_either_table(option):
    renamed = WOMEN.rename(columns={"region": "area"})
    key = "region" if option == "select" else "area"
    result = projected(women=renamed, **{option: {key: ["North", "South"]}})
    assert births_of(result) == pytest.approx(11_328 + 16_992)


def test_a_region_that_is_selected_must_be_in_both_tables():
    given = {"women": table("women_one_region_misspelt"), "select": {"region": ["North", "East"]}}
    assert "'North' has a history" in refusal(projected, **given).detail
    both = given | {"population_select": {"region": ["North Region", "East"]}}
    assert "'North Region' has women" in refusal(projected, **both).detail


def test_women_in_thousands_are_refused_with_the_option_that_mends_them():
    given = [
        "project-regions",
        CASES / "women_in_thousands.csv",
        "--history",
        CASES / "regions.csv",
    ]
    refused, mended = (
        CliRunner().invoke(main, [*map(str, given), *flags])
        for flags in ([], ["--population-multiplier", "1000"])
    )
    said = " ".join(refused.output.split())
    assert refused.exit_code == 1
    assert "1,000 times fewer" in said
    assert "--population-multiplier to 1000" in said
    assert "35,754" in mended.output


def test_a_multiplier_takes_the_place_of_a_stated_scale():
    text = "year,age,women (thousands)\n2025,20-24,40\n2025,25-29,41\n2025,30-34,42\n"
    assert fertifit.read_population(io.StringIO(text), multiplier=1000)[0].women == 40_000


def of_north(factor, name="North", years_on=0, **options):
    given = WOMEN.query("region == 'North'")
    given = given.assign(region=name, women=given.women * factor, year=given.year + years_on)
    past = SOUND.query("region == 'North'")
    if name is None:
        given, past = given.drop(columns="region"), past.drop(columns="region")
    return fertifit.project_births(given, history=past, **options)


@pytest.mark.parametrize(
    ("factor", "years_on", "words"),
    [(0.001, 0, "`population_multiplier`"), (1000, 40, "`multiplier`"), (5, 0, "5.0 times more")],
)
def test_women_of_the_same_name_and_another_size_are_refused(factor, years_on, words):
    assert words in refusal(of_north, factor, years_on=years_on).detail


@pytest.mark.parametrize(("factor", "name"), [(0.01, "Isle"), (0.001, None), (2, "North")])
def test_women_who_may_be_others_get_a_warning(factor, name):
    result = of_north(factor, name)
    assert result.years[0].births == pytest.approx(11_328 * factor)
    assert "keys_differ" in warned(result)


def test_a_population_may_grow():
    assert "keys_differ" not in warned(of_north(4, years_on=45))


@pytest.mark.parametrize(
    "names",
    [
        ("12020", "32020", "42020", "52020"),
        ("EU27_2020", "EA19_2020", "EU15_2020", "XK_2020"),
        ("2020 Aarberg", "2020 Bern", "2020 Biel", "2020 Thun"),
        ("2020", "2021", "1980 Västerås", "2019"),
    ],
)
@pytest.mark.parametrize("first_year", [2015, 2020])
def test_a_year_within_a_name_is_part_of_the_name(names, first_year):
    renaming = dict(zip(("North", "South", "East", "Isle"), names, strict=True))
    past = SOUND[SOUND.year.between(first_year, 2020)].replace(renaming)
    if first_year == 2020 and names[0] == "2020":
        past = past.drop(columns="year")
    options = {"year": 2020} if "year" not in past else {}
    assert fertifit.smooth(past, **options).areas == 4
    result = projected(past, WOMEN.replace(renaming), **options)
    assert tuple(region.label for region in result.regions) == names
