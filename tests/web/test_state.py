"""What is chosen belongs to its file, and nothing that was typed or loaded is lost."""

import re
from xml.etree import ElementTree

import pandas as pd
import pytest
from playwright.sync_api import expect

import fertifit
from tests.samples import BASE_RATES, EXAMPLES
from tests.web.driving import (
    BASE_CELLS,
    WOMEN,
    answer,
    choose,
    control,
    download,
    drop,
    enter,
    give,
    give_table,
    idle,
    key_field,
    open_mode,
    open_tab,
    panel,
    paste,
    press,
    press_ctrl_v,
    saved,
    settings,
    settled,
    unfolded,
    upload,
)

AREAS, STOCKS = (pd.read_csv(EXAMPLES / f"{name}.csv") for name in ("areas", "area_stocks"))


def of(table, region):
    return table[table.region == region].drop(columns="region").to_csv(index=False)


@pytest.mark.parametrize("load", [paste, upload])
def test_nothing_passes_to_the_next_file_of_the_same_name(page, load):
    load(page, of(AREAS, "Capital"))
    control(page, "Curve").select_option("hadwiger")
    enter(control(page, "c fixed"), "25")
    press(page, "Title and source: Residuals")
    enter(control(page, "Source"), "The first office")
    open_tab(page, "Single ages")
    control(page, "The last group includes older mothers").check()
    open_tab(page, "Project")
    give_table(page, WOMEN, of(STOCKS, "Capital"))
    control(page, "Women counted at").select_option("december_31")
    enter(control(page, "Long-run total"), "1.2")
    first = settings(page)
    assert len(first) == 4

    load(page, of(AREAS, "Islands"))
    assert list(settings(page)) == ["File"]
    expect(panel(page)).to_contain_text("Add the women for births.")
    open_tab(page, "Single ages")
    assert list(settings(page)) == ["File", "Year"]
    open_tab(page, "Graduate")
    control(page, "Curve").select_option("hadwiger")
    assert list(settings(page)) == ["File", "Year", "Curve"]
    assert b"The first office" not in download(page, "Download SVG: Residuals")

    page.get_by_role("button", name="Back to").click()
    open_tab(page, "Project")
    assert settings(page) == first


def test_what_is_assumed_for_one_area_stays_with_it(page):
    give(page, "areas.csv")
    open_tab(page, "Project")
    give_table(page, WOMEN, of(STOCKS, "Capital"))
    idle(page)
    press(page, "Add low, medium and high")
    idle(page)
    medium = control(page, "Total fertility").nth(1)
    past = fertifit.project_births(history=of(AREAS, "Capital").encode(), last_year=2030).observed
    expect(medium).to_have_value(f"{past[-1].tfr:.2f}")
    enter(medium, "1.9")
    choose(page, "Region", "Islands")
    expect(panel(page)).to_contain_text("These women were given for Capital")
    give_table(page, WOMEN, STOCKS.to_csv(index=False), "all.csv")
    assert "Assumptions" not in settings(page)
    choose(page, "Region", "Capital")
    expect(medium).to_have_value("1.9")


def test_a_result_cannot_be_used_while_the_next_is_worked_on(page):
    give(page, "areas.csv")
    open_tab(page, "Areas and years")
    idle(page)
    held = []
    page.route("**/smooth?*", lambda route: held.append(route))
    control(page, "Keep each area’s births").check()
    expect(panel(page).get_by_text("Working…")).to_be_visible()
    link = panel(page).locator("button", has_text="Coast, 2021").first
    link.click(force=True)
    expect(key_field(page, "Region")).to_have_value("Capital")
    give(page, "history.csv")
    expect(link).to_have_count(0)
    expect(panel(page).get_by_text("Working…")).to_be_visible()
    held[-1].continue_()
    expect(panel(page)).to_contain_text("Smoothed: 1 area")


