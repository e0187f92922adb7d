import csv
import json
import math
import os
import re
import subprocess
import sys
from pathlib import Path
from urllib.request import urlopen

import pytest

import fertifit.read.source
from fertifit.cli import COMMANDS, main
from fertifit_schemas.read_table import ReadOptions
from tests.samples import base, by_name, groups
from tests.support.server import running_server

FERTIFIT = [sys.executable, "-m", "fertifit"]
WOMEN = "year,age,women\n" + "".join(
    f"{year},{age}-{age + 4},5000\n" for year in (2030, 2035, 2040) for age in range(15, 50, 5)
)


def test_compare_ranks_the_models_named(answer):
    result = answer("compare rates.csv --models gamma,hadwiger -m hadwiger_mixture --criterion bic")
    assert (len(result["ranking"]), result["criterion"]) == (3, "bic")
    assert result["recommended"] == "hadwiger_mixture"


def test_compare_gives_the_best_formula_and_says_that_it_misses(run):
    report = run("compare rates.csv -m gamma,empirical_prior").stdout
    assert "Recommended: Smoothed rates (empirical_prior)\nBest formula: gamma\n" in report
    assert "Even the best formula misses" in " ".join(report.split())
    assert "Fitted by least_squares; empirical_prior by poisson." in report


def test_an_early_hump_that_was_not_tested_is_not_denied(run):
    assert "Early hump: not tested." in run("compare five_year.csv -m gamma").stdout


def test_evaluate_gives_the_formula(answer):
    (row,) = answer(
        "evaluate -m hadwiger -p a=1 -p b=3 -p c=30 --ages 30 --age-definition reached"
    )["rows"]
    assert row["rate"] == pytest.approx(3 / 30)


def test_evaluate_takes_a_saved_fit_or_scores_a_table(answer):
    fit = answer("fit five_year.csv -m gamma")
    again = answer("evaluate --width 5", json.dumps(fit))
    assert [r["rate"] for r in again["rows"]] == pytest.approx([r["fitted"] for r in fit["rows"]])
    values = " ".join(f"-p {n}={v!r}" for n, v in by_name(fit["parameters"]).items())
    scored = answer(f"evaluate five_year.csv -m gamma {values}")
    assert scored["diagnostics"]["sse"] == pytest.approx(fit["diagnostics"]["sse"])


def test_split_keeps_the_total_of_each_schedule(answer):
    assert answer("split", json.dumps(base()))["tfr"] == pytest.approx(1.77)
    many = answer("split --method hfd", json.dumps({"schedules": [base(), base(label="b")]}))
    splits = [item["split"] for item in many["results"]]
    assert [(one["label"], len(one["rows"])) for one in splits] == [(None, 35), ("b", 35)]


def test_a_schedule_that_cannot_be_split_does_not_stop_the_rest(run):
    sound, bad = [base(label="a"), base(label="c")], {"label": "b", "rows": groups([-1] * 7)}
    request = json.dumps({"schedules": [bad, *sound]})
    result = run("split -f json", request, status=3)
    assert "Not split: b, age 15-19" in result.said
    saved = json.loads(result.stdout)
    found = [(item["label"], bool(item["error"])) for item in saved["results"]]
    assert found == [("b", True), ("a", False), ("c", False)]
    assert "1 of 3 schedules could not be split" in saved["warnings"][-1]["message"]
    failed, *rows = csv.DictReader(run("split -f csv", request, status=3).stdout.splitlines())
    assert (failed["label"], failed["rate"], failed["warnings"]) == ("b", "", "not_fitted")
    assert [row["label"] for row in rows] == ["a"] * 35 + ["c"] * 35
    assert "not split" in run("split", json.dumps({"schedules": [bad] * 2}), status=1).stdout


def test_notices_of_two_tables_are_saved_under_their_names(answer):
    Path("w.csv").write_text(WOMEN.replace("women", "population"))
    result = answer("project-births w.csv --base five_year.csv")
    (doubt,) = (n for n in result["warnings"] if n["code"] == "women_not_identified")
    assert doubt["message"].startswith("w.csv: ")


