"""The HTML report: what it holds, that text stays text, and that every way in gives it."""

import hashlib
import re
from html.parser import HTMLParser
from types import SimpleNamespace

import pytest
from click.testing import CliRunner
from pydantic import BaseModel

import fertifit
from fertifit.api.limits import checked_work
from fertifit.api.media_types import CSV, HTML, JSON
from fertifit.api.settings import Settings
from fertifit.cli import main
from fertifit.core.curves import CURVES
from fertifit.core.estimators import ESTIMATORS
from fertifit.operations import OPERATIONS, operation_named
from fertifit.present.html_report import figures, page
from fertifit.present.html_report.method import wording
from fertifit_schemas.common import Notice
from scripts.make_catalogue import DOCS
from tests.contract.test_saved_results import RESULTS, loaded
from tests.samples import EXAMPLES, base, groups

HOSTILE = '<script>alert(1)</script> $x$ `code` id="a" url(#a) 서울'
FIVE_YEAR = EXAMPLES / "five_year.csv"
BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,image/webp,*/*;q=0.8"


class Report(HTMLParser):
    """The text of each section, with that of its charts apart, and every tag."""

    def __init__(self, markup):
        super().__init__()
        self.sections, self.drawn, self.tags = {"": ""}, "", []
        self.section, self.in_heading, self.in_chart = "", False, False
        self.feed(markup)
        self.text = " ".join(self.sections.values())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        self.in_heading, self.in_chart = tag == "h2", self.in_chart or tag == "svg"

    def handle_endtag(self, tag):
        self.in_heading, self.in_chart = False, self.in_chart and tag != "svg"

    def handle_data(self, data):
        if self.in_heading:
            self.section, self.sections[data] = data, ""
        elif self.in_chart:
            self.drawn += data
        else:
            self.sections[self.section] += data


@pytest.fixture
def charts(monkeypatch):
    """The kinds that were asked for. Drawing them is most of the time that a report takes."""
    asked = []

    def picture(request, _):
        from fertifit.present.charts.draw import Picture, _kind_of

        asked.append(_kind_of(request))
        return Picture(b'<svg viewBox="0 0 1 1"></svg>', SimpleNamespace(axes=[]), [])

    monkeypatch.setattr(figures, "picture", picture)
    return asked


def report_of(name, **options):
    result = getattr(fertifit, name)(operation_named(name).example, **options)
    return Report(result.to_html())


@pytest.mark.parametrize("name", OPERATIONS)
def test_every_operation_has_figures_a_method_and_its_origin(name, charts):
    report = report_of(name)
    sections = list(report.sections)
    assert sections[1:4] == ["Warnings", "Main figures", "What was done to the data"]
    assert re.search(r"\d\.\d\d", report.sections["Main figures"])
    assert len(report.sections["Method"]) > 150
    assert f"fertifit {fertifit.__version__}" in report.sections["Where this result came from"]
    assert not re.search(r"--[a-z]|\(not recorded\)|\{[a-z]", report.text)
    assert charts or name == "fit_marital_duration"


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_of_an_earlier_release_has_a_report(name, charts):
    result = loaded(name)
    report = Report(fertifit.to_html(result))
    assert "(not recorded)" not in report.text
    origin = report.sections["Where this result came from"]
    assert ("no record of the version" in origin) == (not getattr(result, "about", None))


def test_a_new_operation_needs_no_entry():
    class Share(BaseModel):
        before: int
        share: float

    class Shares(BaseModel):
        shares: list[Share]
        warnings: list[Notice]

    notice = Notice(code="new", message="Take care.", severity="warning")
    result = Shares(shares=[Share(before=25, share=0.25)], warnings=[notice])
    report = Report(fertifit.to_html(result))
    assert "Take care." in report.sections["Warnings"]
    assert "0.25000" in report.sections["Main figures"]


def test_text_stays_text_and_nothing_loads(tmp_path):
    file = tmp_path / "&lt;`a`$x$ 표.csv"
    rows = FIVE_YEAR.read_text().splitlines()
    quoted = HOSTILE.replace('"', '""')
    file.write_text("\n".join([f"area,{rows[0]}", *(f'"{quoted}",{r}' for r in rows[1:])]), "utf-8")
    report = Report(fertifit.fit(file, model="hadwiger").to_html())
    assert HOSTILE in report.sections[""]
    assert HOSTILE in report.sections["Main figures"]
    assert HOSTILE in report.drawn
    origin = report.sections["Where this result came from"]
    assert file.name in origin
    assert hashlib.sha256(file.read_bytes()).hexdigest() in origin
    tags = [tag for tag, _ in report.tags]
    assert (tags.count("svg"), tags.count("style")) == (2, 1)
    assert not {"script", "link", "img", "a", "iframe"} & {*tags}
    values = [(name, value) for _, own in report.tags for name, value in own.items()]
    ids = [value for name, value in values if name == "id"]
    assert len(ids) == len(set(ids))
    links = {value for name, value in values if name.endswith(("href", "src"))}
    links |= {found for _, value in values for found in re.findall(r"url\((.*?)\)", value)}
    assert links
    assert links <= {f"#{each}" for each in ids}


def test_no_warning_of_a_long_batch_is_lost_in_silence(charts, monkeypatch):
    monkeypatch.setattr(page, "MOST_ROWS", 10)
    monkeypatch.setattr(figures, "MOST_DRAWN", 20)
    small = [
        base(label=f"Area {n}", rows=[{"age": a, "width": 5, "births": 2 + n % 2 + (a == 25) * n,
        "exposure": 500} for a in range(15, 50, 5)])
        for n in range(40)
    ]  # fmt: skip
    result = fertifit.fit_batch([*small, base(label="Broken", rows=groups([-1] * 7))], bootstrap=0)
    report = Report(result.to_html())
    warnings = report.sections["Warnings"]
    assert "1 of 41 schedules" in warnings
    assert "No result for Broken:" in warnings
    assert "Area 0: There are only 14 births" in warnings
    assert re.search(r"same kind in 3\d more cases: .*Excel workbook", warnings)
    assert "31 rows left out" in report.text
    assert "workbook of this result has every row" in report.text
    assert "40 schedules are too many to draw" in report.text
    assert not charts


def test_a_comparison_keeps_the_warnings_of_the_curves_that_lost(charts):
    result = fertifit.compare(EXAMPLES / "rates.csv", models=["peristera_kostaki_2", "hadwiger"])
    report = Report(result.to_html())
    assert "other curves" in report.sections["Warnings"]
    assert "hadwiger: " in report.sections["Warnings about the other curves"]


def test_what_was_done_to_the_data_is_told(charts):
    births, women = EXAMPLES / "extract_births.csv", EXAMPLES / "extract_women.csv"
    batch = fertifit.fit_batch(births, exposure=women, select="year=2019", bootstrap=0)
    done = Report(batch.to_html()).sections["What was done to the data"]
    assert "extract_births.csv (schedules): Read 5 schedules" in done
    assert done.count("31 December") == 1
    assert "AshbyHidden, estimated within the range45-49" in done.replace(", 2019", "")
    assert "extract_women.csv" in Report(batch.results[0].fit.to_html()).text


HISTORY, WOMEN = EXAMPLES / "history.csv", EXAMPLES / "women.csv"
FUTURE = [base(year=2040)]


@pytest.mark.parametrize(
    ("name", "options", "said", "unsaid"),
    [
        ("fit", {"model": "empirical_prior"}, "Bayesian", "least squares"),
        ("fit", {"model": "gamma", "bootstrap": 0}, "Demography 18: 231", "bootstrap"),
        ("fit", {"model": "gompertz", "cumulative": True}, "on cumulated", "unweighted"),
        ("fit", {"model": "topals", "smoothing": 3}, "set to 3", "restricted"),
        ("compare", {"models": ["gamma", "empirical_prior"]}, "least squares", "maximum lik"),
        ("split", {"method": "hfd"}, "Methods Protocol", "prior"),
        ("split", {"model": "hadwiger"}, "Hadwiger 1940. Eine", "prior"),
        ("smooth", {"keep_births": False}, "Kalman", "scaled"),
        ("fit_census", {"method": "relational_gompertz"}, "Zaba 1981", "geometric"),
        ("complete_cohorts", {"method": "frozen_rates"}, "latest observed", "damped"),
    ],
)
def test_the_method_is_the_one_that_was_used(name, options, said, unsaid, charts):
    method = report_of(name, **options).sections["Method"]
    assert said in method
    assert unsaid not in method


@pytest.mark.parametrize(
    ("options", "said", "unsaid"),
    [
        ({"history": HISTORY}, "extrapolated separately", "assum"),
        ({"history": HISTORY, "assumptions": [{"year": 2040, "tfr": 2}]}, "was assumed", "separ"),
        ({"history": HISTORY, "rates": FUTURE}, "Future rates were supplied", "extrapolated"),
        ({"assumptions": [{"year": 2030, "tfr": 2, "mean_age": 30}]}, "Pearson I", "base"),
    ],
)
def test_a_projection_says_whether_it_is_a_forecast(options, said, unsaid, charts):
    result = fertifit.project_births(population=WOMEN, **options)
    method = Report(result.to_html()).sections["Method"]
    assert said in method
    assert unsaid not in method


def test_every_estimator_and_every_source_is_described_as_in_the_bibliography():
    sources, sentences = wording()["sources"], wording()["method"]["sentences"]
    conditions = " ".join(when for when, _ in sentences).split()
    assert [name for name in ESTIMATORS if f"estimator={name}" not in conditions] == []
    texts = [
        *(" ".join(text.split()) for _, text in sentences),
        *(c.citation for c in CURVES.values()),
    ]
    bibliography = (DOCS / "methods" / "bibliography.md").read_text("utf-8").replace("*", "")
    for name, rest in sources.items():
        assert f"- {name}. {rest}" in bibliography
    unknown = re.sub("|".join(map(re.escape, sources)), "", " ".join(texts))
    assert re.findall(r"\w+\.? (?:19|20)\d\d", unknown) == []


def test_every_way_in_gives_the_same_bytes(client, tmp_path):
    result = fertifit.split(FIVE_YEAR)
    assert result.to_html(tmp_path / "python.html") is None
    expected = (tmp_path / "python.html").read_bytes()
    assert b"Observed" in expected
    run = CliRunner().invoke(main, ["split", str(FIVE_YEAR), "-o", str(tmp_path / "cli.html")])
    assert run.exit_code == 0
    assert (tmp_path / "cli.html").read_bytes() == expected
    files = {"file": (FIVE_YEAR.name, FIVE_YEAR.read_bytes())}
    answer = client.post("/split?format=html", files=files, headers={"Accept": BROWSER})
    assert answer.content == expected
    assert answer.headers["content-type"] == "text/html; charset=utf-8"
    assert answer.headers["x-content-type-options"] == "nosniff"
    assert re.fullmatch("default-src 'none';.* sandbox", answer.headers["content-security-policy"])


@pytest.mark.parametrize(
    ("path", "accept", "given"),
    [
        ("/split", BROWSER, CSV),
        ("/split", HTML, HTML),
        ("/read-table", BROWSER, JSON),
        ("/read-table", HTML, HTML),
    ],
)
def test_html_is_sent_only_on_purpose(client, charts, path, accept, given):
    answer = client.post(path, content=FIVE_YEAR.read_bytes(), headers={"Accept": accept})
    assert answer.headers["content-type"].partition(";")[0] == given


def test_the_server_counts_the_work_of_drawing():
    operation = operation_named("split")
    request = operation.request.model_validate(operation.example)
    work = [checked_work(request, operation.cost_of(request), Settings(), t) for t in (CSV, HTML)]
    assert work[1] > 10 * work[0]


def test_an_input_is_not_written_over_and_a_list_is_refused(tmp_path, charts):
    (file := tmp_path / "rates.csv").write_bytes(FIVE_YEAR.read_bytes())
    result = fertifit.split(file)
    with pytest.raises(fertifit.InputError, match="is an input"):
        result.to_html(file)
    with pytest.raises(fertifit.InputError, match="one result"):
        fertifit.to_html([result, result])
