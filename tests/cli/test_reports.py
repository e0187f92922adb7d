import re
from html.parser import HTMLParser

import pytest

import fertifit
from fertifit.operations.split_batch import split_batch
from fertifit.present.reports import Paragraph, Table, as_html, as_text, blocks_of, notices_of
from fertifit_schemas.split_batch import SplitBatchRequest
from tests.samples import EXAMPLES, base, example_request, groups

HOSTILE = "<script>&`unit`"
MARITAL = [
    {"age": age, "width": 5, "duration": years, "rate": (70 - age - years) / 150}
    for age in (20, 25, 30)
    for years in (1, 2, 3, 4)
]


def keyed(region, year, **fields):
    keys = [{"name": "region", "value": region}, {"name": "year", "value": year}]
    return base(keys=keys) | fields


@pytest.fixture(scope="module")
def results():
    many = [keyed("North", 2020), keyed("North", 2021, rows=groups([-1] * 7)), keyed("South", 2020)]
    values = [{"name": name, "value": value} for name, value in zip("abc", (1, 3, 30), strict=True)]
    return {
        "fit": fertifit.fit(schedule=base(label=HOSTILE), model="hadwiger"),
        "batch": fertifit.fit_batch(schedules=many),
        "compare": fertifit.compare(schedule=base(), models=["gamma", "hadwiger"]),
        "evaluate": fertifit.evaluate(model="hadwiger", parameters=values),
        "split": fertifit.split(schedule=base()),
        "splits": split_batch(SplitBatchRequest(schedules=many)),
        "projection": fertifit.project_births(example_request("project_births")),
        "cohorts": fertifit.complete_cohorts(example_request("complete_cohorts")),
        "marital": fertifit.fit_marital_duration(rows=MARITAL),
        "reading": fertifit.read_table(EXAMPLES / "history.csv"),
        "models": fertifit.models(),
    }


def tables_of(result):
    return [block for block in blocks_of(result) if isinstance(block, Table)]


def words_in(markup):
    pieces, parser = [], HTMLParser()
    parser.handle_data = pieces.append
    parser.feed(re.sub("</?code>", "`", markup))
    return " ".join(pieces).split()


def test_text_and_html_say_the_same_and_name_no_flag(results):
    for result in results.values():
        text = as_text(blocks_of(result))
        unruled = re.sub(r"(?m)^[- ]+$", "", text)
        assert unruled.split() == words_in(as_html(blocks_of(result)))
        assert not re.search(r"--[a-z]|fertifit ", text)
        assert max(map(len, text.splitlines())) <= 80


@pytest.mark.parametrize(
    ("name", "order"),
    [
        ("fit", ["Indicator", "Parameter", "Age"]),
        ("evaluate", ["Indicator", "Parameter", "Age"]),
        ("split", ["Indicator", "Age"]),
        ("compare", ["Indicator", "Model"]),
    ],
)
def test_the_summary_comes_first(results, name, order):
    tables = tables_of(results[name])
    assert [table.headers[0] for table in tables] == order
    assert [row[0] for row in tables[0].rows[:2]] == ["Total fertility", "Mean age"]


@pytest.mark.parametrize(("name", "failure"), [("batch", "not fitted"), ("splits", "not split")])
def test_a_batch_is_a_line_a_schedule_under_its_own_keys(results, name, failure):
    (table,) = tables_of(results[name])
    assert table.headers[:2] == ["region", "year"]
    assert [row[:3] for row in table.rows] == [
        ["North", "2020", "1.770"],
        ["North", "2021", ""],
        ["South", "2020", "1.770"],
    ]
    assert table.rows[1][-1] == failure


def test_a_kind_of_notice_comes_once_with_its_count(results):
    found = notices_of(results["batch"])
    assert len({notice.code for notice, _ in found}) == len(found)
    assert {about for _, about in found} == {"North, 2020, and 1 more like it"}


def test_a_label_is_escaped_and_only_messages_are_reworded(results):
    blocks = [*blocks_of(results["fit"]), Paragraph("Note:", "set `unit`")]
    text = as_text(blocks, reword=str.upper)
    assert text.startswith(HOSTILE)
    assert text.endswith("Note: SET `UNIT`")
    assert "<script" not in as_html([*blocks, Table([HOSTILE], [[HOSTILE]])])


def test_a_long_table_keeps_its_head_and_tail():
    blocks = [Table(["n"], [[str(n)] for n in range(10)])]
    expected = ["0", "1", "...", "7", "rows", "left", "out", "...", "9"]
    assert as_text(blocks, most_rows=3).split()[2:] == expected
    assert words_in(as_html(blocks, most_rows=3))[1:] == expected
    assert as_text(blocks, most_rows=10) == as_text(blocks)


def test_a_test_of_fit_needs_degrees_of_freedom():
    counts = [
        {"age": r["age"], "width": 5, "births": 1e6 * r["rate"], "exposure": 1e6} for r in groups()
    ]
    smoothed = fertifit.fit(schedule={"rows": counts})
    assert smoothed.diagnostics.degrees_of_freedom < 1
    report = as_text(blocks_of(smoothed), 1000)
    assert "Intervals are 95%, from the posterior." in report
    assert "chi-square" not in report
    curve = fertifit.fit(schedule={"rows": counts}, model="hadwiger")
    assert "degrees of freedom 4, p " in as_text(blocks_of(curve), 1000)
