import csv
import io
import json
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import openpyxl
import pytest
from playwright.sync_api import expect

import fertifit
from tests.samples import BASE_RATES, base, groups
from tests.support.server import running_server
from tests.web.driving import (
    BASE_CELLS,
    WOMEN,
    answer,
    choose,
    control,
    download,
    drop,
    give_table,
    open_mode,
    open_tab,
    panel,
    paste,
    press,
    settled,
    upload,
)


def labelled(*labels):
    header, *rows = BASE_CELLS.splitlines()
    return "\n".join([f"Region\t{header}", *(f"{label}\t{r}" for label in labels for r in rows)])


def test_from_upload_to_download(page, live_server):
    addresses = []
    page.on("request", lambda request: addresses.append(request.url.removeprefix("blob:")))
    page.reload()
    upload(page, BASE_CELLS.replace("\t", ";").replace(".", ","))
    control(page, "Curve").select_option("hadwiger")
    settled(page, charts=2)

    expected = fertifit.fit(schedule=base(), model="hadwiger")
    expect(panel(page).locator(".figures")).to_contain_text(f"{expected.indicators[0].value:.3f}")
    assert answer(page)["indicators"] == expected.model_dump()["indicators"]
    rows = csv.DictReader(download(page, "Download CSV").decode().splitlines())
    assert [float(row["fitted"]) for row in rows] == [row.fitted for row in expected.rows]
    header, *rows = openpyxl.load_workbook(io.BytesIO(download(page, "Download Excel")))[
        "rates"
    ].values
    assert tuple(row[header.index("observed")] for row in rows) == BASE_RATES
    assert all(address.startswith(live_server.url) for address in addresses)


def test_rates_are_smoothed_until_a_formula_is_chosen(page):
    upload(page, BASE_CELLS)
    expect(panel(page).get_by_text("Smoothed rates. Poisson.")).to_be_visible()
    expect(panel(page).locator(".figures")).to_contain_text("Observed1.770")
    expect(panel(page)).not_to_contain_text("log_rate")
    expect(panel(page)).to_contain_text("For intervals, add births, women or standard errors.")
    control(page, "Curve").select_option("best_parametric")
    expect(panel(page).get_by_role("region", name="Parameters")).to_be_visible()
    control(page, "Estimator").select_option("weighted_least_squares")
    expect(panel(page).get_by_text(". Weighted least squares.")).to_be_visible()
    control(page, "Curve").select_option(label="Smoothed rates")
    expect(panel(page).get_by_text("Smoothed rates. Poisson.")).to_be_visible()


def test_a_label_is_the_same_text_in_the_page_the_chart_and_the_spreadsheet(page):
    labels = ["=1+1", "<b>x</b>"]
    open_tab(page, "Single ages")
    upload(page, labelled(*labels))
    for label in labels:
        choose(page, "Region", label)
        expect(panel(page).get_by_role("heading", level=2)).to_have_text(label)
    open_mode(page, "Areas and years", "Fit each schedule")
    settled(page, charts=3)
    expect(panel(page).get_by_role("rowheader")).to_have_text(labels)
    assert page.locator("b").count() == 0
    chart = ElementTree.fromstring(download(page, "Download SVG: Rates by age"))
    assert set(labels) <= {node.text for node in chart.findall(".//{*}text")}
    sheet = openpyxl.load_workbook(io.BytesIO(download(page, "Download Excel")))["summary"]
    assert [(cell.value, cell.data_type) for cell in sheet["B"][1:]] == [(x, "s") for x in labels]


def test_one_series_is_taken_out_of_several(page):
    open_mode(page, "Areas and years", "Fit each schedule")
    keys = [f"{area}\t{year}" for area in ("North", "South") for year in (2020, 2021)]
    upload(page, labelled(*keys).replace("Region", "Region\tYear"))
    choose(page, "Region", "sou")
    control(page, "Schedules").select_option("series")
    expect(panel(page).get_by_role("rowheader")).to_have_text(["South, 2020", "South, 2021"])
    for tab, charts in (("Areas and years", 3), ("Single ages", 1)):
        open_tab(page, tab)
        settled(page, charts)
        *_, last = csv.DictReader(download(page, "Download CSV").decode().splitlines())
        assert (last["Region"], last["Year"]) == ("South", "2021")
        workbook = openpyxl.load_workbook(io.BytesIO(download(page, "Download Excel")))
        assert {"Region", "Year"} <= set(next(workbook["rates"].values))


