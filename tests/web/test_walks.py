"""Random walks through files, pastes, areas, tabs and options.

Wherever a walk has led, the result must show no setting that was not chosen for its file. Its
figures must be those of a fresh page that is given only the settings on show, and those of the
copied call. `FERTIFIT_WALKS=100` takes more walks than the usual few.
"""

import os
import random
import re

import pandas as pd
import pytest

from tests.samples import EXAMPLES
from tests.web.driving import (
    WOMEN,
    answer,
    choose,
    control,
    enter,
    give_table,
    idle,
    open_mode,
    open_tab,
    panel,
    paste,
    press,
    settings,
    type_table,
    unfolded,
    upload,
)

WALKS, FILES_A_WALK, STEPS_A_FILE = int(os.environ.get("FERTIFIT_WALKS", 2)), 3, 5
AREAS, STOCKS = (pd.read_csv(EXAMPLES / f"{name}.csv") for name in ("areas", "area_stocks"))


def alone(table, region):
    return table[table.region == region].drop(columns="region").to_csv(index=False)


def text_of(name):
    return (EXAMPLES / name).read_text()


# Each table of fertility, with its women.
TABLES = [
    (text_of("areas.csv"), text_of("area_stocks.csv")),
    (text_of("areas.csv"), text_of("area_stocks.csv")),
    (alone(AREAS, "Capital"), alone(STOCKS, "Capital")),
    (alone(AREAS, "Islands"), alone(STOCKS, "Islands")),
    (text_of("history.csv"), text_of("stock.csv")),
    (text_of("census.csv"), text_of("census.csv")),
]
VIEWS = [
    ("Graduate", "Smooth or fit a curve"),
    ("Graduate", "Compare all curves"),
    ("Areas and years", "Smooth over the years"),
    ("Areas and years", "Fit each schedule"),
    ("Single ages",),
    *[("Project",)] * 3,
    ("Cohorts",),
    ("Census",),
]
TYPED = {
    "c fixed": ["29,5", "31", ""],
    "Project to the year": ["2030", "2036", ""],
    "Long-run total": ["1,2", "2.4", ""],
    "Years in a period": ["5", ""],
    "Born up to": ["1990", ""],
    "Groups that set the level": ["20 25", ""],
}
OF_READING = {
    "Age definition": ["Reached in the year", "Completed years"],
    "Ages kept": ["15-44"],
    "Years kept": ["2016-2024"],
    "Multiplier of the counts": ["10"],
}
# Among the many curves, two quick ones will do.
CURVES = ["Smoothed rates", "Hadwiger", "Gompertz"]
# What a chart shows is in its request, and drawing it would take most of the time.
NO_CHART = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="1"/>'


WHAT_IS_SET = """panel => [...panel.querySelectorAll(".options :is(input, select, .file-name)")]
    .filter(e => e.options ? e.selectedIndex : e.type === "checkbox" ? e.checked : e.value !== "")
    .map(e => e.id || e.ariaLabel || e.textContent)"""


def show(page, view):
    (open_mode if len(view) > 1 else open_tab)(page, *view)
    idle(page)


def put(page, label, text):
    """Set a control by the words that a result shows for it."""
    field = control(page, label)
    kind = field.evaluate("e => e.type")
    if kind == "select-one":
        field.select_option(label=text)
    elif kind == "checkbox":
        field.set_checked(text == "Yes")
    else:
        enter(field, text)
    idle(page)


def keys_on_show(page):
    script = "all => all.map(box => [box.labels[0].textContent, box.value])"
    return dict(page.locator(".filters input").evaluate_all(script))


def figures(page):
    idle(page)
    return (
        panel(page)
        .locator(".output")
        .first.text_content()
        .partition("The same call")[0]
        .split(". ")
    )


def numbers_in(value):
    if isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from numbers_in(each)
    elif isinstance(value, int | float):
        yield value


def without_names(result):
    """Cells that stand in the code have no file's name."""
    return {name: value for name, value in result.items() if name != "about"}


