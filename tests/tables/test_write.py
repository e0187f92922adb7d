import csv
import io
import shutil
import subprocess

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fertifit
from fertifit.tables import to_csv, to_xlsx
from tests.calls import refusal
from tests.samples import BASE_RATES, EXAMPLES, base, example_request, groups
from tests.tables.reading import lines, read

LABELS = [
    "=1+1",
    "<b>x</b>",
    "<r>&</r>",
    "@SUM(A1)",
    "+1-1",
    "https://example.org",
    "007",
    'a,"b"\nc',
    "Åland",
]


def records(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def workbook(response):
    return openpyxl.load_workbook(io.BytesIO(to_xlsx(response)))


@pytest.fixture(scope="module")
def fit():
    return fertifit.fit(schedule=base(label="Base", year=2020), model="hadwiger")


@pytest.fixture(scope="module")
def responses(fit):
    projection = example_request("project_births")
    low = {"name": "Low", "assumptions": [{"year": 2025, "tfr": 1.2}]}
    nothing = {"label": "Nothing", "rows": groups([0] * 7)}
    return {
        "fit": fit,
        "batch": fertifit.fit_batch(schedules=[nothing, base(label="Base")], model="hadwiger"),
        "compare": fertifit.compare(
            schedule=base(), models=["peristera_kostaki_1", "hadwiger_mixture", "cubic_spline"]
        ),
        "split": fertifit.split(schedule=base()),
        "projection": fertifit.project_births(projection, scenarios=[low]),
        "cohorts": fertifit.complete_cohorts(example_request("complete_cohorts")),
        "reading": fertifit.read_table(EXAMPLES / "regions.csv"),
        "models": fertifit.models(),
    }


def test_a_fit_is_one_row_an_age_with_every_digit(fit):
    rows = records(to_csv(fit))
    assert [float(row["observed"]) for row in rows] == list(BASE_RATES)
    assert [float(row["fitted"]) for row in rows] == [row.fitted for row in fit.rows]
    assert {(row["label"], row["year"], row["model"]) for row in rows} == {
        ("Base", "2020", "hadwiger")
    }


def test_the_summary_is_one_row_with_the_parameters(fit):
    (row,) = records(to_csv(fit, "summary"))
    assert [float(row[name]) for name in "abc"] == [p.value for p in fit.parameters]
    assert (row["converged"], float(row["tfr_observed"])) == ("TRUE", pytest.approx(1.77))


def test_the_log_rates_of_smoothed_rates_are_among_the_parameters_and_not_in_the_summary():
    smoothed = fertifit.fit(schedule=example_request("fit")["schedule"])
    (row,) = records(to_csv(smoothed, "summary"))
    names = [each["name"] for each in records(to_csv(smoothed, "parameters"))]
    assert len(names) == 46
    assert not row.keys() & names
    named = fertifit.fit(schedule=example_request("fit")["schedule"], model="empirical_prior")
    assert records(to_csv(named, "summary"))[0].keys() >= set(names)
    # 4,164 births to 12,000 women a group, with the Poisson error of their sum.
    half = 1.96 * 5 * 4164**0.5 / 12_000
    bounds = [float(row[f"tfr_observed_{side}"]) for side in ("lower", "upper")]
    assert bounds == pytest.approx([1.735 - half, 1.735 + half], abs=0.001)


def test_a_comparison_marks_its_best_formula_and_an_untested_hump(responses):
    ranking = records(to_csv(responses["compare"]))
    marked = [row["model"] for row in ranking if row["best_parametric"] == "TRUE"]
    assert marked == ["peristera_kostaki_1"]
    header, hump = workbook(responses["compare"])["early_hump"].values
    assert hump[header.index("tested")] is False


def test_an_unknown_table_lists_those_on_offer(fit):
    with pytest.raises(fertifit.InputError, match="rates, summary"):
        to_csv(fit, "rate")


def test_every_table_is_rectangular_and_matches_its_sheet(responses):
    for response in responses.values():
        book = workbook(response)
        assert refusal(to_csv, response, "x").detail.endswith(f"from {', '.join(book.sheetnames)}.")
        for name in book.sheetnames:
            header, *rows = csv.reader(io.StringIO(to_csv(response, name), newline=""))
            assert len(set(header)) == len(header)
            assert all(len(row) == len(header) for row in rows)
            assert [cell.value for cell in book[name][1]] == header[: book[name].max_column]


def messages_in(node):
    if isinstance(node, dict):
        yield from (warning["message"] for warning in node.get("warnings", ()))
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            yield from messages_in(child)


def test_no_warning_is_lost(responses):
    seen = 0
    for response in responses.values():
        in_csv = " ".join(row["warning_messages"] for row in records(to_csv(response)))
        in_sheet = [row[-2] for row in workbook(response)["warnings"].values]
        for message in messages_in(response.model_dump()):
            if "could not be fitted. See" not in message:
                assert message in in_csv
                assert message in in_sheet
                seen += 1
    assert seen >= 5


def test_the_table_of_warnings_ends_in_their_severity():
    text = "age,rate\n<15,0.001\n" + lines("{age},{rate}")
    rows = records(to_csv(read(text), "warnings"))
    assert list(rows[0])[-3:] == ["code", "message", "severity"]
    assert [(row["code"], row["severity"]) for row in rows] == [
        ("widths_inferred", "warning"),
        ("open_groups_closed", "note"),
    ]


def test_a_schedule_that_failed_keeps_a_row_with_the_reason(responses):
    failed, *rest = records(to_csv(responses["batch"]))
    assert (failed["label"], failed["fitted"], failed["warnings"]) == ("Nothing", "", "not_fitted")
    assert responses["batch"].results[0].error.detail in failed["warning_messages"]
    assert [row["schedule"] for row in rest] == ["2"] * 7


def test_a_comparison_lists_the_ranking_and_then_what_was_skipped(responses):
    rows = records(to_csv(responses["compare"]))
    assert [row["model"] for row in rows] == [
        "peristera_kostaki_1",
        "hadwiger_mixture",
        "cubic_spline",
    ]
    assert [row["recommended"] for row in rows] == ["TRUE", "FALSE", ""]
    assert rows[2]["warnings"] == "skipped"


def test_births_by_age_add_up_to_each_year_of_each_scenario(responses):
    by_age = records(to_csv(responses["projection"], "births_by_age"))
    years = records(to_csv(responses["projection"]))
    assert {row["scenario"] for row in years} == {"", "Low"}
    for year in years:
        own = [r for r in by_age if (r["scenario"], r["year"]) == (year["scenario"], year["year"])]
        assert sum(float(row["births"]) for row in own) == pytest.approx(float(year["births"]))


def test_a_file_as_read_keeps_its_keys(responses):
    assert records(to_csv(responses["reading"]))[0]["region"] == "Capital"


@pytest.mark.parametrize("label", LABELS)
def test_a_label_is_the_same_text_in_the_workbook(fit, label):
    book = workbook(fit.model_copy(update={"label": label}))
    for name in ("rates", "summary", "parameters"):
        cell = book[name]["A2"]
        assert (cell.value, cell.data_type, cell.hyperlink) == (label, "s", None)


@given(label=st.sampled_from(LABELS) | st.text("=+-@\t\r\n 1a,\"'", min_size=1))
def test_no_label_in_a_csv_is_a_formula_and_none_loses_its_text(fit, label):
    written = records(to_csv(fit.model_copy(update={"label": label})))[0]["label"]
    assert written in (label, f"'{label}")
    if written.lstrip().startswith(("=", "+", "-", "@")):
        float(written.replace(",", "."))
    if label[0].isalnum():
        assert written == label


def test_the_same_response_gives_the_same_workbook(fit):
    assert to_xlsx(fit) == to_xlsx(fit)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_r_reads_the_csv_with_the_right_types(responses):
    code = (
        'x <- read.csv(file("stdin"));'
        "cat(nrow(x), class(x$converged), class(x$a), x$tfr_observed[2], is.na(x$tfr[1]))"
    )
    text = to_csv(responses["batch"], "summary").encode()
    answer = subprocess.run(["Rscript", "-e", code], input=text, capture_output=True, check=True)
    assert answer.stdout == b"2 logical numeric 1.77 TRUE"
