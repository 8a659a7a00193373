import json
import math

import pandas as pd
import pytest

from commands import BAR, ROOT, corobench, write
from corobeam.model import limits

COLUMN = BAR.replace("fx = 1", "fx = -1").partition('type = "path"')[0] + 'type = "buckling"\n'
CURLED = """
nodes = { a = [0, 0], b = [1, 0] }
materials.m.E = 1
sections.s = { area = 1e4, inertia = 1 }
members."<i>" = { nodes = ["a", "b"], section = "s", material = "m" }
supports.a.fixed = ["ux", "uy", "rz"]
loads = [{ node = "b", mz = 1 }]
analysis = { type = "path", formulation = "bernoulli", until = { load_factor = 2 } }
"""


def test_the_table_is_printed_and_the_results_are_the_finest_meshs(tmp_path):
    run = corobench("solve", write(tmp_path, "column.toml", COLUMN), "--converge")
    rows = [line.split() for line in run.stdout.partition("Convergence\n")[2].splitlines()]
    assert (run.exit_code, rows[0]) == (0, ["elements", "factor1", "factor2", "factor3", "error"])
    assert [row[0] for row in rows[2:5]] == ["1", "2", "4"]
    assert "settled to within 0.1 %" in run.stderr
    assert "too few" not in run.stderr


@pytest.mark.parametrize("element", ["bernoulli", f"{ROOT}/examples/my_element.py:MyElement"])
def test_json_and_the_page_have_the_table(tmp_path, element):
    model, out = write(tmp_path, "curled.toml", CURLED), tmp_path / "out"
    run = corobench("solve", model, "--converge", "--json", "--out", out, "--formulation", element)
    result = json.loads(run.stdout)
    study = result["convergence"]
    assert (run.exit_code, study["settled"]) == (0, True)
    assert study["elements"] == {"<i>": study["rows"][-1]["elements"]}
    assert result["displacements"]["b"]["uy"] == pytest.approx((1 - math.cos(2)) / 2, rel=1e-3)
    table = pd.read_csv(out / "convergence.csv")
    assert table["elements"].tolist() == [row["elements"] for row in study["rows"]]
    assert "<caption>Convergence</caption>" in (out / "index.html").read_text("utf-8")


def test_a_linear_model_is_exact_already():
    run = corobench("solve", "example-6-1", "--converge")
    assert (run.exit_code, "nothing to refine" in run.stderr) == (0, True)


def test_an_answer_that_does_not_settle_within_the_limits_gives_exit_1(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ELEMENTS", 2)
    run = corobench("solve", write(tmp_path, "curled.toml", CURLED), "--converge", "--json")
    assert (run.exit_code, json.loads(run.stdout)["convergence"]["settled"]) == (1, False)
    assert "did not settle" in run.stderr


def test_solve_gives_the_final_load_factor_and_the_remark_in_the_terminal_and_the_page(tmp_path):
    run = corobench("solve", write(tmp_path, "curled.toml", CURLED), "--out", tmp_path / "out")
    assert (run.exit_code, run.stdout.splitlines()[0]) == (0, "Final load factor: 2")
    assert "too few elements" in run.stderr
    page = (tmp_path / "out/index.html").read_text("utf-8")
    assert "Final load factor: 2" in page
    assert "in member &#39;&lt;i&gt;&#39;" in page


def test_a_new_case_gets_no_remark(tmp_path):
    assert corobench("new", tmp_path / "mine").exit_code == 0
    assert corobench("solve", tmp_path / "mine.toml").stderr == ""
