"""Spreading over cores, and streaming to a file, change nothing in a result."""

import json
import multiprocessing
import os
import subprocess
import sys
import time
from concurrent.futures import BrokenExecutor

import loky
import pytest
from click.testing import CliRunner

import fertifit
from fertifit.cli import main
from fertifit.core.smoothing import hierarchy
from fertifit.core.spreading import spread
from fertifit.operations import cores, split_batch
from fertifit.operations.wire import fitting
from fertifit.present.tables import tidy
from tests.samples import EXAMPLES, base

AREAS = EXAMPLES / "areas.csv"


@pytest.fixture(autouse=True)
def small_tasks(monkeypatch):
    """Many tasks from small files, and workers for all but the first."""
    monkeypatch.setattr(cores, "WORTH_SPREADING", 0)
    monkeypatch.setattr(fitting, "CHUNK_AGES", 1000)
    monkeypatch.setattr(split_batch, "SPLIT_TOGETHER", 7)
    monkeypatch.setattr(hierarchy, "BLOCK", 10)
    monkeypatch.setattr(tidy, "ROWS_TOGETHER", 40)


def processes(jobs):
    with cores.on_cores(jobs):
        return set(spread(os.getpid, [()] * 8, 8))


def test_other_processes_do_the_work_unless_there_is_one_job():
    assert processes(1) == {os.getpid()}
    assert 2 <= len(processes(2)) <= 3


def test_short_work_starts_no_worker(monkeypatch):
    monkeypatch.setattr(cores, "WORTH_SPREADING", 1000)
    assert processes(2) == {os.getpid()}


def test_few_tasks_are_ahead_of_their_reader():
    taken = []
    with cores.on_cores(2):
        for done in spread(abs, ((taken.append(n) or n,) for n in range(30)), 30):
            assert len(taken) - done <= 2 * cores.TASKS_EACH


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("fit_batch", {}),
        ("fit_batch", {"model": "peristera_kostaki_1", "parameters": {"mu": {"fixed": 30}}}),
        ("fit_batch", {"model": "topals", "standard_schedule": base(), "bootstrap": 20}),
        ("fit_batch", {"borrow_strength": True}),
        ("split_batch", {}),
        ("smooth", {}),
    ],
)
def test_python_gets_the_same_result_from_any_number_of_cores(name, options):
    one, two, three = (getattr(fertifit, name)(AREAS, jobs=n, **options) for n in (1, 2, 3))
    assert one.model_dump_json() == two.model_dump_json() == three.model_dump_json()


def test_a_schedule_that_fails_in_a_worker_keeps_its_place_and_pointer():
    schedules = [base(label=str(n)) for n in range(30)]
    schedules[25] = {"rows": [{"age": 20, "width": 5, "rate": -1.0}]}
    results = fertifit.split_batch(schedules, jobs=2).results
    assert [n for n, item in enumerate(results) if item.error] == [25]
    assert results[25].error.errors[0].pointer == "/schedules/25/rows/0/rate"


@pytest.mark.parametrize(
    ("command", "form"), [("fit", "csv"), ("fit", "xlsx"), ("split", "json"), ("smooth", "csv")]
)
def test_the_command_line_writes_the_same_bytes(command, form, tmp_path):
    for jobs in "12":
        arguments = [command, str(AREAS), "--jobs", jobs, "-o", str(tmp_path / f"{jobs}.{form}")]
        assert CliRunner().invoke(main, arguments, catch_exceptions=False).exit_code == 0
    assert (tmp_path / f"1.{form}").read_bytes() == (tmp_path / f"2.{form}").read_bytes()


