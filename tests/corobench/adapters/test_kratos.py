"""The translation for Kratos. What every adapter must do is in test_contract.py."""

import math
import os

import numpy as np
import pytest

import corobeam
import frames
from corobench.subjects.programs.job import job_document
from grid_frames import beam, gaps, grid_frame

SEEDS = int(os.environ.get("COROBENCH_SEEDS", "12"))
USES = ["hinges", "trusses", "springs", "settlement", "inclined-supports"]
USES += ["member-loads", "varying-loads"]


@pytest.fixture
def solve(program):
    return program("kratos")


@pytest.fixture
def ask(solve):
    return lambda keys, *wanted: solve(job_document("frame", corobeam.Model(**keys), wanted))


def sound(candidates):
    """Those that are no mechanisms."""
    found = []
    for keys in candidates:
        try:
            frames.solve(keys | {"analysis": {"type": "linear"}})
        except corobeam.InputError:
            continue
        found.append(keys)
    assert found
    return found


@pytest.mark.parametrize(
    ("dimensions", "more", "formulation"),
    [
        (2, [], "bernoulli"),
        (2, ["off-grid"], "timoshenko"),
        (3, [], "bernoulli"),
        (3, ["off-grid", "orientation"], "bernoulli"),
    ],
)
def test_random_linear_frames_agree_with_corobeam(solve, dimensions, more, formulation):
    analysis = {"analysis": {"type": "linear", "formulation": formulation}}
    for keys in sound(grid_frame(it, dimensions, USES + more) | analysis for it in range(SEEDS)):
        found = gaps(solve, keys)
        assert len(found) > 30
        assert max(found.values()) < 1e-9, keys


def test_in_space_with_shear_strain_displacements_agree_with_corobeam(solve):
    """Not its forces, nor under settlement: see evidence/shear_on_the_moved_length.py."""
    uses = {*USES, "orientation"} - {"settlement"}
    analysis = {"analysis": {"type": "linear", "formulation": "timoshenko"}}
    for keys in sound(grid_frame(it, 3, uses) | analysis for it in range(SEEDS)):
        moved = [it for key, it in gaps(solve, keys).items() if key[-3:-1] in (".u", ".r")]
        assert max(moved) < 1e-9, keys


def slender(seed):
    """Its bars are so stiff that their measure of strain does not matter."""
    keys = grid_frame(seed, 2, [*USES, "off-grid"])
    for name, member in keys["members"].items():
        keys["sections"][name]["area"] *= 1e5 if member.get("type") == "truss" else 1e3
    for support in keys["supports"].values():
        for freedom in support.get("settlement", ()):
            support["settlement"][freedom] /= 1e3
    for load in keys["loads"][1::3]:
        load["constant"] = True
    return keys


def path_gap(ask, keys, elements):
    """The largest in the first and last rows, as a share of the largest value of its kind."""
    for member in keys["members"].values():
        member["elements"] = 1 if member.get("type") == "truss" else elements
    path = frames.solve(keys).path
    wanted = [it for it in path if it not in ("negative_pivots", "stiffness_parameter")]
    answer, found = ask(keys, *wanted), []
    assert "stopped" not in answer
    assert all(it.endswith(".rz") for it in answer["reasons"])
    wanted = [it for it in wanted if it not in answer["reasons"]]
    for kinds in (("ux", "uy", "rz"), ("fx", "fy", "mz", "N@", "V@", "M@")):
        names = [it for it in wanted if it.rpartition(".")[2][:2] in kinds]
        given = np.array([np.take(answer["values"][it], [0, -1]) for it in names])
        expected = np.array([path[it][[0, -1]] for it in names])
        found.append(np.abs(given - expected).max() / np.abs(expected).max())
    return max(found)


