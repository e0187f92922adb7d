"""What a user does on the page."""

import json
import os
import shutil

import pytest
from playwright.sync_api import expect

from tests.samples import EXAMPLES, groups

PATIENCE_MS = 60_000
BASE_CELLS = "Age\tRate\n" + "".join(f"{g['age']}-{g['age'] + 4}\t{g['rate']}\n" for g in groups())
WOMEN = "Women by year and age"


def program(*names):
    """The first of these on the PATH. Without any the test is skipped, but in CI it fails."""
    if path := next(filter(None, map(shutil.which, names)), None):
        return path
    stop = pytest.fail if os.environ.get("FERTIFIT_NEEDS_PROGRAMS") else pytest.skip
    return stop(f"{names[0]} is not on the PATH")


def panel(page):
    return page.get_by_role("tabpanel")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def open_tab(page, name):
    page.get_by_role("tab", name=name, exact=True).click()


def open_mode(page, tab, mode):
    open_tab(page, tab)
    panel(page).get_by_role("radiogroup").get_by_text(mode, exact=True).click()


def unfolded(locator):
    locator.first.evaluate("e => { while ((e = e.parentNode.closest('details'))) e.open = true }")
    return locator


def control(page, label):
    """A field of the open view, unfolded."""
    return unfolded(panel(page).get_by_label(label, exact=True))


def enter(field, text):
    field.fill(text)
    field.press("Tab")


def key_field(page, key):
    return page.get_by_role("region", name="Your data").get_by_role("combobox", name=key)


def choose(page, key, text):
    """Search a key's field, and take the first match."""
    key_field(page, key).fill(text)
    key_field(page, key).press("Enter")


def file_of(text, name="table.csv"):
    return {"name": name, "mimeType": "text/csv", "buffer": text.encode()}


def upload(page, text, name="table.csv"):
    with page.expect_response("**/read-table?*"):
        page.get_by_label("Choose a file or drop").set_input_files(file_of(text, name))
    expect(page.get_by_text("Reading…")).to_have_count(0)


def give(page, name):
    upload(page, (EXAMPLES / name).read_text(), name)


def paste(page, text):
    unfolded(page.get_by_label("Cells, with their headers")).fill(text)
    with page.expect_response("**/read-table?*"):
        press(page, "Read the cells")
    expect(page.get_by_text("Reading…")).to_have_count(0)


def give_table(page, label, text, name="women.csv"):
    """Choose a file for the field of this label."""
    control(page, f"{label}: choose a file").set_input_files(file_of(text, name))
    expect(panel(page).locator(".file-name").get_by_text(name, exact=True)).to_be_visible()


def type_table(page, label, text):
    if not panel(page).get_by_label(f"{label}: cells", exact=True).count():
        control(page, f"{label}: paste cells").click()
    enter(control(page, f"{label}: cells"), text)


def drop(target, text, name):
    script = """(target, [text, name]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], name));
        const event = { dataTransfer, bubbles: true, cancelable: true };
        target.dispatchEvent(new DragEvent("drop", event));
    }"""
    target.evaluate(script, [text, name])


def press_ctrl_v(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+V")


def idle(page):
    page.wait_for_function("() => !document.querySelector('[aria-busy=true], .progress')")


def settled(page, charts=1):
    """Waits until the open tab shows a current result, with its charts loaded."""
    images = panel(page).get_by_role("img")
    idle(page)
    expect(images).to_have_count(charts, timeout=PATIENCE_MS)
    for image in images.all():
        assert image.evaluate("image => image.decode().then(() => image.naturalWidth)") >= 279
    expect(page.get_by_role("alert")).to_have_count(0)


def settings(page):
    """Those that the result shows, by their labels."""
    idle(page)
    script = "all => all.map(pair => [...pair.children].map(each => each.textContent))"
    return dict(panel(page).locator(".settings > div").evaluate_all(script))


def saved(page, name):
    with page.expect_download() as event:
        page.get_by_role("button", name=name).first.click()
    return event.value


def download(page, name):
    return saved(page, name).path().read_bytes()


def answer(page):
    return json.loads(download(page, "Download JSON"))
