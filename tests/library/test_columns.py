"""Columns give what pydantic and Python's own csv and json give for the same objects."""

import csv
import io
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

import fertifit
from fertifit.data import Given, Result, Table
from fertifit.present import json_text
from fertifit_schemas.common import Key, Notice, Schedule
from fertifit_schemas.split import SplitResponse, SplitRow
from fertifit_schemas.split_batch import SplitBatchItem, SplitBatchResponse
from tests.samples import base

NUMBERS = st.floats(allow_nan=False, allow_infinity=False)
TEXTS = st.text('ab ,"\r\né\\', max_size=5).map("x{}".format)
KEYS = st.lists(st.builds(Key, st.just("area"), TEXTS), max_size=1)
NOTICES = st.lists(st.builds(Notice, code=st.just("a"), message=TEXTS), max_size=2)
SPLITS = st.builds(
    SplitResponse,
    label=st.none() | TEXTS,
    keys=KEYS,
    confidence=NUMBERS,
    tfr=NUMBERS,
    mean_age=NUMBERS,
    rows=st.lists(st.builds(SplitRow, st.integers(0, 120), NUMBERS, NUMBERS, NUMBERS), max_size=4),
    warnings=NOTICES,
    **dict.fromkeys(("year", "cohort", "birth_order"), st.none() | st.integers(0, 9999)),
    method=TEXTS,
    model=st.none(),
)
ITEMS = st.lists(st.builds(SplitBatchItem, label=TEXTS, split=st.none() | SPLITS), max_size=5)


@given(ITEMS, NOTICES, st.sampled_from([1, 3, 10_000]))
def test_json_is_pydantics_however_it_is_cut_up(items, warnings, rows_together):
    batch, file = SplitBatchResponse(results=items, warnings=warnings), io.BytesIO()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(json_text, "ROWS_TOGETHER", rows_together)
        json_text.write_json(file, Result.of(batch))
    assert json.loads(file.getvalue()) == batch.model_dump(mode="json")
    assert Result.of(batch).to_model() == batch


@given(ITEMS, ITEMS, st.randoms())
def test_tables_are_joined_and_reordered_as_lists_are(first, second, random):
    tables = [Table.of_objects(SplitBatchItem, items) for items in (first, second)]
    order = random.sample(range(len(first + second)), len(first + second))
    taken = Table.joined(SplitBatchItem, tables).take(np.array(order, dtype=int))
    assert taken.objects() == [(first + second)[place] for place in order]


@given(st.lists(SPLITS.filter(lambda split: split.rows), min_size=1, max_size=3))
def test_a_csv_gives_back_every_digit_and_every_label(splits):
    rows = csv.DictReader(io.StringIO(fertifit.to_csv(splits, "rates"), newline=""))
    assert [(row["label"], int(row["age"]), float(row["rate"])) for row in rows] == [
        (split.label or "", row.age, row.rate) for split in splits for row in split.rows
    ]


CELLS = st.sampled_from([None, 0, 15, 15.0, 0.5, -1, True, "1", 2**31, 10**400, np.nan, [], {}])
ROWS = st.dictionaries(st.sampled_from(["width", "rate", "births", "other"]), CELLS, max_size=2)


@given(st.lists(ROWS.map(lambda row: {"age": 20} | row) | ROWS | CELLS, max_size=2) | CELLS)
def test_json_is_taken_by_column_only_if_the_schema_takes_it(rows):
    found = Given.of_json({"rows": rows, "label": "a"})
    try:
        expected = Given.of(Schedule.model_validate({"rows": rows}))
    except ValidationError:
        assert found is None
    else:
        assert np.array_equal(found.rows, expected.rows, equal_nan=True)


def test_changing_a_frame_leaves_the_result_alone():
    result = fertifit.fit(base(), model="gamma", bootstrap=0)
    before, frame = result.model_dump_json(), result.to_frame(library="pandas")
    frame.loc[:, ["age", "fitted"]] = 0
    assert result.model_dump_json() == before


def test_a_column_of_another_length_is_refused():
    with pytest.raises(TypeError, match="`keys` needs a value for each of 2"):
        Table.of(SplitBatchItem, 2, label="a", keys=[[]], split=None, error=None)
