"""However a run ends, it says so in a line, and leaves no process and no half-written report."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from commands import BAR, STRETCH, Validated, corobench, files_in, write
from corobench.subjects.own_solver import Corobeam

# An element that starts a program, tells the test which process it is in, and then stays in C code,
# holding the GIL, as a compiled kernel or OpenSees does.
STUCK = """
import ctypes, os, pathlib, subprocess, sys
import corobeam

class Stuck(corobeam.Formulation):
    def respond(self, q, state):
        subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
        pathlib.Path(__file__).with_name(f"{os.getpid()}.pid").touch()
        ctypes.PyDLL(None).sleep(600)
"""


@pytest.fixture
def report(tmp_path):
    assert Validated(tmp_path / "out", write(tmp_path, "cases/a.toml", BAR, STRETCH)).status == 0
    return tmp_path / "out"


def cut_short(folder, ending):
    """End a run whose workers are busy, with no program on PATH, as in a slim container."""
    for modulus in range(50, 54):
        write(folder, f"cases/{modulus}.toml", BAR.replace("E = 100", f"E = {modulus}"), STRETCH)
    element = f"{write(folder, 'stuck.py', STUCK)}:Stuck"
    command = ["validate", "cases", "--out", "out", "--jobs", "2", "--formulation", element]
    with subprocess.Popen(
        [sys.executable, "-m", "corobench", *command],
        cwd=folder,
        env=os.environ | {"PATH": str(folder)},
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as run:
        try:
            while run.poll() is None and not (stuck := list(folder.glob("*.pid"))):
                time.sleep(0.05)
            children = psutil.Process(run.pid).children(recursive=True)
            ending(run.pid, int(stuck[0].stem))
            # The pipe closes only when every process that holds it has ended.
            said = run.communicate(timeout=30)[1]
        except BaseException:
            os.killpg(run.pid, signal.SIGKILL)
            raise
    _, alive = psutil.wait_procs(children, timeout=2)
    assert [it for it in alive if it.status() != psutil.STATUS_ZOMBIE] == []
    return run.returncode, said


@pytest.mark.parametrize(
    ("ending", "status", "words"),
    [
        (lambda run, _: os.killpg(run, signal.SIGINT), 130, "interrupted"),  # As a terminal does.
        (lambda run, _: os.kill(run, signal.SIGTERM), 143, "interrupted"),
    ],
    ids=["ctrl-c", "terminate"],
)
def test_a_run_that_is_cut_short_ends_cleanly(tmp_path, report, ending, status, words):
    before = files_in(report)
    found, said = cut_short(tmp_path, ending)
    assert (found, words in said, said.count("\n")) == (status, True, 1), said
    assert files_in(report) == before


@pytest.mark.parametrize("kill", [os.kill, os.killpg])
def test_no_process_outlives_a_run_that_is_killed(kill, tmp_path):
    status, _ = cut_short(tmp_path, lambda run, _: kill(run, signal.SIGKILL))
    assert status == -signal.SIGKILL


def test_the_loss_of_a_worker_that_runs_only_our_code_ends_the_run(tmp_path, report, monkeypatch):
    before, here = files_in(report), os.getpid()
    write(tmp_path, "cases/b.toml", BAR.replace("E = 100", "E = 50"), STRETCH)
    monkeypatch.setattr(
        Corobeam, "run", lambda *_: os.getpid() != here and os.kill(os.getpid(), signal.SIGKILL)
    )
    run = Validated(report, tmp_path / "cases", "--jobs", 2)
    assert (run.status, "was killed" in run.stderr, run.stderr.count("\n")) == (1, True, 1)
    assert files_in(report) == before


def test_two_runs_give_the_same_files_whatever_the_number_of_jobs(tmp_path):
    cases = ("lee-frame-elastic", "example-6-5")
    runs = [Validated(tmp_path / str(jobs), *cases, "--jobs", jobs) for jobs in (1, 2)]
    first, second = (
        {path.relative_to(run.out): data for path, data in files_in(run.out).items()}
        for run in runs
    )
    assert len(first) > 25
    assert first == second


def test_running_out_of_memory_is_said_in_a_line(tmp_path, monkeypatch):
    def too_large(*_):
        raise MemoryError

    monkeypatch.setattr(Corobeam, "measured", too_large)
    run = corobench("solve", write(tmp_path, "bar.toml", BAR))
    assert (run.exit_code, "the memory ran out" in run.stderr) == (1, True)
