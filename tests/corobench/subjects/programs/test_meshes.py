"""The mesh that a program's element needs, its tables, and its theory."""

import json
import shlex
import sys

import pytest

from commands import BAR, STRETCH, Validated, catalogue_case, write

LINEAR = BAR.partition("[analysis]")[0] + '[[checks]]\nquantity = "tip.ux"\nvalue = 0.01\n'
# Its error is bias + size / elements ** order.
APPROXIMATE = """
import json, sys
bias, size, order, approximate, most = map(float, sys.argv[1:])
for job in map(json.loads, sys.stdin):
    n = job["model"]["members"]["bar"]["elements"]
    assert n <= most
    values = {"tip.ux": 0.01 * (1 + bias + size / n**order)}
    print(json.dumps({"values": values, "approximate": bool(approximate)}), flush=True)
"""


@pytest.mark.parametrize(
    ("program", "status", "said"),
    [
        ((0, 0.25, 2, 1, 1e9), "passed", "a mesh of 128 elements"),
        ((0, 0, 2, 1, 1), "passed", ""),
        ((0, 0.25, 2, 0, 1), "failed", ""),
        ((3e-4, 0.25, 2, 1, 1e9), "failed", "a mesh of 128 elements"),
        ((0.02, 0, 2, 1, 8), "failed", "a mesh of 8 elements"),
        ((0, 0.5, 1, 1, 1e9), "not judged", "it still changes"),
        ((0, 0.25, 2, 1, 16), "not judged", "with a mesh of 32 elements, the program exited"),
    ],
    ids=["right", "exact", "claims to be exact", "biased", "wrong", "slow", "too small"],
)
def test_an_approximate_element_is_refined_until_its_error_is_known(
    tmp_path, program, status, said
):
    script = write(tmp_path, "program.py", APPROXIMATE)
    case = write(tmp_path, "bar.toml", LINEAR, "tolerance = 1e-10\n")
    command = shlex.join([sys.executable, str(script), *map(str, program)])
    run = Validated(tmp_path / "out", case, "--command", command)
    assert run.case["status"] == status
    assert said in run.page


# Its errors are expressions in n, the number of elements.
ERRING = """
import json, sys
for job in map(json.loads, sys.stdin):
    n = job["model"]["members"]["bar"]["elements"]
    move, force = (1 + eval(it) for it in sys.argv[1:])
    values = {"tip.ux": 0.01 * move, "root.fx": -force}
    print(json.dumps({"values": values, "approximate": True}), flush=True)
"""
TIGHT = "tolerance = 1e-10\n"


@pytest.mark.parametrize(
    ("move", "force", "passed"),
    [
        ("0.25 / n**2", "1e-16 * n**4", [True, True]),
        ("0.01 / n**2 + 1e-17 * n**6", "2 / n**2", [True, True]),
        ("0.01 / 4 ** (n.bit_length() // 2)", "0", [True, True]),
        ("2 / n**2 + 1e-14 * n**4", "0", [None, True]),
        ("3e-4 - 0.25 / n**2", "0", [False, True]),
        ("0.01 + 1e-14 * n**4", "2 / n**2", [False, True]),
        ("0.1 * n - 0.85", "0", [False, True]),
    ],
    ids=[
        "exact before round-off",
        "converged before round-off",
        "falls at every other mesh",
        "round-off comes first",
        "passes the reference on the way to its bias",
        "biased before round-off",
        "diverges",
    ],
)
def test_a_check_is_decided_on_the_first_mesh_that_decides_it(tmp_path, move, force, passed):
    reaction = '[[checks]]\nquantity = "root.fx"\nvalue = -1\n'
    case = write(tmp_path, "bar.toml", LINEAR, TIGHT, reaction, TIGHT)
    command = shlex.join([sys.executable, str(write(tmp_path, "it.py", ERRING)), move, force])
    run = Validated(tmp_path / "out", case, "--command", command)
    assert [run.checks.get(it, {}).get("passed") for it in ("tip.ux", "root.fx")] == passed
    if all(passed):
        assert "bar: needed a finer mesh than the first, of " in run.stderr


@pytest.mark.parametrize(("theory", "meshes"), [(None, [1, 8]), ("second-order", [1, 2])])
def test_only_a_large_displacement_program_leaps_to_the_mesh_that_the_case_foresees(
    judge, notes, theory, meshes
):
    check = '[[checks]]\nquantity = "tip.ux"\nvalue = 0.03\ntolerance = 1e-3\n'
    text = f"note(job['model']['members']['bar']['elements']); say(right(job), theory={theory!r})"
    judge(
        text,
        checks=f'[stand_in]\nrefine = 8\n{check}{check}name = "Small"\ntheory = "second-order"\n',
    )
    assert list(map(int, notes())) == meshes


def test_no_order_is_read_from_a_programs_own_round_off(judge):
    study = '[[studies]]\ntype = "mesh"\nquantity = "tip.ux"\nelements = [1, 2, 4, 8]\n'
    tip = "0.02 * (1 + 8e-8 / job['model']['members']['bar']['elements'])"
    text = f"say({{'values': {{'load_factor': [0, 2], 'tip.ux': [0, {tip}]}}}})"
    [table] = judge(text, checks=STRETCH + study).case["studies"][0]["tables"]
    assert [row["order"] for row in table["rows"]] == [None] * 4


