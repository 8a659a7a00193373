"""A report's folder loses nothing of the user's, and the next run can always use it."""

import errno
import hashlib
import itertools
import json
import os
import shutil
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from commands import BAR, STRETCH, Validated, corobench, files_in, write
from corobeam import InputError
from corobench.render.publishing import check_folder, publish

OLD = {"index.html": "old", "summary.md": "old", "cases/a/x.csv": "old", "cases/b/x.csv": "old"}
NEW = {"index.html": "new", "summary.md": "new", "cases/a/x.csv": "new", "results.json": "new"}
CURVE = '[[checks]]\ncurve = "{}"\nx = "tip.ux"\ny = "load_factor"\ntolerance = 0.01\n'


def shown(folder):
    """The text of each file that is not hidden, by name."""
    texts = {it.relative_to(folder).as_posix(): data for it, data in files_in(folder).items()}
    return {name: data.decode() for name, data in texts.items() if not name.startswith(".")}


@pytest.fixture
def report(tmp_path):
    assert Validated(tmp_path / "out", write(tmp_path, "cases/a.toml", BAR, STRETCH)).status == 0
    return tmp_path / "out"


def test_a_disk_that_fills_up_leaves_the_previous_report_whole(tmp_path, report, monkeypatch):
    before, write_bytes, written = files_in(report), Path.write_bytes, []

    def until_full(path, data):
        written.append(path)
        if len(written) > 3:
            raise OSError(28, "No space left on device")
        return write_bytes(path, data)

    monkeypatch.setattr(Path, "write_bytes", until_full)
    run = Validated(report, "example-6-1")
    assert (run.status, len(run.stderr.splitlines())) == (2, 1)
    assert "No space left" in run.stderr
    assert files_in(report) == before


def test_a_run_with_only_bad_input_leaves_the_previous_report_whole(report):
    before = files_in(report)
    assert Validated(report, "missing.toml").status == 2
    assert files_in(report) == before


@pytest.mark.parametrize("command", ["validate", "solve"])
def test_an_unwritable_folder_gives_one_line(tmp_path, command):
    run = corobench(command, "example-6-1", "--out", write(tmp_path, "file", "") / "out")
    [line] = run.stderr.splitlines()
    assert run.exit_code == 2
    assert "cannot be written" in line


def test_only_stale_files_that_corobench_wrote_are_deleted(tmp_path, report):
    mine = [write(report, name, "mine") for name in ("notes.txt", "cases/a/notes.txt")]
    edited = write(report, "cases/a/checks.csv", "edited")
    assert Validated(report, "example-6-1").status == 0
    assert all(path.exists() for path in (*mine, edited))
    assert not (report / "cases/a/index.html").exists()


def test_a_file_of_the_same_name_that_corobench_did_not_write_is_kept(tmp_path):
    mine = write(tmp_path, "out/index.html", "mine")
    run = Validated(tmp_path / "out", "example-6-1")
    assert (run.status, files_in(tmp_path)) == (2, {mine: b"mine"})


def test_a_link_cannot_lead_the_report_out_of_its_folder(tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "out").mkdir()
    (tmp_path / "out/cases").symlink_to(tmp_path / "elsewhere")
    assert Validated(tmp_path / "out", "example-6-1").status == 2
    assert not files_in(tmp_path / "elsewhere")


def test_a_tampered_list_of_files_deletes_nothing_outside(tmp_path, report):
    empty = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"
    outside, manifest = write(tmp_path, "outside.txt", ""), report / ".corobench-files.json"
    manifest.write_text(manifest.read_text().replace("{", f'{{"../outside.txt": "{empty}",'))
    assert Validated(report, "example-6-1").status == 0
    assert outside.exists()


@pytest.mark.parametrize("command", ["validate", "solve"])
def test_each_edit_of_an_output_is_set_aside_and_the_run_says_where(tmp_path, command):
    arguments = command, write(tmp_path, "a.toml", BAR, STRETCH), "--out", tmp_path / "out"
    assert "edited" not in corobench(*arguments).stderr
    for kept in ("index.edited.html", "index.edited-2.html"):
        write(tmp_path, "out/index.html", f"my {kept}")
        run = corobench(*arguments)
        assert (run.exit_code, kept in run.stderr) == (0, True)
    assert "edited" not in corobench(*arguments).stderr
    found = shown(tmp_path / "out")
    assert found["index.edited.html"] == "my index.edited.html"
    assert found["index.edited-2.html"] == "my index.edited-2.html"
    assert "<html" in found["index.html"]


def test_an_edit_that_outlasted_its_report_does_not_block_a_later_one(tmp_path):
    publish(OLD, tmp_path)
    write(tmp_path, "cases/b/x.csv", "mine")
    publish(NEW, tmp_path)
    publish(OLD, tmp_path)
    assert shown(tmp_path) == OLD | {"cases/b/x.edited.csv": "mine"}


def test_line_ends_that_git_changed_are_no_edit(tmp_path):
    publish({"summary.md": "a\nb\n"}, tmp_path)
    (tmp_path / "summary.md").write_bytes(b"a\r\nb\r\n")
    assert (publish(NEW, tmp_path), shown(tmp_path)) == ([], NEW)