def test_pasted_cells_are_compared_and_a_curve_is_taken_further(page):
    open_mode(page, "Graduate", "Compare all curves")
    paste(page, BASE_CELLS)
    expect(panel(page).get_by_text("Recommended", exact=True)).to_be_visible()
    expect(panel(page).get_by_text("Best formula", exact=True)).to_be_visible()
    expect(panel(page)).to_contain_text("The test for an early hump could not be run.")
    settled(page)
    press(page, "Gompertz")
    expect(panel(page).get_by_text("Gompertz. Least squares.")).to_be_visible()


def test_a_dropped_file_is_read_and_a_guess_corrected(page):
    open_tab(page, "Single ages")
    drop(page.locator("body"), f"A title\n{BASE_CELLS}Total\t1.77\n", "dropped.txt")
    press(page, "Check how it was read")
    expect(panel(page).get_by_role("region", name="Rows set aside")).to_contain_text("Total")
    control(page, "Unit").select_option("per_100")
    expect(panel(page).get_by_role("row", name="30–34")).to_contain_text("0.00118")


def test_a_refusal_gives_the_reason_and_leaves_no_old_result(page):
    open_tab(page, "Single ages")
    upload(page, BASE_CELLS)
    settled(page)
    upload(page, BASE_CELLS.replace("0.101", "-0.101"), "negative.csv")
    expect(page.get_by_role("alert")).to_contain_text("25")
    expect(panel(page).get_by_role("img")).to_have_count(0)
    upload(page, "Region,Crude birth rate\nNorth,6.5\nSouth,7.1\n", "crude.csv")
    expect(panel(page).get_by_role("heading")).to_have_text("The file could not be read")
    expect(page.get_by_role("alert")).to_contain_text("age")


def test_notes_are_told_from_warnings_by_their_severity(page):
    open_tab(page, "Project")
    press(page, "Use simulated women")
    press(page, "Add a year")
    for key in (*"2025", "Tab", *"1.5", "Tab", *"30", "Enter"):
        page.keyboard.press(key)
    settled(page, charts=2)
    women = fertifit.read_population("service/fertifit/web/static/examples/women.csv")
    assumed = [{"year": 2025, "tfr": 1.5, "mean_age": 30}]
    notices = fertifit.project_births(population=women, assumptions=assumed).warnings
    assert [(each.code, each.severity) for each in notices] == [("modal_age_derived", "note")]
    expect(panel(page).locator("li.notice:visible")).to_have_count(0)
    panel(page).get_by_text("notes on how this was done").click()
    expect(panel(page).locator("li.notice.note:visible").first).to_contain_text("modal")


def test_births_wait_for_their_women(page):
    ages = [f"{g['age']}-{g['age'] + 4}" for g in groups()]
    births = [f"{age},{round(1000 * rate)}" for age, rate in zip(ages, BASE_RATES, strict=True)]
    upload(page, "\n".join(["age,births", *births]))
    expect(panel(page)).to_contain_text("exposure is missing")
    women = "\n".join(["age,women", *(f"{age},1000" for age in ages)])
    give_table(page, "File of women", women)
    expect(panel(page).get_by_role("heading", name="The table of women")).to_be_visible()
    open_tab(page, "Single ages")
    expect(panel(page).locator(".figures")).to_contain_text("1.770")


def test_births_are_projected_as_by_hand(page):
    open_tab(page, "Project")
    upload(page, BASE_CELLS)
    give_table(page, WOMEN, BASE_CELLS)
    expect(page.get_by_role("alert")).to_contain_text("holds rates, not women")
    rows = (f"{year},{g['age']}-{g['age'] + 4},5000" for year in (2030, 2031) for g in groups())
    give_table(page, WOMEN, "\n".join(["year,age,women", *rows]))
    expect(panel(page).get_by_role("row", name="2030")).to_contain_text("1,770")
    press(page, "Add a year")
    for key in (*"2030", "Tab", *"1.2", "Enter"):
        page.keyboard.press(key)
    expect(panel(page).get_by_role("row", name="2030")).to_contain_text("1,200")
    settled(page, charts=2)