def test_random_paths_converge_to_corobeams(ask):
    """A slip in the translation would leave a gap that does not close."""
    for keys in sound(map(slender, range(SEEDS // 4))):
        diagrams = frames.solve(keys).diagrams.values()
        turn = max(np.abs(it.sample("rotation")[1]).max() for it in diagrams)
        keys["analysis"] = {"type": "path", "until": {"load_factor": min(0.03 / turn, 30)}}
        coarse, fine = (path_gap(ask, keys, it) for it in (6, 12))
        # Nodes under loads stay where they are, so not every element is halved.
        assert fine < min(coarse / 1.5, 0.02), keys


def test_a_path_passes_a_snap_back(ask):
    answer = ask(frames.lee(20), "load_factor", "load.uy")
    loads, deflections = (np.array(answer["values"][it]) for it in ("load_factor", "load.uy"))
    assert deflections[-1] == pytest.approx(-90)
    assert np.diff(deflections).max() > 0
    assert loads.min() == pytest.approx(frames.limits(frames.solve(frames.lee(20)))[1], rel=0.01)


def tie(until, **material):
    """A bar with EA = 1e6 and L = 1, which yields under a force of 1."""
    nodes, members = {"a": [0, 0], "b": [1, 0]}, {"bar": frames.member("a", "b", type="truss")}
    supports, loads = {"a": frames.PIN, "b": frames.ROLLER}, [{"node": "b", "fx": 1}]
    material = {"E": 1e6, "yield_stress": 1, **material}
    return frames.model(nodes, members, supports, loads, {"area": 1}, material, until=until)


def slack_tie():
    keys = tie({"b.ux": 1e-5})
    keys["members"]["bar"]["acts"] = "tension"
    return keys


@pytest.mark.parametrize("tangent", [0, 1e5])
def test_a_bar_hardens_by_its_tangent_modulus(ask, tangent):
    values = ask(tie({"b.ux": 3e-6}, tangent_modulus=tangent), "load_factor", "bar.N@end")["values"]
    assert values["load_factor"][-1] == pytest.approx(1 + 2e-6 * tangent, rel=1e-5)
    assert values["bar.N@end"][-1] == pytest.approx(values["load_factor"][-1], rel=1e-5)


def test_a_load_above_collapse_is_not_reached(ask):
    keys = tie({"load_factor": 1})
    keys["loads"].append({"node": "b", "fx": 1.01, "constant": True})
    assert "cannot apply the constant loads" in ask(keys, "load_factor", "b.ux")["stopped"]


def column(**keys):
    """Pinned, upright, with EI = 1, and with elements 1 long: then the plane tangent is right."""
    return frames.model(
        {"foot": [0, 0], "top": [0, 16]},
        {"column": frames.member("foot", "top", 16, **keys)},
        {"foot": frames.PIN, "top": {"fixed": ["ux"]}},
        [{"node": "top", "fy": -1}],
        type="buckling",
        modes=2,
    )


def test_a_column_of_unit_elements_buckles_at_eulers_loads(ask):
    values = ask(column(), "buckling1.load_factor", "buckling2.load_factor", "foot.fy")["values"]
    euler = (math.pi / 16) ** 2
    assert list(values.values()) == pytest.approx([euler, 4 * euler, 1], rel=1e-4)


def test_a_constant_load_is_held_in_buckling_and_an_unloaded_stub_changes_nothing(ask):
    keys = column()
    keys["loads"].append({"node": "top", "fy": -0.01, "constant": True})
    keys["nodes"] |= {"wall": [5, 0], "stub": [6, 0]}
    keys["members"]["stub"] = frames.member("wall", "stub")
    keys["supports"]["wall"] = frames.CLAMP
    [factor] = ask(keys, "buckling1.load_factor")["values"].values()
    assert factor == pytest.approx((math.pi / 16) ** 2 - 0.01, rel=1e-4)


@pytest.mark.parametrize("gravity", [[-1, 0, 0.5], [-1, 0.2, 0.5], [-0.5, 0, 1]])
def test_the_load_that_buckling_starts_from_is_never_given_as_a_factor(ask, gravity):
    """On this frame the eigensolver often reports success, and returns the starting load."""
    pin = ["ux", "uy", "uz"]
    keys = frames.model(
        {"b": [2, 3, 0], "c": [2, 8, 0], "d": [2, 8, 2], "a": [2, -3, 0]},
        {it: frames.member(*it, 8) for it in ("ab", "bc", "cd")},
        {"d": {"fixed": pin}, "a": {"fixed": [*pin, "rx", "ry", "rz"]}},
        [{"node": "b", "fx": -0.06, "fy": -0.03, "fz": 0.012, "constant": True}],
        {"area": 0.0025, "inertia": 3e-6, "inertia_y": 9e-7, "torsion_constant": 2.4e-6},
        {"E": 2e8, "weight": 500},
        type="buckling",
    )
    keys["loads"].append({"gravity": gravity})
    answer = ask(keys, "buckling1.load_factor")
    assert "unsupported" in answer or answer["values"] == {"buckling1.load_factor": None}


def test_the_drift_of_a_rotation_is_within_the_digits_that_are_declared_for_it(ask):
    keys = frames.cantilever(64, [{"node": "tip", "mz": 1}], until={"load_factor": 0.3})
    answer = ask(keys, "load_factor", "tip.rz")
    assert answer["digits"] == 5
    assert answer["values"]["tip.rz"][-1] == pytest.approx(0.3, rel=5e-6)
    assert "digits" not in ask(keys, "load_factor", "tip.uy")


def test_more_modes_than_the_eigensolver_can_find_are_not_given(ask):
    keys = column()
    keys["nodes"]["top"], keys["members"]["column"]["elements"] = [0, 1], 1
    answer = ask(keys, "buckling1.load_factor", "buckling2.load_factor")
    assert answer["values"]["buckling1.load_factor"] == pytest.approx(12, rel=0.01)
    assert answer["values"]["buckling2.load_factor"] is None


def test_what_kratos_does_not_give_is_null_with_the_reason(ask):
    keys = beam([{"member": "beam", "q": -1}], hinges=["b"])
    answer = ask(keys, "beam.M@max", "beam.rotation@end", "b.rz", "beam.M@3")
    assert answer["values"].pop("beam.M@3") == pytest.approx(4.5)
    assert set(answer["values"].values()) == {None}
    assert set(answer["reasons"]) == set(answer["values"])
    assert "consistent nodal loads" in " ".join(answer["notes"])


@pytest.mark.parametrize(
    ("keys", "wanted", "reason"),
    [
        (frames.plastic_cantilever(), "tip.uy", "beams are elastic"),
        (tie({"b.ux": 1e-5}, tangent_modulus=1, hardening="kinematic"), "b.ux", "isotropically"),
        (slack_tie(), "b.ux", "yield in compression"),
        (column(hinges=["top"]), "buckling1.load_factor", "constraints"),
        (frames.lee(), "bifurcation1.load_factor", "critical points"),
    ],
)
def test_what_kratos_cannot_express_is_declined(ask, keys, wanted, reason):
    assert reason in ask(keys, wanted)["unsupported"]


def test_an_error_of_kratos_is_a_refusal_in_its_words(ask):
    keys = beam([{"node": "b", "mz": 1}]) | {"sections": {"s": {"area": 1e-20, "inertia": 1}}}
    refusal = ask(keys, "b.rz")["refused"]
    assert "CROSS_AREA" in refusal
    assert ".cpp" not in refusal
