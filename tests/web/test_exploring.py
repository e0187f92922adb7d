"""Filters, sorting, hovering, remedies and the finishing of charts."""

import re
from xml.etree import ElementTree

from playwright.sync_api import expect

from tests.notices.charts import UNKNOWN_LETTER
from tests.samples import EXAMPLES
from tests.web.driving import (
    BASE_CELLS,
    choose,
    control,
    download,
    give_table,
    open_mode,
    open_tab,
    panel,
    press,
    settled,
    upload,
)


def with_areas(page):
    upload(page, (EXAMPLES / "areas.csv").read_text())
    open_tab(page, "Areas and years")
    settled(page, charts=5)


def test_each_key_has_a_field_that_searches_and_keeps_the_other_keys(page):
    header, *rows = BASE_CELLS.splitlines()
    names = [f"Area {n:03}" for n in range(300)] + ["Zürich"]
    lines = (f"{name}\t{year}\t{row}" for name in names for year in (2020, 2021) for row in rows)
    upload(page, "\n".join([f"Region\tYear\t{header}", *lines]))
    choose(page, "Year", "2020")
    box = page.get_by_role("combobox", name="Region")
    box.click()
    expect(page.get_by_role("listbox")).to_contain_text("And 101 more")
    box.fill("zuri")
    expect(page.get_by_role("listbox").get_by_role("option")).to_have_text(["Zürich"])
    box.press("Enter")
    expect(panel(page).get_by_role("heading", level=2)).to_have_text("Zürich, 2020")
    box.fill("nowhere")
    box.press("Escape")
    expect(box).to_have_value("Zürich")


def test_a_table_sorts_by_its_figures_and_not_their_text(page):
    with_areas(page)
    table = panel(page).get_by_role("region", name="Results for 2024")
    by_size = [f"{name}, 2024" for name in ("Capital", "Coast", "Plains", "Islands")]
    for order in (by_size, by_size[::-1]):
        table.get_by_role("button", name="Births").click()
        expect(table.get_by_role("rowheader")).to_have_text(order)
    choose(page, "Year", "2019")
    table = panel(page).get_by_role("region", name="Results for 2019")
    expect(table.get_by_role("rowheader").first).to_have_text("Islands, 2019")


def test_the_pointer_reads_and_picks_the_point_that_the_keys_reach(page):
    with_areas(page)
    chart = panel(page).get_by_role("group", name="Over time")
    chart.focus()
    for key in ("Right", "Down", "Right", "Right"):
        page.keyboard.press(f"Arrow{key}")
    expect(chart.locator(".tip")).to_have_text(re.compile(r"Coast2017: 1\.\d+ \(1\.\d+ to"))
    dot = chart.locator(".dot").bounding_box()
    page.keyboard.press("Escape")
    expect(chart.locator(".tip")).to_be_hidden()
    page.mouse.move(dot["x"] + 8, dot["y"] + 8)
    expect(chart.locator(".tip")).to_contain_text("Coast2017")
    assert len(chart.locator("polyline").get_attribute("points").split()) == 10
    page.mouse.down()
    page.mouse.up()
    expect(panel(page).get_by_role("heading", name="Coast, 2017")).to_be_visible()


def test_a_warning_names_the_controls_and_its_button_is_the_remedy(page):
    page.get_by_role("button", name="An early hump").click()
    control(page, "Curve").select_option("hadwiger")
    warnings = panel(page).get_by_role("list", name="Warnings")
    control(page, "Intervals cover").select_option("sampling")
    expect(warnings).to_contain_text("set “Intervals cover” to “Noise and misfit”")
    assert "`" not in warnings.inner_text()
    press(page, "“Intervals cover”")
    expect(control(page, "Intervals cover")).to_be_focused()
    press(page, "Curve: Smoothed rates")
    expect(panel(page).get_by_text("Smoothed rates. Poisson.")).to_be_visible()
    expect(warnings).to_have_count(0)
    expect(panel(page).locator(".outcome").first).to_be_focused()


def test_a_guess_of_the_reader_stands_over_the_result_until_it_is_confirmed(page):
    upload(page, "age,x\n15-19,12\n20-24,48\n25-29,101\n30-34,118\n35-39,61\n40-44,13\n")
    press(page, "Kind of figures: Rates")
    expect(panel(page).locator(".figures")).to_contain_text("1.765")
    expect(panel(page)).not_to_contain_text("Nothing in the file says")


def test_a_layout_is_saved_and_refuses_another(page):
    upload(page, BASE_CELLS)
    open_tab(page, "Check the file")
    panel(page).get_by_text("Read next year’s file").click()
    saved = download(page, "Save this layout").decode()
    upload(page, "age,births,women\n20-24,48,900\n25-29,101,900\n30-34,118,900\n")
    open_tab(page, "Check the file")
    give_table(page, "Saved layout", saved, "ours.json")
    expect(panel(page)).to_contain_text("does not fit the saved layout")
    press(page, "Saved layout: remove")
    expect(panel(page)).to_contain_text("How the file was read")


def test_a_chart_is_finished_for_a_report(page):
    upload(page, BASE_CELLS)
    settled(page, charts=2)
    press(page, "Title and source: Observed and fitted rates")
    control(page, "Title").fill("Births by age")
    control(page, "Source").fill("The register")
    control(page, "Per 1,000 women").check()
    svg = ElementTree.fromstring(download(page, "Download SVG: Observed"))
    texts = {node.text for node in svg.findall(".//{*}text")}
    assert {"Births by age", "Source: The register", "Births per 1,000 women", "100"} <= texts
    assert svg.find(".//*[@id='hover']") is None
    assert download(page, "Download PNG: Observed").startswith(b"\x89PNG")


def test_a_png_without_a_font_for_its_letters_brings_a_warning(page):
    upload(page, BASE_CELLS)
    settled(page, charts=2)
    press(page, "Title and source: Observed and fitted rates")
    control(page, "Title").fill(UNKNOWN_LETTER)
    control(page, "Title").blur()
    settled(page, charts=2)
    download(page, "Download PNG: Observed")
    expect(page.locator("figure.chart .warnings")).to_contain_text("no font for some letters")


def test_on_a_phone_the_chart_comes_before_the_details(blank_page, live_server):
    page = blank_page
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(live_server.url)
    upload(page, BASE_CELLS)
    settled(page, charts=2)
    control(page, "Curve").select_option("hadwiger")
    expect(panel(page).get_by_role("list", name="Warnings")).to_be_visible()
    settled(page, charts=2)
    parts = (".warnings", "figure", ".figures")
    tops = [panel(page).locator(part).first.bounding_box()["y"] for part in parts]
    assert tops == sorted(tops)
    open_mode(page, "Graduate", "Compare all curves")
    settled(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