def test_a_job_and_a_download_that_fail_can_be_tried_again(page):
    page.route("**/fit?*", lambda route: route.abort(), times=1)
    upload(page, BASE_CELLS)
    expect(page.get_by_role("alert")).to_contain_text("could not be reached")
    press(page, "Try again")
    settled(page, charts=2)
    held = []
    page.route("**/fit?*format=xlsx", lambda route: held.append(route), times=1)
    with page.expect_request("**/fit?*format=xlsx"):
        press(page, "Download Excel")
    expect(panel(page).get_by_text("Working on the Excel file…")).to_be_visible()
    held[0].fulfill(status=503, json={"detail": "The queue is full."})
    expect(page.get_by_role("alert")).to_contain_text("The queue is full.")
    assert download(page, "Try again").startswith(b"PK")
    expect(page.get_by_role("alert")).to_have_count(0)


def test_a_title_and_a_correction_outlast_a_change_of_year(page):
    give(page, "areas.csv")
    press(page, "Title and source: Residuals")
    control(page, "Title").fill("Our title")
    choose(page, "Year", "2019")
    assert settings(page)["Year"] == "2019"
    assert b"Our title" in download(page, "Download SVG: Residuals")
    open_tab(page, "Check the file")
    control(page, "Multiplier of the counts").fill("10")
    choose(page, "Year", "2018")
    expect(control(page, "Multiplier of the counts")).to_have_value("10")


def test_a_stray_paste_and_a_dropped_file_of_women_leave_the_data(page):
    give(page, "areas.csv")
    choose(page, "Region", "Coast")
    panel(page).get_by_role("heading", name="Coast, 2024").click()
    press_ctrl_v(page, "Dear colleague,\nhere are the figures.")
    expect(page.get_by_label("Cells, with their headers")).to_have_value(re.compile("Dear"))
    drop(page.locator("#drop-zone"), STOCKS.to_csv(index=False), "stocks.csv")
    press(page, "Projecting births")
    assert settings(page) == {"File": "areas.csv", "Region": "Coast", WOMEN: "stocks.csv"}


def test_a_year_that_the_area_lacks_is_not_on_offer(page):
    upload(page, AREAS[(AREAS.region != "Coast") | (AREAS.year != 2018)].to_csv(index=False))
    choose(page, "Region", "Coast")
    choose(page, "Year", "2018")
    expect(page.get_by_role("listbox")).to_have_text("No match for Coast")
    assert settings(page).items() >= {"Region": "Coast", "Year": "2024"}.items()


def test_a_curve_of_the_ranking_opens_as_its_row_was_fitted(page):
    give(page, "regions.csv")
    control(page, "Curve").select_option("gamma")
    control(page, "Estimator").select_option("moments")
    enter(unfolded(panel(page).get_by_label("upper")).first, "1")
    open_mode(page, "Graduate", "Compare all curves")
    control(page, "Estimator").select_option("poisson")
    idle(page)
    (row,) = (fit for fit in answer(page)["ranking"] if fit["model"] == "gamma")
    press(page, "Gamma (Pearson III)")
    idle(page)
    assert answer(page)["indicators"] == row["indicators"]


def test_the_guides_variants_are_pasted_with_their_header(page):
    guide = (EXAMPLES.parent / "docs" / "guides" / "projection.md").read_text()
    give(page, "history.csv")
    open_tab(page, "Project")
    press(page, "Add a year")
    press_ctrl_v(page, re.search(r"```text\n(scenario,.*?)```", guide, re.DOTALL)[1])
    expect(panel(page).locator(".figures")).to_contain_text("medium1.550")


