"""A file is replaced by a whole result, or not at all: on the command line and in Python."""

import json
import os
import signal
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

import fertifit
from fertifit.present.replacing import replacing
from tests.api.helpers import wait_until
from tests.samples import base

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Signals, pipes and modes of Unix")
COMMAND = [sys.executable, "-m", "fertifit"]
EARLIER = "earlier"
NAMES = ["out.csv", "out.json", "out.txt", "out.xlsx", "out.png", "out.svg", "out.pdf"]
NOTHING_FITS = {"schedules": [{"rows": [{"age": 20, "rate": -1}]}] * 2}


def earlier(name):
    (path := Path(name)).write_text(EARLIER)
    return path


def is_intact(path):
    return path.read_text() == EARLIER and not list(Path().glob(".*"))


def flag_for(name):
    return "--plot" if name.endswith(("png", "svg", "pdf")) else "--output"


def interrupt(*_):
    raise KeyboardInterrupt


@pytest.mark.parametrize("name", NAMES)
def test_ctrl_c_at_the_last_moment_keeps_the_earlier_file(run, monkeypatch, name):
    path = earlier(name)
    monkeypatch.setattr(os, "fsync", interrupt)
    assert "Aborted" in run(f"fit five_year.csv {flag_for(name)} {name}", status=1).said
    assert is_intact(path)


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.png"])
def test_python_keeps_the_earlier_file_too(monkeypatch, name):
    path, fit = earlier(name), fertifit.fit(base())
    write = {".csv": fit.to_csv, ".xlsx": fit.to_xlsx, ".png": fit.plot}[path.suffix]
    with monkeypatch.context() as patched:
        patched.setattr(os, "fsync", interrupt)
        with pytest.raises(KeyboardInterrupt):
            write(path=path)
    assert is_intact(path)
    write(path=path)
    assert path.stat().st_size > 500


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_a_write_that_runs_out_of_room_keeps_it_and_names_it(name):
    import resource

    path = earlier(name)
    ran = subprocess.run(
        [*COMMAND, "fit", "history.csv", "-o", name],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)),
    )
    assert (ran.returncode, ran.stderr.splitlines()[-1]) == (1, f"Error: {name}: File too large.")
    assert is_intact(path)


@pytest.mark.parametrize("command", ["fit", "split"])
@pytest.mark.parametrize("name", NAMES[:5])
def test_a_run_in_which_nothing_fits_replaces_nothing(run, command, name):
    path = earlier(name)
    said = run(f"{command} {flag_for(name)} {name}", json.dumps(NOTHING_FITS), status=1).said
    assert "No schedule has a result" in said
    assert is_intact(path)


def test_the_reasons_of_such_a_batch_go_only_to_a_new_file():
    path, failed = earlier("out.csv"), fertifit.fit_batch(NOTHING_FITS)
    with pytest.raises(fertifit.InputError, match="name a new file"):
        failed.to_csv(path)
    assert is_intact(path)
    failed.to_csv("reasons.csv")
    assert "not_fitted" in Path("reasons.csv").read_text()


def test_an_input_is_refused_as_the_output_under_any_name(run):
    before = Path("rates.csv").read_bytes()
    os.link("rates.csv", "hard.csv")
    os.symlink("rates.csv", "soft.csv")
    for name in ("hard.csv", "soft.csv"):
        assert "is an input" in run(f"fit rates.csv -o {name}", status=2).said
    with open("rates.csv") as file:
        ran = subprocess.run([*COMMAND, "fit", "-o", "rates.csv"], stdin=file, capture_output=True)
        file.seek(0)
        sources = ["rates.csv", Path("soft.csv"), file, fertifit.read_table("rates.csv")]
        for source in sources:
            with pytest.raises(fertifit.InputError, match="is an input"):
                fertifit.fit(source).to_csv("rates.csv")
    assert b"is an input" in ran.stderr
    assert Path("rates.csv").read_bytes() == before


def test_a_link_stays_a_link_and_a_file_keeps_its_mode(run):
    path, link = earlier("out.csv"), Path("latest.csv")
    path.chmod(0o640)
    link.symlink_to(path)
    run("fit five_year.csv -o latest.csv")
    assert link.is_symlink()
    assert "fitted" in path.read_text()
    assert stat.S_IMODE(path.stat().st_mode) == 0o640
    run("fit five_year.csv -o new.csv")
    assert Path("new.csv").stat().st_mode == earlier("plain").stat().st_mode


def test_a_read_only_file_is_not_replaced():
    path = earlier("out.csv")
    path.chmod(0o444)
    if os.access(path, os.W_OK):
        pytest.skip("This user may write to any file")
    with pytest.raises(PermissionError, match=r"'out\.csv'"), replacing(path) as file:
        file.write(b"new")
    assert is_intact(path)


def test_a_pipe_is_written_in_place(run):
    os.mkfifo(pipe := Path("pipe.csv"))
    with ThreadPoolExecutor() as pool:
        read = pool.submit(pipe.read_text)
        run("fit five_year.csv -o pipe.csv")
    assert "fitted" in read.result()
    assert pipe.is_fifo()


def test_dev_stdout_goes_on_where_the_shell_sent_it():
    path = earlier("log")
    with path.open("a") as log:
        command = [*COMMAND, "fit", "five_year.csv", "-f", "csv", "-o", "/dev/stdout"]
        subprocess.run(command, stdout=log, check=True)
        log.write("later")
    text = path.read_text()
    assert (text.startswith(EARLIER), "fitted" in text, text.endswith("later")) == (True,) * 3


@pytest.mark.parametrize(
    ("program", "status"),
    [
        ([*COMMAND, "fit", "long.json", "--jobs", "2", "-o", "out.csv"], 128 + signal.SIGTERM),
        (
            [sys.executable, "-c", "import fertifit as f, json; "
             "f.fit_batch(json.load(open('long.json')), jobs=2).to_csv('out.csv')"],
            -signal.SIGTERM,
        ),
    ],
    ids=["command", "python"],
)  # fmt: skip
def test_sigterm_ends_the_workers(program, status):
    path = earlier("out.csv")
    request = {"model": "gamma", "schedules": [base()] * 20_000, "bootstrap": {"replicates": 200}}
    Path("long.json").write_text(json.dumps(request))

    def alive(processes):
        return [p for p in processes if p.is_running() and p.status() != psutil.STATUS_ZOMBIE]

    with psutil.Popen(program, stderr=subprocess.DEVNULL) as parent:
        wait_until(lambda: sum("LokyProcess" in str(c.cmdline()) for c in parent.children()) == 2)
        children = parent.children()
        parent.terminate()
        assert parent.wait(60) == status
    try:
        wait_until(lambda: not alive(children), 40)
    finally:
        for child in alive(children):
            child.kill()
    assert is_intact(path)