class Walk:
    def __init__(self, page, seed):
        self.page, self.random = page, random.Random(seed)
        # Projections have the most settings, so every other walk starts there.
        self.view = self.random.choice(VIEWS[:-1]) if seed % 2 else ("Project",)
        self.steps, self.visited = [], []

    def load(self):
        """Every file has the same name, and the view stays, so that anything could pass on."""
        self.table, self.women = self.random.choice(TABLES)
        self.loader, self.chosen = self.random.choice([paste, upload]), set()
        self.loader(self.page, self.table)
        for view in dict.fromkeys([*self.visited, last := self.view]):
            self.go(view)
            assert panel(self.page).evaluate(WHAT_IS_SET) == [], self.steps
        self.visited = []
        self.go(last)
        return self.loader.__name__, self.table[:60]

    def go(self, view=None):
        view = view or self.random.choice(VIEWS)
        self.view = view if self.page.get_by_role("tab", name=view[0]).count() else VIEWS[0]
        show(self.page, self.view)
        self.visited.append(self.view)
        return self.view

    def choose_a_key(self):
        key = self.random.choice(list(keys_on_show(self.page)))
        self.page.locator(".filters").get_by_role("combobox", name=key).click()
        options = self.page.get_by_role("listbox").get_by_role("option").all_text_contents()
        choose(self.page, key, value := self.random.choice(options))
        return key, value

    def correct_the_reading(self):
        label = self.random.choice(list(OF_READING))
        show(self.page, ["Check the file"])
        put(self.page, label, text := self.random.choice(OF_READING[label]))
        self.chosen.add(label)
        show(self.page, self.view)
        return label, text

    def set_an_option(self):
        script = """all => all.map(e => [
            e.labels[0]?.textContent ?? e.ariaLabel,
            e.type === "checkbox" ? [e.checked ? "" : "Yes"]
                : [...e.options ?? []].map(option => option.text),
        ])"""
        found = panel(self.page).locator(".options :is(select, input):not(.assumption *)")
        offers = {
            label: [text for text in texts if text in CURVES] if label == "Curve" else texts
            for label, own in found.evaluate_all(script)
            if (texts := TYPED.get(label, own)) and "(women)" not in label
        }
        if not offers:
            return None
        label = self.random.choice(list(offers))
        put(self.page, label, text := self.random.choice(offers[label]))
        self.chosen.add("Parameters" if label == "c fixed" else label)
        return label, text

    def set_options(self):
        return [self.set_an_option() for _ in range(3)]

    def add_to_a_projection(self):
        if self.view != ("Project",):
            return self.set_an_option()
        variants = panel(self.page).get_by_role("button", name="Add low, medium and high")
        if WOMEN in self.chosen and variants.count():
            variants.click()
            self.chosen.add("Assumptions")
        else:
            give_table(self.page, WOMEN, self.women)
            self.chosen.add(WOMEN)
        return sorted(self.chosen)

    def leave_things_behind(self):
        """A projection has most that could pass on, so it is filled in before a change of file."""
        view = self.view
        self.go(("Project",))
        give_table(self.page, WOMEN, self.women, "left.csv")
        for label in ("Project to the year", "Long-run total", "Years in a period"):
            if panel(self.page).get_by_label(label).count():
                enter(control(self.page, label), TYPED[label][0])
        self.go(view)

    def take(self, step):
        self.steps.append((step.__name__, step()))
        idle(self.page)

    def wander(self):
        steps = [self.go, self.choose_a_key, self.correct_the_reading]
        steps += [self.set_options, self.add_to_a_projection]
        self.take(*self.random.choices(steps, weights=[2, 2, 1, 3, 3]))

    def repeat_on(self, fresh, shown, keys):
        """Give a fresh page the file, and nothing but what is on show."""
        # A tab in the background is slowed down.
        fresh.bring_to_front()
        fresh.reload()
        self.loader(fresh, self.table)
        rest = {label: text for label, text in shown.items() if label not in ("File", *keys)}
        show(fresh, ["Check the file"])
        for label in [label for label in rest if label in OF_READING]:
            put(fresh, label, rest.pop(label))
        for key, value in keys.items():
            choose(fresh, key, value)
        if self.view == ("Project",) and fresh.get_by_role("tab", name="Census").count():
            show(fresh, ["Census"])
            for label in [n for n in rest if panel(fresh).get_by_label(n, exact=True).count()]:
                put(fresh, label, rest.pop(label))
        show(fresh, self.view)
        for label, text in rest.items():
            if label == WOMEN:
                give_table(fresh, WOMEN, self.women)
            elif label == "Assumptions":
                type_table(fresh, label, text.replace(" | ", "\n"))
            else:
                put(fresh, *(text.rsplit(" ", 1) if label == "Parameters" else (label, text)))
            idle(fresh)

    def copied_call(self, folder):
        for name, text in (("table.csv", self.table), ("women.csv", self.women)):
            (folder / name).write_text(text)
        code = unfolded(panel(self.page).locator(".snippet"))
        press(self.page, "Python")
        for button in panel(self.page).get_by_role("button", name=re.compile(r"^Save .*txt")).all():
            with self.page.expect_download() as event:
                button.click()
            event.value.save_as(folder / event.value.suggested_filename)
        names = {"open": lambda path, _: (folder / path).read_bytes()}
        exec(code.text_content(), names)
        return names["result"]

    def check(self, fresh, folder):
        """False if the walk has led to a refusal, or to a job that lacks something."""
        shown, keys = settings(self.page), keys_on_show(self.page)
        if not shown:
            return False
        assert shown.keys() <= {"File", *keys, *self.chosen}, self.steps
        self.repeat_on(fresh, shown, keys)
        on_fresh, downloaded = figures(fresh), answer(fresh)
        self.page.bring_to_front()
        assert on_fresh == figures(self.page), self.steps
        result = self.copied_call(folder)
        assert without_names(result) == without_names(downloaded), self.steps
        numbers = set(numbers_in(result))
        for text in panel(self.page).locator(".figures strong").all_text_contents():
            if re.fullmatch(r"[\d,.]+", text):
                decimals = len(text.partition(".")[2])
                assert text in {f"{number:,.{decimals}f}" for number in numbers}, self.steps
        return True


@pytest.mark.parametrize("seed", range(WALKS))
def test_a_result_is_that_of_its_settings_alone(page, seed, tmp_path):
    page.context.route("**/chart", lambda r: r.fulfill(body=NO_CHART, content_type="image/svg+xml"))
    fresh = page.context.new_page()
    fresh.goto(page.url)
    page.bring_to_front()
    walk, checked = Walk(page, seed), 0
    for number in range(FILES_A_WALK):
        if number:
            walk.take(walk.leave_things_behind)
        walk.take(walk.load)
        for _ in range(STEPS_A_FILE):
            walk.wander()
        checked += walk.check(fresh, tmp_path)
    assert checked > 0, walk.steps