def test_a_series_works_by_keyboard_on_a_narrow_screen(page):
    page.set_viewport_size({"width": 360, "height": 740})
    example = page.get_by_role("button", name="Thirty years")
    for _ in range(12):
        if not example.evaluate("button => button === document.activeElement"):
            page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.get_by_role("combobox", name="Year")).to_have_value("2024")
    for _ in range(3):
        page.keyboard.press("Tab")
    expect(page.get_by_role("tab", name="Graduate", exact=True)).to_be_focused()
    for charts in (3, 1, 1, 1, 0, 2):
        page.keyboard.press("ArrowRight")
        settled(page, charts)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        unnamed = [
            line
            for line in page.locator("body").aria_snapshot().splitlines()
            if line.strip(" -:") in ("button", "checkbox", "combobox", "img", "textbox", "region")
        ]
        assert unnamed == []
    open_tab(page, "Project")
    press(page, "Use simulated women")
    expect(panel(page).get_by_role("heading", name="Births, 2025–2045")).to_be_visible()


def copied(page, language):
    press(page, language)
    press(page, "Copy the code")
    expect(panel(page).get_by_text("Copied.")).to_be_visible()
    return page.evaluate("navigator.clipboard.readText()")


def has_httr2():
    check = ["Rscript", "-e", "library(httr2)"]
    return shutil.which("Rscript") and subprocess.run(check, capture_output=True).returncode == 0


@pytest.mark.parametrize(
    ("language", "command", "ending", "is_installed"),
    [
        ("curl", ["sh"], "", lambda: shutil.which("curl") and shutil.which("sh")),
        ("Python", [sys.executable], "\nimport json; print(json.dumps(result))", lambda: True),
        ("R", ["Rscript"], "\ncat(jsonlite::toJSON(result, auto_unbox = TRUE))", has_httr2),
    ],
    ids=["curl", "Python", "R"],
)
@pytest.mark.parametrize("name", [None, 'a "b";c\'s,.csv'], ids=["pasted", "file"])
def test_the_copied_call_runs(page, tmp_path, name, language, command, ending, is_installed):
    if not is_installed():
        pytest.skip(f"{language} is not installed")
    label = "it's $HOME `pwd` \\ (true)"
    open_tab(page, "Single ages")
    if name:
        upload(page, labelled(label, "other"), name)
        (tmp_path / name).write_text(labelled(label, "other"))
    else:
        paste(page, labelled(label, "other"))
    panel(page).get_by_label("The last group").check()
    settled(page)
    panel(page).get_by_text("The same call").first.click()
    script = tmp_path / "call"
    script.write_text(copied(page, language) + ending + "\n", encoding="utf-8")
    run = subprocess.run([*command, script], capture_output=True, check=True, cwd=tmp_path)
    result = json.loads(run.stdout)
    assert (result["label"], result["tfr"]) == (label, pytest.approx(1.77))
    assert result["keys"] == [{"name": "Region", "value": label}]
    assert result["rows"][-1]["age"] > 49


def test_a_surveys_errors_reach_the_fit_and_the_copied_call(page):
    header, *rows = BASE_CELLS.splitlines()
    paste(page, "\n".join([f"{header}\tStandard error", *(f"{row}\t0.004" for row in rows)]))
    control(page, "Curve").select_option("hadwiger")
    expect(panel(page).get_by_text("drawn with their standard errors")).to_be_visible()
    panel(page).get_by_text("The same call").first.click()
    assert copied(page, "Python").count("0.004") == len(rows)


def test_behind_a_path_prefix_and_an_api_key(blank_page):
    page = blank_page
    with running_server(api_key="a-test-key") as server:

        def proxy(route):
            if "/tools/fertifit/" not in route.request.url:
                return route.abort()
            return route.continue_(url=route.request.url.replace("/tools/fertifit/", "/"))

        page.route(f"{server.url}/**", proxy)
        page.goto(f"{server.url}/tools/fertifit/")
        page.get_by_label("API key", exact=True).fill("wrong")
        page.keyboard.press("Enter")
        expect(page.get_by_role("dialog")).to_contain_text("That key was refused")
        page.get_by_label("API key", exact=True).fill("a-test-key")
        page.keyboard.press("Enter")
        open_tab(page, "Single ages")
        page.get_by_role("button", name="Five-year groups").click()
        settled(page)
        panel(page).get_by_text("The same call").first.click()
        code = copied(page, "curl")
    assert "/tools/fertifit/split" in code
    assert "$FERTIFIT_API_KEY" in code
    assert "a-test-key" not in code
