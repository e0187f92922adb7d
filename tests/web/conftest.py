import pytest
from playwright.sync_api import expect, sync_playwright

from tests.web.driving import PATIENCE_MS, program


@pytest.fixture(scope="module")
def browser():
    path = program("chromium", "chromium-browser", "google-chrome")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path)
        yield chromium
        chromium.close()


@pytest.fixture
def blank_page(browser):
    """A tab in which any script error or breach of the content policy fails the test."""
    context = browser.new_context(permissions=["clipboard-read", "clipboard-write"])
    context.set_default_timeout(PATIENCE_MS)
    tab, faults = context.new_page(), []
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
    yield tab
    context.close()
    assert faults == []


@pytest.fixture
def page(blank_page, live_server):
    blank_page.goto(live_server.url)
    return blank_page