@pytest.mark.parametrize(
    "name", sorted(COMMANDS.keys() - {"serve", "models", "fit-marital-duration"})
)
def test_help_leads_with_a_few_usual_flags(run, name):
    _, usual, *others = re.split(r"(?m)^(?=\w[^\n]*:$)", run(f"{name} --help").stdout)
    flags = re.findall(r"(?m)^  (?:-\w, )?(--[\w-]+)", usual)
    assert {"--select", "--output"} < set(flags)
    assert len(flags) <= 8
    assert all(section.startswith("Reading") for section in others[-3:])


def test_a_projection_follows_the_path_given(answer):
    result = answer("project-births --base five_year.csv --tfr 2030=2 --tfr 2040=1", WOMEN)
    assert [year["births"] for year in result["years"]] == pytest.approx([2000, 1500, 1000])


def test_assumptions_come_from_a_table_and_flags_add_to_them(answer):
    Path("a.csv").write_text("Variant A\nYear;TFR;Mean age\n2030;1,500;30,5\n2040;1,2;\n")
    result = answer("project-births --population - --assumptions a.csv --mean-age 2040=31.5", WOMEN)
    assert [year["tfr"] for year in result["years"]] == pytest.approx([1.5, 1.35, 1.2])
    assert [y["mean_age"] for y in result["years"]] == pytest.approx([30.5, 31, 31.5], abs=0.02)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("year,tfr,colour\n2030,1.5,red\n", "'colour', is unknown"),
        ("year,tfr\n2030,high\n", "'high' in row 2"),
        ("cohort,tfr\n2030,1.5\n", "no column 'year'"),
    ],
)
def test_a_faulty_table_of_assumptions_is_explained(run, table, words):
    Path("a.csv").write_text(table)
    assert words in run("project-births women.csv --assumptions a.csv", status=1).said


def test_the_women_have_reader_flags_of_their_own(run, answer):
    header, *rows = WOMEN.splitlines()
    two = "\n".join([f"area,{header}", *(f"{area},{row}" for area in "AB" for row in rows)])
    line = "project-births --base five_year.csv --tfr 2030=2"
    assert "--population-select" in run(line, two, status=1).said
    result = answer(f"{line} --population-add-up area", two)
    assert result["years"][0]["births"] == pytest.approx(4000)


@pytest.mark.parametrize("figure", ["-5000", "5e13"])
def test_an_impossible_number_of_women_is_named(run, figure):
    women = WOMEN.replace("2035,20-24,5000", f"2035,20-24,{figure}")
    said = run("project-births --base five_year.csv", women, status=1).said
    assert "In 2035 the women aged 20-24" in said


def test_cohorts_are_completed_from_a_history(answer):
    (cohort,) = answer("complete-cohorts history.csv --first-cohort 1990 --last-cohort 1990")[
        "cohorts"
    ]
    assert cohort["observed_fertility"] < cohort["completed_fertility"] < math.inf


def history_of(*keys):
    rates = [f"{row['age']}-{row['age'] + 4},{row['rate']}" for row in base()["rows"]]
    return "\n".join(["region,year,age,rate", *(f"{key},{row}" for key in keys for row in rates)])


@pytest.mark.parametrize("line", ["complete-cohorts", "project-births women.csv --history -"])
def test_one_of_several_time_series_must_be_chosen(run, line):
    two = history_of(*(f"{area},{year}" for area in ("North", "South") for year in (2023, 2024)))
    assert "2 time series, and one is needed here. Choose it with --select region=North" in (
        run(line, two, status=1).said
    )


def test_series_that_follow_one_another_are_one_history_with_a_warning(run):
    line = "project-births women.csv --history - --quiet"
    joined = run(line, history_of("Old,2022", "Old,2023", "New,2024"))
    single = run(line, history_of("New,2022", "New,2023", "New,2024"))
    assert joined.stdout.split() == single.stdout.removeprefix("New: ").split()
    assert "were joined into one: 'Old' (2022-2023), 'New' (2024)" in joined.said
    assert "--select, such as 'region=Old'" in joined.said
    assert "joined" not in single.said


