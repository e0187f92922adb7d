import csv
import json
from pathlib import Path

import openpyxl
import pytest

import fertifit
from tests.samples import BASE_RATES, base, by_name, groups

PER_1000 = "Alter;Rate\n" + "".join(
    f"{15 + 5 * n} bis {19 + 5 * n};{1000 * rate:.0f},0\n" for n, rate in enumerate(BASE_RATES)
)


def test_a_table_gives_what_the_library_gives(answer):
    expected = fertifit.fit("rates.csv", model="gamma", bootstrap={"replicates": 9, "seed": 3})
    assert answer("fit rates.csv -m gamma --bootstrap 9 --seed 3") == expected.model_dump()


def test_the_report_is_on_standard_output_and_messages_are_not(run):
    result = run("fit -m hadwiger", PER_1000)
    assert any(line.split()[:2] == ["30-34", "0.11800"] for line in result.stdout.splitlines())
    assert any(
        line.startswith("Total fertility") and "1.7700" in line
        for line in result.stdout.splitlines()
    )
    assert "standard input: Read 1 schedule" in result.said
    assert "Warning" in result.said
    assert "Warning" not in result.stdout


def test_smoothed_rates_lead_with_their_indicators_and_hide_their_log_rates(run, answer):
    line = "fit regions.csv -s region=Coast"
    report, result = run(line).stdout, answer(line)
    assert report.startswith("Coast: Smoothed rates (empirical_prior), fitted by poisson.")
    tfr = result["indicators"][0]
    columns = ("observed", "observed_lower", "observed_upper", "value", "lower", "upper")
    first_row = report.split("\n\n")[1].splitlines()[2]
    assert first_row.split() == ["Total", "fertility", *(f"{tfr[name]:.4f}" for name in columns)]
    assert "log_rate" not in report + run("evaluate", json.dumps(result)).stdout


def test_a_batch_is_smoothed_or_gets_one_formula(run, answer):
    assert run("fit regions.csv").stdout.startswith("Smoothed rates (empirical_prior), fitted by")
    line = "fit history.csv -s year=2003..2005 -m best_parametric --bootstrap 0"
    (model,) = {item["fit"]["model"] for item in answer(line)["results"]}
    assert run(line).stdout.startswith(f"{model}, fitted by least_squares to 3 of 3 schedules.")
    assert "best_parametric" in run("models").stdout


def test_a_report_says_where_its_intervals_come_from_or_that_it_has_none(run):
    survey = {"schedule": {"rows": [row | {"standard_error": 0.004} for row in groups()]}}
    report = run("fit -m hadwiger", json.dumps(survey)).stdout
    assert "drawn with their standard errors" in " ".join(report.split())
    exact = run("fit five_year.csv -m brass_reproducing").stdout
    assert "No intervals could be estimated." in " ".join(exact.split())
    assert "Lower" not in exact


def test_a_surveys_errors_survive_reading_and_export(run):
    table = "age,rate,standard error\n" + "".join(
        f"{row['age']}-{row['age'] + 4},{row['rate']},0.004\n" for row in groups()
    )
    assert "Std. error" in run("read", table).stdout
    for saved in (run(f"read -f {form}", table).stdout for form in ("csv", "json")):
        rows = csv.DictReader(run("fit -f csv", saved).stdout.splitlines())
        assert [float(row["observed_variance"]) for row in rows] == pytest.approx([0.004**2] * 7)


def test_quiet_keeps_the_warnings(run):
    assert run("fit - -m hadwiger --quiet", PER_1000).said.startswith("Warning")


def test_a_note_is_told_as_one_and_quiet_hides_it(run):
    assert "Note: No model" in run("fit five_year.csv").said
    assert "Note" not in run("fit five_year.csv --quiet -o out.txt").said
    assert "Note: No model" in Path("out.txt").read_text()


