"""Every answer says where it came from, in every format, and well enough to be repeated."""

import csv
import io
import json
from hashlib import sha256

import openpyxl
import pandas as pd
import pytest
from click.testing import CliRunner

import fertifit
from fertifit.cli import main
from fertifit.operations import OPERATIONS, command_of, route_of
from tests.api.file_calls import CALLS, form, paths_of
from tests.samples import EXAMPLES, base

HADWIGER = [{"name": name, "value": value} for name, value in {"a": 1, "b": 3.5, "c": 29}.items()]
WITH_SCHEDULES = [name for name in CALLS if name != "fit_marital_duration"]


def call_of(name, folder):
    if name == "evaluate":
        return {"schedule": EXAMPLES / "rates.csv"}, {"model": "hadwiger", "parameters": HADWIGER}
    return paths_of(name, folder), CALLS[name][1]


def figures(answer):
    """Notices may differ, since a curve that was the default is now named."""
    if isinstance(answer, dict):
        return {k: figures(v) for k, v in answer.items() if k not in ("about", "warnings")}
    return list(map(figures, answer)) if isinstance(answer, list) else answer


def assert_repeats(answer, *paths):
    """The work is done again from `about` alone, with the files that have its digests."""
    about, by_digest = answer["about"], {sha256(p.read_bytes()).hexdigest(): p for p in paths}
    files = {each["argument"]: by_digest[each["sha256"]] for each in about["inputs"]}
    assert sorted(each["name"] for each in about["inputs"]) == sorted(p.name for p in paths)
    options = {each["name"]: json.loads(each["value"]) for each in about["options"]}
    first = [files.pop("file")] if "file" in files else []
    again = getattr(fertifit, about["operation"])(*first, **files | options)
    assert figures(again.model_dump(mode="json")) == figures(answer)


def command(*words):
    done = CliRunner().invoke(main, list(map(str, words)))
    assert done.exit_code == 0, done.output
    return done.stdout


@pytest.mark.parametrize("name", OPERATIONS)
def test_every_operation_is_repeated_from_its_about_and_its_files(client, tmp_path, name):
    files, options = call_of(name, tmp_path)
    in_body = {n: options.pop(n) for n in ["parameters"] if n in options}
    parts = form(files) | {"request": json.dumps(in_body)}
    answer = client.post(route_of(name), params=options | {"format": "json"}, files=parts).json()
    assert answer["about"]["version"] == fertifit.__version__
    assert_repeats(answer, *files.values())


@pytest.mark.parametrize(
    ("name", "settled"),
    [
        ("fit", {"model": "empirical_prior", "confidence": 0.95}),
        ("fit_batch", {"model": "empirical_prior"}),
        ("complete_cohorts", {"method": "damped_trend", "cohort_rule": "diagonal"}),
    ],
)
def test_defaults_are_recorded_as_they_were_resolved(name, settled):
    file = EXAMPLES / ("rates.csv" if name == "fit" else "history.csv")
    result = getattr(fertifit, name)(file)
    assert {o.name: json.loads(o.value) for o in result.about.options}.items() >= settled.items()
    assert_repeats(result.model_dump(mode="json"), file)


@pytest.mark.parametrize(
    "line",
    [
        "smooth extract_births.csv --exposure extract_women.csv --recode mergers.csv",
        "read extract_births.csv --exposure extract_women.csv --select year=latest",
        "project-births stock.csv --history history.csv --assumptions variants.csv "
        "--tfr low:2028=1.1 --last-year 2030 --population-date january_1",
        "project-regions nationality_stocks.csv --history nationalities.csv "
        "--assumptions targets.csv --last-year 2030",
        "fit history.csv --select year=latest --model hadwiger --fix c=30 --bootstrap 20 --seed 4",
    ],
)
def test_a_command_is_repeated_with_its_further_files_and_flags(line):
    words = [EXAMPLES / word if word.endswith(".csv") else word for word in line.split()]
    answer = json.loads(command(*words, "--format", "json"))
    assert_repeats(answer, *(word for word in words if not isinstance(word, str)))


