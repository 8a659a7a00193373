"""What must trip the gate, and what must not."""

import re

import pytest

from commands import BAR, STRETCH, Validated, write

# A shallow two-bar truss. Its path passes through zero load at apex.uy = −0.1 and ends on zero.
TRUSS = """
nodes = { left = [-1, 0], apex = [0, 0.1], right = [1, 0] }
materials.m.E = 10000
sections.s.area = 1
members.a = { nodes = ["left", "apex"], section = "s", material = "m", type = "truss" }
members.b = { nodes = ["apex", "right"], section = "s", material = "m", type = "truss" }
supports = { left.fixed = ["ux", "uy"], right.fixed = ["ux", "uy"] }
loads = [{ node = "apex", fy = -1 }]
checks = [{ quantity = "limit1.load_factor", value = 3.81087, tolerance = 0.01 }]
[analysis]
type = "path"
until = { "apex.uy" = -0.2 }
"""


class Gate:
    def __init__(self, folder):
        self.folder, self.file = folder, folder / "baselines/truss.baseline.toml"
        assert self.run(TRUSS, "--update-baseline").status == 0
        self.text = self.file.read_text("utf-8")

    def run(self, case=TRUSS, *arguments):
        path = write(self.folder, "cases/truss.toml", case)
        return Validated(self.folder / "out", path, "--baseline", self.file.parent, *arguments)

    def with_baseline(self, pattern, replacement, count=1):
        text, changed = re.subn(pattern, replacement, self.text, count=count)
        assert changed
        self.file.write_text(text, "utf-8")
        return self.run()


@pytest.fixture
def gate(tmp_path):
    return Gate(tmp_path)


def test_a_hundredth_of_a_percent_in_the_modulus_drifts_though_the_references_pass(gate):
    run = gate.run(TRUSS.replace("10000", "10001"))
    assert (run.status, run.case["status"], run.case["passed"]) == (1, "passed", False)
    assert run.case["baseline"]["status"] == "drifted"
    assert re.search(r"\S+ at .+ moved from \S+ to \S+, by 1.0e-4 of its range", run.stderr)
    assert "drift.svg" in run.page
    assert 'name="baseline"' in (run.out / "junit.xml").read_text("utf-8")
    assert gate.file.read_text("utf-8") == gate.text


@pytest.mark.parametrize(
    "case",
    [
        TRUSS + "step = 0.01",
        TRUSS + "step = 3",
        TRUSS + 'control = "riks"',
        TRUSS.replace("10000", "10000.00000001"),
        TRUSS.replace("0.1]", "0.1000000000001]"),
    ],
    ids=["short step", "long step", "control", "round-off", "wobble at the zero crossing"],
)
def test_other_steps_and_round_off_do_not_trip_it(gate, case):
    assert '[main."apex.uy = -0.1"]\nload_factor = 0.0\n' in gate.text
    run = gate.run(case)
    assert (run.status, run.case["baseline"]["status"]) == (0, "unchanged")


@pytest.mark.parametrize(
    ("pattern", "replacement", "count", "words"),
    [
        (r"(?s)\[main.limit2\].*?\n\n", "", 1, "the baseline has no row 'limit2'"),
        (r'"left.fx" = .*\n', "", 0, "the baseline has no column 'left.fx'"),
        (r"limit2\]", "limit3]", 1, "the results have no row 'limit3'"),
        (r'"left.fx"', '"lost.fx"', 1, "the results have no column 'lost.fx'"),
        (r"load_factor = .*", "load_factor = nan", 1, "moved from NaN"),
        (r"(?s)\n\[main.*", "", 1, "the baseline has nothing"),
    ],
)
def test_a_missing_row_or_column_and_nan_fail_by_name(gate, pattern, replacement, count, words):
    run = gate.with_baseline(pattern, replacement, count)
    assert run.status == 1
    assert words in run.stderr


@pytest.mark.parametrize(
    ("pattern", "replacement", "words"),
    [("format = 1", "format = 2", "upgrade corobench"), (r"= 0\.0\n", "= 'x'\n", "not a number")],
)
def test_a_baseline_that_cannot_be_read_is_bad_input(gate, pattern, replacement, words):
    run = gate.with_baseline(pattern, replacement)
    assert run.status == 2
    assert words in run.stderr


def test_a_missing_baseline_fails_and_is_not_made_unasked(gate):
    gate.file.unlink()
    run = gate.run()
    assert (run.status, run.case["baseline"]["status"], gate.file.exists()) == (1, "missing", False)


def test_a_stale_baseline_fails_but_that_of_a_case_not_run_does_not(gate):
    write(gate.file.parent, "bar.baseline.toml", gate.text)
    for arguments in ((), ("--update-baseline",)):
        run = gate.run(TRUSS, *arguments)
        assert (run.status, run.results["passed"]) == (1, False)
        assert "bar.baseline.toml has no case" in run.stderr
    write(gate.folder, "cases/bar.toml", BAR, STRETCH)
    write(gate.file.parent, "._bar.baseline.toml", "macOS's attributes")
    assert gate.run().status == 0


def test_an_update_prints_what_moved_and_then_passes(gate):
    stiffer = TRUSS.replace("10000", "10001")
    run = gate.run(stiffer, "--update-baseline")
    assert run.status == 0
    assert re.search("baseline updated: .* moved from", run.stderr)
    assert (gate.run(stiffer).status, gate.run().status) == (0, 1)


def test_an_update_is_refused_for_a_case_that_fails_its_references(gate):
    run = gate.run(TRUSS.replace("10000", "11000"), "--update-baseline")
    assert (run.status, gate.file.read_text("utf-8")) == (1, gate.text)
    assert "not updated" in run.stderr


def test_baselines_can_lie_beside_their_cases(tmp_path):
    folder = write(tmp_path, "cases/truss.toml", TRUSS).parent
    for arguments in (("--update-baseline",), ()):
        assert Validated(tmp_path / "out", folder, "--baseline", folder, *arguments).status == 0
    assert (folder / "truss.toml").read_text("utf-8") == TRUSS


def test_another_programs_results_can_be_gated(tmp_path):
    case = write(tmp_path, "bar.toml", BAR, STRETCH)
    gated = (case, "--results", tmp_path / "results", "--baseline", tmp_path / "baselines")

    def run(last, *arguments):
        write(tmp_path, "results/bar.csv", f"load_factor,tip.ux\n0,0\n2,{last}\n")
        return Validated(tmp_path / "out", *gated, *arguments)

    assert (run(0.02, "--update-baseline").status, run(0.02).status) == (0, 0)
    assert run(0.020002).case["baseline"]["status"] == "drifted"
    assert "to NaN" in run("nan").stderr
    (tmp_path / "results/bar.csv").rename(tmp_path / "results/other.csv")
    assert Validated(tmp_path / "out", *gated).case["passed"] is False