def test_a_batch_counts_warnings_but_not_notes(run, answer):
    request = json.dumps({"schedules": [base(label="a")], "model": "peristera_kostaki_2"})
    severities = [n["severity"] for n in answer("fit", request)["results"][0]["fit"]["warnings"]]
    assert set(severities) == {"note", "warning"}
    (line,) = (line for line in run("fit", request).stdout.splitlines() if line.startswith("a "))
    assert line.split()[-1] == str(severities.count("warning"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_saved_request_is_used_and_flags_override_it(answer, encoding):
    saved = {
        "schedule": base(),
        "model": "gamma",
        "confidence": 0.8,
        "bootstrap": {"replicates": 7},
    }
    result = answer("fit --model hadwiger --seed 5", json.dumps(saved).encode(encoding))
    assert (result["model"], result["confidence"]) == ("hadwiger", 0.8)
    assert (result["bootstrap"]["replicates"], result["bootstrap"]["seed"]) == (7, 5)


def test_parameters_can_be_held_and_bounded(answer):
    result = answer("fit rates.csv -m hadwiger --fix c=29 --lower b=6 --share-of-girls 0.5")
    values = by_name(result["parameters"])
    assert (values["c"], values["b"]) == (29, 6)
    tfr, *others = by_name(result["indicators"]).values()
    assert pytest.approx(tfr / 2) in others


def test_select_picks_by_key_and_batch_keeps_the_form(answer):
    assert answer("fit regions.csv -m gamma --select region=Coast")["label"] == "Coast"
    many = answer("fit history.csv -m gamma -s year=2003..2005")["results"]
    assert [item["fit"]["year"] for item in many] == [2003, 2004, 2005]
    assert len(answer("fit rates.csv -m gamma --batch")["results"]) == 1


def test_a_long_batch_with_a_failure_is_the_routes_answer_and_exits_3(run):
    schedules = [base(label=str(n)) for n in range(30)]
    schedules[27]["rows"][2]["rate"] = -1
    request = {"schedules": schedules, "model": "hadwiger", "bootstrap": {"replicates": 5}}
    result = run("fit -f json", json.dumps(request), status=3)
    assert json.loads(result.stdout) == fertifit.fit_batch(request).model_dump()
    assert "Not fitted: 27, age 25-29" in result.said
    assert "and 28 more like it" in result.said


def test_a_batch_with_no_fit_exits_1(run):
    request = {"schedules": [{"rows": groups([0] * 7)}] * 2, "model": "hadwiger"}
    assert "not fitted" in run("fit", json.dumps(request), status=1).stdout


def test_the_extension_gives_the_format(run):
    for name in ("out.json", "out.CSV", "out.xlsx", "out.txt"):
        assert run(f"fit five_year.csv -m hadwiger -o {name}").stdout == ""
    fitted = json.loads(Path("out.json").read_text())["rows"][0]["fitted"]
    assert float(next(csv.DictReader(Path("out.CSV").read_text().splitlines()))["fitted"]) == fitted
    header, first, *_ = openpyxl.load_workbook("out.xlsx")["rates"].values
    assert first[header.index("fitted")] == pytest.approx(fitted, rel=1e-14)
    assert f"{fitted:.5f}" in Path("out.txt").read_text()
    assert "Warning" in Path("out.txt").read_text()


@pytest.mark.parametrize("command", ["fit", "fit --batch", "split", "split --batch"])
@pytest.mark.parametrize("name", ["out.json", "out.csv", "out.txt", "out.xlsx"])
def test_the_readers_warning_is_saved_and_is_printed_once(run, command, name):
    words = "does not give the unit"
    assert run(f"{command} -o {name}", PER_1000).said.count(words) == 1
    if name.endswith("xlsx"):
        saved = str(list(openpyxl.load_workbook(name)["warnings"].values))
    else:
        saved = " ".join(Path(name).read_text(encoding="utf-8").split())
    assert saved.count(words) == 1


def test_a_workbook_records_the_command_line(run):
    file = Path("history.csv").resolve().as_posix()
    run(f"fit '{file}' -s year=latest -m hadwiger --fix c=30 --bootstrap 0 -o out.xlsx")
    rows = list(openpyxl.load_workbook("out.xlsx")["about"].values)
    assert rows[1] == ("input schedule", "name", "history.csv")
    options = {name: value for section, name, value in rows if section == "option"}
    assert (options["model"], options["select"]) == ("hadwiger", "year=latest")
    assert json.loads(options["bootstrap"])["replicates"] == 0
    assert json.loads(options["parameters"])[0].items() >= {("name", "c"), ("fixed", 30)}
    assert any("The latest 'year' with figures is 2024" in value for _, _, value in rows)


def test_a_csv_for_excel_starts_with_a_byte_order_mark(run):
    request = json.dumps({"schedule": base(label="Åland")})
    plain = run("fit -f csv", request).stdout_bytes
    assert run("fit --excel-csv", request).stdout_bytes == b"\xef\xbb\xbf" + plain
    assert "is for a CSV" in run("fit --excel-csv -o out.xlsx", request, status=2).said


def test_table_chooses_the_csv(run):
    rows = csv.DictReader(run("fit regions.csv -m hadwiger --table summary").stdout.splitlines())
    assert [row["label"] for row in rows][:2] == ["Capital", "Coast"]


def test_plot_draws_the_chart_asked_for(run):
    run("fit history.csv -s year=2000..2003 -m hadwiger --plot p.svg --plot-kind parameters")
    assert "Hadwiger, by year" in Path("p.svg").read_text(encoding="utf-8")


def test_births_are_joined_to_women_from_another_file(run, answer):
    rows = [(f"{g['age']}-{g['age'] + 4}", round(1000 * g["rate"])) for g in groups()]
    Path("b.csv").write_text("age,births\n" + "".join(f"{age},{n}\n" for age, n in rows))
    Path("w.csv").write_text("age,women\n" + "".join(f"{age},1000\n" for age, _ in rows))
    assert "--exposure FILE" in run("fit b.csv", status=1).said
    result = answer("fit b.csv --exposure w.csv -m hadwiger --estimator poisson")
    assert [row["observed"] for row in result["rows"]] == pytest.approx(BASE_RATES)


@pytest.mark.parametrize(
    ("line", "stdin", "status", "words"),
    [
        ("fit nowhere.csv", None, 2, "does not exist"),
        ("fit", "", 1, "standard input: The file is empty"),
        ("fit", '{"schedule": ', 1, "not valid JSON"),
        ("fit", '// 2024\n{"schedule": {}}', 1, "no comments"),
        ("fit", '{"schedule": {"rows": [{"age": 20, "rate": "x"}]}}', 1, "/schedule/rows/0/rate"),
        ("fit", '{"schedule": 1, "bootstrap": 1, "parameters": 1}', 1, "/schedule: Send an object"),
        ("fit", '{"model": "gamma", "a: b\\nc": 1}', 1, "c: There is no such field"),
        (
            "fit --unit per_1000",
            json.dumps({"schedule": base()}),
            1,
            "--unit: This option is for reading",
        ),
        ("fit rates.csv -m hadwinger", None, 1, "--model: There is no such model"),
        ("fit rates.csv --confidence 95", None, 1, "--confidence: This is too large"),
        ("fit rates.csv --confidence nan", None, 1, "--confidence"),
        ("fit rates.csv --bootstrap 999999999", None, 2, "not in the range 0<=x<=100000"),
        ("fit rates.csv --header-row -1", None, 2, "not in the range x>=0"),
        ("fit rates.csv --fix c", None, 2, "like c=28.5"),
        ("fit regions.csv -s region=Moon", None, 1, "'Capital'"),
        ("fit rates.csv -o out.doc", None, 2, "--format"),
        ("fit rates.csv -o nowhere/out.csv", None, 2, "no folder"),
        ("fit rates.csv -o ./rates.csv", None, 2, "is an input"),
        ("fit rates.csv -f csv -o out.svg --plot out.svg", None, 2, "the same file"),
        ("fit rates.csv --plot out.gif", None, 2, ".png"),
        ("fit rates.csv --plot-kind residuals", None, 2, "goes with --plot"),
        ("fit rates.csv -m gamma --table nothing", None, 1, "rates, summary"),
        ("fit - --exposure -", PER_1000, 2, "Only one table"),
        ("compare regions.csv", None, 1, "--select region=Capital"),
    ],
)
def test_a_failure_is_told_in_plain_words(run, line, stdin, status, words):
    result = run(line, stdin, status)
    assert words in result.said
    assert result.stdout == ""


def test_a_refusal_is_told_once_and_a_field_of_a_row_is_no_flag(run):
    table = "age,births,women\n20-24,9000,21\n25-29,22000,22\n30-34,27000,23\n35-39,9000,24\n"
    said = run("fit", table, status=1).said
    assert said.count("`births` and `exposure` are not swapped") == 1
    assert "--exposure FILE" in run("fit", "age,births\n20-24,90\n25-29,220\n", status=1).said
