"""Each of the manual's jobs, from upload to download. The page must give what Python gives."""

import csv
import io
from xml.etree import ElementTree

import openpyxl
import pandas as pd
import pytest
from playwright.sync_api import expect

import fertifit
from tests.gaps.helpers import CASES
from tests.samples import EXAMPLES
from tests.web.driving import (
    BASE_CELLS,
    WOMEN,
    answer,
    choose,
    control,
    download,
    enter,
    give,
    give_table,
    idle,
    open_mode,
    open_tab,
    panel,
    press,
    press_ctrl_v,
    settings,
    settled,
    type_table,
    upload,
)

AREAS, STOCKS = EXAMPLES / "areas.csv", EXAMPLES / "area_stocks.csv"


def give_women(page, text):
    give_table(page, WOMEN, text)
    idle(page)


def test_graduating_with_a_held_parameter(page):
    give(page, "history.csv")
    choose(page, "Year", "2010")
    control(page, "Curve").select_option("hadwiger")
    enter(control(page, "c fixed"), "29,5")
    expect(panel(page).get_by_role("region", name="Parameters")).to_contain_text("Held")
    settled(page, charts=2)
    options = {"model": "hadwiger", "parameters": {"c": {"fixed": 29.5}}}
    expected = fertifit.fit(EXAMPLES / "history.csv", select="year=2010", **options)
    assert answer(page)["parameters"] == expected.model_dump()["parameters"]


def test_smoothing_areas_and_opening_the_record_to_check(page):
    give(page, "areas.csv")
    open_tab(page, "Areas and years")
    panel(page).get_by_role("region", name="Records to check").get_by_text("Coast, 2021").click()
    expect(panel(page).get_by_role("heading", name="Coast, 2021")).to_be_focused()
    expect(page.get_by_role("combobox", name="Region")).to_have_value("Coast")
    expect(panel(page).get_by_role("region", name="Results for 2021")).to_contain_text("3,728")
    settled(page, charts=5)
    assert answer(page)["results"] == fertifit.smooth(AREAS).model_dump()["results"]
    assert "to_check" in openpyxl.load_workbook(io.BytesIO(download(page, "Download Excel")))
    assert b"Coast, 2021: " in download(page, "Download Report")


def test_a_missing_cell_is_shown_as_estimated_and_not_as_a_fall(page):
    upload(page, (CASES / "one_cell_missing.csv").read_text())
    open_tab(page, "Areas and years")
    settled(page, charts=5)
    panel(page).get_by_text("Rates by age", exact=True).click()
    expect(panel(page).get_by_role("row").filter(has_text="30–34")).to_contain_text("0.094")
    open_tab(page, "Project")
    give_women(page, (CASES / "women.csv").read_text())
    settled(page, charts=2)
    drawn = []
    page.on("request", lambda sent: sent.url.endswith("/chart") and drawn.append(sent))
    control(page, "Fertility from").select_option("regions")
    expect(panel(page).get_by_role("heading", name="North", exact=True)).to_be_visible()
    settled(page, charts=3)
    (north,) = (c for sent in drawn if (c := sent.post_data_json["projection"]).get("keys"))
    *_, before, last = north["observed"]
    assert (last["tfr"], last.get("births")) == (pytest.approx(before["tfr"], abs=0.01), None)


def test_areas_of_one_year_borrow_strength(page):
    give(page, "regions.csv")
    open_mode(page, "Areas and years", "Fit each schedule")
    with page.expect_response(lambda r: "borrow_strength" in r.url):
        control(page, "Borrow strength from the other areas").check()
    settled(page, charts=3)
    expected = fertifit.fit_batch(EXAMPLES / "regions.csv", borrow_strength=True, bootstrap=0)
    rows = csv.DictReader(download(page, "Download CSV").decode().splitlines())
    fitted = [row.fitted for item in expected.results for row in item.fit.rows]
    assert [float(row["fitted"]) for row in rows] == pytest.approx(fitted)