def test_the_women_are_read_once_and_not_warned_of_for_lacking_births(run, monkeypatch):
    reads, read_table = [], fertifit.read.source.read_table
    monkeypatch.setattr(
        fertifit.read.source,
        "read_table",
        lambda data, *rest, **more: reads.append(data) or read_table(data, *rest, **more),
    )
    said = run("project-births --tfr 2030=2 --mean-age 2030=30", WOMEN).said
    assert reads == [WOMEN.encode()]
    assert "3 schedules of women" in said
    assert "Warning" not in said


@pytest.mark.parametrize("name", [name for name in COMMANDS if name != "serve"])
def test_help_speaks_of_commands_and_not_of_routes(run, name):
    assert not re.search(r"[\s`]/[a-z]", run(f"{name} --help").stdout)


def test_what_read_saves_can_be_fitted(run, answer):
    report = run("read regions.csv --ignore-columns source").stdout
    assert all(word in report for word in ("exposure", "Highlands", "utf-8"))
    saved = run("read regions.csv -s region=Coast -f json").stdout
    assert answer("compare -m gamma", saved)["ranking"][0]["label"] == "Coast"


def test_models_describes_one_curve(run):
    assert "Mean age" in run("models hadwiger").stdout
    assert "hadwiger" in run("models hadwinger", status=1).said


@pytest.mark.parametrize("name", ["fit", "compare", "split", "project-births", "read"])
def test_every_override_of_the_reader_is_a_flag(name):
    flags = {parameter.name for parameter in main.get_command(None, name).params}
    assert ReadOptions.model_fields.keys() - flags == (
        set() if name == "read" else {"as_population"}
    )


@pytest.mark.parametrize(
    "line",
    [
        "fit rates.csv -m hadwiger_mixture",
        "fit regions.csv -m gamma",
        "compare five_year.csv -m peristera_kostaki_2_adjusted,coale_trussell_adjusted,makeham",
        "evaluate -m hadwiger -p a=1 -p b=3 -p c=30",
        "split split.json",
        "project-births women.csv --history history.csv --backtest 3",
        "project-births project_births.json",
        "complete-cohorts complete_cohorts.json",
        "read history.csv",
        "models",
    ],
)
def test_reports_fit_80_columns(run, line):
    lines = run(line).output.splitlines()
    assert len(lines) > 5
    assert max(map(len, lines)) <= 80


def test_help_loads_no_more_than_it_needs():
    code = (
        "import sys; from fertifit.cli import COMMANDS, main\n"
        "main(['--version'], standalone_mode=False), main(['-h'], standalone_mode=False)\n"
        "assert 'numpy' not in sys.modules\n"
        "for name in COMMANDS: main([name, '-h'], standalone_mode=False)\n"
        "sys.exit(bool({'matplotlib', 'fastapi'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True)
    assert done.stdout.count(b"Usage:") == len(COMMANDS) + 1


def test_a_windows_code_page_and_control_characters_do_no_harm():
    request = {"schedule": base(label="Łódź\x1b[2J"), "model": "hadwiger"}
    done = subprocess.run(
        [*FERTIFIT, "fit"],
        input=json.dumps(request).encode(),
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
        check=True,
    )
    assert done.stdout.decode("cp1252").startswith("\\u0141ód\\u017a [2J: hadwiger")


def test_serve_takes_its_port_from_the_environment():
    with running_server(command=[*FERTIFIT, "serve"]) as server, urlopen(server.url) as page:
        assert b"<h1>fertifit</h1>" in page.read()


def test_a_default_fit_loads_no_slow_module_that_it_does_not_need(run):
    program = (
        "import sys; from fertifit.cli import main\n"
        "main(['fit', 'rates.csv'], standalone_mode=False)\n"
        "slow = {'scipy.optimize', 'scipy.interpolate', 'scipy.ndimage', 'matplotlib', 'fastapi'}\n"
        "sys.exit(' '.join(slow & set(sys.modules)) or 0)"
    )
    subprocess.run([sys.executable, "-c", program], check=True, stdout=subprocess.DEVNULL)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ("rates.csv --ages 15-49", "Leave out --ages"),
        ("--ages 49-15", "first-last"),
        ("--ages 15-48 --width 5", "do not divide"),
    ],
)
def test_ages_that_a_curve_cannot_be_given_at_are_explained(run, given, words):
    curve = "evaluate --model hadwiger -p a=1 -p b=3.5 -p c=29"
    assert words in run(f"{curve} {given}", status=2).said
