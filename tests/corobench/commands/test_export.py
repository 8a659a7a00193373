"""Exported jobs are what a program is sent, and exported columns what --results reads."""

import csv
import json
import shlex
import sys

import pytest

from commands import BAR, STRETCH, Validated, corobench, files_in, write

RECORDER = """
import sys
for line in sys.stdin.buffer:
    with open(sys.argv[1], "ab") as log:
        log.write(line)
    print('{"unsupported": "it only listens"}', flush=True)
"""


def test_each_file_is_byte_for_byte_what_a_command_is_sent(tmp_path):
    cases = ("beam-deep", "euler-columns", "beam-column-pinned")
    assert corobench("export", *cases, "--out", tmp_path / "jobs").exit_code == 0
    words = [sys.executable, write(tmp_path, "recorder.py", RECORDER), tmp_path / "log"]
    Validated(tmp_path / "out", *cases, "--command", shlex.join(map(str, words)))
    files = {it.stem: it.read_bytes() for it in (tmp_path / "jobs").glob("*.json")}
    sent = (tmp_path / "log").read_bytes().splitlines(keepends=True)
    assert len(sent) > len(cases)
    assert files == {json.loads(line)["name"]: line for line in sent}


def test_a_file_with_just_the_exported_columns_is_judged_in_full(tmp_path):
    case = write(tmp_path, "bar.toml", BAR, STRETCH)
    run = corobench("export", case, "--out", tmp_path / "jobs")
    assert run.stdout == "bar.csv: load_factor, tip.ux\n"
    rows = list(csv.DictReader((tmp_path / "jobs/columns.csv").read_text("utf-8").splitlines()))
    header = ",".join(it["column"] for it in rows)
    write(tmp_path / "results", rows[0]["file"], header, "\n0,0\n2,0.02\n")
    assert (
        Validated(tmp_path / "out", case, "--results", tmp_path / "results", "--strict").status == 0
    )


def test_an_export_replaces_an_earlier_one_and_no_file_of_the_users(tmp_path):
    arguments = ("export", write(tmp_path, "bar.toml", BAR, STRETCH), "--out", tmp_path / "jobs")
    assert corobench(*arguments).exit_code == 0
    for path, content in files_in(tmp_path / "jobs").items():  # As git checks them out on Windows.
        path.write_bytes(content.replace(b"\n", b"\r\n"))
    assert corobench(*arguments).exit_code == 0
    write(tmp_path, "jobs/bar.json", '{"mine": true}')
    before, run = files_in(tmp_path), corobench(*arguments)
    assert (run.exit_code, files_in(tmp_path)) == (2, before)
    assert "bar.json: this is no earlier export" in run.stderr


@pytest.mark.parametrize(
    ("case", "fault"),
    [
        (BAR + "broken =", "not valid TOML"),
        (BAR, "there is no job"),
        (BAR + STRETCH + 'variant = "x/../../y"\n[variants."x/../../y"]', "rename the variant"),
    ],
)
def test_bad_input_writes_nothing(tmp_path, case, fault):
    path = write(tmp_path, "bar.toml", case)
    run = corobench("export", path, "--out", tmp_path / "jobs")
    assert (run.exit_code, list(files_in(tmp_path))) == (2, [path])
    assert fault in run.stderr