@pytest.mark.parametrize(
    ("label", "text", "remedy"),
    [
        ("Long-run total", "1,750", "Write 1750 or 1.750."),
        ("Long-run total", "high", "'high' is not a number."),
        ("Long-run total", "35", "20 or less"),
        ("Project to the year", "2040,5", "Give a whole number here."),
    ],
)
def test_a_fault_is_shown_at_its_control(page, label, text, remedy):
    give(page, "history.csv")
    open_tab(page, "Project")
    enter(control(page, label), text)
    expect(control(page, label)).to_have_accessible_description(re.compile(re.escape(remedy)))
    expect(panel(page).locator(".figures")).to_have_count(0)
    enter(control(page, label), "")
    enter(control(page, "Long-run total"), "3,5")
    idle(page)
    expected = fertifit.project_births(
        history=EXAMPLES / "history.csv", last_year=2044, long_run_tfr=3.5
    )
    assert answer(page)["years"] == expected.model_dump()["years"]


def test_a_message_keeps_the_services_words(page):
    upload(page, BASE_CELLS)
    control(page, "Curve").select_option("hadwiger")
    enter(control(page, "b lower"), "9")
    enter(control(page, "b upper"), "3")
    with pytest.raises(fertifit.InputError) as refusal:
        fertifit.fit(
            BASE_CELLS.encode(), model="hadwiger", parameters={"b": {"lower": 9, "upper": 3}}
        )
    fault = panel(page).get_by_role("group", name="Parameters").get_by_role("alert")
    expect(fault).to_have_text(refusal.value.faults[0].detail.replace("`", ""))


def test_rates_without_ages_are_given_them(page):
    paste(page, "\n".join(map(str, BASE_RATES)))
    press(page, "Youngest age: 15")
    press(page, "Graduate the rates")
    expect(panel(page).locator(".figures")).to_contain_text("Observed1.770")


def test_downloads_say_whose_figures_they_hold_and_what_the_reader_doubted(page):
    give(page, "areas.csv")
    assert saved(page, "Download CSV").suggested_filename == "Capital-2024-fit.csv"
    assert saved(page, "Download PNG: Resid").suggested_filename == "Capital-2024-Residuals.png"
    upload(page, BASE_CELLS.replace("Rate", "x").replace("0.", ""), "Norway.csv")
    chart = saved(page, "Download SVG: Observed")
    assert chart.suggested_filename.startswith("Norway-")
    assert "Norway.csv" in {node.text for node in ElementTree.parse(chart.path()).iter()}
    assert b"values_guessed" in download(page, "Download CSV")


def test_a_title_and_a_held_parameter_stay_with_their_area(page):
    give(page, "areas.csv")
    control(page, "Curve").select_option("hadwiger")
    enter(control(page, "c fixed"), "25")
    press(page, "Title and source: Residuals")
    enter(control(page, "Title"), "In the capital")
    for key, value, is_kept in (
        ("Year", "2020", 1),
        ("Region", "Coast", 0),
        ("Region", "Capital", 1),
    ):
        choose(page, key, value)
        assert ("Parameters" in settings(page)) == is_kept
        assert (b"In the capital" in download(page, "Download SVG: Residuals")) == is_kept


def test_what_was_said_of_the_women_goes_with_their_file(page):
    women = AREAS.drop(columns="births").to_csv(index=False)
    upload(page, AREAS.drop(columns="women").to_csv(index=False))
    give_table(page, "File of women", women)
    enter(control(page, "Multiplier of the women"), "2")
    idle(page)
    give_table(page, "File of women", women)
    open_tab(page, "Graduate")
    assert list(settings(page)) == ["File", "File of women", "Region", "Year"]


def test_files_that_cannot_be_read_leave_the_way_back(page):
    give(page, "areas.csv")
    for name in ("first.csv", "second.csv"):
        upload(page, "scenario,year,tfr\nlow,2030,1.4\n", name)
        expect(panel(page)).to_contain_text("could not be read")
    expect(page.get_by_role("button", name="Back to areas.csv")).to_be_visible()


def test_a_census_projection_is_downloaded_with_the_warnings_of_the_census(page):
    give(page, "census.csv")
    press(page, "Project these rates")
    expect(panel(page)).to_contain_text("When these rates were made: The P/F ratios rise")
    assert "fertility_falling" in [notice["code"] for notice in answer(page)["warnings"]]