@pytest.mark.parametrize(
    ("command", "name"), [("fit", "fit_batch"), ("split", "split_batch"), ("smooth", "smooth")]
)
def test_a_streamed_file_is_that_of_the_result_in_memory(command, name):
    held = getattr(fertifit, name)(AREAS, jobs=1)
    arguments = [command, str(AREAS), "--quiet"]
    text = CliRunner().invoke(main, [*arguments, "-f", "json"]).stdout
    assert json.loads(text)["results"] == held.model_dump(mode="json")["results"]
    assert text == type(held).model_validate_json(text).model_dump_json(indent=2) + "\n"
    streamed = CliRunner().invoke(main, [*arguments, "--table", "summary"]).stdout_bytes
    assert streamed.decode() == fertifit.to_csv(held, "summary")


@pytest.mark.parametrize("jobs", [0, -1, 1.5, "2", True])
def test_jobs_must_be_a_count(jobs):
    with pytest.raises(fertifit.InputError, match="jobs: Give a number of cores"):
        fertifit.fit_batch([base()], jobs=jobs)


def test_the_work_goes_on_with_a_warning_if_the_workers_fail(monkeypatch):
    class Pool:
        def submit(self, *_):
            raise BrokenExecutor("killed")

        def shutdown(self, **_):
            pass

    monkeypatch.setattr(loky, "ProcessPoolExecutor", lambda *_, **__: Pool())
    with cores.on_cores(2), pytest.warns(RuntimeWarning, match="one core.*killed"):
        assert list(spread(abs, [(-n,) for n in range(9)], 9)) == list(range(9))


def test_the_callers_own_loky_executor_is_left_running():
    with loky.get_reusable_executor(1) as theirs:
        worker = theirs.submit(os.getpid).result()
        assert worker not in processes(2)
        assert theirs.submit(os.getpid).result() == worker


def test_calls_that_overlap_give_the_caller_its_threads_back():
    # In a new process, since `threadpool_limits` here would keep other threads from setting any.
    script = """
import numpy
from concurrent.futures import ThreadPoolExecutor
from threadpoolctl import threadpool_info
from fertifit.operations.cores import on_cores

def threads():
    print(max(pool["num_threads"] for pool in threadpool_info()))

threads()
with ThreadPoolExecutor(1) as other:
    second = on_cores(1)
    with on_cores(1):
        other.submit(second.__enter__).result()
        threads()
    other.submit(second.__exit__, None, None, None).result()
threads()
"""
    two = os.environ | {"OMP_NUM_THREADS": "2", "OPENBLAS_NUM_THREADS": "2"}
    before, during, after = subprocess.check_output(
        [sys.executable, "-c", script], env=two, text=True, timeout=120
    ).split()
    assert (during, after) == ("1", before)


@pytest.mark.parametrize("stop", [KeyboardInterrupt, SystemExit])
def test_an_interrupt_ends_the_workers_in_the_middle_of_their_tasks(stop):
    others, began = set(multiprocessing.active_children()), time.monotonic()

    def interrupted():
        with cores.on_cores(2):
            results = spread(time.sleep, [(0,), (0,), (100,), (100,)], 4)
            next(results), next(results)
            raise stop

    with pytest.raises(stop):
        interrupted()
    assert set(multiprocessing.active_children()) <= others
    assert time.monotonic() - began < 60


def test_a_daemon_keeps_to_its_own_process(monkeypatch):
    monkeypatch.setattr(multiprocessing.current_process(), "daemon", True)
    assert processes(2) == {os.getpid()}


def test_a_script_needs_no_guard_where_processes_are_spawned(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import multiprocessing, fertifit\n"
        "from fertifit.operations import cores\n"
        "multiprocessing.set_start_method('spawn')\n"
        "print('started')\n"
        "cores.WORTH_SPREADING = 0\n"
        "workers, end = [], cores._Cores.__exit__\n"
        "count = lambda: workers.append(len(multiprocessing.active_children()))\n"
        "cores._Cores.__exit__ = lambda *given: (count(), end(*given), count())[1]\n"
        f"batch = fertifit.split_batch({[base()]!r} * 100, jobs=2)\n"
        "print(len(batch.results), *workers)\n"
    )
    ran = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=120)
    assert (ran.stdout.split(), ran.stderr) == (["started", "100", "2", "0"], "")