def test_splitting_a_whole_file(page):
    give(page, "areas.csv")
    open_tab(page, "Single ages")
    control(page, "Schedules").select_option("all")
    press(page, "Islands, 2016")
    expect(panel(page).get_by_role("heading", name="Islands, 2016")).to_be_visible()
    settled(page)
    assert answer(page)["results"] == fertifit.split_batch(AREAS).model_dump()["results"]


def test_single_ages_that_are_split_show_no_interval(page):
    give(page, "history.csv")
    open_tab(page, "Single ages")
    expect(panel(page).get_by_role("columnheader")).to_have_text(["Age", "Rate"])


def test_projecting_variants_to_a_horizon_with_the_women_of_the_chosen_area(page):
    give(page, "areas.csv")
    open_tab(page, "Project")
    give_women(page, STOCKS.read_text())
    choose(page, "Region", "Plains")
    enter(control(page, "Project to the year"), "2032")
    press(page, "Add a year")
    press_ctrl_v(page, "2032\t1,4\t\tlow\n2032\t2\t\thigh\n")
    expect(panel(page).locator(".figures")).to_contain_text("low1.400high2.000")
    settled(page, charts=2)
    variants = [{"scenario": n, "year": 2032, "tfr": t} for n, t in (("low", 1.4), ("high", 2))]
    expected = fertifit.project_births(
        STOCKS, history=AREAS, select="region=Plains", last_year=2032, assumptions=variants
    )
    assert answer(page)["scenarios"] == expected.model_dump()["scenarios"]
    chart = ElementTree.fromstring(download(page, "Download SVG: Projected births"))
    assert {"Observed", "low", "high"} <= {node.text for node in chart.findall(".//{*}text")}


def test_women_of_no_such_area_are_not_taken_in_silence(page):
    give(page, "areas.csv")
    open_tab(page, "Project")
    give_women(page, STOCKS.read_text().replace("Capital", "Metropolis"))
    expect(control(page, "Population")).to_have_attribute("aria-invalid", "true")
    control(page, "Population").select_option("Metropolis")
    expect(panel(page).get_by_role("list", name="Warnings")).to_contain_text("Metropolis")
    control(page, "Fertility from").select_option("regions")
    expect(page.get_by_role("alert")).to_contain_text("'Metropolis' has women but no history")
    expect(panel(page).get_by_role("region", name="By region")).to_have_count(0)


def test_a_total_among_the_regions_is_their_whole(page):
    def with_total_first(name):
        table = pd.read_csv(CASES / f"{name}.csv")
        return table.sort_values("region", key=lambda r: r != "Total").to_csv(index=False)

    upload(page, with_total_first("nation_among_regions"))
    open_tab(page, "Project")
    give_women(page, with_total_first("nation_among_regions_women"))
    control(page, "Fertility from").select_option("regions")
    regions = panel(page).get_by_role("region", name="By region")
    regions.get_by_text("South").click()
    expect(page.get_by_role("combobox", name="Region")).to_have_value("South")
    expect(panel(page).get_by_role("heading", name="3 regions")).to_be_visible()


def test_projecting_all_regions(page):
    give(page, "areas.csv")
    open_tab(page, "Project")
    # Under another header and in capitals, as the service too would match them.
    women = STOCKS.read_text().replace("region,", "area,").replace("Coast", "COAST")
    give_women(page, women)
    control(page, "Fertility from").select_option("regions")
    idle(page)
    press(page, "Add low, medium and high")
    idle(page)
    control(page, "Variant of the regions").select_option(label="High")
    panel(page).get_by_role("region", name="By region").get_by_text("Islands").click()
    expect(panel(page).get_by_role("heading", name="Islands", exact=True)).to_be_focused()
    settled(page, charts=3)
    variants = [
        {"scenario": row[3].input_value(), "year": 2045, "tfr": float(row[1].input_value())}
        for group in panel(page).get_by_role("group", name="Assumption", exact=True).all()
        if (row := group.locator("input").all())
    ]
    expected = fertifit.project_regions(
        women.encode(), history=AREAS, last_year=2045, assumptions=variants
    )
    assert answer(page)["scenarios"] == expected.model_dump()["scenarios"]
    # The variants start from the whole's last total, and not from one region's.
    assert variants[1]["tfr"] == pytest.approx(expected.observed[-1].tfr, abs=0.006)


