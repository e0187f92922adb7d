"""The rules of the reader's design: stages change nothing, and packages keep their insides."""

import ast
from pathlib import Path

import pytest

from fertifit import read as tables
from fertifit.data import Table
from fertifit.data.schedules import EXPOSURE
from fertifit.read.assemble import check_schedules, join_women, make_schedules
from fertifit.read.formats import open_file
from fertifit.read.meaning import (
    assign_roles,
    find_totals,
    melt,
    read_ages,
    read_figures,
    settle_measures,
)
from fertifit.read.pipeline import read_sheet
from fertifit.read.structure import possible_structures
from fertifit.tables import TableLimits
from fertifit_schemas.common import Schedule
from fertifit_schemas.read_table import ReadOptions
from tests.tables import samples
from tests.tables.reading import lines, read

OPTIONS = ReadOptions()
LAYOUTS = samples.ONE | {name: text for name, (text, _) in samples.SEVERAL.items()}


def grid_of(text):
    return open_file(text.encode(), OPTIONS, TableLimits())[""]()


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_a_grid_can_be_read_again(text):
    grid = grid_of(text)
    before = list(grid.rows), grid.lengths.tolist()
    first, second = (make_schedules(read_sheet(grid, OPTIONS), "rates", OPTIONS) for _ in range(2))
    assert (list(grid.rows), grid.lengths.tolist()) == before
    assert Table.of_objects(Schedule, first.schedules).objects() == (
        Table.of_objects(Schedule, second.schedules).objects()
    )
    assert first.report == second.report


def test_two_readings_can_branch_from_one_table():
    grid = grid_of("In thousands\nage,North\n" + lines("{group},{births}"))
    structure = possible_structures(grid, OPTIONS)[0]()
    roles = assign_roles(structure, OPTIONS)
    melted = melt(structure, roles, read_figures(structure, roles, OPTIONS))
    table = read_ages(melted, roles, OPTIONS)
    totals = find_totals(melted, table, roles, structure, "point")
    guessed = settle_measures(table, totals, structure, OPTIONS).table
    as_women = settle_measures(table, totals, structure, ReadOptions(values="women")).table
    assert [
        (t.measure.present(), t.values[0], len(t.report.notices))
        for t in (guessed, as_women, table)
    ] == [
        (["births"], 252_000, 1),
        (["exposure"], 252_000, 0),
        (["values"], 252, 0),
    ]


def test_joining_and_checking_leave_their_input_alone():
    births = read_sheet(grid_of("age,births\n" + lines("{group},{births}0")), OPTIONS)
    women = read_sheet(grid_of("age,women on 1 January\n" + lines("{group},{women}")), OPTIONS)
    joined = join_women(births, women, "january_1", OPTIONS)
    assembled = make_schedules(joined, joined.holds, OPTIONS)
    checked = check_schedules(assembled)
    assert checked.schedules[0].rows[:2, EXPOSURE].tolist() == [21_000, 21_900]
    assert (births.holds, joined.holds) == ("births", "births_and_exposure")
    assert [len(each.report.notices) for each in (births, assembled, checked)] == [0, 2, 3]


def test_the_roles_reported_are_those_after_the_selection():
    text = "region,age,births\n" + "".join(lines(r + ",{group},{births}") for r in ("East", "West"))
    assert read(text).reading.columns[0].role == "key"
    assert read(text, add_up=["region"]).reading.columns[0].role == "unused"


def test_each_package_is_used_through_its_init():
    root = Path(tables.__file__).parent
    reaches = [
        (path.relative_to(root).parts[0], node.module.split(".")[2])
        for path in root.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom)
        and node.module.startswith("fertifit.read.")
        and node.module.count(".") > 2
    ]
    assert reaches
    assert [(user, package) for user, package in reaches if user != package] == []
