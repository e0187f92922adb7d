"""Each of the manual's jobs, from upload to download. The page must give what Python gives."""

import csv
import io
import json
from xml.etree import ElementTree

import openpyxl
import pandas as pd
import pytest
from playwright.sync_api import expect

import fertifit
from tests.gaps.helpers import CASES
from tests.samples import EXAMPLES
from tests.web.driving import (
    choose,
    control,
    download,
    file_of,
    open_mode,
    open_tab,
    panel,
    press,
    settled,
    upload,
)

AREAS, STOCKS = EXAMPLES / "areas.csv", EXAMPLES / "area_stocks.csv"


def give(page, name):
    upload(page, (EXAMPLES / name).read_text(), name)


def give_women(page, text):
    panel(page).get_by_label("Choose a file of women").set_input_files(file_of(text, "women.csv"))
    expect(panel(page).get_by_text("The women are from women.csv")).to_be_visible()


def answer(page):
    return json.loads(download(page, "Download JSON"))


def enter(field, text):
    field.fill(text)
    field.press("Tab")


def test_graduating_with_a_held_parameter(page):
    give(page, "history.csv")
    choose(page, "Year", "2010")
    control(page, "Curve").select_option("hadwiger")
    panel(page).get_by_text("Hold or bound parameters").first.click()
    enter(control(page, "c: Hold at"), "29.5")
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
    assert answer(page) == fertifit.smooth(AREAS).model_dump()
    assert "to_check" in openpyxl.load_workbook(io.BytesIO(download(page, "Download Excel")))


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
    assert [year["year"] for year in north["observed"]] == list(range(2015, 2024))


def test_areas_of_one_year_borrow_strength(page):
    give(page, "regions.csv")
    open_mode(page, "Areas and years", "Fit each schedule")
    with page.expect_response(lambda r: "borrow_strength" in (r.request.post_data or "")):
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
    assert download(page, "Download CSV").decode() == fertifit.to_csv(fertifit.split_batch(AREAS))


def test_projecting_variants_to_a_horizon_with_the_women_of_the_chosen_area(page):
    give(page, "areas.csv")
    open_tab(page, "Project")
    give_women(page, STOCKS.read_text())
    choose(page, "Region", "Plains")
    expect(panel(page).get_by_role("combobox", name="Population")).to_have_value("Plains")
    enter(control(page, "Project to the year"), "2032")
    press(page, "Add a year")
    cells = "year\ttfr\tage\tvariant\n2032\t1,4\t\tlow\n2032\t2\t\thigh\n"
    page.evaluate("cells => navigator.clipboard.writeText(cells)", cells)
    page.keyboard.press("ControlOrMeta+V")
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
    women = file_of(STOCKS.read_text().replace("Capital", "Metropolis"))
    panel(page).get_by_label("Choose a file of women").set_input_files(women)
    expect(panel(page)).to_contain_text("None of the populations in the file of women")
    control(page, "Fertility from").select_option("regions")
    expect(panel(page)).to_contain_text("Without past rates: Metropolis. Without women: Capital.")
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
    expect(panel(page)).to_contain_text("Births in 3 regions")


def test_projecting_all_regions(page):
    give(page, "areas.csv")
    open_tab(page, "Project")
    # Under another header and in capitals, as the service too would match them.
    women = STOCKS.read_text().replace("region,", "area,").replace("Coast", "COAST")
    give_women(page, women)
    control(page, "Fertility from").select_option("regions")
    press(page, "Add low, medium and high")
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


def test_what_was_entered_for_one_population_is_not_applied_to_another_in_silence(page):
    give(page, "areas.csv")
    open_tab(page, "Project")
    give_women(page, STOCKS.read_text())
    press(page, "Add low, medium and high")
    expect(panel(page).get_by_text("Add low, medium and high")).to_be_hidden()
    medium = control(page, "Total fertility").nth(1)
    choose(page, "Region", "Plains")
    last = fertifit.project_births(history=AREAS, select="region=Plains", last_year=2030).observed
    expect(medium).to_have_value(f"{last[-1].tfr:.2f}")
    enter(medium, "1.9")
    choose(page, "Region", "Capital")
    expect(panel(page)).to_contain_text("for Plains in areas.csv, and they are now applied to Cap")
    give(page, "history.csv")
    expect(panel(page)).to_contain_text("now applied to history.csv")
    expect(panel(page)).to_contain_text("Add the women for births.")
    expect(medium).to_have_value("1.9")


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