def test_rates_alone_are_projected_and_drawn(page):
    page.get_by_role("button", name="Thirty years").click()
    open_tab(page, "Project")
    expect(panel(page).get_by_text("Add the women for births.")).to_be_visible()
    settled(page)
    press(page, "Use simulated women")
    expect(panel(page).get_by_role("heading", name="Projected births")).to_be_visible()
    settled(page)


def test_a_region_has_its_own_assumption_from_a_row_or_from_a_file(page):
    give(page, "nationalities.csv")
    open_tab(page, "Project")
    control(page, "Fertility from").select_option("regions")
    press(page, "Add a year")
    enter(control(page, "Year"), "2044")
    enter(control(page, "Total fertility"), "2,1")
    control(page, "Region").select_option("Highlands")
    control(page, "Nationality").select_option("foreign")
    regions = panel(page).get_by_role("region", name="By region")
    expect(regions.get_by_role("row", name="Highlands, foreign")).to_contain_text("2.100")
    regions.get_by_text("Highlands, foreign").click()
    expect(panel(page).get_by_role("heading", name="Highlands, foreign")).to_be_focused()
    give_table(page, "Assumptions", (EXAMPLES / "targets.csv").read_text(), "targets.csv")
    control(page, "Ages of the rates").select_option("1")
    settled(page, charts=3)
    expected = fertifit.project_regions(
        history=EXAMPLES / "nationalities.csv",
        assumptions=EXAMPLES / "targets.csv",
        last_year=2044,
        rate_width=1,
    )
    assert answer(page)["scenarios"] == expected.model_dump()["scenarios"]


def test_a_stock_is_aged_forward_and_summed_over_periods(page):
    give(page, "areas.csv")
    open_tab(page, "Project")
    give_women(page, STOCKS.read_text())
    control(page, "Migration").select_option("none")
    enter(control(page, "Years in a period"), "5")
    options = {"last_year": 2045, "migration": "none", "period_years": 5}
    expected = fertifit.project_births(STOCKS, history=AREAS, select="region=Capital", **options)
    periods = panel(page).get_by_role("region", name="By period")
    last = f"{expected.periods[-1].births:,.0f}"
    expect(periods.get_by_role("row", name="2040–2044")).to_contain_text(last)


def test_each_variant_takes_its_own_women(page):
    upload(page, BASE_CELLS)
    open_tab(page, "Project")
    rows = (
        f"{variant},{year},{age}-{age + 4},{women}"
        for variant, women in (("few", 5000), ("many", 10000))
        for year in (2030, 2031)
        for age in range(15, 50, 5)
    )
    type_table(page, WOMEN, "\n".join(["variant,year,age,women", *rows]))
    expect(panel(page).locator(".figures")).to_contain_text("few1,770")
    expect(panel(page).locator(".figures")).to_contain_text("many3,540")


def test_the_womens_definition_of_age_is_the_one_that_is_chosen(page):
    give(page, "history.csv")
    open_tab(page, "Check the file")
    control(page, "Age definition").select_option("reached")
    open_tab(page, "Project")
    give_women(page, (EXAMPLES / "women.csv").read_text())
    before = answer(page)["years"]
    control(page, "Women’s age").select_option("completed")
    assert settings(page)["Women’s age"] == "Completed years"
    expected = fertifit.project_births(
        EXAMPLES / "women.csv",
        history=EXAMPLES / "history.csv",
        age_definition="reached",
        population_age_definition="completed",
    )
    assert answer(page)["years"] == expected.model_dump()["years"] != before


def test_birth_orders_are_named_as_they_are_taken(page):
    header, *rows = BASE_CELLS.splitlines()
    lines = (f"{y}\t{order}\t{row}" for y in (2020, 2021, 2022) for order in "12" for row in rows)
    upload(page, "\n".join([f"Year\tBirth order\t{header}", *lines]))
    open_tab(page, "Project")
    expect(panel(page).get_by_role("heading", name="all birth orders")).to_be_visible()
    expect(panel(page).locator(".figures")).to_contain_text("3.5")
    control(page, "Birth orders").select_option("one")
    expect(panel(page).get_by_role("heading", name="birth order 1")).to_be_visible()
    expect(panel(page).locator(".figures")).to_contain_text("1.7")


