"""A saved layout reads next year's file without a guess, and refuses one that has changed."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

import fertifit
from fertifit.cli import main
from tests.calls import refusal
from tests.tables.reading import BASE, PER_1000, codes, labels, lines, rates_of
from tests.tables.test_advice import FILES

GUESSES = {"unit_guessed", "columns_guessed", "decimal_mark_guessed", "other_sheets"}
KINDS = {p.name: p.read_bytes() for p in (Path(__file__).parent / "kinds").glob("[0-9]*")}


def table(year, header="Age;Value", figure="{per_1000}", title="Table 3", **columns):
    return f"{title}\nYear;{header}\n{lines(f'{year};{{age}};{figure}', **columns)}".encode()


@pytest.fixture
def layout():
    first = fertifit.read_table(table(2024))
    assert codes(first) == {"values_guessed", "unit_guessed", "widths_inferred"}
    return first.layout


def test_every_file_reads_alike_under_its_own_layout():
    read = 0
    for name, content in (FILES | KINDS).items():
        content = content.encode() if isinstance(content, str) else content
        try:
            first = fertifit.read_table(content)
        except fertifit.InputError:
            continue
        again, read = fertifit.read_table(content, layout=first.layout), read + 1
        dumped = [each.model_dump()["schedules"] for each in (first, again)]
        assert (name, dumped[1], codes(again) & GUESSES) == (name, dumped[0], set())
    assert read > 150


def test_next_year_nothing_is_guessed(layout):
    answer = fertifit.read_table(table(2025, title="Table 4\nRevised"), layout=layout)
    assert (rates_of(answer.schedules[0]), answer.schedules[0].year, answer.warnings) == (
        BASE,
        2025,
        [],
    )


def test_a_file_of_women_that_was_forgotten_is_asked_for():
    births = ("age,births\n" + lines("{group},{births}")).encode()
    women = ("age,women\n" + lines("{group},{women}")).encode()
    with pytest.raises(fertifit.InputError, match="second file, of women"):
        fertifit.read_table(births, layout=fertifit.read_table(births, exposure=women).layout)


def test_a_new_column_of_years_is_no_change():
    layout = fertifit.read_table(("age,2023\n" + lines("{group},{rate}")).encode()).layout
    later = ("age,2023,2024\n" + lines("{group},{rate},{rate}")).encode()
    assert labels(fertifit.read_table(later, layout=layout)) == ["2023", "2024"]


@pytest.mark.parametrize(
    ("changed", "named"),
    [
        (table(2025, header="Age;Births"), "births"),
        (table(2025, header="Age;Value;Urban", figure="{per_1000};{per_1000}"), "urban"),
        (table(2025, figure="{comma}"), "figures reach 0.118"),
        (table(2025, title="By age reached in the year"), "age: reached"),
        (b"Year;15-19;20-24;25-29;30-34\n2025;12;48;101;118\n", "No column or row"),
    ],
)
def test_a_changed_layout_is_refused(layout, changed, named):
    error = refusal(fertifit.read_table, changed, layout=layout)
    assert "does not fit the saved layout" in error.detail
    assert named in error.detail


def test_a_selection_is_saved_but_for_its_years():
    text = "area,year,age,rate\n" + "".join(
        lines(f"{area},{year},{{group}},{{rate}}") for area in "NS" for year in (2023, 2024)
    )
    layout = fertifit.read_table(text.encode(), select=["area=N", "year=2023"]).layout
    assert labels(fertifit.read_table(text.encode(), layout=layout)) == ["N, 2023", "N, 2024"]
    for term, label in (("year=2024", ["N, 2024"]), ("area=S", ["S, 2023", "S, 2024"])):
        assert labels(fertifit.read_table(text.encode(), layout=layout, select=[term])) == label


@pytest.mark.parametrize(
    "saved",
    [
        b"age,rate",
        b"[]",
        b'{"options": [{"name": "unit", "value": "x"}], "features": [], "highest": 1}',
    ],
)
def test_what_is_no_layout_is_refused(saved):
    assert refusal(fertifit.read_table, table(2025), layout=saved).pointers[0] == "/layout"


def test_every_way_in_takes_what_the_command_saved(tmp_path, client):
    old, new, saved = (tmp_path / name for name in ("old.csv", "new.csv", "layout.json"))
    old.write_bytes(table(2024, figure="{r}", r=[n * 10 for n in PER_1000]))
    new.write_bytes(table(2025, figure="{r}", r=[n * 10 for n in PER_1000]))
    run = CliRunner().invoke
    assert (
        run(main, ["read", str(old), "--unit", "per_10000", "--save-layout", str(saved)]).exit_code
        == 0
    )
    files = {"file": new.read_bytes(), "layout": saved.read_bytes()}
    answers = [
        json.loads(
            run(main, ["fit", str(new), "--layout", str(saved), "-q", "--format", "json"]).stdout
        ),
        fertifit.fit(new, layout=saved).model_dump(),
        client.post("/fit?format=json", files=files).json(),
    ]
    assert [[row["observed"] for row in each["rows"]] for each in answers] == [
        [r for *_, r in BASE]
    ] * 3
    assert client.post("/read-table", files=files).json()["reading"]["unit"] == "per_10000"
    assert run(main, ["read", str(old), "--save-layout", str(old)]).exit_code == 2


def test_the_women_of_a_projection_have_a_layout_of_their_own():
    women = ("year,age,women\n" + lines("2030,{group},{n}")).encode()
    base = ("age,rate\n" + lines("{group},{rate}")).encode()
    layout = fertifit.read_table(women, multiplier=1000).layout
    result = fertifit.project_births(women, base=base, population_layout=layout)
    assert result.years[0].births == pytest.approx(
        sum(n * r for n, r in enumerate(PER_1000, 1)), 1e-3
    )
