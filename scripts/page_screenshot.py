"""Rebuild docs/images/page.png: `python -m scripts.page_screenshot`. Needs Chromium on the PATH."""

import shutil
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.support.server import running_server
from tests.web.driving import panel, settled

PICTURE = Path(__file__).parents[1] / "docs" / "images" / "page.png"


def main() -> None:
    with running_server() as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 900}, device_scale_factor=1.5)
        page.set_default_timeout(120_000)
        page.goto(server.url)
        page.get_by_role("button", name="An early hump").click()
        panel(page).get_by_text("Smoothed rates. Poisson.").wait_for()
        panel(page).get_by_role("img").nth(1).wait_for()
        settled(page, charts=2)
        page.get_by_text("Try a simulated example").click()
        page.mouse.move(0, 0)
        page.screenshot(path=PICTURE)


if __name__ == "__main__":
    main()