def test_what_a_file_says_of_itself_is_not_overridden_by_a_default(tmp_path):
    reached, cohorts = tmp_path / "reached.csv", tmp_path / "cohorts.csv"
    reached.write_text((EXAMPLES / "rates.csv").read_text().replace("age", "age reached", 1))
    cohorts.write_text((EXAMPLES / "history.csv").read_text().replace("year", "cohort", 1))
    curve = fertifit.evaluate(reached, model="hadwiger", parameters=HADWIGER)
    assert_repeats(curve.model_dump(mode="json"), reached)
    assert_repeats(fertifit.complete_cohorts(cohorts).model_dump(mode="json"), cohorts)


def test_a_table_that_was_read_before_brings_its_file_and_its_options():
    file = EXAMPLES / "areas.csv"
    table = fertifit.read_table(file, select="region=Coast", age_definition="reached")
    assert_repeats(fertifit.smooth(table).model_dump(mode="json"), file)


def test_a_schedule_among_the_options_is_recorded_whole():
    file = EXAMPLES / "rates.csv"
    result = fertifit.fit(file, model="topals", standard_schedule=base(), bootstrap=0)
    assert_repeats(result.model_dump(mode="json"), file)


def test_assumptions_that_no_file_holds_are_listed():
    typed = pd.DataFrame({"scenario": ["low", "high"], "year": 2030, "tfr": [1.234567891, 2]})
    result = fertifit.project_births(
        history=EXAMPLES / "history.csv", assumptions=typed, last_year=2030
    )
    assert result.about.inputs[0].reading == (
        "Its rows are: scenario low, year 2030, tfr 1.234567891; scenario high, year 2030, tfr 2."
    )


def test_a_frame_has_no_digest_and_a_saved_request_is_an_input():
    (frame,) = fertifit.split(pd.read_csv(EXAMPLES / "five_year.csv")).about.inputs
    assert (frame.name, frame.sha256) == ("data frame", None)
    (saved,) = json.loads(command("split", EXAMPLES / "split.json", "-f", "json"))["about"][
        "inputs"
    ]
    assert (saved["argument"], saved["name"]) == ("request", "split.json")


def text_of(content, kind):
    if kind == "xlsx":
        return str([list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(content))])
    return content.decode()


def downloads(client, name, files, options, kind, folder):
    """Over HTTP, and from the command line."""
    answer = client.post(route_of(name), params=options | {"format": kind}, files=form(files))
    (_, first), *others = files.items()
    flags = [f"--{n.replace('_', '-')}={v}" for n, v in [*others, *options.items()]]
    command(command_of(name), first, *flags, "-o", saved := folder / f"out.{kind}")
    return [text_of(content, kind) for content in (answer.content, saved.read_bytes())]


@pytest.mark.parametrize("kind", ["json", "csv", "xlsx"])
@pytest.mark.parametrize("name", WITH_SCHEDULES)
def test_a_download_holds_the_files_name_the_readers_warning_and_the_definition_of_age(
    client, tmp_path, name, kind
):
    files, options = call_of(name, tmp_path)
    part = "history" if "history" in files else next(iter(files))
    lines = files[part].read_text().splitlines()
    files[part] = tmp_path / "Skåne.csv"
    files[part].write_text("\n".join([*lines, *lines[1:]]))
    for text in downloads(client, name, files, options, kind, tmp_path):
        assert all(each in text for each in ("Skåne.csv", "rows_repeated", "age_definition"))


@pytest.mark.parametrize("kind", ["json", "csv", "xlsx"])
def test_a_download_names_a_region_that_was_left_out(client, tmp_path, kind):
    files, options = call_of("project_regions", tmp_path)
    women = pd.read_csv(files["population"])
    total = women.groupby(["year", "age", "source"], as_index=False, sort=False).women.sum()
    files["population"] = tmp_path / "women.csv"
    pd.concat([women, total.assign(region="Total")]).to_csv(files["population"], index=False)
    for text in downloads(client, "project_regions", files, options, kind, tmp_path):
        assert "'Total' has" in text.replace("\\'", "'")


def test_about_is_a_table_of_its_own_too(client):
    files = form({"file": EXAMPLES / "five_year.csv"})
    rows = list(csv.reader(io.StringIO(client.post("/split?table=about", files=files).text)))
    assert ["input schedule", "name", "five_year.csv"] in rows
    assert ["result", "age_definition", "completed"] in rows
