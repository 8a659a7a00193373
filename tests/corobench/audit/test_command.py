"""`corobench audit`, and plug-ins in the other commands."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from commands import ROOT, catalogue_case, corobench
from corobench.audit import run
from corobench.audit.checks import CHECKS
from corobench.run.workers import Workers
from corobench.subjects.plug_ins.guard import Allowance

EXAMPLE = ROOT / "examples" / "my_element.py"
SEEDED = Path(__file__).with_name("seeded.py")
# The fault is on line 7.
BROKEN = """import numpy as np
from sound import Elastic

class Broken(Elastic):
    def respond(self, q, state):
        f, k, state = super().respond(q, state)
        {}
        return f, k, state
"""
FAULTS = {
    "1 / 0": "line 7 raised ZeroDivisionError",
    "np.linalg.inv(0 * k)": "line 7 raised LinAlgError: Singular matrix",
    "raise ValueError('two\\nlines')": "line 7 raised ValueError: two lines",
    "return f[:, :2], k, state": "line 7 returns the forces with the shape",
    "return f, k[0], state": "line 7 returns the tangent with the shape (3, 3)",
    "return f, k, np.zeros(2)": "line 7 returns the trial state with the shape (2,); return (0,)",
    "return f, k, None": "line 7 returns the trial state as NoneType",
    "return f, k": "line 7 returns 2 values",
    "return": "line 7 returns NoneType",
    "return f + 0j, k, state": "line 7 returns the forces as complex128",
    "return f, k.astype('f4'), state": "line 7 returns the tangent as float32",
    "return [[1], [2, 3]], k, state": "line 7 returns the forces as list",
    "return f * np.nan, k, state": "line 7 returns NaN in the forces for q = (0, 0, 0)",
    "k = k * (q / q)[:, None]": "the arithmetic first fails at broken.py, line 7",
    "q += 1": "line 7 writes to q",
    "self.section.layers[1][0] *= 2": "line 7 writes to the layers' areas",
}


def broken(folder, line):
    (folder / "broken.py").write_text(BROKEN.format(line), "utf-8")
    return f"{folder / 'broken.py'}:Broken"


def audited(name, out):
    done = corobench("audit", name, "--out", out, "--jobs", 1)
    return done, json.loads((out / "results.json").read_text("utf-8"))


def in_a_process(folder, *arguments):
    path = os.pathsep.join([str(folder / "site"), str(SEEDED.parent), *sys.path])
    return subprocess.run(
        [sys.executable, "-m", "corobench", *map(str, arguments)],
        cwd=folder, env=os.environ | {"PYTHONPATH": path}, capture_output=True, encoding="utf-8",
    )  # fmt: skip


@pytest.mark.usefixtures("short_catalogue")
def test_the_worked_example_passes_from_a_folder_of_its_own(tmp_path, monkeypatch):
    shutil.copy(EXAMPLE, tmp_path)
    monkeypatch.chdir(tmp_path)
    done = corobench("audit", "my_element.py:MyElement")
    assert done.exit_code == 0
    out = tmp_path / "build" / "audit"
    results = json.loads((out / "results.json").read_text("utf-8"))
    assert (results["format"], results["passed"]) == (1, True)
    names = [it["name"] for it in results["checks"]]
    of_shear = ["shear-coefficient", "rod"]
    assert names == [*(it.name for it in CHECKS if it.name not in of_shear), "lee-frame-elastic"]
    assert all(it["passed"] and it["error"] <= it["tolerance"] for it in results["checks"])
    assert [it["name"] for it in results["not_judged"]] == [*of_shear, "example-6-1"]
    junit = ElementTree.parse(out / "junit.xml").getroot()
    assert (junit.get("failures"), junit.get("skipped")) == ("0", "3")
    page = (out / "index.html").read_text("utf-8")
    assert "Findings" not in page
    assert all(it in page and (out / it).is_file() for it in ("locking.svg", "observed-order.svg"))


@pytest.mark.usefixtures("short_catalogue")
def test_a_defect_is_the_same_in_the_terminal_the_page_and_both_files(tmp_path):
    done, results = audited(f"{SEEDED}:BendingOnePercent", tmp_path)
    assert (done.exit_code, results["passed"]) == (1, False)
    failed = {it["name"]: it["message"] for it in results["checks"] if not it["passed"]}
    assert {"bending-stiffness", "lee-frame-elastic"} <= set(failed)
    causes = {it["follows"] or it["name"] for it in results["checks"] if not it["passed"]}
    assert causes == {"bending-stiffness"}
    tests = ElementTree.parse(tmp_path / "junit.xml").iterfind(".//testcase[failure]")
    assert {it.get("name"): it[0].get("message") for it in tests} == failed
    assert all(f"{name}: {message}" in done.stderr for name, message in failed.items())
    page = (tmp_path / "index.html").read_text("utf-8")
    assert page.index(failed["bending-stiffness"]) < page.index("<table")


@pytest.mark.parametrize(("line", "words"), FAULTS.items())
def test_a_broken_plug_in_is_pointed_at_by_every_command(line, words, tmp_path):
    name = broken(tmp_path, line)
    done, results = audited(name, tmp_path / "audit")
    [finding] = results["checks"]
    assert (done.exit_code, finding["name"]) == (1, "interface")
    assert "broken.py, line" in finding["message"]
    assert words in finding["message"]
    assert results["not_judged"][-1] == {
        "name": "catalogue",
        "reason": "it needs interface, which failed",
    }
    case = catalogue_case("lee-frame-elastic", tmp_path)
    for command in ("solve", "validate"):
        done = corobench(command, case, "--formulation", name, "--out", tmp_path / command)
        [message] = done.stderr.splitlines()
        assert done.exit_code == 2
        assert words in message


def test_nan_on_the_way_keeps_the_path_and_names_the_line(tmp_path):
    name = broken(tmp_path, "f = f + 0 * np.sqrt(0.05 - abs(q))")
    done = corobench("solve", "lee-frame-elastic", "--formulation", name, "--json")
    [message] = done.stderr.splitlines()
    assert done.exit_code == 1
    assert "broken.py, line 8 returns NaN" in message
    assert "first fails at broken.py, line 7" in message
    assert json.loads(done.stdout)["path"]["load_factor"][-1] > 0.1


def test_a_step_that_is_rejected_is_shortened_and_the_line_is_named_if_that_does_not_help(tmp_path):
    name = broken(tmp_path, "if abs(q).max() > 0.05: raise __import__('corobeam').Rejected('far')")
    done = corobench("solve", "lee-frame-elastic", "--formulation", name, "--json")
    assert done.exit_code == 1
    assert "broken.py, line 7 rejects the step: far" in done.stderr
    assert json.loads(done.stdout)["path"]["load_factor"][-1] > 0.1


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("def __init__(self, *given): raise KeyError(1)", "own.py, line 3 raised KeyError"),
        ("def __init__(self): pass", "own.py, line 3 raised TypeError"),
        ("def initial_state(self): pass", "own.py, line 3 returns the state as NoneType"),
        ("def respond(self, q): pass", "own.py, line 3 raised TypeError"),
        ("def __init__(self, *given): pass", "own.py, line 3 does not call super().__init__"),
    ],
)
def test_a_fault_in_any_method_is_a_finding(body, words, tmp_path):
    (tmp_path / "own.py").write_text(f"from sound import Elastic\nclass Own(Elastic):\n {body}")
    done, results = audited(f"{tmp_path / 'own.py'}:Own", tmp_path / "out")
    assert done.exit_code == 1
    assert words in results["checks"][0]["message"]


def test_a_buffer_that_is_returned_twice_is_a_write_to_the_committed_state(tmp_path):
    (tmp_path / "own.py").write_text(
        "from sound import Cubic\n"
        "class Own(Cubic):\n"
        " def respond(self, q, state):\n"
        "  buffer = vars(self).setdefault('buffer', state.copy())\n"
        "  f, k, buffer[...] = super().respond(q, state)\n"
        "  return f, k, buffer"
    )
    [found] = run.examine(f"{tmp_path / 'own.py'}:Own", CHECKS[:1])
    assert "own.py, line 5 writes to state" in found.message


@pytest.mark.parametrize(
    ("name", "source", "words"),
    [
        ("bernouli", "", "use bernoulli, shallow-arch, timoshenko"),
        ("own.py", "", "give own.py:CLASS"),
        ("absent.py:Own", "", "no such Python file"),
        ("own.py:Onw", "from sound import Elastic as Own", "there is no class 'Onw'; use Own"),
        ("own.py:Own", "\nclass Own(:", "own.py, line 2 raised SyntaxError"),
        ("own.py:Own", "\nimport absent", "own.py, line 2 raised ModuleNotFoundError"),
        ("own.py:Own", "class Own: pass", "not a subclass of corobeam.Formulation"),
        ("own.py:Own", "from corobeam import Formulation as Own", "it has no respond"),
        ("own.py:Own", "import sound\nclass Own(sound.Cubic): order = '2'", "order is '2'"),
        ("own.py:Own", "import sound\nclass Own(sound.Cubic): plastic = 0", "plastic is 0"),
    ],
)
def test_what_names_no_formulation_is_bad_input(name, source, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("own.py").write_text(source)
    done = corobench("audit", name)
    [message] = done.stderr.splitlines()
    assert done.exit_code == 2
    assert words in message
    assert not Path("build").exists()


@pytest.mark.parametrize(
    ("file", "encoding", "said"),
    [("OWN.PY", "utf-8-sig", "no class"), ("a.py", "utf-16", "UTF-8"), ("b.py", "cp1252", "UTF-8")],
)
def test_a_plug_in_saved_on_windows_is_read_or_told_why_not(tmp_path, file, encoding, said):
    (tmp_path / file).write_text('author = "Müller"', encoding, newline="\r\n")
    done = corobench("audit", f"{tmp_path / file}:Own", "--out", tmp_path / "out")
    assert (done.exit_code, said in done.stderr) == (2, True)


def test_an_entry_point_is_listed_and_runs_in_workers(tmp_path):
    info = tmp_path / "site" / "beams-1.0.dist-info"
    info.mkdir(parents=True)
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: beams\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[corobench.formulations]\nmine = broken:Broken\n")
    broken(info.parent, "pass")
    assert "plastic-hinge, mine" in in_a_process(tmp_path, "audit", "other").stderr
    case = catalogue_case("lee-frame-elastic", tmp_path)
    other = tmp_path / "other.toml"
    other.write_text(case.read_text("utf-8").replace("depth = 2", "depth = 2, points = 3"), "utf-8")
    arguments = ("validate", case, other, "--formulation", "mine", "--jobs", 2)
    done = in_a_process(tmp_path, *arguments)
    assert done.returncode == 0, done.stderr

    broken(info.parent, "assert __import__('multiprocessing').parent_process() is None")
    done = in_a_process(tmp_path, *arguments)
    assert done.returncode == 2
    assert [it.partition(".toml: ")[2] for it in done.stderr.splitlines()] == 2 * [
        "broken.py, line 7 raised AssertionError"
    ]


def test_a_file_runs_in_workers_and_its_fault_comes_back_as_one_line(tmp_path):
    name = broken(tmp_path, "return f[:1], k, state")
    cases = ("lee-frame-elastic", "toggle-pinned-elastic")
    done = in_a_process(tmp_path, "validate", *cases, "--formulation", name, "--jobs", 2)
    assert done.returncode == 2
    assert all("broken.py, line 7 returns the forces" in it for it in done.stderr.splitlines())


def test_a_path_that_crawls_fails_its_case(monkeypatch):
    monkeypatch.setattr(run, "CHECKS", ())
    monkeypatch.setattr(run, "_PATIENT", Allowance(calls=20))
    [found] = run.audit(f"{EXAMPLE}:MyElement", Workers(1), ["lee-frame-elastic"]).findings
    assert found.status == "failed"
    assert "crawls, and was given up after 20 iterations" in found.message


def test_after_a_defect_a_slow_case_is_not_judged(monkeypatch):
    monkeypatch.setattr(run, "CHECKS", [it for it in CHECKS if it.name == "order"])
    monkeypatch.setattr(run, "_HURRIED", Allowance(seconds=1e-6))
    found = run.audit(f"{SEEDED}:ClaimsTooMuch", Workers(1), ["lee-frame-elastic"])
    assert [it.status for it in found.findings] == ["failed", "not judged"]
    assert "given up" in found.findings[1].message
