"""Rebuild the manual's screenshots and charts: `python -m scripts.manual_pictures`.

It follows the tutorial, and needs Chromium on the PATH.
"""

import shutil
from pathlib import Path

from playwright.sync_api import sync_playwright

import fertifit
from tests.support.server import running_server
from tests.web.driving import open_tab, panel, press, settled

ROOT = Path(__file__).parents[1]
IMAGES, EXAMPLES = ROOT / "docs" / "images", ROOT / "examples"
SOURCE = "Simulated data"


def screenshots() -> None:
    with running_server() as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 960})
        page.set_default_timeout(120_000)
        page.goto(server.url)

        def shoot(name: str, charts: int) -> None:
            settled(page, charts)
            page.mouse.move(0, 0)
            page.set_viewport_size({"width": 1280, "height": 940 if name == "page" else 1030})
            if name == "projection":
                panel(page).get_by_role("group", name="Assumptions").evaluate(
                    "e => e.scrollIntoView()"
                )
            page.screenshot(path=IMAGES / f"{name}.png")

        page.get_by_role("button", name="Regions over ten years").click()
        shoot("page", 2)
        open_tab(page, "Areas and years")
        shoot("areas", 5)
        open_tab(page, "Project")
        press(page, "Use simulated women")
        panel(page).get_by_role("heading", name="Births, ").wait_for()
        press(page, "Add low, medium and high")
        panel(page).get_by_text("moved by your assumptions").wait_for()
        shoot("projection", 2)


def charts() -> None:
    region = fertifit.fit(EXAMPLES / "regions.csv", select="region=Highlands")
    region.plot(unit="per_1000", source=SOURCE, path=IMAGES / "rates.png")
    history, title = fertifit.fit_batch(EXAMPLES / "history.csv"), "Mothers are getting older"
    options = {"unit": "per_1000", "title": title, "source": SOURCE}
    history.plot("heat_map", path=IMAGES / "heat_map.png", **options)
    areas = fertifit.smooth(EXAMPLES / "areas.csv")
    areas.plot("ranked", highlight="Coast", source=SOURCE, path=IMAGES / "ranked.png")


if __name__ == "__main__":
    charts()
    screenshots()
