"""Every figure is accounted for, omissions that matter are warned of, and readings are lifelike."""

import csv
import io
import re
from dataclasses import replace

import pytest

from fertifit.read.assemble import make_schedules
from fertifit.read.formats import open_file
from fertifit.read.pipeline import read_sheet
from fertifit.read.report import Report
from fertifit.read.response import response_of
from fertifit.tables import TableLimits
from fertifit_schemas.read_table import ReadOptions
from tests.tables import samples
from tests.tables.imitations import HEADER, IMITATIONS, TITLE, row, rows
from tests.tables.reading import GROUPS, PER_1000, RATES, codes, lines, read, refusal

LAYOUTS = samples.ONE | {name: text for name, (text, _) in (samples.SEVERAL | IMITATIONS).items()}
# These women stand in several schedules, and count once.
del LAYOUTS["orders with one column of women"]
OF_RATES = "age,rate\n" + lines("{group},{rate}")
BY_YEAR = "year,age,rate\n" + "".join(lines(f"{y}" + ",{group},{rate}") for y in range(2010, 2020))


def account(answer):
    figures = answer.reading.figures
    counts = {"used": figures.used, "labels": figures.labels, "unaccounted": figures.unaccounted}
    counts |= {entry.code: entry.count for entry in figures.set_aside}
    assert sum(counts.values()) == figures.found
    return {fate: count for fate, count in counts.items() if count}


def omissions(answer):
    return " ".join(w.message for w in answer.warnings if w.code == "figures_left_out")


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_the_figures_used_are_those_of_the_schedules(text):
    answer = read(text)
    fields = [
        (r.rate, r.births, r.exposure, r.standard_error) for s in answer.schedules for r in s.rows
    ]
    assert account(answer)["used"] == sum(value is not None for each in fields for value in each)
    assert "unaccounted" not in account(answer)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (OF_RATES + "Total,1.77\nNot stated,0.001\n", {}, {"total": 1, "unknown_age": 1}),
        (OF_RATES + "15-24,0.03\n20-24,0.048\n", {}, {"overlapping": 1, "repeated": 1}),
        (OF_RATES + "\nage,deaths\n15-19,3\n20-24,5\n", {}, {"other_table": 2}),
        ("Table,4\n\n" + OF_RATES, {}, {"title_or_note": 1}),
        ("age,rate,x\n" + lines("{group},{rate},{n}"), {"ignore_columns": ["x"]},
         {"unused_column": 7}),
        (BY_YEAR, {"select": ["year=2012"]}, {"labels": 70, "not_selected": 63}),
        ("age,boys,girls,women\n" + lines("{group},{births},{births},{women}"), {}, {"used": 21}),
        ("age,births,women\n" + lines("{group},{births},{women}") + "50-54,1,\n55-59,,900\n", {},
         {"used": 14, "no_women": 1, "no_births": 1}),
        ("age,rate,births\n" + lines("{group},{rate},{n}.5"), {}, {"not_needed": 7}),
    ],
)  # fmt: skip
def test_each_figure_has_its_reason(text, options, expected):
    answer = read(text, **options)
    assert account(answer) == {"used": 7} | expected
    cells = [cell for line in csv.reader(io.StringIO(text)) for cell in line]
    assert answer.reading.figures.found == sum(bool(re.fullmatch(r"[\d.]+", c)) for c in cells)
    assert not omissions(answer)


def test_a_table_of_women_has_its_own_account():
    women = "age,women\n" + lines("{group},{women}") + "Total,168000\n"
    figures = read("age,births\n" + lines("{group},{births}"), women).exposure_reading.figures
    assert (figures.found, figures.used, figures.set_aside[0].code) == (8, 7, "total")


