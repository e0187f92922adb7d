"""The process that opens workbooks: its own failures are not laid to the file."""

import os
import signal
import subprocess
import sys

import psutil
import pytest

from fertifit.core.errors import InputError
from fertifit.core.interrupt import watched_by
from fertifit.read.formats.binary import isolation
from fertifit.tables import TableLimits
from tests.support.reader import read_table
from tests.tables.reading import BASE, rates_of, read
from tests.tables.samples import WORKBOOK

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals")


def is_read():
    return rates_of(read(WORKBOOK).schedules[0]) == BASE


@pytest.fixture
def before_reading(monkeypatch, tmp_path):
    """Has the real worker run a statement once it is ready."""

    def install(statement):
        source, ready = isolation.WORKER.read_text(), '    _say("ready")\n'
        assert ready in source
        script = tmp_path / "worker.py"
        script.write_text("import os, time\n" + source.replace(ready, f"{ready}    {statement}\n"))
        monkeypatch.setattr(isolation, "WORKER", script)

    return install


def test_packages_that_are_reached_through_sys_path(monkeypatch, tmp_path):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path], check=True)
    monkeypatch.setattr(isolation, "_interpreters", lambda: [str(tmp_path / "bin" / "python")])
    assert is_read()
    monkeypatch.setattr(sys, "path", [])
    with pytest.raises(ChildProcessError, match=r"python_calamine.*not at fault"):
        read(WORKBOOK)


@pytest.mark.parametrize("name", ["uwsgi", "python-that-is-not", None])
def test_an_executable_that_is_not_python(monkeypatch, tmp_path, name):
    if name:
        (tmp_path / name).write_text(f"#!/bin/sh\ntouch {tmp_path}/ran-{name}\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setattr(sys, "executable", name and str(tmp_path / name))
    assert is_read()
    assert not (tmp_path / "ran-uwsgi").exists()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_worker_that_is_signalled_once_is_run_again(before_reading, tmp_path, number):
    mark = str(tmp_path / "mark")
    first_time = f"os.mkdir({mark!r}), os.kill(os.getpid(), {number})"
    before_reading(f"os.path.exists({mark!r}) or ({first_time})")
    assert is_read()
    assert os.path.exists(mark)


def test_a_worker_that_is_always_ended_is_no_fault_of_the_file(before_reading):
    before_reading("os.kill(os.getpid(), signal.SIGTERM)")
    with pytest.raises(ChildProcessError, match="signal 15"):
        read(WORKBOOK)


def test_an_interrupt_passes_through_and_ends_the_worker(before_reading, tmp_path):
    mark = tmp_path / "pid"
    before_reading(f"os.symlink(str(os.getpid()), {str(mark)!r}); time.sleep(600)")

    def interrupt():
        if mark.is_symlink():
            # A terminal's Ctrl-C goes to its process group, which the worker must not be in.
            assert os.getpgid(int(os.readlink(mark))) != os.getpgid(0)
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), watched_by(interrupt):
        read(WORKBOOK)
    assert not psutil.pid_exists(int(os.readlink(mark)))


def test_a_worker_that_runs_out_of_time_on_the_file(before_reading):
    before_reading("time.sleep(600)")
    with pytest.raises(InputError, match="damaged"):
        read_table(WORKBOOK, limits=TableLimits(workbook_seconds=3))
