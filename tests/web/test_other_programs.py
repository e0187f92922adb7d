"""The main jobs in Firefox, which Playwright drives only in a build of its own, and LibreOffice."""

import csv
import subprocess

import pytest
from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver import Keys
from selenium.webdriver.support.ui import Select, WebDriverWait

import fertifit
from tests.samples import EXAMPLES
from tests.support import server
from tests.web.driving import PATIENCE_MS, WOMEN, give, open_tab, program, saved

AREAS, STOCKS = EXAMPLES / "areas.csv", EXAMPLES / "area_stocks.csv"


class Firefox:
    def __init__(self, driver):
        self.driver = driver
        self.until = WebDriverWait(
            driver, PATIENCE_MS / 1000, 0.1, [StaleElementReferenceException]
        ).until

    def find(self, xpath):
        return self.until(lambda driver: driver.find_element("xpath", xpath))

    def control(self, label):
        return self.find(f"//*[@id=//label[.='{label}']/@for or @aria-label='{label}']")

    def press(self, name):
        self.find(f"(//button|//label|//summary)[.='{name}']").click()

    def give(self, path):
        self.find("//*[@id='file']").send_keys(str(path))
        self.find(f"//dd[.='{path.name}']|//h3[.='{path.name}']")

    def shows(self, figure, charts):
        """Waits for a current result with this figure, and for its charts to be drawn."""
        script = """const [figure, charts] = arguments;
            const drawn = [...document.querySelectorAll("figure img")].filter(i => i.naturalWidth);
            return !document.querySelector("[aria-busy], [role=alert]") && drawn.length === charts
                && document.querySelector(".output")?.textContent.includes(figure)"""
        self.until(lambda driver: driver.execute_script(script, figure, charts), figure)


@pytest.fixture
def firefox(live_server, tmp_path):
    options = webdriver.FirefoxOptions()
    options.binary_location = program("firefox-esr", "firefox")
    options.add_argument("-headless")
    options.set_preference("browser.download.folderList", 2)
    options.set_preference("browser.download.dir", str(tmp_path))
    service = webdriver.FirefoxService(program("geckodriver"), port=server.free_port())
    with webdriver.Firefox(options, service) as driver:
        driver.set_window_size(1366, 900)
        driver.get(live_server.url)
        driver.execute_script("""window.faults = [];
            for (const kind of ["error", "unhandledrejection", "securitypolicyviolation"])
                addEventListener(kind, (e) => faults.push(`${e.message ?? e.reason ?? kind}`))""")
        yield Firefox(driver)
        assert driver.execute_script("return faults") == []


def test_the_main_jobs_in_firefox(firefox, tmp_path):
    firefox.give(AREAS)
    firefox.control("Region").click()
    firefox.driver.switch_to.active_element.send_keys("isl", Keys.ENTER)
    Select(firefox.control("Curve")).select_by_value("hadwiger")
    islands = ["region=Islands", "year=2024"]
    fit = fertifit.fit(AREAS, select=islands, model="hadwiger")
    firefox.shows(f"{fit.indicators[0].value:.3f}", charts=2)
    firefox.press("CSV")
    file = tmp_path / "Islands-2024-fit.csv"
    rows = firefox.until(lambda _: file.exists() and file.read_text().splitlines())
    assert [float(row["fitted"]) for row in csv.DictReader(rows)] == [r.fitted for r in fit.rows]
    firefox.press("Compare all curves")
    firefox.shows("Recommended", charts=1)
    firefox.press("Areas and years")
    firefox.shows(f"{fertifit.smooth(AREAS).results[-1].indicators[0].value:.3f}", charts=5)
    firefox.press("Single ages")
    firefox.shows(f"{fertifit.split(AREAS, select=islands).mean_age:.2f}", charts=1)

    firefox.press("Project")
    firefox.control(f"{WOMEN}: choose a file").send_keys(str(STOCKS))
    firefox.press("Long-run total, ages and periods")
    firefox.control("Long-run total").send_keys("1,5", Keys.ENTER)
    options = {"history": AREAS, "last_year": 2045}
    one = fertifit.project_births(STOCKS, select="region=Islands", long_run_tfr=1.5, **options)
    firefox.shows(f"Births in 2045{one.years[-1].births:,.0f}", charts=2)
    Select(firefox.control("Fertility from")).select_by_value("regions")
    whole = fertifit.project_regions(STOCKS, **options).total
    firefox.shows(f"{whole.years[-1].births:,.0f}", charts=3)

    firefox.give(EXAMPLES / "history.csv")
    firefox.shows("Add the women for births.", charts=1)
    firefox.press("Cohorts")
    last = fertifit.complete_cohorts(EXAMPLES / "history.csv").cohorts[-1]
    firefox.shows(f"{last.completed_fertility:.3f}", charts=1)
    firefox.give(EXAMPLES / "census.csv")
    firefox.press("Census")
    firefox.shows(f"{fertifit.fit_census(EXAMPLES / 'census.csv').results[0].tfr:.3f}", charts=3)
    firefox.press("Check the file")
    firefox.shows("How the file was read", charts=0)


def test_libreoffice_opens_a_downloaded_workbook(page, tmp_path):
    office = [program("soffice"), f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"]
    give(page, "areas.csv")
    open_tab(page, "Areas and years")
    saved(page, "Download Excel").save_as(tmp_path / "book.xlsx")
    # Every sheet as CSV in UTF-8, with its figures in full.
    every_sheet = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,false,false,false,-1"
    command = [*office, "--headless", "--convert-to", every_sheet, "book.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=120)
    rates = csv.DictReader((tmp_path / "book-rates.csv").read_text().splitlines())
    expected = [row.fitted for each in fertifit.smooth(AREAS).results for row in each.rows]
    assert [float(row["fitted"]) for row in rates] == pytest.approx(expected)
    about = (tmp_path / "book-about.csv").read_text()
    assert "areas.csv" in about
    assert "completed years" in about