def test_an_extract_is_prepared_and_its_reading_saved_for_next_year(page):
    births, women = (EXAMPLES / f"extract_{name}.csv" for name in ("births", "women"))
    give(page, births.name)
    give_table(page, "File of women", women.read_text())
    type_table(page, "Merged and split areas", "from,to\nDunmore,Elmstead")
    expect(panel(page)).to_contain_text("moved 1 of the 5 areas")
    cells = panel(page).get_by_role("region", name="Prepared cells")
    expect(cells).to_contain_text("Hidden, and estimated within the range")
    open_tab(page, "Areas and years")
    control(page, "Keep each area’s births").check()
    panel(page).get_by_text("What preparation did to").click()
    press(page, "Change the preparation")
    expect(control(page, "Absent rows")).to_be_focused()
    control(page, "Date of the women’s count").select_option("january_1")
    idle(page)
    panel(page).get_by_text("Read next year’s file").click()
    layout = download(page, "Save this layout").decode()

    give(page, births.name)
    give_table(page, "File of women", women.read_text())
    give_table(page, "Saved layout", layout, "layout.json")
    open_tab(page, "Areas and years")
    control(page, "Keep each area’s births").check()
    idle(page)
    options = {"exposure": women, "exposure_date": "january_1", "keep_area_births": True}
    assert answer(page)["results"] == fertifit.smooth(births, **options).model_dump()["results"]


def test_some_ages_and_years_are_kept(page):
    give(page, "history.csv")
    open_tab(page, "Check the file")
    enter(control(page, "Ages kept"), "20–39")
    enter(control(page, "Years kept"), "2005-2010")
    open_tab(page, "Graduate")
    choose(page, "Year", "2007")
    assert settings(page).items() >= {"Ages kept": "20–39", "Year": "2007"}.items()
    expected = fertifit.fit(EXAMPLES / "history.csv", select=["year=2007", "age=20..39"])
    assert answer(page)["rows"] == expected.model_dump()["rows"]


def test_a_census_is_adjusted_and_projected(page):
    census = EXAMPLES / "census.csv"
    give(page, census.name)
    expect(page.get_by_role("tab", name="Census")).to_have_attribute("aria-selected", "true")
    control(page, "Method").select_option("relational_gompertz")
    press(page, "Highlands, 2024")
    adjusted = fertifit.fit_census(census, method="relational_gompertz")
    expect(panel(page).locator(".figures")).to_contain_text(f"{adjusted.results[1].tfr:.3f}")
    settled(page, charts=3)
    press(page, "Project these rates")
    press(page, "Use the census’s women")
    assert settings(page)["Method"] == "Relational Gompertz"
    expected = fertifit.project_births(
        census, population_select="district=Highlands", base=adjusted, last_year=2044
    )
    expect(panel(page).locator(".figures")).to_contain_text(f"{expected.births[2044]:,.0f}")
    open_tab(page, "Census")
    give(page, "areas.csv")
    expect(page.get_by_role("tab", name="Census")).to_have_count(0)
    settled(page, charts=2)


def test_completing_cohorts(page):
    give(page, "history.csv")
    open_tab(page, "Cohorts")
    enter(control(page, "Born up to"), "1995")
    expect(panel(page).get_by_role("rowheader").first).to_have_text("1995")
    settled(page)
    expected = fertifit.complete_cohorts(EXAMPLES / "history.csv", last_cohort=1995)
    assert answer(page)["cohorts"] == expected.model_dump()["cohorts"]


def test_a_survey(page):
    give(page, "survey.csv")
    choose(page, "Residence", "rural")
    expect(panel(page).get_by_role("heading", name="Rural")).to_be_visible()
    settled(page, charts=2)
    expected = fertifit.fit(EXAMPLES / "survey.csv", select="residence=Rural")
    assert answer(page)["indicators"] == expected.model_dump()["indicators"]
    assert expected.indicators[0].observed_lower < 5.09 < expected.indicators[0].observed_upper