def test_a_path_is_refined_beyond_what_its_case_foresees(tmp_path, wrapped):
    text = (catalogue_case("cantilever-elastic", tmp_path)).read_text("utf-8")
    [refine] = [line for line in text.splitlines() if line.startswith("refine")]
    case, log = catalogue_case("cantilever-elastic", tmp_path, (refine, "")), tmp_path / "log"
    run = Validated(tmp_path / "out", case, *wrapped(formulation="bernoulli", log=str(log)))
    jobs = map(json.loads, log.read_text().splitlines())
    meshes = [sum(it["elements"] for it in job["model"]["members"].values()) for job in jobs]
    assert run.status == 0
    assert len(meshes) > 1
    assert f"a mesh of {max(meshes)} elements" in run.page


@pytest.mark.parametrize(("formulation", "order"), [("bernoulli", 2), ("shallow-arch", 4)])
def test_a_programs_mesh_table_shows_its_order(tmp_path, wrapped, formulation, order):
    run = Validated(tmp_path, "cantilever-elastic", *wrapped(formulation=formulation))
    [table] = run.case["studies"][0]["tables"]
    assert (run.status, table["formulation"]) == (0, "Wrapped")
    assert table["rows"][2]["order"] == pytest.approx(order, abs=0.3)


def test_no_order_is_read_from_rounding(tmp_path, wrapped):
    run = Validated(tmp_path, "euler-columns", *wrapped(digits=5, says={"digits": 5}))
    rows = [row for it in run.case["studies"] for row in it["tables"][0]["rows"]]
    assert rows[-1]["order"] is None
    assert all(3.4 < row["order"] < 4.6 for row in rows if row["order"] is not None)
    assert any(row["order"] for row in rows)


POINTS = '[[studies]]\ntype = "points"\nquantity = "tip.ux"\npoints = [3, 5, 7]\n'


def test_a_gauss_point_table_is_for_a_setting_that_the_program_has(tmp_path):
    text = BAR.replace("E = 100", "E = 100, yield_stress = 50") + LINEAR.partition("fx = 1")[2]
    case = write(tmp_path, "bar.toml", text.replace("0.01", "0.02"), "tolerance = 0.01\n", POINTS)
    script = write(
        tmp_path,
        "program.py",
        "import json, sys\nfor job in map(json.loads, sys.stdin):\n",
        "    end = 0.02 + 1e-4 / len(job['derived']['sections']['s']['layers'])\n",
        "    print(json.dumps({'values': {'load_factor': [0, 2], 'tip.ux': [0, end]}}))",
    )
    run = Validated(tmp_path / "out", case, "--command", shlex.join([sys.executable, str(script)]))
    assert [it["setting"] for it in run.case["studies"][0]["tables"]] == ["points"]


@pytest.mark.parametrize(
    ("says", "judged", "omitted"),
    [({}, ["Large"], 0), ({"theory": "second-order"}, ["Small"], 1)],
)
def test_a_program_meets_the_references_of_its_own_theory(tmp_path, wrapped, says, judged, omitted):
    check = '[[checks]]\nquantity = "tip.ux"\nvalue = 0.02\ntolerance = 1e-6\n'
    both = (check, 'name = "Large"\n', check, 'name = "Small"\ntheory = "second-order"\n')
    run = Validated(tmp_path / "out", write(tmp_path, "bar.toml", BAR, *both), *wrapped(says=says))
    assert (run.status, list(run.checks), len(run.case["not_judged"])) == (0, judged, omitted)


def test_corobeam_is_not_judged_by_second_order_theory(tmp_path):
    check = '[[checks]]\nquantity = "tip.ux"\nvalue = 1\ntolerance = 0.1\ntheory = "second-order"\n'
    run = Validated(tmp_path / "out", write(tmp_path, "bar.toml", BAR, check))
    assert run.case["status"] == "not judged"
    linear = write(tmp_path, "linear.toml", BAR.partition("[analysis]")[0], check)
    assert "a linear analysis has only one" in " ".join(Validated(tmp_path, linear).stderr.split())


@pytest.mark.parametrize(
    ("line", "status"),
    [("# Theory: second order", 0), ('# theory: "2nd\u00a0order"', 0), ("# theory: mine", 1)],
)
def test_a_file_of_results_may_say_that_it_is_of_second_order(tmp_path, line, status):
    check = '[[checks]]\nquantity = "tip.ux"\ntolerance = 1e-6\n'
    both = (check, "value = 0.02\n", check, 'value = 0.03\ntheory = "second-order"\n')
    write(tmp_path, "results/bar.csv", line, "\nload_factor,tip.ux\n0,0\n2,0.03\n")
    case = write(tmp_path, "bar.toml", BAR, *both)
    assert Validated(tmp_path / "out", case, "--results", tmp_path / "results").status == status


@pytest.mark.parametrize(("slip", "status"), [("time.sleep(600)", 0), ("sys.exit(3)", 1)])
def test_a_study_fails_a_program_that_crashes_and_not_one_that_is_slow(tmp_path, slip, status):
    study = '[[studies]]\ntype = "mesh"\nquantity = "tip.ux"\nelements = [1, 2, 4, 8]\n'
    case = write(tmp_path, "bar.toml", BAR, STRETCH, study, 'note = "Of corobeam alone"\n')
    script = write(
        tmp_path,
        "program.py",
        "import json, sys, time\nfor job in map(json.loads, sys.stdin):\n",
        f"    if job['model']['members']['bar']['elements'] == 8: {slip}\n",
        "    print(json.dumps({'values': {'load_factor': [0, 2], 'tip.ux': [0, 0.02]}}))",
    )
    command = shlex.join([sys.executable, "-u", str(script)])
    run = Validated(tmp_path / "out", case, "--command", command, "--timeout", 3)
    assert (run.status, run.case["studies"][0]["tables"][0]["rows"][-1]["value"]) == (status, None)
    assert "Of corobeam alone" not in run.page
