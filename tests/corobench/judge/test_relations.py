"""A check that expects a sum of another program's own results."""

import shlex
import sys

import pytest

from commands import BAR, Validated, write

LINEAR = BAR.partition("[analysis]")[0]
SOFTER = """
[variants.soft]
materials.m.E = 3
[[checks]]
quantity = "tip.ux"
equals = [{ quantity = "tip.ux", variant = "soft" }]
value = -0.323333333333333
absolute_tolerance = 1e-9
"""
# The stretch is an expression in E and in n, the number of elements.
PROGRAM = """
import json, sys
for job in map(json.loads, sys.stdin):
    E, n = job["model"]["materials"]["m"]["E"], job["model"]["members"]["bar"]["elements"]
    said = {"values": {"tip.ux": eval(sys.argv[1])}} | eval(sys.argv[2])
    print(json.dumps(said), flush=True)
"""


@pytest.mark.parametrize(
    ("stretch", "says", "status"),
    [
        ("float('%.4g' % (1 / E))", {"digits": 4}, "passed"),
        ("float('%.4g' % (1 / E + 1e-3 * (E < 50)))", {"digits": 4}, "failed"),
        ("(1 + (E < 50) / n**8) / E", {"approximate": True}, "passed"),
        ("(1 + (E < 50) * 0.1) / E", {"approximate": True}, "failed"),
        ("None if E < 50 else 1 / E", {}, "not judged"),
        ("float('nan') if E < 50 else 1 / E", {}, "failed"),
    ],
    ids=["rounded", "more than rounded", "coarse", "wrong on any mesh", "null", "NaN"],
)
def test_a_term_is_allowed_what_the_quantity_is_and_no_more(tmp_path, stretch, says, status):
    case = write(tmp_path, "bar.toml", LINEAR, SOFTER)
    script = write(tmp_path, "program.py", PROGRAM)
    command = shlex.join([sys.executable, str(script), stretch, repr(says)])
    assert Validated(tmp_path / "out", case, "--command", command).case["status"] == status


def test_a_term_that_a_file_of_results_lacks_fails_as_any_missing_value_does(tmp_path):
    case = write(tmp_path, "bar.toml", BAR, SOFTER)
    write(tmp_path, "results/bar.csv", "load_factor,tip.ux\n0,0\n2,0.02\n")
    write(tmp_path, "results/bar.soft.csv", "load_factor,tip.uy\n0,0\n2,0\n")
    run = Validated(tmp_path / "out", case, "--results", tmp_path / "results")
    assert run.case["status"] == "failed"
    assert "in a term of the relation, the results have no tip.ux" in run.stderr
