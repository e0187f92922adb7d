"""Which fonts a chart is drawn in, and what is said of a letter that none has."""

import json
import os
import subprocess
import sys

import httpx
import matplotlib
import pytest
from click.testing import CliRunner
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib.figure import Figure

import fertifit
from fertifit.cli import main
from fertifit.present.charts import ChartWarning, picture
from fertifit.present.charts.fonts import face
from fertifit_schemas.chart import ChartRequest
from tests.notices.charts import UNKNOWN_LETTER
from tests.samples import EXAMPLES, base
from tests.support.server import running_server

SCRIPTS = "東京 しんじゅく 서울 ٹنڈو उत्तर กรุงเทพ አዲስ ঢাকা தமிழ் ភ្នំពេញ ရန်ကုန် თბილისი ירושלים"
# .ci/run sets it, so that neither of its two runs can turn into the other unnoticed.
EXPECTED_FACE = os.environ.get("EXPECTED_FACE")


@pytest.fixture(scope="module")
def fit():
    return fertifit.fit(schedule=base(label=f"Area {UNKNOWN_LETTER}"), model="hadwiger")


@pytest.mark.skipif(not EXPECTED_FACE, reason="EXPECTED_FACE is not set")
def test_the_fonts_of_the_image_have_the_main_scripts_and_matplotlibs_own_do_not():
    assert face() == EXPECTED_FACE
    notices = picture(ChartRequest(curves=[base()], title=SCRIPTS), "png").notices
    assert bool(notices) == (EXPECTED_FACE == "DejaVu Sans")


def test_a_figure_keeps_its_font_under_the_callers_settings():
    def width(**settings):
        figure = fertifit.fit(schedule=base(), model="hadwiger").plot(title="Wordy wordy wordy")
        with matplotlib.rc_context(settings):
            figure.set_dpi(150)
            return figure.texts[0].get_window_extent().width

    assert width(**{"font.sans-serif": ["DejaVu Sans Mono"]}) == width()


def test_python_warns_once_of_a_missing_letter_but_not_for_svg(fit, tmp_path):
    fit.plot(path=tmp_path / "a.svg")
    for options in ({}, {"path": tmp_path / "a.png"}, {"ax": Figure().add_subplot()}):
        with pytest.warns(ChartWarning, match=f"{UNKNOWN_LETTER}.*Install one") as caught:
            fit.plot(**options)
        assert len(caught) == 1


def test_the_command_line_warns_even_when_quiet(tmp_path):
    command = ["fit", str(EXAMPLES / "five_year.csv"), "-q", "--plot-source", UNKNOWN_LETTER]
    said = CliRunner().invoke(main, [*command, "--plot", str(tmp_path / "a.png")]).stderr
    assert "Warning: No installed font has" in said


def test_the_route_warns_in_its_header_and_logs_no_letter():
    request = {"curves": [base(label=UNKNOWN_LETTER)]}
    with running_server() as server, httpx.Client(base_url=server.url, timeout=120) as client:
        answers = [
            client.post("/chart", json=request, headers={"Accept": kind})
            for kind in ("image/png", "application/pdf", "image/svg+xml")
        ]
        log = server.log.read_text()
    warned = [answer.headers.get("X-Fertifit-Warnings") for answer in answers]
    assert warned == ["font_missing", "font_missing", None]
    assert {json.loads(line)["level"] for line in log.splitlines()} == {"info"}


def test_a_worker_logs_a_librarys_warning_without_its_message():
    script = (
        "import logging, warnings; from fertifit.api.server import create_worker;"
        "logging.basicConfig(); create_worker(); warnings.warn('Atlantis')"
    )
    log = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr
    assert "UserWarning at <string>:1" in log
    assert "Atlantis" not in log


def write_font(path, letter):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    for point in ((0, 700), (600, 0)):
        pen.lineTo(point)
    pen.closePath()
    glyphs = dict.fromkeys([".notdef", "triangle"], pen.glyph())
    font = FontBuilder(1000)
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap({ord(letter): "triangle"})
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics(dict.fromkeys(glyphs, (600, 0)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Made Up", "styleName": "Regular", "psName": "MadeUp"})
    font.setupOS2()
    font.setupPost()
    font.save(path)


@pytest.mark.skipif(sys.platform != "linux", reason="Fonts are installed as on Linux")
def test_a_font_installed_after_the_warning_is_used(tmp_path):
    environment = os.environ | {"XDG_DATA_HOME": str(tmp_path), "MPLCONFIGDIR": str(tmp_path)}
    environment.pop("MPL_IGNORE_SYSTEM_FONTS", None)
    command = [sys.executable, "-m", "fertifit", "fit", EXAMPLES / "five_year.csv"]
    command += ["--plot", tmp_path / "a.pdf", "--plot-title", UNKNOWN_LETTER]

    def said():
        return subprocess.run(command, env=environment, capture_output=True, check=True).stderr

    assert b"No installed font" in said()
    (tmp_path / "fonts").mkdir()
    write_font(tmp_path / "fonts" / "made_up.ttf", UNKNOWN_LETTER)
    (tmp_path / "fonts" / "damaged.ttf").write_bytes(b"no font")
    assert b"No installed font" not in said()
    assert b"MadeUp" in (tmp_path / "a.pdf").read_bytes()