def test_a_folder_of_the_first_release_is_taken_over(tmp_path):
    for name, text in (OLD | {"summary.md": "mine"}).items():
        write(tmp_path, name, text)
    listed = dict.fromkeys(OLD, hashlib.sha256(b"old").hexdigest())
    write(tmp_path, ".corobench-files.json", json.dumps(listed, indent=0))
    publish(NEW, tmp_path)
    assert shown(tmp_path) == NEW | {"summary.edited.md": "mine"}


@pytest.mark.parametrize("curve", ["out/path.csv", "link.csv"])
def test_an_output_that_a_case_reads_outlasts_later_reports(tmp_path, curve):
    out, model = tmp_path / "out", write(tmp_path, "bar.toml", BAR, STRETCH)
    corobench("solve", model, "--out", out)
    (tmp_path / "link.csv").symlink_to(out / "path.csv")
    before, case = shown(out)["path.csv"], write(tmp_path, "a.toml", BAR, CURVE.format(curve))
    for it in (case, model, case):
        assert Validated(out, it).status == 0
        assert shown(out)["path.csv"] == before
    assert corobench("solve", model, "--out", out).exit_code == 0


def test_results_that_only_a_worker_reads_are_kept(tmp_path):
    cases = [write(tmp_path, "path.toml", BAR, STRETCH)]
    cases += [write(tmp_path, "b.toml", BAR.replace('"Bar"', '"Other"'), STRETCH)]
    out, rows = tmp_path / "out", "load_factor,tip.ux\n0,0\n1,0.01\n2,0.02\n"
    publish({"path.csv": rows, "b.csv": rows, "unread.csv": rows}, out)
    assert Validated(out, *cases, "--results", out, "--jobs", 2).status == 0
    assert {it.name for it in out.glob("*.csv")} == {"path.csv", "b.csv"}


def test_a_report_that_would_replace_its_own_input_is_refused(tmp_path):
    out, case = tmp_path / "out", write(tmp_path, "a.toml", BAR, CURVE.format("c.csv"))
    write(tmp_path, "c.csv", "0,0\n0.02,2\n")
    assert Validated(out, case).status == 0
    [path] = out.glob("cases/a/path*.csv")
    write(tmp_path, "a.toml", BAR, CURVE.format(path.as_posix()))
    before, run = files_in(out), Validated(out, case)
    assert (run.status, files_in(out)) == (2, before)
    assert f"{path}: this run reads it" in run.stderr


def at_rename(number, action, patch):
    calls, rename = itertools.count(), Path.replace
    patch.setattr(
        Path, "replace", lambda *paths: action() if next(calls) == number else rename(*paths)
    )


# Two for the list of files, three for the old files that leave, and four for the new.
RENAMES = range(9)


@pytest.mark.parametrize("number", RENAMES)
def test_a_rename_that_fails_leaves_one_whole_report(tmp_path, monkeypatch, number):
    def fail():
        raise PermissionError(13, "The file is open in another program")

    publish(OLD, tmp_path)
    write(tmp_path, "summary.md", "mine")
    with monkeypatch.context() as patch:
        at_rename(number, fail, patch)
        if number == RENAMES[-1]:
            publish(NEW, tmp_path)
        else:
            with pytest.raises(InputError, match="open in another program"):
                publish(NEW, tmp_path)
            assert shown(tmp_path) == OLD | {"summary.md": "mine"}
    publish(NEW, tmp_path)
    assert shown(tmp_path) == NEW | {"summary.edited.md": "mine"}


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("number", RENAMES)
def test_the_next_run_repairs_what_a_kill_left(tmp_path, monkeypatch, number):
    publish(OLD, tmp_path)
    write(tmp_path, "summary.md", "mine")
    if not (child := os.fork()):
        try:
            at_rename(number, lambda: signal.raise_signal(signal.SIGKILL), monkeypatch)
            publish(NEW, tmp_path)
        finally:
            os._exit(0)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGKILL
    left = shown(tmp_path)
    whole = (OLD | {"summary.md": "mine"}, NEW | {"summary.edited.md": "mine"})
    assert "index.html" not in left or left in whole

    check_folder(tmp_path, NEW)
    publish(OLD, tmp_path)
    assert shown(tmp_path) == OLD | {"summary.edited.md": "mine"}
    assert not [it for it in tmp_path.glob(".*") if it.is_dir()]


def test_runs_that_publish_at_once_leave_one_whole_report(tmp_path):
    reports = [
        dict.fromkeys(["index.html", *(f"{it}/{n}.csv" for n in range(30))], it) for it in "abcd"
    ]

    def run(files):
        check_folder(tmp_path / "out", files)
        return publish(files, tmp_path / "out")

    with ThreadPoolExecutor(len(reports)) as pool:
        for _ in range(3):
            assert list(pool.map(run, reports)) == [[]] * len(reports)
            assert shown(tmp_path / "out") in reports
            shutil.rmtree(tmp_path / "out")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("cause", [errno.ENOLCK, errno.ENOSYS])
def test_a_file_system_without_locks_takes_a_report(tmp_path, monkeypatch, cause):
    def no_locks(*_):
        raise OSError(cause, "No locks available")

    monkeypatch.setattr("fcntl.flock", no_locks)
    monkeypatch.setattr("corobench.render.publishing._PATIENCE_SECONDS", 1)
    publish(NEW, tmp_path)
    assert shown(tmp_path) == NEW