def test_figures_that_a_stage_drops_without_a_word_are_found():
    options = ReadOptions()
    grid = open_file((OF_RATES + "Total,1.77\n").encode(), options, TableLimits())[""]()
    silenced = replace(read_sheet(grid, options), report=Report())
    answer = response_of(make_schedules(silenced, "rates", options), [], [], options)
    assert account(answer) == {"used": 7, "unaccounted": 1}
    assert "1 of the figures, in rows 9" in omissions(answer)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (row("Year", "Jaunākas", GROUPS[1:]) + rows(["2020"]), "'Jaunākas'"),
        (row("Year", GROUPS[:3], "", GROUPS[4:]) + rows(["2020"]), "'column 5'"),
        (OF_RATES.replace("15-19", "Total zem 20"), "'Total zem 20'"),
        ("Late,50-54,0.001\n\nage,rate,note\n" + lines("{group},{rate},"), "'row 2'"),
    ],
)
def test_what_looks_like_an_age_group_is_not_left_out_in_silence(text, named):
    assert named in omissions(read(TITLE + text))


def test_what_the_caller_leaves_out_brings_no_warning():
    text = TITLE + row("Year", "Zem 20", GROUPS[1:]) + rows(["2020"])
    assert not omissions(read(text, ignore_columns=["Zem 20"]))


def test_a_reading_that_loses_most_of_the_table_is_refused():
    text = "age,rate\n" + lines("{group},{rate}") + "".join(f",0.0{n}\n" for n in range(1, 9))
    text = text.replace("20-24", "15-19,0.012\n20-24")
    assert "Most of the table was not understood: 8 figures" in refusal(text).detail


@pytest.mark.parametrize(
    "text",
    [
        "age,rate\n" + "".join(f"{code},{RATES[code // 5]}\n" for code in range(35)),
        "age,births\n" + lines("{n}{i},{births}", n=[""] * 3 + [1] * 4),
    ],
)
def test_births_to_children_are_refused(text):
    assert "of the births come before age 10" in refusal(text).detail


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("age,rate\n10-14,0.9\n" + lines("{group},0.00{n}"), "mean age of mothers is 13"),
        ("age,births\n" + lines("{group},{births}") + "60-64,900\n", "come at 60 or later"),
        (
            TITLE + row("Year", "5-9", GROUPS) + rows(["2020", "2021"], 0) + rows(["2022"], 90),
            "In '2022', 20% of the births come before age 10",
        ),
    ],
)
def test_births_at_unlikely_ages_bring_a_warning(text, fault):
    (warning,) = (w for w in read(text).warnings if w.code == "implausible_ages")
    assert fault in warning.message


def test_a_total_of_1600_brings_a_warning():
    text = HEADER + row("2020", [rate * 0.9 for rate in PER_1000])
    assert codes(read(text, unit="per_woman")) & {"implausible_level", "schedule_not_usable"}


def test_a_table_of_teenagers_alone_is_lifelike():
    text = "age,births\n" + "".join(f"{age},{(age - 11) ** 3}\n" for age in range(12, 18))
    assert "implausible_ages" not in codes(read(text))


@pytest.mark.parametrize("ages", [[49], [48, 49], [30]])
def test_words_for_a_later_ages_figure_are_warned_of_and_not_taken_for_a_footnote(ages):
    rates = {age: f"{0.1 - abs(age - 30) / 200:.3f}" for age in range(15, 50)}
    rows = "".join(f"{age},{'see note' if age in ages else rate}\n" for age, rate in rates.items())
    answer = read(f"age,rate\n{rows}1,Provisional figures\n")
    (said,) = (w.message for w in answer.warnings if w.code == "unreadable_cells")
    assert "see note" in said
    assert "Provisional" not in said


@pytest.mark.parametrize("words", ["about 0.002", "see note"])
def test_words_for_the_first_ages_figure_are_warned_of_and_not_taken_for_the_header(words):
    rates = "".join(f"{age},{0.1 - abs(age - 30) / 200:.3f}\n" for age in range(16, 50))
    answer = read(f"age,rate\n15,{words}\n{rates}")
    assert answer.reading.header_row == 1
    assert any(words in w.message for w in answer.warnings if w.severity == "warning")
