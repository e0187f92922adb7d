"""What is done in bulk gives the same as cell by cell."""

import random
from datetime import date
from decimal import Decimal

import numpy as np
import pytest

from fertifit.read.cells import figure_in, figures_in
from fertifit.read.formats import CodedRows, grid_of_columns, value_text

GENERATOR = np.random.default_rng(0)
COLUMNS = {
    "floats": (GENERATOR.normal(size=5000) * 10.0 ** GENERATOR.integers(-8, 18, 5000)).tolist(),
    "odd floats": [1.234, -0.0, 1e-4, 1e15, float("nan"), float("inf"), None, 12.0],
    "long numbers": [2**63 + 1, None, 2**63 + 1],
    "equal values": [1, True, 1.0, Decimal("1.0"), "1", [1]],
    "dates": [date(2020, 1, 1), None],
    "texts": [" a  b", "a b", "", None],
}


@pytest.mark.parametrize("values", COLUMNS.values(), ids=COLUMNS)
def test_a_column_is_written_as_its_values_are(values):
    cells = grid_of_columns([("name",)], [values]).rows.column(0)
    assert list(cells) == ["name", *map(value_text, values)]
    assert cells.distinct == list(dict.fromkeys(cells))


def test_figures_are_read_in_bulk_as_they_are_alone():
    generator = random.Random(0)
    cells = ["".join(generator.choices("001234..,e- %", k=n % 9)) for n in range(20_000)]
    alone = np.array([figure_in(cell) or (None, None) for cell in cells], dtype=float)
    np.testing.assert_array_equal(figures_in(cells), alone.T)


@pytest.mark.parametrize("count", [127, 128, 129, 32_768, 32_769])
def test_narrow_codes_hold_every_label(count):
    labels = [f"Area {n}" for n in range(count)]
    assert list(CodedRows.of([label] for label in labels).column(0)) == labels


def test_changed_cells_leave_the_rows_as_they_were():
    rows = CodedRows.of([["a", "1"], ["b"], []])
    changed = rows.with_cells([(1, ["a", "1"])])
    assert list(rows) == [["a", "1"], ["b", ""], ["", ""]]
    assert changed.like(0).tolist() == [True, True, False]
