import csv
import io
import shutil
import subprocess

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fertifit
from fertifit import to_csv
from fertifit.core.notices import Code
from fertifit.present.workbooks import to_xlsx
from fertifit_schemas.common import Notice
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


def workbook(response, read=()):
    return openpyxl.load_workbook(io.BytesIO(to_xlsx(response, read)))


def cells(sheet):
    header, *rows = sheet.rows
    return [{name.value: cell for name, cell in zip(header, row, strict=True)} for row in rows]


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
    assert records(to_csv(named, "summary"))[0].keys() == row.keys()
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
        first, *names, last = book.sheetnames
        assert (first, last) == ("overview", "about")
        assert refusal(to_csv, response, "x").detail.endswith(f"from {', '.join(names)}.")
        for name in names:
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
    text = "age,rate\n<15,0.001\n" + lines("{group},{rate}") + "20-24,0.048\n"
    rows = records(to_csv(read(text), "warnings"))
    assert list(rows[0])[-3:] == ["code", "message", "severity"]
    assert [(row["code"], row["severity"]) for row in rows] == [
        ("rows_repeated", "warning"),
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
    book = workbook(fit.to_model().model_copy(update={"label": label}))
    for name in ("rates", "summary", "parameters"):
        cell = book[name]["A2"]
        assert (cell.value, cell.data_type, cell.hyperlink) == (label, "s", None)


@given(label=st.sampled_from(LABELS) | st.text("=+-@\t\r\n 1a,\"'", min_size=1))
def test_no_label_in_a_csv_is_a_formula_and_none_loses_its_text(fit, label):
    written = records(to_csv(fit.to_model().model_copy(update={"label": label})))[0]["label"]
    assert written in (label, f"'{label}")
    if written.lstrip().startswith(("=", "+", "-", "@")):
        float(written.replace(",", "."))
    if label[0].isalnum():
        assert written == label


def test_a_csv_for_excel_differs_by_its_byte_order_mark_alone(fit):
    assert to_csv(fit, excel=True).encode() == b"\xef\xbb\xbf" + to_csv(fit).encode()


@pytest.fixture(scope="module")
def keyed():
    def schedule(code, town, births):
        keys = {"code": code, "town": town, "Year": 2020, "tfr": "high"}
        rows = [
            {"age": row["age"], "width": 5, "births": births * row["rate"], "exposure": 1e5}
            for row in groups()
        ]
        return {
            "keys": [{"name": n, "value": v} for n, v in keys.items()],
            "rows": rows,
            "year": 2020,
            "label": f"{code}, 2020",
        }

    schedules = [schedule("01", 1480, 1e5), schedule("12", 12345, -1), schedule("13", 7, 1e5)]
    return fertifit.fit_batch(schedules=schedules, model="hadwiger", bootstrap={"replicates": 0})


def test_the_first_sheet_has_the_callers_keys_a_few_figures_and_the_warnings(keyed):
    sheet = workbook(keyed).active
    header, sound, failed, _ = (list(row) for row in sheet.values)
    assert header[:7] == ["code", "town", "Year", "tfr_key", "model", "tfr_observed", "tfr"]
    assert header[7:] == ["tfr_lower", "tfr_upper", "mean_age_observed", "mean_age", "warnings"]
    assert sound[:4] == ["01", 1480, 2020, "high"]
    assert sound[5:7] == pytest.approx([1.77, keyed.results[0].fit.indicators[0].value])
    assert "The curve misses the data. A rate or an indicator" in sound[-1]
    assert failed[:2] == ["12", 12345]
    assert failed[-1] == f"No result: {keyed.results[1].error.detail}"


def test_every_first_sheet_is_short_and_has_a_row_for_each_item(responses):
    projection = responses["projection"]
    counts = {
        "batch": 2,
        "compare": 3,
        "projection": len(projection.years) + len(projection.scenarios[0].years),
        "cohorts": len(responses["cohorts"].cohorts),
        "reading": 6,
        "models": len(responses["models"].models),
    }
    for name, response in responses.items():
        header, *rows = workbook(response).active.values
        assert (header[-1], len(rows)) == ("warnings", counts.get(name, 1))
        assert 3 <= len(header) <= 11


def test_a_general_warning_marks_every_row_but_a_count_of_others_does_not():
    cohorts = fertifit.complete_cohorts(
        history=fertifit.read_table(EXAMPLES / "history.csv").schedules
    )
    assert any(notice.severity == "warning" for notice in cohorts.warnings)
    doubt = Notice(code="from_a_later_version", message="Doubt.")
    oldest, *_, youngest = cells(workbook(cohorts, [doubt]).active)
    assert oldest["warnings"].value == "General: Doubt."
    assert youngest["warnings"].value.endswith("completes it. General: Doubt.")


def test_numbers_are_shown_by_their_kind_under_a_frozen_header_with_filters(keyed, responses):
    book = workbook(keyed)
    shown = {name: cell.number_format for name, cell in cells(book["rates"])[0].items()}
    assert {shown[name] for name in ("year", "Year", "town", "age")} == {"0"}
    assert {shown[name] for name in ("observed", "fitted", "lower")} == {"0.00000"}
    assert (shown["exposure"], shown["code"]) == ("#,##0", "@")
    assert all(s.freeze_panes == "A2" and s.auto_filter.ref == s.dimensions for s in book)
    year = cells(workbook(responses["projection"]).active)[0]
    assert [year[name].number_format for name in ("year", "births", "tfr")] == [
        "0",
        "#,##0",
        "0.000",
    ]


@pytest.mark.parametrize("is_carried", [False, True])
def test_a_workbook_records_its_options_version_and_the_readers_notices(is_carried):
    table = read(lines("{group},{rate}") + "20-24,0.048\n")
    notices = [
        Notice(code="table_read", message=table.reading.summary, severity="note"),
        *table.warnings,
    ]
    result = fertifit.fit(schedule=table.schedules[0], bootstrap={"seed": 1})
    result = result.with_warnings([*result.warnings, *notices * is_carried])
    book = workbook(result, notices)
    facts = {name: value for _, name, value in book["about"].values}
    assert facts["version"] == f"fertifit {fertifit.__version__}"
    assert '"seed": 1' in facts["bootstrap"]
    assert (facts["model"], "unit" in facts) == ("empirical_prior", False)
    assert facts["table_read"] == table.reading.summary
    assert [row["code"].value for row in cells(book["warnings"])].count("rows_repeated") == 1
    said = cells(book.active)[0]["warnings"].value
    assert said.count(Code.ROWS_REPEATED.entry.meaning) == 1


def test_the_same_response_gives_the_same_workbook(fit):
    assert fertifit.to_xlsx(fit) == fertifit.to_xlsx(fit)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_r_reads_the_csv_with_the_right_types(responses):
    code = (
        'x <- read.csv(file("stdin"));'
        "cat(nrow(x), class(x$converged), class(x$a), x$tfr_observed[2], is.na(x$tfr[1]))"
    )
    text = to_csv(responses["batch"], "summary").encode()
    answer = subprocess.run(["Rscript", "-e", code], input=text, capture_output=True, check=True)
    assert answer.stdout == b"2 logical numeric 1.77 TRUE"


def test_a_warning_that_sums_up_some_cohorts_does_not_mark_the_first():
    result = fertifit.complete_cohorts(EXAMPLES / "history.csv")
    frame = result.to_frame()
    young = [c.cohort for c in result.cohorts if "cohort_too_young" in {n.code for n in c.warnings}]
    assert young
    assert list(frame.cohort[frame.warnings.str.contains("cohort_too_young", na=False)]) == young
